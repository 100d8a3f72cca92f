/* Learns which sizes a heap serves, and which it keeps apart, so that no item blames it for that.
 */
#include "grader/exercises/exercises.h"

const size_t heap_bands[HEAP_BANDS] = {8,   16,  24,  32,  48,  64,   96,   128,
                                       192, 256, 400, 512, 768, 1024, 1536, 2048};

enum { LEAST_LIMIT = 64, ORDINARY_SIZES = 512, WIDEST_HEADER = 128 };

static struct case_builder new_probe(void) {
    struct case_builder builder = {.trace = trace_new("probe"), .takes_bytes = true};
    add_range(&builder, LARGE_FIRST, LARGE_PAGES);
    return builder;
}

/* Beyond its classes, a heap returns NULL or fails an assertion. */
static bool refuses(struct machine *machine, struct run_options options, size_t size) {
    struct case_builder probe = new_probe();
    take(&probe, size);
    struct verdict verdict = examine(machine, &probe.trace, options);
    return (verdict.fault.kind == FAULT_CRASH && verdict.outcome.failure_line) ||
           (verdict.outcome.done && verdict.outcome.results[0].where == NOWHERE);
}

static bool fails_on_a_few(struct machine *machine, struct run_options options, size_t size) {
    struct case_builder probe = new_probe();
    fill_and_refill(&probe, size);
    return fault_on(machine, &probe.trace, options).kind;
}

/* A fault in an ordinary size is a fault in any item. One in a larger size belongs to heap-sizes.
 */
size_t largest_size_served(struct machine *machine, struct run_options options) {
    size_t band = 0;
    while (heap_bands[band] < ORDINARY_SIZES)
        band++;
    if (!refuses(machine, options, ORDINARY_SIZES)) {
        while (band + 1 < HEAP_BANDS && !fails_on_a_few(machine, options, heap_bands[band + 1]))
            band++;
        return heap_bands[band];
    }
    while (heap_bands[--band] >= LEAST_LIMIT)
        if (!refuses(machine, options, heap_bands[band]))
            return heap_bands[band];
    return ORDINARY_SIZES;
}

/* Two objects of one band are followed by two of the next. Where they do not lie side by side, a
 * zone may end. Slots of fixed sizes are no zones: nothing in them can merge. */
struct frame_range *find_zones(struct machine *machine, struct run_options options) {
    struct frame_range *ends = NULL;
    bool cuts_to_measure = false;
    for (size_t band = 1; band < HEAP_BANDS && heap_bands[band] <= machine->served; band++) {
        size_t low = heap_bands[band - 1], high = heap_bands[band];
        struct case_builder probe = new_probe();
        for (size_t i = 0; i < 4; i++)
            take(&probe, i < 2 ? low : high);
        struct outcome outcome = machine_run(machine, &probe.trace, options);
        size_t steps[3] = {0};
        for (size_t i = 1; i < outcome.done; i++)
            steps[i - 1] = (size_t)llabs(outcome.results[i].where - outcome.results[i - 1].where);
        if (steps[1] > 2 * high + WIDEST_HEADER)
            PUSH(ends, (struct frame_range){low, high - low});
        else
            cuts_to_measure |= steps[0] < steps[2] && steps[2] < high + WIDEST_HEADER;
    }
    return cuts_to_measure ? ends : NULL;
}
