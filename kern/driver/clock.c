#include "clock.h"

#include "board.h"
#include "machine.h"
#include "sbi.h"

enum { TIMER_INTERRUPT = 1 << 5 };

uint64_t clock_ms(void) {
    return read_csr(time) / board.ticks_per_ms;
}

void clock_set_alarm(size_t ms_from_now) {
    sbi_set_timer(read_csr(time) + ms_from_now * board.ticks_per_ms);
    write_csr(sie, TIMER_INTERRUPT);
}

void clock_cancel_alarm(void) {
    write_csr(sie, 0);
    sbi_set_timer(UINT64_MAX);
}

/* wfi wakes for a pending interrupt even while it is masked. */
void clock_sleep(size_t ms) {
    intr_state_t interrupts = intr_save();
    clock_set_alarm(ms);
    __asm__ volatile("wfi");
    clock_cancel_alarm();
    intr_restore(interrupts);
}
