/* Which students a teacher should look at before signing the marks. */
#pragma once

#include "class/class.h"

/* A line for each reason, or "". */
char *reasons_to_look(const struct report_card *card);
