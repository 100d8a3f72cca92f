/* Powers off in whichever way this machine offers. */

#include "board.h"
#include "machine.h"
#include "memlayout.h"
#include "sbi.h"
#include "stdio.h"

enum { TEST_DEVICE_PASS = 0x5555, TEST_DEVICE_FAIL = 1 << 16 | 0x3333 };

/* Not every firmware passes a failure on, so a device is tried first. tools/scripts/run-qemu.sh
 * reads the printed line, which works on every machine. */
void power_off(bool success) {
    all_interrupts_save();
    cprintf("powering off: %s\n", success ? "success" : "failure");
    void *device = (void *)(DIRECT_MAP_BASE + board.exit_address);
    enum exit_device kind = board.exit_device;
    board.exit_device = EXIT_BY_SHUTDOWN; /* if the device faults, the panic must not try again */
    if (kind == EXIT_BY_TEST_DEVICE)
        *(volatile uint32_t *)device = success ? TEST_DEVICE_PASS : TEST_DEVICE_FAIL;
    else if (kind == EXIT_BY_HTIF)
        *(volatile uint64_t *)device = success ? 1 : 3;
    sbi_reset(kind == EXIT_BY_REBOOT, !success);
    for (;;)
        __asm__ volatile("wfi");
}
