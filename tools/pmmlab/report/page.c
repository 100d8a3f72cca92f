/* Joins the page's HTML, style, scripts and data into one file. */
#include "report/page.h"

#include "os/base.h"
#include "os/files.h"

static char *read_part(const char *name) {
    char *relative = format("tools/web/%s", name), *path = shipped_path(relative);
    char *text = read_file(path, SIZE_MAX, NULL);
    if (!text)
        die("%s is missing", path);
    free(path);
    free(relative);
    return text;
}

/* The modules are joined into one, so their imports, each on a line of its own, are not needed. */
static void write_script(FILE *page) {
    static const char *const modules[] = {"dom.js", "figures.js", "exercise.js", "timeline.js",
                                          "main.js"};
    for (size_t i = 0; i < LENGTH(modules); i++) {
        char *text = read_part(modules[i]), *rest = text;
        for (const char *line; (line = strsep(&rest, "\n"));)
            if (!starts_with(line, "import "))
                fprintf(page, "%s\n", line);
        free(text);
    }
}

/* With no '<' in it, nothing in a user's text can end the script element. */
static void write_data(FILE *page, const json_t *traces) {
    char *json = json_dumps(traces, JSON_COMPACT | JSON_REAL_PRECISION(6));
    for (const char *at = json; *at; at++)
        if (*at == '<')
            fputs("\\u003c", page);
        else
            fputc(*at, page);
    free(json);
}

char *assemble_page(const json_t *traces) {
    char *skeleton = read_part("page.html"), *style = read_part("style.css"), *rest = skeleton;
    struct text page;
    text_open(&page);
    for (const char *line; (line = strsep(&rest, "\n"));) {
        if (strcmp(line, "@STYLE") == 0)
            fputs(style, page.file);
        else if (strcmp(line, "@DATA") == 0)
            write_data(page.file, traces);
        else if (strcmp(line, "@SCRIPT") == 0)
            write_script(page.file);
        else
            fprintf(page.file, "%s\n", line);
    }
    free(style);
    free(skeleton);
    return text_close(&page);
}
