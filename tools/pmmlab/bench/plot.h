/* A picture of cost against the arena's size. */
#pragma once

#include <jansson.h>

#include "os/base.h"

enum { SMALLEST_PLOTTED_ORDER = 10, LARGEST_PLOTTED_ORDER = 24 };

/* As SVG, with a line for each manager. The results of one manager must be in ascending size. */
void write_plot(const char *path, const json_t *results, struct error *error);
