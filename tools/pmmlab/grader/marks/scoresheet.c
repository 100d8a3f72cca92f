/* Prints the findings, the score table and the remarks. */
#include "grader/marks/marks.h"

#include <inttypes.h>

void write_reproducer(FILE *file, const char *prefix, const char *reproducer, size_t most_lines) {
    if (!reproducer)
        return;
    fputs(prefix, file);
    if (count_in(reproducer, "\n") > most_lines) {
        fprintf(file, _("The reproducer has %zu lines, which is too many to show here.\n"),
                count_in(reproducer, "\n"));
    } else {
        fputs(_("Reproducer:\n"), file);
        write_lines(file, format("%s  ", prefix), reproducer);
    }
}

char *cost_in_words(const struct marks *marks, const struct finding *finding) {
    struct text names;
    text_open(&names);
    for_each (mark, marks->items)
        if (mark->finding == finding)
            fprintf(names.file, "%s%s", ftell(names.file) ? _(", ") : "", mark->item->name);
    return *text_close(&names) ? format(_("It fails: %s."), names.string)
           : finding->harm
               ? format(_("It fails no item of its own, but ordinary use meets it."))
               : format(_("It costs no points, because only this run's extra random case met it."));
}

char *numbered_headline(const struct marks *marks, size_t index) {
    return format(index ? _("%zu. After that: %s") : _("%zu. Fix this first: %s"), index + 1,
                  marks->findings[index]->headline);
}

/* The first in full, and a line for each of the others. */
char *findings_of(const struct marks *marks, size_t most_lines) {
    struct text text;
    FILE *file = text_open(&text);
    for (size_t i = 0; i < count_of(marks->findings); i++) {
        const struct finding *finding = marks->findings[i];
        fprintf(file, "%s%c", numbered_headline(marks, i), i ? ' ' : '\n');
        if (i == 0) {
            write_lines(file, "  ", finding->details);
            write_reproducer(file, "  ", finding->reproducer, most_lines);
        }
        if (finding->reproducer)
            fprintf(file, "%s%s\n", i ? "" : "  ", cost_in_words(marks, finding));
    }
    return text_close(&text);
}

char *item_in_words(const struct item_mark *mark) {
    if (mark->is_waived)
        return format(_("%s (it fails, but the rubric waives that)"), _(mark->item->summary));
    if (mark->through)
        return format(_("%s (it fails through finding %zu)"), _(mark->item->summary),
                      mark->through);
    if (mark->is_withheld)
        return format(_("%s (it cannot be judged yet)"), _(mark->item->summary));
    if (mark->output && !mark->finding)
        return format("%s: %.*s", _(mark->item->summary), (int)strcspn(mark->output, "\n"),
                      mark->output);
    return format("%s", _(mark->item->summary));
}

char *others_in_words(const struct marks *marks) {
    struct text text;
    FILE *file = text_open(&text);
    for_each (other, marks->others) {
        if (!other->was_tried)
            fprintf(file, _("Passed over %s: %s.\n"), other->file, other->why);
        else if (other->state != GRADED)
            fprintf(file, _("%s gets no mark (%s): %s.\n"), other->file,
                    _(state_name(other->state)), other->why);
        else
            fprintf(file, _("%s would score %d: %s.\n"), other->file, (int)other->score,
                    other->why);
    }
    return text_close_printable(&text);
}

char *remarks_on(const struct marks *marks) {
    const struct grading_result *result = &marks->result;
    struct text text;
    FILE *file = text_open(&text);
    if (result->own_check)
        fprintf(file,
                strcmp(result->own_check, "absent") == 0
                    ? _("It has no %s() of its own, and needs none.\n")
                : *result->own_check_output ? _("Its own %s() failed (not scored).\n")
                                            : _("Its own %s() passed (not scored).\n"),
                result->own_check_name);
    write_lines(file, "  ", result->own_check_output);
    if (result->state != GRADED) {
        fprintf(file, _("No mark (%s).\n"), _(state_name(result->state)));
        write_lines(file, "", result->reason);
    }
    fputs(others_in_words(marks), file);
    write_lines(file, "", result->advice);
    write_lines(file, "", result->unread);
    return text_close(&text);
}

static const char *name_of(const struct grading_result *result) {
    return result->headers ? result->file : result->path;
}

char *title_of(const struct marks *marks) {
    char *name = printable(name_of(&marks->result), false);
    const char *manager = marks->result.manager, *policy = policy_name(marks->result.policy);
    uint64_t seed = marks->result.seed;
    return manager && *manager
               ? format(_("%s: %s, policy %s, seed %" PRIu64), name, manager, policy, seed)
               : format(_("%s: policy %s, seed %" PRIu64), name, policy, seed);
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
}

static void write_option(FILE *file, const char *option, const char *value) {
    if (!value)
        return;
    fprintf(file, " %s ", option);
    write_shell_word(file, value);
}

char *replay_command_for(const struct grading_result *result, const char *trace, const char *file) {
    struct text text;
    fputs(program_exists("pmmlab") ? "pmmlab" : "bin/pmmlab", text_open(&text));
    write_option(text.file, "replay", trace);
    fprintf(text.file, " --steps%s --policy %s", language == CHINESE ? " --lang zh" : "",
            policy_name(result->policy));
    write_option(text.file, result->headers ? "--submission" : "--pmm",
                 file                  ? file
                 : result->file_option ? result->path
                                       : name_of(result));
    write_option(text.file, "--file", file ? NULL : result->file_option);
    write_option(text.file, "--entry", result->entry_option);
    write_option(text.file, "--headers", result->headers_option);
    for_each (define, result->defines)
        write_option(text.file, "-D", *define);
    return text_close(&text);
}

static void print_items(const struct marks *marks) {
    for_each (mark, marks->items)
        printf("  %s%-4s%s  %-20s %3" PRId64 "/%-3" PRId64 " %s\n",
               colour(mark->output ? RED : GREEN), mark->output ? "FAIL" : "ok", colour(PLAIN),
               mark->item->name, plain_score(mark), mark->points, item_in_words(mark));
    for_each (effect, marks->effects)
        printf("  rule  %-20s %+3" PRId64 "     %s\n", rule_names[effect->rule], effect->points,
               effect->text);
}

static void print_how_to_reproduce(const struct marks *marks) {
    char *path = reproducer_path(marks, 1),
         *command = replay_command_for(&marks->result, path ? path : "bug.trace", NULL);
    if (path)
        printf(_("  Each finding's reproducer is in %s. To run the first:\n    %s\n"),
               printable(marks->reproducer_folder, false), command);
    else if (count_in(marks->findings[0]->reproducer, "\n") <= REPRODUCER_LINES_SHOWN)
        printf(_("  To run the reproducer again, save it as bug.trace:\n    %s\n"), command);
    else
        puts(_("  To get it as a file, grade again with --reproducers DIR."));
}

static void print_one(const struct marks *marks) {
    const struct grading_result *result = &marks->result;
    char *findings = findings_of(marks, REPRODUCER_LINES_SHOWN);
    printf("%s%s%s\n", colour(BOLD), title_of(marks), colour(PLAIN));
    write_lines(stdout, "  ", findings);
    if (*findings && !result->reason)
        print_how_to_reproduce(marks);
    fputs(*findings ? "\n" : "", stdout);
    if (result->state == GRADED && !result->reason) /* or every item fails for that one reason */
        print_items(marks);
    write_lines(stdout, "  ", remarks_on(marks));
    write_lines(stdout, "  ", result->hints);
    putchar('\n');
}

char *number_in_words(double number) {
    char *text = format("%.2f", number), *point = strchr(text, '.');
    if (point[2] == '0')
        point[point[1] == '0' ? 0 : 2] = '\0';
    return text;
}

void print_total_line(struct total total) {
    if (total.unmarked == total.count) {
        puts("Total Score: none");
        return;
    }
    if (total.unmarked)
        printf(_("Exercises that have no mark, and are left out of the total: %zu.\n"),
               total.unmarked);
    printf("Total Score: %s/%s\n", number_in_words(total.score), number_in_words(total.max_score));
}

void print_scores_as_text(const struct marks *all) {
    static const struct column columns[] = {{"path", N_("manager or file"), 0},
                                            {"manager", N_("graded"), 0},
                                            {"policy", N_("policy"), 0},
                                            {"score", N_("score"), 0},
                                            {"max_score", N_("out of"), 0},
                                            {"no_mark", N_("no mark"), 0},
                                            {0}};
    json_t *rows = json_array();
    struct total total = {0};
    for_each (marks, all) {
        json_t *row = marks_as_json(marks);
        if (marks->result.state != GRADED)
            json_object_set_new(row, "no_mark", json_string(state_name(marks->result.state)));
        json_array_append_new(rows, row);
        add_to_total(&total, marks);
        if (count_of(all) == 1 || marks->result.headers || marks->result.state != GRADED ||
            marks->score < marks->max_score)
            print_one(marks); /* for one of ours with full marks, its line in the table will do */
    }
    if (count_of(all) > 1) {
        print_table(columns, rows);
        putchar('\n');
    }
    print_total_line(total);
    json_decref(rows);
}
