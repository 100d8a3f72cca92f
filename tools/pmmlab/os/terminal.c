/* Asks the terminal what it can do, and prints to suit it. */
#include "os/base.h"

#include <sys/ioctl.h>
#include <unistd.h>

static bool progress_visible, in_worker;

static bool understands_escapes(int descriptor) {
    const char *term = getenv("TERM");
    return isatty(descriptor) && !(term && strcmp(term, "dumb") == 0);
}

const char *colour(const char *escape) {
    const char *refusal = getenv("NO_COLOR");
    return !(refusal && *refusal) && understands_escapes(STDOUT_FILENO) ? escape : "";
}

size_t terminal_width(void) {
    enum { NARROWEST = 30, USUAL = 80, WIDEST = 200 };
    struct winsize window;
    const char *setting = getenv("COLUMNS");
    size_t width = setting ? strtoul(setting, NULL, 10) : 0;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col)
        width = window.ws_col;
    return width ? MIN(MAX(width, NARROWEST), WIDEST) : USUAL;
}

void print_indented(const char *indent, const char *text) {
    for (size_t width = terminal_width() - strlen(indent); *text; text += strspn(text, " ")) {
        size_t length = length_of_line(text, width);
        printf("%s%.*s\n", indent, (int)length, text);
        text += length;
    }
}

void print_wrapped(const char *text) {
    print_indented("", text);
}

void progress_show(const char *label, size_t done, size_t total) {
    if (in_worker || !understands_escapes(STDERR_FILENO))
        return;
    fflush(stdout);
    if (total)
        fprintf(stderr, "\r%.40s: %zu/%zu\033[K", label, done, total);
    else
        fprintf(stderr, "\r%.40s: %zu\033[K", label, done);
    progress_visible = true;
}

/* stdio's streams are not safe in a signal handler. */
static void write_to_stderr(const char *text) {
    if (write(STDERR_FILENO, text, strlen(text)) < 0)
        progress_visible = false;
}

void progress_of_slow_run(size_t done, size_t total, const char *advice) {
    char line[512];
    bool is_a_terminal = understands_escapes(STDERR_FILENO);
    if (advice) {
        snprintf(line, sizeof(line), "%spmmlab: %s\n", is_a_terminal ? "\r\033[K" : "", advice);
        write_to_stderr(line);
    }
    if (in_worker || !is_a_terminal)
        return;
    snprintf(line, sizeof(line), "\r%s: %zu/%zu\033[K", _("operations"), done, total);
    progress_visible = true;
    write_to_stderr(line);
}

void progress_clear(void) {
    if (progress_visible)
        fputs("\r\033[K", stderr);
    progress_visible = false;
}

void terminal_enter_worker(void) {
    in_worker = true;
}
