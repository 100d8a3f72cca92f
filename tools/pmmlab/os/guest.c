/* Passes each job to the kernel's mailbox, and waits for its results. */
#include "os/machines.h"

#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "os/files.h"
#include "os/process.h"

enum { NAP_MICROSECONDS = 100, NAPS_PER_LOOK = 50, NAPS_BEFORE_GIVING_UP = 100000 };
enum { MOST_SECONDS_A_JOB = 180, SLOW_CALLS_A_SECOND = 20000 };

static struct mailbox *mailbox_of(const struct guest *guest) {
    return (struct mailbox *)(guest->qemu.ram + guest->qemu.mailbox_offset);
}

/*
 * Returns NULL once the guest has handed the mailbox back, or else why it never will. Silence is
 * measured in the processor time that QEMU got, and in naps, so that neither a busy nor a suspended
 * laptop counts against it.
 */
static const char *await_guest(struct guest *guest, double longest_silence) {
    const struct mailbox *mailbox = mailbox_of(guest);
    double start = processor_seconds(guest->qemu.pid), last_heard = start;
    uint64_t last_signs = 0;
    for (size_t naps = 1, quiet_naps = 0;; naps++, quiet_naps++) {
        if (__atomic_load_n(&mailbox->turn, __ATOMIC_ACQUIRE) == HOST_TURN)
            return NULL;
        nanosleep(&(struct timespec){.tv_nsec = NAP_MICROSECONDS * 1000L}, NULL);
        if (naps % NAPS_PER_LOOK)
            continue;
        if (qemu_has_ended(&guest->qemu))
            return "the machine was powered off or reset";
        if (guest->setup.gdb_port)
            continue;
        double now = processor_seconds(guest->qemu.pid);
        uint64_t signs = mailbox->pulse + mailbox->job.done;
        if (signs != last_signs) {
            last_signs = signs;
            last_heard = now;
            quiet_naps = 0;
        }
        if (now - last_heard > longest_silence ||
            (double)quiet_naps > MAX(longest_silence / 10, 1) * NAPS_BEFORE_GIVING_UP)
            return "endless loop: the machine stopped answering";
        if (guest->limits_each_job && now - start > MOST_SECONDS_A_JOB) {
            set_error(guest->error, "one run went over the limit of %d seconds of processor time",
                      MOST_SECONDS_A_JOB);
            return guest->error->message;
        }
        if (now - start > 1 && !guest->setup.full_boot)
            progress_show(_("operations"), mailbox->job.done, mailbox->job.op_count);
        if (now - start > 3 && (double)mailbox->job.done < SLOW_CALLS_A_SECOND * (now - start)) {
            progress_of_slow_run(mailbox->job.done, mailbox->job.op_count, guest->advice_if_slow);
            guest->advice_if_slow = NULL;
        }
    }
}

static void show_console(const struct guest *guest) {
    char *text = read_file(guest->qemu.console, SIZE_MAX, NULL);
    for (const char *at = text; at && *at; at++)
        if (*at != '\r')
            putchar(*at);
}

static bool await_boot(struct guest *guest) {
    enum { USUAL_SECONDS = 2, MOST_SECONDS = 20, MOST_SECONDS_WITH_CHECKS = 120 };
    if (!await_guest(guest, USUAL_SECONDS))
        return true;
    return qemu_can_share_ram(guest->error) &&
           !await_guest(guest, guest->setup.full_boot ? MOST_SECONDS_WITH_CHECKS : MOST_SECONDS);
}

static void *in_ram(const struct guest *guest, struct physical_range range) {
    return guest->qemu.ram + (range.size ? range.start - DRAM_BASE : 0);
}

static void save_variables(struct guest *guest) {
    guest->data = mailbox_of(guest)->data;
    guest->bss = mailbox_of(guest)->bss;
    guest->variables = duplicate(in_ram(guest, guest->data), guest->data.size, 1);
}

static void restore_variables(const struct guest *guest) {
    memcpy(in_ram(guest, guest->data), guest->variables, guest->data.size);
    memset(in_ram(guest, guest->bss), 0, guest->bss.size);
}

static void boot(struct guest *guest, size_t span, size_t mailbox_bytes) {
    guest_stop(guest);
    guest->span = MAX(span, DEFAULT_FRAMES);
    if (!qemu_start(&guest->qemu, &guest->setup, guest->span, mailbox_bytes, guest->error))
        return;
    guest->cannot_boot = !await_boot(guest);
    if (qemu_is_well(&guest->qemu, guest->error) && guest->cannot_boot && !guest->setup.full_boot &&
        !guest->setup.gdb_port)
        set_error(guest->error, "QEMU %s before the kernel had booted",
                  qemu_has_ended(&guest->qemu) ? "ended" : "stopped answering");
    if (guest->error->message)
        return;
    guest->calibration = mailbox_of(guest)->calibration;
    save_variables(guest);
    if (guest->setup.full_boot)
        show_console(guest);
}

/* Dropping pages is quick, but the next job then faults them in again. So a few are zeroed instead,
 * and those that were never touched are left alone. */
static void wipe(uint8_t *start, size_t frames) {
#ifdef __linux__
    enum { MOST_TO_ZERO = 2048 };
    unsigned char *is_resident = allocate(frames, 1);
    size_t resident = 0;
    bool is_known = getpagesize() == PGSIZE && mincore(start, frames * PGSIZE, is_resident) == 0;
    for (size_t i = 0; is_known && i < frames; i++)
        resident += is_resident[i] & 1;
    bool zeroes = is_known && resident <= MOST_TO_ZERO;
    for (size_t i = 0; zeroes && i < frames; i++)
        if (is_resident[i] & 1)
            memset(start + i * PGSIZE, 0, PGSIZE);
    discard(is_resident);
    if (zeroes || madvise(start, frames * PGSIZE, MADV_REMOVE) == 0)
        return;
#endif
    memset(start, 0, frames * PGSIZE);
}

/* So that no job's result depends on what the one before left in its pages. */
static void wipe_last_arena(struct guest *guest) {
    size_t first = guest->origin + guest->last_arena.first - PPN(DRAM_BASE);
    size_t count = guest->last_arena.count, limit = PPN(guest->qemu.mailbox_offset);
    if (first < limit && count <= limit - first)
        wipe(guest->qemu.ram + first * PGSIZE, count);
}

static void copy_text(char *to, const char *from, size_t size) {
    memcpy(to, from, size);
    to[size - 1] = '\0';
}

static void end_file_name(struct source_place *place) {
    place->file[sizeof(place->file) - 1] = '\0';
}

/* A wild pointer may have written anything there. */
static void distrust(struct observations *seen) {
    seen->change_count = MIN(seen->change_count, MOST_CHANGES);
    seen->sample_count = MIN(seen->sample_count, MOST_LOOP_SAMPLES);
    seen->printing_step_count = MIN(seen->printing_step_count, MOST_PRINTING_STEPS);
    seen->other_misuse.kind = MIN(seen->other_misuse.kind, MISUSE_BROKEN_LINK);
    end_file_name(&seen->self_link.place);
    end_file_name(&seen->other_misuse.place);
    for (size_t i = 0; i < seen->change_count; i++)
        end_file_name(&seen->changes[i].place);
}

static void collect(const struct mailbox *mailbox, const struct lab *lab, size_t op_count,
                    const char *manager, struct outcome *outcome) {
    outcome->results = duplicate(lab->results, op_count, sizeof(struct result));
    outcome->instructions_spent = mailbox->instructions_spent;
    outcome->failure_pc = mailbox->failure_pc;
    outcome->failure_caller = mailbox->failure_caller;
    outcome->failure_address = mailbox->failure_address;
    outcome->failure_line = mailbox->failure_line;
    outcome->seen = duplicate(&mailbox->observations, 1, sizeof(mailbox->observations));
    distrust(outcome->seen);
    copy_text(outcome->failure, mailbox->failure, sizeof(outcome->failure));
    translate_failure(outcome->failure, sizeof(outcome->failure));
    outcome->output = format("%.*s", KEPT_OUTPUT, mailbox->output);
    if (*outcome->failure)
        outcome->failure_kind = mailbox->timed_out ? FAILURE_LOOP : FAILURE_CRASH;
    outcome_take_job(outcome, &mailbox->job, op_count, manager);
}

unsigned start_limit_ms(struct run_settings settings, size_t span) {
    return settings.call_limit_ms + 4 + (unsigned)(span / (settings.is_impatient ? 4096 : 64));
}

static void address_mailbox(struct mailbox *mailbox, const char *manager, const struct trace *trace,
                            struct run_settings settings) {
    *mailbox = (struct mailbox){.turn = HOST_TURN,
                                .call_limit_ms = settings.call_limit_ms,
                                .start_limit_ms = start_limit_ms(settings, trace->span),
                                .compacts = trace->has_compact,
                                .instruction_budget = settings.instruction_budget,
                                .job = job_for(trace, settings),
                                .request = settings.request};
    snprintf(mailbox->manager, sizeof(mailbox->manager), "%s", manager);
}

static struct outcome outcome_without_a_run(struct guest *guest) {
    struct outcome outcome = {.spoiled_frame = NOWHERE,
                              .seen = allocate(1, sizeof(*outcome.seen)),
                              .output = format("%s", "")};
    guest_stop(guest);
    if (guest->error->message)
        outcome_fail(&outcome, FAILURE_OF_HOST, "%s", guest->error->message);
    else
        outcome_fail(&outcome, FAILURE_CRASH, "the kernel did not finish booting");
    return outcome;
}

struct outcome guest_run(struct guest *guest, const char *manager, const struct trace *trace,
                         struct run_settings settings) {
    struct job job = job_for(trace, settings);
    struct lab lab;
    uint8_t *states;
    size_t bytes = mailbox_layout(NULL, &job, trace->has_compact, &lab, &states);
    if (!guest->cannot_boot && !guest->error->message &&
        (qemu_has_ended(&guest->qemu) || trace->span > guest->span ||
         bytes > guest->qemu.ram_bytes - guest->qemu.mailbox_offset))
        boot(guest, trace->span, bytes);
    if (guest->cannot_boot || guest->error->message)
        return outcome_without_a_run(guest);

    wipe_last_arena(guest);
    restore_variables(guest);
    struct mailbox *mailbox = mailbox_of(guest);
    address_mailbox(mailbox, manager, trace, settings);
    mailbox_layout(mailbox, &job, trace->has_compact, &lab, &states);
    for (size_t i = 0; i < trace->range_count; i++)
        ((struct frame_range *)lab.ranges)[i] = trace->ranges[i];
    for (size_t i = 0; i < trace->used_count; i++)
        ((struct frame_range *)lab.used)[i] = trace->used[i];
    for (size_t i = 0; i < trace->op_count; i++) {
        ((struct op *)lab.ops)[i] = trace->ops[i];
        lab.results[i] = (struct result){.where = WILD_POINTER}; /* never an earlier job's answer */
    }
    __atomic_store_n(&mailbox->turn, GUEST_TURN, __ATOMIC_RELEASE);
    const char *trouble = await_guest(guest, !settings.call_limit_ms ? 30
                                             : settings.is_impatient ? 0.4
                                                                     : 1.5);
    progress_clear();
    if (!qemu_is_well(&guest->qemu, guest->error) || guest->error->message)
        return outcome_without_a_run(guest);

    struct outcome outcome = {0};
    collect(mailbox, &lab, trace->op_count, manager, &outcome);
    outcome.page_move_count = MIN(mailbox->job.page_move_count, room_for_page_moves(&job));
    outcome.page_moves =
        duplicate(lab.page_moves, outcome.page_move_count, sizeof(struct page_move));
    guest->origin = mailbox->origin;
    guest->last_arena = trace_extent(trace);
    if (!(settings.flags & LAB_DIRECT))
        outcome.states = duplicate(states, trace->span, 1);
    bool unfinished = !outcome.started || outcome.done < trace->op_count;
    outcome.was_cut_short =
        unfinished && settings.instruction_budget && has_spent_its_budget(mailbox);
    if (!trouble && unfinished && !outcome.was_cut_short && !*outcome.failure &&
        outcome.spoiled_frame == NOWHERE)
        trouble = "the run ended early";
    if (trouble) {
        outcome_fail(&outcome, qemu_has_ended(&guest->qemu) ? FAILURE_CRASH : FAILURE_LOOP, "%s",
                     trouble);
        guest_stop(guest);
    }
    return outcome;
}

bool guest_frame_is_written(const struct guest *guest, size_t frame) {
    static const uint8_t zeros[PGSIZE];
    size_t index = guest->origin + frame - PPN(DRAM_BASE);
    return index < PPN(guest->qemu.ram_bytes) &&
           memcmp(guest->qemu.ram + index * PGSIZE, zeros, PGSIZE) != 0;
}

void guest_stop(struct guest *guest) {
    qemu_stop(&guest->qemu);
    guest->last_arena.count = 0;
    discard(guest->variables);
    guest->variables = NULL;
}
