/* One statement of pmmlab's own format, and what it does to the trace. */
#pragma once

#include "core/trace/layout.h"
#include "core/trace/sizes.h"

struct statement {
    enum keyword keyword;
    uint32_t line;
    const char *id;
    struct size start, size;
    bool has_start, has_size, is_pinned;
};

/* `unit` is the one that a frame stands for. */
void carry_out(struct reader *reader, struct layout *layout, const struct statement *statement,
               int unit);
