/* Prints scores as text, CSV, KTAP and Gradescope's JSON. */
#include "marks/scoresheet.h"

#include "marks/entry.h"
#include "os/base.h"
#include "os/files.h"
#include "os/process.h"
#include "os/terminal.h"
#include "os/user_text.h"
#include "view/table.h"

enum { REPRODUCER_LINES_SHOWN = 30 };

static void write_lines(FILE *file, const char *prefix, const char *text, size_t most) {
    for (; *text; text += *text == '\n') {
        int length = (int)strcspn(text, "\n");
        if (most-- == 0) {
            fprintf(file, _("%s... (--json has the rest)\n"), prefix);
            return;
        }
        fprintf(file, "%s%.*s\n", prefix, length, text);
        text += length;
    }
}

/* A test's or a finding's words, and then its reproducer. */
static char *with_reproducer(const json_t *object, const char *key) {
    struct text text;
    write_lines(text_open(&text), "", json_string_at(object, key), SIZE_MAX);
    if (*json_string_at(object, "reproducer")) {
        fputs(_("Reproducer:\n"), text.file);
        write_lines(text.file, "  ", json_string_at(object, "reproducer"), REPRODUCER_LINES_SHOWN);
    }
    return text_close(&text);
}

char *cost_in_words(const json_t *finding) {
    const json_t *names = json_object_get(finding, "items"), *name;
    struct text text;
    size_t i;
    if (json_array_size(names) == 0)
        return format(_("It costs no points, because only this run's extra random case met it."));
    text_open(&text);
    json_array_foreach (names, i, name)
        fprintf(text.file, "%s%s", i ? _(", ") : "", json_string_value(name));
    char *sentence = format(_("It fails: %s."), text_close(&text));
    free(text.string);
    return sentence;
}

/* The first in full, and a line for each of the others. */
static char *findings_of(const json_t *entry) {
    struct text text;
    FILE *file = text_open(&text);
    const json_t *finding;
    size_t i;
    json_array_foreach (json_object_get(entry, "findings"), i, finding) {
        char *words = with_reproducer(finding, "text"), *rest = words;
        const char *headline = strsep(&rest, "\n");
        fprintf(file, i ? _("After that: %s ") : _("Fix this first: %s\n"), headline);
        if (i == 0)
            write_lines(file, "  ", rest ? rest : "", SIZE_MAX);
        if (!json_object_get(entry, "error")) {
            char *cost = cost_in_words(finding);
            fprintf(file, "%s%s\n", i ? "" : "  ", cost);
            free(cost);
        }
        free(words);
    }
    return text_close(&text);
}

char *remarks_on(const json_t *entry) {
    struct text text;
    FILE *file = text_open(&text);
    const json_t *own_check = json_object_get(entry, "own_check");
    write_lines(file, "", json_string_at(json_object_get(entry, "rule"), "text"), SIZE_MAX);
    if (strcmp(json_string_at(own_check, "status"), "absent") == 0)
        fputs(_("It has no check() of its own, and needs none.\n"), file);
    else if (own_check)
        fputs(has_passed(own_check) ? _("Its own check() passed (not scored).\n")
                                    : _("Its own check() failed (not scored).\n"),
              file);
    write_lines(file, "  ", json_string_at(own_check, "output"), SIZE_MAX);
    if (!entry_is(entry, "graded"))
        fprintf(file, _("No mark (%s).\n"),
                entry_is(entry, "missing")     ? _("missing")
                : entry_is(entry, "ambiguous") ? _("ambiguous")
                                               : _("error"));
    if (!entry_is(entry, "graded"))
        write_lines(file, "", json_string_at(entry, "error"), SIZE_MAX);
    write_lines(file, "", json_string_at(entry, "advice"), SIZE_MAX);
    return text_close(&text);
}

static bool is_a_submission(const json_t *entry) {
    return json_object_get(entry, "headers") != NULL;
}

static const char *name_of(const json_t *entry) {
    return json_string_at(entry, is_a_submission(entry) ? "file" : "path");
}

static void write_shell_word(FILE *file, const char *word) {
    char *clean = printable(word, false);
    bool quoted = strpbrk(clean, " !\"#$&'()*;<>?[\\]`{|}~") != NULL;
    fputs(quoted ? "'" : "", file);
    for (const char *at = clean; *at; at++)
        if (*at == '\'')
            fputs("'\\''", file);
        else
            fputc(*at, file);
    fputs(quoted ? "'" : "", file);
    free(clean);
}

char *replay_command_for(const json_t *entry, const char *path) {
    struct text text;
    fprintf(text_open(&text), "%spmmlab replay bug.trace --steps%s --policy %s %s ",
            program_exists("pmmlab") ? "" : "bin/", language == CHINESE ? " --lang zh" : "",
            json_string_at(entry, "policy"), is_a_submission(entry) ? "--submission" : "--pmm");
    write_shell_word(text.file, path);
    const json_t *define;
    size_t i;
    json_array_foreach (json_object_get(entry, "defines"), i, define) {
        fputs(" -D ", text.file);
        write_shell_word(text.file, json_string_value(define));
    }
    return text_close(&text);
}

static void print_how_to_reproduce(const json_t *entry) {
    bool is_unpacked = json_object_get(entry, "is_unpacked");
    char *command =
        replay_command_for(entry, is_unpacked ? json_string_at(entry, "path") : name_of(entry));
    printf(_("  To run the reproducer again, save it as bug.trace:\n    %s\n"), command);
    free(command);
}

static void print_items(const json_t *entry) {
    const json_t *test;
    size_t i;
    json_array_foreach (json_object_get(entry, "tests"), i, test)
        printf("  %s%-4s%s  %-18s %3.0f/%-3.0f %s\n", colour(has_passed(test) ? GREEN : RED),
               has_passed(test) ? "ok" : "FAIL", colour(PLAIN), json_string_at(test, "name"),
               json_number_at(test, "score"), json_number_at(test, "max_score"),
               json_string_at(test, "summary"));
}

static void print_one(const json_t *entry) {
    char *name = printable(name_of(entry), false), *findings = findings_of(entry),
         *remarks = remarks_on(entry);
    printf(_("%s%s%s: policy %s, seed %s\n"), colour(BOLD), name, colour(PLAIN),
           json_string_at(entry, "policy"), json_string_at(entry, "seed"));
    write_lines(stdout, "  ", findings, SIZE_MAX);
    if (*findings && !json_object_get(entry, "error"))
        print_how_to_reproduce(entry);
    fputs(*findings ? "\n" : "", stdout);
    if (entry_is(entry, "graded"))
        print_items(entry);
    write_lines(stdout, "  ", remarks, SIZE_MAX);
    putchar('\n');
    free(remarks);
    free(findings);
    free(name);
}

void print_total_line(double score, double max_score, size_t unmarked, size_t count) {
    if (unmarked == count) {
        puts("Total Score: none");
        return;
    }
    if (unmarked)
        printf(_("The total leaves out the %zu without a mark.\n"), unmarked);
    printf("Total Score: %.0f/%.0f\n", score, max_score);
}

static void print_total(const json_t *entries) {
    double score = 0, max_score = 0;
    size_t unmarked = 0, i;
    const json_t *entry;
    json_array_foreach (entries, i, entry) {
        unmarked += !entry_is(entry, "graded");
        score += json_number_at(entry, "score");
        max_score += entry_is(entry, "graded") ? json_number_at(entry, "max_score") : 0;
    }
    print_total_line(score, max_score, unmarked, json_array_size(entries));
}

void print_scores_as_text(const json_t *entries) {
    static const struct column columns[] = {
        {"path", N_("manager or file"), 0}, {"policy", N_("policy"), 0},
        {"score", N_("score"), 0},          {"max_score", N_("out of"), 0},
        {"no_mark", N_("no mark"), 0},      {0}};
    json_t *rows = json_deep_copy(entries), *row;
    size_t i;
    json_array_foreach (rows, i, row) {
        print_one(row);
        if (!entry_is(row, "graded"))
            json_object_set(row, "no_mark", json_object_get(row, "state"));
    }
    if (json_array_size(rows) > 1) {
        print_table(columns, rows);
        putchar('\n');
    }
    print_total(entries);
    json_decref(rows);
}

static void add_columns(struct column **columns, size_t *count, const char *const *keys) {
    for (; *keys; keys++)
        PUSH(*columns, *count, (struct column){.key = *keys});
}

/* Scripts count columns, so a new one goes at the end. */
struct column *score_columns(void) {
    struct column *columns = NULL;
    size_t count = 0;
    add_columns(&columns, &count,
                (const char *[]){"path", "policy", "seed", "score", "max_score", NULL});
    for (const struct item *item = items; item->name; item++) {
        PUSH(columns, count, (struct column){.key = item->name});
        if (item == item_called("huge-requests"))
            add_columns(&columns, &count, (const char *[]){"error", "file", "state", NULL});
    }
    add_columns(&columns, &count, (const char *[]){"student", NULL});
    PUSH(columns, count, (struct column){0});
    return columns;
}

void add_score_cells(json_t *entry) {
    const json_t *test;
    size_t i;
    json_object_update_missing_new(entry, json_pack("{sn}", "error"));
    json_array_foreach (json_object_get(entry, "tests"), i, test)
        json_object_set(entry, json_string_at(test, "name"), json_object_get(test, "score"));
}

void print_scores_as_csv(const json_t *entries) {
    struct column *columns = score_columns();
    json_t *rows = json_deep_copy(entries), *row;
    size_t i;
    json_array_foreach (rows, i, row)
        add_score_cells(row);
    print_csv(columns, rows);
    json_decref(rows);
    free(columns);
}

/* KTAP allows no '#' in a description, so it is written as in a URL. */
static void print_description(const char *path, const char *name) {
    char *clean = printable(path, false);
    for (const char *at = clean; *at; at++)
        printf(*at == '#' ? "%%%02X" : "%c", *at);
    printf(": %s\n", name);
    free(clean);
}

void print_scores_as_ktap(const json_t *entries) {
    const json_t *entry, *test;
    size_t count = 0, number = 0, i, j;
    json_array_foreach (entries, i, entry)
        count += json_array_size(json_object_get(entry, "tests"));
    printf("KTAP version 1\n1..%zu\n", count);
    json_array_foreach (entries, i, entry) {
        json_array_foreach (json_object_get(entry, "tests"), j, test) {
            char *failure = with_reproducer(test, "output");
            write_lines(stdout, "# ", failure, SIZE_MAX);
            free(failure);
            printf("%s %zu ", has_passed(test) ? "ok" : "not ok", ++number);
            print_description(json_string_at(entry, "path"), json_string_at(test, "name"));
        }
        if (entry_is(entry, "graded"))
            printf("# Score: %.0f/%.0f, seed %s\n", json_number_at(entry, "score"),
                   json_number_at(entry, "max_score"), json_string_at(entry, "seed"));
        else
            printf("# No mark (%s)\n", json_string_at(entry, "state"));
    }
}

static void add_tests_for_gradescope(json_t *tests, const json_t *entry, bool names_the_exercise) {
    json_t *test;
    size_t i;
    json_array_foreach (json_object_get(entry, "tests"), i, test) {
        char *failure = with_reproducer(test, "output");
        json_t *name =
            json_sprintf("%s%s%s", names_the_exercise ? json_string_at(entry, "policy") : "",
                         names_the_exercise ? ": " : "", json_string_at(test, "name"));
        json_array_append_new(tests, json_pack("{so sO sO sO ss ss ss}", "name", name, "score",
                                               json_object_get(test, "score"), "max_score",
                                               json_object_get(test, "max_score"), "status",
                                               json_object_get(test, "status"), "output", failure,
                                               "output_format", "text", "visibility", "visible"));
        free(failure);
    }
}

void print_scores_for_gradescope(const json_t *entries) {
    json_t *tests = json_array(), *entry;
    json_int_t score = 0;
    bool has_an_error = false;
    struct text output;
    size_t i;
    text_open(&output);
    json_array_foreach (entries, i, entry) {
        char *findings = findings_of(entry), *remarks = remarks_on(entry),
             *name = printable(file_name(name_of(entry)), false);
        fprintf(output.file, _("%s: policy %s, seed %s.\n%s%s"), name,
                json_string_at(entry, "policy"), json_string_at(entry, "seed"), findings, remarks);
        if (entry_is(entry, "graded"))
            add_tests_for_gradescope(tests, entry, json_array_size(entries) > 1);
        score += (json_int_t)json_number_at(entry, "score");
        has_an_error |= entry_is(entry, "error");
        free(name);
        free(remarks);
        free(findings);
    }
    if (has_an_error) /* Gradescope would add up the others, as if that were the mark */
        json_array_clear(tests);
    print_json(json_pack("{so* ss ss so}", "score",
                         json_array_size(tests) ? json_integer(score) : NULL, "output",
                         text_close(&output), "output_format", "text", "tests", tests));
    free(output.string);
}

void print_failure_for_gradescope(const char *cause) {
    char *output = format(
        _("The grader failed, which says nothing about your work. Show this to your teacher:\n%s"),
        cause);
    print_json(
        json_pack("{so ss s[]}", "output", json_text(output), "output_format", "text", "tests"));
    free(output);
}
