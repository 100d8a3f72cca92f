/* From the options that commands share to traces, managers and heaps. */
#include "commands/commands.h"

#include "byte_allocator.h"
#include "grader/exercises/exercises.h"

#include "words.h"

const struct manager_entry *require_manager(const char *name) {
    const struct manager_entry *found = find_manager(name);
    if (found)
        return found;
    struct text names;
    text_open(&names);
    for_each_manager (entry)
        fprintf(names.file, " %s", entry->name);
    die(_("unknown manager '%s'; the managers are:%s"), name, text_close(&names));
}

enum policy require_policy(const char *name) {
    if (policy_called(name) == POLICY_UNKNOWN)
        die(_("unknown policy '%s'; the policies are: first_fit next_fit best_fit worst_fit buddy "
              "heap list_malloc any"),
            name);
    return policy_called(name);
}

enum policy chosen_policy(void) {
    return option("policy") ? require_policy(option("policy")) : POLICY_UNKNOWN;
}

static enum dialect chosen_dialect(void) {
    if (!option("headers"))
        return ANY_DIALECT;
    if (strcmp(option("headers"), "ucore") != 0 && strcmp(option("headers"), "pmmlab") != 0)
        die(_("--headers takes ucore or pmmlab"));
    return *option("headers") == 'u' ? DIALECT_UCORE : DIALECT_PMMLAB;
}

struct build_options chosen_build_for_any_policy(enum build_purpose purpose) {
    if (option("entry") && !is_a_list_of_entries(option("entry")))
        die(_("--entry takes a page manager's name, or a heap's [CREATE,]ALLOC,FREE[,INIT]"));
    return (struct build_options){.policy = POLICY_UNKNOWN,
                                  .entry = option("entry"),
                                  .file = option("file"),
                                  .dialect = chosen_dialect(),
                                  .defines = defines,
                                  .purpose = purpose};
}

enum policy policy_by_default(void) {
    return option("entry") && strchr(option("entry"), ',') ? POLICY_HEAP : POLICY_UNKNOWN;
}

void require_a_use_for_entry(const enum policy *policies, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (build_options_for(policies[i], (struct build_options){.entry = option("entry")})
                .entry == option("entry"))
            return;
    die(_("--entry with one name is for a page manager, and with several for a heap"));
}

struct build_options chosen_build(enum build_purpose purpose) {
    enum policy policy = option("policy") ? chosen_policy() : policy_by_default();
    require_a_use_for_entry(&policy, 1);
    return build_options_for(policy, chosen_build_for_any_policy(purpose));
}

enum lab_heap heap_called(const char *name) {
    for (size_t heap = 0; byte_allocators[heap].name; heap++)
        if (names_match(name, byte_allocators[heap].name))
            return (enum lab_heap)heap;
    struct text names;
    text_open(&names);
    for (size_t heap = 0; byte_allocators[heap].name; heap++)
        fprintf(names.file, " %s", byte_allocators[heap].name);
    die(_("unknown heap '%s'; the heaps are:%s"), name, text_close(&names));
}

static bool has_short_form(void) {
    return option("holes") || option("partitions") || option("requests");
}

static struct trace exercise_from_options(struct read_options options) {
    EXCLUSIVE("holes", "partitions");
    const char *keyword = option("partitions") ? "partitions" : "holes", *holes = option(keyword);
    require_with(keyword, "requests");
    if (!*option("requests") || (holes && !*holes))
        die(_("--%s is empty"), *option("requests") ? keyword : "requests");
    struct buffer text = {0}, error = {0};
    if (!write_short_form(&text, keyword, holes ? holes : "", option("requests"), &error))
        die(_("--%s or --requests: %s"), keyword, printable(buffer_text(&error), false));
    struct input input = input_from_memory(_("exercise"), buffer_text(&text), text.length);
    struct trace trace;
    if (!trace_parse(&input, options, &trace))
        die(_("--%s or --requests: %s"), keyword, printable(input.error, false));
    print_notes(&trace);
    return trace;
}

struct trace *chosen_traces(void) {
    bool in_qemu = option("qemu") || option("submission") || option("boot") || option("policy");
    struct read_options options = {
        .pages = number_option("pages", 0, 1, in_qemu ? MOST_QEMU_FRAMES : MOST_FRAMES),
        .for_qemu = in_qemu};
    struct trace *traces = NULL;
    if (has_short_form())
        PUSH(traces, exercise_from_options(options));
    if (traces && operand_count)
        die(_("give either a trace or --holes and --requests, not both"));
    for (size_t i = 0; i < operand_count; i++)
        PUSH(traces, OR_DIE(trace_load(operands[i], options, error)));
    for_each (name, option("all") ? OR_DIE(shipped_trace_names(error)) : NULL)
        PUSH(traces, OR_DIE(trace_load_shipped(*name, options, error)));
    if (!traces)
        die(_("name a trace; pmmlab list --traces shows the shipped ones"));
    OR_DIE(output_is_no_input(error));
    return traces;
}

struct run_plan *chosen_plans(const struct run_plan *extra, enum build_purpose purpose) {
    require_with("policy", "submission");
    struct run_plan *plans = NULL;
    char **names = list_option("pmm");
    for_each (name, names)
        PUSH(plans, extra && names_match(*name, extra->name)
                        ? *extra
                        : plan_for_manager(require_manager(*name)));
    for (const struct manager_entry *entry = manager_table; !names && entry->name; entry++)
        PUSH(plans, plan_for_manager(entry));
    if (extra && !names)
        PUSH(plans, *extra);
    if (option("submission"))
        PUSH(plans,
             OR_DIE(plan_for_submission(option("submission"), chosen_build(purpose), error)));
    OR_DIE(output_is_no_input(error));
    return plans;
}

void write_chosen_output(const struct trace *trace, const char *comment) {
    struct text text;
    FILE *file = option("output") ? text_open(&text) : stdout;
    fputs(comment, file);
    trace_write(trace, file);
    if (file == stdout)
        return;
    text_close(&text);
    OR_DIE(write_output(option("output"), text.string, text.length, error));
}

void refuse_if_too_long(const struct workload *workload, struct workload_settings settings) {
    if (most_operations_of(workload, settings) > MOST_OPERATIONS)
        die("%s on %zu pages would be over the limit of 20 million operations; use fewer pages or "
            "rounds",
            workload->name, settings.pages);
}
