/* pmmlab list: names the managers or the shipped traces. */
#include "commands/commands.h"

static json_t *describe_managers(void) {
    json_t *rows = json_array();
    for_each_manager (entry)
        json_array_append_new(rows, json_pack("{ss ss ss ss}", "name", entry->name, "symbol",
                                              entry->symbol, "summary",
                                              option("json") ? entry->summary : _(entry->summary),
                                              "policy", entry->policy));
    return rows;
}

static json_t *describe_traces(void) {
    json_t *rows = json_array();
    for_each (name, OR_DIE(shipped_trace_names(error))) {
        struct trace trace = OR_DIE(trace_load_shipped(*name, (struct read_options){0}, error));
        json_array_append_new(rows, json_pack("{ss sI sI ss}", "name", *name, "operations",
                                              (json_int_t)trace.op_count, "pages",
                                              (json_int_t)trace.pages, "kind",
                                              trace.has_bytes ? "kmalloc" : "pages"));
        trace_destroy(&trace);
    }
    return rows;
}

static enum status list(void) {
    static const struct column columns[] = {{"name", N_("name"), 0},
                                            {"summary", N_("takes"), 0},
                                            {"operations", N_("operations"), 0},
                                            {"pages", N_("frames"), 0},
                                            {"kind", N_("allocates"), 0},
                                            {0}};
    json_t *rows = option("traces") ? describe_traces() : describe_managers();
    if (option("json"))
        print_json(rows);
    else
        print_table(columns, rows);
    return STATUS_DONE;
}

const struct command list_command = {
    .name = "list",
    .operands = "",
    .summary = "name the managers, or the shipped traces",
    .details = "Lists the managers. --pmm takes a name or a symbol, in any letter case.",
    .options = (const struct option_spec[]){{"traces", NULL, "list the shipped traces instead"},
                                            JSON_OPTION,
                                            {0}},
    .run = list,
};
