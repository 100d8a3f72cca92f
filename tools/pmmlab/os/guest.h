/*
 * Runs traces inside the booted kernel, through its mailbox. The guest boots when it is first
 * needed, and again if it has died or is too small. Nothing that it writes is trusted. If
 * QEMU itself fails, that is an error, and every later outcome is FAILURE_OF_HOST.
 */
#pragma once

#include "core/outcome.h"
#include "mailbox.h"
#include "os/qemu.h"

struct guest {
    struct qemu_setup setup;
    struct error *error;
    struct qemu qemu;
    size_t span; /* the largest arena that it has room for */
    struct frame_range last_arena;
    size_t origin;      /* of the last job's arena */
    size_t calibration; /* what it counted for the loop of known length */
    bool limits_each_job;
    bool cannot_boot; /* a full boot failed one of its checks */
    void *variables;  /* a submission's, as they were before its first call */
    struct physical_range data, bss;
};

/* `manager` is a name from managers.def; a submission's kernel ignores it. */
struct outcome guest_run(struct guest *guest, const char *manager, const struct trace *trace,
                         struct run_settings settings);

/* The time for init() and init_memmap(), which grows with the arena. */
unsigned start_limit_ms(struct run_settings settings, size_t span);

/* Whether the last job wrote to this frame of its arena. */
bool guest_frame_is_written(const struct guest *guest, size_t frame);

/* The next job will have a fresh machine. */
void guest_stop(struct guest *guest);
