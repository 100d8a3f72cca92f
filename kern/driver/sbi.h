/* Calls to the firmware (the RISC-V Supervisor Binary Interface). */
#pragma once

#include "defs.h"

/* Finds out which calls the firmware has. Until then, the legacy ones are used. */
void sbi_init(void);

void sbi_console_putchar(unsigned char c);
int sbi_console_getchar(void); /* -1 if nothing was typed */
void sbi_set_timer(uint64_t time);
void sbi_shutdown(void);
void sbi_reset(bool reboots, bool has_failed); /* tells the firmware why, too */

/* The calls below need two extensions. This names one that the firmware lacks, or is NULL. */
const char *sbi_missing_for_harts(void);

bool sbi_hart_start(uintptr_t hart_id, uintptr_t physical_address);
void sbi_hart_stop(void);
bool sbi_hart_is_stopped(uintptr_t hart_id);

/* Returns once every running hart has flushed the range. A size of SIZE_MAX means everything. */
void sbi_flush_every_tlb(uintptr_t va, size_t size);
