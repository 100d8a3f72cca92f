/* What is inside the pages that a heap holds, for a lab that is running in this program. */
#pragma once

#include "core/trace/trace.h"

enum part_kind {
    PART_OBJECT,
    PART_RECORD,  /* a header, or other bytes that the heap keeps for itself */
    PART_FREE,    /* a hole, or a run of free slots */
    PART_UNKNOWN, /* of a heap that does not describe itself: no object was seen here */
};

struct heap_part {
    enum part_kind kind;
    size_t offset, size; /* an object's size includes what it was rounded up by */
    uint32_t block;      /* of an object */
};

/* A slab or a chunk. */
struct heap_area {
    struct frame_range frames;
    const char *list; /* that a slab is on, or NULL */
    size_t first_slot, slot_size;
    bool has_headers;
    struct heap_part *parts;
    size_t part_count;
};

struct heap_picture {
    struct heap_area *areas;
    size_t count;
    bool out_of_memory;
};

struct heap_picture picture_of_heap(const struct lab *lab);
void heap_picture_destroy(struct heap_picture *picture);

/* The part in which this byte of the arena lies, and its area. Both are NULL if there is none. */
struct heap_place {
    const struct heap_area *area;
    const struct heap_part *part;
};

struct heap_place place_in_picture(const struct heap_picture *picture, uint64_t byte);

/* For its colour: a block's number, or an enum owner. */
int32_t owner_of_part(const struct heap_part *part);

const char *name_of_list(const struct heap_area *slab); /* in the present language */
void add_title_of_area(struct buffer *words, const struct heap_area *area);
void add_label_of_part(struct buffer *words, const struct trace *trace, struct heap_place place);
