/*
 * What a submission tells the kernel around it. That kernel is compiled once, and a student's
 * structs may have fields of their own. So pmmlab ends the student's file with an array,
 * `pmmlab_exports`, which has a word for each of these. One that does not apply is 0.
 */
#pragma once

enum export {
    /* Its struct Page. tools/scripts/commands.gdb counts on the places of these five. */
    PAGE_BYTES,
    REF_OFFSET,
    FLAGS_OFFSET,
    PROPERTY_OFFSET,
    LINK_OFFSET,

    /* The addresses of its page manager, and of that one's members. */
    MANAGER_ITSELF,
    MANAGER_NAME,
    MANAGER_INIT,
    MANAGER_INIT_MEMMAP,
    MANAGER_ALLOC_PAGES,
    MANAGER_FREE_PAGES,
    MANAGER_NR_FREE_PAGES,
    MANAGER_CHECK,
    MANAGER_BLOCK_SIZE,
    MANAGER_INDEX_SIZE,
    MANAGER_RESTARTABLE,

    /* The functions of its heap, if it is graded as one. */
    HEAP_ALLOC,
    HEAP_FREE,
    HEAP_INIT,
    HEAP_CALLOC,
    HEAP_REALLOC,
    HEAP_CHECK,
    HEAP_CREATE, /* makes a cache for one size; the other two then take that cache */

    /* What those are called with, as strings of enum argument. */
    ALLOC_ARGUMENTS,
    FREE_ARGUMENTS,
    CREATE_ARGUMENTS,

    INIT_GIVES_A_STATUS, /* which is -1 if it has failed */
    IS_WRITTEN_FOR_LINUX,

    EXPORT_COUNT
};

enum argument {
    ARGUMENT_SIZE = 'S',
    ARGUMENT_OBJECT = 'O',
    ARGUMENT_CACHE = 'C', /* for HEAP_CREATE: room in which to make it */
    ARGUMENT_NAME = 'N',
    ARGUMENT_ALIGNMENT = 'A',
    ARGUMENT_ONE = '1',
    ARGUMENT_ZERO = '0',
};

enum { MOST_ARGUMENTS = 6, LARGEST_CACHE = 2048 };
