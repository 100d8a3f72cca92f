/* Runs a manager where its plan says: on the host, in the kernel, or before the referee. */
#include "run/plan.h"

#include "byte_allocator.h"
#include "grader/exercises/exercises.h"

enum { REPLAY_CALL_LIMIT_MS = 20000 };

/* A run that is under way. With neither a guest nor a machine, its manager is in this program. */
struct running {
    struct asker asker;
    const struct run_plan *plan;
    const struct trace *trace;
    struct guest *guest;
    struct machine *machine;
    struct audience audience;
    struct sampler sampler;
    bool with_placements;
};

static struct outcome run_on_guest(const struct running *run, const struct trace *trace,
                                   unsigned flags) {
    return guest_run(run->guest, run->plan->name, trace,
                     (struct run_settings){.heap = run->plan->heap,
                                           .flags = flags | (run->plan->has_caches ? LAB_CACHE : 0),
                                           .call_limit_ms = REPLAY_CALL_LIMIT_MS});
}

static struct free_blocks ask_for_free_blocks(const struct asker *asker, size_t steps) {
    const struct running *run = to_struct(asker, struct running, asker);
    struct trace prefix = *run->trace;
    prefix.op_count = steps;
    if (run->machine && prefix.has_bytes) /* a heap's free pages are the grader's */
        return sound_free_blocks(NULL, prefix.span, false);
    if (!run->machine && !run->guest)
        return free_blocks_on_host();
    struct outcome outcome =
        run->guest ? run_on_guest(run, &prefix, LAB_DRAIN)
                   : machine_run(run->machine, &prefix,
                                 (struct run_options){.watch = LAB_DRAIN, .limit = FULL_LIMIT});
    struct free_blocks blocks = free_blocks_of_outcome(&outcome);
    outcome_destroy(&outcome);
    return blocks;
}

struct run_plan plan_for_manager(const struct manager_entry *entry) {
    return (struct run_plan){
        .name = entry->name, .entry = entry, .policy = policy_called(entry->policy)};
}

struct run_plan plan_for_submission(const char *path, struct build_options options,
                                    struct error *error) {
    qemu_is_installed(error);
    struct submission built = submission_require(path, options, error);
    return (struct run_plan){.name = file_name(built.file ? built.file : path),
                             .submission = duplicate(&built, 1, sizeof(built)),
                             .policy = built.policy,
                             .judged = true};
}

/* "FILE:LINE: cause", for a run that failed. */
static char *describe_failure(const struct trace *trace, const struct outcome *outcome) {
    uint32_t line =
        outcome->started && outcome->done < trace->op_count ? trace->ops[outcome->done].line : 0;
    char *raw = line ? format("%s:%u: %s", trace->name, line, outcome->failure)
                     : format("%s: %s", trace->name, outcome->failure);
    return printable(raw, false);
}

static struct run_result error_result(const struct run_plan *plan, char *error, bool unsuitable) {
    return (struct run_result){plan->name, .error = error, .is_unsuitable = unsuitable};
}

static struct outcome run_in_kernel(const struct running *run, struct observer observer) {
    const struct trace *trace = run->trace;
    struct outcome outcome = run_on_guest(run, trace, 0);
    if (!*outcome.failure && !trace->has_bytes && !trace->has_compact)
        play_back(&outcome, outcome.done, trace, observer);
    return outcome;
}

static struct run_result summary_of(struct running *run, const struct outcome *outcome) {
    sampler_catch_up(&run->sampler, outcome);
    struct free_blocks held = ask_for_free_blocks(&run->asker, outcome->done);
    struct run_result result = summarise(outcome, &run->sampler, run->with_placements);
    result.manager = run->plan->name;
    add_free_blocks(&result, held, outcome, run->trace, !run->plan->submission,
                    !run->guest && !run->machine);
    return result;
}

/* After a minor fault memory is still sound, so the run can be followed further. */
static size_t sound_steps(const struct machine *machine, const struct trace *trace,
                          const struct outcome *outcome) {
    struct fault fault = referee(machine->subject.exercise->safety, trace, outcome, NULL);
    return !fault.kind ? outcome->done : fault.op == AT_START ? 0 : fault.op;
}

struct machine machine_for(const struct run_plan *plan, struct error *error) {
    struct subject subject = {plan->submission, plan->entry ? plan->name : NULL,
                              exercise_for(plan->policy), plan->policy};
    return machine_open(subject, (struct run_options){0}, error);
}

static struct run_result run_judged(struct running *run, struct error *error) {
    const struct run_plan *plan = run->plan;
    struct sampler *sampler = &run->sampler;
    const struct trace *trace = sampler->trace;
    struct machine machine = machine_for(plan, error);
    const char *objection = objection_to_judging(&machine, trace);
    if (!objection && (machine.needs & USE_OWN_PAGES) && sampler->next.see)
        note(_("%s takes pages from its own manager, which cannot be seen: the pictures and holes "
               "leave them out"),
             plan->name);
    if (objection) {
        machine_stop(&machine);
        return error_result(plan, format("%s: %s", trace->name, objection), true);
    }
    struct verdict verdict = examine_as_replayed(&machine, trace);
    struct printed_text *printed = printed_in(trace, &verdict.outcome);
    if (run->audience.printed)
        *run->audience.printed = printed;
    run->machine = &machine;

    sampler->aligned = rounds_up(&machine);
    struct outcome replayed =
        play_back(&verdict.outcome, sound_steps(&machine, trace, &verdict.outcome), trace,
                  (struct observer){sampler_see, sampler});
    struct run_result result = summary_of(run, &replayed);
    run->machine = NULL;
    machine_stop(&machine);
    result.policy = policy_name(plan->policy);
    result.printed = printed;
    result.entry = plan->submission ? plan->submission->entries.title : NULL;
    if (plan->submission && trace->has_bytes && result.remark)
        result.remark =
            format(_("%s We hand a submitted heap its pages with gaps between them, so that "
                     "may be our doing. --pages gives it more room."),
                   result.remark);
    if (verdict.fault.kind) {
        result.fault = explain(&machine, trace, &verdict);
        result.fault_step = verdict.fault.op < trace->op_count
                                ? step_of_op(trace, verdict.fault.op)
                                : MIN(verdict.fault.op + 1, step_count(trace));
    }
    return result;
}

static const char *faster_way_for(const struct run_plan *plan, const struct trace *trace) {
    if (trace->has_bytes && (plan->heap == LAB_HEAP_FIRST_FIT || plan->heap == LAB_HEAP_BEST_FIT))
        return _("the list heap walks a list of all its holes, so this will take a while; --heap "
                 "slub does not");
    const struct manager_entry *twin = find_manager(format("%s_tree", plan->entry->policy));
    if (!twin || twin == plan->entry)
        return NULL;
    return format(
        _("%s walks a list of all its holes, so this will take a while; %s takes the same "
          "frames quickly"),
        plan->name, twin->name);
}

static struct run_result run_unjudged(struct running *run, struct error *error) {
    const struct run_plan *plan = run->plan;
    const struct trace *trace = run->trace;
    const char *objection =
        plan->has_caches && (trace->has_partitions || trace->has_rover)
            ? _("the caches hide the policy, so --cache takes no partitions or rover")
            : objection_to_trace(plan->entry, trace);
    if (!plan->qemu && !plan->entry->manager->init) /* it is a stand-in */
        objection = _("its file compiles only for the kernel, so pass --qemu");
    if (objection)
        return error_result(plan, format("%s: %s", trace->name, objection), true);
    const struct pmm_manager *manager = plan->entry->manager;
    run->sampler.aligned = manager->block_size || plan->policy == POLICY_BUDDY;
    struct guest guest = {.setup = plan->qemu ? *plan->qemu : (struct qemu_setup){0},
                          .error = error,
                          .advice_if_slow = faster_way_for(plan, trace)};
    run->guest = plan->qemu ? &guest : NULL;
    struct observer sampling = {sampler_see, &run->sampler};
    struct run_settings settings = {plan->heap, .flags = plan->has_caches ? LAB_CACHE : 0,
                                    .advice_if_slow = guest.advice_if_slow};
    struct outcome outcome =
        plan->qemu ? run_in_kernel(run, sampling) : run_on_host(manager, trace, settings, sampling);
    if (outcome.failure_kind == FAILURE_OF_HOST)
        set_error(error, "%s", outcome.failure);
    struct run_result result = *outcome.failure
                                   ? error_result(plan, describe_failure(trace, &outcome),
                                                  outcome.failure_kind == FAILURE_UNSUITABLE)
                                   : summary_of(run, &outcome);
    run->guest = NULL;
    guest_stop(&guest);
    result.heap = trace->has_bytes ? byte_allocators[plan->heap].name : NULL;
    outcome_destroy(&outcome);
    return result;
}

struct run_result run_as_planned(const struct run_plan *plan, const struct trace *trace,
                                 struct audience audience, bool with_placements,
                                 struct error *error) {
    struct running run = {
        {ask_for_free_blocks},
        plan,
        trace,
        .audience = audience,
        .sampler = {.trace = trace, .asker = &run.asker, .next = audience.observer},
        .with_placements = with_placements};
    if (audience.narrator)
        narrator_start(audience.narrator, trace, &run.asker, plan->policy == POLICY_BUDDY);
    struct run_result result = plan->judged ? run_judged(&run, error) : run_unjudged(&run, error);
    stop_narration();
    regions_destroy(&run.sampler.regions);
    return result;
}

json_t *finished_runs(const json_t *results, bool *fell_short) {
    json_t *finished = json_array(), *result;
    size_t i;
    json_array_foreach (results, i, result) {
        if (!json_object_get(result, "error")) {
            json_array_append(finished, result);
            continue;
        }
        note(_("%s is left out: %s"), json_string_at(result, "manager"),
             json_string_at(result, "error"));
        *fell_short |= !json_is_true(json_object_get(result, "unsuitable"));
    }
    return finished;
}

size_t label_width_of(const struct run_plan *plan, const struct trace *trace) {
    return display_width(plan->name) +
           (trace->has_bytes ? 1 + strlen(byte_allocators[plan->heap].name) : 0);
}
