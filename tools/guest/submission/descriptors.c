/* descriptors.h for a submission's own struct Page, whose layout is in its exports. */
#include "descriptors.h"

#include "commands.h"
#include "kernel_map.h"
#include "machine.h"
#include "memmap.h"
#include "string.h"
#include "submission.h"

extern char kernel_end[];

static uint64_t end_of_ram(void) {
    return segments[segment_count - 1].end;
}

/* There is room for 1 GiB between ucore's offset and the end of the address space. */
bool has_ucore_mapping(void) {
    return end_of_ram() - DRAM_BASE < level_size(GIGAPAGE_LEVEL) && segments[0].start >= DRAM_BASE;
}

/* A program may take a negative address for an error, so it sees that same gigabyte low down. */
void map_ram_as_ucore_does(void) {
    enum { PROGRAMS_ENTRY = 1 };
    submission_va_pa_offset = has_ucore_mapping() ? KERNEL_IMAGE_OFFSET : va_pa_offset;
    if (!has_ucore_mapping())
        return;
    kernel_map_image((uintptr_t)kernel_end, end_of_ram() + KERNEL_IMAGE_OFFSET, PTE_R | PTE_W);
    if (pmmlab_exports[IS_WRITTEN_FOR_LINUX]) {
        kernel_root[PROGRAMS_ENTRY] = kernel_root[level_index(KERNBASE, ROOT_LEVEL)];
        tlb_flush_all();
        submission_va_pa_offset = PROGRAMS_ENTRY * level_size(ROOT_LEVEL) - DRAM_BASE;
    }
}

size_t descriptor_size(void) {
    return pmmlab_exports[PAGE_BYTES];
}

struct Page *descriptors_in(void *storage) {
    return has_ucore_mapping() ? (void *)(PADDR(storage) + KERNEL_IMAGE_OFFSET) : storage;
}

void descriptors_reserve(struct Page *base, size_t n) {
    size_t size = descriptor_size();
    uint8_t *flags = (uint8_t *)memset(base, 0, n * size) + pmmlab_exports[FLAGS_OFFSET];
    for (size_t i = 0; i < n; i++, flags += size)
        *flags = 1 << PG_reserved;
}

bool descriptor_is_reserved(const struct Page *page) {
    return ((const uint8_t *)page)[pmmlab_exports[FLAGS_OFFSET]] >> PG_reserved & 1;
}

int *descriptor_ref(struct Page *page) {
    return (int *)((char *)page + pmmlab_exports[REF_OFFSET]);
}

struct descriptor_fields fields_of_descriptor(struct Page *page) {
    char *bytes = (char *)page;
    return (struct descriptor_fields){*(uint32_t *)(bytes + pmmlab_exports[FLAGS_OFFSET]),
                                      *(unsigned *)(bytes + pmmlab_exports[PROPERTY_OFFSET]),
                                      *descriptor_ref(page),
                                      (list_entry_t *)(bytes + pmmlab_exports[LINK_OFFSET])};
}
