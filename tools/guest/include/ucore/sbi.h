/* The calls to the firmware that ucore's lab 2 can really make. */
#pragma once

#include <defs.h>

void sbi_console_putchar(unsigned char c);
int sbi_console_getchar(void);
void sbi_set_timer(unsigned long long time);
void sbi_shutdown(void);
