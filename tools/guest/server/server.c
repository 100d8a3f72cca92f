/* Takes each job from the mailbox, runs it on the engine, and survives its failure. */
#include "server.h"

#include "bits.h"
#include "board.h"
#include "console.h"
#include "descriptors.h"
#include "machine.h"
#include "managers.h"
#include "memmap.h"
#include "panic.h"
#include "parts.h"
#include "stdio.h"
#include "string.h"
#include "watchdog.h"
#include "words.h"

enum { UCORE_RAM_FRAMES = 32768, LEAST_ALIGNMENT = 1024 };

enum { EXTRA_CHECK_MS = 300, EXTRA_DRAIN_MS = 2000 };

static struct mailbox *mailbox;
static const struct pmm_manager *manager;
static bool describes_all_ram;

/* The lowest aligned place that puts every range above the kernel's own memory, with a frame to
 * spare at each end. */
static size_t choose_origin(const struct lab *lab) {
    size_t lowest = lab_lowest_frame(lab);
    size_t alignment = MAX(bit(log2_ceil(lab->job->span)), LEAST_ALIGNMENT);
    size_t origin = ROUNDUP(MAX(check_area.first + 1, PPN(DRAM_BASE) + lowest) - lowest, alignment);
    if (origin + lab->job->span >= PPN(PADDR(mailbox)))
        panic("too little RAM for an arena of %lu frames", lab->job->span);
    return origin;
}

/* As in ucore, `pages` starts some way below the arena. A student's manager may have tables for
 * 128 MiB only, and a student's heap may count on pages[0] being the start of RAM. */
static size_t first_frame_described(size_t origin) {
    if (describes_all_ram)
        return arena_all_ram().first;
    return is_trusted(manager) ? origin : ROUNDDOWN(origin, UCORE_RAM_FRAMES);
}

static void limit_each_call(size_t limit_ms) {
    if (mailbox->call_limit_ms)
        watchdog_start(limit_ms, &calls_finished, &mailbox->pulse);
}

static void note_output(size_t ops_done) {
    struct observations *seen = &mailbox->observations;
    size_t count = seen->printing_step_count, end = count ? seen->printing_steps[count - 1].end : 0;
    if ((mailbox->request.flags & KEEP_OUTPUT) && mailbox->output[end] &&
        count < MOST_PRINTING_STEPS)
        seen->printing_steps[seen->printing_step_count++] = (struct printing_step){
            (uint32_t)ops_done, (uint32_t)(end + strlen(mailbox->output + end))};
}

static void run_job(void *unused) {
    (void)unused;
    struct lab lab = {.job = &mailbox->job};
    uint8_t *states;
    mailbox_layout(mailbox, lab.job, mailbox->compacts, &lab, &states);
    memset(lab.pieces, 0, lab.job->piece_count * sizeof(*lab.pieces));
    if (mailbox->compacts)
        memset(lab.relocations, 0, lab.job->piece_count * sizeof(*lab.relocations));
    lab.origin = mailbox->origin = choose_origin(&lab);
    if (pages) /* a manager may look past the arena's end, and must not see the last job there */
        memset(pages, 0, (npage - nbase) * descriptor_size());

    size_t first = first_frame_described(lab.origin);

    limit_each_call(mailbox->start_limit_ms);
    lab_start(&lab, manager, (struct frame_range){first, lab.origin + lab.job->span - first});
    limit_each_call(mailbox->call_limit_ms);
    note_output(0);
    for (uint64_t start = instructions_retired();
         !has_spent_its_budget(mailbox) && lab_step(&lab);) {
        note_output(lab.job->done);
        if (mailbox->instruction_budget)
            mailbox->instructions_spent = instructions_retired() - start;
    }
    ledger_copy_states(states, (struct frame_range){lab.origin - nbase, lab.job->span});
    if (lab.job->flags & LAB_DRAIN) {
        limit_each_call(mailbox->call_limit_ms + EXTRA_DRAIN_MS);
        lab_drain(&lab);
    }
    if (lab.job->flags & LAB_OWN_CHECK) {
        limit_each_call(mailbox->call_limit_ms + EXTRA_CHECK_MS);
        mailbox->observations.has_no_check = !manager->check;
        if (manager->check)
            pmm_run_check();
    }
}

/* One instruction to load the count, two a turn, and one to make the total even. */
static void known_loop(void *unused) {
    (void)unused;
    __asm__ volatile("li t0, %0\n1: addi t0, t0, -1\nbnez t0, 1b\nnop"
                     :
                     : "i"(CALIBRATION_INSTRUCTIONS / 2 - 1)
                     : "t0");
}

static void await_turn(void) {
    __atomic_store_n(&mailbox->turn, HOST_TURN, __ATOMIC_RELEASE);
    while (__atomic_load_n(&mailbox->turn, __ATOMIC_ACQUIRE) != GUEST_TURN)
        hart_relax();
}

struct mailbox *reserve_mailbox(void) {
    char text[24];
    uint64_t address;
    if (!board_argument("lab", text, sizeof(text)) || !parse_number(text, &address))
        return NULL;
    memmap_reserve(address, DIRECT_MAP_END, "pmmlab's mailbox");
    return KADDR(address);
}

void lab_serve(struct mailbox *shared, const struct pmm_manager *(*manager_called)(const char *),
               bool serves_a_students_heap) {
    mailbox = shared;
    watchdog_stop();
    pmm_set_reclaimer(NULL);
    describes_all_ram = serves_a_students_heap;
    meter_calibrate();
    meter_free_bytes(known_loop, NULL, &mailbox->calibration);
    for (;;) {
        await_turn();
        manager = manager_called(mailbox->manager);
        console_capture(mailbox->output,
                        mailbox->request.flags & KEEP_OUTPUT ? KEPT_OUTPUT : BRIEF_OUTPUT);
        const char *failure = catch_panic(run_job, NULL);
        watchdog_stop();
        console_capture(NULL, 0);
        note_output(mailbox->job.started ? mailbox->job.done + 1 : 0);
        snprintf(mailbox->failure, sizeof(mailbox->failure), "%s", failure ? failure : "");
        mailbox->timed_out = last_failure.timed_out;
        mailbox->failure_line = (uint32_t)last_failure.line;
        mailbox->failure_pc = last_failure.pc;
        mailbox->failure_address = last_failure.address;
        mailbox->failure_caller = last_failure.caller;
    }
}
