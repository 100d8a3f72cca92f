/* The pieces that the feedback and the summary share. Neither page has a script. */
#pragma once

#include "grader/class/out_folder.h"
#include "grader/marks/marks.h"

/* Opens `page`, and writes everything up to the heading. */
FILE *html_begin(struct text *page, const char *title, struct error *error);
void html_finish(struct text *page, const struct out_folder *folder, const char *name,
                 struct error *error);

/* Like fprintf() with only %s and %d, where each %s is escaped, so that it stays text. */
PRINTF_LIKE(2) void html(FILE *file, const char *markup, ...);

/* "80 / 100", or why there is no mark. */
char *mark_in_words(const struct marks *marks);
