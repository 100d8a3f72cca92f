/* Turns the signals of a crash or a loop into a failed run. */
#include "os/machines.h"

#include <signal.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "arena.h"
#include "listener.h"
#include "managers.h"
#include "os/process.h"

enum { STUCK_SECONDS = 5, SLOW_CALLS_A_SECOND = 100000 };

/* A signal's handler has no arguments, so it finds these here. */
static const struct job *running;
static const char *advice_if_slow;
static uint64_t calls_at_last_tick;
static size_t stuck_seconds;
static enum failure_kind failure_kind;

/* It comes after each second of processor time. */
static void on_tick(void) {
    uint64_t calls = calls_finished - calls_at_last_tick;
    calls_at_last_tick = calls_finished;
    stuck_seconds = calls ? 0 : stuck_seconds + 1;
    if (stuck_seconds == STUCK_SECONDS) {
        failure_kind = FAILURE_LOOP;
        panic(_("%s is in an endless loop"), pmm_manager->name);
    }
    if (calls > 0 && calls < SLOW_CALLS_A_SECOND) {
        progress_of_slow_run(running->started ? running->done : 0, running->op_count,
                             advice_if_slow);
        advice_if_slow = NULL;
    }
}

/* A manager that someone is still writing may crash or loop; that ends its run, not pmmlab. */
static void on_signal(int number) {
    if (number != SIGVTALRM)
        panic(_("%s crashed: %s"), pmm_manager->name,
              number == SIGFPE ? _("division by zero") : _("a bad pointer"));
    on_tick();
}

static void guard(const struct job *job) {
    static const int signals[] = {SIGVTALRM, SIGSEGV, SIGBUS, SIGFPE};
    struct timeval period = {.tv_sec = job ? 1 : 0};
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){period, period}, NULL);
    running = job;
    calls_at_last_tick = calls_finished;
    stuck_seconds = 0;
    struct sigaction action = {.sa_handler = job ? on_signal : SIG_DFL, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < LENGTH(signals); i++)
        sigaction(signals[i], &action, NULL);
}

static void step_through(void *run) {
    run_every_step(run);
}

static void exit_if_it_rounds(void *argument) {
    const struct run *run = argument;
    if (with_its_rounding(run->manager, run->window) != run->manager)
        _exit(0);
}

/* It is asked in a process of its own, since a student's init() need not work twice. */
static bool rounds(struct run *run, struct error *error) {
    pid_t child = fork_dependent(error);
    if (child < 0)
        return false;
    if (child == 0) {
        guard(&run->job);
        catch_panic(exit_if_it_rounds, run);
        _exit(1);
    }
    int status = 1;
    waitpid(child, &status, 0);
    return status == 0;
}

struct outcome run_on_host(const struct pmm_manager *manager, const struct trace *trace,
                           struct run_settings settings, struct observer observer) {
    struct error error = {0};
    struct run run;
    run_prepare(&run, manager, trace, settings.heap, observer);
    run.job.flags = settings.flags;
    if (!manager->block_size && !is_trusted(manager) && run.window.count && rounds(&run, &error))
        run.manager = with_block_size(manager);
    failure_kind = FAILURE_CRASH;
    advice_if_slow = settings.advice_if_slow;
    guard(&run.job);
    const char *failure = catch_panic(step_through, &run);
    guard(NULL);
    progress_clear();
    struct outcome outcome = run_finish(&run);

    if (error.message)
        outcome_fail(&outcome, FAILURE_OF_HOST, "%s", error.message);
    else if (failure)
        outcome_fail(&outcome, failure_kind, "%s", failure);
    return outcome;
}

static void send_free_blocks(void *pipe) {
    lab_listen(NULL, NULL); /* a narrator would keep every hole that the draining examines */
    guard(NULL);            /* a crash or a loop just ends this copy */
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = STUCK_SECONDS}, NULL);
    close(STDERR_FILENO); /* what it prints belongs to no step of the trace */
    struct free_blocks blocks = free_blocks_by_draining();
    FILE *file = fdopen(*(int *)pipe, "w");
    if (file && count_of(blocks.all))
        fwrite(blocks.all, sizeof(*blocks.all), count_of(blocks.all), file);
    _exit(!file || fclose(file) != 0 || !blocks.is_known);
}

struct free_blocks free_blocks_on_host(void) {
    int pipe, status = 1;
    struct error error = {0};
    pid_t child = fork_with_pipe(&pipe, &error);
    if (child < 0)
        return (struct free_blocks){.is_known = false};
    if (child == 0) {
        catch_panic(send_free_blocks, &pipe);
        _exit(1);
    }

    struct text received;
    text_open(&received);
    while (copy_from_pipe(pipe, received.file)) {
    }
    close(pipe);
    waitpid(child, &status, 0);
    void *all = text_close(&received);
    size_t count = status == 0 ? received.length / sizeof(struct frame_range) : 0;
    return (struct free_blocks){duplicate(all, count, sizeof(struct frame_range)), status == 0};
}
