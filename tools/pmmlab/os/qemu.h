/* One QEMU process, whose RAM is mapped here too. It has no network, disk or semihosting. */
#pragma once

#include <sys/types.h>

#include "defs.h"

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

/* Ends the program, naming the package, if QEMU is not installed. */
void qemu_require(void);

/* Sizes RAM for an arena of `span` frames and a mailbox of at least `mailbox_bytes`. */
void qemu_start(struct qemu *qemu, const struct qemu_setup *setup, size_t span,
                size_t mailbox_bytes);
bool qemu_has_ended(struct qemu *qemu);

/* Why QEMU ended, if that was not the guest's doing; otherwise NULL. */
char *qemu_failure(const struct qemu *qemu);

/* Ends the program if this QEMU is too old to share its RAM. It takes a moment. */
void qemu_require_shared_ram(void);

void qemu_stop(struct qemu *qemu);
