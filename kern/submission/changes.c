/*
 * Records what one call changes in the descriptors. They are made read-only for that call, so each
 * store to one traps. The handler notes the store, and carries it out through the direct map.
 */
#include "descriptors.h"
#include "kernel_map.h"
#include "machine.h"
#include "string.h"
#include "submission.h"
#include "trap.h"

/* A loop that clears thousands of descriptors would trap for too long. */
enum { MOST_TRAPS = 1500 };

extern char kernel_end[];

bool is_inside_list_call;

static struct pmm_manager recorded;
static uintptr_t protected_start, protected_end;
static size_t traps;
static bool is_recording;

static void set_writable(bool writable) {
    for (uintptr_t va = protected_start; va < protected_end;) {
        int level;
        pte_t *leaf = find_leaf(kernel_root, va, &level);
        *leaf = writable ? *leaf | PTE_W : *leaf & ~(pte_t)PTE_W;
        va = ROUNDDOWN(va, level_size(level)) + level_size(level);
    }
    tlb_flush_all();
}

void stop_recording_changes(void) {
    if (is_recording)
        set_writable(true);
    is_recording = is_inside_list_call = false;
    trap_set_handler(STORE_PAGE_FAULT, NULL);
}

static void add_change(struct change change) {
    struct observations *seen = &job_mailbox->observations;
    if (is_recording && seen->change_count < MOST_CHANGES)
        seen->changes[seen->change_count++] = change;
}

static bool is_in_a_descriptor(uintptr_t address) {
    return address >= protected_start && address < protected_end;
}

/* The spare descriptor below `pages` has the index -1. */
static int64_t index_at(uintptr_t address) {
    return (int64_t)((address - protected_start) / descriptor_size()) - 1;
}

static int64_t frame_at(uintptr_t address) {
    if (!is_in_a_descriptor(address))
        return address ? NODE_ELSEWHERE : NODE_NULL;
    return index_at(address) + (int64_t)nbase - (int64_t)job_mailbox->origin;
}

void record_list_call(unsigned call, const void *at, const void *node, struct source_place place) {
    add_change((struct change){.kind = call,
                               .frame = frame_at((uintptr_t)node),
                               .before = frame_at((uintptr_t)at),
                               .place = place});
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
    memcpy(KADDR(PADDR(address)), bytes, size);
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

/* Whatever shares a megapage with the descriptors traps too, and is only carried out. */
static bool on_store_fault(struct trapframe *tf) {
    uintptr_t address = tf->badvaddr, megapage = level_size(MEGAPAGE_LEVEL);
    struct store_instruction instruction = decode((const uint16_t *)tf->epc);
    bool is_near = address + megapage >= protected_start && address < protected_end + megapage;
    if (!is_near || address < (uintptr_t)kernel_end || !instruction.length ||
        ++traps > MOST_TRAPS) {
        stop_recording_changes(); /* the store is tried again, and a real fault then shows */
        return true;
    }
    uint64_t value = ((const uintptr_t *)&tf->gpr)[instruction.source_register];
    if (is_in_a_descriptor(address) && !is_inside_list_call)
        store_and_record(tf, address, value, instruction.size);
    else
        store(address, &value, instruction.size);
    tf->epc += instruction.length;
    return true;
}

/* False for any other call, and for one that the manager makes to itself. */
static bool start_if_requested(void) {
    if (is_recording || current_op() != job_mailbox->request.recorded_op || !has_ucore_mapping())
        return false;
    protected_start = (uintptr_t)descriptor_after(pages, -1);
    protected_end = (uintptr_t)arena_descriptor(npage + 1);
    traps = 0;
    is_recording = true;
    trap_set_handler(STORE_PAGE_FAULT, on_store_fault);
    set_writable(false);
    return true;
}

static void recorded_init_memmap(struct Page *base, size_t n) {
    bool started = start_if_requested();
    recorded.init_memmap(base, n);
    if (started)
        stop_recording_changes();
}

static struct Page *recorded_alloc_pages(size_t n) {
    bool started = start_if_requested();
    struct Page *block = recorded.alloc_pages(n);
    if (started)
        stop_recording_changes();
    return block;
}

static void recorded_free_pages(struct Page *base, size_t n) {
    bool started = start_if_requested();
    for (size_t i = 0; started && i < n; i++) {
        struct fields fields = fields_of((const char *)descriptor_after(base, (ptrdiff_t)i));
        job_mailbox->observations.flags_of_freed |=
            (uint32_t)fields.values[CHANGE_FLAGS - CHANGE_REF];
    }
    recorded.free_pages(base, n);
    if (started)
        stop_recording_changes();
}

struct pmm_manager recording_changes(struct pmm_manager manager) {
    recorded = manager;
    manager.init_memmap = recorded_init_memmap;
    manager.alloc_pages = recorded_alloc_pages;
    manager.free_pages = recorded_free_pages;
    return manager;
}
