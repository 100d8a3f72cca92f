/* Groups the managers by the requests that they fail. */
#include "view/view.h"

static void print_sentence(char *sentence) {
    char *clean = printable(sentence, false);
    print_wrapped(clean);
}

static char *joined(const json_t *names) {
    struct text text;
    const json_t *name;
    size_t i, count = json_array_size(names);
    text_open(&text);
    json_array_foreach (names, i, name)
        fprintf(text.file, "%s%s",
                i == 0           ? ""
                : i + 1 == count ? _(" and ")
                                 : _(", "),
                json_string_value(name));
    return text_close(&text);
}

/* The names of the requests that failed; "" if none did. */
static json_t *failures_of(const struct trace *trace, const json_t *result) {
    struct word_list names = {.count = (size_t)json_number_at(result, "failed")};
    const json_t *placements = json_object_get(result, "placements");
    for (size_t i = 0, request = 0; i < trace->op_count; i++) {
        if (!op_allocates(&trace->ops[i]))
            continue;
        const json_t *where = json_array_get(placements, request++);
        if (json_is_null(where))
            word_list_add(&names, "%s", block_name(trace, trace->ops[i].block));
    }
    json_t *text = json_text(word_list_text(&names));
    buffer_destroy(&names.buffer);
    return text;
}

static void print_group(const char *failures, const json_t *managers) {
    char *names = joined(managers);
    size_t count = json_array_size(managers);
    if (*failures)
        print_sentence(format(P_("%s fails on %s.", "%s fail on %s.", count), names, failures));
    else if (count)
        print_sentence(
            format(P_("%s places every request.", "%s place every request.", count), names));
}

void print_who_places_what(const struct trace *trace, const json_t *results) {
    json_t *groups = json_pack("{s[]}", ""), *managers;
    const json_t *result;
    const char *key;
    size_t i;
    putchar('\n');
    json_array_foreach (results, i, result) {
        if (json_object_get(result, "stopped_at")) /* its fault is told instead */
            continue;
        json_t *failures = failures_of(trace, result);
        key = json_string_value(failures);
        if (!json_object_get(groups, key))
            json_object_set_new(groups, key, json_array());
        json_array_append(json_object_get(groups, key), json_object_get(result, "manager"));
        json_decref(failures);
    }
    json_object_foreach (groups, key, managers)
        print_group(key, managers);
    json_decref(groups);
    json_array_foreach (results, i, result)
        if (json_object_get(result, "internal_waste"))
            print_sentence(format(_("%s leaves %.0f%s unused inside occupied partitions."),
                                  json_string_at(result, "manager"),
                                  json_number_at(result, "internal_waste"), trace->unit));
}

static bool is_twin_of(const json_t *result, const json_t *other) {
    const char *name = json_string_at(result, "manager"),
               *namesake = json_string_at(other, "manager");
    return starts_with(name, namesake) && name[strlen(namesake)] == '_' &&
           !json_object_get(result, "policy") &&
           json_equal(json_object_get(result, "placements"),
                      json_object_get(other, "placements")) &&
           json_equal(json_object_get(result, "free_blocks"),
                      json_object_get(other, "free_blocks"));
}

json_t *without_twins(const json_t *results) {
    json_t *shown = json_array(), *result;
    size_t i;
    json_array_foreach (results, i, result) {
        bool is_a_twin = false;
        for (size_t j = 0; j < i; j++)
            is_a_twin |= is_twin_of(result, json_array_get(results, j));
        if (!is_a_twin)
            json_array_append(shown, result);
    }
    return shown;
}

void print_twins(const json_t *results, const json_t *shown) {
    json_t *twins = json_array();
    const json_t *result;
    size_t i, next_shown = 0;
    json_array_foreach (results, i, result)
        if (result == json_array_get(shown, next_shown))
            next_shown++;
        else
            json_array_append(twins, json_object_get(result, "manager"));
    char *names = joined(twins);
    if (*names)
        print_sentence(format(
            _("Each of these takes the same frames as the manager that it is named after: %s."),
            names));
    json_decref(twins);
}
