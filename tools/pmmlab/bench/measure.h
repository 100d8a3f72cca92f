/* Exact instruction counts, from inside the kernel. docs/performance.md has the method. */
#pragma once

#include "os/guest.h"

struct cost {
    double alloc, free, marked; /* means */
    double any_call;            /* the mean over the set-up too */
    size_t worst, failed;
    size_t peak_pages;
    char error[400]; /* empty if the run was sound */
};

/* A machine that counts instructions, for the tree's kernel or for `kernel` if that is not NULL. */
struct guest counting_guest(const char *kernel, struct error *error);

/* With LAB_DIRECT it goes through the vtable, and otherwise through alloc_pages() and free_pages().
 * `marks`, unless NULL, picks the operations for a mean of their own. */
struct cost measure(struct guest *guest, const char *manager, const struct trace *trace,
                    struct run_settings settings, const bool *marks);
