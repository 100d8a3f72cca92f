/* The cross compiler that make found, and the kit that it built for linking submissions. */
#pragma once

#include "os/process.h"

/* A value from build/kit/toolchain, such as "CROSS_CC". */
const char *toolchain_setting(const char *name);

char *kit_path(const char *name);

/* The compiler, with the flags that select the target. */
struct command_line cross_compiler(void);
