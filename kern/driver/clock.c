/* The supervisor timer, shared between a hart's deadlines. */
#include "clock.h"

#include "board.h"
#include "machine.h"
#include "sbi.h"

static uint64_t deadlines[MAX_HARTS][DEADLINES]; /* in the timer's ticks; 0 for none */

uint64_t clock_ms(void) {
    return read_csr(time) / board.ticks_per_ms;
}

static void change_deadline(enum deadline which, uint64_t time) {
    intr_state_t interrupts = all_interrupts_save();
    uint64_t *own = deadlines[hart_index()], earliest = UINT64_MAX;
    own[which] = time;
    for (size_t i = 0; i < DEADLINES; i++)
        if (own[i] && own[i] < earliest)
            earliest = own[i];
    sbi_set_timer(earliest);
    if (earliest == UINT64_MAX)
        clear_csr(sie, TIMER_ON);
    else
        set_csr(sie, TIMER_ON);
    all_interrupts_restore(interrupts);
}

void clock_set_deadline_in_microseconds(enum deadline which, size_t microseconds) {
    change_deadline(which, read_csr(time) + microseconds * board.ticks_per_ms / 1000);
}

void clock_set_deadline(enum deadline which, size_t ms_from_now) {
    clock_set_deadline_in_microseconds(which, 1000 * ms_from_now);
}

void clock_cancel_deadline(enum deadline which) {
    change_deadline(which, 0);
}

bool clock_deadline_reached(enum deadline which) {
    uint64_t deadline = deadlines[hart_index()][which];
    bool reached = deadline && read_csr(time) >= deadline;
    if (reached)
        clock_cancel_deadline(which);
    return reached;
}

void clock_set_alarm(size_t ms_from_now) {
    clock_set_deadline(WATCHDOG_DEADLINE, ms_from_now);
}

void clock_cancel_alarm(void) {
    clock_cancel_deadline(WATCHDOG_DEADLINE);
}

/* wfi wakes for a masked interrupt too. Masking keeps it from being taken just before the wfi. */
void clock_sleep(size_t ms) {
    clock_set_deadline(SLEEP_DEADLINE, ms);
    for (bool awake = false; !awake;) {
        intr_state_t interrupts = all_interrupts_save();
        awake = !deadlines[hart_index()][SLEEP_DEADLINE] || clock_deadline_reached(SLEEP_DEADLINE);
        if (!awake)
            __asm__ volatile("wfi");
        all_interrupts_restore(interrupts);
    }
}
