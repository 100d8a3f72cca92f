/* One QEMU process, whose RAM is mapped here too. It has no network, disk or semihosting. */
#pragma once

#include <sys/types.h>

#include "os/base.h"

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
