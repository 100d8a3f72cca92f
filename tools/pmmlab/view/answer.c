/* Groups the managers by the requests that they fail. */
#include "view/view.h"

static void print_sentence(const char *sentence) {
    print_wrapped(printable(sentence, false));
}

static const char *names_of(struct run_result *results) {
    const char **names = NULL;
    for_each (result, results)
        PUSH(names, result->manager);
    return list_in_words(names, SIZE_MAX);
}

/* The names of the requests that failed; "" if none did. */
static const char *failures_of(const struct trace *trace, const struct run_result *result) {
    const char **names = NULL;
    for (size_t i = 0, request = 0; request < count_of(result->placements.all); i++)
        if (op_allocates(&trace->ops[i]) && result->placements.all[request++] == NOWHERE)
            PUSH(names, block_name(trace, trace->ops[i].block));
    return list_in_words(names, SHORT_LIST);
}

/* Prints those that fail on just these requests, and returns the others. */
static struct run_result *print_group(const struct trace *trace, struct run_result *results,
                                      const char *failures) {
    struct run_result *group = NULL, *others = NULL;
    for_each (result, results) {
        if (was_cut_short(result)) /* its fault is told instead */
            continue;
        if (strcmp(failures_of(trace, result), failures) == 0)
            PUSH(group, *result);
        else
            PUSH(others, *result);
    }
    if (*failures)
        print_sentence(format(P_("%s fails on %s.", "%s fail on %s.", count_of(group)),
                              names_of(group), failures));
    else if (group)
        print_sentence(
            format(P_("%s places every request.", "%s place every request.", count_of(group)),
                   names_of(group)));
    return others;
}

void print_who_places_what(const struct trace *trace, struct run_result *results) {
    putchar('\n');
    struct run_result *rest = print_group(trace, results, "");
    while (rest)
        rest = print_group(trace, rest, failures_of(trace, &rest[0]));
    for_each (result, results)
        if (has_figure(result, "internal_waste"))
            print_sentence(format(_("%s leaves %.0f%s unused inside occupied partitions."),
                                  result->manager, figure_called(result, "internal_waste"),
                                  trace->unit));
}

static bool is_twin_of(const struct run_result *result, const struct run_result *other) {
    return starts_with(result->manager, format("%s_", other->manager)) && !result->policy &&
           ARE_EQUAL(result->placements.all, other->placements.all) &&
           ARE_EQUAL(result->free_blocks.all, other->free_blocks.all);
}

struct run_result *without_twins(struct run_result *results, struct run_result **twins) {
    struct run_result *shown = NULL;
    for_each (result, results) {
        bool is_a_twin = false;
        for (const struct run_result *other = results; other < result; other++)
            is_a_twin |= is_twin_of(result, other);
        PUSH(*(is_a_twin ? twins : &shown), *result);
    }
    return shown;
}

void print_twins(struct run_result *twins) {
    if (twins)
        print_sentence(format(
            _("Each of these takes the same frames as the manager that it is named after: %s."),
            names_of(twins)));
}
