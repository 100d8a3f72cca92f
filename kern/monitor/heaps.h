/* Shows this tree's heaps from the inside. `release` tells which holdings are theirs. */
#pragma once

#include "commands.h"

void show_slabs(void (*release)(struct holding *));
void show_list_heap(void (*release)(struct holding *));
