/* Draws the page in which a heap's fault lies, and says what an address that it crashed on is. */
#include "grader/exercises/exercises.h"

#include <ctype.h>

enum { CELLS = 64, BYTES_A_CELL = PGSIZE / CELLS, LABEL_WIDTH = 14 };

static void paint(char *row, size_t frame, struct frame_range bytes, char symbol) {
    for (size_t cell = 0; cell < CELLS; cell++) {
        size_t start = frame * PGSIZE + cell * BYTES_A_CELL;
        if (bytes.first < start + BYTES_A_CELL && start < end_of(bytes))
            row[cell] = symbol;
    }
}

static bool is_held_at(const struct outcome *outcome, size_t frame, size_t op) {
    bool is_held = outcome->page_move_count == 0; /* those of its own manager cannot be seen */
    for (size_t i = 0; i < outcome->page_move_count && outcome->page_moves[i].ops_begun <= op + 1;
         i++) {
        struct page_move move = outcome->page_moves[i];
        if (move.kind != PAGES_DENIED && frame - move.frame < move.count)
            is_held = move.kind == PAGES_TAKEN;
    }
    return is_held;
}

static char symbol_of(const struct trace *trace, size_t block) {
    char first = *block_name(trace, block);
    return (char)(isalpha((unsigned char)first) ? first : '#');
}

/* Live objects are painted last, since one may share a cell with a freed one. */
static void paint_objects(char *row, size_t frame, const struct trace *trace,
                          const struct verdict *verdict) {
    size_t end = MIN(verdict->fault.op, verdict->outcome.done);
    bool *is_freed = allocate(trace->block_count, sizeof(*is_freed));
    for (size_t op = 0; op < end; op++)
        is_freed[trace->ops[op].block] =
            trace->ops[op].kind == OP_KFREE && verdict->outcome.results[op].where != NOWHERE;
    for (int paints_live = 0; paints_live <= 1; paints_live++) {
        for (size_t op = 0; op < end; op++) {
            const struct op *request = &trace->ops[op];
            int64_t where = verdict->outcome.results[op].where;
            if (request->kind == OP_KMALLOC && where >= 0 &&
                is_freed[request->block] != paints_live)
                paint(row, frame, (struct frame_range){(size_t)where, request->size},
                      (char)(paints_live ? symbol_of(trace, request->block) : '-'));
        }
    }
}

static void draw_page(FILE *file, size_t frame, const struct trace *trace,
                      struct frame_range marked, const struct verdict *verdict) {
    char row[CELLS + 1] = "", marks[CELLS + 1] = "", *label = format(_("frame %zu"), frame);
    bool is_held = is_held_at(&verdict->outcome, frame, verdict->fault.op);
    memset(row, '.', CELLS);
    memset(marks, ' ', CELLS);
    paint_objects(row, frame, trace, verdict);
    paint(marks, frame, marked, '^');
    for (size_t end = CELLS; end > 0 && marks[end - 1] == ' '; end--)
        marks[end - 1] = '\0';
    fprintf(file, "  %s|%s|%s\n  %*s %s\n", padded(label, LABEL_WIDTH), row,
            is_held ? "" : _(" not held"), LABEL_WIDTH, "", marks);
}

/* Names the object, if only one has had that filling, and returns its bytes. */
static struct frame_range explain_filling(FILE *file, uint8_t filling, const struct trace *trace,
                                          const struct verdict *verdict) {
    struct frame_range bytes = {0};
    size_t block = 0, count = 0;
    bool is_live = false;
    for (size_t i = 0; i < MIN(verdict->fault.op, verdict->outcome.done); i++) {
        const struct op *op = &trace->ops[i];
        int64_t where = verdict->outcome.results[i].where;
        if (filling_of(op->block) != filling || where < 0)
            continue;
        is_live = op->kind == OP_KMALLOC;
        count += is_live;
        block = op->block;
        bytes = is_live ? (struct frame_range){(size_t)where, op->size} : bytes;
    }
    if (count != 1) {
        fputs(_("That address is what an object was filled with: its contents were taken for a "
                "pointer.\n"),
              file);
        return (struct frame_range){0};
    }
    fprintf(file,
            is_live ? _("That address is what %.40s was filled with. That object is live, from "
                        "byte %zu of frame %zu. Does it lie on a header, or on a link of yours?\n")
                    : _("That address is what %.40s was filled with. That object lay at byte %zu "
                        "of frame %zu. It has been freed, but its contents were taken for a "
                        "pointer.\n"),
            block_name(trace, block), bytes.first % PGSIZE, PPN(bytes.first));
    return bytes;
}

/* An object is filled with one byte, and so is a fresh page. A pointer that was read from either
 * has that byte in its upper half, whatever was added to it. Returns the bytes to draw. */
static struct frame_range explain_address(FILE *file, const struct trace *trace,
                                          const struct verdict *verdict) {
    uint64_t address = verdict->outcome.failure_address, byte = address >> 56;
    bool is_a_filling = byte != 0 && byte != 0xff && address >> 32 == byte * 0x01010101;
    if (is_a_filling && byte != RUBBISH)
        return explain_filling(file, (uint8_t)byte, trace, verdict);
    if (is_a_filling)
        fputs(_("That address is the rubbish that a fresh page is full of: a pointer was read "
                "before it was set.\n"),
              file);
    else if (address >= DRAM_BASE && address < 2UL * DRAM_BASE)
        fputs(_("That looks like a physical address, or one that was cut to 32 bits. A page's "
                "memory is at KADDR(page2pa(page)).\n"),
              file);
    return (struct frame_range){0};
}

void illustrate_heap(FILE *file, const struct trace *trace, const struct verdict *verdict) {
    struct frame_range bytes = verdict->fault.actual;
    if (verdict->fault.kind == FAULT_CRASH && !verdict->outcome.failure_line)
        bytes = explain_address(file, trace, verdict);
    if (bytes.count && bytes.first < trace->span * PGSIZE) {
        draw_page(file, PPN(bytes.first), trace, bytes, verdict);
        if (PPN(end_of(bytes) - 1) != PPN(bytes.first))
            draw_page(file, PPN(end_of(bytes) - 1), trace, bytes, verdict);
        fprintf(
            file,
            _("  A character is %d bytes. A letter or # is a live object, and - a freed one.\n"),
            BYTES_A_CELL);
    }
    if (verdict->options.watch & LAB_BY_CALLOC)
        fputs(_("Here each kmalloc of the trace is a call of calloc.\n"), file);
    if (verdict->options.watch & LAB_BY_REALLOC)
        fputs(_("Here a kmalloc and the kfree just after it are one call of realloc. If that "
                "returns NULL, the old object stays live.\n"),
              file);
    if (verdict->options.watch & LAB_WITH_NULL)
        fputs(_("Here each kfree of the trace comes after a kfree of NULL. If there is a "
                "realloc, each kmalloc is a realloc of NULL.\n"),
              file);
}
