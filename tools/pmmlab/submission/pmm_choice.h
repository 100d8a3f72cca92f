/* Which manager a lab's pmm.c chooses. */
#pragma once

#include "submission/submission.h"

/* The symbol that the pmm.c in this directory assigns to pmm_manager, or NULL. It follows #if. */
char *manager_chosen_by_pmm_c(const char *directory, const struct build_options *options);
