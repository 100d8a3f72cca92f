/* The kernel's check of several harts, on threads, for ThreadSanitizer. */
#include <pthread.h>

#include "checks.h"
#include "host.h"
#include "machine.h"
#include "managers.h"

enum { THREADS = 4, ROUNDS = 5000 };

static void (*shared_work)(void);

static void *be_a_hart(void *index) {
    host_hart_index = (size_t)index;
    shared_work();
    return NULL;
}

static size_t run_on_threads(void (*work)(void)) {
    pthread_t threads[THREADS];
    shared_work = work;
    for (size_t i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, be_a_hart, (void *)i);
    for (size_t i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    return THREADS;
}

int main(void) {
    for_each_manager (entry) {
        host_install_ram(CHECK_FRAMES, true);
        pmm_manager = entry->manager;
        check_smp(run_on_threads, ROUNDS);
    }
    return 0;
}
