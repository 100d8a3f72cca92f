/* Gives points back where one fault broke many items, and takes them where it broke too few. */
#include "marks/marks.h"

#include "marks/entry.h"
#include "os/base.h"
#include "os/user_text.h"

/* How many of a test's points a rule may move. */
typedef uint64_t movable_points(const json_t *entry, const json_t *test);

static uint64_t points_earned(const json_t *entry, const json_t *test) {
    (void)entry;
    return (uint64_t)json_number_at(test, "score");
}

static enum item_trait trait_of(const json_t *name) {
    return item_called(json_string_value(name))->trait;
}

static bool fails_a_plain_item_too(const json_t *entry, const json_t *test) {
    const json_t *finding, *name;
    size_t i, j;
    json_array_foreach (json_object_get(entry, "findings"), i, finding) {
        bool fails_this = false, fails_a_plain_one = false;
        json_array_foreach (json_object_get(finding, "items"), j, name) {
            fails_this |= json_equal(name, json_object_get(test, "name"));
            fails_a_plain_one |= trait_of(name) == PLAIN_ITEM;
        }
        if (fails_this)
            return fails_a_plain_one;
    }
    return false;
}

static uint64_t points_lost_to_any_fault(const json_t *entry, const json_t *test) {
    enum item_trait trait = trait_of(json_object_get(test, "name"));
    if (trait == HAS_ITS_OWN_FAULT ||
        (trait == IS_AN_EXTRA && !fails_a_plain_item_too(entry, test)))
        return 0;
    return (uint64_t)json_number_at(test, "max_score") - points_earned(entry, test);
}

static uint64_t sum_of(const json_t *entry, movable_points *points) {
    const json_t *test;
    uint64_t sum = 0;
    size_t i;
    json_array_foreach (json_object_get(entry, "tests"), i, test)
        sum += points(entry, test);
    return sum;
}

/* Each test moves by its share. Rounding the running total keeps the sum exact. */
static void move_mark(json_t *entry, movable_points *points, int64_t by) {
    int64_t all = (int64_t)sum_of(entry, points), passed = 0, moved = 0;
    json_t *test;
    size_t i;
    json_array_foreach (json_object_get(entry, "tests"), i, test) {
        passed += (int64_t)points(entry, test);
        int64_t share = all ? by * passed / all - moved : 0;
        add_points(test, "score", share);
        moved += share;
    }
    add_points(entry, "score", moved);
}

static uint64_t points_of(const struct rubric *rubric, enum rubric_rule rule, const json_t *entry) {
    return rubric->rules[rule].number * (uint64_t)json_number_at(entry, "max_score") / 100;
}

static void name_rule(json_t *entry, enum rubric_rule rule, char *text) {
    json_object_set_new(entry, "rule",
                        json_pack("{ss ss}", "name", rule_names[rule], "text", text));
    free(text);
}

static void limit_the_loss(const struct rubric *rubric, struct harm harm, json_t *entry) {
    bool is_rare = !harm.fails_in_ordinary_use && rubric->rules[RARE_FAULTS_COST].is_listed;
    enum rubric_rule rule = is_rare ? RARE_FAULTS_COST : COMMON_FAULTS_COST;
    uint64_t lost = sum_of(entry, points_lost_to_any_fault), most = points_of(rubric, rule, entry);
    if (harm.fails_the_simplest || !rubric->rules[rule].is_listed || lost <= most)
        return;
    move_mark(entry, points_lost_to_any_fault, (int64_t)(lost - most));
    name_rule(
        entry, rule,
        format(_("%s, so the failed items cost %lu points together instead of %lu."),
               is_rare ? _("Ordinary use shows no fault") : _("One fault can break many items"),
               (unsigned long)most, (unsigned long)lost));
}

static void limit_the_mark(const struct rubric *rubric, enum rubric_rule rule, const char *reason,
                           json_t *entry) {
    uint64_t earned = sum_of(entry, points_earned), most = points_of(rubric, rule, entry);
    if (!rubric->rules[rule].is_listed || earned <= most)
        return;
    move_mark(entry, points_earned, -(int64_t)(earned - most));
    name_rule(entry, rule,
              format(_("%s, so the mark is at most %lu. Every item is scaled to match."), reason,
                     (unsigned long)most));
}

/* A manager that does nothing misuses no list and no descriptor, and has earned nothing by that. */
static void withhold_idle_points(json_t *entry) {
    json_t *test;
    size_t i;
    json_array_foreach (json_object_get(entry, "tests"), i, test) {
        const struct item *item = item_called(json_string_at(test, "name"));
        bool is_easy_to_pass = item->trait == HAS_ITS_OWN_FAULT || item->family == HEAPS_ONLY;
        if (!is_easy_to_pass || !has_passed(test))
            continue;
        add_points(entry, "score", -(int64_t)points_earned(entry, test));
        json_object_update_new(
            test, json_pack("{si ss ss}", "score", 0, "status", "failed", "output",
                            _("This cannot be judged until the simplest requests work.\n")));
    }
}

static void apply_rules(const struct rubric *rubric, struct harm harm, json_t *entry) {
    if (harm.fails_the_simplest)
        withhold_idle_points(entry);
    limit_the_loss(rubric, harm, entry);
    if (harm.has_wrong_policy)
        limit_the_mark(rubric, WRONG_POLICY_AT_MOST,
                       _("It breaks its policy on the plainest cases"), entry);
    if (harm.crashes)
        limit_the_mark(rubric, CRASH_AT_MOST, _("It crashes or never returns in ordinary use"),
                       entry);
    if (harm.overlaps)
        limit_the_mark(rubric, OVERLAP_AT_MOST,
                       _("In ordinary use it hands out or changes pages that are not free"), entry);
}

void record_harm(json_t *entry, struct harm harm) {
    json_object_set_new(entry, "harm",
                        json_pack("{sb sb sb sb sb}", "fails_the_simplest", harm.fails_the_simplest,
                                  "fails_in_ordinary_use", harm.fails_in_ordinary_use,
                                  "has_wrong_policy", harm.has_wrong_policy, "crashes",
                                  harm.crashes, "overlaps", harm.overlaps));
}

static struct harm recorded_harm(const json_t *entry) {
    const json_t *harm = json_object_get(entry, "harm");
    return (struct harm){json_is_true(json_object_get(harm, "fails_the_simplest")),
                         json_is_true(json_object_get(harm, "fails_in_ordinary_use")),
                         json_is_true(json_object_get(harm, "has_wrong_policy")),
                         json_is_true(json_object_get(harm, "crashes")),
                         json_is_true(json_object_get(harm, "overlaps"))};
}

static json_int_t points_for(const struct rubric *rubric, const json_t *name) {
    const struct item *item = item_called(json_is_string(name) ? json_string_value(name) : "");
    return item ? (json_int_t)rubric->items[item - items].number : 0;
}

static json_int_t cost_of(const struct rubric *rubric, const json_t *finding) {
    json_int_t cost = 0;
    const json_t *name;
    size_t i;
    json_array_foreach (json_object_get(finding, "items"), i, name)
        cost += points_for(rubric, name);
    return cost;
}

static void put_the_costliest_first(const struct rubric *rubric, json_t *findings) {
    for (size_t i = 1; i < json_array_size(findings); i++) {
        json_t *finding = json_array_get(findings, i);
        size_t place = i;
        while (place > 0 &&
               cost_of(rubric, json_array_get(findings, place - 1)) < cost_of(rubric, finding))
            place--;
        json_array_insert(findings, place, finding);
        json_array_remove(findings, i + 1);
    }
}

void score_entry(const struct rubric *rubric, json_t *entry) {
    json_int_t earned = 0, possible = 0;
    bool is_graded = entry_is(entry, "graded");
    json_t *test;
    size_t i;
    json_array_foreach (json_object_get(entry, "tests"), i, test) {
        json_int_t points = points_for(rubric, json_object_get(test, "name"));
        json_integer_set(json_object_get(test, "max_score"), points);
        json_integer_set(json_object_get(test, "score"), has_passed(test) ? points : 0);
        earned += has_passed(test) ? points : 0;
        possible += points;
    }
    json_integer_set(json_object_get(entry, "max_score"), possible);
    json_integer_set(json_object_get(entry, "score"), earned);
    json_object_del(entry, "rule");
    put_the_costliest_first(rubric, json_object_get(entry, "findings"));
    if (is_graded && earned < possible && json_object_get(entry, "harm"))
        apply_rules(rubric, recorded_harm(entry), entry);
}
