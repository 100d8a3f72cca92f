/* The kernel speaks only English. This puts its reports of a failure into the present language. */
#pragma once

#include "defs.h"

/* What the student wrote, such as an assertion's condition, stays as it is. */
void translate_failure(char *failure, size_t room);
