/* The core reports that memory ran out as a value, whichever allocation fails, and
 * leaks nothing. */
#include "unit.h"

#include "core/narration/narration.h"
#include "core/referee/referee.h"

/* The linker's --wrap sends the program's allocations here. */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);

static size_t allocations, failing = SIZE_MAX;

void *__wrap_malloc(size_t size) {
    return allocations++ == failing ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return allocations++ == failing ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size) {
    return allocations++ == failing ? NULL : __real_realloc(memory, size);
}

static bool tell_step(const struct lab *lab, void *narrator) {
    return narrate(narrator, lab) != NULL;
}

static bool run_tell_and_judge(const struct trace *trace) {
    struct narrator narrator;
    if (!narrator_start(&narrator, trace))
        return false;
    struct run run;
    run_prepare(&run, &default_pmm_manager, trace, LAB_SLUB,
                (struct observer){tell_step, &narrator});
    run_every_step(&run);
    struct outcome outcome = run_finish(&run);
    bool complete =
        !outcome.failure_kind && !narrator.out_of_memory && !narrator.words.out_of_memory;
    if (complete && !trace->has_bytes) {
        enum fault_kind kind = referee(&safety_rules, trace, &outcome, NULL).kind;
        assert_true(kind == FAULT_NONE || kind == FAULT_UNJUDGED);
        complete = kind == FAULT_NONE;
    }
    narrator_stop(&narrator);
    outcome_destroy(&outcome);
    return complete;
}

static bool read_and_run(const char *text) {
    struct input input = input_from_memory("text", text, strlen(text));
    struct trace trace;
    if (!trace_parse(&input, (struct read_options){0}, &trace)) {
        assert_string_equal(input.error, "out of memory");
        return false;
    }
    bool complete = run_tell_and_judge(&trace);
    trace_destroy(&trace);
    return complete;
}

TEST(each_allocation_may_fail) {
    static const char *const texts[] = {
        "holes 9 9\nalloc A 5\nfree A 1 2\nalloc B 1\nfree A\n",
        "memory 1M\nalloc A 5K\nalloc B 1K\nfree A\n", "1\n1\n9\n1\na 0 10\nr 0 20\nf 0\n",
        "seed 0\nsize 20\nptr[0] = Alloc(3)\nFree(ptr[0])\n",
        "mm_page_alloc: pfn=9 order=0\nmm_page_free: pfn=9 order=0\n"};
    for (size_t i = 0; i < LENGTH(texts); i++) {
        bool complete = false;
        for (failing = 0; !complete; failing++) {
            allocations = 0;
            complete = read_and_run(texts[i]);
            assert_int_equal(complete, allocations <= failing);
        }
        assert_true(failing > 10);
    }
    failing = SIZE_MAX;
}

RUN_TESTS(CASE(each_allocation_may_fail))
