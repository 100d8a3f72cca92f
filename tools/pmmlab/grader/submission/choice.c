/* Takes the candidates whose names fit the exercise, and applies the reasons in their order. */
#include "grader/submission/submission.h"

#include "grader/submission/compiling.h"

enum { MOST_CONTENDERS = 4, MOST_NAMED = 10 };

struct contest {
    const struct work *work;
    const struct candidates *candidates;
    const struct build_options *options;
    struct alternative *all; /* those that could be this exercise */
    struct choice choice;
};

bool shares_its_file(const struct candidates *candidates, const struct candidate *candidate) {
    for_each (other, candidates->all)
        if (other != candidate && other->file == candidate->file)
            return true;
    return false;
}

char *candidate_in_words(const struct candidates *candidates, const struct candidate *candidate) {
    return format(shares_its_file(candidates, candidate) ? "%s (%s)" : "%s",
                  candidate->file->within, candidate->entries.title);
}

static void name_in_reason(struct contest *contest, const struct candidate *candidate,
                           size_t number, size_t count) {
    char **reason = &contest->choice.obstacle.reason;
    if (number < MOST_NAMED)
        add_lines(reason, "\n  %s",
                  contest->options->entry ? candidate->entries.title
                                          : candidate_in_words(contest->candidates, candidate));
    else if (number == MOST_NAMED)
        add_lines(reason, _("\n  and %zu more"), count - MOST_NAMED);
}

static void name_every_candidate(struct contest *contest) {
    const struct candidate *all = contest->candidates->all;
    for_each (candidate, all)
        name_in_reason(contest, candidate, (size_t)(candidate - all), count_of(all));
}

static void offer(struct choice *choice, const char *file, const char *entry) {
    PUSH(choice->offered_files, file);
    PUSH(choice->offered_entries, entry);
}

/* How well a candidate's names fit what was asked for; 0 if they say something else. The file's
 * name counts for more, since a buddy_pmm.c that began as a best fit may still have that one's
 * symbol. */
static int fitness(const struct contest *contest, const struct candidate *candidate) {
    const struct build_options *options = contest->options;
    const struct entries *entries = &candidate->entries;
    if (options->entry && !options->interface->is_a_set_of_functions)
        return strcmp(entries->title, options->entry) == 0 || !*entries->title;
    if (options->policy >= POLICY_ANY || options->interface->is_a_set_of_functions)
        return 1;
    const char *name = file_name(candidate->file->within);
    enum policy of_file = starts_with(name, "default") ? POLICY_UNKNOWN : policy_suggested_by(name);
    bool has_its_symbol = entries->policy == options->policy;
    if (of_file == options->policy || (has_its_symbol && of_file == POLICY_UNKNOWN))
        return 3 + (has_its_symbol || !shares_its_file(contest->candidates, candidate));
    if (has_its_symbol)
        return 2;
    return contest->work->named || options->file ||
           (entries->policy == POLICY_UNKNOWN && !entries->obstacle.reason &&
            !entries->serves_a_heap);
}

static void admit_the_fittest(struct contest *contest) {
    const struct candidates *candidates = contest->candidates;
    int best = 1;
    for_each (candidate, candidates->all)
        if (!candidate->entries.obstacle.reason)
            best = MAX(best, fitness(contest, candidate));
    for_each (candidate, candidates->all)
        if (fitness(contest, candidate) >= best)
            PUSH(contest->all, (struct alternative){.candidate = candidate});
}

/* A header or a file of C++ that seems to define the exercise, or NULL. */
static const struct work_file *exercise_not_called_c(const struct contest *contest) {
    const struct work *work = contest->work;
    for_each (each, work->not_called_c) {
        struct work_file file = *each;
        if (file.is_in_a_pmmlab_tree)
            continue;
        read_work_file(&file);
        const char *name = file_name(file.within);
        struct entries guess =
            contest->options->interface->guess(file.outline ? file.outline : "", name);
        bool is_this_one = contest->options->policy >= POLICY_ANY ||
                           guess.policy == POLICY_UNKNOWN ||
                           guess.policy == contest->options->policy;
        if (guess.title && (*guess.title || !ends_with(name, ".h")) && is_this_one)
            return each;
    }
    return NULL;
}

/* It is only missing if everything was looked into. */
static void explain_absence(struct contest *contest) {
    const struct build_options *options = contest->options;
    const struct work *work = contest->work;
    const struct work_file *elsewhere = exercise_not_called_c(contest);
    struct obstacle *obstacle = &contest->choice.obstacle;
    if (options->entry && !options->interface->is_a_set_of_functions && contest->candidates->all)
        obstruct(obstacle, UNSUPPORTED, _("It defines no manager called %s. There is only:"),
                 options->entry);
    else if (options->file)
        obstruct(obstacle, UNSUPPORTED, _("No file called %s here defines %s."), options->file,
                 _(options->interface->wanted));
    else if (work->unread)
        obstruct(obstacle, work->unread[0].obstacle.state, "%s: %s", work->unread[0].within,
                 work->unread[0].obstacle.reason);
    else if (elsewhere)
        obstruct(
            obstacle, UNSUPPORTED, "%s: %s", elsewhere->within,
            _("It seems to be the exercise, but its name does not end in .c. If it is named as "
              "the file that is meant, it is compiled as C."));
    else if (contest->candidates->all)
        obstruct(obstacle, MISSING, _("There is no %s exercise here. There is only:"),
                 policy_name(options->policy));
    else
        obstruct(obstacle, MISSING,
                 work->named ? _("It does not define %s.") : _("No .c file here defines %s."),
                 _(options->interface->wanted));
    if (elsewhere && !options->file)
        offer(&contest->choice, elsewhere->within, "");
    if (!work->unread && !elsewhere)
        name_every_candidate(contest);
    if (work->scope && obstacle->state != ERROR)
        add_lines(&obstacle->reason, "%s", work->scope);
}

static bool seems_to_be_a_class(const struct contest *contest) {
    for_each (candidate, contest->candidates->all) {
        bool has_this_exercise = is_a_leftover(candidate->file->within);
        for_each (one, contest->all)
            has_this_exercise |= are_of_one_work(candidate, one->candidate);
        if (!has_this_exercise && !contest->options->is_one_students)
            return true;
    }
    return false;
}

static void apply(struct contest *contest, const struct reason *reason) {
    bool holds_anywhere = reason->is_about_attempts || contest->options->is_one_students;
    for_each (one, contest->all)
        for_each (other, contest->all)
            if (!one->reason && !other->reason &&
                (holds_anywhere || are_of_one_work(one->candidate, other->candidate)) &&
                reason->gives_way(one->candidate, other->candidate))
                one->reason = reason;
}

/* Identical copies are one candidate. Another manager of a contender's file is no other file. */
static void add_unless_listed(struct choice *choice, struct alternative one) {
    for_each (each, choice->all)
        if (one.reason ? each->candidate->file->fingerprint == one.candidate->file->fingerprint
                       : are_identical(each->candidate, one.candidate))
            return;
    PUSH(choice->all, one);
    choice->contender_count += !one.reason;
}

bool are_rivals(const struct candidate *one, const struct candidate *other,
                const struct build_options *options) {
    return one->file != other->file &&
           (options->policy != POLICY_UNKNOWN || one->entries.policy == other->entries.policy);
}

static bool grading_each_could_settle_it(const struct contest *contest) {
    const struct choice *choice = &contest->choice;
    for (size_t i = 0; i < choice->contender_count; i++)
        for (size_t j = 0; j < i; j++)
            if (!are_rivals(choice->all[i].candidate, choice->all[j].candidate, contest->options))
                return false;
    return choice->contender_count <= MOST_CONTENDERS;
}

static void leave_it_open(struct contest *contest) {
    struct choice *choice = &contest->choice;
    obstruct(&choice->obstacle, AMBIGUOUS, _("%zu things could be meant, and nothing tells which:"),
             choice->contender_count);
    for (size_t i = 0; i < choice->contender_count; i++) {
        const struct candidate *candidate = choice->all[i].candidate;
        name_in_reason(contest, candidate, i, choice->contender_count);
        offer(choice, candidate->file->within,
              shares_its_file(contest->candidates, candidate) ? candidate->entries.title : "");
    }
    choice->all = NULL;
    choice->contender_count = 0;
    add_lines(&choice->hints, _("To choose, name a file, or pass --policy, --file or --entry.\n"));
}

/* The mark of an attempt that has been replaced is not the student's mark. */
static void give_way_to_a_later_attempt(struct contest *contest) {
    struct choice *choice = &contest->choice;
    for (size_t i = 0; i < count_of(contest->work->unread) && choice->contender_count; i++) {
        const struct unread *unread = &contest->work->unread[i];
        const char *earlier = choice->all[0].candidate->file->within;
        if (contest->options->file || !is_an_earlier_attempt(earlier, unread->within))
            continue;
        obstruct(&choice->obstacle, AMBIGUOUS,
                 _("%s is an earlier attempt, and the later one could not be read."), earlier);
        if (is_a_renamed_source(unread->within))
            offer(choice, unread->within, "");
        offer(choice, earlier, "");
        choice->all = NULL;
        choice->contender_count = 0;
    }
}

struct choice choose(const struct work *work, const struct candidates *candidates,
                     const struct build_options *options) {
    struct contest contest = {work, candidates, .options = options};
    admit_the_fittest(&contest);
    if (candidates->are_too_many || (contest.all && seems_to_be_a_class(&contest))) {
        obstruct(
            &contest.choice.obstacle, AMBIGUOUS,
            _("This seems to hold the work of several students, or many copies of a lab. It has:"));
        name_every_candidate(&contest);
        add_lines(&contest.choice.hints, _("Name each one by itself, or pass --class.\n"));
    } else if (!contest.all) {
        explain_absence(&contest);
    } else {
        for (const struct reason *reason = reasons; reason->why; reason++)
            apply(&contest, reason);
        for (int gave_way = 0; gave_way <= 1; gave_way++)
            for_each (one, contest.all)
                if ((one->reason != NULL) == gave_way)
                    add_unless_listed(&contest.choice, *one);
        if (!grading_each_could_settle_it(&contest))
            leave_it_open(&contest);
        give_way_to_a_later_attempt(&contest);
    }
    return contest.choice;
}
