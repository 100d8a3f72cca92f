/* Turns an endless loop into a failure that names its pc. It cannot while interrupts are masked. */
#pragma once

#include "defs.h"

/* Fails after `limit_ms` in which *progress (which may be NULL) has not changed. If there is a
 * `pulse`, it counts the watchdog's ticks for an observer outside. */
void watchdog_start(size_t limit_ms, const volatile uint64_t *progress, volatile uint64_t *pulse);
void watchdog_stop(void);

/* Called on each timer interrupt. */
bool watchdog_expired(void);
