/* Children die with pmmlab on systems that have no call for that. */
#include "unit.h"

#include <poll.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "os/files.h"
#include "os/process.h"

TEST(a_watched_child_lives_as_long_as_its_parent) {
    int ends[2]; /* the grandchild holds it open while it lives */
    assert_int_equal(pipe(ends), 0);
    pid_t parent = fork();
    if (parent == 0) {
        parent = getpid();
        if (fork() == 0) {
            end_with_parent(parent);
            write_bytes(ends[1], "!", 1, &(struct error){0});
        }
        sleep(60);
        _exit(0);
    }
    close(ends[1]);
    struct pollfd lifeline = {.fd = ends[0], .events = POLLIN};
    assert_int_equal(read(ends[0], &(char){0}, 1), 1);
    assert_int_equal(poll(&lifeline, 1, 200), 0);
    kill(parent, SIGKILL);
    waitpid(parent, NULL, 0);
    assert_int_equal(poll(&lifeline, 1, 30000), 1);
}

RUN_TESTS(CASE(a_watched_child_lives_as_long_as_its_parent))
