/* Prints scores as text, CSV, KTAP and Gradescope's JSON. */
#include "grade/scoresheet.h"

#include "grade/items.h"
#include "os/base.h"
#include "os/terminal.h"
#include "os/user_text.h"
#include "view/table.h"

enum { REPRODUCER_LINES_SHOWN = 30 };

static bool passed(const json_t *test) {
    return strcmp(json_string_at(test, "status"), "passed") == 0;
}

bool has_full_marks(const json_t *report) {
    return json_number_at(report, "score") == json_number_at(report, "max_score");
}

static void write_lines(FILE *file, const char *prefix, const char *text, size_t most) {
    for (; *text; text += *text == '\n') {
        int length = (int)strcspn(text, "\n");
        if (most-- == 0) {
            fprintf(file, "%s... (--json has the rest)\n", prefix);
            return;
        }
        fprintf(file, "%s%.*s\n", prefix, length, text);
        text += length;
    }
}

static char *failure_text(const json_t *test) {
    struct text text;
    write_lines(text_open(&text), "", json_string_at(test, "output"), SIZE_MAX);
    if (*json_string_at(test, "reproducer")) {
        fputs("Reproducer:\n", text.file);
        write_lines(text.file, "  ", json_string_at(test, "reproducer"), REPRODUCER_LINES_SHOWN);
    }
    return text_close(&text);
}

static char *remarks_on(const json_t *report) {
    struct text text;
    FILE *file = text_open(&text);
    const json_t *own_check = json_object_get(report, "own_check");
    if (own_check)
        fprintf(file, "Its own check() %s (not scored).\n", json_string_at(own_check, "status"));
    write_lines(file, "  ", json_string_at(own_check, "output"), SIZE_MAX);
    write_lines(file, "", json_string_at(report, "error"), SIZE_MAX);
    write_lines(file, "", json_string_at(report, "advice"), SIZE_MAX);
    return text_close(&text);
}

static const char *earlier_with_same_failure(const json_t *tests, size_t index) {
    const json_t *test = json_array_get(tests, index);
    for (size_t i = 0; i < index; i++) {
        const json_t *earlier = json_array_get(tests, i);
        if (json_equal(json_object_get(earlier, "output"), json_object_get(test, "output")))
            return json_string_at(earlier, "name");
    }
    return NULL;
}

static void print_shell_word(const char *word) {
    char *clean = printable(word, false);
    bool quoted = strpbrk(clean, " !\"#$&'()*;<>?[\\]`{|}~") != NULL;
    fputs(quoted ? "'" : "", stdout);
    for (const char *at = clean; *at; at++)
        if (*at == '\'')
            fputs("'\\''", stdout);
        else
            putchar(*at);
    fputs(quoted ? "'" : "", stdout);
    free(clean);
}

static void print_how_to_reproduce(const json_t *report) {
    bool is_submission = json_object_get(report, "file") != NULL;
    printf("  To run a reproducer again, save it as bug.trace:\n    pmmlab replay bug.trace "
           "--steps --policy %s %s ",
           json_string_at(report, "policy"), is_submission ? "--submission" : "--pmm");
    print_shell_word(json_string_at(report, is_submission ? "file" : "path"));
    putchar('\n');
}

static void print_report(const json_t *report) {
    char *path =
        printable(json_string_at(report, json_object_get(report, "file") ? "file" : "path"), false);
    printf("%s%s%s: policy %s, seed %s\n", colour(BOLD), path, colour(PLAIN),
           json_string_at(report, "policy"), json_string_at(report, "seed"));
    free(path);
    const json_t *tests = json_object_get(report, "tests"), *test;
    bool built = !json_object_get(report, "error");
    size_t i;
    json_array_foreach (tests, i, test) {
        printf("  %s%-4s%s  %-14s %3.0f/%-3.0f %s\n", colour(passed(test) ? GREEN : RED),
               passed(test) ? "ok" : "FAIL", colour(PLAIN), json_string_at(test, "name"),
               json_number_at(test, "score"), json_number_at(test, "max_score"),
               json_string_at(test, "summary"));
        if (passed(test) || !built)
            continue;
        const char *earlier = earlier_with_same_failure(tests, i);
        char *failure =
            earlier ? format("The same failure as in %s.", earlier) : failure_text(test);
        write_lines(stdout, "        ", failure, SIZE_MAX);
        free(failure);
    }
    char *remarks = remarks_on(report);
    write_lines(stdout, "  ", remarks, SIZE_MAX);
    free(remarks);
    if (built && !has_full_marks(report))
        print_how_to_reproduce(report);
    putchar('\n');
}

void print_scores_as_text(const json_t *reports) {
    static const struct column columns[] = {{"path", "manager or file", 0},
                                            {"policy", "policy", 0},
                                            {"score", "score", 0},
                                            {"max_score", "of", 0},
                                            {0}};
    double score = 0, max_score = 0;
    const json_t *report;
    size_t i;
    json_array_foreach (reports, i, report) {
        print_report(report);
        score += json_number_at(report, "score");
        max_score += json_number_at(report, "max_score");
    }
    if (json_array_size(reports) > 1) {
        print_table(columns, reports);
        putchar('\n');
    }
    printf("Total Score: %.0f/%.0f\n", score, max_score);
}

void print_scores_as_csv(const json_t *reports) {
    static const char *const keys[] = {"path", "policy", "seed", "score", "max_score"};
    struct column *columns = NULL;
    size_t count = 0, i, j;
    for (i = 0; i < LENGTH(keys); i++)
        PUSH(columns, count, (struct column){.key = keys[i]});
    for (const struct item *item = items; item->name; item++)
        PUSH(columns, count, (struct column){.key = item->name});
    PUSH(columns, count, (struct column){.key = "error"});
    PUSH(columns, count, (struct column){0});

    json_t *rows = json_deep_copy(reports), *row, *test;
    json_array_foreach (rows, i, row) {
        json_array_foreach (json_object_get(row, "tests"), j, test)
            json_object_set(row, json_string_at(test, "name"), json_object_get(test, "score"));
    }
    print_csv(columns, rows);
    json_decref(rows);
    free(columns);
}

/* In a description, '#' would start a directive such as SKIP. */
static void print_description(const char *path, const char *name) {
    char *clean = printable(path, false);
    for (const char *at = clean; *at; at++)
        printf("%s%c", strchr("#\\", *at) ? "\\" : "", *at);
    printf(": %s\n", name);
    free(clean);
}

void print_scores_as_ktap(const json_t *reports) {
    const json_t *report, *test;
    size_t count = 0, number = 0, i, j;
    json_array_foreach (reports, i, report)
        count += json_array_size(json_object_get(report, "tests"));
    printf("KTAP version 1\n1..%zu\n", count);
    json_array_foreach (reports, i, report) {
        json_array_foreach (json_object_get(report, "tests"), j, test) {
            char *failure = failure_text(test);
            write_lines(stdout, "# ", failure, SIZE_MAX);
            free(failure);
            printf("%s %zu ", passed(test) ? "ok" : "not ok", ++number);
            print_description(json_string_at(report, "path"), json_string_at(test, "name"));
        }
        printf("# Score: %.0f/%.0f, seed %s\n", json_number_at(report, "score"),
               json_number_at(report, "max_score"), json_string_at(report, "seed"));
    }
}

void print_scores_for_gradescope(const json_t *report) {
    json_t *tests = json_array(), *test;
    size_t i;
    json_array_foreach (json_object_get(report, "tests"), i, test) {
        char *failure = failure_text(test);
        json_array_append_new(tests, json_pack("{sO sO sO sO ss ss ss}", "name",
                                               json_object_get(test, "name"), "score",
                                               json_object_get(test, "score"), "max_score",
                                               json_object_get(test, "max_score"), "status",
                                               json_object_get(test, "status"), "output", failure,
                                               "output_format", "text", "visibility", "visible"));
        free(failure);
    }
    char *remarks = remarks_on(report);
    char *output = format("Policy %s, seed %s.\n%s", json_string_at(report, "policy"),
                          json_string_at(report, "seed"), remarks);
    print_json(json_pack("{sO ss ss so}", "score", json_object_get(report, "score"), "output",
                         output, "output_format", "text", "tests", tests));
    free(output);
    free(remarks);
}
