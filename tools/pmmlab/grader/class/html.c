/* Writes HTML in which users' text can never become markup. */
#include "grader/class/class.h"

#include <errno.h>

static void write_escaped(FILE *file, const char *text) {
    for (const char *at = printable(text, true); *at; at++)
        if (strchr("<>&\"'", *at))
            fprintf(file, "&#%d;", *at);
        else
            fputc(*at, file);
}

void html(FILE *file, const char *markup, ...) {
    va_list args;
    va_start(args, markup);
    for (const char *at = markup; *at; at++) {
        if (*at != '%' || *++at == '%')
            fputc(*at, file);
        else if (*at == 's')
            write_escaped(file, va_arg(args, const char *));
        else
            fprintf(file, "%d", va_arg(args, int));
    }
    va_end(args);
}

FILE *html_begin(struct text *page, const char *title, struct error *error) {
    char *path = shipped_path("tools/web/class.css"), *style = read_file(path, SIZE_MAX, NULL);
    if (!style)
        set_error(error, _("cannot read %s: %s"), path, strerror(errno));
    FILE *file = text_open(page);
    html(file,
         "<!doctype html>\n<html lang=\"%s\">\n<meta charset=\"utf-8\">\n"
         "<meta name=\"viewport\" content=\"width=device-width, "
         "initial-scale=1\">\n<title>%s</title>\n",
         language == CHINESE ? "zh-Hans" : "en", title);
    fprintf(file, "<style>\n%s</style>\n", style ? style : "");
    html(file, "<main>\n<h1>%s</h1>\n", title);
    return file;
}

void html_finish(struct text *page, const struct out_folder *folder, const char *name,
                 struct error *error) {
    if (language == CHINESE)
        html(page->file, "<p class=\"soft\">%s</p>\n",
             _("The Chinese text was translated by a language model."));
    fputs("</main>\n</html>\n", page->file);
    text_close(page);
    out_folder_write(folder, name, page->string, page->length, error);
}

char *mark_in_words(const struct marks *marks) {
    enum state state = marks->result.state;
    if (state == GRADED)
        return format(marks->decided_because ? _("%d / %d, decided") : "%d / %d", (int)marks->score,
                      (int)marks->max_score);
    return format("%s", state == MISSING           ? _("not handed in")
                        : state == AMBIGUOUS       ? _("unclear which file")
                        : state == UNSUPPORTED     ? _("cannot be run")
                        : marks->result.is_refused ? _("cannot be opened")
                                                   : _("not graded yet"));
}
