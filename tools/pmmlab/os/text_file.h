/* A user's file as an input for the readers (core/trace/input.h). It may be gzipped. */
#pragma once

#include "core/trace/input.h"
#include "os/base.h"

/* "-" is stdin. NULL if the file cannot be opened. */
struct input *input_open(const char *path, struct error *error);

/* If the input has failed, the error is "FILE:LINE: cause". */
bool input_close(struct input *input, struct error *error);
