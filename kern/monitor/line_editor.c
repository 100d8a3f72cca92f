/* Turns keys into edits of one line, and keeps the last few lines. */
#include "commands.h"

#include "console.h"
#include "stdio.h"
#include "string.h"

#define CTRL(letter) ((letter) - '@')

enum { HISTORY = 16, ESCAPE = 27, RUBOUT = 127, DELETE = 256, NO_KEY };

static char history[HISTORY][LINE_SIZE];
static size_t lines_entered;

struct editor {
    char *line;
    size_t cursor, lines_back;
};

/* Arrow keys and their kin arrive as escape sequences; each becomes its control key. */
static int read_key(void) {
    static int previous;
    int key = console_read(), number = 0;
    if (key == '\n' && previous == '\r')
        key = console_read();
    previous = key;
    if (key != ESCAPE)
        return key == '\t' ? ' ' : key;
    if (!strchr("[O", console_read()))
        return NO_KEY;
    while ((key = console_read()) < '@')
        number = key;
    static const char finals[] = "ABCDHF", controls[] = "PNFBAE";
    if (strchr(finals, key))
        return CTRL(controls[strchr(finals, key) - finals]);
    return key == '~' && number == '3' ? DELETE : NO_KEY;
}

static void erase(struct editor *editor, size_t from, size_t to) {
    memmove(editor->line + from, editor->line + to, strlen(editor->line + to) + 1);
    editor->cursor = from;
}

static void insert(struct editor *editor, char c) {
    char *at = editor->line + editor->cursor++;
    memmove(at + 1, at, strlen(at) + 1);
    *at = c;
}

static void recall(struct editor *editor, size_t lines_back) {
    if (lines_back > HISTORY || lines_back > lines_entered)
        return;
    editor->lines_back = lines_back;
    snprintf(editor->line, LINE_SIZE, "%s",
             lines_back ? history[(lines_entered - lines_back) % HISTORY] : "");
    editor->cursor = strlen(editor->line);
}

static void edit(struct editor *editor, int key) {
    size_t cursor = editor->cursor, length = strlen(editor->line);
    if ((key == RUBOUT || key == CTRL('H')) && cursor > 0)
        erase(editor, cursor - 1, cursor);
    else if ((key == DELETE || key == CTRL('D')) && cursor < length)
        erase(editor, cursor, cursor + 1);
    else if (key == CTRL('U') || key == CTRL('C'))
        erase(editor, 0, length);
    else if (key == CTRL('K'))
        erase(editor, cursor, length);
    else if (key == CTRL('A') || key == CTRL('E'))
        editor->cursor = key == CTRL('A') ? 0 : length;
    else if (key == CTRL('B') && cursor > 0)
        editor->cursor--;
    else if (key == CTRL('F') && cursor < length)
        editor->cursor++;
    else if (key == CTRL('P') || key == CTRL('N'))
        recall(editor, key == CTRL('P') ? editor->lines_back + 1 : editor->lines_back - 1);
    else if (key >= ' ' && key != RUBOUT && key < DELETE && length + 1 < LINE_SIZE)
        insert(editor, (char)key);
}

bool read_line(const char *prompt, char line[LINE_SIZE]) {
    struct editor editor = {.line = line};
    line[0] = '\0';
    cprintf("%s", prompt);
    for (int key; (key = read_key()) != '\r' && key != '\n';) {
        size_t length = strlen(line);
        bool at_end = editor.cursor == length;
        if (key == CTRL('D') && length == 0)
            return false;
        edit(&editor, key);
        if (at_end && key >= ' ' && strlen(line) == length + 1)
            cputchar(key);
        else /* redraw, then put the cursor in place by printing up to it again */
            cprintf("\r%s%s\033[K\r%s%.*s", prompt, line, prompt, (int)editor.cursor, line);
    }
    cputchar('\n');
    if (line[0])
        memcpy(history[lines_entered++ % HISTORY], line, LINE_SIZE);
    return true;
}
