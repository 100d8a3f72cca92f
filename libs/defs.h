/* The basic types and macros, under ucore's names. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int64_t sint_t;
typedef uint64_t uint_t;
typedef size_t ppn_t; /* a physical page number, also called a frame number */

#define ROUNDDOWN(value, unit) ((__typeof__(value))((size_t)(value) / (unit) * (unit)))
#define ROUNDUP(value, unit) ((__typeof__(value))(((size_t)(value) + (unit)-1) / (unit) * (unit)))

/* The struct that holds `*pointer` as its `member`. */
#define to_struct(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))
