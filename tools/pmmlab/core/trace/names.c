/* A chained hash table, which grows fourfold when it is full. */
#include "core/trace/reader.h"

struct names {
    struct name **buckets;
    size_t bucket_count, count;
    char **chunks; /* entries are cut from these, since a trace may have millions */
    size_t room;
};

static struct name **bucket_of(const struct names *table, const char *word) {
    uint64_t hash = 0xcbf29ce484222325; /* FNV-1a */
    while (*word)
        hash = (hash ^ (unsigned char)*word++) * 0x100000001b3;
    return &table->buckets[(hash ^ hash >> 32) & (table->bucket_count - 1)];
}

static struct name *pop(struct name **bucket) {
    struct name *entry = *bucket;
    *bucket = entry->next;
    return entry;
}

static void insert(struct names *table, struct name *entry) {
    struct name **bucket = bucket_of(table, entry->word);
    entry->next = *bucket;
    *bucket = entry;
}

static void grow(struct names *table) {
    struct names old = *table;
    table->bucket_count = MAX(4 * old.bucket_count, 64);
    table->buckets = allocate(table->bucket_count, sizeof(struct name *));
    for (size_t i = 0; i < old.bucket_count; i++)
        while (old.buckets[i])
            insert(table, pop(&old.buckets[i]));
    discard(old.buckets);
}

static struct name *new_entry(struct names *table, const char *word) {
    enum { CHUNK_BYTES = 4 * LONGEST_LINE };
    size_t size = ROUNDUP(sizeof(struct name) + strlen(word) + 1, sizeof(void *));
    if (table->room < size)
        PUSH(table->chunks, allocate(table->room = CHUNK_BYTES, 1));
    struct name *entry = (void *)(LAST(table->chunks) + (table->room -= size));
    memcpy(entry->word, word, strlen(word) + 1);
    entry->block = NO_BLOCK;
    return entry;
}

struct name *names_find(const struct names *table, const char *word) {
    struct name *entry = table && table->count ? *bucket_of(table, word) : NULL;
    while (entry && strcmp(entry->word, word) != 0)
        entry = entry->next;
    return entry;
}

struct name *names_entry(struct names **table_pointer, const char *word) {
    if (!*table_pointer)
        *table_pointer = allocate(1, sizeof(struct names));
    struct names *table = *table_pointer;
    if (table->count == table->bucket_count)
        grow(table);
    struct name *entry = names_find(table, word);
    if (entry)
        return entry;
    insert(table, entry = new_entry(table, word));
    table->count++;
    return entry;
}

void names_destroy(struct names *table) {
    if (!table)
        return;
    for_each (chunk, table->chunks)
        discard(*chunk);
    discard(table->chunks);
    discard(table->buckets);
    discard(table);
}
