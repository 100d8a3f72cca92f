/* Checks a device tree's blob, and walks its nodes. fdt.h describes the format. */
#include "fdt.h"

#include "string.h"

enum {
    MAGIC,
    TOTAL_SIZE,
    TOKENS,
    NAMES,
    RESERVATIONS,
    VERSION,
    OLDEST_READER,
    BOOT_CPU,
    NAMES_SIZE,
    TOKENS_SIZE,
    HEADER_CELLS
};
enum { BEGIN_NODE = 1, END_NODE = 2, PROPERTY = 3, NOP = 4, END = 9 };
enum { CELL = 4, PROPERTY_HEADER = 3 * CELL, RESERVATION_SIZE = 4 * CELL, LATEST_VERSION = 17 };

uint64_t fdt_cells(const uint8_t *bytes, size_t cells) {
    uint64_t value = 0;
    for (size_t i = 0; i < cells * CELL; i++) {
        if (value >> 56)
            return UINT64_MAX;
        value = value << 8 | bytes[i];
    }
    return value;
}

static size_t cell_at(const struct fdt *tree, size_t offset) {
    const uint8_t *bytes = tree->blob + offset;
    return (size_t)bytes[0] << 24 | (size_t)bytes[1] << 16 | (size_t)bytes[2] << 8 | bytes[3];
}

static size_t header(const struct fdt *tree, size_t field) {
    return cell_at(tree, field * CELL);
}

const char *fdt_name(const struct fdt *tree, fdt_node_t node) {
    return (const char *)tree->blob + node + CELL;
}

static size_t next_token(const struct fdt *tree, size_t at) {
    size_t token = cell_at(tree, at);
    if (token == BEGIN_NODE)
        return ROUNDUP(at + CELL + strnlen(fdt_name(tree, at), tree->tokens_end - at - CELL) + 1,
                       CELL);
    if (token == PROPERTY)
        return ROUNDUP(at + PROPERTY_HEADER + cell_at(tree, at + CELL), CELL);
    return at + CELL;
}

static const char *check_property(const struct fdt *tree, size_t at) {
    if (at + PROPERTY_HEADER > tree->tokens_end)
        return "a property is cut short";
    size_t name = cell_at(tree, at + 2 * CELL), room = tree->names_size - name;
    if (name >= tree->names_size ||
        strnlen((const char *)tree->blob + tree->names + name, room) == room)
        return "a property's name lies outside the string table";
    return NULL;
}

static const char *check_tokens(const struct fdt *tree) {
    size_t depth = 0, roots = 0;
    for (size_t at = tree->tokens; at + CELL <= tree->tokens_end; at = next_token(tree, at)) {
        size_t token = cell_at(tree, at);
        const char *fault = NULL;
        if (token == END)
            return depth == 0 && roots == 1 ? NULL : "its nodes do not form one tree";
        if (token == BEGIN_NODE)
            roots += depth++ == 0;
        else if (token == END_NODE && depth > 0)
            depth--;
        else if (token == PROPERTY && depth > 0)
            fault = check_property(tree, at);
        else if (token != NOP)
            fault = "it has an unknown or misplaced token";
        if (fault)
            return fault;
    }
    return "a node or property runs past its end";
}

const char *fdt_open(struct fdt *tree, const void *blob, size_t readable) {
    *tree = (struct fdt){.blob = blob};
    if (readable < HEADER_CELLS * CELL || header(tree, MAGIC) != 0xd00dfeed)
        return "it does not start with the magic number 0xd00dfeed";
    if (header(tree, VERSION) < 16 || header(tree, OLDEST_READER) > LATEST_VERSION)
        return "its format version is not 16 or 17";
    tree->size = header(tree, TOTAL_SIZE);
    tree->reservations = header(tree, RESERVATIONS);
    tree->names = header(tree, NAMES);
    tree->names_size = header(tree, NAMES_SIZE);
    tree->tokens = header(tree, TOKENS);
    tree->tokens_end =
        header(tree, VERSION) > 16 ? tree->tokens + header(tree, TOKENS_SIZE) : tree->size;
    if (tree->size > readable)
        return "its size is impossible";
    if (tree->tokens == 0 || tree->tokens % CELL || tree->tokens_end > tree->size ||
        tree->names + tree->names_size > tree->size ||
        tree->reservations + RESERVATION_SIZE > tree->size)
        return "its header points outside it";
    return check_tokens(tree);
}

/* Firmware can drop the (0, 0) terminator, so any entry of size 0 ends the list. */
bool fdt_reservation(const struct fdt *tree, size_t index, uint64_t *start, uint64_t *size) {
    size_t at = tree->reservations + index * RESERVATION_SIZE;
    if (at + RESERVATION_SIZE > tree->size)
        return false;
    *start = fdt_cells(tree->blob + at, 2);
    *size = fdt_cells(tree->blob + at + 2 * CELL, 2);
    return *size != 0;
}

static fdt_node_t node_at_or_after(const struct fdt *tree, size_t at) {
    while (cell_at(tree, at) == PROPERTY || cell_at(tree, at) == NOP)
        at = next_token(tree, at);
    return cell_at(tree, at) == BEGIN_NODE ? at : 0;
}

fdt_node_t fdt_root(const struct fdt *tree) {
    return node_at_or_after(tree, tree->tokens);
}

fdt_node_t fdt_first_child(const struct fdt *tree, fdt_node_t node) {
    return node ? node_at_or_after(tree, next_token(tree, node)) : 0;
}

fdt_node_t fdt_next_sibling(const struct fdt *tree, fdt_node_t node) {
    size_t at = node, depth = 0;
    do {
        depth += cell_at(tree, at) == BEGIN_NODE;
        depth -= cell_at(tree, at) == END_NODE;
        at = next_token(tree, at);
    } while (depth > 0);
    return node_at_or_after(tree, at);
}

fdt_node_t fdt_child(const struct fdt *tree, fdt_node_t node, const char *name) {
    size_t length = strlen(name);
    fdt_for_each_child (child, tree, node) {
        const char *full_name = fdt_name(tree, child);
        if (strncmp(full_name, name, length) == 0 && strchr("@", full_name[length]))
            return child;
    }
    return 0;
}

struct fdt_value fdt_get(const struct fdt *tree, fdt_node_t node, const char *name) {
    const char *names = (const char *)tree->blob + tree->names;
    for (size_t at = node; node;) {
        at = next_token(tree, at);
        size_t token = cell_at(tree, at);
        if (token != PROPERTY && token != NOP)
            break;
        if (token == PROPERTY && strcmp(names + cell_at(tree, at + 2 * CELL), name) == 0)
            return (struct fdt_value){tree->blob + at + PROPERTY_HEADER, cell_at(tree, at + CELL)};
    }
    return (struct fdt_value){0};
}

uint64_t fdt_get_number(const struct fdt *tree, fdt_node_t node, const char *name,
                        uint64_t absent) {
    struct fdt_value value = fdt_get(tree, node, name);
    return value.size >= CELL ? fdt_cells(value.bytes, value.size / CELL) : absent;
}

bool fdt_has_string(const struct fdt *tree, fdt_node_t node, const char *name, const char *string) {
    struct fdt_value list = fdt_get(tree, node, name);
    size_t size = strlen(string) + 1;
    for (size_t at = 0; at + size <= list.size;
         at += strnlen((const char *)list.bytes + at, list.size - at) + 1)
        if (memcmp(list.bytes + at, string, size) == 0)
            return true;
    return false;
}
