/* The functions of ucore's libs/ that this kernel has no use for itself. */
#include "../include/common/atomic.h"
#include "stdio.h"
#include "string.h"

static volatile uint8_t *byte_of(int bit, volatile void *bits) {
    return (volatile uint8_t *)bits + bit / 8;
}

void set_bit(int bit, volatile void *bits) {
    *byte_of(bit, bits) |= (uint8_t)(1 << bit % 8);
}

void clear_bit(int bit, volatile void *bits) {
    *byte_of(bit, bits) &= (uint8_t) ~(1 << bit % 8);
}

int test_bit(int bit, volatile void *bits) {
    return *byte_of(bit, bits) >> bit % 8 & 1;
}

void change_bit(int bit, volatile void *bits) {
    *byte_of(bit, bits) ^= (uint8_t)(1 << bit % 8);
}

int test_and_set_bit(int bit, volatile void *bits) {
    int was = test_bit(bit, bits);
    set_bit(bit, bits);
    return was;
}

int test_and_clear_bit(int bit, volatile void *bits) {
    int was = test_bit(bit, bits);
    clear_bit(bit, bits);
    return was;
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

void vprintfmt(void (*put)(int, void *), void *context, const char *format, va_list args) {
    char text[1024];
    vsnprintf(text, sizeof(text), format, args);
    for (const char *at = text; *at; at++)
        put(*at, context);
}

void printfmt(void (*put)(int, void *), void *context, const char *format, ...) {
    va_list args;
    va_start(args, format);
    vprintfmt(put, context, format, args);
    va_end(args);
}

void __warn(const char *file, int line, const char *format, ...) {
    va_list args;
    va_start(args, format);
    cprintf("kernel warning: %s:%d: ", file, line);
    vcprintf(format, args);
    cprintf("\n");
    va_end(args);
}

int getchar(void) {
    return -1;
}

char *readline(const char *prompt) {
    (void)prompt;
    return NULL;
}
