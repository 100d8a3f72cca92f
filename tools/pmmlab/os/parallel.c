/* Forks a worker for each task. Its result comes back through a pipe, which no full disk
 * can stop. */
#include "os/process.h"

#include <errno.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include "os/files.h"

size_t parallel_jobs;

struct worker {
    pid_t pid; /* 0 while this place is free */
    size_t task;
    int pipe;
    struct text received;
};

static FILE *pipe_to_parent;

static void send_result(json_t *result) {
    json_dumpf(result, pipe_to_parent, JSON_COMPACT | JSON_ENCODE_ANY);
    fflush(pipe_to_parent);
}

static void send_cause(const char *cause) {
    send_result(json_text(cause));
}

/* Returns NULL, or else why it could not start. */
static json_t *start_worker(struct worker *worker, size_t index, parallel_task *task,
                            void *context) {
    struct error error = {0};
    int pipe;
    pid_t pid = fork_with_pipe(&pipe, &error);
    if (pid < 0)
        return json_text(error.message);
    if (pid == 0) {
        require_memory((pipe_to_parent = fdopen(pipe, "w")));
        hear_last_words = send_cause;
        terminal_enter_worker();
        scratch_start_afresh();
        send_result(task(index, context));
        exit(STATUS_DONE);
    }
    *worker = (struct worker){.pid = pid, .task = index, .pipe = pipe};
    text_open(&worker->received);
    return NULL;
}

static json_t *finish_worker(struct worker *worker) {
    int status = 0;
    close(worker->pipe);
    waitpid(worker->pid, &status, 0);
    worker->pid = 0;
    json_t *result = json_loads(text_close(&worker->received), JSON_DECODE_ANY, NULL);
    discard(worker->received.string);
    if (result)
        return result;
    return json_sprintf("pmmlab's own process ended early: %s",
                        WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it sent no result");
}

/* Reads what the workers send, until one of them has sent everything. */
static struct worker *await_one(struct worker *workers, size_t count) {
    struct pollfd *pipes = allocate(count, sizeof(*pipes));
    for (size_t i = 0; i < count; i++)
        pipes[i] = (struct pollfd){.fd = workers[i].pid ? workers[i].pipe : -1, .events = POLLIN};
    struct worker *finished = NULL;
    while (!finished) {
        require_memory(poll(pipes, count, -1) >= 0 || errno == EINTR);
        for (size_t i = 0; i < count && !finished; i++)
            if (pipes[i].revents && !copy_from_pipe(pipes[i].fd, workers[i].received.file))
                finished = &workers[i];
    }
    discard(pipes);
    return finished;
}

void run_batch(const struct batch *batch) {
    size_t jobs = parallel_jobs ? parallel_jobs : (size_t)MAX(sysconf(_SC_NPROCESSORS_ONLN), 1);
    struct worker *workers = allocate(jobs, sizeof(*workers));
    for (size_t started = 0, done = 0; done < batch->count; done++) {
        json_t *refusal = NULL;
        progress_show(batch->label, done, batch->count);
        for (size_t i = 0; i < jobs && started < batch->count && !refusal; i++) {
            if (workers[i].pid)
                continue;
            if (batch->prepare)
                batch->prepare(started, batch->context);
            refusal = start_worker(&workers[i], started++, batch->task, batch->context);
        }
        struct worker *finished = refusal ? NULL : await_one(workers, jobs);
        if (finished)
            batch->receive(finished->task, finish_worker(finished), batch->receiver);
        else
            batch->receive(started - 1, refusal, batch->receiver);
    }
    progress_clear();
}

static void keep_result(size_t index, json_t *result, void *results) {
    json_array_set_new(results, index, result);
}

json_t *run_in_parallel(const char *label, size_t count, parallel_task *task, void *context) {
    json_t *results = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(results, json_null());
    run_batch(&(struct batch){label, count, NULL, task, context, keep_result, results});
    return results;
}

json_t *run_alone(size_t index, parallel_task *task, void *context) {
    struct worker worker;
    json_t *refusal = start_worker(&worker, index, task, context);
    return refusal ? refusal : finish_worker(await_one(&worker, 1));
}

json_t *run_all_in_parallel(const char *label, size_t count, parallel_task *task, void *context,
                            struct error *error) {
    json_t *results = run_in_parallel(label, count, task, context);
    for (size_t i = 0; i < count; i++)
        if (json_is_string(json_array_get(results, i)))
            set_error(error, "%s", json_string_value(json_array_get(results, i)));
    return results;
}
