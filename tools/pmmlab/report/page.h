/* The report's page. */
#pragma once

#include <jansson.h>

/* One HTML file from the parts in tools/web. `traces` is described in types.d.ts there. */
char *assemble_page(const json_t *traces);
