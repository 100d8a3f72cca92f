/*
 * Linux's kmem events, as ftrace, trace-cmd report and perf script print them. Only the event's
 * name and its key=value fields matter, and those are the same in all three.
 */
#include "core/trace/reader.h"

#include <ctype.h>
#include <inttypes.h>

enum { HIGHEST_ORDER = 15, ZERO_SIZE_POINTER = 16, MIGRATE_MOVABLE = 1 };

/* For each block, its first frame in the recorded machine and how many of its pages are live. */
struct origin {
    uint64_t pfn, live_pages;
};

struct recording {
    struct reader *reader;
    const char *fields; /* the rest of the line after the event's name */
    struct origin *origins;
    struct names *holders;
    size_t events, unmatched, failed, batched, partial, implied, null_frees, other_lines, gaps;
};

/* An address of the recorded machine, as a word: 'p' starts a frame's, and 'k' a pointer's. */
static const char *key_for(char space, uint64_t address) {
    static char key[24];
    snprintf(key, sizeof(key), "%c%" PRIx64, space, address);
    return key;
}

/* Where the number of the block at this address is kept. */
static uint32_t *holder_of(struct recording *recording, char space, uint64_t address) {
    return &names_entry(&recording->holders, key_for(space, address))->block;
}

/* 0 after an error. */
static uint64_t field(const struct recording *recording, const char *key, int base) {
    struct input *input = recording->reader->input;
    const char *text = strstr(recording->fields, key);
    if (!text)
        return input_fail(input, _("the event lacks its field%s; is the line cut short?"), key);
    text += strlen(key);
    if (starts_with(text, "(____ptrval____)") || starts_with(text, "(ptrval)"))
        return input_fail(
            input, _("pointers are printed as (____ptrval____), so frees cannot be matched: echo 0 "
                     "> /sys/kernel/tracing/options/hash-ptr, and read the trace again"));
    text += strspn(text, " ");
    if (starts_with(text, "(nil)") || starts_with(text, "(null)"))
        return 0;
    char *end;
    uint64_t value = strtoull(text, &end, starts_with(text, "0x") ? 16 : base);
    if (!isxdigit((unsigned char)*text) || (*end && *end != ' '))
        return input_fail(input, _("the field%s holds no number: '%.20s'"), key, text);
    return value;
}

static uint64_t page_count(const struct recording *recording) {
    uint64_t order = field(recording, " order=", 10);
    if (order > HIGHEST_ORDER)
        return input_fail(recording->reader->input, _("order=%" PRIu64 " is over the limit of %d"),
                          order, HIGHEST_ORDER);
    return 1ULL << order;
}

static uint32_t add_block(struct recording *recording, uint64_t size, bool bytes, uint64_t pfn) {
    struct reader *reader = recording->reader;
    if (!reader_may_add_operation(reader, 0))
        return NO_BLOCK;
    PUSH(recording->origins, (struct origin){pfn, size});
    return bytes ? trace_kmalloc(reader->trace, size) : trace_alloc(reader->trace, size);
}

static void free_block(struct recording *recording, uint32_t block) {
    if (reader_may_add_operation(recording->reader, 0))
        trace_free(recording->reader->trace, block);
}

/* A page of the block is handed out again, so its free went unrecorded. */
static void free_unseen(struct recording *recording, uint32_t block) {
    for (uint64_t i = 0; i < recording->reader->trace->blocks[block].size; i++) {
        uint32_t *holder = holder_of(recording, 'p', recording->origins[block].pfn + i);
        if (*holder == block)
            *holder = NO_BLOCK;
    }
    free_block(recording, block);
    recording->implied++;
}

static void on_page_alloc(struct recording *recording) {
    uint64_t pfn = field(recording, " pfn=", 10), count = page_count(recording);
    if (pfn == 0 || pfn == UINT64_MAX) {
        recording->failed++;
        return;
    }
    for (uint64_t i = 0; i < count; i++)
        if (*holder_of(recording, 'p', pfn + i) != NO_BLOCK)
            free_unseen(recording, *holder_of(recording, 'p', pfn + i));
    uint32_t block = add_block(recording, count, false, pfn);
    if (block != NO_BLOCK && strstr(recording->fields, " migratetype=") &&
        field(recording, " migratetype=", 10) != MIGRATE_MOVABLE)
        trace_pin_last(recording->reader->trace);
    for (uint64_t i = 0; i < count; i++)
        *holder_of(recording, 'p', pfn + i) = block;
}

struct release {
    bool freed_a_page, ended_a_block;
};

static void release_pages(struct recording *recording, uint64_t pfn, uint64_t count,
                          struct release *release) {
    for (uint64_t i = 0; i < count; i++) {
        struct name *holder = names_find(recording->holders, key_for('p', pfn + i));
        if (!holder || holder->block == NO_BLOCK)
            continue;
        release->freed_a_page = true;
        if (--recording->origins[holder->block].live_pages == 0) {
            free_block(recording, holder->block);
            release->ended_a_block = true;
        }
        holder->block = NO_BLOCK;
    }
}

/* A gigantic page is freed without ever having been allocated. Rather than look at each of its
 * frames, this looks at the recorded blocks. */
static void release_blocks_within(struct recording *recording, uint64_t pfn, uint64_t order,
                                  struct release *release) {
    for (size_t i = 0; i < count_of(recording->origins) && !recording->reader->input->failed; i++) {
        const struct block *block = &recording->reader->trace->blocks[i];
        uint64_t first = recording->origins[i].pfn;
        if (block->live && !block->bytes && first >= pfn && (first - pfn) >> MIN(order, 63) == 0)
            release_pages(recording, first, block->size, release);
    }
}

static void on_page_free(struct recording *recording) {
    uint64_t pfn = field(recording, " pfn=", 10), order = field(recording, " order=", 10);
    struct release release = {0};
    if (order > HIGHEST_ORDER)
        release_blocks_within(recording, pfn, order, &release);
    else
        release_pages(recording, pfn, 1ULL << order, &release);
    recording->unmatched += !release.freed_a_page;
    recording->partial += release.freed_a_page && !release.ended_a_block;
}

static void on_batched_free(struct recording *recording) {
    recording->batched++;
}

static void on_kmalloc(struct recording *recording) {
    uint64_t pointer = field(recording, " ptr=", 16), size = field(recording, " bytes_req=", 10);
    if (pointer <= ZERO_SIZE_POINTER || size == 0) {
        recording->failed++;
        return;
    }
    uint32_t *holder = holder_of(recording, 'k', pointer);
    if (*holder != NO_BLOCK) {
        free_block(recording, *holder);
        recording->implied++;
    }
    *holder = add_block(recording, size, true, 0);
}

static void on_kfree(struct recording *recording) {
    uint64_t pointer = field(recording, " ptr=", 16);
    uint32_t *holder = holder_of(recording, 'k', pointer);
    if (pointer <= ZERO_SIZE_POINTER)
        recording->null_frees++;
    else if (*holder == NO_BLOCK)
        recording->unmatched++;
    else
        free_block(recording, *holder);
    *holder = NO_BLOCK;
}

static const struct event {
    const char *name;
    void (*handle)(struct recording *recording);
} events[] = {
    {"mm_page_alloc:", on_page_alloc},
    {"mm_page_free:", on_page_free},
    {"mm_page_free_batched:", on_batched_free},
    {"kmalloc:", on_kmalloc},
    {"kmalloc_node:", on_kmalloc},
    {"kfree:", on_kfree},
};

/* An event's name follows a timestamp, "kmem:" or function_graph's opening of a comment. That tells
 * it from a task of the same name. */
static const struct event *find_event(const char *line, const char **fields) {
    for (const struct event *event = events; event < events + LENGTH(events); event++) {
        for (const char *at = line; (at = strstr(at, event->name)); at++) {
            const char *before = at;
            while (before > line && before[-1] == ' ')
                before--;
            *fields = at + strlen(event->name);
            if (before == line || before[-1] == ':' || before[-1] == '*')
                return event;
        }
    }
    return NULL;
}

/* Such as " [003]". */
static const char *find_cpu_number(const char *line) {
    const char *at = line;
    while ((at = strstr(at, " [")) && strspn(at + 2, "0123456789") < 3)
        at++;
    return at;
}

/* Such as "1)   0.532 us    |  kfree();". */
static bool is_from_function_graph(const char *line) {
    const char *after_cpu = line + strspn(line, "0123456789");
    return after_cpu > line && *after_cpu == ')' && strstr(line, " | ");
}

bool looks_like_linux(const char *line) {
    if (is_from_function_graph(line))
        return true;
    if (starts_with(line, "# tracer:") || starts_with(line, "cpus=") ||
        starts_with(line, "version = ") || starts_with(line, "CPU ") || starts_with(line, "CPU:"))
        return true;
    const char *fields, *comment = line + strcspn(line, "#"), *equals = strchr(line, '=');
    const char *cpu = find_cpu_number(line), *colon = strstr(line, ": ");
    return (find_event(line, &fields) && equals && equals < comment) ||
           (cpu && colon > cpu && colon < comment);
}

static void report(const struct recording *r) {
    reader_note(r->reader, r->unmatched,
                _("frees dropped, because their allocations were not recorded"));
    reader_note(r->reader, r->failed,
                _("allocations dropped, because they failed or asked for nothing"));
    reader_note(r->reader, r->null_frees, _("frees of NULL dropped"));
    reader_note(r->reader, r->batched,
                _("mm_page_free_batched lines dropped, because each repeats a free"));
    reader_note(r->reader, r->partial,
                _("partial frees put off, because a block stays until its last page is freed"));
    reader_note(r->reader, r->implied,
                _("frees added, because an address was handed out again without one"));
    reader_note(r->reader, r->other_lines,
                _("lines dropped, because they are not page or kmalloc events"));
    reader_note(r->reader, r->gaps,
                _("places where the kernel lost events: record with a larger buffer"));
}

void read_linux(struct reader *reader) {
    struct recording recording = {.reader = reader};
    do {
        const char *line = reader->input->line + strspn(reader->input->line, " ");
        if (!*line || *line == '#' || starts_with(line, "cpus="))
            continue;
        const struct event *event = find_event(line, &recording.fields);
        if (event) {
            recording.events++;
            event->handle(&recording);
        } else if (strstr(line, "LOST") || strstr(line, "EVENTS DROPPED")) {
            recording.gaps++;
        } else {
            recording.other_lines++;
        }
    } while (input_next_line(reader->input));
    if (recording.events == 0)
        input_fail(reader->input,
                   _("this recording has no mm_page_alloc, mm_page_free, kmalloc or kfree events. "
                     "Calls that function_graph shows have no sizes: enable the kmem events too"));
    report(&recording);
    reader_choose_arena(reader);
    discard(recording.origins);
    names_destroy(recording.holders);
}
