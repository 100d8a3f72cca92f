/* What kern/mm needs in order to run as part of an ordinary program. */
#pragma once

#include "arena.h"

/*
 * Replaces the machine's RAM with `frames` fresh frames, the first of them at a multiple of their
 * number rounded up to a power of two, and makes them the check area. Only descriptors exist,
 * unless `with_contents`. A count of 0 means that the host has no room.
 */
struct frame_range host_install_ram(size_t frames, bool with_contents);
