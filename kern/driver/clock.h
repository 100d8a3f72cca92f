/* The supervisor timer. */
#pragma once

#include "defs.h"

uint64_t clock_ms(void);
void clock_set_alarm(size_t ms_from_now);
void clock_cancel_alarm(void);
void clock_sleep(size_t ms);
