/* Gives points back where one fault broke many items, and takes them where it broke too few. */
#include "grader/marks/marks.h"

#include "grader/exercises/exercises.h"

static void add_item(struct marks *marks, const struct rubric *rubric, struct item_result tried) {
    int64_t points = (int64_t)rubric_line_of(rubric, tried.item, marks->result.policy).number;
    bool waives =
        tried.output && tried.finding && !marks->result.reason && is_waived(rubric, tried.item);
    if (waives)
        tried.output = NULL;
    struct item_mark mark = {tried.item,
                             points,
                             tried.output ? 0 : points,
                             tried.output,
                             tried.reproducer,
                             .finding =
                                 tried.finding ? &marks->result.findings[tried.finding - 1] : NULL,
                             .is_waived = waives};
    PUSH(marks->items, mark);
    marks->score += mark.score;
    marks->max_score += points;
}

/* Where nothing was tried, every item fails for the same reason. */
static void add_items(struct marks *marks, const struct rubric *rubric) {
    const struct grading_result *result = &marks->result;
    for_each (item, result->items)
        add_item(marks, rubric, *item);
    for_each_item (item, exercise_for(result->policy))
        if (result->reason && rubric_line_of(rubric, item, result->policy).is_listed)
            add_item(
                marks, rubric,
                (struct item_result){item, result->reason, .finding = count_of(result->findings)});
}

static int64_t cost_of(const struct marks *marks, const struct finding *finding) {
    int64_t cost = 0;
    for_each (mark, marks->items)
        cost += mark->finding == finding && mark->output ? mark->points : 0;
    return cost;
}

static unsigned harm_of(const struct marks *marks, const struct finding *finding) {
    unsigned harm = 0;
    for_each (each, marks->result.findings)
        if (strcmp(each->cause, finding->cause) == 0)
            harm |= each->harm;
    return harm;
}

/* Higher for a bug that does more harm in ordinary use. */
static int gravity_of(const struct marks *marks, const struct finding *finding) {
    static const enum harm from_the_least[] = {FAILS_IN_ORDINARY_USE, HAS_THE_WRONG_POLICY, CRASHES,
                                               OVERLAPS, FAILS_THE_SIMPLEST};
    int gravity = 0;
    for (int i = 0; i < (int)LENGTH(from_the_least); i++)
        gravity = harm_of(marks, finding) & from_the_least[i] ? i + 1 : gravity;
    return gravity;
}

/* A finding that fails no item is usually a late symptom of one that does. */
static bool comes_before(const struct marks *marks, const struct finding *one,
                         const struct finding *other) {
    int64_t lead = (cost_of(marks, one) > 0) - (cost_of(marks, other) > 0);
    lead = lead ? lead : gravity_of(marks, one) - gravity_of(marks, other);
    lead = lead ? lead : cost_of(marks, one) - cost_of(marks, other);
    return lead ? lead > 0 : one < other;
}

static void sort_findings(struct marks *marks) {
    for_each (next, marks->findings) {
        const struct finding *finding = *next, **place = next;
        for (; place > marks->findings && comes_before(marks, finding, place[-1]); place--)
            *place = place[-1];
        *place = finding;
    }
}

/* Of the findings with one cause, the costliest speaks for all. */
static void rank_findings(struct marks *marks) {
    for_each (finding, marks->result.findings)
        PUSH(marks->findings, finding);
    sort_findings(marks);
    size_t kept = 0;
    for_each (each, marks->findings) {
        const struct finding *finding = *each;
        size_t first = 0;
        while (first < kept && strcmp(marks->findings[first]->cause, finding->cause) != 0)
            first++;
        if (first == kept)
            marks->findings[kept++] = finding;
        for_each (mark, marks->items)
            if (mark->finding == finding)
                mark->finding = marks->findings[first];
    }
    keep_first(marks->findings, kept);
    sort_findings(marks);
}

/* 2 for an item that is there to find this very fault, 1 for one that tries anything, and 0 for one
 * that is about another fault. */
static int concern_of(const struct marks *marks, const struct item_mark *mark) {
    const struct item *item = mark->item;
    const char *own = item->own_fault
                          ? exercise_for(marks->result.policy)->faults[item->own_fault].kind
                          : item->own_finding;
    return !own ? 1 : strcmp(own, mark->finding->kind) == 0 ? 2 : 0;
}

static void note_items_failed_through(struct marks *marks, size_t number) {
    struct item_mark *its_own = NULL;
    for_each (mark, marks->items) {
        if (mark->finding != marks->findings[number - 1] || !mark->finding->call)
            continue;
        mark->through = number;
        if (concern_of(marks, mark) > (its_own ? concern_of(marks, its_own) : 0))
            its_own = mark;
    }
    if (its_own)
        its_own->through = 0;
}

/* How many of an item's points a rule may move. */
typedef int64_t movable_points(const struct marks *marks, const struct item_mark *mark);

static int64_t points_earned(const struct marks *marks, const struct item_mark *mark) {
    (void)marks;
    return mark->score;
}

static int64_t points_lost_under_the_limit(const struct marks *marks,
                                           const struct item_mark *mark) {
    bool shares = mark->item->cost == SHARES_THE_LIMIT;
    for_each (other, marks->items)
        shares |= mark->item->cost == COSTS_IN_FULL_IF_ALONE && mark->finding &&
                  other->finding == mark->finding && other->item->cost == SHARES_THE_LIMIT;
    return shares ? mark->points - mark->score : 0;
}

static int64_t sum_of(const struct marks *marks, movable_points *points) {
    int64_t sum = 0;
    for_each (mark, marks->items)
        sum += points(marks, mark);
    return sum;
}

/* Each item moves by its share. Rounding the running total keeps the sum exact. */
static void apply(struct marks *marks, movable_points *points, struct rule_effect effect) {
    int64_t all = sum_of(marks, points), passed = 0, moved = 0;
    for (size_t i = 0; all && i < count_of(marks->items); i++) {
        passed += points(marks, &marks->items[i]);
        int64_t share = effect.points * passed / all - moved;
        marks->items[i].score += share;
        moved += share;
    }
    marks->score += moved;
    PUSH(marks->effects, effect);
}

static int64_t points_of(const struct rubric *rubric, enum rubric_rule rule,
                         const struct marks *marks) {
    return (int64_t)rubric->rules[rule].number * marks->max_score / 100;
}

static void limit_the_loss(struct marks *marks, const struct rubric *rubric) {
    bool is_rare =
        !(marks->result.harm & FAILS_IN_ORDINARY_USE) && rubric->rules[RARE_FAULTS_COST].is_listed;
    enum rubric_rule rule = is_rare ? RARE_FAULTS_COST : COMMON_FAULTS_COST;
    int64_t lost = sum_of(marks, points_lost_under_the_limit),
            most = points_of(rubric, rule, marks);
    if (!rubric->rules[rule].is_listed || lost <= most)
        return;
    char *text =
        format(_("%s, so the failed items cost %lu points together instead of %lu."),
               is_rare ? _("Ordinary use shows no fault") : _("One fault can break many items"),
               (unsigned long)most, (unsigned long)lost);
    apply(marks, points_lost_under_the_limit, (struct rule_effect){rule, lost - most, text});
}

static void limit_the_mark(struct marks *marks, const struct rubric *rubric) {
    static const struct {
        enum harm harm;
        enum rubric_rule rule;
        const char *reason;
    } limits[] = {
        {HAS_THE_WRONG_POLICY, WRONG_POLICY_AT_MOST,
         N_("It breaks its policy on the plainest cases")},
        {CRASHES, CRASH_AT_MOST, N_("It crashes or never returns in ordinary use")},
        {OVERLAPS, OVERLAP_AT_MOST,
         N_("In ordinary use it hands out or changes pages that are not free")},
    };
    for (size_t i = 0; i < LENGTH(limits); i++) {
        enum rubric_rule rule = limits[i].rule;
        int64_t most = points_of(rubric, rule, marks);
        if (!(marks->result.harm & limits[i].harm) || !rubric->rules[rule].is_listed ||
            marks->score <= most)
            continue;
        char *text =
            format(_("%s, so the mark is at most %lu."), _(limits[i].reason), (unsigned long)most);
        apply(marks, points_earned, (struct rule_effect){rule, most - marks->score, text});
    }
}

/* A manager that does nothing misuses no list and no descriptor, and has earned nothing by that. */
static void withhold_idle_points(struct marks *marks) {
    for_each (mark, marks->items) {
        if (!mark->item->is_passed_by_doing_nothing || mark->output)
            continue;
        marks->score -= mark->score;
        mark->score = 0;
        mark->is_withheld = true;
        mark->output = _("This cannot be judged until the simplest requests work.\n");
    }
}

static struct marks score_alone(const struct grading_result *result, const struct rubric *rubric) {
    struct marks marks = {.result = *result, .share = rubric->shares[result->policy]};
    add_items(&marks, rubric);
    rank_findings(&marks);
    for (size_t number = 1; number <= count_of(marks.findings); number++)
        note_items_failed_through(&marks, number);
    if (marks.score == marks.max_score)
        return marks;
    if (result->harm & FAILS_THE_SIMPLEST)
        withhold_idle_points(&marks);
    else if (!result->reason)
        limit_the_loss(&marks, rubric);
    limit_the_mark(&marks, rubric);
    return marks;
}

static struct other_candidate other_of(struct passed_over other, const struct rubric *rubric) {
    other.why = other.why ? other.why : _("nothing tells whether it is meant");
    if (!other.result)
        return (struct other_candidate){other.file, .why = other.why};
    struct marks marks = score_alone(other.result, rubric);
    return (struct other_candidate){other.file, other.why, true, other.result->state, marks.score};
}

struct marks score(const struct grading_result *result, const struct rubric *rubric) {
    struct marks marks = score_alone(result, rubric);
    for_each (other, result->passed_over)
        PUSH(marks.others, other_of(*other, rubric));
    return marks;
}

static int64_t points_not_earned(const struct marks *marks, const struct item_mark *mark) {
    (void)marks;
    return mark->points - mark->score;
}

void decide(struct marks *marks, int64_t mark, const char *reason) {
    marks->decided_because = reason;
    marks->own_state = marks->result.state;
    marks->own_score = marks->score;
    marks->result.state = GRADED;
    mark = MIN(mark, marks->max_score);
    apply(marks, mark > marks->score ? points_not_earned : points_earned,
          (struct rule_effect){
              DECISION, mark - marks->score,
              format(_("The teacher has set the mark to %ld: %s"), (long)mark, reason)});
}

double weighted(const struct marks *marks, int64_t points) {
    return marks->share.is_given
               ? (double)points * marks->share.points / (double)MAX(marks->max_score, 1)
               : (double)points;
}

void add_to_total(struct total *total, const struct marks *marks) {
    enum state state = marks->result.state;
    total->count++;
    total->unmarked += state != GRADED;
    total->score += weighted(marks, marks->score);
    total->max_score +=
        state == GRADED && !marks->share.is_a_bonus ? weighted(marks, marks->max_score) : 0;
    if (!has_full_marks(marks))
        total->status = MAX(total->status, state == ERROR ? STATUS_BAD_INPUT : STATUS_FELL_SHORT);
}
