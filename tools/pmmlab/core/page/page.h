/* A run as the data that a page draws. */
#pragma once

#include "core/drawing/drawing.h"
#include "core/referee/referee.h"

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

#define EVERY_STEP SIZE_MAX

/* An observer. The caller sets the first four, and for an exercise starts the story's narrator. */
struct recorder {
    const struct trace *trace;
    const char *manager;
    size_t drawn_step; /* only this one gets its pictures */
    bool keeps_scenes;

    struct story story;
    struct buffer steps, moments,
        failure; /* the first for an exercise, the others for a long trace */
    bool has_a_list_by_address;
    size_t free_blocks, largest_free_block; /* in the latest scene */
    char *last_shades;                      /* of the bands, and then of the regions */
    struct regions regions;
    size_t moments_taken, failures_since;
};

bool recorder_see(const struct lab *lab, void *recorder);

/* Adds the members of a Run that tell its steps or moments. */
void recorder_finish(const struct recorder *recorder, struct buffer *json);

/* ---- moments.c ---- */

void record_moment(struct recorder *recorder, const struct lab *lab);

/* ---- practice.c ---- */

/* Adds a Run's member "practice", for one of the four fits. */
void add_practice(struct buffer *json, const struct story *story, enum policy policy);
