/* Prints "65K at 25, 170K at 130", or for a buddy "order 6: 64K at 64; order 7: 128K at 128". */
#include "view/view.h"

#include "bits.h"

enum { MOST_LISTED = 60, ORDERS = 25 };

char *free_list_in_words(const struct frame_range *blocks, size_t count, const struct trace *trace,
                         bool is_buddy) {
    struct text text;
    FILE *file = text_open(&text);
    size_t listed = 0;
    fputs(count ? "" : _("none"), file);
    for (size_t order = 0; order < (is_buddy ? ORDERS : 1); order++) {
        size_t listed_before = listed;
        for (size_t i = 0; i < count && listed < MOST_LISTED; i++) {
            if (is_buddy && log2_floor(blocks[i].count) != order)
                continue;
            bool opens_an_order = is_buddy && listed == listed_before;
            if (listed++)
                fputs(opens_an_order ? _("; ") : _(", "), file);
            if (opens_an_order)
                fprintf(file, _("order %zu: "), order);
            if (trace->has_spacers && !is_buddy)
                fprintf(file,
                        trace->has_partitions ? _("%zu%s (partition %zu)") : _("%zu%s (hole %zu)"),
                        blocks[i].count, trace->unit, range_number(trace, blocks[i].first));
            else
                fprintf(file, _("%zu%s at %zu"), blocks[i].count, trace->unit, blocks[i].first);
        }
    }
    if (listed < count)
        fprintf(file, _(", and %zu more"), count - listed);
    return text_close(&text);
}

void print_free_list(const char *label, const struct frame_range *blocks, size_t count,
                     const struct trace *trace, bool is_buddy) {
    char *list = free_list_in_words(blocks, count, trace, is_buddy),
         *line = format(_("%s: %s"), label, list);
    print_indented("  ", line);
    discard(line);
    discard(list);
}
