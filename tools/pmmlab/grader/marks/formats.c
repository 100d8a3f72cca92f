/* Prints CSV, KTAP and Gradescope's results.json. */
#include "grader/marks/marks.h"

#include <inttypes.h>

#include "grader/exercises/exercises.h"

/* Scripts count columns, so these keep their places. Any other item comes after them. */
static const char released_columns[] =
    ",path,policy,seed,score,max_score,count,placement,capacity,top-order,basic,merging,tiny-"
    "arenas,"
    "exhaustion,contents,partial-free,many-holes,large-holes,random,ranges,huge-requests,error,"
    "file,"
    "state,every-size,long-run,thousands-of-holes,descriptors,list-links,heap-alignment,heap-basic,"
    "heap-sizes,heap-contents,heap-reuse,heap-exhaustion,heap-random,heap-large,heap-packing,"
    "heap-absurd,heap-calloc,heap-realloc,student,manager,";

struct column *score_columns(void) {
    struct column *columns = NULL;
    char *rest = format("%s", released_columns);
    for (const char *key; (key = strsep(&rest, ","));)
        if (*key)
            PUSH(columns, (struct column){.key = key});
    for_each (item, every_item())
        if (!strstr(released_columns, format(",%s,", (*item)->name)))
            PUSH(columns, (struct column){.key = (*item)->name});
    PUSH(columns, (struct column){.key = "decided"});
    PUSH(columns, (struct column){0});
    return columns;
}

json_t *score_row(const struct marks *marks) {
    json_t *row = marks_as_json(marks);
    json_object_update_missing_new(row, json_pack("{sn sn}", "error", "decided"));
    for_each (mark, marks->items)
        json_object_set_new(row, mark->item->name,
                            marks->result.state == GRADED ? json_integer(mark->score)
                                                          : json_null());
    return row;
}

void print_scores_as_csv(const struct marks *all) {
    json_t *rows = json_array();
    for_each (marks, all)
        json_array_append_new(rows, score_row(marks));
    print_csv(score_columns(), rows);
    json_decref(rows);
}

static char *failure_of(const struct item_mark *mark) {
    struct text text;
    text_open(&text);
    if (mark->through)
        fprintf(text.file, _("It fails through finding %zu.\n"), mark->through);
    write_lines(text.file, "", mark->output);
    write_reproducer(text.file, "", mark->reproducer, REPRODUCER_LINES_SHOWN);
    return text_close(&text);
}

/* KTAP allows no '#' in a description, so it is written as in a URL. */
static void print_description(const char *path, const char *name) {
    for (const char *at = printable(path, false); *at; at++)
        printf(*at == '#' ? "%%%02X" : "%c", *at);
    printf(": %s\n", name);
}

void print_scores_as_ktap(const struct marks *all) {
    size_t test_count = 0, number = 0;
    for_each (marks, all)
        test_count += count_of(marks->items);
    printf("KTAP version 1\n1..%zu\n", test_count);
    for_each (marks, all) {
        for_each (mark, marks->items) {
            write_lines(stdout, "# ", failure_of(mark));
            printf("%s %zu ", mark->output ? "not ok" : "ok", ++number);
            print_description(marks->result.path, mark->item->name);
        }
        for_each (effect, marks->effects)
            write_lines(stdout, "# ", effect->text);
        write_lines(stdout, "# ", others_in_words(marks));
        if (marks->result.manager)
            printf("# Manager: %s\n", marks->result.manager);
        if (marks->result.state == GRADED)
            printf("# Score: %" PRId64 "/%" PRId64 ", seed %" PRIu64 "\n", marks->score,
                   marks->max_score, marks->result.seed);
        else
            printf("# No mark (%s)\n", state_name(marks->result.state));
    }
}

static json_t *number_as_json(double number) {
    return json_loads(number_in_words(number), JSON_DECODE_ANY, NULL);
}

static void add_test(json_t *tests, const char *prefix, const char *name, double score,
                     double max_score, bool has_passed, const char *output) {
    json_array_append_new(
        tests, json_pack("{so so so ss ss ss ss}", "name", json_sprintf("%s%s", prefix, name),
                         "score", number_as_json(score), "max_score", number_as_json(max_score),
                         "status", has_passed ? "passed" : "failed", "output", output,
                         "output_format", "text", "visibility", "visible"));
}

static void add_tests_for_gradescope(json_t *tests, const struct marks *marks,
                                     bool names_the_exercise) {
    char *prefix = format(names_the_exercise ? "%s: " : "%.0s", policy_name(marks->result.policy));
    for_each (mark, marks->items)
        add_test(tests, prefix, mark->item->name, weighted(marks, plain_score(mark)),
                 marks->share.is_a_bonus ? 0 : weighted(marks, mark->points), !mark->output,
                 failure_of(mark));
    for_each (effect, marks->effects)
        add_test(tests, prefix, rule_names[effect->rule], weighted(marks, effect->points), 0, true,
                 effect->text);
}

void print_scores_for_gradescope(const struct marks *all) {
    json_t *tests = json_array();
    struct total total = {0};
    bool is_undecided = false;
    struct text output;
    text_open(&output);
    for_each (marks, all) {
        fprintf(output.file, "%s\n%s%s", title_of(marks),
                findings_of(marks, LINES_WHERE_NO_FILE_CAN_BE_GIVEN), remarks_on(marks));
        if (marks->result.state == GRADED)
            add_tests_for_gradescope(tests, marks, count_of(all) > 1);
        add_to_total(&total, marks);
        is_undecided |= marks->result.state != GRADED && marks->result.state != MISSING;
    }
    if (is_undecided ||
        total.unmarked == total.count) /* the sum of the others would pass for the mark */
        print_no_mark_for_gradescope(text_close(&output));
    else
        print_json(json_pack("{so ss ss so}", "score", number_as_json(total.score), "output",
                             text_close(&output), "output_format", "text", "tests", tests));
}

/* Gradescope rejects a result that has neither a score nor a test with one. */
void print_no_mark_for_gradescope(const char *why) {
    json_t *tests = json_array();
    add_test(tests, "", _("There is no mark yet. Show this to your teacher."), 0, 0, false, "");
    print_json(
        json_pack("{so ss so}", "output", json_text(why), "output_format", "text", "tests", tests));
}
