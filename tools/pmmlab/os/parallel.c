/* Forks a worker for each task, and collects what each wrote. */
#include "os/parallel.h"

#include <sys/wait.h>
#include <unistd.h>

#include "os/base.h"
#include "os/files.h"
#include "os/process.h"
#include "os/terminal.h"

size_t parallel_jobs;

static char *result_path(const char *directory, size_t index) {
    return format("%s/%zu.json", directory, index);
}

static void await_one(const pid_t *workers, size_t started) {
    for (;;) {
        pid_t ended = wait(NULL);
        for (size_t i = 0; i < started; i++)
            if (ended < 0 || workers[i] == ended)
                return;
    }
}

json_t *run_in_parallel(const char *label, size_t count, json_t *(*task)(size_t, void *),
                        void *context) {
    size_t jobs = parallel_jobs ? parallel_jobs : (size_t)MAX(sysconf(_SC_NPROCESSORS_ONLN), 1);
    char *directory = scratch_directory();
    pid_t *workers = allocate(count, sizeof(*workers));
    for (size_t started = 0, done = 0; done < count; done++) {
        progress_show(label, done, count);
        for (; started < count && started - done < jobs; started++) {
            if ((workers[started] = fork_dependent()) > 0)
                continue;
            terminal_enter_worker();
            json_dump_file(task(started, context), result_path(directory, started), JSON_COMPACT);
            exit(STATUS_DONE);
        }
        await_one(workers, started);
    }
    progress_clear();

    json_t *results = json_array();
    for (size_t i = 0; i < count; i++) {
        char *path = result_path(directory, i);
        json_t *result = json_load_file(path, 0, NULL);
        json_array_append_new(results, result ? result : json_null());
        remove(path);
        free(path);
    }
    free(workers);
    free(directory);
    return results;
}

json_t *run_all_in_parallel(const char *label, size_t count, json_t *(*task)(size_t, void *),
                            void *context) {
    json_t *results = run_in_parallel(label, count, task, context);
    for (size_t i = 0; i < count; i++)
        if (json_is_null(json_array_get(results, i)))
            die("%s: part %zu of %zu did not finish", label, i + 1, count);
    return results;
}
