/* Carries out one operation at a time, and remembers where each block is. */
#include "lab.h"

#include "byte_allocator.h"
#include "descriptors.h"
#include "drain.h"
#include "page_cache.h"
#include "parts.h"
#include "util.h"

static bool has(const struct lab *lab, enum lab_flag flag) {
    return lab->job->flags & flag;
}

static const struct byte_allocator *heap_of(const struct lab *lab) {
    return lab->heap ? lab->heap : byte_allocator_numbered(lab->job->heap);
}

static uint32_t count_free_pages(void) {
    size_t count = has_page_caches() ? nr_free_pages() : pmm_manager->nr_free_pages();
    return (uint32_t)MIN(count, UINT32_MAX);
}

/* All that page_insert() and page_remove() leave behind for a later free to see. */
static void map_and_unmap(struct Page *page) {
    int ref = page_ref(page);
    set_page_ref(page, 1);
    page->ref = ref;
}

void lab_start(struct lab *lab, const struct pmm_manager *manager, struct frame_range window) {
    struct job *job = lab->job;
    job->done = job->started = 0;
    job->spoiled_frame = NOWHERE;
    job->spoiled_descriptor = false;
    job->object_damage = OBJECT_INTACT;
    job->refusal = LAB_NOTHING_REFUSED;
    list_init(&lab->movable);
    lab->ops_listed = 0;
    meter_calibrate();
    arena_start(manager, window);
    if (has(lab, LAB_WATCH))
        watch_start(lab);
    for (size_t i = 0; i < job->range_count; i++)
        arena_add((struct frame_range){lab->origin + lab->ranges[i].first, lab->ranges[i].count});
    set_up_exercise(lab);
    if (has(lab, LAB_TRUST))
        ledger_trust_the_manager();
    if (has(lab, LAB_MAPPED))
        map_and_unmap(page_at(lab, lab_lowest_frame(lab)));
    if (has(lab, LAB_CACHE))
        page_caches_start();
    job->initial_free_pages = count_free_pages();
    job->page_move_count = 0;
    heap_of(lab)->init();
    job->started = true;
}

static int64_t frame_of(const struct lab *lab, const struct Page *page) {
    uintptr_t distance = (uintptr_t)page - (uintptr_t)page_at(lab, 0);
    if (distance % descriptor_size() || distance / descriptor_size() >= lab->job->span)
        return page ? WILD_POINTER : NOWHERE;
    return (int64_t)(distance / descriptor_size());
}

static page_allocator *allocator_for(const struct lab *lab, const struct op *op) {
    if (op->is_pinned || !pmm_manager->alloc_movable_pages)
        return has(lab, LAB_DIRECT) ? pmm_manager->alloc_pages : alloc_pages;
    return has(lab, LAB_DIRECT) ? pmm_manager->alloc_movable_pages : alloc_movable_pages;
}

static int64_t run_alloc(struct lab *lab, const struct op *op, uint32_t *cost) {
    int64_t frame = NOWHERE;
    if (op->size || !has(lab, LAB_SKIP_ZERO))
        frame = frame_of(lab, meter_alloc_pages(allocator_for(lab, op), size_of_request(op), cost));
    lab->pieces[op->piece] = (struct piece){.where = frame,
                                            .block = op->block,
                                            .count = frame < 0 ? 0 : (uint32_t)op->size,
                                            .is_pinned = op->is_pinned};
    if (frame >= 0 && lab->job->has_partitions)
        take_whole_partition(lab, &lab->pieces[op->piece]);
    if (frame >= 0 && has(lab, LAB_WATCH))
        watch_allocated(lab, (size_t)frame, op->size);
    return frame;
}

static void cut_piece(struct lab *lab, const struct op *op) {
    struct piece *piece = &lab->pieces[op->piece], above = *piece;
    uint32_t skipped = op->offset + (uint32_t)op->size - piece->offset;
    above.where += skipped;
    above.offset += skipped;
    above.count -= skipped;
    piece->count = op->offset - piece->offset;
    if (above.count)
        lab->pieces[op->spare ? op->spare : op->piece] = above;
}

static int64_t run_free(struct lab *lab, const struct op *op, uint32_t *cost) {
    const struct piece *piece = &lab->pieces[op->piece];
    if (piece->count == 0)
        return NOWHERE;
    int64_t frame = piece->where + op->offset - piece->offset;
    if (pmm_manager->block_size && op->size != piece->count) {
        lab->job->refusal = LAB_PART_OF_A_BLOCK;
        lab->job->refused_frame = frame;
        return NOWHERE;
    }
    cut_piece(lab, op);
    if (has(lab, LAB_WATCH))
        lab->job->spoiled_frame = watch_release(lab, (size_t)frame, op->size);
    if (lab->job->spoiled_frame == NOWHERE)
        meter_free_pages(has(lab, LAB_DIRECT) ? pmm_manager->free_pages : free_pages,
                         page_at(lab, (size_t)frame), op->size + piece->unused, cost);
    return frame;
}

/* An object's piece has a count of 0, so compaction leaves it, and its slab, in place. */
static int64_t run_kmalloc(struct lab *lab, const struct op *op, uint32_t *cost) {
    char *object = meter_alloc_bytes(heap_of(lab)->alloc, size_of_request(op), cost);
    lab->pieces[op->piece] = (struct piece){
        .where = object ? (int64_t)byte_in_arena(lab, object) : NOWHERE, .object = object};
    return lab->pieces[op->piece].where;
}

static int64_t run_kfree(struct lab *lab, const struct op *op, uint32_t *cost) {
    int64_t byte = lab->pieces[op->piece].where;
    if (byte != NOWHERE)
        meter_free_bytes(heap_of(lab)->free, lab->pieces[op->piece].object, cost);
    return byte;
}

static void list_if_live(struct lab *lab, size_t piece) {
    struct relocation *block = &lab->relocations[piece];
    if (!lab->pieces[piece].count || lab->pieces[piece].is_pinned || block->count)
        return;
    *block = (struct relocation){.from = page_at(lab, (size_t)lab->pieces[piece].where),
                                 .count = lab->pieces[piece].count};
    list_add_before(&lab->movable, &block->link);
}

/* A live piece was on the last compaction's list, or has been made since. A relocation with a count
 * of 0 is on no list. */
static void list_live_pieces(struct lab *lab) {
    list_entry_t *last_listed = lab->movable.prev;
    for (bool is_done = list_empty(&lab->movable); !is_done;) {
        struct relocation *block = to_struct(lab->movable.next, struct relocation, link);
        is_done = &block->link == last_listed;
        list_del(&block->link);
        block->count = 0;
        list_if_live(lab, (size_t)(block - lab->relocations));
    }
    for (size_t piece = 0; lab->ops_listed == 0 && piece < lab->job->used_count; piece++)
        list_if_live(lab, piece);
    for (; lab->ops_listed <= lab->job->done; lab->ops_listed++) {
        list_if_live(lab, lab->ops[lab->ops_listed].piece);
        list_if_live(lab, lab->ops[lab->ops_listed].spare);
    }
}

/* A trace's blocks have no contents, so only their frames change. */
static int64_t run_compact(struct lab *lab) {
    if (!pmm_manager->restartable) {
        lab->job->refusal = LAB_NOT_RESTARTABLE;
        return 0;
    }
    if (lab->job->piece_count)
        list_live_pieces(lab);
    size_t moved = compact_frames(&lab->movable);
    list_for_each (entry, &lab->movable) {
        const struct relocation *block = to_struct(entry, struct relocation, link);
        lab->pieces[block - lab->relocations].where = frame_of(lab, block->to);
    }
    return (int64_t)moved;
}

static int64_t run(struct lab *lab, const struct op *op, uint32_t *cost) {
    switch (op->kind) {
    case OP_ALLOC:
        return run_alloc(lab, op, cost);
    case OP_RETRY:
        return lab->pieces[op->piece].count ? lab->pieces[op->piece].where
                                            : run_alloc(lab, op, cost);
    case OP_FREE:
        return run_free(lab, op, cost);
    case OP_KMALLOC:
        return has(lab, LAB_WATCH_OBJECTS) ? watched_kmalloc(lab, heap_of(lab), op)
                                           : run_kmalloc(lab, op, cost);
    case OP_KFREE:
        return has(lab, LAB_WATCH_OBJECTS) ? watched_kfree(lab, heap_of(lab), op)
                                           : run_kfree(lab, op, cost);
    default:
        return run_compact(lab);
    }
}

bool lab_step(struct lab *lab) {
    struct job *job = lab->job;
    if (job->done == job->op_count) {
        if (has(lab, LAB_WATCH))
            job->spoiled_frame = watch_end(lab);
        if (has(lab, LAB_WATCH_OBJECTS))
            check_live_objects(lab);
        if (has(lab, LAB_WATCH_OBJECTS) && heap_of(lab)->find_stray_writes)
            heap_of(lab)->find_stray_writes();
        return false;
    }
    struct result result = {0};
    result.where = run(lab, &lab->ops[job->done], &result.instructions);
    if (job->spoiled_frame != NOWHERE || job->refusal)
        return false;
    if (job->done + 1 == job->op_count)
        page_caches_drain();
    result.free_pages = count_free_pages();
    lab->results[job->done] = result;
    job->done++;
    calls_finished++;
    return true;
}

static void list_block(struct frame_range block, void *argument) {
    struct lab *lab = argument;
    lab->page_moves[lab->job->page_move_count++] = (struct page_move){
        .frame = (uint32_t)(block.first - lab->origin), .count = (uint32_t)block.count};
}

void lab_drain(struct lab *lab) {
    /* Without the guards, the ledger has not heard of the blocks that are live. */
    for (size_t i = 0; has(lab, LAB_DIRECT) && i < lab->job->piece_count; i++)
        for (size_t frame = (size_t)lab->pieces[i].where, left = lab->pieces[i].count;
             left > 0 && frame < lab->job->span; frame++, left--)
            ledger_set_allocated((struct frame_range){lab->origin + frame - nbase, 1});
    lab->job->is_drained = drain_manager(list_block, lab, MOST_FREE_BLOCKS);
}
