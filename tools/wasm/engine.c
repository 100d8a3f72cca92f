/* What the playground calls. Each function answers in JSON, which lasts until the next call. */
#include "core/page/page.h"

#define EXPORT(name) __attribute__((export_name(#name))) name

enum { FEW_STEPS = 20 };

static char *argument;
static struct trace trace;
static struct buffer answer;

/* The trace lasts until the next is read. All else lasts until the next call. */
static struct pool *of_the_trace, *of_the_call;

void out_of_memory(void) {
    panic("%s", _("out of memory"));
}

static void begin(void) {
    answer = (struct buffer){0};
    buffer_add(&answer, "{");
}

static const char *finish(void) {
    buffer_add(&answer, "}");
    return answer.string;
}

/* The page writes the next call's argument here. A NUL follows it. */
char *EXPORT(make_room)(size_t size) {
    if (of_the_call)
        pool_close(of_the_call);
    of_the_call = pool_open();
    discard(argument);
    return argument = keep(allocate(size + 1, 1));
}

void EXPORT(speak_chinese)(bool is_chinese) {
    language = is_chinese ? CHINESE : ENGLISH;
}

const char *EXPORT(list_managers)(void) {
    begin();
    for_each_manager (entry)
        add_json_text(&answer, entry->name, entry->summary);
    return finish();
}

/* The argument is a keyword, the holes and the requests, with a NUL after each. */
const char *EXPORT(read_form)(void) {
    const char *holes = argument + strlen(argument) + 1, *requests = holes + strlen(holes) + 1;
    struct buffer text = {0}, error = {0};
    bool is_clear = write_short_form(&text, argument, holes, requests, &error);
    begin();
    add_json_text(&answer, is_clear ? "text" : "error", buffer_text(is_clear ? &text : &error));
    return finish();
}

const char *EXPORT(read_trace)(size_t size) {
    static struct input input;
    input = input_from_memory("", argument, size);
    trace_destroy(&trace); /* the C library has the nodes of its tree */
    pool_close(of_the_trace ? of_the_trace : of_the_call);
    of_the_trace = pool_open();
    bool is_sound = trace_parse(&input, (struct read_options){.for_browser = true}, &trace);
    of_the_call = pool_open();
    begin();
    if (is_sound) {
        describe_trace(&answer, &trace);
    } else {
        add_json_text(&answer, "error", input.error);
        add_json_number(&answer, "line", input.error_line);
    }
    return finish();
}

static void add_results(const struct outcome *outcome, struct sampler *sampler) {
    struct figures figures = figures_of(outcome, sampler);
    for (size_t i = 0; i < figures.count; i++)
        add_json_number(&answer, figures.all[i].key, figures.all[i].value);
    if (sampler->first_failure.step && !is_exercise(&trace)) {
        describe_first_failure(&sampler->remark, &trace, &sampler->first_failure);
        add_json_text(&answer, "remark", buffer_text(&sampler->remark));
    }
    buffer_add(&answer, ",\"placements\":[");
    for (size_t i = 0; i < outcome->done; i++) {
        if (!op_allocates(&trace.ops[i]))
            continue;
        add_json_comma(&answer);
        buffer_add(&answer, outcome->results[i].where < 0 ? "null" : "%lld",
                   (long long)outcome->results[i].where);
    }
    buffer_add(&answer, "]");
}

static void run_and_record(const struct manager_entry *entry, size_t step, bool is_practice) {
    struct recorder recorder = {&trace, entry->name,
                                step_count(&trace) <= FEW_STEPS ? EVERY_STEP
                                                                : MIN(step, step_count(&trace)),
                                .keeps_scenes = is_practice};
    struct sampler sampler = {.trace = &trace,
                              .skips_means = is_exercise(&trace),
                              .next = {recorder_see, &recorder},
                              .aligned = entry->manager->block_size ||
                                         policy_called(entry->policy) == POLICY_BUDDY};
    if (is_exercise(&trace))
        narrator_start(&recorder.story.narrator, &trace, NULL, sampler.aligned);
    struct run run;
    run_prepare(&run, entry->manager, &trace, trace.heap, (struct observer){sampler_see, &sampler});
    run_every_step(&run);
    struct outcome outcome = run_finish(&run);
    stop_narration();
    recorder_finish(&recorder, &answer);
    if (is_practice)
        add_practice(&answer, &recorder.story, policy_called(entry->policy));
    add_json_truth(&answer, "is_buddy", sampler.aligned);
    if (*outcome.failure)
        add_json_text(&answer, "error", outcome.failure);
    else
        add_results(&outcome, &sampler);
}

/* The argument is the manager's name. It runs the trace that was read last. Drawing every step
 * would slow typing down, so of a longer exercise only `step` is drawn. */
const char *EXPORT(run_manager)(size_t step, bool is_practice) {
    const struct manager_entry *entry = find_manager(argument);
    const char *objection = entry ? objection_to_trace(entry, &trace) : NULL;
    begin();
    add_json_text(&answer, "manager", entry ? entry->name : argument);
    add_json_text(&answer, "rule", entry ? entry->summary : "");
    if (!entry || objection)
        add_json_text(&answer, "error", entry ? objection : _("there is no such manager"));
    else
        run_and_record(entry, step, is_practice);
    return finish();
}
