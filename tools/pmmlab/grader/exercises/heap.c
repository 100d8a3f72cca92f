/* The exercise of a byte allocator: a SLUB or a malloc. */
#include "grader/exercises/exercises.h"

enum { PAGES_TO_START_ITS_MANAGER = 250 }; /* tiny arenas are no part of this exercise */

static const char *objection(const struct trace *trace) {
    for (size_t i = 0; i < trace->op_count; i++)
        if (trace->ops[i].kind != OP_KMALLOC && trace->ops[i].kind != OP_KFREE)
            return _("a heap takes only kmalloc and kfree, and this trace has other operations");
    return NULL;
}

/* How the heap answers a few small requests. */
struct probe {
    bool is_served, took_our_pages;
    const char *obstacle;
};

/* What a sound heap may do, and we cannot follow. */
static const char *obstacle_in(const struct machine *machine, const struct outcome *outcome) {
    const struct layout *layout = &outcome->seen->layout;
    bool took_pages_at_once = outcome->page_move_count && outcome->page_moves[0].ops_begun <= 1;
    if (!took_pages_at_once && outcome->wild_pointer >= layout->variables_start &&
        outcome->wild_pointer < layout->variables_end && !outcome->has_repeated_it)
        return _(
            "It serves objects from an array of its own. pmmlab can judge only a heap that takes "
            "its memory from alloc_pages(), mmap() or sbrk().");
    for (size_t i = 0; i < outcome->page_move_count &&
                       machine->subject.submission->entries.exports[IS_WRITTEN_FOR_LINUX];
         i++)
        if (outcome->page_moves[i].count > LARGE_PAGES && outcome->page_moves[i].count < UINT32_MAX)
            return format(_("It maps %u MiB at once, and pmmlab can give it only %d MiB in all."),
                          outcome->page_moves[i].count / 256, LARGE_PAGES / 256);
    return NULL;
}

static struct probe probe(struct machine *machine, struct run_options options) {
    struct trace trace = trace_new("probe");
    trace_add_range(&trace, LARGE_FIRST, LARGE_PAGES);
    trace_kmalloc(&trace, 1);
    trace_kmalloc(&trace, 24);
    trace_kmalloc(&trace, 24);
    struct verdict verdict = examine(machine, &trace, options);
    bool is_served = verdict.outcome.done > 1 && verdict.outcome.results[1].where >= 0;
    return (struct probe){is_served, verdict.outcome.page_move_count > 0,
                          verdict.fault.kind ? obstacle_in(machine, &verdict.outcome) : NULL};
}

/* A heap is given its own page manager if it works only on that, or never asks for our pages. */
static void choose_its_pages(struct machine *machine, struct run_options options) {
    const struct entries *entries = &machine->subject.submission->entries;
    struct probe on_ours = probe(machine, options);
    machine->obstacle = on_ours.obstacle;
    if (on_ours.is_served || !entries->manager)
        return;
    options.observe |= USE_OWN_PAGES;
    struct probe on_its_own = probe(machine, options);
    if (on_ours.took_our_pages && !on_its_own.is_served)
        return;
    machine->needs = USE_OWN_PAGES;
    machine->metadata = PAGES_TO_START_ITS_MANAGER;

    machine->obstacle = on_its_own.obstacle;
    machine->remark =
        format(_("It takes its pages from its own %s, so a bug there costs points here too.\n"),
               entries->manager);
}

static void prepare(struct machine *machine, struct run_options options) {
    const struct entries *entries = &machine->subject.submission->entries;
    machine->missing_calls = (entries->exports[HEAP_CALLOC] ? 0 : LAB_BY_CALLOC) |
                             (entries->exports[HEAP_REALLOC] ? 0 : LAB_BY_REALLOC);
    machine->largest = entries->exports[HEAP_CREATE] ? LARGEST_CACHE : 0;
    options.overlooked = MINOR_FAULTS;
    choose_its_pages(machine, options);
    options.overlooked &= ~FAULT_BIT(FAULT_NO_LARGE_SIZES);
    options.largest = 0;
    machine->served = largest_size_served(machine, options);
    if (machine->served < heap_bands[HEAP_BANDS - 1])
        machine->remark =
            format(_("%sOnly heap-sizes and heap-large asked it for more than %zu bytes. The "
                     "rubric's rule heap-largest can spare larger sizes.\n"),
                   machine->remark ? machine->remark : "", (size_t)machine->served);
    if (machine->subject.policy == POLICY_LIST_MALLOC)
        machine->zone_ends = find_zones(machine, options);
}

static const struct rules safety = {.judge = &heap_judge, .overlooked = MINOR_FAULTS};

#define OF_ANY_HEAP                                                                                \
    .noun = N_("heap"), .interface = &heap_interface, .items = heap_items,                         \
    .random_item = "heap-random", .ordinary_work = work_of_a_heap, .judge = &heap_judge,           \
    .safety = &safety, .faults = heap_faults, .flags = LAB_WATCH_OBJECTS,                          \
    .ways_to_replay = {LAB_WATCH_DESCRIPTORS, LAB_BY_CALLOC, LAB_BY_REALLOC, LAB_WITH_NULL},       \
    .way_count = 4, .prepare = prepare, .objection = objection, .diagnose = diagnose_heap,         \
    .illustrate = illustrate_heap, .own_check = "slub_check() or heap_check",                      \
    .is_only_for_submissions = true

const struct exercise heap_exercise = {OF_ANY_HEAP, .lacks = "heap-merging"};
const struct exercise list_malloc_exercise = {OF_ANY_HEAP, .lacks = ""};
