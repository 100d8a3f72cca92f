/*
 * TLSF, two-level segregated fit (Masmano, Ripoll, Crespo and Real): a close fit in constant time.
 *
 * Holes are filed by size class, one list each. The classes form rows of 64, and each row covers
 * twice the sizes of the one before:
 *
 *     row 0     1..63    one size a class        row 2   128..255   two sizes a class
 *     row 1   64..127    one size a class        row 3   256..511   four sizes a class ...
 *
 * A bitmap per row marks the lists that have holes, and one more marks the rows that do, so two
 * bit scans find the first occupied class whose every hole is large enough.
 */
#include "bits.h"
#include "contract.h"
#include "hole_list.h"

enum { COLUMN_BITS = 6, COLUMNS = 1 << COLUMN_BITS, ROWS = 32 - COLUMN_BITS + 2 };

static list_entry_t lists[ROWS * COLUMNS];
static NEAR_GP uint64_t occupied_columns[ROWS], occupied_rows;
static struct Page *end_of_pages;

static void tlsf_init(void) {
    for (size_t class = 0; class < LENGTH(lists); class ++)
        list_init(&lists[class]);
    note_free_lists(lists, LENGTH(lists));
    for (size_t row = 0; row < ROWS; row++)
        occupied_columns[row] = 0;
    occupied_rows = 0;
    end_of_pages = past_last_page();
    holes_free_pages = 0;
}

/* Like a floating-point number: an exponent, and the leading bits of the size. */
static inline size_t class_of(size_t size) {
    if (likely(size < 2 * COLUMNS))
        return size;
    size_t dropped_bits = bit_length(size / (2 * COLUMNS));
    return dropped_bits * COLUMNS + (size >> dropped_bits);
}

static inline void file_hole(struct Page *hole, size_t length) {
    size_t class = class_of(length), row = class / COLUMNS;
    if (list_empty(&lists[class])) {
        occupied_columns[row] |= bit(class % COLUMNS);
        occupied_rows |= bit(row);
    }
    list_add(&lists[class], &hole->page_link);
}

static inline void unfile_hole(struct Page *hole) {
    list_entry_t *prev = hole->page_link.prev, *next = hole->page_link.next;
    list_del(&hole->page_link);
    if (prev != next)
        return;
    size_t class = (size_t)(prev - lists), row = class / COLUMNS; /* only the head is left */
    occupied_columns[row] ^= bit(class % COLUMNS);
    if (!occupied_columns[row])
        occupied_rows ^= bit(row);
}

static inline struct Page *first_hole_of(size_t class) {
    struct Page *hole = hole_at(lists[class].next);
    if (!hole) /* never: this spares the caller a test */
        __builtin_unreachable();
    return hole;
}

static inline struct Page *find_hole(size_t n) {
    size_t class = class_of(n - 1) + 1; /* the first class with no size below n */
    if (!list_empty(&lists[class]))
        return first_hole_of(class);

    size_t row = class / COLUMNS;
    uint64_t later_columns = occupied_columns[row] >> (class % COLUMNS);
    if (later_columns)
        return first_hole_of(class + lowest_bit(later_columns));

    uint64_t later_rows = occupied_rows >> row >> 1;
    if (later_rows) {
        row += 1 + lowest_bit(later_rows);
        return first_hole_of(row * COLUMNS + lowest_bit(occupied_columns[row]));
    }

    /* Classic TLSF gives up here, although the request's own class may hold a hole that fits. */
    list_entry_t *own = &lists[class_of(n)];
    return first_fitting_hole(own->next, own, n);
}

static struct Page *tlsf_alloc_pages(size_t n) {
    if (n - 1 >= holes_free_pages) /* 0 wraps around, and fails too */
        return NULL;
    struct Page *hole = find_hole(n);
    if (!hole)
        return NULL;
    size_t left = hole_split(hole, n);
    if (left)
        file_hole(hole + n, left);
    unfile_hole(hole); /* last, so that a bit which the remainder needs is not cleared and set */
    return hole;
}

static void tlsf_free_pages(struct Page *base, size_t n) {
    struct merge merge = hole_merge_within(base, n, end_of_pages);
    if (merge.below)
        unfile_hole(merge.below);
    file_hole(merge.hole, merge.length);
    if (merge.above)
        unfile_hole(merge.above);
}

static void tlsf_init_memmap(struct Page *base, size_t n) {
    pages_unreserve(base, n);
    tlsf_free_pages(base, n);
}

static void tlsf_check(void) {
    /* clang-format off */
    static const struct step story[] = {
        {START,    "...#.....#...#...................."},
        {ALLOC(2), "...#.....#AA.#...................."}, /* the next class up, latest hole first */
        {ALLOC(4), "...#BBBB.#AA.#...................."},
        {ALLOC(1), "...#BBBBC#AA.#...................."},
        {END},
    };
    /* clang-format on */
    check_contract();
    check_story(story);
    check_single_hole(129, 129); /* 128 and 129 share a class: only the last resort finds it */
    check_single_hole(128, 129);
}

const struct pmm_manager tlsf_pmm_manager = {
    .name = "tlsf_pmm_manager",
    .init = tlsf_init,
    .init_memmap = tlsf_init_memmap,
    .alloc_pages = tlsf_alloc_pages,
    .free_pages = tlsf_free_pages,
    .nr_free_pages = holes_nr_free_pages,
    .check = tlsf_check,
    .restartable = true,
};
