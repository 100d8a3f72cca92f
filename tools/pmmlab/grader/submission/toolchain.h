/* The cross compiler that make found, and the kit that it built for linking submissions. */
#pragma once

#include "os/process.h"

/* The error says what is missing. */
bool toolchain_is_installed(struct error *error);

/* A value from build/kit/toolchain, such as "CROSS_CC"; or "". */
const char *toolchain_setting(const char *name);

char *kit_path(const char *name);

/* Where glibc's headers for RISC-V should be. Only a malloc for Linux needs them. */
const char *libc_headers(void);

/* The compiler, with the flags that select the target. */
struct command_line cross_compiler(void);

/* The start of what a program printed, or the limit that stopped it. */
char *words_of(struct program_result result);
