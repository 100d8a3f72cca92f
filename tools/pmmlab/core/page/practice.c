/* Practice: the holes that a student can pick at each step, and why each is right or wrong. */
#include "core/page/page.h"

static const struct {
    const char *why_right, *rule;
} fits[] = {
    [POLICY_FIRST_FIT] = {N_("It is the lowest hole that is large enough."),
                          N_("first fit takes the lowest one that is")},
    [POLICY_NEXT_FIT] =
        {N_("It is the first hole that is large enough, from where the search resumes."),
         N_("next fit takes the first such hole from where it resumes")},
    [POLICY_BEST_FIT] =
        {N_("It is the smallest hole that is large enough."),
         N_("best fit takes the smallest one that is, and of equal ones the lowest")},
    [POLICY_WORST_FIT] = {N_("It is the largest hole."),
                          N_("worst fit takes the largest hole, and of equal ones the lowest")},
};

/* A `hole` with a count of 0 stands for "no hole fits". */
static void add_choice(struct buffer *json, const struct trace *trace, enum policy policy,
                       const struct scene *next, struct frame_range hole) {
    size_t size = size_of_request(next->op);
    bool is_right = hole.count ? next->where == (int64_t)hole.first : next->where < 0;
    const char *why;
    if (is_right)
        why = hole.count ? format("%s %s", _(fits[policy].why_right), next->words) : next->words;
    else if (!hole.count)
        why = format(_("At least one hole is large enough for %zu%s."), size, trace->unit);
    else if (hole.count < size)
        why = format(_("The hole of %zu%s is too small for %zu%s."), hole.count, trace->unit, size,
                     trace->unit);
    else
        why = format(_("The hole of %zu%s is large enough, but %s."), hole.count, trace->unit,
                     _(fits[policy].rule));
    add_json_comma(json);
    buffer_add(json, "{");
    add_json_text(json, "label",
                  hole.count ? size_and_place(trace, hole, false) : _("No hole fits"));
    add_json_truth(json, "isRight", is_right);
    add_json_text(json, "why", why);
    buffer_add(json, "}");
}

void add_practice(struct buffer *json, const struct story *story, enum policy policy) {
    const struct trace *trace = story->narrator.trace;
    buffer_add(json, ",\"practice\":[");
    for_each (scene, story->scenes) {
        const struct scene *next = scene < &LAST(story->scenes) ? scene + 1 : NULL;
        struct buffer sizes = {0};
        add_json_comma(json);
        buffer_add(json, "{\"choices\":[");
        for_each (one, scene->holdings) {
            if (one->owner != OWNER_FREE)
                continue;
            buffer_add(&sizes, "%s%zu%s", sizes.length ? _(", ") : "", one->frames.count,
                       trace->unit);
            if (next)
                add_choice(json, trace, policy, next, one->frames);
        }
        if (next)
            add_choice(json, trace, policy, next, (struct frame_range){0});
        buffer_add(json, "]");
        add_json_text(json, "holes", buffer_text(&sizes));
        if (next) {
            add_json_text(json, "name", block_name(trace, next->op->block));
            add_json_text(json, "size", format("%zu%s", size_of_request(next->op), trace->unit));
            add_json_text(json, "place",
                          next->where < 0 ? _("failed")
                                          : name_of_range(trace, (size_t)next->where));
        }
        buffer_add(json, "}");
    }
    buffer_add(json, "]");
}
