/* Reads a rubric's file. */
#include "marks/rubric.h"

#include <inttypes.h>

#include "core/trace/fields.h"
#include "os/base.h"
#include "os/files.h"
#include "os/text_file.h"
#include "words.h"

enum { MOST_POINTS = 1000000 };

const char *const rule_names[RULE_COUNT] = {
    "wrong-policy-at-most", "crash-at-most", "overlap-at-most", "common-faults-cost",
    "rare-faults-cost",     "judge-large",   "case-seed"};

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

static void read_line(struct input *input, const struct fields *fields, struct rubric *rubric) {
    const struct item *item = item_called(fields->word[0]);
    size_t rule = 0;
    while (rule < RULE_COUNT && !names_match(fields->word[0], rule_names[rule]))
        rule++;
    if (item)
        set_line(input, fields, &rubric->items[item - items], item->name, MOST_POINTS);
    else if (rule < RULE_COUNT)
        set_line(input, fields, &rubric->rules[rule], rule_names[rule],
                 rule == CASE_SEED     ? UINT64_MAX
                 : rule == JUDGE_LARGE ? 1
                                       : 100);
    else
        input_fail(input, _("unknown item '%.40s'; %s has every item and rule"), fields->word[0],
                   shipped_path("tools/rubric.txt"));
}

bool rubric_has_points(const struct rubric *rubric, enum family family) {
    for (const struct item *item = items; item->name; item++)
        if (rubric_grades(rubric, item, family) && rubric->items[item - items].number > 0)
            return true;
    return false;
}

void rubric_require_points(const struct rubric *rubric, enum policy policy) {
    if (!rubric_has_points(rubric, family_of(policy, false)))
        die(_("the rubric has no points that a %s could earn"),
            policy == POLICY_HEAP ? _("heap") : _("page manager"));
}

static void read_lines(struct input *input, struct rubric *rubric) {
    static struct fields fields;
    while (input_next_line(input)) {
        split_fields(input->line, &fields);
        if (fields.count > 0)
            read_line(input, &fields, rubric);
    }
    bool for_fits = rubric_has_points(rubric, FITS_ONLY),
         for_buddies = rubric_has_points(rubric, BUDDIES_ONLY);
    if (for_fits != for_buddies || (!for_fits && !rubric_has_points(rubric, HEAPS_ONLY)))
        input_fail(input, _("the rubric has no points that a %s could earn"),
                   for_fits ? "buddy" : "fit");
}

struct rubric rubric_load(const char *path) {
    struct input *input = input_open(path ? path : shipped_path("tools/rubric.txt"), OR_DIE);
    struct rubric rubric = {0};
    read_lines(input, &rubric);
    input_close(input, OR_DIE);
    return rubric;
}
