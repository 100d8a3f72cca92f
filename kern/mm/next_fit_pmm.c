/*
 * Next fit: first fit that resumes where the last allocation ended, and wraps around once.
 *
 * Searches are short, because they skip the slivers behind the rover. In return every part of
 * memory is cut up in turn, and no large hole survives for long.
 */
#include "contract.h"
#include "hole_list.h"

static struct Page *rover;   /* the page after the last block handed out */
static list_entry_t *resume; /* the lowest hole that reaches the rover, or the list's head */

static void next_fit_init(void) {
    hole_list_init();
    rover = pages;
    resume = &holes;
}

static struct Page *next_fit_alloc_pages(size_t n) {
    struct Page *hole = first_fitting_hole(resume, &holes, n);
    if (!hole)
        hole = first_fitting_hole(holes.next, resume, n);
    if (!hole || n == 0)
        return NULL;
    list_entry_t *before = list_prev(&hole->page_link);
    hole_list_take(hole, n);
    rover = hole + n;
    resume = list_next(before); /* the remainder, or else the following hole */
    return hole;
}

/* The rover stays, but the new hole may now be the first one that reaches it. */
static void next_fit_free_pages(struct Page *base, size_t n) {
    struct Page *hole = address_list_insert(base, n);
    if (hole_last_page(hole) >= rover && (resume == &holes || hole < hole_at(resume)))
        resume = &hole->page_link;
}

static void next_fit_init_memmap(struct Page *base, size_t n) {
    pages_unreserve(base, n);
    next_fit_free_pages(base, n);
}

static void next_fit_check(void) {
    /* clang-format off */
    static const struct step story[] = {
        {START,    "..#....#.....#.."},
        {ALLOC(3), "..#AAA.#.....#.."},
        {ALLOC(1), "..#AAAB#.....#.."}, /* resumes at the remainder */
        {ALLOC(2), "..#AAAB#CC...#.."},
        {FREE,     "..#...B#CC...#.."},
        {ALLOC(9), "..#...B#CC...#.."},
        {ALLOC(1), "..#...B#CCD..#.."}, /* neither a free nor a failure moves the rover */
        {ALLOC(3), "..#EEEB#CCD..#.."}, /* nothing ahead fits, so it wraps */
        {ALLOC(1), "..#EEEB#CCDF.#.."},
        {FREE,     "..#EEEB#CCD..#.."},
        {ALLOC(2), "..#EEEB#CCDGG#.."}, /* a hole that reaches the rover is used from its start */
        {FREE,     "..#EEEB#CCD..#.."},
        {ALLOC(1), "..#EEEB#CCD..#H."}, /* one that ends just before it is passed over */
        {END},
    };
    /* clang-format on */
    check_contract();
    check_story(story);
}

const struct pmm_manager next_fit_pmm_manager = {
    .name = "next_fit_pmm_manager",
    .init = next_fit_init,
    .init_memmap = next_fit_init_memmap,
    .alloc_pages = next_fit_alloc_pages,
    .free_pages = next_fit_free_pages,
    .nr_free_pages = holes_nr_free_pages,
    .check = next_fit_check,
    .restartable = true,
};
