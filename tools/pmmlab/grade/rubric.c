/* Reads a rubric's file. */
#include "grade/rubric.h"

#include "core/trace/fields.h"
#include "os/base.h"
#include "os/files.h"
#include "os/text_file.h"
#include "words.h"

enum { MOST_POINTS = 1000000 };

static size_t item_called(struct input *input, const char *name) {
    struct text names;
    text_open(&names);
    for (size_t i = 0; items[i].name; i++) {
        if (names_match(name, items[i].name)) {
            free(text_close(&names));
            return i;
        }
        fprintf(names.file, " %s", items[i].name);
    }
    input_fail(input, "unknown item '%.40s'; the items are:%s", name, text_close(&names));
    free(names.string);
    return 0;
}

static void read_lines(struct input *input, struct rubric *rubric) {
    static struct fields fields;
    size_t for_fits = 0, for_buddies = 0;
    while (input_next_line(input)) {
        split_fields(input->line, &fields);
        if (fields.count == 0)
            continue;
        size_t item = item_called(input, fields.word[0]);
        if (fields.count != 2) {
            input_fail(input, "expected an item and a whole number of points");
            return;
        }
        if (rubric->listed[item])
            input_fail(input, "the item %s is listed twice", items[item].name);
        uint64_t points = require_number(input, fields.word[1], "the points");
        if (points > MOST_POINTS)
            input_fail(input, "an item has at most %d points", MOST_POINTS);
        rubric->listed[item] = true;
        rubric->points[item] = points;
        for_fits += item_applies(&items[item], false) ? points : 0;
        for_buddies += item_applies(&items[item], true) ? points : 0;
    }
    if (!for_fits || !for_buddies)
        input_fail(input, "the rubric has no points that a %s could earn",
                   for_fits ? "buddy" : "fit");
}

struct rubric rubric_load(const char *path) {
    struct input *input = input_open(path ? path : shipped_path("tools/rubric.txt"));
    struct rubric rubric = {0};
    read_lines(input, &rubric);
    input_close(input);
    return rubric;
}
