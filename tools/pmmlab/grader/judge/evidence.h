/* From a failing case to evidence: a short reproducer that fails on a fresh machine too. */
#pragma once

#include "grader/judge/findings.h"
#include "grader/submission/source_line.h"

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
    size_t evidence_count;
    struct short_case *short_cases; /* one for each symptom that has been shrunk far enough */
    size_t short_case_count;
    struct source_line *loops; /* those that did not end even within the full limit */
    size_t loop_count;
};

/* Both return NULL if the manager does not fail again. The evidence lasts until the next call. */
const struct evidence *shrink_and_confirm(struct dossier *dossier, const struct trace *trace,
                                          const struct verdict *verdict);
const struct evidence *confirm(struct dossier *dossier, const struct trace *trace,
                               struct run_options options);

/* Notes this enum harm in the finding that the failure belongs to, which may be a new one. */
void note_harm(struct dossier *dossier, const struct trace *trace, const struct verdict *verdict,
               unsigned harm);
