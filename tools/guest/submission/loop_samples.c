/* Notes, many times over, where a call that does not return is. pmmlab finds its loop from that. */
#include "clock.h"
#include "random.h"
#include "submission.h"
#include "trap.h"

enum { WARM_UP_MS = 3, GAP_MICROSECONDS = 4, MOST_EXTRA_TURNS = 200 };

static uint64_t sampled_op, seed;
static size_t ms_in_this_op;

/* Gaps of one length could fall in step with the loop, and always meet the same instruction. */
static void wait_a_random_moment(void) {
    for (size_t turns = random_below(&seed, MOST_EXTRA_TURNS); turns > 0; turns--)
        __asm__ volatile("");
}

static void on_tick(struct trapframe *tf) {
    struct observations *seen = &job_mailbox->observations;
    if (current_op() != sampled_op) {
        sampled_op = current_op();
        ms_in_this_op = seen->sample_count = 0;
    }
    if (++ms_in_this_op < WARM_UP_MS || seen->sample_count >= MOST_LOOP_SAMPLES)
        return;
    seen->samples[seen->sample_count++] = (struct loop_sample){tf->epc, tf->gpr.sp};
    clock_set_deadline_in_microseconds(HANDLER_DEADLINE, GAP_MICROSECONDS);
    wait_a_random_moment();
}

void sample_long_calls(bool wanted) {
    ms_in_this_op = seed = 0;
    trap_set_timer_handler(1, wanted ? on_tick : NULL);
}
