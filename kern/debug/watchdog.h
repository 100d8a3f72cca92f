/* The watchdog turns an endless loop into a failure that names its pc. Each hart has its own. */
#pragma once

#include "defs.h"

enum {
    NO_TIME_LIMIT = 2000000000,
    LONGEST_MASKED_MS = 2000, /* whatever the limit, interrupts may not stay masked for longer */
};

/* Fails after `limit_ms` in which *progress (which may be NULL) has not changed. If there is a
 * `pulse`, it counts the watchdog's ticks for an observer outside. */
void watchdog_start(size_t limit_ms, const volatile uint64_t *progress, volatile uint64_t *pulse);
void watchdog_stop(void);

/* Called when its deadline is reached. */
bool watchdog_expired(void);

/* Called on each software interrupt, which proves that interrupts were not masked. */
void watchdog_saw_interrupt(void);
