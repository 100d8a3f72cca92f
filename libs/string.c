/* Copying, filling and comparing memory and strings. */
#include "string.h"

typedef uint64_t __attribute__((may_alias)) word_t;

void *memset(void *to, int byte, size_t n) {
    unsigned char *at = to, *end = at + n;
    word_t word = (unsigned char)byte * 0x0101010101010101UL;
    while (at < end && (uintptr_t)at % sizeof(word))
        *at++ = (unsigned char)byte;
#pragma GCC unroll 16
    for (size_t words = (size_t)(end - at) / sizeof(word); words; words--, at += sizeof(word))
        *(word_t *)at = word;
    while (at < end)
        *at++ = (unsigned char)byte;
    return to;
}

void *memcpy(void *to, const void *from, size_t n) {
    return memmove(to, from, n);
}

void *memmove(void *to, const void *from, size_t n) {
    char *target = to;
    const char *source = from;
    if ((uintptr_t)to - (uintptr_t)from < n) { /* a forward copy would overwrite its source */
        while (n--)
            target[n] = source[n];
        return to;
    }
    size_t i = 0;
    if (((uintptr_t)to | (uintptr_t)from) % sizeof(word_t) == 0)
        for (; i + sizeof(word_t) <= n; i += sizeof(word_t))
            *(word_t *)(target + i) = *(const word_t *)(source + i);
    for (; i < n; i++)
        target[i] = source[i];
    return to;
}

int memcmp(const void *a, const void *b, size_t n) {
    const unsigned char *left = a, *right = b;
    for (size_t i = 0; i < n; i++)
        if (left[i] != right[i])
            return left[i] - right[i];
    return 0;
}

size_t strnlen(const char *string, size_t limit) {
    size_t length = 0;
    while (length < limit && string[length])
        length++;
    return length;
}

size_t strlen(const char *string) {
    return strnlen(string, SIZE_MAX);
}

int strncmp(const char *a, const char *b, size_t n) {
    for (size_t i = 0; i < n; i++)
        if (a[i] != b[i] || !a[i])
            return (unsigned char)a[i] - (unsigned char)b[i];
    return 0;
}

int strcmp(const char *a, const char *b) {
    return strncmp(a, b, SIZE_MAX);
}

char *strchr(const char *string, int c) {
    for (; *string != (char)c; string++)
        if (!*string)
            return NULL;
    return (char *)string;
}

char *strcpy(char *to, const char *from) {
    return memcpy(to, from, strlen(from) + 1);
}

char *strncpy(char *to, const char *from, size_t n) {
    size_t length = strnlen(from, n);
    memset(to + length, 0, n - length);
    return memcpy(to, from, length);
}

char *strfind(const char *string, char c) {
    char *found = strchr(string, c);
    return found ? found : strchr(string, '\0');
}

static int digit_value(char c) {
    char lower = (char)(c | 0x20);
    if (c >= '0' && c <= '9')
        return c - '0';
    return lower >= 'a' && lower <= 'z' ? lower - 'a' + 10 : INT32_MAX;
}

long strtol(const char *at, char **end, int base) {
    while (*at == ' ' || *at == '\t')
        at++;
    bool is_negative = *at == '-';
    at += *at == '-' || *at == '+';
    if ((base == 0 || base == 16) && at[0] == '0' && at[1] == 'x') {
        base = 16;
        at += 2;
    } else if (base == 0) {
        base = *at == '0' ? 8 : 10;
    }
    long value = 0;
    for (; digit_value(*at) < base; at++)
        value = value * base + digit_value(*at);
    if (end)
        *end = (char *)at;
    return is_negative ? -value : value;
}
