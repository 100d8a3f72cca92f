/* The console, over SBI. It also supplies cprintf() and its kin from <stdio.h>. */
#pragma once

#include "defs.h"

/* Sends output to `text` instead, dropping what does not fit. NULL restores the console. */
void console_capture(char *text, size_t size);

extern volatile size_t console_characters; /* how many characters have reached the firmware */

int console_read(void); /* waits for a key */
