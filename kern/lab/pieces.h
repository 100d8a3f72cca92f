/* Which parts of a block are still allocated. The trace reader uses this too, to vet each free. */
#pragma once

#include "lab.h"

/* The piece of `block` that holds the whole run, or NULL. */
struct piece *piece_holding(struct piece *pieces, size_t block, size_t offset, size_t count);

/* Cuts the run out. If that leaves two parts, one goes to pieces[spare] and the result is true. */
bool piece_cut(struct piece *pieces, struct piece *piece, size_t offset, size_t count,
               size_t spare);
