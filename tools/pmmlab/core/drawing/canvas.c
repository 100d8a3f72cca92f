/* Writes SVG's elements, a line for each, and lays text out without knowing the reader's font. */
#include "core/drawing/drawing.h"

/* In tenths of a pixel, for 13 px letters in DejaVu Sans, the widest of the usual fonts. */
static int width_of_character(uint32_t c) {
    if (c > '~')
        return character_width(c) == 2 || c == U'…' ? 130 : 90;
    if (strchr("MWmw@%#+<=>", (int)c))
        return 125;
    return strchr(" ,.:;'()[]fijlrt", (int)c) ? 48 : c >= 'A' && c <= 'Z' ? 92 : 82;
}

int width_of_text(const char *text) {
    int tenths = 9;
    while (*text)
        tenths += width_of_character(utf8_next(&text));
    return tenths / 10;
}

const char *shortened(const char *text, int width) {
    int excess = 10 * (width_of_text(text) - width);
    if (excess <= 0)
        return text;
    for (excess += width_of_character(U'…'); *text && excess > 0;)
        excess -= width_of_character(utf8_next(&text));
    return *text ? format("…%s", text) : "";
}

static void add_escaped(struct buffer *svg, const char *text) {
    for (const char *start = text, *at = text; *start; start = at) {
        while (*at >= ' ' && *at <= '~' && !strchr("<>&", *at))
            at++;
        uint32_t c = at > start ? 'a' : utf8_next(&at);
        if (c < ' ' || c == NOT_UTF8 || c == 0xfffe || c == 0xffff) /* XML cannot hold these */
            buffer_add(svg, "?");
        else if (c == '<' || c == '>' || c == '&')
            buffer_add(svg, "&#%u;", c);
        else
            buffer_add(svg, "%.*s", (int)(at - start), start);
    }
}

static void add_text(struct buffer *svg, int x, int y, const char *attributes, const char *text) {
    buffer_add(svg, "<text x='%d' y='%d'%s%s>", x, y, *attributes ? " " : "", attributes);
    add_escaped(svg, text);
    buffer_add(svg, "</text>");
}

void draw_text(struct canvas *canvas, int x, int y, const char *attributes, const char *text) {
    add_text(&canvas->svg, x, y, attributes, text);
    buffer_add(&canvas->svg, "\n");
}

static const char *fill_of(int32_t owner) {
    static const char *const tints[] = {"#8ecbf0", "#f5bd5a", "#7fd6b4", "#e6a6cb",
                                        "#ede573", "#bdb3f2", "#f7a58b", "#b5d67a"};
    static const char *const others[] = {
        [-OWNER_FREE] = "#fff' fill-opacity='0",         [-OWNER_RESERVED] = "#666",
        [-OWNER_HEAP] = "#888' fill-opacity='.3",        [-OWNER_ROUNDING] = "url(#hatching)",
        [-OWNER_NOT_OFFERED] = "#d33' fill-opacity='.4", [-OWNER_SPLIT] = "#888' fill-opacity='.15",
    };
    return owner >= 0 ? tints[(size_t)owner % LENGTH(tints)] : others[-owner];
}

/* Its place is on a line of its own. A report stores only the lines that differ from the step
 * before, and a box that has merely moved then costs little. */
void draw_box(struct canvas *canvas, struct box box) {
    struct buffer *svg = &canvas->svg;
    buffer_add(svg, "<g transform='translate(%d %d)'\nclass='%s%s'", box.x, box.y, box.part,
               box.owner == OWNER_FREE ? " free" : "");
    buffer_add(svg, box.owner >= 0 ? " data-block='%d' fill='#000'>" : ">", (int)box.owner);
    if (box.title) {
        buffer_add(svg, "<title>");
        add_escaped(svg, box.title);
        buffer_add(svg, "</title>");
    }
    buffer_add(svg, "<rect width='%d' height='%d' fill='%s' stroke='currentColor'%s/>", box.width,
               box.height, fill_of(box.owner), box.is_bold ? " stroke-width='3'" : "");
    size_t count = 0;
    for (size_t i = 0; i < LENGTH(box.lines); i++)
        if (box.lines[i] && *box.lines[i] && width_of_text(box.lines[i]) + LABEL_GAP <= box.width)
            box.lines[count++] = box.lines[i];
    for (size_t i = 0; i < count; i++)
        add_text(svg, box.width / 2,
                 box.height / 2 + 5 +
                     (count == 1 ? 0
                      : i        ? 8
                                 : -8),
                 "text-anchor='middle'", box.lines[i]);
    buffer_add(svg, "</g>\n");
}

void end_row(struct canvas *canvas) {
    canvas->y += canvas->row_height;
    canvas->x = canvas->row_height = 0;
}

int take_room(struct canvas *canvas, int width, int height) {
    if (canvas->x > 0 && canvas->x + width > canvas->width)
        end_row(canvas);
    canvas->row_height = MAX(canvas->row_height, height);
    canvas->x += width;
    return canvas->x - width;
}

void draw_paragraph(struct canvas *canvas, const char *text) {
    enum { CELL_TENTHS = 74 }; /* a sentence's letters are narrower than a label's */
    end_row(canvas);
    for (size_t length; *text; text += length + strspn(text + length, " ")) {
        length = length_of_line(text, (size_t)canvas->width * 10 / CELL_TENTHS);
        canvas->y += LINE_HEIGHT;
        draw_text(canvas, 0, canvas->y - 5, "", format("%.*s", (int)length, text));
    }
}
