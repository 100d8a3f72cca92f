/*
 * Records what one call changes in the descriptors, and in a heap's pages. They are made read-only
 * for that call, so each store to one traps. The handler notes the store, and carries it out
 * through the direct map.
 */
#include "descriptors.h"
#include "kernel_map.h"
#include "machine.h"
#include "string.h"
#include "submission.h"
#include "trap.h"

/* A loop that clears thousands of descriptors would trap for too long. One that fills a slab would
 * leave no room for the changes after it. */
enum { MOST_TRAPS = 1500, MOST_REPEATS_IN_MEMORY = 3 };

extern char kernel_end[];

bool is_inside_list_call;

struct addresses {
    uintptr_t start, end;
};

static struct addresses descriptors, memory;
static size_t traps;
static bool is_recording;

static bool contains(struct addresses range, uintptr_t address, size_t margin) {
    return range.end && address + margin >= range.start && address < range.end + margin;
}

static void set_writable(struct addresses range, bool writable) {
    for (uintptr_t va = range.start; va < range.end;) {
        int level;
        pte_t *leaf = find_leaf(kernel_root, va, &level);
        *leaf = writable ? *leaf | PTE_W : *leaf & ~(pte_t)PTE_W;
        va = ROUNDDOWN(va, level_size(level)) + level_size(level);
    }
    tlb_flush_all();
}

void stop_recording_changes(void) {
    if (is_recording) {
        set_writable(descriptors, true);
        set_writable(memory, true);
    }
    is_recording = is_inside_list_call = false;
    trap_set_handler(STORE_PAGE_FAULT, NULL);
}

static void add_change(struct change change) {
    struct observations *seen = &job_mailbox->observations;
    if (is_recording && seen->change_count < MOST_CHANGES)
        seen->changes[seen->change_count++] = change;
}

/* The spare descriptor below `pages` has the index -1. */
static int64_t index_at(uintptr_t address) {
    return (int64_t)((address - descriptors.start) / descriptor_size()) - 1;
}

static int64_t frame_at(uintptr_t address) {
    if (contains(memory, address, 0))
        return NODE_IN_MEMORY +
               (int64_t)(address - (uintptr_t)submitted_address(job_mailbox->origin));
    if (!contains(descriptors, address, 0))

        return address ? NODE_ELSEWHERE : NODE_NULL;
    return index_at(address) + (int64_t)nbase - (int64_t)job_mailbox->origin;
}

void record_list_call(unsigned call, const void *at, const void *node, struct source_place place) {
    add_change((struct change){.kind = call,
                               .frame = frame_at((uintptr_t)node),
                               .before = frame_at((uintptr_t)at),
                               .place = place});
}

void record_page_move(enum move_kind kind, size_t frame, size_t n, const void *caller) {
    if (is_recording && kind != PAGES_DENIED)
        add_change((struct change){.kind = kind == PAGES_TAKEN ? CHANGE_TAKES_PAGES
                                                               : CHANGE_GIVES_BACK_PAGES,
                                   .frame = (int64_t)(frame - job_mailbox->origin),
                                   .after = (int64_t)n,
                                   .pc = (uintptr_t)caller - 1});
}

/* Indexed by enum change_kind, from CHANGE_REF on. */
struct fields {
    int64_t values[CHANGE_OTHER_FIELD - CHANGE_REF];
};

static struct fields fields_of(const char *page) {
    const list_entry_t *link = (const list_entry_t *)(page + pmmlab_exports[LINK_OFFSET]);
    return (struct fields){{*(const int *)(page + pmmlab_exports[REF_OFFSET]),
                            *(const uint32_t *)(page + pmmlab_exports[FLAGS_OFFSET]),
                            *(const uint32_t *)(page + pmmlab_exports[PROPERTY_OFFSET]),
                            frame_at((uintptr_t)link->prev), frame_at((uintptr_t)link->next)}};
}

static void store(uintptr_t address, const void *bytes, size_t size) {
    memcpy(KADDR(physical_address_of(address)), bytes, size);
}

static void store_and_record(const struct trapframe *tf, uintptr_t address, uint64_t value,
                             size_t size) {
    const char *page = (const char *)descriptor_after(pages, index_at(address));
    struct fields before = fields_of(page);
    bool is_unexplained = memcmp((void *)address, &value, size) != 0;
    store(address, &value, size);
    struct fields after = fields_of(page);
    struct change change = {.frame = frame_at(address), .pc = tf->epc, .caller = tf->gpr.ra - 1};
    for (size_t i = 0; i < LENGTH(before.values); i++) {
        change.kind = (uint32_t)(CHANGE_REF + i);
        change.before = before.values[i];
        change.after = after.values[i];
        if (change.before != change.after)
            add_change(change);
        is_unexplained &= change.before == change.after;
    }
    change.kind = CHANGE_OTHER_FIELD;
    size_t offset_in_link = address - (uintptr_t)page - pmmlab_exports[LINK_OFFSET];
    if (is_unexplained && offset_in_link >= sizeof(list_entry_t))
        add_change(change);
}

static void record_store_in_memory(const struct trapframe *tf, uint64_t value, size_t size) {
    const struct observations *seen = &job_mailbox->observations;
    size_t repeats = 0;
    for (size_t i = 0; i < seen->change_count; i++)
        repeats += seen->changes[i].pc == tf->epc && seen->changes[i].caller == tf->gpr.ra - 1;
    bool is_a_pointer =
        size == sizeof(void *) &&
        (contains(memory, value, 0) || (value >= KERNBASE && value < -(uint64_t)PGSIZE));
    if (size < sizeof(value))
        value &= (1UL << 8 * size) - 1;
    if (repeats < MOST_REPEATS_IN_MEMORY)
        add_change((struct change){
            is_a_pointer ? CHANGE_POINTER : CHANGE_NUMBER, frame_at(tf->badvaddr), (int64_t)size,
            is_a_pointer ? frame_at(value) : (int64_t)value, tf->epc, .caller = tf->gpr.ra - 1});
}

struct store_instruction {
    size_t length, size, source_register; /* a length of 0 if it is no plain store */
};

/* sb, sh, sw and sd, and the compressed c.sw and c.sd, as the RISC-V specification encodes them. */
static struct store_instruction decode(const uint16_t *instruction) {
    unsigned low = instruction[0];
    if ((low & 0x7f) == 0x23)
        return (struct store_instruction){4, 1U << (low >> 12 & 3), instruction[1] >> 4 & 31};
    if ((low & 0xc003) == 0xc000)
        return (struct store_instruction){2, low & 0x2000 ? 8 : 4, 8 + (low >> 2 & 7)};
    return (struct store_instruction){0};
}

/* Whatever shares a megapage with them traps too, and is only carried out. */
static bool on_store_fault(struct trapframe *tf) {
    uintptr_t address = tf->badvaddr, megapage = level_size(MEGAPAGE_LEVEL);
    struct store_instruction instruction = decode((const uint16_t *)tf->epc);
    bool is_near = contains(descriptors, address, megapage) || contains(memory, address, megapage);
    if (!is_near || physical_address_of(address) < PADDR(kernel_end) || !instruction.length ||
        ++traps > MOST_TRAPS) {
        stop_recording_changes(); /* the store is tried again, and a real fault then shows */
        return true;
    }
    uint64_t value = ((const uintptr_t *)&tf->gpr)[instruction.source_register];
    if (contains(memory, address, 0) && !is_inside_list_call)
        record_store_in_memory(tf, value, instruction.size);
    if (contains(descriptors, address, 0) && !is_inside_list_call)
        store_and_record(tf, address, value, instruction.size);
    else
        store(address, &value, instruction.size);
    tf->epc += instruction.length;
    return true;
}

void start_recording_changes(void) {
    if (!has_ucore_mapping())
        return;
    struct lab lab = lab_of_job();
    descriptors = (struct addresses){(uintptr_t)descriptor_after(pages, -1),
                                     (uintptr_t)arena_descriptor(npage + 1)};
    if (pmmlab_exports[HEAP_ALLOC])
        memory = (struct addresses){
            (uintptr_t)submitted_address(job_mailbox->origin + lab_lowest_frame(&lab)),
            (uintptr_t)submitted_address(npage)};
    traps = 0;
    is_recording = true;
    trap_set_handler(STORE_PAGE_FAULT, on_store_fault);
    set_writable(descriptors, false);
    set_writable(memory, false);
}

void record_flags_of_freed(const struct Page *base, size_t n) {
    for (size_t i = 0; i < n; i++) {
        struct fields fields = fields_of((const char *)descriptor_after(base, (ptrdiff_t)i));
        job_mailbox->observations.flags_of_freed |=
            (uint32_t)fields.values[CHANGE_FLAGS - CHANGE_REF];
    }
}
