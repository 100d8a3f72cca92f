/* Whatever the readers accept must survive being written and read again, and must replay. */
#include "managers.h"
#include "os/files.h"
#include "os/machines.h"

/* A panic would exit without letting libFuzzer save the input. */
#define REQUIRE(condition) ((condition) ? (void)0 : abort())

static bool parse(const void *bytes, size_t size, struct trace *trace) {
    struct input input = input_from_memory("fuzz", bytes, size);
    return trace_parse(&input, (struct read_options){0}, trace);
}

static void require_round_trip(const struct trace *trace) {
    struct text text;
    struct trace again;
    trace_write(trace, text_open(&text));
    text_close(&text);
    REQUIRE(parse(text.string, text.length, &again));
    REQUIRE(again.op_count == trace->op_count && again.pages == trace->pages &&
            again.span == trace->span);
    for (size_t i = 0; i < trace->op_count; i++) {
        const struct op *a = &trace->ops[i], *b = &again.ops[i];
        REQUIRE(a->kind == b->kind && a->size == b->size && a->block == b->block &&
                a->offset == b->offset);
    }
    trace_destroy(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    struct trace trace;
    struct pool *pool = pool_open();
    bool is_sound = parse(bytes, size, &trace);
    if (is_sound)
        require_round_trip(&trace);
    if (is_sound && trace.span <= 4096) {
        struct outcome outcome = run_on_host(&tlsf_pmm_manager, &trace,
                                             (struct run_settings){.heap = size % 3}, NO_OBSERVER);
        REQUIRE(!*outcome.failure && outcome.done == trace.op_count);
        outcome_destroy(&outcome);
    }
    trace_destroy(&trace);
    pool_close(pool);
    return 0;
}
