/* The count of free pages that the fits in this folder share. holes.h has the rest. */
#include "holes.h"

size_t holes_free_pages;

size_t holes_nr_free_pages(void) {
    return holes_free_pages;
}
