/* Uses allocated pages as their owner would, to catch a manager that keeps its records in them. */
#pragma once

#include "lab.h"

/* Call it before the manager is given its ranges. */
void watch_start(const struct lab *lab);
void watch_allocated(const struct lab *lab, size_t frame, size_t count);

/* Returns the first of the frames that has changed since its allocation, or NOWHERE. */
int64_t watch_release(const struct lab *lab, size_t frame, size_t count);

/* The same for every page still allocated, and for the reserved frames that border the ranges. */
int64_t watch_end(const struct lab *lab);
