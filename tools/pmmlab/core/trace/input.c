/* From bytes to lines, in any encoding. */
#include "core/trace/trace.h"

struct input input_from_memory(const char *name, const void *bytes, size_t size) {
    return (struct input){.name = name, .at = bytes, .end = (const unsigned char *)bytes + size};
}

bool input_fail(struct input *input, const char *pattern, ...) {
    if (input->failed)
        return false;
    va_list args;
    va_start(args, pattern);
    vsnprintf(input->error, sizeof(input->error), pattern, args);
    va_end(args);
    input->failed = true;
    input->error_line = MAX(input->line_number, 1);
    return false;
}

static bool refill(struct input *input) {
    return input->refill && !input->failed && input->refill(input);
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
    if (first != EOF && second == EOF)
        input_fail(input, _("the UTF-16 text ends in the middle of a character"));
    if (first == EOF || second == EOF)
        return EOF;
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
    if (low < 0xdc00 || low >= 0xe000) {
        input_fail(input, _("the UTF-16 text is damaged"));
        return EOF;
    }
    return 0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00);
}

static char plain_form(uint32_t c) {
    enum { CONTROL_Z = 0x1a, BYTE_ORDER_MARK = 0xfeff, FULL_WIDTH = 0xfee0 };
    if (c == '\t' || c == '\f' || c == '\v' || c == CONTROL_Z || c == 0xa0 || c == 0x202f ||
        (c >= 0x2000 && c <= 0x200b) || c == 0x3000 || c == BYTE_ORDER_MARK)
        return ' ';
    if (c > ' ' + FULL_WIDTH && c <= '~' + FULL_WIDTH)
        return (char)(c - FULL_WIDTH);
    return (char)(c == U'。' ? '.' : c == U'、' ? ';' : '\0');
}

/* French and Russian part the thousands with a narrow space. If the line has no plain space before
 * it, narrow ones are just how its fields are parted. */
static bool parts_thousands(uint32_t c, const char *line, const char *end, const char *next) {
    return (c == 0x202f || c == 0x2009) && end > line && strchr("0123456789", end[-1]) &&
           strspn(next, "0123456789") == 3;
}

static void normalise(char *line) {
    char *to = line;
    bool has_plain_space = false;
    for (const char *at = line; *at;) {
        if (at[0] == '\033' && at[1] == '[') { /* a colour, in text copied from a terminal */
            at += 2 + strspn(at + 2, "0123456789;");
            at += *at != '\0';
            continue;
        }
        const char *start = at;
        uint32_t c = (unsigned char)*at < 0x80 ? (uint32_t)*at++ : utf8_next(&at);
        has_plain_space |= c == ' ';
        if (has_plain_space && parts_thousands(c, line, to, at))
            continue;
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
    if (input->failed)
        return false;
    input->line_number++;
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
            return input_fail(input, _("this line has a NUL byte. The file is not text, or it is "
                                       "UTF-16 without a byte-order mark"));
        if (input->encoding == BYTES)
            input->line[length++] = (char)c;
        else
            length += utf8_write((uint32_t)c, input->line + length);
        if (length > LONGEST_LINE)
            return input_fail(input, _("the line is longer than the limit of 4096 bytes"));
    }
    input->after_carriage_return = c == '\r';
    input->line[length] = '\0';
    if (input->recode && input->encoding == BYTES)
        input->recode(input->line, sizeof(input->line));
    normalise(input->line);
    return !input->failed;
}
