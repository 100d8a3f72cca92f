/* What textbook exercises ask for and no kernel does: blocks that are there at the start, a given
 * rover, and fixed partitions. The manager itself still chooses every place. */
#pragma once

#include "lab.h"

/* Once the manager has its ranges. */
void set_up_exercise(struct lab *lab);

/* Once the manager has placed this piece: takes the rest of its partition out of use too. */
void take_whole_partition(const struct lab *lab, struct piece *piece);
