/* Virtual harts and their interrupts, as coroutines that change places where the seed says. */
#undef _FORTIFY_SOURCE /* it forbids a jump to another stack */
#include <setjmp.h>
#include <ucontext.h>

#include "model.h"

enum { STACK_BYTES = 256 * 1024, LONGEST_WAIT = 2000000, LONGEST_OPERATION = 20000000 };

enum interleaving interleaving;

static struct hart {
    ucontext_t context; /* where it starts */
    jmp_buf resumption; /* swapcontext() would make a system call at every change */
    bool has_started, is_masked, is_in_handler, is_done;
    size_t accesses; /* of its present operation */
    char stack[STACK_BYTES];
} harts[MAX_HARTS];

static size_t running, waits, rounds;
static size_t switch_odds, interrupt_odds; /* one access in so many; 0 for never */
static void (*work)(void);
static ucontext_t caller;

size_t hart_index(void) {
    return running;
}

size_t actor(void) {
    return 2 * running + harts[running].is_in_handler;
}

static void let_another_run(void) {
    size_t from = running, next = draw(MAX_HARTS);
    for (size_t tries = 0; tries < MAX_HARTS && harts[next].is_done; tries++)
        next = (next + 1) % MAX_HARTS;
    running = next;
    if (harts[next].is_done)
        setcontext(&caller);
    if (next == from || _setjmp(harts[from].resumption))
        return;
    if (harts[running].has_started)
        _longjmp(harts[running].resumption, 1);
    setcontext(&harts[running].context);
}

static void run_one_operation(void) {
    bool was_masked = harts[running].is_masked;
    harts[running].accesses = 0;
    work();
    tlb_expect_flushed();
    if (harts[running].is_masked != was_masked)
        report("an operation did not leave interrupts as it found them");
    waits = 0;
}

static void maybe_interrupt(void) {
    struct hart *hart = &harts[running];
    if (hart->is_masked || !interrupt_odds || draw(interrupt_odds))
        return;
    hart->is_masked = hart->is_in_handler = true;
    run_one_operation();
    hart->is_masked = hart->is_in_handler = false;
}

static bool is_quiet;

bool ask_quietly(bool (*question)(void)) {
    is_quiet = true;
    bool answer = question();
    is_quiet = false;
    return answer;
}

void note_access(const volatile void *address, size_t size, bool writes) {
    (void)size;
    if (is_quiet)
        return;
    if (work && ++harts[running].accesses > LONGEST_OPERATION)
        report("an operation never ends");
    if (switch_odds && draw(switch_odds) == 0)
        let_another_run();
    maybe_interrupt();
    if (writes)
        tlb_before_write(address);
}

intr_state_t intr_save(void) {
    maybe_interrupt();
    bool were_on = !harts[running].is_masked;
    harts[running].is_masked = true;
    return were_on;
}

void intr_restore(intr_state_t state) {
    if (state)
        harts[running].is_masked = false;
    maybe_interrupt();
}

/* Many races need a hart to stand still just after an unlock, while another does a whole call. */
void after_release(void) {
    for (size_t turns = switch_odds && !is_quiet && draw(4) == 0 ? draw(16) : 0; turns; turns--)
        let_another_run();
}

void hart_relax(void) {
    if (!switch_odds || ++waits > LONGEST_WAIT)
        report("a hart waits for a lock that nobody will give up");
    harts[running].accesses = 0;
    let_another_run();
}

static void hart_main(void) {
    harts[running].has_started = true;
    for (size_t round = 0; round < rounds; round++) {
        run_one_operation();
        let_another_run();
    }
    harts[running].is_done = true;
    let_another_run();
}

void run_on_harts(void (*operation)(void), size_t times, bool is_interrupted) {
    static const size_t odds[] = {3, 10, 40, 200};
    for (struct hart *hart = harts; hart < harts + MAX_HARTS; hart++) {
        hart->is_done = hart->has_started = false;
        getcontext(&hart->context);
        hart->context.uc_stack = (stack_t){.ss_sp = hart->stack, .ss_size = STACK_BYTES};
        makecontext(&hart->context, hart_main, 0);
    }
    work = operation;
    rounds = times;
    switch_odds = interleaving == RACES ? odds[draw(LENGTH(odds))] : 0;
    interrupt_odds = interleaving != TURNS && is_interrupted ? 2 * odds[1 + draw(3)] : 0;
    running = 0;
    swapcontext(&caller, &harts[0].context);
    running = switch_odds = interrupt_odds = 0;
    work = NULL;
}

bool other_harts_are_running(void) {
    return switch_odds > 0;
}
