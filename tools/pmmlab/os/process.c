/* Starts other programs, with limits on what they may use. */
#include "os/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "os/base.h"
#include "os/files.h"

enum {
    MOST_CPU_SECONDS = 20,
    MOST_SECONDS = 60,
    MOST_FILE_BYTES = 80 << 20,
    MOST_MEMORY = 1 << 30
};

void add_words(struct command_line *line, const char *const *words) {
    for (; *words; words++)
        PUSH(line->words, line->count, *words);
}

void add_flags(struct command_line *line, const char *flags) {
    char *rest = format("%s", flags);
    for (const char *word; (word = strsep(&rest, " "));)
        if (*word)
            PUSH(line->words, line->count, word);
}

bool program_exists(const char *name) {
    if (strchr(name, '/'))
        return access(name, X_OK) == 0;
    const char *search_path = getenv("PATH");
    char *directories = format("%s", search_path ? search_path : ""), *rest = directories;
    bool found = false;
    for (const char *directory; !found && (directory = strsep(&rest, ":"));) {
        char *path = format("%s/%s", directory, name);
        found = access(path, X_OK) == 0;
        free(path);
    }
    free(directories);
    return found;
}

pid_t fork_dependent(void) {
    fflush(NULL);
    pid_t child = fork();
    if (child < 0)
        die("cannot start a process: %s", strerror(errno));
#ifdef __linux__
    if (child == 0)
        prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    return child;
}

static void redirect(int descriptor, const char *path, int flags) {
    int opened = open(path, flags, 0600);
    if (opened < 0 || dup2(opened, descriptor) < 0)
        _exit(127);
    if (opened != descriptor)
        close(opened);
}

__attribute__((noreturn)) static void become(const struct command_line *line) {
    char **words = allocate(line->count + 1, sizeof(*words));
    memcpy(words, line->words, line->count * sizeof(*words));
    redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
    execvp(line->words[0], words);
    fprintf(stderr, "cannot run %s: %s\n", line->words[0], strerror(errno));
    _exit(127);
}

pid_t start_program(const struct command_line *line, const char *log) {
    pid_t child = fork_dependent();
    if (child > 0)
        return child;
    redirect(STDERR_FILENO, log, O_WRONLY | O_CREAT | O_TRUNC);
    become(line);
}

static void limit(int resource, rlim_t most) {
    setrlimit(resource, &(struct rlimit){most, most});
}

__attribute__((noreturn)) static void become_bounded(const struct command_line *line,
                                                     const char *directory, const char *log) {
    setpgid(0, 0); /* so that the programs which it starts can be ended with it */
    redirect(STDOUT_FILENO, log, O_WRONLY | O_CREAT | O_TRUNC);
    dup2(STDOUT_FILENO, STDERR_FILENO);
    if (chdir(directory) != 0)
        _exit(127);
    setenv("TMPDIR", directory, true);
    setenv("LC_ALL", "C", true);
    limit(RLIMIT_CPU, MOST_CPU_SECONDS);
    limit(RLIMIT_FSIZE, MOST_FILE_BYTES);
    limit(RLIMIT_DATA, MOST_MEMORY);
    limit(RLIMIT_CORE, 0);
    alarm(MOST_SECONDS);
    become(line);
}

bool run_bounded(const struct command_line *line, const char *directory, char **output) {
    char *log = format("%s/program.log", directory);
    pid_t child = fork_dependent();
    if (child == 0)
        become_bounded(line, directory, log);
    int status = 0;
    waitpid(child, &status, 0);
    kill(-child, SIGKILL);
    char *printed = read_file(log, MOST_FILE_BYTES, NULL);
    bool over_limit = WIFSIGNALED(status) || !printed || strstr(printed, " signal terminated ") ||
                      strstr(printed, "out of memory");
    *output = format("%s%s", over_limit ? OVER_LIMIT : "", printed ? printed : "");
    free(printed);
    free(log);
    return status == 0;
}

static double seconds_on(clockid_t clock) {
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

double elapsed_seconds(void) {
    return seconds_on(CLOCK_MONOTONIC);
}

double processor_seconds(pid_t child) {
#ifdef __linux__
    clockid_t clock;
    if (clock_getcpuclockid(child, &clock) == 0)
        return seconds_on(clock);
#endif
    (void)child;
    return elapsed_seconds();
}
