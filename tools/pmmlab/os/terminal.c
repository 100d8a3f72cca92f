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

/* How many bytes of the text go on one line. A line may end at a space, or after a Chinese
 * character unless a punctuation mark follows. A word that is longer than the line stays whole. */
/* Chinese has no spaces between its words, so a line ends after a clause. Only a clause that is
 * nearly as long as a line is broken elsewhere. */
static size_t length_of_line(const char *text, size_t width) {
    const char *good_break = NULL, *any_break = NULL;
    size_t used = 0, used_at_good_break = 0;
    bool after_wide = false, after_clause = false;
    for (const char *at = text; *at;) {
        const char *start = at;
        uint32_t c = utf8_next(&at);
        bool is_punctuation = (c >= 0x3001 && c <= 0x3002) || (c >= 0xff09 && c <= 0xff1f);
        if (start > text && (c == ' ' || (after_clause && !is_punctuation))) {
            good_break = start;
            used_at_good_break = used;
        }
        if (start > text && (c == ' ' || (after_wide && !is_punctuation)))
            any_break = start;
        after_wide = character_width(c) == 2 && c != U'（';
        after_clause = is_punctuation;
        if ((used += character_width(c)) > width && any_break)
            return (size_t)((used_at_good_break > width / 3 ? good_break : any_break) - text);
    }
    return strlen(text);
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
