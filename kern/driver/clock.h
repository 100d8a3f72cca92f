/* Time, and deadlines. A hart has one timer, which is set to the earliest of its deadlines. */
#pragma once

#include "defs.h"

enum deadline { WATCHDOG_DEADLINE, HANDLER_DEADLINE, SLEEP_DEADLINE, DEADLINES };

uint64_t clock_ms(void);
void clock_sleep(size_t ms);

/* Each hart has its own. A timer interrupt comes when one is reached. */
void clock_set_deadline(enum deadline which, size_t ms_from_now);
void clock_set_deadline_in_microseconds(enum deadline which, size_t microseconds);
void clock_cancel_deadline(enum deadline which);

/* True once: a deadline that has been reached is cancelled. */
bool clock_deadline_reached(enum deadline which);

/* The same for WATCHDOG_DEADLINE. */
void clock_set_alarm(size_t ms_from_now);
void clock_cancel_alarm(void);
