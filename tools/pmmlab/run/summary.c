/* Puts a run's figures, placements and free blocks into JSON. */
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

static void add_first_failure(json_t *summary, const struct sampler *sampler) {
    const struct first_failure *failure = &sampler->first_failure;
    if (!failure->step) {
        json_object_set_new(summary, "first_failure", json_null());
        return;
    }
    json_t *size = failure->size <= INT64_MAX ? json_integer((json_int_t)failure->size)
                                              : json_real((double)failure->size);
    json_object_set_new(summary, "first_failure",
                        json_pack("{sI so sI sI}", "step", (json_int_t)failure->step, "size", size,
                                  "free_pages", (json_int_t)failure->free_pages, "largest",
                                  (json_int_t)failure->largest));
    struct buffer words = {0};
    if (is_exercise(sampler->trace))
        buffer_add(&words, "%s", buffer_text(&sampler->remark));
    else
        describe_first_failure(&words, sampler->trace, failure);
    if (words.length)
        json_object_set_new(summary, "remark", json_text(words.string));
    buffer_destroy(&words);
}

static json_t *placements_of(const struct trace *trace, const struct outcome *outcome) {
    json_t *placements = json_array();
    for (size_t i = 0; i < outcome->done; i++) {
        int64_t where = outcome->results[i].where;
        if (op_allocates(&trace->ops[i]))
            json_array_append_new(placements, where < 0 ? json_null() : json_integer(where));
    }
    return placements;
}

json_t *summarise(const char *manager, const struct outcome *outcome, const struct sampler *sampler,
                  bool with_placements) {
    const struct trace *trace = sampler->trace;
    json_t *summary =
        json_pack("{so so}", "manager", json_text(manager), "trace", json_text(trace->name));
    if (*trace->unit)
        json_object_set_new(summary, "unit", json_string(trace->unit));
    struct figures figures = figures_of(outcome, sampler);
    add_figures(summary, &figures);
    add_first_failure(summary, sampler);
    json_t *left = json_array();
    for (size_t i = 0; i < sampler->requests; i++)
        json_array_append_new(left, json_integer((json_int_t)sampler->left[i]));
    if (sampler->requests)
        json_object_set(summary, "left_in_hole", left);
    json_decref(left);
    if (with_placements)
        json_object_set_new(summary, "placements", placements_of(trace, outcome));
    return summary;
}

static json_t *blocks_as_json(const struct free_blocks *blocks) {
    json_t *array = blocks->is_known ? json_array() : json_null();
    for (size_t i = 0; i < blocks->count; i++)
        json_array_append_new(array, json_pack("[II]", (json_int_t)blocks->all[i].first,
                                               (json_int_t)blocks->all[i].count));
    return array;
}

void summary_add_free_blocks(json_t *summary, const struct free_blocks *held,
                             const struct outcome *outcome, const struct sampler *sampler,
                             bool is_trusted, bool runs_here) {
    const struct trace *trace = sampler->trace;
    struct free_blocks assumed = {0};
    if (!held->is_known && is_trusted &&
        json_number_at(summary, "holes") * LINUX_ORDERS > MOST_FREE_BLOCKS) {
        assumed = free_blocks_of_states(outcome->states, trace->span, sampler->aligned);
        held = &assumed;
        json_object_set_new(summary, "free_blocks_are_assumed", json_true());
    }
    json_object_set_new(summary, "free_blocks", blocks_as_json(held));
    json_object_set_new(summary, "largest_block",
                        held->is_known ? json_integer((json_int_t)largest_free_block(held))
                                       : json_null());
    struct free_blocks expected =
        free_blocks_expected(held, trace, outcome->states, sampler->aligned);
    if (expected.is_known)
        json_object_set_new(summary, "expected_free_blocks", blocks_as_json(&expected));
    free_blocks_destroy(&expected);

    struct free_blocks listed = *held;
    listed.all = duplicate(held->all, held->count, sizeof(*held->all));
    bool is_own_order = runs_here && held->is_known && sort_as_listed(listed.all, listed.count);
    json_object_set_new(summary, "free_list", blocks_as_json(&listed));
    json_object_set_new(summary, "free_list_order", json_string(is_own_order ? "own" : "address"));
    free_blocks_destroy(&assumed);
}
