/* From a failing case to evidence: a short reproducer that fails on a fresh machine too. */
#pragma once

#include "judge/findings.h"

struct evidence {
    char *reproducer, *explanation;
    enum fault_kind kind;
    size_t finding; /* its number */
};

/* What has been gathered against one manager. */
struct dossier {
    struct machine *machine;
    uint64_t seed;
    struct findings findings;
    struct evidence *evidence;
    size_t evidence_count;
    struct trace known[FAULT_KINDS]; /* a short reproducer for each kind of fault seen */
    bool has_looped;                 /* even with the full limit */
};

/* Both return NULL if the manager does not fail again. The evidence lasts until the next call. */
const struct evidence *shrink_and_confirm(struct dossier *dossier, const struct trace *trace,
                                          struct fault fault);
const struct evidence *confirm(struct dossier *dossier, const struct trace *trace);

/* For when the machine's settings change so much that the same trace would fail for
 * another reason. */
void forget_evidence(struct dossier *dossier);
