#pragma once

#include <jansson.h>

/* One HTML file from the parts in tools/report. `traces` is described in types.d.ts there. */
char *assemble_page(const json_t *traces);
