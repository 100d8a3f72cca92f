/* The other harts. They stay parked in the firmware except during harts_run(). */
#pragma once

#include "machine.h"

/* Runs work() on every hart at once, this one included. Returns how many took part. A hart that the
 * device tree lists but that does not start is left out, with a warning. */
size_t harts_run(void (*work)(void));

size_t harts_at_work(void); /* for work() to ask; this hart counts too */

/* What a hart that harts_run() has started does: its share of the work, and then it stops. */
void harts_join(void);
__attribute__((noreturn)) void harts_leave(void);
