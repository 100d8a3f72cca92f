/*
 * Runs traces inside the booted kernel, through its mailbox. The guest boots when it is first
 * needed, and again if it has died or is too small. Nothing that it writes is trusted.
 */
#pragma once

#include "core/outcome.h"
#include "os/qemu.h"

struct guest {
    struct qemu_setup setup;
    struct qemu qemu;
    size_t span; /* the largest arena that it has room for */
    struct frame_range last_arena;
    size_t origin;      /* of the last job's arena */
    size_t calibration; /* what it counted for the loop of known length */
    double job_limit;   /* in processor seconds; 0 for none */
    bool cannot_boot;
};

/* `manager` is a name from managers.def; a submission's kernel ignores it. */
struct outcome guest_run(struct guest *guest, const char *manager, const struct trace *trace,
                         struct run_settings settings);

/* Whether the last job wrote to this frame of its arena. */
bool guest_frame_is_written(const struct guest *guest, size_t frame);

/* The next job will have a fresh machine. */
void guest_stop(struct guest *guest);
