/* Grades each student in a process of their own, and each of their exercises in another. */
#include "grader/class/class.h"

static void use_the_saved_seed(struct class *class, bool seed_was_given) {
    char *path = format("%s/seed", class->folder.saved), *text = read_file(path, 100, NULL);
    if (text && !seed_was_given)
        class->grading.seed = strtoull(text, NULL, 10);
    text = format("%llu\n", (unsigned long long)class->grading.seed);
    write_output(path, text, strlen(text), class->error);
}

/* A forgotten --decisions would otherwise change marks without a word. */
static void remember_decisions(const struct class *class) {
    char *path = format("%s/decided-by", class->folder.saved),
         *earlier = read_file(path, SIZE_MAX, NULL);
    if (class->decisions_path)
        write_output(path, class->decisions_path, strlen(class->decisions_path), class->error);
    else if (earlier)
        note(_("an earlier run had --decisions %s; without that, its decisions do not apply"),
             printable(earlier, false));
}

void class_open(struct class *class, const char *path, bool seed_was_given) {
    if (class->gradebook_path)
        class->gradebook =
            gradebook_load(class->gradebook_path, class->gradebook_column, class->error);
    class->export = export_open(path, class->gradebook.numbers, class->error);
    if (class->decisions_path && !class->error->message)
        class->decisions = decisions_load(class->decisions_path, class);
    if (class->gradebook_path && !class->error->message)
        find_students_rows(&class->gradebook, class->export.roster, class->error);
    const char *home =
        class->out || class->error->message ? class->out : scratch_directory(class->error);
    if (!class->error->message)
        class->folder = out_folder_open(home, path, class->error);
    if (class->error->message)
        return;
    use_the_saved_seed(class, seed_was_given);
    remember_decisions(class);
    class->grading.options.is_one_students = true;
    class->fingerprint = fingerprint_of_grading(&class->grading, class->error);
}

static char *saved_path(const struct class *class, const struct student *student,
                        enum policy policy) {
    return format("%s/%s.%s.json", class->folder.saved, student->file_name,
                  policy == POLICY_UNKNOWN ? "mark" : policy_name(policy));
}

static struct grading_result saved_result(const struct class *class, const struct student *student,
                                          enum policy policy) {
    char *path = saved_path(class, student, policy);
    json_t *saved = saved_entry(path, NO_FINGERPRINT);
    if (!saved) {
        set_error(class->error, _("cannot read the saved result %s"), path);
        return result_of_hosts_failure(&class->grading, student->label, class->error->message);
    }
    struct grading_result result = result_from_json(saved);
    json_decref(saved);
    return result;
}

struct report_card report_card_of(const struct class *class, const struct student *student) {
    size_t count = count_of(class->exercises);
    struct report_card card = {pool_open(), .student = student};
    card.decisions = allocate(count, sizeof(*card.decisions));
    struct grading_job *jobs = allocate(count, sizeof(*jobs));
    for (size_t i = 0; i < count; i++) {
        card.decisions[i] = decision_on(class->decisions, student, i);
        jobs[i].grading = grading_as(&class->grading, class->exercises[i]);
        jobs[i].is_decided = card.decisions[i].file || card.decisions[i].entry;
        jobs[i].result = saved_result(class, student, class->exercises[i]);
    }
    settle_files(jobs, count);
    for (size_t i = 0; i < count; i++) {
        PUSH(card.all, score(&jobs[i].result, &class->grading.rubric));
        if (card.decisions[i].has_a_mark)
            decide(&card.all[i], card.decisions[i].mark, card.decisions[i].reason);
    }
    return card;
}

bool final_total(const struct report_card *card, struct total *total) {
    size_t missing = 0;
    *total = (struct total){0};
    for_each (marks, card->all) {
        add_to_total(total, marks);
        missing += marks->result.state == MISSING;
        total->max_score += marks->result.state == MISSING && !marks->share.is_a_bonus
                                ? weighted(marks, marks->max_score)
                                : 0;
    }
    return missing < count_of(card->all) && missing == total->unmarked;
}

static struct grading grading_as_decided(const struct class *class, const struct student *student,
                                         size_t exercise) {
    struct decision decision = decision_on(class->decisions, student, exercise);
    struct grading grading = class->grading;
    grading.options.file = decision.file ? decision.file : grading.options.file;
    grading.options.entry = decision.entry ? decision.entry : grading.options.entry;
    enum policy policy = class->exercises[exercise];
    return grading_as(&grading,
                      policy == POLICY_UNKNOWN && decision.entry && strchr(decision.entry, ',')
                          ? POLICY_HEAP
                          : policy);
}

static struct grading_result new_result(const struct student *student, struct grading_job job,
                                        const struct intake *intake) {
    if (intake->refusal.reason) {
        struct grading_result refused = result_without_mark(
            &job.grading, job.path, intake->refusal.state, intake->refusal.reason);
        refused.is_refused = refused.state == ERROR;
        return refused;
    }
    if (student->parts[0]->may_hold_students && !job.grading.options.file) {
        struct grading_result unclear =
            result_without_mark(&job.grading, job.path, AMBIGUOUS,
                                _("It has several folders with work, which may be one student's or "
                                  "several students'."));
        unclear.teachers_note = _("If they are students, start this folder's name with \"Section "
                                  "\". If it is one student, name the file with --decisions.");
        return unclear;
    }
    do_grading_jobs(&job, 1);
    if (job.result.state != MISSING)
        return job.result;
    if (intake->links_skipped)
        add_lines(&job.result.advice, _("It has links, and those are not followed.\n"));
    if (intake->others_skipped && !job.work->files)
        add_lines(&job.result.advice,
                  _("Files that were not read, since they are no C or archive: %zu, such as %s.\n"),
                  intake->others_skipped, intake->first_skipped);
    job.result.doubt = job.work->files ? NULL : job.result.advice; /* the work may be in those */
    return job.result;
}

static json_t *grade_student(size_t turn, void *argument) {
    struct error error = {0};
    struct class *class = argument;
    if (class->error->message) /* the class has failed, and that should be told soon */
        return json_null();
    /* In this process, a failure is only this student's. */
    class->error = class->export.error = &error;
    size_t index = class->export.order[turn];
    const struct student *student = &class->export.roster[index];
    char *folder = scratch_directory(class->error);
    if (!folder)
        return json_text(error.message);
    struct intake intake = export_take_in(&class->export, index, folder);
    uint64_t of_the_work = fingerprint_with_folder(class->fingerprint, folder, &error);
    for_each (unread, intake.unread)
        of_the_work =
            fingerprint_with(of_the_work, unread->obstacle.reason, strlen(unread->obstacle.reason));
    struct work work = work_taken_in(folder, &intake);
    bool is_reused = true;
    for (size_t i = 0; i < count_of(class->exercises) && !error.message; i++) {
        char *path = saved_path(class, student, class->exercises[i]);
        struct grading grading = grading_as_decided(class, student, i);
        uint64_t fingerprint = fingerprint_with_choices(
            of_the_work + student->parts[0]->may_hold_students, &grading.options);
        json_t *entry = intake.refusal.reason ? NULL : saved_entry(path, fingerprint);
        if (!entry) {
            is_reused = false;
            struct grading_result result =
                new_result(student, (struct grading_job){grading, folder, .work = &work}, &intake);
            result.path = LAST(student->parts)->path;
            entry = result_as_json(&result);
            save_entry(path, entry, result.state == ERROR ? NO_FINGERPRINT : fingerprint, &error);
        }
        json_decref(entry);
    }
    if (class->out && !error.message)
        write_students_files(class, student, folder);
    return error.message ? json_text(error.message) : json_pack("{sb}", "is_reused", is_reused);
}

static void prepare_student(size_t turn, void *argument) {
    struct class *class = argument;
    export_prepare(&class->export, class->export.order[turn]);
}

static void record_failure(const struct class *class, const struct student *student,
                           const char *cause) {
    for_each (exercise, class->exercises) {
        struct grading grading = grading_as(&class->grading, *exercise);
        char *path = saved_path(class, student, *exercise);
        struct grading_result result =
            result_of_hosts_failure(&grading, student->parts[0]->path, cause);
        json_t *entry = result_as_json(&result);
        save_entry(path, entry, NO_FINGERPRINT, class->error);
        json_decref(entry);
    }
    if (class->out)
        write_students_files(class, student, NULL);
}

static void finish_student(size_t turn, json_t *result, void *argument) {
    struct class *class = argument;
    size_t index = class->export.order[turn];
    export_release(&class->export, index);
    if (json_is_string(result))
        record_failure(class, &class->export.roster[index], json_string_value(result));
    class->reused += json_is_true(json_object_get(result, "is_reused"));
    json_decref(result);
}

void class_grade(struct class *class) {
    run_batch(&(struct batch){"students", count_of(class->export.roster), prepare_student,
                              grade_student, class, finish_student, class});
}

static bool is_saved_for_a_student(const struct student *roster, const char *name) {
    for_each (student, roster) {
        const char *own = student->file_name;
        if (starts_with(name, own) && name[strlen(own)] == '.' &&
            strchr(name + strlen(own) + 1, '.') == strrchr(name, '.'))
            return true;
    }
    return false;
}

static void forget_those_who_are_gone(const struct class *class) {
    for_each (name, names_in_folder(class->folder.saved, class->error))
        if (ends_with(*name, ".json") && !is_saved_for_a_student(class->export.roster, *name))
            remove(format("%s/%s", class->folder.saved, *name));
}

void class_finish(struct class *class) {
    write_marks_csv(class);
    if (class->gradebook_path)
        write_upload(&class->gradebook, class);
    write_summary_page(class);
    if (class->error->message) /* what could not be written anew must stay */
        return;
    out_folder_tidy(&class->folder, class->error);
    forget_those_who_are_gone(class);
}
