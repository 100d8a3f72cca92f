/*
 * With -fsanitize=thread, a compiler calls one of these for every access to memory. They take the
 * place of ThreadSanitizer's own. There is only one real thread, so an atomic is just an access.
 * tests/model lets another hart run inside note_access(), so each calls that first.
 */
#include <string.h>

#include "lines.h"

void __tsan_init(void) {}
void __tsan_func_entry(void *caller) {
    (void)caller;
}
void __tsan_func_exit(void) {}
void __tsan_atomic_thread_fence(int order) {
    (void)order;
}

void __tsan_read_range(void *at, size_t size) {
    note_access(at, size, false);
}
void __tsan_write_range(void *at, size_t size) {
    note_access(at, size, true);
}

/* build.mk gives these names to the sources' own calls too. */
void *__tsan_memset(void *to, int byte, size_t size) {
    note_access(to, size, true);
    return memset(to, byte, size);
}

void *__tsan_memmove(void *to, const void *from, size_t size) {
    note_access(from, size, false);
    note_access(to, size, true);
    return memmove(to, from, size);
}

void *__tsan_memcpy(void *to, const void *from, size_t size) {
    return __tsan_memmove(to, from, size);
}

#define PLAIN_ACCESSES(size)                                                                       \
    void __tsan_read##size(void *at) {                                                             \
        note_access(at, size, false);                                                              \
    }                                                                                              \
    void __tsan_write##size(void *at) {                                                            \
        note_access(at, size, true);                                                               \
    }                                                                                              \
    void __tsan_unaligned_read##size(void *at) {                                                   \
        note_access(at, size, false);                                                              \
    }                                                                                              \
    void __tsan_unaligned_write##size(void *at) {                                                  \
        note_access(at, size, true);                                                               \
    }

PLAIN_ACCESSES(1)
PLAIN_ACCESSES(2)
PLAIN_ACCESSES(4)
PLAIN_ACCESSES(8)
PLAIN_ACCESSES(16)

/* The compiler also passes memory orders, which these ignore. */
#define CHANGING_ATOMIC(bits, name, result)                                                        \
    uint##bits##_t __tsan_atomic##bits##_##name(uint##bits##_t *at, uint##bits##_t value) {        \
        note_access(at, sizeof(*at), true);                                                        \
        uint##bits##_t old = *at;                                                                  \
        *at = (result);                                                                            \
        return old;                                                                                \
    }

#define ATOMICS(bits)                                                                              \
    CHANGING_ATOMIC(bits, store, value)                                                            \
    CHANGING_ATOMIC(bits, exchange, value)                                                         \
    CHANGING_ATOMIC(bits, fetch_add, old + value)                                                  \
    CHANGING_ATOMIC(bits, fetch_or, old | value)                                                   \
    CHANGING_ATOMIC(bits, fetch_and, old &value)                                                   \
    CHANGING_ATOMIC(bits, fetch_sub, old - value)                                                  \
    uint##bits##_t __tsan_atomic##bits##_load(const uint##bits##_t *at) {                          \
        note_access(at, sizeof(*at), false);                                                       \
        return *at;                                                                                \
    }                                                                                              \
    uint##bits##_t __tsan_atomic##bits##_compare_exchange_val(                                     \
        uint##bits##_t *at, uint##bits##_t expected, uint##bits##_t value) {                       \
        note_access(at, sizeof(*at), true);                                                        \
        uint##bits##_t old = *at;                                                                  \
        *at = old == expected ? value : old;                                                       \
        return old;                                                                                \
    }                                                                                              \
    int __tsan_atomic##bits##_compare_exchange_strong(                                             \
        uint##bits##_t *at, uint##bits##_t *expected, uint##bits##_t value) {                      \
        uint##bits##_t wanted = *expected;                                                         \
        return (*expected = __tsan_atomic##bits##_compare_exchange_val(at, wanted, value)) ==      \
               wanted;                                                                             \
    }

ATOMICS(8)
ATOMICS(16)
ATOMICS(32)
ATOMICS(64)
