#include "run/contender.h"

#include "byte_allocator.h"
#include "core/unicode.h"
#include "grade/explain.h"
#include "os/base.h"
#include "os/files.h"
#include "run/summary.h"

enum { REPLAY_PATIENCE_MS = 20000 };

struct contender own_contender(const struct manager_entry *entry) {
    return (struct contender){
        .name = entry->name, .entry = entry, .policy = policy_called(entry->policy)};
}

struct contender submitted_contender(const char *path, enum policy policy) {
    qemu_require();
    struct submission built = submission_require(path, policy);
    return (struct contender){.name = file_name(built.file),
                              .submission = duplicate(&built, 1, sizeof(built)),
                              .policy = built.policy,
                              .judged = true};
}

static json_t *error_result(const struct contender *contender, char *error, bool unsuitable) {
    json_t *result = json_pack("{so so sb}", "manager", json_text(contender->name), "error",
                               json_text(error), "unsuitable", unsuitable);
    free(error);
    return result;
}

static struct outcome run_in_kernel(const struct contender *contender, const struct trace *trace,
                                    struct observer observer) {
    struct guest guest = {.setup = *contender->qemu};
    struct outcome outcome = guest_run(
        &guest, contender->name, trace,
        (struct run_settings){.heap = contender->heap, .patience_ms = REPLAY_PATIENCE_MS});
    guest_stop(&guest);
    if (!*outcome.failure && !trace->has_bytes && !trace->has_compact) {
        struct outcome acted = play_back(&outcome, outcome.done, trace, observer);
        outcome_destroy(&acted);
    }
    return outcome;
}

/* After a minor fault memory is still sound, so the run can be followed further. */
static size_t sound_steps(const struct trace *trace, const struct outcome *outcome) {
    struct fault fault = referee(&safety_rules, trace, outcome, NULL);
    return !fault.kind ? outcome->done : fault.op == AT_START ? 0 : fault.op;
}

static json_t *run_judged(const struct contender *contender, struct sampler *sampler,
                          bool with_placements) {
    const struct trace *trace = sampler->trace;
    struct examiner examiner = examiner_open(contender->entry ? contender->name : "",
                                             contender->submission, contender->policy);
    const char *objection = examiner_objection(&examiner, trace);
    if (objection) {
        examiner_close(&examiner);
        return error_result(contender, format("%s: %s", trace->name, objection), true);
    }
    examiner.patience = FULL_PATIENCE;
    struct verdict verdict = examine(&examiner, trace);
    examiner_close(&examiner);
    sampler->aligned = examiner.rules.buddy_like;
    struct outcome acted = play_back(&verdict.outcome, sound_steps(trace, &verdict.outcome), trace,
                                     (struct observer){sampler_see, sampler});
    json_t *summary = summarise(contender->name, &acted, sampler, with_placements);
    json_object_set_new(summary, "policy", json_string(policy_name(contender->policy)));
    if (verdict.fault.kind) {
        char *explanation = explain(&examiner, trace, &verdict);
        json_object_set_new(summary, "fault",
                            json_pack("{sI ss}", "step",
                                      (json_int_t)MIN(verdict.fault.op + 1, trace->op_count),
                                      "explanation", explanation));
        free(explanation);
    }
    outcome_destroy(&acted);
    verdict_destroy(&verdict);
    return summary;
}

json_t *contender_run(const struct contender *contender, const struct trace *trace,
                      struct observer observer, bool with_placements) {
    struct sampler sampler = {.trace = trace, .next = observer};
    if (contender->judged)
        return run_judged(contender, &sampler, with_placements);
    const struct pmm_manager *manager = contender->entry->manager;
    sampler.aligned = manager->block_size != NULL;
    struct observer sampling = {sampler_see, &sampler};
    struct outcome outcome = contender->qemu
                                 ? run_in_kernel(contender, trace, sampling)
                                 : run_on_host(manager, trace, contender->heap, sampling);
    json_t *result = *outcome.failure
                         ? error_result(contender, describe_failure(trace, &outcome),
                                        strstr(outcome.failure, "whole blocks only"))
                         : summarise(contender->name, &outcome, &sampler, with_placements);
    if (trace->has_bytes)
        json_object_set_new(result, "heap", json_string(byte_allocators[contender->heap].name));
    outcome_destroy(&outcome);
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
        note("%s is left out: %s", json_string_at(result, "manager"),
             json_string_at(result, "error"));
        *fell_short |= !json_is_true(json_object_get(result, "unsuitable"));
    }
    return finished;
}

size_t label_width_of(const struct contender *contender, const struct trace *trace) {
    return display_width(contender->name) +
           (trace->has_bytes ? 1 + strlen(byte_allocators[contender->heap].name) : 0);
}
