/* Each member of a result is named once, in a table that serves for writing and for reading. */
#include "grader/marks/marks.h"

#include <inttypes.h>

#include "grader/exercises/exercises.h"

enum field_type { TEXT, NUMBER, FLAG, WORDS };

struct field {
    const char *key;
    size_t offset;
    enum field_type type;
};

#define FIELD(key, record, member)                                                                                                                                       \
    {                                                                                                                                                                    \
        key, offsetof(struct record, member), _Generic(((struct record *)0)->member, char *: TEXT, const char *: TEXT, size_t: NUMBER, bool: FLAG, const char **: WORDS) \
    }
#define OF_RESULT(member) FIELD(#member, grading_result, member)
#define OF_FINDING(member) FIELD(#member, finding, member)

static const struct field printed_of_result[] = {OF_RESULT(path),
                                                 OF_RESULT(defines),
                                                 OF_RESULT(file),
                                                 OF_RESULT(manager),
                                                 OF_RESULT(headers),
                                                 OF_RESULT(sources),
                                                 OF_RESULT(attempts),
                                                 OF_RESULT(undefined_macro),
                                                 OF_RESULT(is_unpacked),
                                                 OF_RESULT(cases_cut_short),
                                                 FIELD("error", grading_result, reason),
                                                 FIELD("refused", grading_result, is_refused),
                                                 {0}};
static const struct field saved_of_result[] = {
    OF_RESULT(advice),          OF_RESULT(hints),
    OF_RESULT(unread),          OF_RESULT(teachers_note),
    OF_RESULT(doubt),           OF_RESULT(file_option),
    OF_RESULT(entry_option),    OF_RESULT(headers_option),
    OF_RESULT(own_check),       OF_RESULT(own_check_output),
    OF_RESULT(own_check_name),  OF_RESULT(offered_files),
    OF_RESULT(offered_entries), {0}};
static const struct field printed_of_finding[] = {
    OF_FINDING(kind), OF_FINDING(call),       OF_FINDING(step),      OF_FINDING(file),
    OF_FINDING(line), OF_FINDING(reproducer), OF_FINDING(statement), {0}};
static const struct field saved_of_finding[] = {OF_FINDING(in_general), OF_FINDING(usual_cause),
                                                OF_FINDING(cause),      OF_FINDING(headline),
                                                OF_FINDING(details),    {0}};
static const struct field saved_of_item[] = {FIELD("output", item_result, output),
                                             FIELD("reproducer", item_result, reproducer),
                                             FIELD("finding", item_result, finding),
                                             {0}};

static const struct field saved_of_other[] = {
    FIELD("file", passed_over, file), FIELD("why", passed_over, why), {0}};

/* NULL for a member that is not set. */
static json_t *member_as_json(const void *member, enum field_type type) {
    if (type == TEXT)
        return *(const char *const *)member ? json_text(*(const char *const *)member) : NULL;
    if (type == NUMBER)
        return *(const size_t *)member ? json_integer((json_int_t) * (const size_t *)member) : NULL;
    if (type == FLAG)
        return *(const bool *)member ? json_true() : NULL;
    const char **words = *(const char **const *)member;
    json_t *array = words ? json_array() : NULL;
    for_each (word, words)
        json_array_append_new(array, json_text(*word));
    return array;
}

static json_t *with_fields(json_t *object, const void *record, const struct field *fields) {
    for (const struct field *field = fields; field->key; field++) {
        json_t *value = member_as_json((const char *)record + field->offset, field->type);
        if (value)
            json_object_set_new(object, field->key, value);
    }
    return object;
}

static void read_fields(const json_t *object, void *record, const struct field *fields) {
    for (const struct field *field = fields; field->key; field++) {
        const json_t *value = json_object_get(object, field->key);
        void *member = (char *)record + field->offset;
        const char ***words = member;
        if (field->type == TEXT)
            *(const char **)member = value ? format("%s", json_string_value(value)) : NULL;
        else if (field->type == NUMBER)
            *(size_t *)member = (size_t)json_integer_value(value);
        else if (field->type == FLAG)
            *(bool *)member = json_is_true(value);
        for (size_t i = 0; field->type == WORDS && i < json_array_size(value); i++)
            PUSH(*words, format("%s", json_string_value(json_array_get(value, i))));
    }
}

const char *state_name(enum state state) {
    static const char *const names[] = {[GRADED] = N_("graded"),
                                        [MISSING] = N_("missing"),
                                        [AMBIGUOUS] = N_("ambiguous"),
                                        [UNSUPPORTED] = N_("unsupported"),
                                        [ERROR] = N_("error")};
    return names[state];
}

/* A string, because JSON's numbers lose some of 64 bits. */
static json_t *seed_of(const struct grading_result *result) {
    return json_sprintf("%" PRIu64, result->seed);
}

json_t *result_as_json(const struct grading_result *result) {
    json_t *items = json_array(), *findings = json_array(), *others = json_array();
    for_each (other, result->passed_over) {
        json_t *json =
            json_pack("{so*}", "result", other->result ? result_as_json(other->result) : NULL);
        json_array_append_new(others, with_fields(json, other, saved_of_other));
    }
    for_each (tried, result->items)
        json_array_append_new(
            items, with_fields(json_pack("{ss}", "name", tried->item->name), tried, saved_of_item));
    for_each (each, result->findings) {
        json_t *finding =
            with_fields(json_pack("{si}", "harm", each->harm), each, printed_of_finding);
        json_array_append_new(findings, with_fields(finding, each, saved_of_finding));
    }
    json_t *json = json_pack("{si si si so so so so}", "policy", result->policy, "state",
                             result->state, "harm", result->harm, "seed", seed_of(result), "items",
                             items, "findings", findings, "passed_over", others);
    return with_fields(with_fields(json, result, printed_of_result), result, saved_of_result);
}

struct grading_result result_from_json(const json_t *json) {
    struct grading_result result = {0};
    const char *seed = "";
    json_t *items = NULL, *findings = NULL, *others = NULL, *value;
    size_t i;
    json_unpack((json_t *)json, "{si si si ss so so so}", "policy", &result.policy, "state",
                &result.state, "harm", &result.harm, "seed", &seed, "items", &items, "findings",
                &findings, "passed_over", &others);
    result.seed = strtoull(seed, NULL, 10);
    read_fields(json, &result, printed_of_result);
    read_fields(json, &result, saved_of_result);
    json_array_foreach (items, i, value) {
        PUSH(result.items,
             (struct item_result){.item = item_called(json_string_at(value, "name"))});
        read_fields(value, &result.items[i], saved_of_item);
    }
    json_array_foreach (findings, i, value) {
        PUSH(result.findings, (struct finding){.harm = (unsigned)json_number_at(value, "harm")});
        read_fields(value, &result.findings[i], printed_of_finding);
        read_fields(value, &result.findings[i], saved_of_finding);
    }
    json_array_foreach (others, i, value) {
        const json_t *inner = json_object_get(value, "result");
        struct grading_result rival = inner ? result_from_json(inner) : (struct grading_result){0};
        PUSH(result.passed_over,
             (struct passed_over){.result = inner ? duplicate(&rival, 1, sizeof(rival)) : NULL});
        read_fields(value, &result.passed_over[i], saved_of_other);
    }
    return result;
}

static json_t *score_as_json(const struct marks *marks, int64_t score) {
    return marks->result.state == GRADED ? json_integer(score) : json_null();
}

static json_t *test_as_json(const struct marks *marks, const struct item_mark *mark) {
    const char *status = marks->result.state != GRADED ? "not graded"
                         : mark->output                ? "failed"
                                                       : "passed";
    return json_pack("{ss ss so sI ss so so* so so*}", "name", mark->item->name, "summary",
                     _(mark->item->summary), "score", score_as_json(marks, mark->score),
                     "max_score", (json_int_t)mark->points, "status", status, "output",
                     json_text(mark->output ? mark->output : ""), "reproducer",
                     member_as_json(&mark->reproducer, TEXT), "score_before_rules",
                     score_as_json(marks, plain_score(mark)), "through_finding",
                     member_as_json(&mark->through, NUMBER));
}

static json_t *finding_as_json(const struct marks *marks, size_t number) {
    const struct finding *finding = marks->findings[number - 1];
    json_t *names = json_array();
    for_each (mark, marks->items)
        if (mark->finding == finding)
            json_array_append_new(names, json_string(mark->item->name));
    json_t *json = json_pack("{sn sn so sn sn so so sn}", "kind", "call", "step",
                             finding->call ? json_integer(0) : json_null(), "file", "line", "text",
                             json_sprintf("%s\n%s", finding->headline, finding->details), "items",
                             names, "reproducer");
    char *path = reproducer_path(marks, number);
    if (path)
        json_object_set_new(json, "reproducer_file", json_text(path));
    return with_fields(json, finding, printed_of_finding);
}

static json_t *harm_as_json(unsigned harm) {
    return json_pack("{sb sb sb sb sb}", "fails_the_simplest", harm & FAILS_THE_SIMPLEST,
                     "fails_in_ordinary_use", harm & FAILS_IN_ORDINARY_USE, "has_wrong_policy",
                     harm & HAS_THE_WRONG_POLICY, "crashes", harm & CRASHES, "overlaps",
                     harm & OVERLAPS);
}

static json_t *effect_as_json(const struct rule_effect *effect) {
    return json_pack("{ss ss sI}", "name", rule_names[effect->rule], "text", effect->text, "points",
                     (json_int_t)effect->points);
}

static json_t *others_as_json(const struct marks *marks) {
    json_t *array = json_array();
    for_each (other, marks->others)
        json_array_append_new(
            array, json_pack("{so so so* ss*}", "file", json_text(other->file), "why",
                             json_text(other->why), "score",
                             other->was_tried && other->state == GRADED ? json_integer(other->score)
                                                                        : NULL,
                             "state", other->was_tried ? state_name(other->state) : NULL));
    return array;
}

json_t *marks_as_json(const struct marks *marks) {
    const struct grading_result *result = &marks->result;
    json_t *tests = json_array(), *findings = json_array();
    for_each (mark, marks->items)
        json_array_append_new(tests, test_as_json(marks, mark));
    for (size_t i = 0; i < count_of(marks->findings); i++)
        json_array_append_new(findings, finding_as_json(marks, i + 1));
    json_t *json =
        json_pack("{sn ss so so sI so ss sn so s[]}", "path", "policy", policy_name(result->policy),
                  "seed", seed_of(result), "score", score_as_json(marks, marks->score), "max_score",
                  (json_int_t)marks->max_score, "tests", tests, "state", state_name(result->state),
                  "file", "findings", findings, "defines");
    json_object_set_new(json, "passed_over", others_as_json(marks));
    json_object_set_new(json, "advice",
                        json_sprintf("%s%s%s", result->advice ? result->advice : "",
                                     result->unread ? result->unread : "",
                                     result->hints ? result->hints : ""));
    if (!result->reason && !passes_every_item(result))
        json_object_set_new(json, "harm", harm_as_json(result->harm));
    json_t *rules = json_array();
    for_each (effect, marks->effects)
        json_array_append_new(rules, effect_as_json(effect));
    json_object_set_new(json, "rules", rules);
    if (marks->effects)
        json_object_set_new(json, "rule", effect_as_json(&LAST(marks->effects)));
    if (marks->decided_because)
        json_object_update_new(
            json,
            json_pack("{so ss so}", "decided", json_text(marks->decided_because),
                      "state_before_decision", state_name(marks->own_state),
                      "score_before_decision",
                      marks->own_state == GRADED ? json_integer(marks->own_score) : json_null()));
    if (result->own_check)
        json_object_set_new(
            json, "own_check",
            json_pack("{ss ss}", "status", result->own_check, "output", result->own_check_output));
    return with_fields(json, result, printed_of_result);
}
