/* Who made a submission of Gradescope's export. */
#pragma once

#include "grader/class/tree.h"

/* Changes nothing unless submission_metadata.yml beside the folder tells. A group has `members`, as
 * in struct student, instead of an `id`. */
void read_submitters(const struct node *folder, char **name, char **id, char **members,
                     struct error *error);
