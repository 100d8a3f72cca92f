/*
 * Shrinking tries simpler versions of a failing trace, and keeps each that still fails. Where that
 * gets stuck at a long trace, short random ones are tried instead.
 */
#include "grader/judge/findings.h"

#include "random.h"

enum { EFFORT_ONCE_SHORT = 150000, MOST_EFFORT = 800000 };

struct shrinker {
    struct machine *machine;
    struct run_options options;
    struct symptom symptom;
    enum shrink_effort effort;
    struct trace best;
    size_t start;
    bool needs_self_link; /* or it might drift to another bug of the same kind */
};

/* A version of the best trace. A block of size 0 is left out, together with its frees. */
struct edit {
    struct frame_range *ranges;
    uint64_t *sizes;
    bool *frees_dropped;
    size_t op_count;
};

static bool may_go_on(const struct shrinker *shrinker) {
    bool is_short = shrinker->best.op_count <= SHORT_REPRODUCER;
    size_t allowed = is_short                           ? EFFORT_ONCE_SHORT
                     : shrinker->effort == SHRINK_FULLY ? MOST_EFFORT
                                                        : MOST_EFFORT / 3;
    return shrinker->machine->effort - shrinker->start <
           (shrinker->effort == SHRINK_BRIEFLY ? allowed / 4 : allowed);
}

static struct edit edit_of(const struct trace *trace) {
    struct edit edit = {duplicate(trace->ranges, trace->range_count, sizeof(*trace->ranges)),
                        allocate(trace->block_count, sizeof(uint64_t)),
                        allocate(trace->op_count, sizeof(bool)), trace->op_count};
    for (size_t i = 0; i < trace->block_count; i++)
        edit.sizes[i] = trace->blocks[i].size;
    return edit;
}

static void copy_operations(struct trace *to, const struct trace *from, struct edit edit) {
    uint32_t *renumbered = allocate(from->block_count, sizeof(*renumbered));
    for (size_t i = 0; i < edit.op_count; i++) {
        const struct op *op = &from->ops[i];
        if (edit.sizes[op->block] == 0 || edit.frees_dropped[i])
            continue;
        if (op_allocates(op))
            renumbered[op->block] =
                (op->kind == OP_ALLOC ? trace_alloc : trace_kmalloc)(to, edit.sizes[op->block]);
        else
            repeat_free(to, renumbered[op->block], from, op);
    }
    discard(renumbered);
    discard(edit.ranges);
    discard(edit.sizes);
    discard(edit.frees_dropped);
}

static struct trace apply(const struct trace *trace, struct edit edit) {
    struct trace result = trace_new(trace->name);
    for (size_t i = 0; i < trace->range_count; i++)
        if (edit.ranges[i].count)
            trace_add_range(&result, edit.ranges[i].first, edit.ranges[i].count);
    copy_operations(&result, trace, edit);
    return result;
}

/* A manager needs room for any records that it keeps in the arena, and some cannot start small. A
 * heap is not asked for sizes that it need not serve, absurd ones aside. */
static bool is_fair(const struct shrinker *shrinker, const struct trace *trace) {
    size_t metadata = shrinker->machine->metadata;
    for (size_t i = 0; i < trace->range_count; i++)
        if (trace->ranges[i].count <= metadata ||
            trace->ranges[i].count < shrinker->options.least_pages)
            return false;
    uint64_t largest = largest_size(shrinker->machine, shrinker->options, true);
    for (size_t i = 0; largest && i < trace->block_count; i++)
        if (trace->blocks[i].size > largest && trace->blocks[i].size <= MOST_FRAMES)
            return false;
    return trace->range_count > 0;
}

/* Takes over the candidate. Whatever follows the fault is cut off. */
static bool try_trace(struct shrinker *shrinker, struct trace candidate) {
    bool fails = false;
    if (is_fair(shrinker, &candidate)) {
        struct verdict verdict =
            examine(shrinker->machine, &candidate, limited_to(shrinker->options, SHORT_LIMIT));
        bool links_itself = has_linked_itself(&verdict);
        fails = are_alike(symptom_of(&verdict), shrinker->symptom) &&
                (links_itself || !shrinker->needs_self_link);
        shrinker->needs_self_link |= fails && links_itself;
        if (fails) {
            struct edit edit = edit_of(&candidate);
            edit.op_count = MIN(verdict.fault.op + 1, candidate.op_count); /* AT_START + 1 is 0 */
            if ((verdict.options.watch & LAB_BY_REALLOC) && edit.op_count < candidate.op_count)
                edit.op_count++; /* the kfree that makes it a realloc */
            trace_destroy(&shrinker->best);
            shrinker->best = apply(&candidate, edit);
        }
        verdict_destroy(&verdict);
    }
    trace_destroy(&candidate);
    return fails;
}

static bool try_edit(struct shrinker *shrinker, struct edit edit) {
    return try_trace(shrinker, apply(&shrinker->best, edit));
}

/* Each move is tried at every index, and returns false if it does not apply or does not fail. */
typedef bool move(struct shrinker *shrinker, size_t index, size_t amount);

static bool drop_blocks_from(struct shrinker *shrinker, size_t first, size_t count,
                             bool with_their_room) {
    const struct trace *best = &shrinker->best;
    struct edit edit = edit_of(best);
    struct frame_range *last = &edit.ranges[best->range_count - 1];
    for (size_t i = first; i < MIN(first + count, best->block_count); i++) {
        last->count -= with_their_room ? MIN(edit.sizes[i], last->count) : 0;
        edit.sizes[i] = 0;
    }
    return try_edit(shrinker, edit);
}

static bool drop_blocks(struct shrinker *shrinker, size_t first, size_t count) {
    return drop_blocks_from(shrinker, first, count, false) ||
           (!shrinker->best.has_bytes && drop_blocks_from(shrinker, first, count, true));
}

/* One block takes the place of several. */
static bool fuse_blocks(struct shrinker *shrinker, size_t first, size_t count) {
    size_t end = MIN(first + count + 1, shrinker->best.block_count);
    if (end - first < 2 || shrinker->best.has_partial_free)
        return false;
    struct edit edit = edit_of(&shrinker->best);
    for (size_t i = first + 1; i < end; i++) {
        edit.sizes[first] += edit.sizes[i];
        edit.sizes[i] = 0;
    }
    return try_edit(shrinker, edit);
}

static bool drop_frees(struct shrinker *shrinker, size_t first, size_t count) {
    const struct trace *best = &shrinker->best;
    bool any = false;
    for (size_t i = 0; i < best->op_count; i++)
        any |= !op_allocates(&best->ops[i]) && best->ops[i].block - first < count;
    if (!any)
        return false;
    struct edit edit = edit_of(best);
    for (size_t i = 0; i < best->op_count; i++)
        edit.frees_dropped[i] = !op_allocates(&best->ops[i]) && best->ops[i].block - first < count;
    return try_edit(shrinker, edit);
}

static bool sweep(struct shrinker *shrinker, move *attempt, size_t amount) {
    bool progress = false;
    for (size_t first = 0; first < shrinker->best.block_count && may_go_on(shrinker);) {
        if (attempt(shrinker, first, amount))
            progress = true;
        else
            first += amount;
    }
    return progress;
}

static bool shorten(struct shrinker *shrinker) {
    bool progress = false;
    for (size_t amount = (shrinker->best.block_count + 1) / 2; amount > 0; amount /= 2) {
        progress |= sweep(shrinker, drop_blocks, amount);
        progress |= sweep(shrinker, drop_frees, amount);
        progress |= sweep(shrinker, fuse_blocks, amount);
    }
    return progress;
}

static bool reduce_range(struct shrinker *shrinker, size_t index, size_t lower_by,
                         size_t shorter_by) {
    struct edit edit = edit_of(&shrinker->best);
    edit.ranges[index].first -= lower_by;
    edit.ranges[index].count -= shorter_by;
    return try_edit(shrinker, edit);
}

static bool reduce_block(struct shrinker *shrinker, size_t block, uint64_t by, bool with_its_room) {
    struct edit edit = edit_of(&shrinker->best);
    struct frame_range *last = &edit.ranges[shrinker->best.range_count - 1];
    edit.sizes[block] -= by;
    last->count -= with_its_room ? MIN(by, last->count) : 0;
    return try_edit(shrinker, edit);
}

static bool reduce_numbers(struct shrinker *shrinker) {
    const struct trace *best = &shrinker->best;
    bool progress = false;
    for (size_t i = 0; i < best->range_count && !best->has_bytes && may_go_on(shrinker); i++)
        for (size_t by = best->ranges[i].count; by && i < best->range_count && may_go_on(shrinker);
             by /= 2)
            progress |= by <= best->ranges[i].count && reduce_range(shrinker, i, 0, by);
    for (size_t by = best->ranges[0].first;
         by && best->range_count == 1 && !best->has_bytes && may_go_on(shrinker); by /= 2)
        progress |= by <= best->ranges[0].first && reduce_range(shrinker, 0, by, 0);
    for (size_t i = 0; i < best->block_count; i++) {
        for (uint64_t by = best->blocks[i].size - 1;
             by && i < best->block_count && may_go_on(shrinker); by /= 2)
            progress |= by < best->blocks[i].size && best->blocks[i].size <= MOST_FRAMES &&
                        ((!best->has_bytes && reduce_block(shrinker, i, by, true)) ||
                         reduce_block(shrinker, i, by, false));
    }
    return progress;
}

/* However many operations it took to cut the holes, an arena can simply start out with them. */
static bool start_from_holes(struct shrinker *shrinker, size_t operations_kept) {
    const struct trace *best = &shrinker->best;
    struct edit edit = edit_of(best);
    edit.op_count -= operations_kept;
    struct trace past = apply(best, edit);
    struct verdict verdict = examine(shrinker->machine, &past, shrinker->options);
    struct trace candidate = trace_of_holes(best->name, &verdict.before);
    edit = edit_of(best);
    memset(edit.sizes, 0, past.block_count * sizeof(*edit.sizes));
    copy_operations(&candidate, best, edit);
    verdict_destroy(&verdict);
    trace_destroy(&past);
    return try_trace(shrinker, candidate);
}

static struct trace short_random_trace(const struct shrinker *shrinker, uint64_t *seed) {
    struct trace trace = trace_new(shrinker->best.name);
    size_t scale = 4UL << random_below(seed, random_below(seed, 4) ? 3 : 8),
           pages = 2 + random_below(seed, scale);
    trace_add_range(&trace, random_below(seed, 2) * random_below(seed, 8),
                    pages + shrinker->machine->metadata + shrinker->options.least_pages);
    if (shrinker->options.least_pages)
        trace_alloc(&trace, shrinker->options.least_pages);
    for (size_t left = pages; trace.op_count < SHORT_REPRODUCER;) {
        uint32_t block = (uint32_t)random_below(seed, trace.block_count + 2);
        if (block < trace.block_count && trace.blocks[block].live) {
            trace_free(&trace, block);
            left = MIN(left + trace.blocks[block].size, pages);
        } else if (left > 0 || random_below(seed, 4) == 0) {
            size_t size =
                random_below(seed, 5) || !left ? 1 + random_below(seed, 1 + pages / 4) : left;
            trace_alloc(&trace, size);
            left -= MIN(size, left);
        }
    }
    return trace;
}

static void simplify(struct shrinker *shrinker) {
    shrinker->start = shrinker->machine->effort;
    while (may_go_on(shrinker)) {
        bool shorter = shorten(shrinker), smaller = reduce_numbers(shrinker);
        if (!shorter && !smaller)
            break;
    }
}

static bool find_another_way(struct shrinker *shrinker, uint64_t seed) {
    static const size_t tails[] = {1, 3, SHORT_REPRODUCER};
    shrinker->start = shrinker->machine->effort;
    for (size_t i = 0; i < LENGTH(tails) && !rounds_up(shrinker->machine); i++)
        if (start_from_holes(shrinker, tails[i]))
            return true;
    while (may_go_on(shrinker))
        if (try_trace(shrinker, short_random_trace(shrinker, &seed)))
            return true;
    return false;
}

struct trace shrink(struct machine *machine, const struct trace *failing,
                    const struct verdict *verdict, uint64_t seed, enum shrink_effort effort) {
    struct shrinker shrinker = {
        machine, limited_to(verdict->options, USUAL_LIMIT), symptom_of(verdict),
        effort,  apply(failing, edit_of(failing)),          0,
        false};
    if (!try_trace(&shrinker, apply(failing, edit_of(failing))))
        return shrinker.best;
    simplify(&shrinker);
    if (effort == SHRINK_FULLY && !failing->has_bytes &&
        shrinker.best.op_count > SHORT_REPRODUCER && find_another_way(&shrinker, seed))
        simplify(&shrinker);
    return shrinker.best;
}
