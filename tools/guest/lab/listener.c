/* Turns a manager's notes, which speak of descriptors, into events that speak of frames. */
#include "listener.h"

struct reported_lists reported_lists;

static void (*current_listener)(struct lab_event event, void *context);
static void *listener_context;

void lab_listen(void (*listener)(struct lab_event event, void *context), void *context) {
    current_listener = listener;
    listener_context = context;
}

void report_event(enum event_kind kind, const void *descriptor, size_t length, size_t other) {
    if (kind == EVENT_LISTS_MADE) {
        reported_lists = (struct reported_lists){descriptor, length, pmm_manager};
        return;
    }
    if (!current_listener)
        return;
    const struct Page *page = descriptor;
    struct lab_event event = {kind, page ? (size_t)(page - pages) : 0, length, other};
    if (kind == EVENT_EXAMINED && page)
        event.length = page->property;
    if (kind == EVENT_BUDDY_NOT_FREE)
        event.other -= nbase;
    current_listener(event, listener_context);
}
