/* Where a trace can run: in QEMU, or on the host. */
#pragma once

#include <sys/types.h>

#include "core/run.h"
#include "mailbox.h"
#include "os/base.h"

/* ---- qemu.c ---- */

/* One QEMU process, whose RAM is mapped here too. It has no network, disk or semihosting. */

struct qemu_setup {
    const char *kernel;
    bool counting;  /* time is one nanosecond an instruction, whatever the host's speed */
    bool full_boot; /* run the checks first, and show the console */
    const char *pmm, *smp, *machine; /* for a full boot; each may be NULL */
    const char
        *gdb_port; /* if it is set, the machine waits for GDB, and has all the time it needs */
};

struct qemu {
    pid_t pid;  /* 0 unless it is running */
    int status; /* as waitpid() gave it, once QEMU has ended by itself */
    uint8_t *ram;
    size_t ram_bytes, mailbox_offset;
    char *log, *console; /* files: what QEMU said, and what a full boot printed */
};

/* This tree's kernel, with the server that runs our jobs. */
const char *server_kernel(bool has_caches);

/* The error names the package. */
bool qemu_is_installed(struct error *error);

/* Sizes RAM for an arena of `span` frames and a mailbox of at least `mailbox_bytes`. */
bool qemu_start(struct qemu *qemu, const struct qemu_setup *setup, size_t span,
                size_t mailbox_bytes, struct error *error);
bool qemu_has_ended(struct qemu *qemu);

/* False if QEMU has ended, and that was not the guest's doing. */
bool qemu_is_well(const struct qemu *qemu, struct error *error);

/* False if this QEMU is too old. It takes a moment. */
bool qemu_can_share_ram(struct error *error);

void qemu_stop(struct qemu *qemu);

/* ---- guest.c ---- */

/*
 * Runs traces inside the booted kernel, through its mailbox. The guest boots when it is first
 * needed, and again if it has died or is too small. Nothing that it writes is trusted. If
 * QEMU itself fails, that is an error, and every later outcome is FAILURE_OF_HOST.
 */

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
    const char *advice_if_slow; /* is given once; or NULL */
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

/* ---- on_host.c ---- */

/* Runs a trace inside pmmlab, and survives a manager that crashes or loops. */

/* The outcome is FAILURE_OF_HOST if this computer has too little memory for it. */
struct outcome run_on_host(const struct pmm_manager *manager, const struct trace *trace,
                           struct run_settings settings, struct observer observer);

/* Those of the manager that is running, or has just run. A copy of this process is drained. */
struct free_blocks free_blocks_on_host(void);
