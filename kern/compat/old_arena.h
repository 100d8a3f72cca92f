/* What arena.h declared in earlier releases. New code takes these from the headers named. */
#pragma once

#include "pmm.h"

/* page_cache.h */
void page_caches_start(void);
void page_caches_drain(void);

/* guards.h */
const char *pmm_free_objection(const struct Page *base, size_t n, size_t *frame);
