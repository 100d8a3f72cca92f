/* The events that come out of the engine. events.h says what each kind means. */
#pragma once

#include "events.h"
#include "pmm.h"

/* Frames count from pages[0]. */
struct lab_event {
    enum event_kind kind;
    size_t frame, length;
    size_t other; /* the higher block's length; for EVENT_BUDDY_NOT_FREE, the buddy's frame */
};

/* There is one listener at a time. NULL ends the listening. */
void lab_listen(void (*listener)(struct lab_event event, void *context), void *context);

/* The last note_free_lists(), and the manager that was running then. */
extern struct reported_lists {
    const list_entry_t *heads;
    size_t count;
    const struct pmm_manager *manager;
} reported_lists;
