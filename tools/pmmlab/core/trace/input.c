/* From UTF-8 to lines that are plain to read. */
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

static char plain_form(uint32_t c) {
    enum { CONTROL_Z = 0x1a, BYTE_ORDER_MARK = 0xfeff, FULL_WIDTH = 0xfee0 };
    if (c == '\t' || c == '\f' || c == '\v' || c == CONTROL_Z || c == 0xa0 || c == 0x202f ||
        (c >= 0x2000 && c <= 0x200b) || c == 0x3000 || c == BYTE_ORDER_MARK)
        return ' ';
    if (c > ' ' + FULL_WIDTH && c <= '~' + FULL_WIDTH)
        return (char)(c - FULL_WIDTH);
    return c == U'。' ? '.' : '\0';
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
        if (plain)
            *to++ = plain;
        while (!plain && start < at)
            *to++ = *start++;
    }
    *to = '\0';
}

bool input_next_line(struct input *input) {
    if (input->failed)
        return false;
    input->line_number++;
    int c = next_byte(input);
    if (c == '\n' && input->after_carriage_return)
        c = next_byte(input);
    if (c == EOF) {
        input->line_number--;
        return false;
    }
    size_t length = 0;
    for (; c != EOF && c != '\n' && c != '\r'; c = next_byte(input)) {
        if (c == '\0')
            return input_fail(input, _("this line has a NUL byte. The file is not text, or it is "
                                       "UTF-16 without a byte-order mark"));
        input->line[length++] = (char)c;
        if (length > LONGEST_LINE)
            return input_fail(input, _("the line is longer than the limit of 4096 bytes"));
    }
    input->after_carriage_return = c == '\r';
    input->line[length] = '\0';
    if (input->recode)
        input->recode(input);
    normalise(input->line);
    return !input->failed;
}
