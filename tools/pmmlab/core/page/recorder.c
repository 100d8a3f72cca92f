/* Describes a trace, and the scenes or moments of its runs. */
#include "core/page/page.h"

static void describe_step(struct buffer *json, const struct trace *trace, size_t index) {
    static const char *const kinds[] = {"alloc", "free", "kmalloc", "kfree", "compact", "retry"};
    const struct op *op = &trace->ops[index];
    add_json_comma(json);
    buffer_add(json, "{");
    add_json_text(json, "kind", kinds[op->kind]);
    add_json_text(json, "text", step_text(trace, index));
    add_json_number(json, "block", op->block);
    add_json_number(json, "line", op->line);
    buffer_add(json, "}");
}

void describe_trace(struct buffer *json, const struct trace *trace) {
    add_json_text(json, "name", trace->name);
    add_json_text(json, "unit", trace->unit);
    add_json_text(json, "typedUnit", trace->typed_unit);
    add_json_truth(json, "hasOnlySizes", trace->has_spacers);
    add_json_truth(json, "hasBytes", trace->has_bytes);
    add_json_text(json, "notes", buffer_text(&trace->notes));
    add_json_number(json, "span", (double)trace->span);
    add_json_number(json, "pages", (double)trace->pages);
    add_json_number(json, "length", (double)step_count(trace));
    add_json_truth(json, "isExercise", is_exercise(trace));
    add_json_truth(json, "hasPartitions", trace->has_partitions);
    buffer_add(json, ",\"operations\":[");
    for (size_t i = 0; is_exercise(trace) && i < trace->op_count; i++)
        if (!op_continues(trace, i))
            describe_step(json, trace, i);
    buffer_add(json, "],\"names\":[");
    for (size_t block = 0; is_exercise(trace) && block < trace->block_count; block++) {
        add_json_comma(json);
        add_json_string(json, block_name(trace, block));
    }
    buffer_add(json, "]");
}

/* A picture is a list of pieces, so that a report can put in pieces of the step before. */
static void add_picture(struct buffer *json, const char *key, const char *svg) {
    add_json_key(json, key);
    buffer_add(json, "[");
    add_json_string(json, svg);
    buffer_add(json, "]");
}

static void record_scene(struct recorder *recorder, const struct scene *scene) {
    struct buffer *json = &recorder->steps;
    add_json_text(json, "words", scene->words);
    add_json_text(json, "list", free_list_of_scene(scene, "\n"));
    add_json_truth(json, "isAssumed", scene->is_assumed);
    if (scene->answer) {
        add_json_text(json, "answer", scene->answer);
        add_json_truth(json, "hasFailed", scene->where < 0);
    }
    if (recorder->drawn_step == scene->step || recorder->drawn_step == EVERY_STEP) {
        add_picture(json, "narrow", draw_scene(scene, NARROW_PICTURE));
        add_picture(json, "wide",
                    draw_sheet(scene, title_of_run(&recorder->story.narrator, recorder->manager)));
    }
    buffer_add(json, "}");
    struct free_list list = scene->free_list;
    recorder->has_a_list_by_address |= !list.is_own_order;
    recorder->free_blocks = count_of(list.all);
    recorder->largest_free_block = largest_free_block(list.all);
}

bool recorder_see(const struct lab *lab, void *argument) {
    struct recorder *recorder = argument;
    struct story *story = &recorder->story;
    if (!is_exercise(recorder->trace)) {
        record_moment(recorder, lab);
    } else if (narrate(&story->narrator, lab)) {
        if (recorder->keeps_scenes)
            PUSH(story->scenes, scene_of(&story->narrator, lab));
        add_json_comma(&recorder->steps);
        buffer_add(&recorder->steps, "{");
        struct pool *pool = pool_open();
        struct scene scene = scene_of(&story->narrator, lab);
        record_scene(recorder, &scene);
        pool_close(pool);
    }
    return true;
}

void recorder_finish(const struct recorder *recorder, struct buffer *json) {
    if (recorder->story.narrator.heap.name)
        add_json_text(json, "title", title_of_run(&recorder->story.narrator, recorder->manager));
    add_json_truth(json, "hasOwnOrder", !recorder->has_a_list_by_address);
    add_json_number(json, "blocksAtEnd", (double)recorder->free_blocks);
    add_json_number(json, "largestAtEnd", (double)recorder->largest_free_block);
    buffer_add(json, ",\"moments\":[%s],\"steps\":[%s]", buffer_text(&recorder->moments),
               buffer_text(&recorder->steps));
    if (recorder->failure.length)
        buffer_add(json, ",\"failure\":%s", buffer_text(&recorder->failure));
}
