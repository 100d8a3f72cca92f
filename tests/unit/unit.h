/* What the unit tests share: cmocka, and starting a manager on the host. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "host.h"
#include "managers.h"
#include "os/base.h"
#include "random.h"

#define TEST(name) static void name(__attribute__((unused)) void **state)

/* Each file ends with this, and becomes a program of its own. */
#define RUN_TESTS(...)                                                                             \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests(tests, NULL, NULL);                                          \
    }
#define CASE cmocka_unit_test

/* Fresh RAM, all of it given to the manager. */
static inline void start_with(const struct pmm_manager *manager, size_t frames,
                              bool with_contents) {
    struct frame_range ram = host_install_ram(frames, with_contents);
    arena_start(manager, ram);
    arena_add(ram);
}

static inline void assert_panics(void (*action)(void *), void *argument, const char *words) {
    const char *message = catch_panic(action, argument);
    if (!message || !strstr(message, words))
        fail_msg("expected a panic about '%s', got: %s", words, message ? message : "none");
}
