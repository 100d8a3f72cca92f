/* printf's integer, string and character conversions, with flags, width and precision. */
#include "stdio.h"
#include "string.h"

struct output {
    char *text; /* NULL for the console */
    size_t size, length;
};

struct field {
    bool left, zeros, prefix, is_long;
    int width, precision;
};

static void put(struct output *out, char c) {
    if (!out->text)
        cputchar(c);
    else if (out->length + 1 < out->size)
        out->text[out->length] = c;
    out->length++;
}

static void repeat(struct output *out, char c, int times) {
    while (times-- > 0)
        put(out, c);
}

static void put_field(struct output *out, const struct field *field, const char *sign,
                      const char *body, int length) {
    int padding = field->width - length - (int)strlen(sign);
    if (!field->left && !field->zeros)
        repeat(out, ' ', padding);
    while (*sign)
        put(out, *sign++);
    if (!field->left && field->zeros)
        repeat(out, '0', padding);
    for (int i = 0; i < length; i++)
        put(out, body[i]);
    if (field->left)
        repeat(out, ' ', padding);
}

static void put_number(struct output *out, const struct field *field, const char *sign,
                       uint64_t value, unsigned base) {
    char digits[24];
    int start = sizeof(digits);
    do {
        digits[--start] = "0123456789abcdef"[value % base];
        value /= base;
    } while (value);
    put_field(out, field, sign, digits + start, (int)sizeof(digits) - start);
}

static void put_string(struct output *out, const struct field *field, const char *string) {
    if (!string)
        string = "(null)";
    int length = 0;
    while (length != field->precision && string[length])
        length++;
    put_field(out, field, "", string, length);
}

static int read_count(const char **format, va_list *args) {
    if (**format == '*') {
        ++*format;
        return va_arg(*args, int);
    }
    int count = 0;
    while (**format >= '0' && **format <= '9')
        count = count * 10 + *(*format)++ - '0';
    return count;
}

static struct field read_field(const char **format, va_list *args) {
    struct field field = {.precision = -1};
    for (; **format && strchr("-0#", **format); ++*format) {
        field.left |= **format == '-';
        field.zeros |= **format == '0';
        field.prefix |= **format == '#';
    }
    field.width = read_count(format, args);
    if (**format == '.') {
        ++*format;
        field.precision = read_count(format, args);
    }
    for (; **format && strchr("lzth", **format); ++*format)
        field.is_long = **format != 'h';
    return field;
}

/* False for a conversion that we lack, such as %f. */
static bool convert(struct output *out, const struct field *field, char kind, va_list *args) {
    if (kind == 'd' || kind == 'i') {
        int64_t value = field->is_long ? va_arg(*args, long) : va_arg(*args, int);
        put_number(out, field, value < 0 ? "-" : "", value < 0 ? -(uint64_t)value : (uint64_t)value,
                   10);
    } else if (kind == 'u' || kind == 'o' || kind == 'x' || kind == 'X') {
        uint64_t value = field->is_long ? va_arg(*args, unsigned long) : va_arg(*args, unsigned);
        unsigned base = kind == 'u' ? 10 : kind == 'o' ? 8 : 16;
        put_number(out, field, !field->prefix ? "" : base == 8 ? "0" : "0x", value, base);
    } else if (kind == 'p') {
        put_number(out, field, "0x", (uintptr_t)va_arg(*args, void *), 16);
    } else if (kind == 's') {
        put_string(out, field, va_arg(*args, const char *));
    } else if (kind == 'c') {
        char c = (char)va_arg(*args, int);
        put_field(out, field, "", &c, 1);
    } else if (kind == '%') {
        put(out, kind);
    } else {
        return false;
    }
    return true;
}

static int print(struct output *out, const char *format, va_list given) {
    va_list args;
    va_copy(args, given);
    while (*format) {
        if (*format++ != '%') {
            put(out, format[-1]);
            continue;
        }
        const char *rest = format - 1;
        struct field field = read_field(&format, &args);
        if (!convert(out, &field, *format++, &args)) {
            /* The rest is printed as it is, since the next %s would get the wrong argument. */
            put_field(out, &(struct field){0}, "", rest, (int)strlen(rest));
            break;
        }
    }
    va_end(args);
    return (int)out->length;
}

int vcprintf(const char *format, va_list args) {
    return print(&(struct output){0}, format, args);
}

int vsnprintf(char *text, size_t size, const char *format, va_list args) {
    char nowhere;
    struct output out = {.text = size ? text : &nowhere, .size = size};
    int length = print(&out, format, args);
    if (size)
        text[out.length < size ? out.length : size - 1] = '\0';
    return length;
}

int snprintf(char *text, size_t size, const char *format, ...) {
    va_list args;
    va_start(args, format);
    int length = vsnprintf(text, size, format, args);
    va_end(args);
    return length;
}
