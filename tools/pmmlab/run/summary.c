/* Gathers a finished run's figures, placements and free blocks. */
#include "run/plan.h"

static void add_figures(json_t *summary, const struct figures *figures) {
    /* A trace of under 100 operations has no sample for these. */
    json_object_update_new(summary,
                           json_pack("{sn sn sn}", "huge_share", "huge_moves", "pinned_regions"));
    for (const struct figure *figure = figures->all; figure < figures->all + figures->count;
         figure++)
        json_object_set_new(summary, figure->key,
                            figure->is_whole ? json_integer((json_int_t)figure->value)
                                             : json_real(figure->value));
    json_t *by_order = json_array();
    for (size_t order = 0; order < LINUX_ORDERS; order++)
        json_array_append_new(by_order, json_real(figures->unusable_index[order]));
    json_object_set_new(summary, "unusable_index", by_order);
}

static void add_first_failure(struct run_result *result, const struct sampler *sampler) {
    const struct first_failure *failure = &sampler->first_failure;
    if (!failure->step) {
        json_object_set_new(result->figures, "first_failure", json_null());
        return;
    }
    json_t *size = failure->size <= INT64_MAX ? json_integer((json_int_t)failure->size)
                                              : json_real((double)failure->size);
    json_object_set_new(result->figures, "first_failure",
                        json_pack("{sI so sI sI}", "step", (json_int_t)failure->step, "size", size,
                                  "free_pages", (json_int_t)failure->free_pages, "largest",
                                  (json_int_t)failure->largest));
    struct buffer words = {0};
    if (is_exercise(sampler->trace))
        buffer_add(&words, "%s", buffer_text(&sampler->remark));
    else
        describe_first_failure(&words, sampler->trace, failure);
    result->remark = words.length ? words.string : NULL;
}

struct run_result summarise(const struct outcome *outcome, const struct sampler *sampler,
                            bool with_placements) {
    const struct trace *trace = sampler->trace;
    struct run_result result = {.figures = json_pack("{so}", "trace", json_text(trace->name)),
                                .placements.is_known = with_placements,
                                .left_in_hole.is_known = sampler->requests,
                                .is_buddy = sampler->aligned};
    if (*trace->unit)
        json_object_set_new(result.figures, "unit", json_string(trace->unit));
    struct figures figures = figures_of(outcome, sampler);
    add_figures(result.figures, &figures);
    add_first_failure(&result, sampler);
    for (size_t i = 0; i < sampler->requests; i++)
        PUSH(result.left_in_hole.all, (int64_t)sampler->left[i]);
    for (size_t i = 0; with_placements && i < outcome->done; i++)
        if (op_allocates(&trace->ops[i]))
            PUSH(result.placements.all, MAX(outcome->results[i].where, (int64_t)NOWHERE));
    return result;
}

void add_free_blocks(struct run_result *result, struct free_blocks held,
                     const struct outcome *outcome, const struct trace *trace, bool is_trusted,
                     bool runs_here) {
    if (!held.is_known && is_trusted &&
        figure_called(result, "holes") * LINUX_ORDERS > MOST_FREE_BLOCKS) {
        held = sound_free_blocks(outcome->states, trace->span, result->is_buddy);
        json_object_set_new(result->figures, "free_blocks_are_assumed", json_true());
    }
    json_object_set_new(result->figures, "largest_block",
                        held.is_known ? json_integer((json_int_t)largest_free_block(held.all))
                                      : json_null());
    result->expected_blocks = free_blocks_expected(&held, trace, outcome->states, result->is_buddy);
    result->free_blocks = result->free_list = held;
    result->free_list.all = COPY(held.all);
    bool is_own = runs_here && held.is_known && sort_as_listed(result->free_list.all);
    json_object_set_new(result->figures, "free_list_order",
                        json_string(is_own ? "own" : "address"));
}
