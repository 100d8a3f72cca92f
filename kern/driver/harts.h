/* The other harts. They stay parked in the firmware except during harts_run(). */
#pragma once

#define HART_STACK_STRIDE 20480 /* a guard page and 16 KiB; kernel.ld leaves the room */

#ifndef __ASSEMBLER__

#include "defs.h"

/* Runs work() on every hart at once, this one included. Returns how many took part. */
size_t harts_run(void (*work)(void));

/* The unmapped page under a hart's stack. */
uintptr_t hart_stack_guard(size_t index);

#endif
