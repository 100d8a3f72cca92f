/* Each call is an ecall, with its extension in a7 and its function in a6. */
#include "sbi.h"

#include "assert.h"
#include "memlayout.h"

/* Old firmware has only the legacy calls for these, and new firmware may lack them. */
enum { LEGACY_SET_TIMER = 0, LEGACY_PUTCHAR = 1, LEGACY_GETCHAR = 2, LEGACY_SHUTDOWN = 8 };
enum { BASE = 0x10, PROBE_EXTENSION = 3 };
enum { DEBUG_CONSOLE = 0x4442434e, CONSOLE_READ = 1, CONSOLE_WRITE_BYTE = 2 };
enum { TIMER = 0x54494d45, SET_TIMER = 0 };
enum { HART_STATE = 0x48534d, HART_START = 0, HART_STOP = 1, HART_STATUS = 2, STOPPED = 1 };
enum { REMOTE_FENCE = 0x52464e43, SFENCE_VMA = 1, EVERY_HART = -1 };
enum { SYSTEM_RESET = 0x53525354, SHUTDOWN = 0, COLD_REBOOT = 1 };

struct reply {
    long error, value;
};

static struct reply call_with(uintptr_t extension, uintptr_t function,
                              const uintptr_t arguments[4]) {
    register uintptr_t a0 __asm__("a0") = arguments[0], a1 __asm__("a1") = arguments[1];
    register uintptr_t a2 __asm__("a2") = arguments[2], a3 __asm__("a3") = arguments[3];
    register uintptr_t a6 __asm__("a6") = function, a7 __asm__("a7") = extension;
    __asm__ volatile("ecall" : "+r"(a0), "+r"(a1) : "r"(a2), "r"(a3), "r"(a6), "r"(a7) : "memory");
    return (struct reply){(long)a0, (long)a1};
}

static struct reply call(uintptr_t extension, uintptr_t function, uintptr_t first,
                         uintptr_t second) {
    return call_with(extension, function, (const uintptr_t[4]){first, second});
}

static bool has_debug_console, has_timer, has_reset, has_hart_state, has_remote_fence;

static bool has_extension(uintptr_t extension) {
    struct reply reply = call(BASE, PROBE_EXTENSION, extension, 0);
    return reply.error == 0 && reply.value != 0;
}

void sbi_init(void) {
    has_debug_console = has_extension(DEBUG_CONSOLE);
    has_timer = has_extension(TIMER);
    has_reset = has_extension(SYSTEM_RESET);
    has_hart_state = has_extension(HART_STATE);
    has_remote_fence = has_extension(REMOTE_FENCE);
}

const char *sbi_missing_for_harts(void) {
    if (!has_hart_state)
        return "HSM, which starts them";
    return has_remote_fence ? NULL : "RFENCE, which flushes their TLBs";
}

void sbi_console_putchar(unsigned char c) {
    if (has_debug_console)
        call(DEBUG_CONSOLE, CONSOLE_WRITE_BYTE, c, 0);
    else
        call(LEGACY_PUTCHAR, 0, c, 0);
}

int sbi_console_getchar(void) {
    static unsigned char key; /* the firmware needs its physical address */
    if (!has_debug_console)
        return (int)call(LEGACY_GETCHAR, 0, 0, 0).error;
    struct reply reply =
        call(DEBUG_CONSOLE, CONSOLE_READ, 1, (uintptr_t)&key - KERNEL_IMAGE_OFFSET);
    return reply.error == 0 && reply.value == 1 ? key : -1;
}

void sbi_set_timer(uint64_t time) {
    call(has_timer ? TIMER : LEGACY_SET_TIMER, SET_TIMER, time, 0);
}

void sbi_reset(bool reboots, bool has_failed) {
    enum { NO_REASON, SYSTEM_FAILURE };
    if (has_reset)
        call(SYSTEM_RESET, 0, reboots ? COLD_REBOOT : SHUTDOWN,
             has_failed ? SYSTEM_FAILURE : NO_REASON);
    call(LEGACY_SHUTDOWN, 0, 0, 0);
}

void sbi_shutdown(void) {
    sbi_reset(false, false);
}

bool sbi_hart_start(uintptr_t hart_id, uintptr_t physical_address) {
    return call(HART_STATE, HART_START, hart_id, physical_address).error == 0;
}

void sbi_hart_stop(void) {
    call(HART_STATE, HART_STOP, 0, 0);
}

bool sbi_hart_is_stopped(uintptr_t hart_id) {
    struct reply reply = call(HART_STATE, HART_STATUS, hart_id, 0);
    return reply.error == 0 && reply.value == STOPPED;
}

void sbi_flush_every_tlb(uintptr_t va, size_t size) {
    const uintptr_t arguments[4] = {0, (uintptr_t)EVERY_HART, va, size};
    long error = call_with(REMOTE_FENCE, SFENCE_VMA, arguments).error;
    if (error)
        panic("the firmware could not flush the other harts' TLBs: SBI error %ld", error);
}
