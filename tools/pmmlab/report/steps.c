#include "report/record.h"

#include "core/owners.h"
#include "host.h"
#include "os/base.h"

static struct {
    json_t *steps, *searched;
    size_t passed_to_file, free_pages;
} notes;

/* Once the free count has changed, the search is over: the manager is putting a hole in its place.
 */
static void note_hole(const void *pointer) {
    const struct Page *hole = pointer;
    if (pmm_manager->nr_free_pages() == notes.free_pages)
        json_array_append_new(notes.searched, json_pack("[II]", (json_int_t)(hole - pages),
                                                        (json_int_t)hole->property));
    else
        notes.passed_to_file++;
}

static json_t *stretches_of(const struct lab *lab) {
    json_t *stretches = json_array();
    int32_t *owners = owners_in(lab);
    for (size_t first = 0, end; first < lab->job->span; first = end) {
        for (end = first + 1; end < lab->job->span && owners[end] == owners[first];)
            end++;
        json_array_append_new(stretches, json_pack("[IIi]", (json_int_t)first,
                                                   (json_int_t)(end - first), owners[first]));
    }
    free(owners);
    return stretches;
}

static bool note_step(const struct lab *lab, void *unused) {
    (void)unused;
    size_t done = lab->job->done;
    json_array_append_new(notes.steps,
                          json_pack("{sI so so sI}", "where",
                                    (json_int_t)(done ? lab->results[done - 1].where : NOWHERE),
                                    "memory", stretches_of(lab), "searched", notes.searched,
                                    "passedToFile", (json_int_t)notes.passed_to_file));
    notes.searched = json_array();
    notes.passed_to_file = 0;
    notes.free_pages = pmm_manager->nr_free_pages();
    host_hole_observer = note_hole;
    return true;
}

json_t *record_steps(const struct run_plan *plan, const struct trace *trace) {
    notes.steps = json_array();
    notes.searched = json_array();
    json_t *run = run_as_planned(plan, trace, (struct observer){note_step, NULL}, true);
    host_hole_observer = NULL;
    json_decref(notes.searched);
    json_object_set_new(run, "steps", notes.steps);
    return run;
}
