/* Joins what the recorder writes to the summary that replay would print. */
#include "report/report.h"

#include "core/page/page.h"

/* Closes the object. */
static json_t *parsed(struct buffer *text) {
    buffer_add(text, "}");
    json_t *object = json_loads(text->string, 0, NULL);
    require_memory(object);
    return object;
}

json_t *record_trace(const struct trace *trace) {
    struct buffer text = {0};
    buffer_add(&text, "{");
    describe_trace(&text, trace);
    return parsed(&text);
}

json_t *record_run(const struct run_plan *plan, const struct trace *trace, struct error *error) {
    struct recorder recorder = {.trace = trace};
    struct run_result result = run_as_planned(
        plan, trace,
        (struct audience){{recorder_see, &recorder},
                          .narrator = is_exercise(trace) ? &recorder.narrator : NULL},
        false, error);
    json_t *run = run_as_json(&result);
    struct buffer text = {0};
    buffer_add(&text, "{");
    recorder_finish(&recorder, &text);
    json_object_update_new(run, parsed(&text));
    json_object_del(run, "free_blocks"); /* the last step has them */
    json_object_del(run, "free_list");
    json_object_del(run, "expected_free_blocks");
    json_object_update_new(run, json_pack("{ss ss sb}", "policy", policy_name(plan->policy), "rule",
                                          plan->entry ? plan->entry->summary : "", "submitted",
                                          plan->submission != NULL));
    return run;
}

void add_differing_sentences(json_t *dictionary, const json_t *recorded, const json_t *other) {
    const json_t *part;
    const char *key;
    size_t i;
    if (json_is_string(recorded) && json_is_string(other) && !json_equal(recorded, other))
        json_object_set_new(dictionary, json_string_value(recorded), json_deep_copy(other));
    json_object_foreach ((json_t *)recorded, key, part)
        add_differing_sentences(dictionary, part, json_object_get(other, key));
    json_array_foreach (recorded, i, part)
        add_differing_sentences(dictionary, part, json_array_get(other, i));
}
