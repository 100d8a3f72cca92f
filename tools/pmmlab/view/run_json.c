/* A run's result as JSON: for --json, for a page, and for its way back from another process. */
#include "view/view.h"

static const struct {
    const char *key;
    size_t offset;
} texts[] = {
#define TEXT(member)                                                                               \
    { #member, offsetof(struct run_result, member) }
    TEXT(manager), TEXT(heap),   TEXT(error), TEXT(policy),
    TEXT(entry),   TEXT(remark), TEXT(map),   TEXT(legend),
};

static json_t *numbers_as_json(struct per_request numbers) {
    json_t *array = numbers.is_known ? json_array() : NULL;
    for_each (number, numbers.all)
        json_array_append_new(array, *number < 0 ? json_null() : json_integer(*number));
    return array;
}

static json_t *blocks_as_json(struct free_blocks blocks) {
    json_t *array = blocks.is_known ? json_array() : json_null();
    for_each (block, blocks.all)
        json_array_append_new(
            array, json_pack("[II]", (json_int_t)block->first, (json_int_t)block->count));
    return array;
}

/* Setting a key to NULL leaves it out. */
json_t *run_as_json(const struct run_result *result) {
    json_t *json = json_object(), *printed = result->policy ? json_array() : NULL;
    for (size_t i = 0; i < LENGTH(texts); i++) {
        const char *text = *(const char **)((const char *)result + texts[i].offset);
        json_object_set_new(json, texts[i].key, text ? json_text(text) : NULL);
    }
    if (result->error) {
        json_object_set_new(json, "unsuitable", json_boolean(result->is_unsuitable));
        return json;
    }
    json_object_update(json, result->figures);
    json_object_set_new(json, "left_in_hole", numbers_as_json(result->left_in_hole));
    json_object_set_new(json, "placements", numbers_as_json(result->placements));
    json_object_set_new(json, "free_blocks", blocks_as_json(result->free_blocks));
    json_object_set_new(json, "free_list", blocks_as_json(result->free_list));
    if (result->expected_blocks.is_known)
        json_object_set_new(json, "expected_free_blocks", blocks_as_json(result->expected_blocks));
    if (result->is_buddy)
        json_object_set_new(json, "is_buddy", json_true());
    for_each (each, result->printed)
        json_array_append_new(printed, json_pack("{sI so}", "step", (json_int_t)each->step, "text",
                                                 json_text(each->text)));
    json_object_set_new(json, "printed", printed);
    if (result->fault)
        json_object_set_new(json, "fault",
                            json_pack("{sI so}", "step", (json_int_t)result->fault_step,
                                      "explanation", json_text(result->fault)));
    return json;
}

static struct per_request numbers_from(const json_t *array) {
    struct per_request numbers = {.is_known = array};
    const json_t *number;
    size_t i;
    json_array_foreach (array, i, number)
        PUSH(numbers.all, json_is_null(number) ? NOWHERE : json_integer_value(number));
    return numbers;
}

static struct free_blocks blocks_from(const json_t *array) {
    struct free_blocks blocks = {.is_known = json_is_array(array)};
    const json_t *block;
    size_t i;
    json_array_foreach (array, i, block)
        PUSH(blocks.all,
             (struct frame_range){(size_t)json_integer_value(json_array_get(block, 0)),
                                  (size_t)json_integer_value(json_array_get(block, 1))});
    return blocks;
}

/* It has what the text forms print, and its strings last as long as the JSON does. */
static struct run_result run_from(json_t *json) {
    struct run_result result = {
        .figures = json,
        .is_buddy = json_object_get(json, "is_buddy"),
        .placements = numbers_from(json_object_get(json, "placements")),
        .left_in_hole = numbers_from(json_object_get(json, "left_in_hole")),
        .free_blocks = blocks_from(json_object_get(json, "free_blocks")),
        .free_list = blocks_from(json_object_get(json, "free_list")),
        .expected_blocks = blocks_from(json_object_get(json, "expected_free_blocks")),
        .fault = json_string_value(json_object_get(json_object_get(json, "fault"), "explanation"))};
    for (size_t i = 0; i < LENGTH(texts); i++)
        *(const char **)((char *)&result + texts[i].offset) =
            json_string_value(json_object_get(json, texts[i].key));
    return result;
}

struct run_result *runs_from_json(const json_t *array) {
    struct run_result *results = NULL;
    for (size_t i = 0; i < json_array_size(array); i++)
        PUSH(results, run_from(json_array_get(array, i)));
    return results;
}
