/* UTF-8's bytes, how wide its characters are, and where a line of them may end. */
#include "core/text.h"

uint32_t utf8_next(const char **at) {
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*at)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return NOT_UTF8;
    size_t more = 1 + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t character = bytes[0] & (0x3fU >> more);
    for (size_t i = 1; i <= more; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return NOT_UTF8;
        character = character << 6 | (bytes[i] & 0x3fU);
    }
    bool surrogate = character >= 0xd800 && character < 0xe000;
    if (character < smallest[more] || character > 0x10ffff || surrogate)
        return NOT_UTF8;
    *at += more;
    return character;
}

bool is_utf8(const char *string) {
    while (*string)
        if (utf8_next(&string) == NOT_UTF8)
            return false;
    return true;
}

size_t utf8_write(uint32_t character, char bytes[4]) {
    static const unsigned char lead[] = {0, 0xc0, 0xe0, 0xf0};
    size_t more = (size_t)(character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    for (size_t i = more; i > 0; i--, character >>= 6)
        bytes[i] = (char)(0x80 | (character & 0x3f));
    bytes[0] = (char)(lead[more] | character);
    return more + 1;
}

size_t utf8_cut(const char *text, size_t most) {
    size_t length = strnlen(text, most);
    while (length > 0 && (text[length] & 0xc0) == 0x80)
        length--;
    return length;
}

/* wcwidth() would depend on the locale. These are the main East Asian and emoji blocks. */
size_t character_width(uint32_t c) {
    bool wide = (c >= 0x2e80 && c <= 0xd7a3) || (c >= 0xf900 && c <= 0xfaff) ||
                (c >= 0xff00 && c <= 0xff60) || (c >= 0x1f300 && c <= 0x3ffff);
    return wide ? 2 : 1;
}

size_t display_width(const char *string) {
    size_t width = 0;
    while (*string)
        width += character_width(utf8_next(&string));
    return width;
}

/* Chinese has no spaces between its words, so a line ends after a clause. Only a clause that is
 * nearly as long as a line is broken elsewhere. */
size_t length_of_line(const char *text, size_t width) {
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
