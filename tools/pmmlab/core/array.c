/* An array's capacity is never stored: it is the count rounded up to a power of two. */
#include "core/text.h"

#include <stdlib.h>
#include <string.h>

bool make_room_for_one_more(void *array_pointer, size_t count, size_t size) {
    bool is_full = (count & (count - 1)) == 0;
    if (!is_full)
        return true;
    void *array;
    memcpy(&array, array_pointer, sizeof(array));
    array = realloc(array, (count ? 2 * count : 1) * size);
    if (array)
        memcpy(array_pointer, &array, sizeof(array));
    return array != NULL;
}
