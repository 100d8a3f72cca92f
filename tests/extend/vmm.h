/* Demand paging with Clock, as in ucore's next lab. A test adds it to kern/mm. */
#pragma once

#include <defs.h>

#define AREA 0x40000000UL

enum { AREA_PAGES = 8, RESIDENT_PAGES = 4 };

extern size_t page_faults, write_backs;

void vmm_init(void);
