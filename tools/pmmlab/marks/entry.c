/* Builds the JSON for one graded manager. */
#include "marks/entry.h"

#include "os/base.h"
#include "os/user_text.h"

json_t *entry_new(const struct grading *grading, const char *path, enum policy policy) {
    char *seed = format("%llu", (unsigned long long)grading->seed); /* JSON numbers lose 64 bits */
    json_t *entry = json_pack("{so ss ss si si s[] ss sn s[]}", "path", json_text(path), "policy",
                              policy_name(policy), "seed", seed, "score", 0, "max_score", 0,
                              "tests", "state", "graded", "file", "findings");
    free(seed);
    json_t *defines = json_array();
    for (size_t i = 0; i < grading->options.define_count; i++)
        json_array_append_new(defines, json_text(grading->options.defines[i]));
    json_object_set_new(entry, "defines", defines);
    return entry;
}

void add_points(json_t *object, const char *key, int64_t points) {
    json_t *total = json_object_get(object, key);
    json_integer_set(total, json_integer_value(total) + points);
}

json_t *entry_add_test(json_t *entry, const struct grading *grading, const struct item *item,
                       const char *failure) {
    json_int_t points = (json_int_t)grading->rubric.items[item - items].number,
               earned = failure ? 0 : points;
    json_t *test =
        json_pack("{ss ss sI sI ss so}", "name", item->name, "summary", _(item->summary), "score",
                  earned, "max_score", points, "status", failure ? "failed" : "passed", "output",
                  json_text(failure ? failure : ""));
    json_array_append_new(json_object_get(entry, "tests"), test);
    add_points(entry, "score", earned);
    add_points(entry, "max_score", points);
    return test;
}

static json_t *entry_with_error(const struct grading *grading, const char *path, enum policy policy,
                                const char *reason) {
    json_t *entry = entry_new(grading, path, policy);
    for (const struct item *item = items; item->name; item++)
        if (rubric_grades(&grading->rubric, item, family_of(policy, policy == POLICY_BUDDY)))
            entry_add_test(entry, grading, item, reason);
    json_object_set_new(entry, "error", json_text(reason));
    return entry;
}

json_t *entry_with_zero(const struct grading *grading, const char *path, enum policy policy,
                        const char *reason) {
    json_t *entry = entry_with_error(grading, path, policy, reason), *names = json_array(), *test;
    size_t i;
    json_array_foreach (json_object_get(entry, "tests"), i, test)
        json_array_append(names, json_object_get(test, "name"));
    json_array_append_new(json_object_get(entry, "findings"),
                          json_pack("{ss sn sn sn sn so so sn}", "kind", "build", "call", "step",
                                    "file", "line", "text", json_text(reason), "items", names,
                                    "reproducer"));
    return entry;
}

json_t *entry_without_mark(const struct grading *grading, const char *path, enum policy policy,
                           const char *state, const char *reason) {
    json_t *entry = entry_with_error(grading, path, policy, reason), *test;
    size_t i;
    json_array_foreach (json_object_get(entry, "tests"), i, test) {
        json_object_set_new(test, "score", json_null());
        json_object_set_new(test, "status", json_string("not graded"));
    }
    json_object_set_new(entry, "score", json_null());
    json_object_set_new(entry, "state", json_string(state));
    return entry;
}

json_t *entry_refused(const struct grading *grading, const char *path, const char *reason) {
    json_t *entry = entry_without_mark(grading, path, grading->options.policy, "error", reason);
    json_object_set_new(entry, "refused", json_true());
    return entry;
}

json_t *entry_not_graded(const struct grading *grading, const char *path, const char *cause) {
    char *clean = printable(cause, true),
         *reason = format(_("The grader failed, which says nothing about the file: %s"), clean);
    json_t *entry = entry_without_mark(grading, path, grading->options.policy, "error", reason);
    free(reason);
    free(clean);
    return entry;
}

void entry_advise(json_t *entry, char *advice) {
    char *clean = printable(advice, true),
         *all = format("%s%s", json_string_at(entry, "advice"), clean);
    json_object_set_new(entry, "advice", json_text(all));
    free(all);
    free(clean);
    free(advice);
}

bool entry_is(const json_t *entry, const char *state) {
    return strcmp(json_string_at(entry, "state"), state) == 0;
}

bool has_full_marks(const json_t *entry) {
    return entry_is(entry, "graded") &&
           json_number_at(entry, "score") == json_number_at(entry, "max_score");
}

bool has_passed(const json_t *test) {
    return strcmp(json_string_at(test, "status"), "passed") == 0;
}

bool passes_every_item(const json_t *entry) {
    const json_t *test;
    size_t i;
    json_array_foreach (json_object_get(entry, "tests"), i, test)
        if (!has_passed(test))
            return false;
    return true;
}

enum status status_of_entries(const json_t *entries) {
    enum status status = STATUS_DONE;
    const json_t *entry;
    size_t i;
    json_array_foreach (entries, i, entry)
        if (!has_full_marks(entry))
            status = MAX(status, entry_is(entry, "error") ? STATUS_BAD_INPUT : STATUS_FELL_SHORT);
    return status;
}
