/* The commands that allocate and free. */
#include "commands.h"

#include "descriptors.h"
#include "guards.h"
#include "stdio.h"
#include "string.h"

void report_no_room(const struct holding *holding, const char *unit) {
    cprintf("%s: no room for %zu %s; %zu pages are free\n", holding->name, holding->size, unit,
            nr_free_pages());
}

static void release_pages(struct holding *holding) {
    guarded_free(holding->block, holding->size);
}

void alloc_command(char **arguments) {
    struct holding *holding = new_holding(arguments[0], arguments[1]);
    if (!holding)
        return;
    holding->block = guarded_alloc(holding->size);
    if (!holding->block) {
        report_no_room(holding, "pages");
        return;
    }
    holding->release = release_pages;
    holding->size = pmm_block_size(holding->size);
    size_t frame = nbase + descriptor_index(holding->block);
    cprintf("%s: %zu pages at frame %zu, address %p\n", holding->name, holding->size, frame,
            KADDR(frame << PGSHIFT));
}

void allocate_bytes(char **arguments, void *(*allocate)(size_t),
                    void (*release)(struct holding *)) {
    struct holding *holding = new_holding(arguments[0], arguments[1]);
    if (!holding)
        return;
    holding->object = allocate(holding->size);
    if (!holding->object) {
        report_no_room(holding, "bytes");
        return;
    }
    holding->release = release;
    cprintf("%s: %zu bytes at address %p\n", holding->name, holding->size, holding->object);
}

static bool is_called(const struct holding *holding, const char *name) {
    return holding->release && strcmp(holding->name, name) == 0;
}

/* `skipped` pages of the holding lie below those that are freed. */
static void cut_out(struct holding *holding, size_t skipped, size_t count) {
    struct Page *base = descriptor_after(holding->block, (ptrdiff_t)skipped);
    size_t frame, left_above = holding->size - skipped - count;
    const char *objection = pmm_free_objection(base, count, &frame);
    if (objection) {
        cprintf("refused: frame %zu %s\n", frame, objection);
        return;
    }
    if (pmm_manager->block_size) /* it has rounded the count up to the whole block */
        left_above = 0;
    struct holding *above = skipped && left_above ? unused_holding() : holding, whole = *holding;
    if (!above)
        return;
    guarded_free(base, count);
    holding->size = skipped;
    holding->release = skipped ? release_pages : NULL;
    if (left_above == 0)
        return;
    *above = whole;
    above->block = descriptor_after(base, (ptrdiff_t)count);
    above->offset += skipped + count;
    above->size = left_above;
}

static void free_part(const struct holding *named, char **numbers) {
    uint64_t offset, count;
    if (named->release != release_pages || !numbers[1]) {
        cprintf("usage: free ID OFFSET COUNT, for a block from alloc\n");
        return;
    }
    if (!number_argument(numbers[0], &offset) || !number_argument(numbers[1], &count))
        return;
    for_each_holding (holding) {
        uint64_t skipped = offset - holding->offset;
        if (is_called(holding, named->name) && skipped < holding->size &&
            count <= holding->size - skipped) {
            cut_out(holding, skipped, count);
            return;
        }
    }
    cprintf("refused: %s does not hold all of those pages\n", named->name);
}

void free_command(char **arguments) {
    const struct holding *named = holding_called(arguments[0]);
    if (named && arguments[1]) {
        free_part(named, arguments + 1);
        return;
    }
    for_each_holding (holding) {
        if (is_called(holding, arguments[0])) {
            holding->release(holding);
            holding->release = NULL;
        }
    }
}
