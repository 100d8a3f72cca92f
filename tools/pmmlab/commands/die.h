/* How a command gives up. Below this folder, an error is a value. */
#pragma once

#include "os/base.h"

/* Prints "pmmlab: ..." to stderr, and exits with STATUS_BAD_INPUT. */
PRINTF_LIKE(1) __attribute__((noreturn)) void die(const char *format, ...);

/* For a call after whose failure the command cannot go on. */
extern struct error *const OR_DIE;
