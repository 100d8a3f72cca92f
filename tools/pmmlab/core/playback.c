/* A manager that decides nothing: it repeats recorded answers. */
#include "core/run.h"

#include "arena.h"
#include "bits.h"
#include "byte_allocator.h"

static struct {
    const struct outcome *recorded;
    size_t next, steps, moves_made;
    struct observer observer;
} playback;

static void no_setup(void) {}

static void ignore_pages(struct Page *base, size_t n) {
    (void)base, (void)n;
}

static struct Page *recorded_block(size_t n) {
    (void)n;
    int64_t frame = playback.recorded->results[playback.next - 1].where;
    return frame < 0 ? NULL : pages + frame;
}

static size_t recorded_free_count(void) {
    return free_pages_before(playback.recorded, playback.next);
}

/* Brings the ledger up to the operation that is being played. */
static void move_pages(void) {
    const struct outcome *recorded = playback.recorded;
    for (; playback.moves_made < recorded->page_move_count; playback.moves_made++) {
        struct page_move move = recorded->page_moves[playback.moves_made];
        if (move.ops_begun > playback.next)
            return;
        if (move.kind != PAGES_DENIED && (size_t)move.frame + move.count <= npage - nbase)
            (move.kind == PAGES_TAKEN ? ledger_set_allocated : ledger_set_free)(
                (struct frame_range){move.frame, move.count});
    }
}

static void *recorded_object(size_t size) {
    (void)size;
    move_pages();
    int64_t byte = playback.recorded->results[playback.next - 1].where;
    return byte < 0 ? NULL : (char *)KADDR(nbase << PGSHIFT) + byte;
}

static void forget_object(void *object) {
    (void)object;
    move_pages();
}

/* A buddy's block may be sound as far as it was asked for, and not as far as it was rounded up. */
static bool next_block_is_free(const struct lab *lab) {
    const struct op *op = &lab->ops[playback.next];
    int64_t first = playback.recorded->results[playback.next].where;
    if (op->kind != OP_ALLOC || first < 0 || !pmm_manager->block_size)
        return true;
    for (size_t frame = (size_t)first; frame < (size_t)first + pmm_block_size(op->size); frame++)
        if (frame >= lab->job->span || !frame_is_free(frame))
            return false;
    return true;
}

static bool advance(const struct lab *lab, void *unused) {
    (void)unused;
    struct observer observer = playback.observer;
    bool go_on = !observer.see || observer.see(lab, observer.context);
    go_on = go_on && playback.next < playback.steps && next_block_is_free(lab);
    playback.next++;
    return go_on;
}

/* Whether the manager charged more than was asked for, as a buddy does. */
static bool outcome_rounds_up(const struct outcome *outcome, const struct trace *trace) {
    for (size_t i = 0; i < outcome->done && !trace->has_partitions; i++) {
        uint64_t n = trace->ops[i].size;
        if (trace->ops[i].kind == OP_ALLOC && outcome->results[i].where >= 0 && n &&
            !is_power_of_two(n))
            return n <= MOST_FRAMES &&
                   free_pages_before(outcome, i) - outcome->results[i].free_pages ==
                       bit(log2_ceil(n));
    }
    return false;
}

struct outcome play_back(const struct outcome *recorded, size_t steps, const struct trace *trace,
                         struct observer observer) {
    static const struct pmm_manager recorded_manager = {.name = "the manager",
                                                        .init = no_setup,
                                                        .init_memmap = ignore_pages,
                                                        .alloc_pages = recorded_block,
                                                        .free_pages = ignore_pages,
                                                        .nr_free_pages = recorded_free_count};

    playback.recorded = recorded;
    playback.next = playback.moves_made = 0;
    playback.steps = steps;
    playback.observer = observer;
    struct run run;
    run_prepare(&run,
                outcome_rounds_up(recorded, trace) ? with_block_size(&recorded_manager)
                                                   : &recorded_manager,
                trace, LAB_SLUB, (struct observer){advance, NULL});
    static const struct byte_allocator recorded_heap = {
        .name = "the heap", .init = move_pages, .alloc = recorded_object, .free = forget_object};
    run.lab.heap = &recorded_heap;
    run_every_step(&run);
    return run_finish(&run);
}
