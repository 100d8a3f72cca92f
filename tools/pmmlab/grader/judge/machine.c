/* Runs traces on one manager, and counts what that costs. */
#include "grader/judge/judge.h"

/* In millions of instructions, which are the guest's milliseconds. In full, a call has time even
 * for a search that is quadratic in the arena. A heap's searches do not grow with that. */
static unsigned allowance(enum call_limit call_limit, const struct trace *trace) {
    size_t span = trace->span, in_full = trace->has_bytes ? 80 : MIN(span * span / 2000000, 5000);
    if (call_limit == SHORT_LIMIT)
        return 2 + (unsigned)(span / 8192);
    return 20 + (call_limit == FULL_LIMIT ? (unsigned)in_full : 0);
}

static struct run_settings settings_for(const struct machine *machine, const struct trace *trace,
                                        struct run_options options) {
    bool is_brief = options.limit == SHORT_LIMIT;
    return (struct run_settings){
        .flags = machine->subject.exercise->flags | (options.watch & ~machine->missing_calls),
        .call_limit_ms = allowance(options.limit, trace),
        .is_impatient = machine->has_hung_at_start || is_brief,
        .request = {machine->needs | options.observe | (is_brief ? 0 : SAMPLE_LOOP),
                    options.recorded_op, options.skipped_line}};
}

/* That of the call in which the run ended. */
static unsigned last_limit(struct run_settings settings, const struct trace *trace,
                           const struct outcome *outcome) {
    return outcome->started ? settings.call_limit_ms : start_limit_ms(settings, trace->span);
}

static size_t effort_of(const struct machine *machine, struct run_settings settings,
                        const struct trace *trace, const struct outcome *outcome) {
    enum {
        PER_JOB = 600,
        PER_OPERATION = 5,
        PER_BOOT = 150000,
        PER_SILENCE = 1500000,
        INSTRUCTIONS_A_MICROSECOND = 200
    };
    bool loops = outcome->failure_kind == FAILURE_LOOP;
    size_t instructions = loops ? last_limit(settings, trace, outcome) * 1000000UL : 0;
    for (size_t i = 0; i < outcome->done; i++)
        instructions += outcome->results[i].instructions;
    size_t for_qemu = machine->guest.qemu.pid ? 0 : loops ? PER_SILENCE : PER_BOOT;
    return PER_JOB + trace->span / 4 + PER_OPERATION * outcome->done +
           instructions / INSTRUCTIONS_A_MICROSECOND + for_qemu;
}

/* Counting instructions, not seconds, treats a slow file alike on every host. A fault that was
 * found must show again when it is confirmed, so that run always gets the larger budget. */
static uint64_t budget_for(const struct machine *machine, struct run_options options) {
    const uint64_t million = 1000000;
    if (!options.may_be_cut_short)
        return 0;
    bool has_been_slow = machine->instructions_spent > 10000 * million;
    return has_been_slow && options.limit != FULL_LIMIT ? 100 * million : 3000 * million;
}

struct outcome machine_run(struct machine *machine, const struct trace *trace,
                           struct run_options options) {
    struct run_settings settings = settings_for(machine, trace, options);
    settings.instruction_budget = budget_for(machine, options);
    const char *manager = machine->subject.manager;
    struct outcome outcome = guest_run(&machine->guest, manager ? manager : "", trace, settings);
    machine->instructions_spent += outcome.instructions_spent;
    machine->cases_cut_short += outcome.was_cut_short;
    machine->effort += effort_of(machine, settings, trace, &outcome);
    machine->has_hung_at_start |=
        outcome.failure_kind == FAILURE_LOOP && !outcome.started && options.limit != SHORT_LIMIT;
    return outcome;
}

static bool same_ranges(const struct trace *a, const struct trace *b) {
    return a->range_count == b->range_count &&
           memcmp(a->ranges, b->ranges, a->range_count * sizeof(*a->ranges)) == 0;
}

/* Returns the largest order whose every attempt succeeded, so that more may be left; else -1. */
static int try_survey(struct machine *machine, const struct trace *arena, const size_t *attempts,
                      struct run_options options) {
    struct trace *trace = &machine->survey_trace;
    trace_destroy(trace);
    trace_copy_ranges(trace, arena);
    for (int order = 24; order >= 0; order--)
        for (size_t i = 0; (1UL << order) <= arena->pages && i < attempts[order]; i++)
            trace_alloc(trace, 1UL << order);

    struct outcome outcome = machine_run(machine, trace,
                                         (struct run_options){.observe = options.observe,
                                                              .recorded_op = options.recorded_op,
                                                              .limit = options.limit});
    machine->survey_failed = referee(&safety_rules, trace, &outcome, NULL).kind != FAULT_NONE;
    machine->survey = (struct survey){0};
    int unfinished = -1;
    for (size_t i = 0; i < outcome.done && !machine->survey_failed; i++) {
        struct frame_range top = {(size_t)outcome.results[i].where, trace->ops[i].size};
        if (outcome.results[i].where == NOWHERE)
            continue;
        PUSH(machine->survey.tops, top);
        if (unfinished < 0 && (i + 1 == trace->op_count || trace->ops[i + 1].size != top.count))
            unfinished = __builtin_ctzl(top.count);
    }
    outcome_destroy(&outcome);
    return unfinished;
}

/* A list of operations cannot say "until it fails", so the survey grows where it fell short. */
void machine_survey(struct machine *machine, const struct trace *arena,
                    struct run_options options) {
    if (same_ranges(&machine->survey_trace, arena))
        return;
    size_t attempts[25];
    for (size_t order = 0; order < LENGTH(attempts); order++)
        attempts[order] = MIN(2 * arena->range_count, arena->pages >> order) + 1;
    for (int order; (order = try_survey(machine, arena, attempts, options)) >= 0;)
        attempts[order] = MIN(attempts[order] * 16, (arena->pages >> order) + 1);
}

struct machine machine_open(struct subject subject, struct run_options options,
                            struct error *error) {
    const char *kernel = subject.submission ? subject.submission->kernel : server_kernel(false);
    struct machine machine = {.subject = subject,
                              .guest = {.setup = {.kernel = kernel, .counting = true},
                                        .error = error,
                                        .limits_each_job = true},
                              .survey_trace = trace_new("survey")};
    if (!subject.submission && subject.exercise->is_only_for_submissions)
        set_error(error, _("--policy %s is for a student's file; name one"),
                  policy_name(subject.policy));
    else if (subject.exercise->prepare)
        subject.exercise->prepare(&machine, options);
    return machine;
}

void machine_stop(struct machine *machine) {
    guest_stop(&machine->guest);
    trace_destroy(&machine->survey_trace);
}

bool rounds_up(const struct machine *machine) {
    return machine->subject.exercise->judge->rounds_up;
}

static uint64_t stricter(uint64_t limit, uint64_t other) {
    return limit && other ? MIN(limit, other) : MAX(limit, other);
}

uint64_t largest_size(const struct machine *machine, struct run_options options,
                      bool is_about_size) {
    return stricter(stricter(machine->largest, options.largest),
                    is_about_size ? 0 : machine->served);
}

const char *objection_to_judging(const struct machine *machine, const struct trace *trace) {
    if (machine->obstacle)
        return machine->obstacle;
    if (has_exercise_rules(trace))
        return _("only alloc and free can be judged, not used, rover, partitions or retry");
    return machine->subject.exercise->objection(trace);
}

struct verdict examine(struct machine *machine, const struct trace *trace,
                       struct run_options options) {
    options.watch &= ~machine->missing_calls;
    struct rules rules = {.policy = machine->subject.policy,
                          .judge = machine->subject.exercise->judge,
                          .metadata = machine->metadata,
                          .by_realloc = options.watch & LAB_BY_REALLOC,
                          .largest = largest_size(machine, options, true),
                          .served = machine->served,
                          .zone_ends = machine->zone_ends,
                          .overlooked = options.overlooked};
    if (rounds_up(machine)) {
        machine_survey(machine, trace, options);
        rules.survey = machine->survey_failed ? NULL : &machine->survey;
    }
    struct verdict verdict = {.outcome = machine_run(machine, trace, options), .options = options};
    verdict.fault = referee(&rules, trace, &verdict.outcome, &verdict.before);
    if (verdict.outcome.failure_kind == FAILURE_OF_HOST)
        verdict.fault = (struct fault){0};
    verdict.lost_the_machine = !machine->guest.qemu.pid;
    verdict.allowance = last_limit(settings_for(machine, trace, options), trace, &verdict.outcome);
    return verdict;
}

void verdict_destroy(struct verdict *verdict) {
    outcome_destroy(&verdict->outcome);
    model_destroy(&verdict->before);
}

struct fault fault_on(struct machine *machine, const struct trace *trace,
                      struct run_options options) {
    struct verdict verdict = examine(machine, trace, options);
    verdict_destroy(&verdict);
    return verdict.fault;
}

struct verdict examine_as_replayed(struct machine *machine, const struct trace *trace) {
    const struct exercise *exercise = machine->subject.exercise;
    struct run_options options = {
        .watch = exercise->ways_to_replay[0], .observe = KEEP_OUTPUT, .limit = FULL_LIMIT};
    struct verdict plain = examine(machine, trace, options);
    for (size_t way = 1; way < exercise->way_count && !plain.fault.kind; way++) {
        if (exercise->ways_to_replay[way] & machine->missing_calls)
            continue;
        struct verdict other =
            examine(machine, trace, watching(options, exercise->ways_to_replay[way]));
        verdict_destroy(other.fault.kind ? &plain : &other);
        if (other.fault.kind)
            return other;
    }
    return plain;
}

struct symptom symptom_of(const struct verdict *verdict) {
    enum fault_kind kind = verdict->fault.kind;
    return (struct symptom){kind, kind == FAULT_CRASH ? verdict->outcome.failure_line : 0,
                            verdict->fault.deed, verdict->options.watch & OPTIONAL_CALLS,
                            verdict->options.observe & SKIP_SELF_LINKS};
}

bool are_alike(struct symptom one, struct symptom other) {
    return one.kind == other.kind && one.assertion == other.assertion && one.deed == other.deed &&
           one.optional_calls == other.optional_calls &&
           one.skips_self_links == other.skips_self_links;
}
