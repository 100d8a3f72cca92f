/*
 * The memory through which pmmlab gives jobs to a running kernel. It is the top of the guest's RAM,
 * which QEMU keeps in a file that pmmlab has mapped too; the console would be far too slow.
 */
#pragma once

#include "lab.h"
#include "observations.h"

enum mailbox_turn { GUEST_BOOTING, HOST_TURN, GUEST_TURN };

enum { CALIBRATION_INSTRUCTIONS = 2000 };

struct physical_range {
    uint64_t start, size;
};

enum { FEWEST_OPERATIONS_RUN = 16 }; /* whatever the budget */

struct mailbox {
    uint32_t turn;
    uint32_t calibration; /* what the meter counted for a loop of CALIBRATION_INSTRUCTIONS */
    volatile uint64_t pulse;

    char manager[64];        /* empty for the default */
    uint32_t call_limit_ms;  /* for one call; 0 turns the watchdog off, as exact counts require */
    uint32_t start_limit_ms; /* for init() and every init_memmap() together */
    uint32_t compacts;
    uint64_t instruction_budget; /* past it, the job ends after the present operation; or 0 */
    uint64_t instructions_spent;
    struct job job;
    uint64_t origin; /* the real number of the arena's frame 0 */

    char failure[256]; /* empty unless the job ended in a panic, trap or endless loop */
    uint32_t timed_out, failure_line;
    uint64_t failure_pc, failure_caller, failure_address;
    char output[KEPT_OUTPUT]; /* the start of what the manager printed */

    /* Only for a submission. The host puts its variables back before each job, which is quicker. */
    struct physical_range data, bss;
    struct observation_request request;
    struct observations observations;
};

/* Finds the job's arrays behind the header, and returns the size of it all. The frames' states are
 * copied from the ledger when the job ends, into the room that the stamps needed until then. */
static inline size_t mailbox_layout(struct mailbox *mailbox, const struct job *job, bool compacts,
                                    struct lab *lab, uint8_t **states) {
    uintptr_t at = (uintptr_t)mailbox + sizeof(*mailbox);
    lab->ranges = (void *)at;
    lab->used = (void *)(at += job->range_count * sizeof(*lab->ranges));
    lab->ops = (void *)(at += job->used_count * sizeof(*lab->used));
    lab->results = (void *)(at += job->op_count * sizeof(*lab->ops));
    lab->pieces = (void *)(at += job->op_count * sizeof(*lab->results));
    lab->relocations = (void *)(at += job->piece_count * sizeof(*lab->pieces));
    lab->page_moves = (void *)(at += compacts ? job->piece_count * sizeof(*lab->relocations) : 0);
    *states = lab->stamps = (void *)(at += room_for_page_moves(job) * sizeof(*lab->page_moves));
    return at + job->span - (uintptr_t)mailbox;
}

static inline bool has_spent_its_budget(const struct mailbox *mailbox) {
    return mailbox->instruction_budget && mailbox->job.done >= FEWEST_OPERATIONS_RUN &&
           mailbox->instructions_spent > mailbox->instruction_budget;
}
