/* Groups the managers by the requests that they fail. */
#include "view/view.h"

static void print_sentence(const char *sentence) {
    print_wrapped(printable(sentence, false));
}

static const char *names_of(struct run_results results) {
    struct buffer names = {0};
    for (size_t i = 0; i < results.count; i++) {
        const char *separator = i + 1 == results.count ? _(" and ") : _(", ");
        buffer_add(&names, "%s%s", i ? separator : "", results.all[i].manager);
    }
    return buffer_text(&names);
}

/* The names of the requests that failed; "" if none did. */
static const char *failures_of(const struct trace *trace, const struct run_result *result) {
    struct word_list names = {.count = (size_t)figure_called(result, "failed")};
    for (size_t i = 0, request = 0; request < result->placements.count; i++)
        if (op_allocates(&trace->ops[i]) && result->placements.all[request++] == NOWHERE)
            word_list_add(&names, "%s", block_name(trace, trace->ops[i].block));
    return word_list_text(&names);
}

/* Prints those that fail on just these requests, and returns the others. */
static struct run_results print_group(const struct trace *trace, struct run_results results,
                                      const char *failures) {
    struct run_results group = {0}, others = {0};
    for_each_result (result, results)
        if (!was_cut_short(result)) /* its fault is told instead */
            add_result(strcmp(failures_of(trace, result), failures) == 0 ? &group : &others,
                       result);
    if (*failures)
        print_sentence(format(P_("%s fails on %s.", "%s fail on %s.", group.count), names_of(group),
                              failures));
    else if (group.count)
        print_sentence(
            format(P_("%s places every request.", "%s place every request.", group.count),
                   names_of(group)));
    return others;
}

void print_who_places_what(const struct trace *trace, struct run_results results) {
    putchar('\n');
    struct run_results rest = print_group(trace, results, "");
    while (rest.count)
        rest = print_group(trace, rest, failures_of(trace, &rest.all[0]));
    for_each_result (result, results)
        if (has_figure(result, "internal_waste"))
            print_sentence(format(_("%s leaves %.0f%s unused inside occupied partitions."),
                                  result->manager, figure_called(result, "internal_waste"),
                                  trace->unit));
}

#define ARE_EQUAL(a, b)                                                                            \
    ((a).count == (b).count &&                                                                     \
     (!(a).count || memcmp((a).all, (b).all, (a).count * sizeof(*(a).all)) == 0))

static bool is_twin_of(const struct run_result *result, const struct run_result *other) {
    return starts_with(result->manager, format("%s_", other->manager)) && !result->policy &&
           ARE_EQUAL(result->placements, other->placements) &&
           ARE_EQUAL(result->free_blocks, other->free_blocks);
}

struct run_results without_twins(struct run_results results, struct run_results *twins) {
    struct run_results shown = {0};
    for_each_result (result, results) {
        bool is_a_twin = false;
        for (const struct run_result *other = results.all; other < result; other++)
            is_a_twin |= is_twin_of(result, other);
        add_result(is_a_twin ? twins : &shown, result);
    }
    return shown;
}

void print_twins(struct run_results twins) {
    if (twins.count)
        print_sentence(format(
            _("Each of these takes the same frames as the manager that it is named after: %s."),
            names_of(twins)));
}
