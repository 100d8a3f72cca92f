/* The functions of ucore's libs/ that this kernel has no use for itself. */
#include "../include/common/atomic.h"
#include "stdio.h"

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
