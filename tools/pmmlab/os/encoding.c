/* Recognises UTF-16 and GBK, and converts them to UTF-8. */
#include "os/files.h"

#include <iconv.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/* NULL if the bytes are not in that encoding. The result has `*size` bytes, and a NUL
 * after them. */
static char *converted(const char *encoding, const char *bytes, size_t *size) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return NULL;
    size_t left = *size, room = 3 * left;
    char *text = allocate(room + 1, 1), *from = (char *)bytes, *to = text;
    bool is_valid = iconv(converter, &from, &left, &to, &room) != (size_t)-1;
    iconv_close(converter);
    if (!is_valid) {
        discard(text);
        return NULL;
    }
    *size = (size_t)(to - text);
    return text;
}

/* Source is mostly ASCII, so in UTF-16 every other byte is mostly 0. NULL for any other text. */
static const char *kind_of_utf16(const char *bytes, size_t size) {
    if (size >= 2 && (starts_with(bytes, "\xff\xfe") || starts_with(bytes, "\xfe\xff")))
        return *bytes == '\xff' ? "UTF-16LE" : "UTF-16BE";
    size_t zeros[2] = {0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += bytes[i] == '\0';
    if (MAX(zeros[0], zeros[1]) <= size / 8)
        return NULL;
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

bool is_utf8(const char *string) {
    while (*string)
        if (utf8_next(&string) == NOT_UTF8)
            return false;
    return true;
}

/* NULL if it is not in GBK. A few texts in GBK are valid UTF-8 by chance. Those have no character
 * of three bytes, as Chinese in UTF-8 has. */
static char *converted_from_gbk(const char *text, bool may_be_gbk) {
    size_t size = strlen(text);
    unsigned char highest = 0;
    for (size_t i = 0; i < size; i++)
        highest = MAX(highest, (unsigned char)text[i]);
    bool has_only_short_characters = highest >= 0x80 && highest < 0xe0; /* and is not all ASCII */
    bool is_gbk = !is_utf8(text) || (may_be_gbk && has_only_short_characters);
    return is_gbk ? converted("GB18030", text, &size) : NULL;
}

/* Each line is judged alone, since a file that two editors have saved may mix UTF-8 and GBK. */
static void write_line(const char *line, bool may_be_gbk, FILE *file) {
    char *from_gbk = converted_from_gbk(line, may_be_gbk);
    fputs(from_gbk ? from_gbk : line, file);
    discard(from_gbk);
}

static char *with_plain_line_ends(const char *bytes, size_t size) {
    char *text = allocate(size + 1, 1), *end = text;
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] == '\r' && i + 1 < size && bytes[i + 1] == '\n')
            continue;
        *end++ = (char)(bytes[i] == '\r' ? '\n' : bytes[i] == '\0' ? ' ' : bytes[i]);
    }
    return text;
}

char *decode_text(const char *bytes, size_t size) {
    const char *utf16 = kind_of_utf16(bytes, size);
    size_t wide_size = size - size % 2;
    char *from_utf16 = utf16 ? converted(utf16, bytes, &wide_size) : NULL;
    char *lines = from_utf16 ? with_plain_line_ends(from_utf16, wide_size)
                             : with_plain_line_ends(bytes, size);
    char *rest = lines + (starts_with(lines, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0);
    bool may_be_gbk = !is_utf8(rest);
    struct text text;
    text_open(&text);
    while (rest) {
        write_line(strsep(&rest, "\n"), may_be_gbk, text.file);
        fputs(rest ? "\n" : "", text.file);
    }
    discard(from_utf16);
    discard(lines);
    return text_close(&text);
}

char *decode_name(const char *name, bool may_be_gbk) {
    char *from_gbk = converted_from_gbk(name, may_be_gbk);
    char *clean = printable(from_gbk ? from_gbk : name, false);
    discard(from_gbk);
    return clean;
}
