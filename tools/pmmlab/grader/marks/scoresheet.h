/* Marks as a student reads them. */
#pragma once

#include "grader/marks/marks.h"

void print_scores_as_text(const struct marks *all, size_t count);
void print_total_line(struct total total);

/* Writes each line after the prefix. `text` may be NULL. */
void write_lines(FILE *file, const char *prefix, const char *text);

/* One that is cut short would pass, so it is written whole or not at all. */
void write_reproducer(FILE *file, const char *prefix, const char *reproducer, size_t most_lines);
enum { REPRODUCER_LINES_SHOWN = 30, LINES_WHERE_NO_FILE_CAN_BE_GIVEN = 5000 };

/* Pieces of the text, as new strings. */
char *title_of(const struct marks *marks);
char *findings_of(const struct marks *marks, size_t most_lines);
char *cost_in_words(const struct marks *marks, const struct finding *finding);
char *item_in_words(const struct item_mark *mark);
char *remarks_on(const struct marks *marks);
char *others_in_words(const struct marks *marks);

/* `file` is what the reader calls the graded file; NULL if the paths are the reader's own. */
char *replay_command_for(const struct grading_result *result, const char *trace, const char *file);
