/* Fills each object with a byte of its own, and looks at it again when it is freed. */
#include "parts.h"

#include "string.h"

/* A piece's `offset` has its object's size here, or 0 once the heap has it back. */

static uint8_t *byte_at(const struct lab *lab, int64_t byte) {
    return (uint8_t *)KADDR(lab->origin << PGSHIFT) + byte;
}

static bool is_held(const struct lab *lab, uint64_t byte, uint64_t size) {
    uint64_t arena_bytes = lab->job->span * PGSIZE;
    if (byte >= arena_bytes || size > arena_bytes - byte || size > UINT32_MAX)
        return false;
    for (size_t frame = PPN(byte); frame <= PPN(byte + size - 1); frame++)
        if (!frame_is_allocated(lab->origin + frame - nbase))
            return false;
    return true;
}

static void expect_bytes(struct lab *lab, int64_t byte, size_t size, uint8_t value,
                         enum object_damage damage) {
    const uint8_t *start = byte_at(lab, byte), *at = start, *end = start + size;
    while (at < end && *at == value)
        at++;
    if (at == end || lab->job->spoiled_frame != NOWHERE)
        return;
    while (end[-1] == value)
        end--;
    lab->job->spoiled_frame = byte;
    lab->job->object_damage = damage;
    lab->job->damaged_bytes = (struct frame_range){(size_t)(at - start), (size_t)(end - at)};
}

static void check_object(struct lab *lab, const struct piece *piece) {
    if (piece->offset == 0 || lab->job->spoiled_frame != NOWHERE)
        return;
    if (is_held(lab, (uint64_t)piece->where, piece->offset)) {
        expect_bytes(lab, piece->where, piece->offset, filling_of(piece->block), OBJECT_CHANGED);
    } else {
        lab->job->spoiled_frame = piece->where;
        lab->job->object_damage = OBJECT_GIVEN_BACK;
    }
}

/* The object that this kmalloc resizes, or NULL. */
static struct piece *resized_by(const struct lab *lab, const struct op *op) {
    bool resizes = (lab->job->flags & LAB_BY_REALLOC) &&
                   is_a_realloc(lab->ops, lab->job->op_count, (size_t)(op - lab->ops));
    return resizes && lab->pieces[op[1].piece].offset ? &lab->pieces[op[1].piece] : NULL;
}

static void *ask_for(const struct lab *lab, const struct byte_allocator *heap, uint64_t size,
                     const struct piece *old) {
    if (old)
        return heap->realloc(old->object, size);
    if ((lab->job->flags & LAB_WITH_NULL) && heap->realloc)
        return heap->realloc(NULL, size);
    if (!(lab->job->flags & LAB_BY_CALLOC))
        return heap->alloc(size);
    if (size == UINT64_MAX) /* the product overflows to 8 */
        return heap->calloc(SIZE_MAX / 8 + 2, 8);
    return size % 4 ? heap->calloc(size, 1) : heap->calloc(size / 4, 4);
}

int64_t watched_kmalloc(struct lab *lab, const struct byte_allocator *heap, const struct op *op) {
    struct piece *piece = &lab->pieces[op->piece], *old = resized_by(lab, op);
    *piece = (struct piece){.where = NOWHERE, .block = op->block};
    if (old)
        check_object(lab, old);
    void *object =
        op->size && lab->job->spoiled_frame == NOWHERE ? ask_for(lab, heap, op->size, old) : NULL;
    if (old)
        old->is_pinned = !object;
    if (!object)
        return NOWHERE;
    uint64_t byte = byte_in_arena(lab, object);
    if (!is_held(lab, byte, op->size)) {
        lab->job->has_repeated_it |= lab->job->wild_pointer == (uintptr_t)object;
        if (!lab->job->wild_pointer)
            lab->job->wild_pointer = (uintptr_t)object;
        return WILD_POINTER;
    }
    if (old) {
        expect_bytes(lab, (int64_t)byte, MIN(op->size, old->offset), filling_of(old->block),
                     OBJECT_NOT_COPIED);
        old->offset = 0;
    } else if (lab->job->flags & LAB_BY_CALLOC) {
        expect_bytes(lab, (int64_t)byte, op->size, 0, OBJECT_NOT_ZERO);
    }
    piece->where = (int64_t)byte;
    piece->object = object;
    piece->offset = (uint32_t)op->size;
    memset(byte_at(lab, piece->where), filling_of(piece->block), op->size);
    return piece->where;
}

int64_t watched_kfree(struct lab *lab, const struct byte_allocator *heap, const struct op *op) {
    struct piece *piece = &lab->pieces[op->piece];
    check_object(lab, piece);
    if (piece->is_pinned)
        return NOWHERE;
    if ((lab->job->flags & LAB_WITH_NULL) && lab->job->spoiled_frame == NOWHERE)
        heap->free(NULL);
    if (piece->offset && lab->job->spoiled_frame == NOWHERE)
        heap->free(piece->object);

    piece->offset = 0;
    return piece->where;
}

void check_live_objects(struct lab *lab) {
    for (size_t i = 0; i < lab->job->piece_count; i++)
        check_object(lab, &lab->pieces[i]);
}
