/* The wording of the narration. */
#pragma once

#include "core/narration/narrator.h"

/* Adds to `words` what happened in the step that the lab has just finished. */
void write_sentences(struct narrator *narrator, const struct lab *lab);
