/* Joins the page's HTML, style, modules and data into one file. */
#include "report/report.h"

char *base64_of(const void *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    struct text text;
    text_open(&text);
    for (size_t i = 0; i < size; i += 3) {
        uint32_t group = 0;
        for (size_t j = i; j < i + 3; j++)
            group = group << 8 | (j < size ? ((const uint8_t *)bytes)[j] : 0);
        for (size_t j = 0; j < 4; j++)
            fputc(i + j <= size ? digits[group >> (18 - 6 * j) & 63] : '=', text.file);
    }
    return text_close(&text);
}

static char *read_part(const char *name, struct error *error) {
    char *path = shipped_path(format("tools/web/%s", name)),
         *text = read_file(path, SIZE_MAX, NULL);
    if (!text)
        set_error(error, "%s is missing", path);
    return text ? text : format("%s", "");
}

/* With no '<' in it, nothing in a user's text can end the script element. */
static void write_json(FILE *page, const json_t *value) {
    char *json = json_dumps(value, JSON_COMPACT | JSON_REAL_PRECISION(10));
    require_memory(json);
    for (const char *at = json; *at; at++)
        if (*at == '<')
            fputs("\\u003c", page);
        else
            fputc(*at, page);
}

/* The browser loads each module, unchanged, from a data: URL under the name "pmmlab/FILE". */
static void write_import_map(FILE *page, struct error *error) {
    json_t *imports = json_object();
    for_each (name, names_in_folder(shipped_path("tools/web"), error)) {
        if (!ends_with(*name, ".js"))
            continue;
        char *text = read_part(*name, error);
        json_object_set_new(
            imports, format("pmmlab/%s", *name),
            json_sprintf("data:text/javascript;base64,%s", base64_of(text, strlen(text))));
    }
    write_json(page, json_pack("{so}", "imports", imports));
}

/* The page's own sentences, and the managers' summaries. Those for printf() stay behind. */
static void write_words(FILE *page) {
    json_t *chinese = json_object();
    for (size_t i = 0; i < translation_count; i++)
        if (!strstr(translations[i].english, "%") && !strchr(translations[i].english, '\n'))
            json_object_set_new(chinese, translations[i].english,
                                json_string(translations[i].chinese));
    write_json(page, json_pack("{ss so}", "language", language == CHINESE ? "zh" : "en", "chinese",
                               chinese));
}

void write_page(const char *output, const json_t *data, struct error *error) {
    char *rest = read_part("page.html", error);
    struct text page;
    text_open(&page);
    for (const char *line; (line = strsep(&rest, "\n"));) {
        char *style =
            starts_with(line, "@STYLE ") ? read_part(line + strlen("@STYLE "), error) : NULL;
        if (strcmp(line, "@DATA") == 0)
            write_json(page.file, data);
        else if (strcmp(line, "@WORDS") == 0)
            write_words(page.file);
        else if (strcmp(line, "@MODULES") == 0)
            write_import_map(page.file, error);
        else
            fprintf(page.file, "%s\n", style ? style : line);
    }
    text_close(&page);
    if (!error->message && write_output(output, page.string, page.length, error) &&
        strcmp(output, "-") != 0)
        note(_("wrote %s (%zu kB); open it in a browser"), output, page.length / 1000);
}
