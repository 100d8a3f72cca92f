/* ucore's ways of complaining. */
#pragma once

#include <defs.h>
#include <pmmlab_assert.h>

void __warn(const char *file, int line, const char *format, ...);
__attribute__((noreturn)) void __panic(const char *file, int line, const char *format,
                                       ...) __asm__("panic_at");

#define warn(...) __warn(__FILE__, __LINE__, __VA_ARGS__)
#define panic(...) __panic(__FILE__, __LINE__, __VA_ARGS__)
#define static_assert(condition, ...) _Static_assert(condition, #condition)
