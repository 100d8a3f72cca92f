/* The events that come out of the engine. events.h says what each kind means. */
#pragma once

#include "events.h"

/* Frames count from pages[0]. */
struct lab_event {
    enum event_kind kind;
    size_t frame, length;
    size_t other; /* the higher block's length; for EVENT_BUDDY_NOT_FREE, the buddy's frame */
};

/* There is one listener at a time. NULL ends the listening. */
void lab_listen(void (*listener)(struct lab_event event, void *context), void *context);
