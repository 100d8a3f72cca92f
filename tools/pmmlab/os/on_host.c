#include "os/on_host.h"

#include <signal.h>
#include <sys/time.h>

#include "host.h"
#include "os/base.h"

enum { STUCK_SECONDS = 5 };

struct host_run {
    struct lab lab;
    const struct pmm_manager *manager;
    struct frame_range window;
    struct observer observer;
};

static const struct job *running;
static uint64_t done_at_last_tick;

/* A manager that someone is still writing may crash or loop; that ends its run, not pmmlab. */
static void on_signal(int number) {
    if (number != SIGVTALRM)
        panic("%s crashed: %s", pmm_manager->name,
              number == SIGFPE ? "division by zero" : "a bad pointer");
    if (running->done == done_at_last_tick)
        panic("%s is in an endless loop", pmm_manager->name);
    done_at_last_tick = running->done;
}

static void guard(const struct job *job) {
    static const int signals[] = {SIGVTALRM, SIGSEGV, SIGBUS, SIGFPE};
    struct timeval period = {.tv_sec = job ? STUCK_SECONDS : 0};
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){period, period}, NULL);
    running = job;
    done_at_last_tick = UINT64_MAX;
    struct sigaction action = {.sa_handler = job ? on_signal : SIG_DFL, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < LENGTH(signals); i++)
        sigaction(signals[i], &action, NULL);
}

static void run_every_step(void *argument) {
    struct host_run *run = argument;
    struct observer observer = run->observer;
    lab_start(&run->lab, run->manager, run->window);
    while ((!observer.see || observer.see(&run->lab, observer.context)) && lab_step(&run->lab)) {
    }
}

struct outcome run_on_host(const struct pmm_manager *manager, const struct trace *trace,
                           enum lab_heap heap, struct observer observer) {
    struct frame_range window = host_install_ram(trace->span, trace->has_bytes);
    if (window.count == 0)
        die("out of memory for an arena of %zu frames", trace->span);
    struct job job = job_for(trace, (struct run_settings){.heap = heap});
    struct outcome outcome = {.results = allocate(trace->op_count, sizeof(struct result)),
                              .spoiled_frame = NOWHERE};
    struct host_run run = {
        .lab = {.job = &job,
                .ranges = trace->ranges,
                .ops = trace->ops,
                .results = outcome.results,
                .pieces = allocate(trace->piece_count, sizeof(struct piece)),
                .relocations = allocate(trace->has_compact ? trace->piece_count : 0,
                                        sizeof(struct relocation)),
                .origin = window.first},
        .manager = manager,
        .window = window,
        .observer = observer};
    guard(&job);
    const char *failure = catch_panic(run_every_step, &run);
    guard(NULL);

    snprintf(outcome.failure, sizeof(outcome.failure), "%s", failure ? failure : "");
    outcome.started = job.started;
    outcome.done = job.done;
    outcome.initial_free_pages = job.initial_free_pages;
    outcome.ledger = duplicate(frame_ledger, trace->span, 1);
    free(run.lab.pieces);
    free(run.lab.relocations);
    return outcome;
}
