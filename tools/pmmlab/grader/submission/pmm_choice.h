/* Which manager a lab's pmm.c chooses. */
#pragma once

#include "grader/submission/options.h"
#include "os/base.h"

/* The symbol that the pmm.c beside this file assigns to pmm_manager, or NULL. It follows #if. */
char *manager_chosen_beside(const char *file, const struct build_options *options,
                            struct error *error);
