/* Arrays that grow one item at a time. */
#pragma once

#include "defs.h"

/* Appends an item to an array that has only ever grown this way, from NULL and a count of 0. False,
 * with the array unchanged, if memory runs out. */
#define TRY_PUSH(array, count, ...)                                                                \
    (make_room_for_one_more(&(array), (count), sizeof(__typeof__(*(array)))) &&                    \
     ((array)[count] = (__VA_ARGS__), ++(count)))

bool make_room_for_one_more(void *array_pointer, size_t count, size_t size);
