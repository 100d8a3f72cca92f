/* The memory of CS:APP's malloc lab. A work's own memlib.c is not used. */
#pragma once

#include <stdint.h>
#include <unistd.h>

void mem_init(void);
void *mem_sbrk(intptr_t increment);
void *mem_heap_lo(void);
void *mem_heap_hi(void);
size_t mem_heapsize(void);
size_t mem_pagesize(void);
