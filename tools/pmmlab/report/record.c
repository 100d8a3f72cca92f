/* Joins what the recorder writes to the summary that replay would print. */
#include "report/report.h"

#include <zlib.h>

#include "core/page/page.h"

/* Closes the object. */
static json_t *parsed(struct buffer *text) {
    buffer_add(text, "}");
    json_t *object = json_loads(text->string, 0, NULL);
    require_memory(object);
    buffer_destroy(text);
    return object;
}

json_t *record_trace(const struct trace *trace) {
    struct buffer text = {0};
    buffer_add(&text, "{");
    describe_trace(&text, trace);
    return parsed(&text);
}

/* A step changes few lines of the picture. The others become [first, count] of the step before. */
static void share_lines(json_t *steps, const char *key) {
    json_t *before = json_array(), *numbers_before = json_object(), *step;
    size_t i;
    json_array_foreach (steps, i, step) {
        json_t *lines = json_array(), *numbers = json_object(), *pieces = json_array(),
               *copy = NULL;
        char *svg = format("%s", json_string_value(json_array_get(json_object_get(step, key), 0))),
             *rest = svg;
        size_t next = 0;
        for (const char *line; (line = strsep(&rest, "\n"));) {
            json_t *text = json_string(line), *number = json_object_get(numbers_before, line);
            json_object_set_new(numbers, line, json_integer((json_int_t)json_array_size(lines)));
            json_array_append_new(lines, text);
            if (copy && json_equal(text, json_array_get(before, next))) {
                json_t *count = json_array_get(copy, 1);
                json_integer_set(count, json_integer_value(count) + 1);
                next++;
                continue;
            }
            copy = number ? json_pack("[Oi]", number, 1) : NULL;
            next = (size_t)json_integer_value(number) + 1;
            json_array_append_new(pieces, copy ? copy : json_incref(text));
        }
        json_object_set_new(step, key, pieces);
        json_decref(before);
        json_decref(numbers_before);
        before = lines;
        numbers_before = numbers;
        discard(svg);
    }
}

/* They are many and much alike, so they are taken out of the steps and compressed. */
static json_t *packed_pictures(json_t *steps) {
    share_lines(steps, "narrow");
    share_lines(steps, "wide");
    json_t *pictures = json_array(), *step;
    size_t i;
    json_array_foreach (steps, i, step) {
        json_array_append_new(pictures,
                              json_pack("{sO sO}", "narrow", json_object_get(step, "narrow"),
                                        "wide", json_object_get(step, "wide")));
        json_object_del(step, "narrow");
        json_object_del(step, "wide");
    }
    char *json = json_dumps(pictures, JSON_COMPACT);
    require_memory(json);
    uLongf size = compressBound(strlen(json));
    Bytef *bytes = allocate(size, 1);
    require_memory(compress(bytes, &size, (Bytef *)json, strlen(json)) == Z_OK);
    return json_string(base64_of(bytes, size));
}

json_t *record_run(const struct run_plan *plan, const struct trace *trace, struct error *error) {
    struct recorder recorder = {trace, plan->name, .drawn_step = EVERY_STEP};
    struct run_result result = run_as_planned(
        plan, trace,
        (struct audience){{recorder_see, &recorder},
                          .narrator = is_exercise(trace) ? &recorder.story.narrator : NULL},
        false, error);
    json_t *run = run_as_json(&result);
    struct buffer text = {0};
    buffer_add(&text, "{");
    recorder_finish(&recorder, &text);
    buffer_destroy(&recorder.steps);
    json_object_update_new(run, parsed(&text));
    json_object_set_new(run, "pictures", packed_pictures(json_object_get(run, "steps")));
    json_object_del(run, "free_blocks"); /* the last step has them */
    json_object_del(run, "free_list");
    json_object_del(run, "expected_free_blocks");
    json_object_update_new(run, json_pack("{ss ss sb}", "policy", policy_name(plan->policy), "rule",
                                          plan->entry ? plan->entry->summary : "", "submitted",
                                          plan->submission != NULL));
    return run;
}
