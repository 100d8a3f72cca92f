/* From a failed case to a finding: shrinking it, finding the cause, and explaining it. */
#pragma once

#include <stdio.h>

#include "grader/judge/judge.h"

/* ---- trace_copies.c: copies of a trace with something changed. Blocks lose their names ---- */

/* Frees of `block` what `op` frees of its own block in `from`. */
void repeat_free(struct trace *to, uint32_t block, const struct trace *from, const struct op *op);

/* Its arena, and its first `op_count` operations. */
struct trace trace_prefix(const struct trace *trace, size_t op_count);

static inline struct trace trace_copy(const struct trace *trace) {
    return trace_prefix(trace, trace->op_count);
}

/* No operations yet, and a range for each hole of the model. */
struct trace trace_of_holes(const char *name, const struct model *model);

/* Every range that has fewer than `least_pages` grows by that many. If `takes_the_extra`, they are
 * allocated first, so that the trace meets the same holes as before. */
struct trace trace_enlarged(const struct trace *trace, size_t least_pages, bool takes_the_extra);

/* ---- shrink.c: making a failing trace short enough to read ---- */

enum { SHORT_REPRODUCER = 12 };

/* Only SHRINK_FULLY looks for another way to the fault when the trace stays long. */
enum shrink_effort { SHRINK_FULLY, SHRINK_ONCE, SHRINK_BRIEFLY };

/* A smaller trace on which the manager shows the same symptom. */
struct trace shrink(struct machine *machine, const struct trace *failing,
                    const struct verdict *verdict, uint64_t seed, enum shrink_effort effort);

/* ---- culprit.c ---- */

/*
 * The culprit is the operation after which the manager first differs from the model. It may be well
 * before the one at which that shows: a free that did not merge is only noticed by a later request.
 */

/* What an earlier operation left behind. */
enum damage {
    DAMAGE_NONE,       /* none was found: the fault is in the call at which it showed */
    DAMAGE_NOT_MERGED, /* every free page can be had, but not as the largest blocks */
    DAMAGE_LOST,       /* a free block cannot be had, and perhaps not even its pages */
    DAMAGE_NOT_FREE,   /* it would hand out pages that are not free */
    DAMAGE_MISLEADS,   /* the next request would go to the wrong hole */
    DAMAGE_CRASHES,    /* the next requests would crash */
};

struct culprit {
    size_t op; /* or AT_START */
    enum damage damage;
    struct frame_range frames; /* those that the damage concerns; may be empty */
    bool was_sound_before;     /* that was tested, and not only assumed */
};

struct culprit find_culprit(struct machine *machine, const struct trace *trace,
                            const struct verdict *verdict);

/* ---- changes.c ---- */

/* What one call of a submission did to descriptors and lists, with the lines that did it. */

struct changes {
    struct change *all;
    struct source_line *lines; /* of each */
    unsigned flags_of_freed;   /* if the call is a free: those that any of its pages had before */
};

/* Runs the trace again. `op` may be AT_START. This tree's own kernel records nothing. */
struct changes changes_made_by(struct machine *machine, const struct trace *trace, size_t op,
                               struct run_options options);

/* The line of the last store to this frame's `ref` or `flags`. */
struct source_line line_that_changed(const struct changes *changes, size_t frame);

/* The first line that stored into these bytes of a heap's pages. */
struct source_line line_that_wrote(const struct changes *changes, struct frame_range bytes);

void write_changes(FILE *file, const struct changes *changes);

/* ---- explain.c: what a student reads about a fault ---- */

/* The rule, what was expected and what happened, a picture, and the source line if there is one. */
char *explain(const struct machine *machine, const struct trace *trace,
              const struct verdict *verdict);

/* The failure of a run, with its source line and the start of what the manager printed. */
char *explain_crash(const struct machine *machine, const struct outcome *outcome);

/* The line of a crash or an endless loop, which explain() quotes. */
struct source_line where_it_stopped(const struct machine *machine, const struct verdict *verdict);

/* The label, and then the line with its place. It writes nothing if there is no line. */
void write_quoted(FILE *file, const char *label, struct source_line line);

/* ---- diagnosis.c ---- */

/* A fault's cause: what went wrong, in which call, and on which line. Each exercise finds its own.
 */

struct diagnosis {
    struct fault_words words;
    const char *call; /* the entry point */
    struct culprit culprit;
    struct source_line line; /* only if it is certain */
    const char *role;        /* the entry point's usual name, where students choose their own */
};

/* One sentence. */
char *headline_of(const struct diagnosis *diagnosis);

/* A misuse of a list, such as "adds a list node after itself". */
struct fault_words words_for_misuse(enum misuse_kind kind);

struct fault_words words_for_crash(const struct outcome *outcome);

/* For a submission that was sound until this call. */
struct source_line line_of_crash(struct machine *machine, const struct trace *trace,
                                 const struct verdict *verdict);

/* The misuse of a list that causes the fault, or NULL. */
const struct misuse *misuse_to_blame(struct machine *machine, const struct trace *trace,
                                     const struct verdict *verdict);

/* ---- findings.c: from a reproducer that has just failed to a finding ---- */

struct failure {
    const struct trace *trace;
    const struct verdict *verdict;
    const char *explanation, *reproducer; /* both as text */
};

/* Those of one submission so far. It starts as {0}. */
struct findings {
    struct finding *all;
    struct trace *reproducers; /* of each */
};

/* Returns the number of its finding, from 1. That is an earlier one if the cause is the same. */
size_t findings_add(struct findings *findings, struct machine *machine, struct failure failure);

/* ---- evidence.c ---- */

/* From a failing case to evidence: a short reproducer that fails on a fresh machine too. */

struct evidence {
    char *reproducer, *explanation;
    struct symptom symptom;
    size_t finding; /* its number */
};

/* What has been gathered against one manager. */
struct dossier {
    struct machine *machine;
    uint64_t seed;
    struct findings findings;
    struct evidence *evidence;
    struct short_case *short_cases; /* one for each symptom that has been shrunk far enough */
    struct source_line *loops;      /* those that did not end even within the full limit */
};

/* Both return NULL if the manager does not fail again. The evidence lasts until the next call. */
const struct evidence *shrink_and_confirm(struct dossier *dossier, const struct trace *trace,
                                          const struct verdict *verdict);
const struct evidence *confirm(struct dossier *dossier, const struct trace *trace,
                               struct run_options options);

/* Notes this enum harm in the finding that the failure belongs to, which may be a new one. */
void note_harm(struct dossier *dossier, const struct trace *trace, const struct verdict *verdict,
               unsigned harm);

/* ---- harm.c ---- */

/* How much a manager's faults matter: whether a kernel would meet them on its first day. */

/* Returns enum harm. Each harm is also noted in a finding, which may be a new one. */
unsigned measure_harm(struct dossier *dossier, struct run_options options);
