/* A run as the data that a page draws. */
#pragma once

#include "core/narration/narration.h"

/* ---- json.c: writes JSON by hand, since the browser has no Jansson ---- */

/* In quotes. Bytes that are not UTF-8 become U+FFFD. */
void add_json_string(struct buffer *json, const char *text);

/* A comma, unless an array or an object has just been opened. */
void add_json_comma(struct buffer *json);

/* These add one member of an object. */
void add_json_key(struct buffer *json, const char *key);
void add_json_text(struct buffer *json, const char *key, const char *text);
void add_json_number(struct buffer *json, const char *key, double number);
void add_json_truth(struct buffer *json, const char *key, bool truth);

/* ---- recorder.c ---- */

/*
 * What the page draws, as JSON. The report and the playground both get it from here, so they cannot
 * differ. tools/web/types.d.ts describes it.
 */

/* Adds the members of a Trace, apart from its runs. */
void describe_trace(struct buffer *json, const struct trace *trace);

/* An observer. It starts as {.trace}, and for an exercise the caller also starts the narrator. */
struct recorder {
    const struct trace *trace;
    struct narrator narrator;
    struct buffer steps, moments,
        failure; /* the first for an exercise, the others for a long trace */
    struct holdings last_holdings;
    char *last_shades; /* of the bands, and then of the regions */
    struct regions regions;
    size_t moments_taken, failures_since;
};

bool recorder_see(const struct lab *lab, void *recorder);

/* Adds the members "steps", or "moments" and "failure". */
void recorder_finish(struct recorder *recorder, struct buffer *json);

/* For recorder_see(). */
void record_step(struct recorder *recorder, const struct lab *lab);
void record_moment(struct recorder *recorder, const struct lab *lab);
