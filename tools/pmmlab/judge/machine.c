/* Runs traces on one manager, and first learns what kind of manager it is. */
#include "judge/machine.h"

#include "os/base.h"
#include "os/files.h"

enum { PROBE_PAGES = 1024 };

/* In millions of instructions, which are the guest's milliseconds. In full, a call has time even
 * for a search that is quadratic in the arena. */
static unsigned allowance(enum call_limit call_limit, size_t span) {
    if (call_limit == SHORT_LIMIT)
        return 2 + (unsigned)(span / 8192);
    return 20 + (call_limit == FULL_LIMIT ? (unsigned)MIN(span * span / 2000000, 5000) : 0);
}

static unsigned calls_offered_by(const struct heap_entries *heap) {
    return (heap->calloc ? LAB_BY_CALLOC : 0) | (heap->realloc ? LAB_BY_REALLOC : 0);
}

static struct run_settings settings_for(const struct machine *machine, const struct trace *trace,
                                        unsigned flags) {
    struct run_settings settings = {.flags = flags | LAB_DIRECT | LAB_SKIP_ZERO,
                                    .call_limit_ms = allowance(machine->call_limit, trace->span),
                                    .is_impatient = machine->has_hung_at_start ||
                                                    machine->call_limit == SHORT_LIMIT,
                                    .request = machine->request};
    if (machine->rules.policy == POLICY_HEAP)
        settings.flags = LAB_WATCH_OBJECTS | (flags & calls_offered_by(&machine->submission->heap));
    settings.request.flags |= machine->call_limit == SHORT_LIMIT ? 0 : SAMPLE_LOOP;
    return settings;
}

/* That of the call in which the run ended. */
static unsigned last_limit(const struct machine *machine, const struct trace *trace,
                           const struct outcome *outcome) {
    struct run_settings settings = settings_for(machine, trace, 0);
    return outcome->started ? settings.call_limit_ms : start_limit_ms(settings, trace->span);
}

static size_t effort_of(const struct machine *machine, const struct trace *trace,
                        const struct outcome *outcome) {
    enum {
        PER_JOB = 600,
        PER_OPERATION = 5,
        PER_BOOT = 150000,
        PER_SILENCE = 1500000,
        INSTRUCTIONS_A_MICROSECOND = 200
    };
    bool loops = outcome->failure_kind == FAILURE_LOOP;
    size_t instructions = loops ? last_limit(machine, trace, outcome) * 1000000UL : 0;
    for (size_t i = 0; i < outcome->done; i++)
        instructions += outcome->results[i].instructions;
    size_t for_machine = machine->guest.qemu.pid ? 0 : loops ? PER_SILENCE : PER_BOOT;
    return PER_JOB + trace->span / 4 + PER_OPERATION * outcome->done +
           instructions / INSTRUCTIONS_A_MICROSECOND + for_machine;
}

static struct outcome run_within(struct machine *machine, const struct trace *trace, unsigned flags,
                                 uint64_t instruction_budget) {
    struct run_settings settings = settings_for(machine, trace, flags);
    settings.instruction_budget = instruction_budget;
    struct outcome outcome = guest_run(&machine->guest, machine->manager, trace, settings);
    machine->instructions_spent += outcome.instructions_spent;
    machine->cases_cut_short += outcome.was_cut_short;
    machine->effort += effort_of(machine, trace, &outcome);
    machine->has_hung_at_start |= outcome.failure_kind == FAILURE_LOOP && !outcome.started &&
                                  machine->call_limit != SHORT_LIMIT;
    return outcome;
}

static struct outcome run(struct machine *machine, const struct trace *trace, unsigned flags) {
    return run_within(machine, trace, flags, 0);
}

/* Counting instructions, not seconds, treats a slow file alike on every host. A fault that was
 * found must show again when it is confirmed, so that run always gets the larger budget. */
static uint64_t budget_for_a_case(const struct machine *machine) {
    const uint64_t million = 1000000;
    if (!machine->may_cut_cases_short)
        return 0;
    bool has_been_slow = machine->instructions_spent > 10000 * million;
    return has_been_slow && machine->call_limit != FULL_LIMIT ? 100 * million : 3000 * million;
}

static bool same_ranges(const struct trace *a, const struct trace *b) {
    return a->range_count == b->range_count &&
           memcmp(a->ranges, b->ranges, a->range_count * sizeof(*a->ranges)) == 0;
}

/* Returns the largest order whose every attempt succeeded, so that more may be left; else -1. */
static int try_survey(struct machine *machine, const struct trace *arena, const size_t *attempts) {
    struct trace *trace = &machine->survey_trace;
    trace_destroy(trace);
    trace_copy_ranges(trace, arena);
    for (int order = 24; order >= 0; order--)
        for (size_t i = 0; (1UL << order) <= arena->pages && i < attempts[order]; i++)
            trace_alloc(trace, 1UL << order);

    struct outcome outcome = run(machine, trace, 0);
    machine->survey_failed = referee(&safety_rules, trace, &outcome, NULL).kind != FAULT_NONE;
    free(machine->survey.tops);
    machine->survey = (struct survey){0};
    int unfinished = -1;
    for (size_t i = 0; i < outcome.done && !machine->survey_failed; i++) {
        struct frame_range top = {(size_t)outcome.results[i].where, trace->ops[i].size};
        if (outcome.results[i].where == NOWHERE)
            continue;
        PUSH(machine->survey.tops, machine->survey.count, top);
        if (unfinished < 0 && (i + 1 == trace->op_count || trace->ops[i + 1].size != top.count))
            unfinished = __builtin_ctzl(top.count);
    }
    outcome_destroy(&outcome);
    return unfinished;
}

/* A list of operations cannot say "until it fails", so the survey grows where it fell short. */
static void survey(struct machine *machine, const struct trace *arena) {
    if (same_ranges(&machine->survey_trace, arena))
        return;
    size_t attempts[25];
    for (size_t order = 0; order < LENGTH(attempts); order++)
        attempts[order] = MIN(2 * arena->range_count, arena->pages >> order) + 1;
    for (int order; (order = try_survey(machine, arena, attempts)) >= 0;)
        attempts[order] = MIN(attempts[order] * 16, (arena->pages >> order) + 1);
}

static bool behaves_like_a_buddy(struct machine *machine) {
    struct trace trace = trace_new("probe");
    trace_set_pages(&trace, 1000);
    trace_alloc(&trace, 600);
    trace_alloc(&trace, 5);
    struct outcome outcome = run(machine, &trace, 0);
    const struct result *results = outcome.results;
    bool rounds =
        outcome.done == 2 && results[1].where >= 0 &&
        (results[0].where == NOWHERE || results[0].free_pages - results[1].free_pages == 8);
    outcome_destroy(&outcome);
    trace_destroy(&trace);
    return rounds;
}

static bool wrote_to_a_free_frame(const struct machine *machine, const struct model *model) {
    for (size_t frame = 0; frame < model->span; frame++)
        if (model->is_free[frame] && guest_frame_is_written(&machine->guest, frame))
            return true;
    return false;
}

/* Frames that are never handed out are metadata if the manager writes there, and lost if not. */
static size_t measure_metadata(struct machine *machine) {
    struct trace trace = trace_new("probe");
    trace_set_pages(&trace, PROBE_PAGES);
    survey(machine, &trace);
    struct model withheld = model_of(&trace);
    size_t count = PROBE_PAGES;
    for (size_t i = 0; i < machine->survey.count; i++) {
        model_set_owner(&withheld, machine->survey.tops[i], OWNER_RESERVED);
        count -= machine->survey.tops[i].count;
    }
    bool written = wrote_to_a_free_frame(machine, &withheld);
    if (count && !written) { /* a drained manager's records may be all zeros */
        struct outcome outcome = run(machine, &trace, 0);
        outcome_destroy(&outcome);
        written = wrote_to_a_free_frame(machine, &withheld);
    }
    model_destroy(&withheld);
    trace_destroy(&trace);
    return written && count <= PROBE_PAGES * 3 / 4 ? count : 0;
}

static bool serves_an_object(struct machine *machine) {
    struct trace trace = trace_new("probe");
    trace_set_pages(&trace, DEFAULT_FRAMES);
    trace_kmalloc(&trace, 24);
    bool serves = fault_on(machine, &trace).kind == FAULT_NONE;
    trace_destroy(&trace);
    return serves;
}

/* A heap that works only on the page manager in its own file is given that one. */
static void choose_page_source(struct machine *machine) {
    if (!machine->submission->symbol || serves_an_object(machine))
        return;
    machine->request.flags |= USE_OWN_PAGES;
    if (!serves_an_object(machine))
        machine->request.flags &= ~USE_OWN_PAGES;
}

struct machine machine_open(const char *manager, const struct submission *submission,
                            enum policy policy, unsigned observation_flags) {
    struct machine machine = {
        .guest = {.setup = {.kernel = submission ? submission->kernel : shipped_path("bin/kernel"),
                            .counting = true},
                  .error = OR_DIE,
                  .limits_each_job = true},
        .manager = manager,
        .submission = submission,
        .rules = {.policy = policy},
        .call_limit = USUAL_LIMIT,
        .watch = LAB_WATCH,
        .request = {.flags = observation_flags},
        .survey_trace = trace_new("survey")};
    machine.rules.buddy_like =
        policy == POLICY_BUDDY || (policy == POLICY_ANY && behaves_like_a_buddy(&machine));
    if (policy == POLICY_HEAP && !submission)
        die(_("--policy heap judges a student's file, so it needs --submission"));
    if (policy == POLICY_HEAP)
        choose_page_source(&machine);
    if (machine.rules.buddy_like)
        machine.rules.metadata = measure_metadata(&machine);
    return machine;
}

void machine_start_afresh(struct machine *machine) {
    guest_stop(&machine->guest);
    trace_destroy(&machine->survey_trace);
}

void machine_close(struct machine *machine) {
    machine_start_afresh(machine);
    free(machine->survey.tops);
}

const char *machine_objection(const struct machine *machine, const struct trace *trace) {
    if (has_exercise_rules(trace))
        return _("only alloc and free can be judged, not used, rover, partitions or retry");
    if (machine->rules.policy == POLICY_HEAP) {
        for (size_t i = 0; i < trace->op_count; i++)
            if (trace->ops[i].kind != OP_KMALLOC && trace->ops[i].kind != OP_KFREE)
                return _(
                    "a heap takes only kmalloc and kfree, and this trace has other operations");
        return NULL;
    }
    if (trace->has_bytes || trace->has_compact)
        return _("only alloc and free can be judged, not kmalloc or compact");
    if (trace->has_partial_free && machine->rules.buddy_like)
        return _("it frees part of a block, and a buddy frees whole blocks only");
    return NULL;
}

struct verdict examine(struct machine *machine, const struct trace *trace) {
    struct rules rules = machine->rules;
    unsigned flags = settings_for(machine, trace, machine->watch).flags;
    rules.by_realloc = flags & LAB_BY_REALLOC;
    if (rules.buddy_like) {
        survey(machine, trace);
        rules.survey = machine->survey_failed ? NULL : &machine->survey;
    }
    struct verdict verdict = {
        .outcome = run_within(machine, trace, machine->watch, budget_for_a_case(machine))};
    verdict.fault = referee(&rules, trace, &verdict.outcome, &verdict.before);
    require_memory(verdict.fault.kind != FAULT_UNJUDGED);
    verdict.lost_the_machine = !machine->guest.qemu.pid;
    verdict.flags = flags;
    verdict.allowance = last_limit(machine, trace, &verdict.outcome);
    return verdict;
}

void verdict_destroy(struct verdict *verdict) {
    outcome_destroy(&verdict->outcome);
    model_destroy(&verdict->before);
}

struct fault fault_on(struct machine *machine, const struct trace *trace) {
    struct verdict verdict = examine(machine, trace);
    verdict_destroy(&verdict);
    return verdict.fault;
}

struct outcome machine_run_own_check(struct machine *machine) {
    enum { UCORE_FIRST_FREE_FRAME = 839 };
    struct trace trace = trace_new("check()");
    trace_add_range(&trace, UCORE_FIRST_FREE_FRAME, DEFAULT_FRAMES - UCORE_FIRST_FREE_FRAME);
    struct outcome outcome = run(machine, &trace, LAB_OWN_CHECK);
    trace_destroy(&trace);
    return outcome;
}

struct free_blocks machine_free_blocks(struct machine *machine, const struct trace *trace) {
    struct outcome outcome = run(machine, trace, LAB_DRAIN);
    struct free_blocks blocks = free_blocks_of_outcome(&outcome);
    outcome_destroy(&outcome);
    return blocks;
}
