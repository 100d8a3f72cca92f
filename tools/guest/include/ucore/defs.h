/* ucore's basic types. Its `bool` is an int, and it has neither `true` nor `false`. */
#ifndef __LIBS_DEFS_H__
#define __LIBS_DEFS_H__

#ifndef NULL
#define NULL ((void *)0)
#endif

#define __always_inline inline __attribute__((always_inline))
#define __noinline __attribute__((noinline))
#define __noreturn __attribute__((noreturn))

#ifndef bool /* <stdbool.h> came first */
typedef int bool;
#endif

/* These are the compiler's own types, so that a file may include <stdint.h> as well. */
typedef __INT8_TYPE__ int8_t;
typedef __INT16_TYPE__ int16_t;
typedef __INT32_TYPE__ int32_t;
typedef __INT64_TYPE__ int64_t;
typedef __UINT8_TYPE__ uint8_t;
typedef __UINT16_TYPE__ uint16_t;
typedef __UINT32_TYPE__ uint32_t;
typedef __UINT64_TYPE__ uint64_t;
typedef __INT_FAST8_TYPE__ int_fast8_t;
typedef __INT_FAST16_TYPE__ int_fast16_t;
typedef __INT_FAST32_TYPE__ int_fast32_t;
typedef __INT_FAST64_TYPE__ int_fast64_t;
typedef __UINT_FAST8_TYPE__ uint_fast8_t;
typedef __UINT_FAST16_TYPE__ uint_fast16_t;
typedef __UINT_FAST32_TYPE__ uint_fast32_t;
typedef __UINT_FAST64_TYPE__ uint_fast64_t;
typedef __INTPTR_TYPE__ intptr_t;
typedef __UINTPTR_TYPE__ uintptr_t;
typedef __SIZE_TYPE__ size_t;
typedef int64_t sint_t;
typedef uint64_t uint_t;
typedef size_t ppn_t;

#define ROUNDDOWN(value, unit)                                                                     \
    ({                                                                                             \
        size_t rounded_value_ = (size_t)(value);                                                   \
        (__typeof__(value))(rounded_value_ - rounded_value_ % (unit));                             \
    })
#define ROUNDUP(value, unit)                                                                       \
    ({                                                                                             \
        size_t rounding_unit_ = (size_t)(unit);                                                    \
        (__typeof__(value))ROUNDDOWN((size_t)(value) + (rounding_unit_ - 1), rounding_unit_);      \
    })

#ifndef offsetof
#define offsetof(type, member) __builtin_offsetof(type, member)
#endif
#define to_struct(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))

#endif
