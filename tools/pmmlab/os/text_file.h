/* A user's file as an input for the readers (core/trace/input.h). It may be gzipped. */
#pragma once

#include "core/trace/input.h"

/* "-" is stdin. Ends the program if the file cannot be opened. */
struct input *input_open(const char *path);

/* If the input has failed, this prints "FILE:LINE: cause" and ends the program. */
void input_close(struct input *input);
