#include "core/trace/input.h"

#include <errno.h>
#include <unistd.h>

#include "core/unicode.h"
#include "os/files.h"
#include "os/terminal.h"

enum { PROGRESS_LINES = 1 << 19 };

struct input *input_from_memory(const char *name, const void *bytes, size_t size) {
    struct input *input = allocate(1, sizeof(*input));
    input->name = name;
    input->at = bytes;
    input->end = input->at + size;
    return input;
}

struct input *input_open(const char *path) {
    bool is_stdin = strcmp(path, "-") == 0;
    if (!is_stdin && is_directory(path))
        die("%s: %s", path, strerror(EISDIR));
    struct input *input = input_from_memory(path, "", 0);
    input->file = is_stdin ? gzdopen(dup(STDIN_FILENO), "rb") : gzopen(path, "rb");
    if (!input->file)
        die("%s: %s", path, strerror(errno));
    return input;
}

void input_close(struct input *input) {
    if (input->file)
        gzclose(input->file);
    free(input->error);
    free(input);
    progress_clear();
}

void input_fail(struct input *input, const char *pattern, ...) {
    char cause[400];
    va_list args;
    va_start(args, pattern);
    vsnprintf(cause, sizeof(cause), pattern, args);
    va_end(args);
    char *raw = format("%s:%u: %s", input->name, MAX(input->line_number, 1), cause);
    input->error = printable(raw, false);
    free(raw);
    progress_clear();
    longjmp(input->on_error, 1);
}

static bool refill(struct input *input) {
    if (!input->file)
        return false;
    int size = gzread(input->file, input->buffer, sizeof(input->buffer)), error;
    gzerror(input->file, &error);
    if (size <= 0 && error != Z_OK)
        input_fail(input, "%s",
                   error == Z_ERRNO ? strerror(errno) : "the gzip data is damaged or cut short");
    input->at = input->buffer;
    input->end = input->buffer + size;
    return size > 0;
}

static int next_byte(struct input *input) {
    return input->at < input->end || refill(input) ? *input->at++ : EOF;
}

static void detect_encoding(struct input *input) {
    input->encoding = BYTES;
    if (input->at == input->end)
        refill(input);
    if (input->end - input->at < 2)
        return;
    if (memcmp(input->at, "\xff\xfe", 2) == 0)
        input->encoding = UTF16_LITTLE;
    else if (memcmp(input->at, "\xfe\xff", 2) == 0)
        input->encoding = UTF16_BIG;
}

static int next_utf16_unit(struct input *input) {
    int first = next_byte(input), second = next_byte(input);
    if (first == EOF)
        return EOF;
    if (second == EOF)
        input_fail(input, "the UTF-16 text is cut short");
    return input->encoding == UTF16_BIG ? first << 8 | second : second << 8 | first;
}

/* A character of UTF-16, or else a byte. */
static int next_character(struct input *input) {
    if (input->encoding == BYTES)
        return next_byte(input);
    int unit = next_utf16_unit(input);
    if (unit < 0xd800 || unit >= 0xdc00)
        return unit;
    int low = next_utf16_unit(input);
    if (low < 0xdc00 || low >= 0xe000)
        input_fail(input, "the UTF-16 text is damaged");
    return 0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00);
}

static char plain_form(uint32_t c) {
    enum { CONTROL_Z = 0x1a, BYTE_ORDER_MARK = 0xfeff, FULL_WIDTH = 0xfee0 };
    if (c == '\t' || c == '\f' || c == '\v' || c == CONTROL_Z || c == 0xa0 || c == 0x202f ||
        (c >= 0x2000 && c <= 0x200b) || c == 0x3000 || c == BYTE_ORDER_MARK)
        return ' ';
    if (c == ',' + FULL_WIDTH || c == ';' + FULL_WIDTH || c == '#' + FULL_WIDTH)
        return (char)(c - FULL_WIDTH);
    return '\0';
}

static void normalise(char *line) {
    char *to = line;
    for (const char *at = line; *at;) {
        if (at[0] == '\033' && at[1] == '[') { /* a colour, in text copied from a terminal */
            at += 2 + strspn(at + 2, "0123456789;");
            at += *at != '\0';
            continue;
        }
        const char *start = at;
        uint32_t c = (unsigned char)*at < 0x80 ? (uint32_t)*at++ : utf8_next(&at);
        char plain = plain_form(c);
        if (c == NOT_UTF8 && starts_with(start, "\xa1\xa1")) { /* GBK's full-width space */
            plain = ' ';
            at++;
        } else if (c == NOT_UTF8 && *start == '\xa0' && (to == line || !(to[-1] & 0x80))) {
            plain = ' '; /* Latin-1's non-breaking one */
        }
        if (plain)
            *to++ = plain;
        while (!plain && start < at)
            *to++ = *start++;
    }
    *to = '\0';
}

bool input_next_line(struct input *input) {
    if (input->encoding == UNDECIDED)
        detect_encoding(input);
    if (++input->line_number % PROGRESS_LINES == 0)
        progress_show("lines read", input->line_number, 0);
    int c = next_character(input);
    if (c == '\n' && input->after_carriage_return)
        c = next_character(input);
    if (c == EOF) {
        input->line_number--;
        return false;
    }
    size_t length = 0;
    for (; c != EOF && c != '\n' && c != '\r'; c = next_character(input)) {
        if (c == '\0')
            input_fail(input,
                       "a NUL byte: this is not text, or is UTF-16 without a byte-order mark");
        if (input->encoding == BYTES)
            input->line[length++] = (char)c;
        else
            length += utf8_encode((uint32_t)c, input->line + length);
        if (length > LONGEST_LINE)
            input_fail(input, "the line is longer than the limit of 4096 bytes");
    }
    input->after_carriage_return = c == '\r';
    input->line[length] = '\0';
    normalise(input->line);
    return true;
}
