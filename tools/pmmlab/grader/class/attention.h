/* Which students a teacher should look at before signing the marks. */
#pragma once

#include "grader/class/class.h"

/* A line for each reason, or "". */
char *reasons_to_look(const struct report_card *card);

/* The same for what the teacher has decided, and for both together. */
char *decisions_in_words(const struct report_card *card);
char *notes_on(const struct report_card *card);

/* Rows for --decisions that would settle it, of which the teacher keeps one; or "". */
char *rows_to_paste(const struct class *class, const struct report_card *card);
