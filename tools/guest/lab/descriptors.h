/* The fields that the engine watches. A student's struct Page may differ from ours, so the kernel
 * around a submission has its own version of these functions. */
#pragma once

#include "arena.h"

bool descriptor_is_reserved(const struct Page *page);
int *descriptor_ref(struct Page *page);
