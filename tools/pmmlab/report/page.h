/* The one page that is both the report and the playground. */
#pragma once

#include <jansson.h>

#include "os/base.h"

/* Writes one HTML file from the parts in tools/web. `data` is the PageData of types.d.ts there. */
void write_page(const char *output, const json_t *data, struct error *error);

char *base64_of(const void *bytes, size_t size);
