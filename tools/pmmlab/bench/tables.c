/* Turns bench's results into tables, and says which targets were missed. */
#include "bench/bench.h"

/* The generated workloads at one arena size share their tables, and so do all the traces. */
static size_t group_of(const json_t *result) {
    return json_is_true(json_object_get(result, "generated"))
               ? (size_t)json_number_at(result, "pages")
               : 0;
}

static json_t *row_for(json_t *rows, const char *manager) {
    json_t *row;
    size_t i;
    json_array_foreach (rows, i, row)
        if (strcmp(json_string_at(row, " name"), manager) == 0)
            return row;
    row = json_pack("{ss}", " name", manager);
    json_array_append_new(rows, row);
    return row;
}

static void add_peer_rows(json_t *rows, const struct column *columns, size_t pages) {
    for (const struct peer *peer = peers; peer->name; peer++) {
        char *name = format("(%s)", peer->name);
        for (const struct column *column = columns; column->key; column++)
            if (figure_for(peer, column->key, pages) > 0)
                json_object_set_new(row_for(rows, name), column->key,
                                    json_real(figure_for(peer, column->key, pages)));
    }
}

/* kmalloc is always a whole call, so its peers stand beside "pair". */
static void add_whole_call_peers(json_t *rows, const struct column *columns, bool for_kmalloc) {
    for (const struct whole_call_figures *peer = whole_call_peers; peer->name; peer++) {
        char *name = format("(%s)", peer->name);
        for (const struct column *column = columns; column->key; column++)
            if (whole_call_figure(peer, column->key) > 0 &&
                (strstr(column->key, "kmalloc") != NULL) == for_kmalloc)
                json_object_set_new(row_for(rows, name), column->key,
                                    json_real(whole_call_figure(peer, column->key)));
    }
}

static void print_matrix(const json_t *results, size_t group, const char *key, const char *title,
                         int decimals) {
    struct column *columns = allocate(json_array_size(results) + 3, sizeof(*columns));
    size_t count = 0, i;
    columns[count++] = (struct column){" name", title, 0};
    json_t *rows = json_array(), *seen = json_object();
    const json_t *result;
    json_array_foreach (results, i, result) {
        const char *workload = json_string_at(result, "workload");
        if (group_of(result) != group || !json_object_get(result, key))
            continue;
        if (!json_object_get(seen, workload))
            columns[count++] = (struct column){workload, printable(workload, false), decimals};
        json_object_set_new(seen, workload, json_true());
        json_t *row = row_for(rows, json_string_at(result, "manager"));
        json_object_set(row, workload, json_object_get(result, key));
        if (strcmp(key, "ratio") == 0)
            json_object_set(row, " peer", json_object_get(result, "peer"));
    }
    columns[count] = (struct column){" peer", "peer", 0};
    if (strcmp(key, "pair") == 0)
        add_peer_rows(rows, columns, group);
    if (ends_with(key, "pair") && (group == 0 || group == standard_pages[0]))
        add_whole_call_peers(rows, columns, strcmp(key, "pair") == 0);
    if (json_array_size(rows)) {
        print_table(columns, rows);
        putchar('\n');
    }
    json_decref(rows);
    json_decref(seen);
}

static void print_targets(const json_t *results) {
    static const char *const pairs[][2] = {
        {"pair", "target"}, {"worst", "worst_target"}, {"guarded_pair", "guarded_target"}};
    size_t set = 0, missed = 0, i;
    const json_t *result;
    json_array_foreach (results, i, result) {
        for (size_t p = 0; p < LENGTH(pairs); p++) {
            double actual = json_number_at(result, pairs[p][0]),
                   target = json_number_at(result, pairs[p][1]);
            set += target > 0;
            if (target == 0 || actual <= target)
                continue;
            missed++;
            printf("Missed: %s on %s at %.0f pages: %s %.1f, target %.0f\n",
                   json_string_at(result, "manager"), json_string_at(result, "workload"),
                   json_number_at(result, "pages"), pairs[p][0], actual, target);
        }
    }
    if (set)
        printf("Targets met: %zu of %zu\n", set - missed, set);
}

void print_bench_tables(const json_t *results) {
    size_t *groups = NULL, i;
    const json_t *result;
    json_array_foreach (results, i, result) {
        size_t group = group_of(result), known = 0;
        while (known < count_of(groups) && groups[known] != group)
            known++;
        if (known < count_of(groups))
            continue;
        PUSH(groups, group);
        char *subject = group ? format("%zu pages", group) : format("traces");
        printf("%sRV64 instructions, %s%s\n\n", colour(BOLD), subject, colour(PLAIN));
        print_matrix(results, group, "pair", "pair", 0);
        print_matrix(results, group, "ratio", "pair / peer's", 3);
        print_matrix(results, group, "guarded_pair", "via alloc_pages", 0);
        print_matrix(results, group, "worst", "worst call", 0);
    }
    print_wrapped("pair: mean allocation + mean free, through the vtable. via alloc_pages: the "
                  "same with the lock and the guards. Peers are in brackets. Linux does more: it "
                  "has watermarks, for example.");
    print_targets(results);
}
