/* bench's output for people. */
#pragma once

#include <jansson.h>

/* Prints bench's results with a manager in each row and a workload in each column. */
void print_bench_tables(const json_t *results);
