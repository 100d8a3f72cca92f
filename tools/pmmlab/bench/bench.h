/* Counting instructions and transfers, beside peers and targets. */
#pragma once

#include <jansson.h>

#include "run/plan.h"
#include "run/workloads.h"

/* ---- peers.c ---- */

/* Other allocators' figures, measured by the same method, and this project's targets. */

struct peer {
    const char *name;
    double pair[2][6]; /* at each standard arena size, by workload; 0 where there is none */
    double worst;
};

extern const size_t standard_pages[2];
extern const struct peer peers[]; /* ends with a NULL name */

/* The peer that a manager is set against, and its targets. The targets may be NULL. */
const struct peer *peer_of(const char *manager);
const struct peer *targets_of(const char *manager);

/* 0 if there is no such figure. */
double figure_for(const struct peer *figures, const char *workload, size_t pages);

/* Whole calls, with lock and guards, on the shipped recordings and three workloads. */
enum {
    WHOLE_CALL_WORKLOADS = 12,
    FIRST_FIT_TREE_ON_RECORDINGS = 200,
    BUDDY_HUGE_ON_RECORDINGS = 180
};

struct whole_call_figures {
    const char *name;
    double pair[WHOLE_CALL_WORKLOADS];
};

extern const struct whole_call_figures whole_call_peers[]; /* ends with a NULL name */

/* Both are 0 if there is none. */
double whole_call_figure(const struct whole_call_figures *figures, const char *workload);
double whole_call_target(const char *manager, const char *workload, bool has_caches,
                         bool is_audited);

bool is_a_page_recording(const char *workload);

/* ---- measure.c ---- */

/* Exact instruction counts, from inside the kernel. docs/performance.md has the method. */

struct cost {
    double alloc, free, marked; /* means */
    double any_call;            /* the mean over the set-up too */
    size_t worst, failed;
    size_t peak_pages;
    char error[400]; /* empty if the run was sound */
};

/* A machine that counts instructions, for the tree's kernel or for `kernel` if that is not NULL. */
struct guest counting_guest(const char *kernel, struct error *error);

/* With LAB_DIRECT it goes through the vtable, and otherwise through alloc_pages() and free_pages().
 * `marks`, unless NULL, picks the operations for a mean of their own. */
struct cost measure(struct guest *guest, const char *manager, const struct trace *trace,
                    struct run_settings settings, const bool *marks);

/* ---- task.c: one manager on one workload, as bench measures it ---- */

struct bench_task {
    struct run_plan plan; /* "slub" stands for kmalloc over its `entry` */
    const struct trace *trace;
    const struct workload *workload; /* that made the trace, or NULL */
    bool has_caches, is_audited;
    bool skips_a_list; /* the task is quadratic for a manager that walks a list */
};

/* One of bench's results. It has only "skipped" if the task was skipped. */
json_t *run_bench_task(const struct bench_task *task, struct error *error);

/* ---- contention.c ---- */

/* bench --harts: how often cache lines move between harts. docs/performance.md has the method. */

enum { MOST_VIRTUAL_HARTS = 64, CONTENTION_FRAMES = 65536 };

/* The allocators' come first, and then those that check the measure. It ends with NULL. */
extern const char *const contention_workloads[];
enum { USUAL_WORKLOADS = 3, ALLOCATING_WORKLOADS = 5 };

struct contention_run {
    const char *manager, *workload;
    size_t harts, frames;
    bool uses_slub, has_caches, is_audited;
};

/* Adds "harts", "cache", "transfers" and "hottest". */
void add_contention(json_t *result, struct contention_run run, struct error *error);

void print_contention_table(const json_t *results);

/* ---- tables.c: bench's output for people ---- */

/* Prints bench's results with a manager in each row and a workload in each column. */
void print_bench_tables(const json_t *results);

/* ---- plot.c: a picture of cost against the arena's size ---- */

enum { SMALLEST_PLOTTED_ORDER = 10, LARGEST_PLOTTED_ORDER = 24 };

/* As SVG, with a line for each manager. The results of one manager must be in ascending size. */
void write_plot(const char *path, const json_t *results, struct error *error);
