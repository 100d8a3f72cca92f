/* Sorting a linked list. */
#pragma once

#include "list.h"

/* A stable merge sort that needs no memory. */
void list_sort(list_entry_t *head, bool (*comes_before)(list_entry_t *a, list_entry_t *b));
