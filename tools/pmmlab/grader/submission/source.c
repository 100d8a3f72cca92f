/* Scans C text without parsing it. */
#include "grader/submission/work.h"

#include <ctype.h>

#define SPACES " \t\r\n"

static size_t literal_length(const char *start) {
    const char *at = start + 1;
    while (*at && *at != *start && *at != '\n')
        at += at[0] == '\\' && at[1] ? 2 : 1;
    return (size_t)(at - start) + (*at != '\0');
}

static char *blank_comment(char *at) {
    char *close = at[1] == '*' ? strstr(at + 2, "*/") : NULL;
    char *end = close ? close + 2 : at + strcspn(at, at[1] == '*' ? "" : "\r\n");
    for (; at < end; at++)
        *at = *at == '\n' ? '\n' : ' ';
    return end;
}

/* C starts in ASCII, so without a byte-order mark, a zero in its first two bytes means UTF-16. */
static char *plain_lines_of(const char *bytes, size_t size) {
    const char *encoding = marked_encoding(bytes);
    if (!encoding && size >= 2 && memchr(bytes, 0, 2))
        encoding = bytes[0] ? "UTF-16LE" : "UTF-16BE";
    size_t wide_size = size - size % 2;
    char *wide = encoding && starts_with(encoding, "UTF-16")
                     ? converted_from(encoding, bytes, &wide_size)
                     : NULL;
    return wide ? with_plain_line_ends(wide, wide_size) : with_plain_line_ends(bytes, size);
}

/*
 * A mark must not depend on --encoding, and only comments and strings can be other than ASCII. But
 * in GBK the second byte of a character may be a backslash, so lines in GBK are converted. Each
 * line stands alone, since a file that two editors have saved may mix them with UTF-8.
 */
char *read_source(const char *path) {
    size_t size;
    char *bytes = read_file(path, LARGEST_SOURCE, &size);
    if (!bytes)
        return NULL;
    struct text text;
    text_open(&text);
    for (char *rest = plain_lines_of(bytes, size); rest;) {
        const char *line = strsep(&rest, "\n");
        size = strlen(line);
        const char *from_gbk = is_utf8(line) ? NULL : converted_from("GB18030", line, &size);
        fprintf(text.file, "%s%s", from_gbk ? from_gbk : line, rest ? "\n" : "");
    }
    return text_close(&text);
}

char *without_comments(char *code) {
    for (char *at = code; at && *at;) {
        if (*at == '"' || *at == '\'')
            at += literal_length(at);
        else if (at[0] == '/' && (at[1] == '*' || at[1] == '/'))
            at = blank_comment(at);
        else
            at++;
    }
    return code;
}

char *read_code(const char *path) {
    return without_comments(read_source(path));
}

static size_t identifier_length(const char *at) {
    size_t length = 0;
    while (isalnum((unsigned char)at[length]) || at[length] == '_')
        length++;
    return length;
}

/* Moves past the spaces and the token, if that comes next. */
static bool accept(const char **at, const char *token) {
    *at += strspn(*at, SPACES);
    size_t length = identifier_length(token);
    if (!starts_with(*at, token) || (length && identifier_length(*at) != length))
        return false;
    *at += strlen(token);
    return true;
}

static char *identifier_at(const char *at) {
    at += strspn(at, SPACES);
    return identifier_length(at) ? format("%.*s", (int)identifier_length(at), at) : NULL;
}

char *manager_defined_in(const char *outline) {
    struct match match;
    return matches("pmm_manager[[:space:]]+(const[[:space:]]+)?([a-z0-9_]+)[^;=]*=[[:space:]]*[{]",
                   outline, &match)
               ? match_group(&match, 2)
               : NULL;
}

char *manager_chosen_in(const char *code) {
    const char *last = NULL;
    for (const char *at = code; (at = strstr(at, "pmm_manager"));) {
        at += strlen("pmm_manager");
        if (accept(&at, "=") && accept(&at, "&"))
            last = at;
    }
    return last ? identifier_at(last) : NULL;
}

char *next_include(const char **at) {
    while ((*at = strchr(*at, '#'))) {
        ++*at;
        if (accept(at, "include") && (accept(at, "<") || accept(at, "\"")))
            return format("%.*s", (int)strcspn(*at, ">\"\r\n"), *at);
    }
    return NULL;
}

/* The length of a word, of a literal, or else of one character. */
static size_t token_length(const char *at) {
    return *at == '"' || *at == '\'' ? literal_length(at) : MAX(identifier_length(at), 1);
}

/* Moves past the next `end` that is not within brackets, or to the end of the code. */
static const char *past_next(const char *at, char end) {
    for (long depth = 0; *at && (depth > 0 || *at != end); at += token_length(at))
        depth += (strchr("({", *at) != NULL) - (strchr(")}", *at) != NULL);
    return *at ? at + 1 : at;
}

bool code_defines(const char *code, const char *name) {
    enum { MOST_MENTIONS = 1000 };
    size_t mentions = 0;
    for (const char *at = code; *at && mentions < MOST_MENTIONS; at += token_length(at)) {
        const char *rest = at;
        if (*at == '#' && accept(&rest, "#") && accept(&rest, "define") && accept(&rest, name))
            return true;
        rest = at;
        if (*at != *name || !accept(&rest, name) || !accept(&rest, "("))
            continue;
        mentions++;
        rest = past_next(rest, ')');
        if (accept(&rest, "{"))
            return true;
    }
    return false;
}

char *switch_left_undefined(const char *code) {
    enum { MOST_SWITCHES = 100 };
    const char *at = code;
    for (size_t seen = 0; seen < MOST_SWITCHES && (at = strchr(at, '#'));) {
        at++;
        if (!accept(&at, "ifdef") && !accept(&at, "ifndef") && !accept(&at, "if"))
            continue;
        seen++;
        accept(&at, "!");
        if (accept(&at, "defined"))
            accept(&at, "(");
        char *name = identifier_at(at);
        bool is_for_trying = name && (strcasestr(name, "test") || strcasestr(name, "debug"));
        if (name && !is_for_trying && isalpha((unsigned char)*name) && !code_defines(code, name))
            return name;
    }
    return NULL;
}

static const char *past_condition(const char *at) {
    return accept(&at, "(") ? past_next(at, ')') : at;
}

static const char *past_statement(const char *at, size_t depth) {
    enum { DEEPEST = 100 };
    if (accept(&at, "{"))
        return past_next(at, '}');
    if (depth < DEEPEST && (accept(&at, "for") || accept(&at, "while") || accept(&at, "switch")))
        return past_statement(past_condition(at), depth + 1);
    if (depth < DEEPEST && accept(&at, "do"))
        return past_next(past_statement(at, depth + 1), ';');
    if (depth >= DEEPEST || !accept(&at, "if"))
        return past_next(at, ';');
    const char *end = past_statement(past_condition(at), depth + 1), *rest = end;
    return accept(&rest, "else") ? past_statement(rest, depth + 1) : end;
}

static size_t count_line_ends(const char *from, const char *to) {
    size_t count = 0;
    for (; from < to; from++)
        count += *from == '\n';
    return count;
}

size_t loop_around(const char *code, size_t first_line, size_t last_line) {
    enum { MOST_LOOPS = 2000 };
    size_t line = 1, found = 0, loops = 0;
    for (const char *at = code; *at && line <= first_line && loops < MOST_LOOPS;
         at += token_length(at)) {
        const char *rest = at;
        bool is_loop = identifier_length(at) &&
                       (accept(&rest, "for") || accept(&rest, "while") || accept(&rest, "do"));
        loops += is_loop;
        if (is_loop && line + count_line_ends(at, past_statement(at, 0)) >= last_line)
            found = line;
        line += count_line_ends(at, at + token_length(at));
    }
    return found;
}

char *outline_of(const char *code) {
    char *outline = allocate(strlen(code) + 1, 1), *end = outline;
    long depth = 0;
    for (const char *at = code; *at; at += token_length(at)) {
        depth -= *at == '}';
        if (depth <= 0)
            end = (char *)memcpy(end, at, token_length(at)) + token_length(at);
        depth += *at == '{';
    }
    return depth == 0 ? outline : strcpy(outline, code); /* a slip or an #if left a brace open */
}

bool mentions(const char *code, const char *name) {
    for (const char *at = code; (at = strstr(at, name));
         at += identifier_length(at) + !identifier_length(at))
        if ((at == code || !identifier_length(at - 1)) && !identifier_length(at + strlen(name)))
            return true;
    return false;
}
