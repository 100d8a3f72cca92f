/* The figures of one run, as the JSON object that replay and compare print. */
#pragma once

#include <jansson.h>

#include "core/figures.h"

/* Needs a finished run with its ledger. Has "placements" if `with_placements`. */
json_t *summarise(const char *manager, const struct outcome *outcome, const struct sampler *sampler,
                  bool with_placements);

/* Adds "free_blocks" and "largest_block", and "expected_free_blocks" if those differ. Of a manager
 * that could not be asked they are null, unless it `is_trusted` to hold what the ledger says. */
void summary_add_free_blocks(json_t *summary, const struct free_blocks *held,
                             const struct outcome *outcome, const struct sampler *sampler,
                             bool is_trusted, bool runs_here);
