/* The exercises of page managers: a fit, a buddy, and "any", which turns out to be one of those. */
#include "grader/exercises/exercises.h"

enum { PROBE_PAGES = 1024 };

static const char *objection_of_a_fit(const struct trace *trace) {
    return trace->has_bytes || trace->has_compact
               ? _("only alloc and free can be judged, not kmalloc or compact")
               : NULL;
}

static const char *objection_of_a_buddy(const struct trace *trace) {
    if (trace->has_partial_free && !objection_of_a_fit(trace))
        return _("it frees part of a block, and a buddy frees whole blocks only");
    return objection_of_a_fit(trace);
}

static bool wrote_to_a_free_frame(const struct machine *machine, const struct model *model) {
    for (size_t frame = 0; frame < model->span; frame++)
        if (model->is_free[frame] && guest_frame_is_written(&machine->guest, frame))
            return true;
    return false;
}

/* Frames that are never handed out are metadata if the manager writes there, and lost if not. */
static void measure_metadata(struct machine *machine, struct run_options options) {
    struct trace trace = trace_new("probe");
    trace_set_pages(&trace, PROBE_PAGES);
    machine_survey(machine, &trace, options);
    struct model withheld = model_of(&trace);
    size_t count = PROBE_PAGES;
    for_each (top, machine->survey.tops) {
        model_set_owner(&withheld, *top, OWNER_RESERVED);
        count -= top->count;
    }
    bool written = wrote_to_a_free_frame(machine, &withheld);
    if (count && !written) { /* a drained manager's records may be all zeros */
        machine_run(machine, &trace, options);
        written = wrote_to_a_free_frame(machine, &withheld);
    }
    machine->metadata = written && count <= PROBE_PAGES * 3 / 4 ? count : 0;
}

static void tell_fit_from_buddy(struct machine *machine, struct run_options options) {
    struct trace trace = trace_new("probe");
    trace_set_pages(&trace, 1000);
    trace_alloc(&trace, 600);
    trace_alloc(&trace, 5);
    struct outcome outcome = machine_run(machine, &trace, options);
    const struct result *results = outcome.results;
    bool rounds =
        outcome.done == 2 && results[1].where >= 0 &&
        (results[0].where == NOWHERE || results[0].free_pages - results[1].free_pages == 8);
    machine->subject.exercise = rounds ? &buddy_exercise : &fit_exercise;
    if (rounds)
        measure_metadata(machine, options);
}

#define OF_EVERY_PAGE_MANAGER                                                                      \
    .noun = N_("page manager"), .interface = &page_interface, .items = page_items,                 \
    .random_item = "random", .ordinary_work = work_of_a_page_manager, .safety = &safety_rules,     \
    .faults = page_faults, .flags = LAB_DIRECT | LAB_SKIP_ZERO,                                    \
    .ways_to_replay = {LAB_WATCH | LAB_WATCH_DESCRIPTORS, LAB_WATCH | LAB_WATCH_EVERY_WORD},       \
    .way_count = 2, .least_pages = least_pages_to_start, .diagnose = diagnose_pages,               \
    .illustrate = draw_pages, .own_check = "check"

const struct exercise fit_exercise = {OF_EVERY_PAGE_MANAGER, .lacks = "top-order",
                                      .judge = &fit_judge, .objection = objection_of_a_fit};

const struct exercise buddy_exercise = {OF_EVERY_PAGE_MANAGER, .lacks = "partial-free",
                                        .judge = &buddy_judge, .objection = objection_of_a_buddy,
                                        .prepare = measure_metadata};

const struct exercise any_exercise = {OF_EVERY_PAGE_MANAGER, .lacks = "top-order",
                                      .prepare = tell_fit_from_buddy};
