/* The exercise of a byte allocator: a SLUB or a malloc. */
#include "exercises/heap.h"

#include "exercises/exercises.h"

static const char *objection(const struct trace *trace) {
    for (size_t i = 0; i < trace->op_count; i++)
        if (trace->ops[i].kind != OP_KMALLOC && trace->ops[i].kind != OP_KFREE)
            return _("a heap takes only kmalloc and kfree, and this trace has other operations");
    return NULL;
}

static bool serves_an_object(struct machine *machine, struct run_options options) {
    struct trace trace = trace_new("probe");
    trace_set_pages(&trace, DEFAULT_FRAMES);
    trace_kmalloc(&trace, 24);
    bool serves = fault_on(machine, &trace, options).kind == FAULT_NONE;
    trace_destroy(&trace);
    return serves;
}

/* A heap that works only on the page manager in its own file is given that one. */
static void prepare(struct machine *machine, struct run_options options) {
    const struct entries *entries = &machine->subject.submission->entries;
    machine->missing_calls = (entries->exports[HEAP_CALLOC] ? 0 : LAB_BY_CALLOC) |
                             (entries->exports[HEAP_REALLOC] ? 0 : LAB_BY_REALLOC);
    if (!entries->manager || serves_an_object(machine, options))
        return;
    options.observe |= USE_OWN_PAGES;
    machine->needs = serves_an_object(machine, options) ? USE_OWN_PAGES : 0;
}

static const struct rules safety = {.judge = &heap_judge, .overlooked = MINOR_FAULTS};

const struct exercise heap_exercise = {
    .noun = N_("heap"),
    .interface = &heap_interface,
    .items = heap_items,
    .random_item = &heap_random_item,
    .ordinary_work = work_of_a_heap,
    .judge = &heap_judge,
    .safety = &safety,
    .faults = heap_faults,
    .flags = LAB_WATCH_OBJECTS,
    .ways_to_replay = {0, LAB_BY_CALLOC, LAB_BY_REALLOC},
    .way_count = 3,
    .prepare = prepare,
    .objection = objection,
    .diagnose = diagnose_heap,
    .illustrate = illustrate_heap,
    .is_only_for_submissions = true,
};
