/* Where a malloc that was written for Linux gets its memory: mmap, sbrk, or CS:APP's memlib.h. As
 * on Linux, the break grows upwards, mappings go downwards, and their pages are cleared. */
#include "descriptors.h"

#include "string.h"
#include "submission.h"

enum { ENOMEM = 12, EINVAL = 22 };

#define MAP_FAILED ((void *)-1)

static int errno;
static size_t first_frame_of_break, bytes_below_break;

int *__errno_location(void) {
    return &errno;
}

static size_t pages_for(size_t length) {
    return length / PGSIZE + (length % PGSIZE != 0);
}

/* Every mapping is private and anonymous, and goes where the page source puts it. */
void *mmap(void *hint, size_t length, int protection, int flags, int file, long offset) {
    (void)hint, (void)protection, (void)flags, (void)file, (void)offset;
    size_t frame = take_high_pages(pages_for(length), CALLER);
    if (!frame) {
        errno = length ? ENOMEM : EINVAL;
        return MAP_FAILED;
    }
    memset(KADDR(frame << PGSHIFT), 0, pages_for(length) * PGSIZE);
    return submitted_address(frame);
}

/* As on Linux, pages that are not mapped are passed over. */
int munmap(void *start, size_t length) {
    if ((uintptr_t)start % PGSIZE || length == 0) {
        errno = EINVAL;
        return -1;
    }
    size_t first = PPN(physical_address_of((uintptr_t)start)),
           end = MIN(first + MIN(pages_for(length), npage), npage);
    for (size_t frame = MAX(first, nbase), count; frame < end; frame += MAX(count, 1)) {
        for (count = 0; frame + count < end && frame_is_allocated(frame + count - nbase);)
            count++;
        if (count)
            give_back_frames(frame, count, CALLER);
    }
    return 0;
}

void forget_the_break(void) {
    first_frame_of_break = bytes_below_break = 0;
}

static char *start_of_break(void) {
    if (!first_frame_of_break)
        first_frame_of_break = lowest_free_frame();
    return submitted_address(first_frame_of_break);
}

static void *move_break(intptr_t increment, const void *caller) {
    char *old_break = start_of_break() + bytes_below_break;
    size_t bytes = bytes_below_break + (size_t)increment;
    size_t end = first_frame_of_break + pages_for(bytes_below_break),
           new_end = first_frame_of_break + pages_for(bytes);
    if ((intptr_t)bytes < 0 || (new_end > end && !take_pages_at(end, new_end - end, caller))) {
        errno = ENOMEM;
        return MAP_FAILED;
    }
    if (new_end > end)
        memset(KADDR(end << PGSHIFT), 0, (new_end - end) * PGSIZE);
    else if (new_end < end)
        give_back_frames(new_end, end - new_end, caller);
    bytes_below_break = bytes;
    return old_break;
}

void *sbrk(intptr_t increment) {
    return move_break(increment, CALLER);
}

int brk(void *wanted) {
    return move_break((char *)wanted - start_of_break() - (intptr_t)bytes_below_break, CALLER) ==
                   MAP_FAILED
               ? -1
               : 0;
}

/* The course's heap cannot shrink. */
void *mem_sbrk(intptr_t increment) {
    return increment < 0 ? MAP_FAILED : move_break(increment, CALLER);
}

void *mem_heap_lo(void) {
    return start_of_break();
}

void *mem_heap_hi(void) {
    return start_of_break() + bytes_below_break - 1;
}

size_t mem_heapsize(void) {
    return bytes_below_break;
}

size_t mem_pagesize(void) {
    return PGSIZE;
}

void mem_init(void) {}
