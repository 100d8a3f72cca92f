/* What a bare manager needs outside this tree, as tests/released/standalone.txt builds it. New
 * programs should take make library, which has the guards and a heap too. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "contract.h"

/* Set these before the manager's init(): `pages` has one entry for each frame from `nbase` up to,
 * but not including, `npage`. */
struct Page *pages;
size_t nbase, npage;

void pmm_note_reference(const struct Page *page) {
    (void)page;
}

void panic_at(const char *file, int line, const char *format, ...) {
    va_list args;
    va_start(args, format);
    fprintf(stderr, "%s:%d: ", file, line);
    vfprintf(stderr, format, args);
    fputc('\n', stderr);
    va_end(args);
    abort();
}

/* A manager's check() restarts it on the kernel's own arena, which is not here. */

void check_contract(void) {
    panic("check() runs only inside the tree: use make qemu");
}

void check_story(const struct step *story) {
    (void)story;
    check_contract();
}

void check_region_story(const struct region_step *story) {
    (void)story;
    check_contract();
}

void check_single_hole(size_t length, size_t n) {
    (void)length, (void)n;
    check_contract();
}

void check_twin_of(const struct pmm_manager *twin) {
    (void)twin;
    check_contract();
}
