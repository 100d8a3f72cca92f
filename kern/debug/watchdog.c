#include "watchdog.h"

#include "clock.h"
#include "console.h"
#include "machine.h"
#include "util.h"

/* Printing is slow and is no fault, so a tick in which something was printed counts for less. */
enum { QUIET_TICK = 20, PRINTING_TICK = 1, LONGEST_TICK_MS = 2 };

static struct {
    const volatile uint64_t *progress;
    volatile uint64_t *pulse;
    uint64_t last_progress;
    size_t last_console_characters, tick_ms, waited, limit;
} dog;

void watchdog_start(size_t limit_ms, const volatile uint64_t *progress, volatile uint64_t *pulse) {
    intr_save();
    dog.progress = progress;
    dog.pulse = pulse;
    dog.last_progress = progress ? *progress : 0;
    dog.last_console_characters = console_characters;
    dog.tick_ms = MIN(limit_ms / 10 + 1, LONGEST_TICK_MS);
    dog.waited = 0;
    dog.limit = limit_ms / dog.tick_ms * QUIET_TICK;
    clock_set_alarm(dog.tick_ms);
    intr_restore(INTERRUPTS_ON);
}

void watchdog_stop(void) {
    intr_save();
    clock_cancel_alarm();
}

bool watchdog_expired(void) {
    if (dog.pulse)
        ++*dog.pulse;
    if (dog.progress && *dog.progress != dog.last_progress) {
        dog.last_progress = *dog.progress;
        dog.waited = 0;
    }
    dog.waited += console_characters == dog.last_console_characters ? QUIET_TICK : PRINTING_TICK;
    dog.last_console_characters = console_characters;
    if (dog.waited > dog.limit) {
        clock_cancel_alarm();
        return true;
    }
    clock_set_alarm(dog.tick_ms);
    return false;
}
