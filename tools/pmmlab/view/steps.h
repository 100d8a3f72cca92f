/* An observer that draws memory after every step, with what the manager did and its free list. */
#pragma once

#include <jansson.h>

#include "core/narration/narrator.h"
#include "core/owners.h"

struct step_printer {
    struct narrator narrator;       /* the caller starts it */
    const json_t *(*printed)(void); /* and sets this */
    size_t steps_printed;           /* the start is one */
    struct kept_step *kept;
    size_t kept_count;
    size_t first_op;  /* of the step that is under way */
    bool draws_trees; /* the caller may set it */
    bool is_buddy, has_own_order;
};

bool step_printer_see(const struct lab *lab, void *printer);

/* An exercise is printed only now, when it is known where every block will ever start and end. */
void step_printer_finish(struct step_printer *printer);
