/* The learning platform's own sheet, from --gradebook, and upload.csv, which is that sheet filled
 * in. */
#pragma once

#include "grader/class/roster.h"
#include "grader/class/sheet.h"

struct gradebook {
    struct sheet sheet;
    size_t column;      /* that is filled in */
    size_t first_row;   /* of a student */
    size_t maximum_row; /* where its maximum stands; 0 if in each student's own row, or nowhere */
    size_t maximum_column;
    const struct student **students; /* of each row, or NULL */
    size_t key_column, name_column;
    char *report; /* lines on who is in only the sheet or only the export, and on cells left as they
                     were */
    size_t filled;
};

/* `column` may be NULL. */
struct gradebook gradebook_load(const char *path, const char *column, const struct roster *roster,
                                struct error *error);

struct class;
void write_upload(struct gradebook *gradebook, const struct class *class);
