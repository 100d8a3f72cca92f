/* Printing and reading characters, through the firmware. */
#include "console.h"

#include "clock.h"
#include "sbi.h"
#include "stdio.h"

volatile size_t console_characters;

static char *capture;
static size_t capture_room;

void console_capture(char *text, size_t size) {
    capture = text;
    if (text) {
        *text = '\0';
        capture_room = size - 1;
    }
}

void cputchar(int c) {
    if (!capture) {
        console_characters++;
        sbi_console_putchar((unsigned char)c);
    } else if (capture_room) {
        capture_room--;
        *capture++ = (char)c;
        *capture = '\0';
    }
}

int cprintf(const char *format, ...) {
    if (capture && !capture_room)
        return 0;
    va_list args;
    va_start(args, format);
    int length = vcprintf(format, args);
    va_end(args);
    return length;
}

int cputs(const char *line) {
    return cprintf("%s\n", line);
}

int console_read(void) {
    int key;
    while ((key = sbi_console_getchar()) < 0)
        clock_sleep(10);
    return key;
}
