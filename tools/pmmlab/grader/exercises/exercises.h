/* The exercises: page managers and heaps. */
#pragma once

#include "grader/judge/findings.h"

/* ---- exercises.c ---- */

/* Every exercise. A new one is a file in this folder, and a line in exercises.c for its policy. */

extern const struct exercise fit_exercise, buddy_exercise, any_exercise, heap_exercise,
    list_malloc_exercise;

/* POLICY_UNKNOWN gives that of "any". */
const struct exercise *exercise_for(enum policy policy);

/* The same options, with the policy and what to look for under it. An --entry that is meant for
 * another exercise is dropped. */
struct build_options build_options_for(enum policy policy, struct build_options options);

/* Those of every exercise, each once. */
const struct item *const *every_item(void);

const struct item *item_called(const char *name); /* or NULL */

/* Whether the item belongs to this exercise, or to another that takes the same files. */
bool is_of_the_same_kind(const struct item *item, const struct exercise *exercise);

/* Whether --entry could take it. */
bool is_a_list_of_entries(const char *text);

/* A row of a table of items. Further members of the struct may follow. */
#define ITEM(name, its_seed, write_case, case_count, summary, ...)                                 \
    { name, summary, write_case, case_count, .seed = its_seed, __VA_ARGS__ }

/* ---- pages.c: the parts that the exercises of page managers are made of ---- */

/* page_items.c */
extern const struct item page_items[];

/* page_harm.c */
extern const struct ordinary_work work_of_a_page_manager[];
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
void find_managers(const struct unit *unit, const char *prefix, struct entries **found);

/* ---- heap.c: the parts that the exercise of a byte allocator is made of ---- */

/* heap_items.c */
extern const struct item heap_items[];
extern const struct ordinary_work work_of_a_heap[];
void fill_and_refill(struct case_builder *builder, size_t size);

/* heap_sizes.c. A band reaches up to each of these sizes. */
enum { HEAP_BANDS = 16 };
extern const size_t heap_bands[HEAP_BANDS];
size_t largest_size_served(struct machine *machine, struct run_options options);
struct frame_range *find_zones(struct machine *machine, struct run_options options);

/* heap_diagnosis.c */
extern const struct fault_words heap_faults[];
struct diagnosis diagnose_heap(struct machine *machine, const struct trace *trace,
                               const struct verdict *verdict);

/* heap_picture.c */
void illustrate_heap(FILE *file, const struct trace *trace, const struct verdict *verdict);

/* heap_entries.c */
extern const struct interface heap_interface;

/* ---- heap_roles.c: which of a file's functions could play which part in a heap ---- */

enum { NO_ADDRESS = VOID_TYPE | A_NUMBER }; /* what a function that frees may return */

struct role {
    enum export export;
    bool (*fits)(const struct definition *function); /* by its types */
    const char *names; /* patterns with *, separated by spaces, the likeliest first */
};

/* The first three take sizes. With the next three, each size has a cache. */
extern const struct role alloc_role, free_role, init_role;
extern const struct role create_role, cache_alloc_role, cache_free_role;
extern const struct role calloc_role, realloc_role, check_role;

/* A function may also go by the name of the member of a table that points to it. `rival` receives
 * another that is just as likely, if there is one. */
const struct definition *function_for(const struct symbols *symbols, const struct role *role,
                                      const struct definition **rival);

/* What it is to be called with, as a string of enum argument in C. */
const char *arguments_for(const struct definition *function);

/* Under whatever names, one function turns a size into an address, and another takes an address. */
bool has_the_shape_of_a_heap(const struct symbols *symbols);
