/*
 * A reader for the flattened device tree: a header, a list of reservations, a stream of tokens that
 * spells out the nodes, and a table of property names. Every number is big-endian.
 *
 * fdt_open() checks the whole blob once, so that nothing after it can read out of bounds.
 */
#pragma once

#include "defs.h"

struct fdt {
    const uint8_t *blob;
    size_t size;
    size_t reservations, tokens, tokens_end, names, names_size;
};

typedef size_t fdt_node_t; /* the offset of a node's first token; 0 for none */

struct fdt_value {
    const uint8_t *bytes; /* NULL if the property is absent */
    size_t size;
};

/* Returns NULL, or what is wrong with the blob. At most `readable` bytes are touched. */
const char *fdt_open(struct fdt *tree, const void *blob, size_t readable);

/* The header's reservation number `index`. Ask in order; false ends the list. */
bool fdt_reservation(const struct fdt *tree, size_t index, uint64_t *start, uint64_t *size);

fdt_node_t fdt_root(const struct fdt *tree);
fdt_node_t fdt_first_child(const struct fdt *tree, fdt_node_t node);
fdt_node_t fdt_next_sibling(const struct fdt *tree, fdt_node_t node);
fdt_node_t fdt_child(const struct fdt *tree, fdt_node_t node, const char *name);
const char *fdt_name(const struct fdt *tree, fdt_node_t node);

#define fdt_for_each_child(child, tree, node)                                                      \
    for (fdt_node_t child = fdt_first_child(tree, node); child;                                    \
         child = fdt_next_sibling(tree, child))

struct fdt_value fdt_get(const struct fdt *tree, fdt_node_t node, const char *name);
uint64_t fdt_get_number(const struct fdt *tree, fdt_node_t node, const char *name, uint64_t absent);

/* Whether a property that lists strings has this one. */
bool fdt_has_string(const struct fdt *tree, fdt_node_t node, const char *name, const char *string);

/* A number of `cells` 32-bit cells; UINT64_MAX if it needs more than 64 bits. */
uint64_t fdt_cells(const uint8_t *bytes, size_t cells);
