/* Reads a rubric's file. */
#include "grader/marks/marks.h"

#include <inttypes.h>

#include "core/trace/reader.h"
#include "grader/exercises/exercises.h"
#include "words.h"

enum { MOST_POINTS = 1000000, LEAST_LARGEST = 8, MOST_LARGEST = 4 << 20 };

const char *const rule_names[RULE_COUNT + 1] = {"wrong-policy-at-most",
                                                "crash-at-most",
                                                "overlap-at-most",
                                                "common-faults-cost",
                                                "rare-faults-cost",
                                                "judge-large",
                                                "case-seed",
                                                "heap-largest",
                                                "decision"};

static struct item_lines *lines_of(const struct rubric *rubric, const struct item *item) {
    size_t index = 0;
    while (every_item()[index] != item)
        index++;
    return &rubric->items[index];
}

struct rubric_line rubric_line_of(const struct rubric *rubric, const struct item *item,
                                  enum policy policy) {
    const struct rubric_line *under = lines_of(rubric, item)->under;
    return under[under[policy].is_listed ? policy : POLICY_UNKNOWN];
}

static void set_line(struct input *input, const struct fields *fields, struct rubric_line *line,
                     const char *name, uint64_t most) {
    if (fields->count != 2) {
        input_fail(input, _("expected %s and one whole number"), name);
        return;
    }
    if (line->is_listed)
        input_fail(input, _("%s is listed twice"), name);
    *line = (struct rubric_line){true, require_number(input, fields->word[1], name)};
    if (line->number > most)
        input_fail(input, _("%s can be at most %" PRIu64), name, most);
}

static void read_item(struct input *input, struct fields *fields, struct rubric *rubric,
                      const struct item *item) {
    enum policy policy = fields->count == 3 ? policy_called(fields->word[2]) : POLICY_UNKNOWN;
    fields->count -= policy != POLICY_UNKNOWN;
    set_line(input, fields, &lines_of(rubric, item)->under[policy], item->name, MOST_POINTS);
}

static void read_rule(struct input *input, const struct fields *fields, struct rubric *rubric,
                      enum rubric_rule rule) {
    static const uint64_t most[RULE_COUNT] = {
        [JUDGE_LARGE] = 1, [CASE_SEED] = UINT64_MAX, [HEAP_LARGEST] = MOST_LARGEST};
    set_line(input, fields, &rubric->rules[rule], rule_names[rule], most[rule] ? most[rule] : 100);
    if (rule == HEAP_LARGEST && rubric->rules[rule].number < LEAST_LARGEST)
        input_fail(input, _("%s must be at least %d"), rule_names[rule], LEAST_LARGEST);
}

static void read_line(struct input *input, struct fields *fields, struct rubric *rubric) {
    const struct item *item = item_called(fields->word[0]);
    enum rubric_rule rule = 0;
    while (rule < RULE_COUNT && !names_match(fields->word[0], rule_names[rule]))
        rule++;
    const struct item *waived = fields->count == 2 && names_match(fields->word[0], "waive")
                                    ? item_called(fields->word[1])
                                    : NULL;
    if (waived)
        lines_of(rubric, waived)->is_waived = true;
    else if (names_match(fields->word[0], "waive"))
        input_fail(input, _("expected waive and the name of one item"));
    else if (item)
        read_item(input, fields, rubric, item);
    else if (rule < RULE_COUNT)
        read_rule(input, fields, rubric, rule);
    else
        input_fail(input, _("unknown item '%.40s'; %s has every item and rule"), fields->word[0],
                   shipped_path("tools/rubric.txt"));
}

bool is_waived(const struct rubric *rubric, const struct item *item) {
    return lines_of(rubric, item)->is_waived;
}

int64_t full_mark_under(const struct rubric *rubric, enum policy policy) {
    int64_t points = 0;
    for_each_item (item, exercise_for(policy))
        points += (int64_t)rubric_line_of(rubric, item, policy).number;
    return points;
}

bool rubric_has_points(const struct rubric *rubric, enum policy policy, struct error *error) {
    return full_mark_under(rubric, policy) > 0 ||
           (error && set_error(error, _("the rubric has no points that a %s could earn"),
                               _(exercise_for(policy)->noun)));
}

/* Under the policy "any", a manager may turn out to be a fit or a buddy. So both need points, or
 * neither. */
static void read_lines(struct input *input, struct rubric *rubric) {
    static struct fields fields;
    while (input_next_line(input)) {
        split_fields(input->line, &fields);
        if (fields.count > 0)
            read_line(input, &fields, rubric);
    }
    bool for_fits = rubric_has_points(rubric, POLICY_FIRST_FIT, NULL), for_anything = false;
    for (enum policy policy = 0; policy < POLICY_UNKNOWN; policy++)
        for_anything |= rubric_has_points(rubric, policy, NULL);
    if (!for_anything || for_fits != rubric_has_points(rubric, POLICY_BUDDY, NULL))
        input_fail(input, _("the rubric has no points that a %s could earn"),
                   for_fits ? "buddy" : "fit");
}

struct rubric rubric_load(const char *path, struct error *error) {
    struct rubric rubric = {.items = allocate(count_of(every_item()), sizeof(*rubric.items))};
    struct input *input = input_open(path ? path : shipped_path("tools/rubric.txt"), error);
    if (input) {
        read_lines(input, &rubric);
        input_close(input, error);
    }
    return rubric;
}

struct marking_plan plan_of_rubric(const struct rubric *rubric, enum policy policy, uint64_t seed) {
    struct rubric_line case_seed = rubric->rules[CASE_SEED];
    struct marking_plan plan = {.case_seed = case_seed.is_listed ? case_seed.number : seed,
                                .largest = rubric->rules[HEAP_LARGEST].number,
                                .judges_large = rubric->rules[JUDGE_LARGE].number};
    for_each (item, every_item())
        if (rubric_line_of(rubric, *item, policy).is_listed)
            PUSH(plan.items, *item);
    return plan;
}
