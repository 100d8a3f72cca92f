/* pmmlab playground: writes the page in which the managers run live. */
#include "commands/commands.h"

#include "report/report.h"

static json_t *shipped_exercises(void) {
    json_t *exercises = json_array();
    for_each (name, OR_DIE(shipped_trace_names(error))) {
        char *text =
            read_file(shipped_path(format("tools/traces/%s.trace", *name)), SIZE_MAX, NULL);
        if (text) /* the recordings are compressed, and too large for the page */
            json_array_append_new(
                exercises, json_pack("{so so}", "name", json_text(*name), "text", json_text(text)));
    }
    return exercises;
}

static enum status playground(void) {
    size_t size;
    char *engine = read_file(shipped_path("build/wasm/engine.wasm"), SIZE_MAX, &size);
    if (!engine)
        die("the playground needs the managers as WebAssembly, and this pmmlab was built without. "
            "In its source folder, run tools/setup.sh --playground and then make playground");
    OR_DIE(write_page(
        option("output") ? option("output") : "playground.html",
        json_pack("{ss so}", "engine", base64_of(engine, size), "exercises", shipped_exercises()),
        error));
    return STATUS_DONE;
}

const struct command playground_command = {
    .name = "playground",
    .operands = "",
    .summary = "write a page in which the managers run as you type",
    .details = "Writes one HTML file that opens offline, on a phone too. The kernel's own managers "
               "run in\n"
               "it, as WebAssembly.",
    .options =
        (const struct option_spec[]){
            {"output", "FILE", "where to write it; playground.html by default"}, {0}},
    .run = playground,
};
