/* What kern/mm needs of a machine, in a browser. tools/host has the same for a program. */
#include "host.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "bits.h"
#include "guards.h"
#include "managers.h"

_Thread_local size_t host_hart_index;

/* The page supplies it. It throws an exception, and the page then starts a new machine. */
__attribute__((import_module("page"), import_name("panic"), noreturn)) void
page_panic(const char *message);

int cprintf(const char *format, ...) {
    (void)format;
    return 0;
}

void panic_at(const char *file, int line, const char *format, ...) {
    static char message[256];
    size_t length = (size_t)snprintf(message, sizeof(message) / 2, "%.100s:%d: ", file, line);
    va_list args;
    va_start(args, format);
    vsnprintf(message + length, sizeof(message) - length, format, args);
    va_end(args);
    page_panic(message);
}

/* There are no page tables here. */
bool tables_map_any(struct frame_range run, size_t *frame) {
    *frame = run.first;
    return false;
}

/* Addresses have 32 bits here, so pages that have contents must lie below 4 GiB. */
struct frame_range host_install_ram(size_t frames, bool with_contents) {
    static void *storage, *index_memory, *contents;
    free(storage);
    free(index_memory);
    free(contents);
    bool has_addresses = !with_contents || frames < PPN(DRAM_BASE) / 2;
    storage = malloc(arena_storage_size(frames));
    index_memory = malloc(largest_index_size(frames) + 1);
    contents =
        has_addresses ? aligned_alloc(PGSIZE, with_contents ? frames * PGSIZE : PGSIZE) : NULL;
    if (!storage || !index_memory || !contents)
        return (struct frame_range){0};

    check_area = (struct frame_range){MAX((size_t)bit(log2_ceil(frames)), PPN(DRAM_BASE)), frames};
    va_pa_offset = (uintptr_t)contents - check_area.first * PGSIZE;
    arena_use_storage(check_area, storage, index_memory);
    return check_area;
}
