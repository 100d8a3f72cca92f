/* An observer that draws memory at the most telling moment: an exercise's end, or else the peak. */
#pragma once

#include <jansson.h>

#include "os/on_host.h"

struct snapshot {
    const struct trace *trace;
    size_t step, width;
    const char *moment;
    char *map;
    const char *legend;
};

struct snapshot snapshot_for(const struct trace *trace, size_t label_width);
bool snapshot_see(const struct lab *lab, void *snapshot);

/* Adds "map" and "legend" to a run's summary, if the run got that far. */
void snapshot_attach(const struct snapshot *snapshot, json_t *summary);
