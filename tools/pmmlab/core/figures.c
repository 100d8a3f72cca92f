/* Works out a run's figures from its results and its ledger. */
#include "core/memory.h"

#include "bits.h"
#include "core/narration/narration.h"

enum { MOST_SAMPLES = 100, MOST_FRAMES_SAMPLED = 1 << 26 };

/* Linux's index: the share of free memory that requests of this order cannot use. */
static double unusable_index(const struct free_space *space, size_t order) {
    return space->pages ? (double)(space->pages - space->usable[order]) / (double)space->pages : 1;
}

/* While the run `is_live`, the ledger stands in for a manager that cannot be asked. */
static void note_first_failure(struct sampler *sampler, size_t op, const struct result *result,
                               bool is_live) {
    const struct trace *trace = sampler->trace;
    struct free_blocks held =
        sampler->asker ? sampler->asker->ask(sampler->asker, op + 1) : (struct free_blocks){0};
    if (!held.is_known && is_live)
        held = sound_free_blocks(NULL, trace->span, sampler->aligned);
    sampler->first_failure =
        (struct first_failure){step_of_op(trace, op), op, trace->ops[op].size, result->free_pages,
                               largest_free_block(held.all)};
    free_blocks_destroy(&held);
}

static void take_sample(struct sampler *sampler) {
    struct free_space space = measure_free_space(NULL, sampler->trace->span, sampler->aligned);
    sampler->samples++;
    sampler->holes += (double)space.holes;
    sampler->largest_hole += (double)space.largest_hole;
    for (size_t order = 0; order < LINUX_ORDERS; order++)
        sampler->unusable[order] += unusable_index(&space, order);
}

static void follow_regions(struct sampler *sampler, const struct lab *lab) {
    enum { EVERY = 100, MOST_FRAMES_COUNTED = 1 << 28 };
    struct regions *regions = &sampler->regions;
    size_t done = (size_t)lab->job->done, all = sampler->trace->op_count;
    regions_follow(regions, lab);
    /* A heap's pages must be counted afresh each time. Where that would take too long, there is no
     * figure. */
    bool is_too_slow = sampler->trace->has_bytes &&
                       (uint64_t)all / 2 / EVERY * sampler->trace->span > MOST_FRAMES_COUNTED;
    if (regions->all && done % EVERY == 0 && done > all / 2 && !is_too_slow) {
        regions_catch_up(regions, lab);
        sampler->huge.samples++;
        sampler->huge.whole_frames += (double)(regions->with_taken[0] * REGION_FRAMES);
        sampler->huge.free_frames += (double)regions->free_frames;
        sampler->huge.moves += (double)frames_to_move(regions);
        sampler->huge.pinned_regions += (double)regions->pinned_count;
    }
}

bool sampler_see(const struct lab *lab, void *argument) {
    struct sampler *sampler = argument;
    const struct trace *trace = sampler->trace;
    size_t done = (size_t)lab->job->done, skipped = trace->counted_from;
    size_t interval =
        1 + (trace->op_count - skipped) / MIN(MOST_SAMPLES, MOST_FRAMES_SAMPLED / trace->span);
    if (done > skipped && (done - skipped) % interval == 0 && !sampler->skips_means)
        take_sample(sampler);
    if (!sampler->skips_means)
        follow_regions(sampler, lab);
    const struct op *op = done ? &lab->ops[done - 1] : NULL;
    bool has_failed = op && op_allocates(op) && lab->results[done - 1].where < 0;
    if (op && op_allocates(op) && trace->has_spacers && is_exercise(trace))
        sampler->left[sampler->requests++] =
            has_failed || op->kind == OP_KMALLOC ? 0 : frames_left_by(lab, op);
    if (has_failed && !sampler->first_failure.step)
        note_first_failure(sampler, done - 1, &lab->results[done - 1], true);
    if (has_failed && sampler->aligned && is_exercise(trace) && op->kind != OP_KMALLOC &&
        !sampler->remark.length)
        remark_on_alignment(&sampler->remark, trace, pmm_block_size(size_of_request(op)));
    buffer_trim(&sampler->remark);
    return !sampler->next.see || sampler->next.see(lab, sampler->next.context);
}

void sampler_catch_up(struct sampler *sampler, const struct outcome *outcome) {
    for (size_t i = 0; i < outcome->done && !sampler->first_failure.step; i++)
        if (op_allocates(&sampler->trace->ops[i]) && outcome->results[i].where < 0)
            note_first_failure(sampler, i, &outcome->results[i], false);
}

/* The order at which tables show the unusable index: that of the largest request. */
static size_t telling_order(const struct trace *trace) {
    uint64_t largest = 1;
    for (size_t i = 0; i < trace->block_count; i++) {
        uint64_t size = trace->blocks[i].size;
        largest = MAX(largest, trace->blocks[i].bytes ? size / PGSIZE : size);
    }
    return MIN(log2_ceil(largest), LINUX_ORDERS - 1);
}

static void add_count(struct figures *figures, const char *key, uint64_t count) {
    figures->all[figures->count++] = (struct figure){key, (double)count, true};
}

static void add_real(struct figures *figures, const char *key, double value) {
    figures->all[figures->count++] = (struct figure){key, value, false};
}

/* What has been asked for and not given back. */
struct usage {
    uint64_t live_pages, live_bytes;
    uint64_t failed, moved;
};

static void count_operation(struct usage *usage, const struct trace *trace,
                            const struct outcome *outcome, size_t index) {
    const struct op *op = &trace->ops[index];
    const struct result *result = &outcome->results[index];
    bool was_placed_before =
        op->kind == OP_RETRY && result->free_pages == free_pages_before(outcome, index);
    if (op->kind == OP_COMPACT) {
        usage->moved += (uint64_t)result->where;
    } else if (result->where < 0) {
        usage->failed += op_allocates(op);
    } else if (!was_placed_before) {
        const struct block *block = &trace->blocks[op->block];
        uint64_t *live = block->bytes ? &usage->live_bytes : &usage->live_pages;
        uint64_t asked = op->size == block->size ? op->size - block->raised_by : op->size;
        *live = op_allocates(op) ? *live + asked : *live - MIN(*live, asked);
    }
}

static void add_usage(struct figures *figures, const struct trace *trace,
                      const struct outcome *outcome) {
    struct usage usage = {0};
    for (size_t i = 0; i < trace->used_count; i++)
        usage.live_pages += trace->used[i].count;
    uint64_t all = outcome->initial_free_pages + usage.live_pages;
    uint64_t peak = usage.live_pages, waste = 0, peak_waste = 0, peak_bytes = 0;
    for (size_t i = 0; i < outcome->done; i++) {
        count_operation(&usage, trace, outcome, i);
        uint64_t used = all - MIN(outcome->results[i].free_pages, all);
        waste = used - MIN(used, usage.live_pages + (usage.live_bytes + PGSIZE - 1) / PGSIZE);
        peak = MAX(peak, used);
        peak_waste = MAX(peak_waste, waste);
        peak_bytes = MAX(peak_bytes, usage.live_bytes + usage.live_pages * PGSIZE);
    }
    add_count(figures, "failed", usage.failed);
    add_count(figures, "peak_pages", peak);
    add_count(figures, "rounding_waste", peak_waste);
    if (trace->has_partitions)
        add_count(figures, "internal_waste", waste);
    if (trace->has_compact)
        add_count(figures, "frames_moved", usage.moved);
    if (trace->has_bytes) {
        add_count(figures, "peak_live_bytes", peak_bytes);
        add_real(figures, "utilisation", peak ? (double)peak_bytes / (double)(peak * PGSIZE) : 0);
    }
}

static void add_free_space(struct figures *figures, const struct outcome *outcome,
                           const struct sampler *sampler) {
    struct free_space space =
        measure_free_space(outcome->states, sampler->trace->span, sampler->aligned);
    size_t shown = telling_order(sampler->trace);
    add_count(figures, "free_pages", free_pages_before(outcome, outcome->done));
    add_count(figures, "holes", space.holes);
    add_count(figures, "largest_hole", space.largest_hole);
    for (size_t order = 0; order < LINUX_ORDERS; order++)
        figures->unusable_index[order] = unusable_index(&space, order);
    add_count(figures, "unusable_order", shown);
    add_real(figures, "unusable", figures->unusable_index[shown]);
    if (sampler->samples == 0)
        return;
    double samples = (double)sampler->samples;
    add_real(figures, "mean_holes", sampler->holes / samples);
    add_real(figures, "mean_largest_hole", sampler->largest_hole / samples);
    add_real(figures, "mean_unusable", sampler->unusable[shown] / samples);
}

static void add_regions(struct figures *figures, const struct sampler *sampler) {
    if (sampler->huge.samples == 0)
        return;
    add_real(figures, "huge_share", sampler->huge.whole_frames / MAX(sampler->huge.free_frames, 1));
    add_real(figures, "huge_moves", sampler->huge.moves / sampler->huge.samples);
    add_real(figures, "pinned_regions", sampler->huge.pinned_regions / sampler->huge.samples);
}

struct figures figures_of(const struct outcome *outcome, const struct sampler *sampler) {
    const struct trace *trace = sampler->trace;
    struct figures figures = {0};
    add_count(&figures, "pages", trace->pages);
    add_usage(&figures, trace, outcome);
    add_free_space(&figures, outcome, sampler);
    add_regions(&figures, sampler);
    if (outcome->done < trace->op_count)
        add_count(&figures, "stopped_at", step_of_op(trace, outcome->done));
    return figures;
}
