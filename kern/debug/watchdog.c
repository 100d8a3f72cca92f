/* The watchdog counts its own ticks, not the time, so a suspended or busy host does not trip it. */
#include "watchdog.h"

#include "clock.h"
#include "console.h"
#include "machine.h"
#include "util.h"

/* Printing is slow and is no fault, so a tick in which something was printed counts for less. */
enum { QUIET_TICK = 20, PRINTING_TICK = 1, LONGEST_TICK_MS = 2 };

static struct watchdog {
    const volatile uint64_t *progress;
    volatile uint64_t *pulse;
    uint64_t last_progress;
    size_t last_console_characters, tick_ms, waited, limit;
    size_t masked_ms;        /* since interrupts were last let in */
    volatile size_t busy_ms; /* of that, since it last waited for another hart */
} watchdogs[MAX_HARTS];

void watchdog_start(size_t limit_ms, const volatile uint64_t *progress, volatile uint64_t *pulse) {
    intr_state_t interrupts = all_interrupts_save();
    size_t tick_ms = MIN(limit_ms / 10 + 1, LONGEST_TICK_MS);
    watchdogs[hart_index()] = (struct watchdog){.progress = progress,
                                                .pulse = pulse,
                                                .last_progress = progress ? *progress : 0,
                                                .last_console_characters = console_characters,
                                                .tick_ms = tick_ms,
                                                .limit = limit_ms / tick_ms * QUIET_TICK};
    clock_set_alarm(tick_ms);
    all_interrupts_restore(interrupts);
}

void watchdog_stop(void) {
    clock_cancel_alarm();
    watchdogs[hart_index()].busy_ms = 0;
}

void watchdog_saw_interrupt(void) {
    watchdogs[hart_index()].masked_ms = 0;
    watchdogs[hart_index()].busy_ms = 0;
}

static bool has_made_no_progress(struct watchdog *own) {
    if (own->progress && *own->progress != own->last_progress) {
        own->last_progress = *own->progress;
        own->waited = 0;
    }
    own->waited += console_characters == own->last_console_characters ? QUIET_TICK : PRINTING_TICK;
    own->last_console_characters = console_characters;
    return own->waited > own->limit;
}

/* It raises a software interrupt, which arrives as soon as the mask is lifted. A hart that waits
 * for a lock gets more time, because the host may have put the lock's holder aside. */
static bool has_stayed_masked(struct watchdog *own) {
    bool is_waiting = hart_has_waited[hart_index()];
    hart_has_waited[hart_index()] = false;
    if ((read_csr(sie) & INTERRUPTS_ON) || long_work_depth[hart_index()])
        return false;
    set_csr(sip, INTERRUPTS_ON);
    own->masked_ms += own->tick_ms;
    own->busy_ms = is_waiting ? 0 : own->busy_ms + own->tick_ms;
    return own->busy_ms > LONGEST_MASKED_MS || own->masked_ms > 3 * (size_t)LONGEST_MASKED_MS;
}

/* A loop under a lock stops the other harts too. Only the hart that loops knows the right pc. */
static bool another_hart_is_busier(const struct watchdog *own) {
    for (size_t hart = 0; hart < MAX_HARTS; hart++)
        if (watchdogs[hart].busy_ms > own->busy_ms)
            return true;
    return false;
}

bool watchdog_expired(void) {
    struct watchdog *own = &watchdogs[hart_index()];
    if (own->pulse)
        ++*own->pulse;
    bool is_stuck = has_made_no_progress(own), is_masked_for_too_long = has_stayed_masked(own);
    if ((is_stuck || is_masked_for_too_long) && !another_hart_is_busier(own))
        return true;
    clock_set_alarm(own->tick_ms);
    return false;
}
