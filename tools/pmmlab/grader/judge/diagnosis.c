/* What every exercise's diagnosis shares. A line is blamed only when a test has shown that it is
 * the one. */
#include "grader/judge/findings.h"

char *headline_of(const struct diagnosis *diagnosis) {
    return format(_("%s() %s."), diagnosis->call, _(diagnosis->words.deed));
}

struct fault_words words_for_misuse(enum misuse_kind kind) {
    static const struct fault_words misuses[] = {
        [MISUSE_SELF_LINK] = {"self-link", .deed = N_("adds a list node after itself"),
                              .usual_cause =
                                  N_("Usually the insert is right the first time, but the loop "
                                     "goes on after the insert, meets the new node, and inserts it "
                                     "again. Leave the loop with break after the insert."),
                              .is_a_bug_of_its_own = true},
        [MISUSE_DELETED_TWICE] =
            {"deleted-twice",
             .deed = N_("deletes a list node that is on no list, or was already deleted")},
        [MISUSE_ADDED_TWICE] = {"added-twice",
                                .deed = N_("adds a list node that is already in that place")},
        [MISUSE_BROKEN_LINK] =
            {"broken-link",
             .deed =
                 N_("finds a broken link in a list: a node's neighbour does not point back to it")},
    };
    return misuses[kind];
}

struct fault_words words_for_crash(const struct outcome *outcome) {
    if (outcome->failure_kind == FAILURE_LOOP)
        return (struct fault_words){"loop", .deed = N_("never returns")};
    if (outcome->failure_line)
        return (struct fault_words){"assertion", .deed = N_("stops at an assertion or a panic")};
    return (struct fault_words){"crash", .deed = N_("crashes")};
}

/* An assertion may only report what some other line did. It is the bug if all is well without it.
 * A panic() cannot be left out, so it is known by stopping the same run at the same line. */
static bool is_the_assertions_own_fault(struct machine *machine, const struct trace *trace,
                                        const struct verdict *verdict) {
    struct run_options options = limited_to(verdict->options, USUAL_LIMIT);
    options.observe |= SKIP_AN_ASSERTION;
    options.skipped_line = verdict->outcome.failure_line;
    struct verdict without = examine(machine, trace, options);
    return without.fault.kind == FAULT_NONE || without.outcome.failure_line == options.skipped_line;
}

struct source_line line_of_crash(struct machine *machine, const struct trace *trace,
                                 const struct verdict *verdict) {
    const struct submission *submission = machine->subject.submission;
    const struct outcome *outcome = &verdict->outcome;
    if (outcome->failure_kind == FAILURE_LOOP)
        return line_of_loop(submission, outcome->seen);
    /* A wild pointer was made somewhere else, but a NULL should have been tested for right here. */
    bool stopped_at_the_bug = outcome->failure_line
                                  ? is_the_assertions_own_fault(machine, trace, verdict)
                                  : outcome->failure_pc && outcome->failure_address < PGSIZE;
    return stopped_at_the_bug ? line_of_failure(submission, outcome) : (struct source_line){0};
}

/* A misuse is the cause if leaving out that one kind of list call makes the fault go away. */
static bool is_the_cause(struct machine *machine, const struct trace *trace,
                         const struct misuse *misuse, struct run_options options) {
    unsigned skip = misuse->kind == MISUSE_SELF_LINK ? SKIP_SELF_LINKS : SKIP_OTHER_MISUSES;
    if (misuse->kind == MISUSE_NONE || misuse->kind == MISUSE_BROKEN_LINK ||
        (options.observe & skip))
        return false;
    options.observe |= skip;
    return fault_on(machine, trace, limited_to(options, USUAL_LIMIT)).kind == FAULT_NONE;
}

const struct misuse *misuse_to_blame(struct machine *machine, const struct trace *trace,
                                     const struct verdict *verdict) {
    const struct observations *seen = verdict->outcome.seen;
    if (is_the_cause(machine, trace, &seen->self_link, verdict->options))
        return &seen->self_link;
    return is_the_cause(machine, trace, &seen->other_misuse, verdict->options) ? &seen->other_misuse
                                                                               : NULL;
}
