/* Turns bytes into UTF-8. It never guesses what they are. */
#include "os/files.h"

#include <iconv.h>

const char *declared_encoding;

char *converted_from(const char *encoding, const char *bytes, size_t *size) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return NULL;
    size_t left = *size, room = 4 * left;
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

const char *marked_encoding(const char *bytes) {
    return starts_with(bytes, UTF8_MARK)    ? "UTF-8"
           : starts_with(bytes, "\xff\xfe") ? "UTF-16LE"
           : starts_with(bytes, "\xfe\xff") ? "UTF-16BE"
                                            : NULL;
}

char *decode(const char *bytes, size_t size) {
    const char *encoding = marked_encoding(bytes);
    if (!encoding && strlen(bytes) == size && is_utf8(bytes))
        return duplicate(bytes, size + 1, 1);
    encoding = encoding ? encoding : declared_encoding;
    char *text = encoding ? converted_from(encoding, bytes, &size) : NULL;
    return text && strlen(text) == size ? text : NULL;
}

bool can_be_decoded(const char *name) {
    char *decoded = decode(name, strlen(name));
    discard(decoded);
    return decoded;
}

char *decode_name(const char *name) {
    char *decoded = decode(name, strlen(name)), *clean = printable(decoded ? decoded : name, false);
    discard(decoded);
    return clean;
}

char *why_not_decoded(const char *what) {
    what = printable(what, false);
    return declared_encoding
               ? format(_("%s is neither in UTF-8 nor in %s; name its encoding with --encoding"),
                        what, declared_encoding)
               : format(_("%s is not in UTF-8; name its encoding, as in --encoding GBK or "
                          "--encoding windows-1252"),
                        what);
}

char *with_plain_line_ends(const char *bytes, size_t size) {
    char *text = allocate(size + 1, 1), *end = text;
    for (size_t i = starts_with(bytes, UTF8_MARK) ? strlen(UTF8_MARK) : 0; i < size; i++) {
        if (bytes[i] == '\r' && bytes[i + 1] == '\n')
            continue;
        *end++ = (char)(bytes[i] == '\r' ? '\n' : bytes[i] == '\0' ? ' ' : bytes[i]);
    }
    return text;
}
