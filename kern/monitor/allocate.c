/* The commands that allocate and free. */
#include "commands.h"

#include "stdio.h"
#include "string.h"

void report_no_room(const struct holding *holding, const char *unit) {
    cprintf("%s: no room for %zu %s; %zu pages are free\n", holding->name, holding->size, unit,
            nr_free_pages());
}

/* The free frames that touch the run, together with it. The manager may hold them in several
 * blocks. */
static struct frame_range with_free_neighbours(struct frame_range run) {
    size_t end = run.first + run.count;
    while (frame_is_free(run.first - 1))
        run.first--;
    while (frame_is_free(end))
        end++;
    return (struct frame_range){run.first, end - run.first};
}

static void free_and_tell(const char *name, struct Page *base, size_t count) {
    size_t before = nr_free_pages();
    struct frame_range freed = {descriptor_index(base), pmm_block_size(count)};
    guarded_free(base, count);
    struct frame_range run = with_free_neighbours(freed);
    cprintf("%s: freed %zu pages at frame %zu. The manager counted %zu free pages, and now %zu.\n",
            name, freed.count, nbase + freed.first - frame_zero, before, nr_free_pages());
    if (run.count > freed.count)
        cprintf(
            "  They lie in a run of %zu free pages at frame %zu; freelist shows what it merged.\n",
            run.count, nbase + run.first - frame_zero);
    else
        cprintf("  No free page touches them.\n");
}

static void release_pages(struct holding *holding) {
    free_and_tell(holding->name, holding->block, holding->size);
}

void alloc_command(char **arguments) {
    struct holding *holding = new_holding(arguments[0], arguments[1]);
    if (!holding)
        return;
    size_t asked = holding->size;
    holding->block = guarded_alloc(asked);
    if (!holding->block) {
        report_no_room(holding, "pages");
        return;
    }
    holding->release = release_pages;
    holding->size = pmm_block_size(asked);
    struct frame_range block = {descriptor_index(holding->block), holding->size},
                       run = with_free_neighbours(block);
    cprintf("%s: %zu pages at frame %zu, address %#lx\n", holding->name, holding->size,
            nbase + block.first - frame_zero, address_of(holding));
    if (holding->size > asked)
        cprintf("  The request for %zu was rounded up.\n", asked);
    cprintf("  They were cut from a run of %zu free pages at frame %zu, which leaves %zu.\n",
            run.count, nbase + run.first - frame_zero, run.count - block.count);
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
    const char *objection = guarded_objection(base, count, &frame);
    if (objection) {
        cprintf("refused: frame %zu %s\n", frame - frame_zero, objection);
        return;
    }
    if (pmm_manager->block_size) /* it has rounded the count up to the whole block */
        left_above = 0;
    struct holding *above = skipped && left_above ? unused_holding() : holding, whole = *holding;
    if (!above)
        return;
    free_and_tell(holding->name, base, count);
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
            if (!holding->block)
                cprintf("%s: freed; the manager counts %zu free pages\n", holding->name,
                        nr_free_pages());
            holding->release = NULL;
        }
    }
}
