/*
 * Tries every move in every state, breadth first, so that a fault comes with a shortest history.
 *
 * A state is the specification's, and the manager's memory. Much of that memory is stale, such as
 * the links of a hole that has been merged away, and would make endless copies of one state. So two
 * states count as the same if they agree on the *live* words: those that some later call reads
 * before it writes them.
 *
 * We do not know the live words beforehand. Each state of the specification has a set of them,
 * which grows as the search goes on. The search is repeated until a whole pass adds to no set. That
 * last pass is an induction: every move from a state that it has seen leads to one that it has
 * seen.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "prove.h"

enum { MOST_BYTES = 900 << 20, STATES_A_REPORT = 1 << 18 };

static size_t bytes_in_use;

/* Like realloc(), but new bytes are 0. */
static void *resize(void *block, size_t from, size_t to) {
    bytes_in_use += to - from;
    if (to == 0) {
        free(block);
        return NULL;
    }
    if (bytes_in_use > MOST_BYTES || !(block = realloc(block, to)))
        give_up("it has run out of room");
    memset((char *)block + from, 0, to - from);
    return block;
}

/* ---- A hash table, from a fingerprint to a set of words ---- */

struct table {
    struct slot {
        fingerprint key;
        uint64_t *set;
        size_t set_length;
    } * slots;
    size_t capacity, count;
};

static struct slot *find(const struct table *table, fingerprint key) {
    size_t at = (size_t)(key >> 96) & (table->capacity - 1);
    while (table->slots[at].key && table->slots[at].key != key)
        at = (at + 1) & (table->capacity - 1);
    return &table->slots[at];
}

static struct slot *add(struct table *table, fingerprint key) {
    if (4 * table->count >= 3 * table->capacity) {
        struct table old = *table;
        table->capacity = old.capacity ? 2 * old.capacity : 64;
        table->slots = resize(NULL, 0, table->capacity * sizeof(struct slot));
        for (size_t i = 0; i < old.capacity; i++)
            if (old.slots[i].key)
                *find(table, old.slots[i].key) = old.slots[i];
        resize(old.slots, old.capacity * sizeof(struct slot), 0);
    }
    struct slot *slot = find(table, key);
    table->count += !slot->key;
    slot->key = key;
    return slot;
}

static void clear(struct table *table) {
    for (size_t i = 0; i < table->capacity; i++)
        resize(table->slots[i].set, table->slots[i].set_length * sizeof(uint64_t), 0);
    resize(table->slots, table->capacity * sizeof(struct slot), 0);
    *table = (struct table){0};
}

/* ---- Live words ---- */

static struct table live_sets;
static bool a_set_has_grown;

static uint64_t *live_words(struct state state) {
    struct slot *slot = add(&live_sets, fingerprint_of_state(state));
    if (slot->set_length < SET_LENGTH) {
        slot->set = resize(slot->set, slot->set_length * 8, SET_LENGTH * 8);
        slot->set_length = SET_LENGTH;
    }
    return slot->set;
}

/* ---- One pass ---- */

/* Every state that was found, in that order. Its memory is kept only until it has had its turn. */
static struct node {
    struct saved {
        struct state state;
        size_t count;
        uint32_t values[];
    } * saved;
    uint32_t parent;
    struct move move;
} * nodes;
static size_t node_count, node_capacity;

static void add_node(struct state state, size_t parent, struct move move) {
    if (node_count == node_capacity) {
        nodes = resize(nodes, node_count * sizeof(*nodes), (node_count + 4096) * sizeof(*nodes));
        node_capacity += 4096;
    }
    struct saved *saved = resize(NULL, 0, sizeof(*saved) + 4 * word_count);
    *saved = (struct saved){state, word_count};
    memory_save(saved->values);
    nodes[node_count++] = (struct node){saved, (uint32_t)parent, move};
}

static void note_history(struct result *result, size_t last_node, struct move last_move) {
    size_t length = 1;
    for (size_t node = last_node; node > 0; node = nodes[node].parent)
        length++;
    result->history = calloc(length, sizeof(struct move));
    result->history_length = length;
    result->history[--length] = last_move;
    for (size_t node = last_node; node > 0; node = nodes[node].parent)
        result->history[--length] = nodes[node].move;
}

/* Whether the manager, with its memory as it is now, is in a state that has not been seen. */
static bool see(struct table *seen, struct state state) {
    size_t known = seen->count;
    add(seen, fingerprint_of_state(state) + fingerprint_of_words(live_words(state)));
    return seen->count > known;
}

static void try_every_move(size_t node, struct table *seen, struct result *result) {
    static uint64_t found_live[MOST_WORDS / 64];
    struct state before = nodes[node].saved->state;
    memory_load(nodes[node].saved->values, nodes[node].saved->count);
    for (const struct move *listed = moves; listed->kind != START && !result->broken; listed++) {
        if (!is_worth_trying(before, *listed))
            continue;
        struct state after = before;
        struct move move = *listed;
        memory_watch(true);
        result->broken = make_move(&after, &move);
        memory_watch(false);
        result->transitions++;
        bool has_moved = memcmp(&before, &after, sizeof(before)) != 0 || memory_has_changed();
        /* A word is live if the call reads it, or if it is live afterwards and is not written. */
        const uint64_t *live_after = has_moved ? live_words(after) : words_read;
        for (size_t i = 0; i < SET_LENGTH; i++)
            found_live[i] |= words_read[i] | (live_after[i] & ~words_written[i]);
        if (result->broken)
            note_history(result, node, move);
        else if (has_moved && see(seen, after))
            add_node(after, node, move);
        memory_undo();
    }
    uint64_t *live = live_words(before);
    for (size_t i = 0; i < SET_LENGTH; i++) {
        a_set_has_grown |= (found_live[i] & ~live[i]) != 0;
        live[i] |= found_live[i];
        found_live[i] = 0;
    }
    see(seen, before); /* with more live words, it has another fingerprint */
}

static struct result make_a_pass(size_t pass, size_t most_transitions) {
    struct result result = {0};
    struct table seen = {0};
    node_count = 0;
    add_node((struct state){0}, 0, (struct move){0});
    for (size_t node = 0; node < node_count; node++) {
        if (!result.broken)
            try_every_move(node, &seen, &result);
        resize(nodes[node].saved, sizeof(struct saved) + 4 * nodes[node].saved->count, 0);
        if (result.transitions > most_transitions)
            give_up("it has too many states; a counter that only grows makes them endless");
        if ((node + 1) % STATES_A_REPORT == 0)
            fprintf(stderr, "  searching %s on %zu frames: pass %zu, %zu states so far\n", job.name,
                    job.frames, pass, node_count);
    }
    result.states = node_count;
    clear(&seen);
    memory_load(NULL, 0);
    return result;
}

/* A fault is real whenever it is found, but only the last pass finds the shortest way to one. */
struct result search(size_t most_transitions) {
    struct result result = {.broken = make_move(&(struct state){0}, &(struct move){START, 0, 0})};
    memory_start(&result + 1);
    a_set_has_grown = !result.broken;
    for (size_t pass = 1; a_set_has_grown; pass++) {
        a_set_has_grown = false;
        free(result.history);
        result = make_a_pass(pass, most_transitions);
    }
    clear(&live_sets);
    return result;
}
