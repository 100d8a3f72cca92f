/* Makes the guest's RAM, and starts and stops QEMU. */
#include "os/machines.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bits.h"
#include "os/files.h"
#include "os/process.h"
#include "pmm.h"

#define MIB ((size_t)1 << 20)

static const char *program(void) {
    const char *chosen = getenv("QEMU");
    return chosen && *chosen ? chosen : "qemu-system-riscv64";
}

const char *server_kernel(bool has_caches) {
    return shipped_path(has_caches ? "build/kernels/cached-server" : "build/kernels/server");
}

bool qemu_is_installed(struct error *error) {
    return program_exists(program()) ||
           set_error(error,
                     "%s is missing: run tools/setup.sh, or install the package qemu-system-misc "
                     "(qemu-system-riscv from Debian 13)",
                     program());
}

/* The arena starts at a multiple of its size, above the kernel and the descriptors of all RAM. */
static size_t end_of_arena(size_t span, size_t mailbox_bytes) {
    size_t bytes = span * PGSIZE, alignment = MAX(bit(log2_ceil(bytes)), 4 * MIB);
    size_t boot_memory = 72 * MIB + (3 * alignment + mailbox_bytes) / 64;
    return ROUNDUP(ROUNDUP(DRAM_BASE + boot_memory, alignment) + bytes + PGSIZE, 16 * MIB) -
           DRAM_BASE;
}

/* A nameless file, in memory where the system can do that. QEMU inherits the descriptor. */
static int open_ram_file(const struct qemu *qemu) {
#ifdef __linux__
    int descriptor = memfd_create("guest RAM", 0);
    if (descriptor >= 0)
        return descriptor;
#endif
    char *path = format("%s.ram", qemu->log);
    int file = open(path, O_RDWR | O_CREAT, 0600);
    unlink(path);
    return file;
}

static void add_setting(struct command_line *line, const char *name, const char *value) {
    if (value)
        ADD_WORDS(line, format("%s=%s", name, value));
}

/* tools/scripts/qemu.sh turns these settings into QEMU's options. */
static pid_t start_script(const struct qemu *qemu, const struct qemu_setup *setup, int ram_file,
                          struct error *error) {
    struct command_line line = {0};
    ADD_WORDS(&line, "/bin/sh", shipped_path("tools/scripts/qemu.sh"),
              format("megabytes=%zu", qemu->ram_bytes / MIB),
              format("ram_file=/dev/fd/%d", ram_file),
              format("append=lab=%#zx skip_checks=%d pmm=%s", DRAM_BASE + qemu->mailbox_offset,
                     !setup->full_boot, setup->pmm ? setup->pmm : ""),
              setup->full_boot ? format("serial=file:%s", qemu->console) : "serial=null");
    add_setting(&line, "kernel", setup->kernel);
    add_setting(&line, "machine", setup->machine);
    add_setting(&line, "smp", setup->smp);
    add_setting(&line, "gdb_port", setup->gdb_port);
    add_setting(&line, "counting", setup->counting ? "1" : NULL);
    return start_program(line, qemu->log, error);
}

bool qemu_start(struct qemu *qemu, const struct qemu_setup *setup, size_t span,
                size_t mailbox_bytes, struct error *error) {
    if (!qemu_is_installed(error))
        return false;
    if (access(setup->kernel, R_OK) != 0)
        return set_error(error, "the kernel %s is missing: run make", setup->kernel);
    if (!qemu->log) {
        char *scratch = scratch_directory(error);
        if (!scratch)
            return false;
        qemu->log = format("%s/qemu.log", scratch);
        qemu->console = format("%s.console", qemu->log);
    }
    qemu->mailbox_offset = end_of_arena(span, mailbox_bytes);
    /* The device tree lies in the last 2 MiB, and the mailbox's header must spare it. */
    qemu->ram_bytes = qemu->mailbox_offset + ROUNDUP(mailbox_bytes + 4 * MIB, 16 * MIB);
    int file = open_ram_file(qemu);
    qemu->ram = file < 0 || ftruncate(file, (off_t)qemu->ram_bytes) != 0
                    ? MAP_FAILED
                    : mmap(NULL, qemu->ram_bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (qemu->ram == MAP_FAILED) {
        qemu->ram = NULL;
        return set_error(error, "cannot make %zu MiB of RAM for QEMU: %s%s", qemu->ram_bytes / MIB,
                         strerror(errno),
                         errno == EFBIG ? "; it counts against the file-size limit (ulimit -f)"
                                        : "");
    }
    pid_t pid = start_script(qemu, setup, file, error);
    close(file);
    qemu->pid = MAX(pid, 0);
    return pid > 0;
}

bool qemu_has_ended(struct qemu *qemu) {
    if (qemu->pid && waitpid(qemu->pid, &qemu->status, WNOHANG) != 0)
        qemu->pid = 0;
    return !qemu->pid;
}

bool qemu_is_well(const struct qemu *qemu, struct error *error) {
    if (qemu->pid || qemu->status == 0)
        return true;
    if (WIFSIGNALED(qemu->status))
        return set_error(error, "QEMU was ended by a signal: %s",
                         strsignal(WTERMSIG(qemu->status)));
    char *log = read_file(qemu->log, 1 << 20, NULL);
    return !log || !*log ||
           set_error(error, "QEMU failed: %.*s", (int)MIN(strcspn(log, "\n"), 200), log);
}

bool qemu_can_share_ram(struct error *error) {
    struct command_line line = {0};
    ADD_WORDS(&line, program(), "--version");
    char *output = run_bounded(line, ".", error).output, *at = strstr(output, "version ");
    unsigned long major = at ? strtoul(at + strlen("version "), &at, 10) : 0;
    unsigned long minor = major && *at == '.' ? strtoul(at + 1, NULL, 10) : 0;
    if (major && (major < 6 || (major == 6 && minor < 2)))
        set_error(error,
                  "QEMU %lu.%lu cannot share its RAM with pmmlab; this needs QEMU 6.2 or later",
                  major, minor);
    return !error->message;
}

void qemu_stop(struct qemu *qemu) {
    if (qemu->pid) {
        kill(qemu->pid, SIGKILL);
        waitpid(qemu->pid, NULL, 0);
    }
    if (qemu->ram)
        munmap(qemu->ram, qemu->ram_bytes);
    *qemu = (struct qemu){.log = qemu->log, .console = qemu->console};
}
