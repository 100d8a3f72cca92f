/* Starts other programs, with limits on what they may use. */
#include "os/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "os/files.h"

enum {
    MOST_CPU_SECONDS = 20,
    MOST_SECONDS = 60,
    MOST_FILE_BYTES = 80 << 20,
    MOST_OUTPUT_BYTES = 16 << 20,
    MOST_MEMORY = 1 << 30
};

void add_words(struct command_line *line, const char *const *words) {
    for (; *words; words++)
        PUSH(line->words, *words);
}

void add_flags(struct command_line *line, const char *flags) {
    char *rest = format("%s", flags);
    for (const char *word; (word = strsep(&rest, " "));)
        if (*word)
            PUSH(line->words, word);
}

bool program_exists(const char *name) {
    if (strchr(name, '/'))
        return access(name, X_OK) == 0;
    const char *search_path = getenv("PATH");
    char *rest = format("%s", search_path ? search_path : "");
    for (const char *directory; (directory = strsep(&rest, ":"));)
        if (access(format("%s/%s", directory, name), X_OK) == 0)
            return true;
    return false;
}

void end_with_parent(pid_t parent) {
    pid_t self = getpid();
    if (fork() != 0)
        return;
    for (int descriptor = 0; descriptor < 256; descriptor++) /* so that pipes still close */
        close(descriptor);
    while (getppid() == self && kill(parent, 0) == 0)
        nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
    if (getppid() == self)
        kill(self, SIGKILL);
    _exit(0);
}

pid_t fork_dependent(struct error *error) {
    fflush(NULL);
    pid_t parent = getpid(), child = fork();
    if (child < 0)
        set_error(error, "cannot start a process: %s", strerror(errno));
    if (child != 0)
        return child;
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#else
    end_with_parent(parent);
#endif
    if (getppid() != parent) /* it was too late for that */
        _exit(1);
    return 0;
}

static void redirect(int descriptor, const char *path, int flags) {
    int opened = open(path, flags, 0600);
    if (opened < 0 || dup2(opened, descriptor) < 0)
        _exit(127);
    if (opened != descriptor)
        close(opened);
}

__attribute__((noreturn)) static void become(struct command_line line) {
    PUSH(line.words, NULL);
    redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
    execvp(line.words[0], (char **)line.words);
    fprintf(stderr, "cannot run %s: %s\n", line.words[0], strerror(errno));
    _exit(127);
}

pid_t start_program(struct command_line line, const char *log, struct error *error) {
    pid_t child = fork_dependent(error);
    if (child != 0)
        return child;
    redirect(STDERR_FILENO, log, O_WRONLY | O_CREAT | O_TRUNC);
    become(line);
}

pid_t fork_with_pipe(int *end, struct error *error) {
    int ends[2];
    if (pipe(ends) != 0) {
        set_error(error, "cannot make a pipe: %s", strerror(errno));
        return -1;
    }
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    pid_t child = fork_dependent(error);
    *end = ends[child == 0 ? 1 : 0];
    close(ends[child == 0 ? 0 : 1]);
    if (child < 0)
        close(*end);
    return child;
}

bool copy_from_pipe(int pipe, FILE *to) {
    char bytes[1 << 16];
    ssize_t count = read(pipe, bytes, sizeof(bytes));
    return count > 0 ? fwrite(bytes, 1, (size_t)count, to) > 0 : count < 0 && errno == EINTR;
}

/* The hard limit is left above, so that the signal which arrives says what was used up. */
static void limit(int resource, rlim_t most) {
    struct rlimit now;
    if (getrlimit(resource, &now) == 0 && most < now.rlim_cur)
        setrlimit(resource, &(struct rlimit){most, MIN(most + 2, now.rlim_max)});
}

__attribute__((noreturn)) static void become_bounded(struct command_line line,
                                                     const char *directory, int output) {
    setpgid(0, 0); /* so that the programs which it starts can be ended with it */
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    if (chdir(directory) != 0)
        _exit(127);
    setenv("TMPDIR", directory, true);
    setenv("LC_ALL", "C", true);
    signal(SIGXFSZ, SIG_DFL);
    limit(RLIMIT_CPU, MOST_CPU_SECONDS);
    limit(RLIMIT_FSIZE, MOST_FILE_BYTES);
    limit(RLIMIT_DATA, MOST_MEMORY);
    limit(RLIMIT_CORE, 0);
    become(line);
}

/* Returns NULL once the program has closed the pipe, or else the limit that it met. */
static const char *collect_output(int pipe, FILE *output) {
    for (size_t quiet_seconds = 0; quiet_seconds < MOST_SECONDS;) {
        if (poll(&(struct pollfd){.fd = pipe, .events = POLLIN}, 1, 1000) == 0)
            quiet_seconds++;
        else if (!copy_from_pipe(pipe, output))
            return NULL;
        if (ftell(output) > MOST_OUTPUT_BYTES)
            return "16 MiB of messages";
    }
    return _("60 seconds");
}

/* A compiler is several programs, and the first only reports the signal that ended another. */
static bool was_ended_by(int number, int status, const char *output) {
    char *by_gcc = format("%s signal terminated", strsignal(number));
    char *by_linker = format("terminated with signal %d ", number);
    char *by_clang = format("unable to execute command: %s", strsignal(number));
    return (WIFSIGNALED(status) && WTERMSIG(status) == number) || strstr(output, by_gcc) ||
           strstr(output, by_linker) || strstr(output, by_clang);
}

static const char *limit_met(int status, const char *output) {
    if (was_ended_by(SIGXCPU, status, output))
        return _("20 seconds of processor time");
    if (was_ended_by(SIGXFSZ, status, output))
        return "80 MiB for one file";
    if (strstr(output, ": out of memory") || strstr(output, "memory exhausted"))
        return _("1 GiB of memory");
    return NULL;
}

static bool disk_may_have_filled(const char *directory) {
    struct statvfs disk;
    return statvfs(directory, &disk) != 0 || (disk.f_files && disk.f_favail < 100) ||
           disk.f_bavail * disk.f_frsize < 4UL * MOST_FILE_BYTES;
}

static void look_for_the_hosts_failure(const char *program, const char *directory, int status,
                                       const char *output, struct error *error) {
    if (strstr(output, strerror(EDQUOT)) ||
        (strstr(output, strerror(ENOSPC)) && disk_may_have_filled(directory)))
        set_error(error, "%s found no space left in %s; free some, or set TMPDIR", program,
                  directory);
    if (was_ended_by(SIGKILL, status, output) || was_ended_by(SIGTERM, status, output))
        set_error(error, "%s was killed; the machine may be short of memory", program);
}

struct program_result run_bounded(struct command_line line, const char *directory,
                                  struct error *error) {
    int pipe, status = 0;
    pid_t child = error->message ? -1 : fork_with_pipe(&pipe, error);
    if (child < 0)
        return (struct program_result){.output = format("%s", "")};
    if (child == 0)
        become_bounded(line, directory, pipe);
    struct text output;
    const char *limit = collect_output(pipe, text_open(&output));
    close(pipe);
    if (limit)
        kill(-child, SIGKILL);
    waitpid(child, &status, 0);
    text_close(&output);
    if (status != 0 && !limit && !(limit = limit_met(status, output.string)))
        look_for_the_hosts_failure(line.words[0], directory, status, output.string, error);
    return (struct program_result){status == 0 && !limit, limit, output.string};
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
