/* Measures each manager on each workload that the claims use. */
#include "claims/claims.h"

#include "bench/bench.h"

enum { LOAD_PERCENT = 70, ROUNDS = 4000, SCAN_STEPS_A_PEAK = 200 };

const char *const group_names[] = {"real", "mixed", "narrow", "wide", "pow2", "bimodal"};

/* Room for about 400 blocks of each kind's mean size. */
static const size_t group_pages[] = {0, 3400, 12800, 51400, 12800, 6000};
static const char *const recordings[] = {"linux-boot", "linux-compile", "linux-files",
                                         "linux-net",  "linux-thp",     "user-malloc"};

static struct {
    size_t looks, looks_in_allocations;
    bool *merges; /* for each operation, whether it is a free that touches a hole */
} watch;

static void count_look(struct lab_event event, void *unused) {
    (void)unused;
    watch.looks += event.kind == EVENT_EXAMINED;
}

static bool watch_step(const struct lab *lab, void *argument) {
    const struct trace *trace = argument;
    size_t done = lab->job->done;
    if (done > trace->counted_from) {
        const struct op *op = &lab->ops[done - 1];
        int64_t where = lab->results[done - 1].where;
        watch.looks_in_allocations += op->kind == OP_ALLOC ? watch.looks : 0;
        watch.merges[done - 1] =
            op->kind == OP_FREE && where >= 0 &&
            (frame_is_free((size_t)where - 1) || frame_is_free((size_t)where + op->size));
    }
    watch.looks = 0;
    return true;
}

static void put(json_t *sample, const char *manager, const char *metric, double value) {
    json_object_set_new(sample, format("%s %s", manager, metric), json_real(value));
}

static void measure_manager(json_t *sample, const char *name, bool scan, const struct trace *trace,
                            struct guest *guest) {
    const struct manager_entry *entry = find_manager(name);
    if (!entry) {
        set_error(guest->error, "the claims need the manager %s", name);
        return;
    }
    struct run_plan plan = plan_for_manager(entry);
    watch.looks_in_allocations = 0;
    lab_listen(count_look, NULL);
    json_t *summary =
        run_as_planned(&plan, trace, (struct audience){.observer = {watch_step, (void *)trace}},
                       false, guest->error)
            .figures;
    lab_listen(NULL, NULL);
    put(sample, name, "largest hole", json_number_at(summary, "mean_largest_hole"));
    put(sample, name, "holes", json_number_at(summary, "mean_holes"));
    put(sample, name, "search", (double)watch.looks_in_allocations);
    json_decref(summary);

    struct cost cost =
        measure(guest, name, trace, (struct run_settings){.flags = LAB_DIRECT}, watch.merges);
    if (*cost.error)
        set_error(guest->error, "%s on %s: %s", name, trace->name, cost.error);
    put(sample, name, "allocation", cost.alloc);
    put(sample, name, "free", cost.free);
    put(sample, name, "pair", cost.alloc + cost.free);
    put(sample, name, "merging free", cost.marked);
    if (!scan)
        return;
    size_t peak = peak_frames(trace),
           arena = smallest_arena(entry, trace, LAB_SLUB, MAX(peak / SCAN_STEPS_A_PEAK, 1));
    put(sample, name, "arena", (double)(arena ? arena : peak * LARGEST_ARENA_MULTIPLE));
}

static json_t *take_sample(size_t index, void *argument) {
    static const char *const managers[] = {"first_fit",       "next_fit", "best_fit", "worst_fit",
                                           "best_fit_sorted", "lifo_fit", "quick_fit"};
    enum { SCANNED = 4 };
    size_t per_group = *(size_t *)argument * LIFETIME_COUNT, group = REAL_GROUP;
    struct error error = {0};
    struct trace trace;
    if (index < LENGTH(recordings)) {
        trace = trace_load_shipped(recordings[index], (struct read_options){0}, &error);
    } else {
        index -= LENGTH(recordings);
        group = 1 + index / per_group;
        trace = generate(find_workload(group_names[group]),
                         (struct workload_settings){1 + index % per_group, group_pages[group],
                                                    LOAD_PERCENT, ROUNDS, index % LIFETIME_COUNT});
    }
    json_t *sample = json_pack("{sI}", "group", (json_int_t)group);
    struct guest guest = counting_guest(NULL, &error);
    watch.merges = allocate(trace.op_count, sizeof(bool));
    for (size_t i = 0; i < LENGTH(managers) && !error.message; i++)
        measure_manager(sample, managers[i], i < SCANNED, &trace, &guest);
    guest_stop(&guest);
    return error.message ? json_text(error.message) : sample;
}

json_t *take_samples(size_t seeds, struct error *error) {
    return run_all_in_parallel("workloads",
                               LENGTH(recordings) + (GROUP_COUNT - 1) * seeds * LIFETIME_COUNT,
                               take_sample, &seeds, error);
}
