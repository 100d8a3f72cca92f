/* Puts the right separator in front of each item. */
#include "core/text.h"

enum { LONGEST_LIST = 7 };

void word_list_add(struct word_list *list, const char *format, ...) {
    size_t index = list->added++;
    if (list->count > LONGEST_LIST && index >= LONGEST_LIST - 1) {
        if (index == LONGEST_LIST - 1)
            buffer_add(&list->buffer, _(" and %zu more"), list->count - index);
        return;
    }
    if (index > 0)
        buffer_add(&list->buffer, "%s", index + 1 == list->count ? _(" and ") : _(", "));
    va_list args;
    va_start(args, format);
    buffer_add_list(&list->buffer, format, args);
    va_end(args);
}
