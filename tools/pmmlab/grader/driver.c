/* Grades works in processes of their own, and settles which file counts for which exercise. */
#include "grader/grader.h"

#include "grader/exercises/exercises.h"

/* Its answer is the result, or a string that says how the host failed. */
static json_t *do_job(size_t index, void *jobs) {
    const struct grading_job *job = (struct grading_job *)jobs + index;
    struct error error = {0};
    struct grading_result result =
        job->own ? grade_own_manager(&job->grading, job->own, &error)
                 : grade_submission(&job->grading,
                                    job->work ? *job->work : work_open(job->path, &error), &error);
    return error.message ? json_text(error.message) : result_as_json(&result);
}

/* Whatever the host failed on is tried once more, alone: a neighbour may have filled the disk. */
void do_grading_jobs(struct grading_job *jobs, size_t count) {
    json_t *answers = run_in_parallel("graded", count, do_job, jobs);
    for (size_t i = 0; i < count; i++) {
        const json_t *answer = json_array_get(answers, i);
        if (json_is_string(answer))
            answer = run_alone(i, do_job, jobs);
        struct grading_job *job = &jobs[i];
        job->hosts_failure = json_string_value(answer);
        job->result = job->hosts_failure
                          ? result_of_hosts_failure(&job->grading, job->path, job->hosts_failure)
                          : result_from_json(answer);
    }
}

int64_t mark_of(const struct grading *grading, const struct grading_result *result) {
    return score(result, &grading->rubric).score;
}

/* Where no reason told files apart, each was graded. That matters only if their marks differ. */
static void settle_rivals(struct grading_job *job) {
    struct grading_result first = job->result;
    bool all_agree = true;
    for_each (other, first.passed_over) {
        const struct grading_result *rival = other->result;
        all_agree &=
            other->why || (rival->state == first.state &&
                           mark_of(&job->grading, rival) == mark_of(&job->grading, &first));
    }
    if (all_agree)
        return;
    struct grading_result open = {
        .path = first.path, first.policy, first.seed, first.defines, AMBIGUOUS};
    open.reason = _("Several files could be meant, and their marks differ.");
    add_lines(&open.hints, _("To choose, name a file, or pass --file.\n"));
    PUSH(open.passed_over,
         (struct passed_over){first.file, NULL, duplicate(&first, 1, sizeof(first))});
    for_each (each, first.passed_over)
        PUSH(open.passed_over, *each);
    job->result = open;
}

static bool is_the_same_manager(const struct grading_result *one,
                                const struct grading_result *other) {
    return one->state == GRADED && other->state == GRADED && strcmp(one->file, other->file) == 0 &&
           exercise_for(one->policy)->interface == exercise_for(other->policy)->interface &&
           strcmp(one->manager, other->manager) == 0;
}

/* A file whose name suggests no policy is tried as every exercise, but it was meant as one. */
static void credit_its_file_once(struct grading_job *job, const struct grading_job *all,
                                 size_t count) {
    for (const struct grading_job *other = all; other < all + count; other++) {
        if (!is_the_same_manager(&job->result, &other->result))
            continue;
        int64_t lead =
            mark_of(&other->grading, &other->result) - mark_of(&job->grading, &job->result);
        if (lead > 0 || (lead == 0 && other < job))
            job->result =
                result_without_mark(&job->grading, other->result.path, MISSING,
                                    format(_("%s was graded as %s, where it does best."),
                                           other->result.file, policy_name(other->result.policy)));
    }
}

void settle_files(struct grading_job *exercises, size_t count) {
    for (size_t i = 0; i < count; i++)
        settle_rivals(&exercises[i]);
    for (size_t i = 0; i < count; i++)
        if (!exercises[i].own && !exercises[i].is_decided)
            credit_its_file_once(&exercises[i], exercises, count);
}
