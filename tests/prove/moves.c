/* The moves: each is one call of the manager's, which is then held to the specification. */
#undef _FORTIFY_SOURCE /* it forbids a jump out of the signals' stack */
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>

#include "host.h"
#include "prove.h"

struct job job;
struct move moves[2 * (MOST_FRAMES + 5) * (MOST_FRAMES + 5)];

static void list_moves(void) {
    static const uint64_t absurd[] = {(1ULL << 32) + 1, (1ULL << 63) + 1, UINT64_MAX};
    struct move *move = moves;
    /* The large come first, so that a history tends to have few blocks. */
    for (uint64_t n = job.frames + 1; n > 0; n--)
        *move++ = (struct move){ALLOC, 0, n};
    for (size_t i = 0; i < LENGTH(absurd); i++) {
        *move++ = (struct move){ALLOC, 0, absurd[i]};
        *move++ = (struct move){FREE, 0, absurd[i]};
    }
    for (uint64_t first = 0; first < job.frames; first++)
        for (uint64_t n = job.frames - first; n > 0; n--)
            if (job.tries_layouts || n == job.frames)
                *move++ = (struct move){RANGE, first, n};
    for (int64_t first = -1; first <= (int64_t)job.frames; first++) /* some are never legal */
        for (int64_t n = 0; first + n <= (int64_t)job.frames + 1; n++)
            *move++ = (struct move){FREE, (uint64_t)first, (uint64_t)n};
    *move = (struct move){START, 0, 0};
}

bool is_worth_trying(struct state state, struct move move) {
    if (job.most_calls && state.calls == job.most_calls)
        return false;
    if (move.kind == RANGE)
        return !state.takes_no_more_ranges && !(state.spec.given & run(move.first, move.n));
    return state.spec.given && (move.kind == ALLOC || job.way != DIRECTLY ||
                                may_free(job.policy, state.spec, move.first, move.n));
}

/* ---- Calls that do not return ---- */

static jmp_buf way_out;
static char last_words[300];
static volatile sig_atomic_t is_in_a_call, ticks_in_this_call;
static bool expects_a_panic;

void panic_at(const char *file, int line, const char *format, ...) {
    if (!expects_a_panic) {
        va_list arguments;
        va_start(arguments, format);
        int length =
            snprintf(last_words, 200, "A call returns. This panicked at %.99s:%d: ", file, line);
        vsnprintf(last_words + length, sizeof(last_words) - (size_t)length, format, arguments);
        va_end(arguments);
    }
    _longjmp(way_out, 1);
}

static void on_signal(int number) {
    if (number == SIGVTALRM && (!is_in_a_call || ++ticks_in_this_call < 2))
        return;
    if (!is_in_a_call)
        give_up("it has damaged the search's own memory");
    expects_a_panic = false;
    strcpy(last_words,
           number == SIGVTALRM ? "A call returns. This loops." : "A call returns. This crashed.");
    _longjmp(way_out, 1);
}

void catch_crashes_and_loops(void) {
    static char stack[1 << 17];
    static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGVTALRM};
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof(stack)}, NULL);
    struct sigaction action = {.sa_handler = on_signal,
                               .sa_flags = SA_ONSTACK | SA_NODEFER | SA_RESTART};
    for (size_t i = 0; i < LENGTH(signals); i++)
        sigaction(signals[i], &action, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{0, 200000}, {0, 200000}}, NULL);
}

/* ---- The calls ---- */

static void start(void) {
    struct frame_range ram = host_install_ram(job.frames, true);
    memset(pmm_index, 0xa5, job.manager->index_size ? job.manager->index_size(job.frames) : 0);
    arena_start(job.manager, ram);
    if (job.way == TRUSTED)
        ledger_trust_the_manager();
    list_moves();
}

static void add_range(struct state *state, struct move move) {
    if (job.way != DIRECTLY)
        ledger_set_free((struct frame_range){move.first, move.n});
    pmm_manager->init_memmap(pages + move.first, move.n);
    state->spec = after_range(state->spec, move.first, move.n);
    state->takes_no_more_ranges = state->spec.given == run(0, job.frames);
}

static const char *allocate(struct state *state, struct move *move) {
    struct Page *block = (job.way == DIRECTLY ? pmm_manager->alloc_pages : alloc_pages)(move->n);
    size_t frame = MIN(index_of_page(block), MOST_FRAMES);
    int64_t answer = !block ? REFUSED : block == pages + frame ? (int64_t)frame : MOST_FRAMES;
    const char *broken = broken_promise(job.policy, state->spec, move->n, answer);
    move->first = (uint64_t)answer;
    state->takes_no_more_ranges = true;
    if (block && !broken)
        state->spec = after_alloc(job.policy, state->spec, frame, move->n);
    return broken;
}

static const char *call(struct state *state, struct move *move) {
    const char *broken = NULL;
    state->calls += job.most_calls && move->kind >= ALLOC;
    if (move->kind == START) {
        start();
    } else if (move->kind == RANGE) {
        add_range(state, *move);
    } else if (move->kind == ALLOC) {
        broken = allocate(state, move);
    } else {
        (job.way == DIRECTLY ? pmm_manager->free_pages : free_pages)(pages + (int64_t)move->first,
                                                                     move->n);
        if (expects_a_panic)
            return "An illegal free is refused.";
        state->spec = after_free(job.policy, state->spec, move->first, move->n);
    }
    return broken ? broken : broken_count(state->spec, pmm_manager->nr_free_pages());
}

const char *make_move(struct state *state, struct move *move) {
    expects_a_panic =
        move->kind == FREE && !may_free(job.policy, state->spec, move->first, move->n);
    ticks_in_this_call = 0;
    if (_setjmp(way_out)) {
        is_in_a_call = false;
        if (!expects_a_panic)
            return last_words;
        return memory_has_changed() ? "A free that is refused changes nothing." : NULL;
    }
    is_in_a_call = true;
    const char *broken = call(state, move);
    is_in_a_call = false;
    return broken;
}
