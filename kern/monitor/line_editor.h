/* The monitor's input. */
#pragma once

#include "defs.h"

enum { LINE_SIZE = 128 };

/* Reads a line, with arrows, history and the usual control keys. False on Ctrl-D. */
bool read_line(const char *prompt, char line[LINE_SIZE]);
