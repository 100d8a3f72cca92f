/* Counts the instructions of one call, less those of a call to an empty function. */
#pragma once

#include "pmm.h"

void meter_calibrate(void);

struct Page *meter_alloc_pages(struct Page *(*call)(size_t), size_t n, uint32_t *cost);
void meter_free_pages(void (*call)(struct Page *, size_t), struct Page *base, size_t n,
                      uint32_t *cost);
void *meter_alloc_bytes(void *(*call)(size_t), size_t size, uint32_t *cost);
void meter_free_bytes(void (*call)(void *), void *object, uint32_t *cost);
