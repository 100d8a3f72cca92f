/* Plays a test that is written as pictures; contract.h describes them. */
#include "contract.h"
#include "stamp.h"
#include "string.h"
#include "trial.h"

static bool becomes_free(const char *picture, size_t frame) {
    return picture[frame] == '.' && trial_model[frame] != '.';
}

/* Passes each run that the picture frees to `release`: block by block if the manager needs that. */
static void release_runs(const char *picture, void (*release)(size_t first, size_t count)) {
    for (size_t first = 0; picture[first]; first++) {
        size_t end = first;
        while (becomes_free(picture, end) &&
               (!pmm_manager->block_size || trial_model[end] == trial_model[first]))
            end++;
        if (end > first)
            release(first, end - first);
    }
}

static void allocate(const char *picture, size_t n) {
    size_t first = 0;
    while (picture[first] && picture[first] == trial_model[first])
        first++;
    trial_alloc(n, picture[first], picture[first] ? (long)first : NO_FRAME);
}

void check_story(const struct step *story) {
    for (const struct step *step = story; step->picture; step++) {
        if (step->action == START) {
            trial_start(strlen(step->picture), STAMP_SOME_WORDS);
            release_runs(step->picture, trial_add_range);
        } else if (step->action == FREE) {
            release_runs(step->picture, trial_free);
        } else {
            allocate(step->picture, (size_t)step->action);
        }
        if (strcmp(step->picture, trial_model) != 0)
            panic("%s: expected %s, actual %s", pmm_manager->name, step->picture, trial_model);
    }
}
