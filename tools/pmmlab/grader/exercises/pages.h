/* The parts that the exercises of page managers are made of. */
#pragma once

#include "grader/judge/diagnosis.h"

/* page_items.c */
extern const struct item *const fit_items[], *const buddy_items[], random_item;

/* page_harm.c */
extern const struct ordinary_work *const work_of_a_fit[], *const work_of_a_buddy[];
size_t least_pages_to_start(struct machine *machine, struct run_options options,
                            struct trace *failing);

/* page_diagnosis.c */
extern const struct fault_words page_faults[];
struct diagnosis diagnose_pages(struct machine *machine, const struct trace *trace,
                                const struct verdict *verdict);
void draw_pages(FILE *file, const struct trace *trace, const struct verdict *verdict);

/* page_entries.c. The second is for when no policy was asked for. */
extern const struct interface page_interface, either_interface;
/* In their exports, each is called by its name after `prefix`. */
void find_managers(const struct unit *unit, const char *prefix, struct entries_list *found);
