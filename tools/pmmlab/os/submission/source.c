/* Scans C text for definitions and includes, without parsing it. */
#include "os/submission/source.h"

#include <ctype.h>

#include "os/base.h"
#include "os/files.h"

#define SPACES " \t\r\n"

static char *end_of_literal(char *at) {
    char quote = *at++;
    while (*at && *at != quote && *at != '\n')
        at += at[0] == '\\' && at[1] ? 2 : 1;
    return *at ? at + 1 : at;
}

static char *blank_comment(char *at) {
    char *close = at[1] == '*' ? strstr(at + 2, "*/") : NULL;
    char *end = close ? close + 2 : at + strcspn(at, at[1] == '*' ? "" : "\r\n");
    memset(at, ' ', (size_t)(end - at));
    return end;
}

char *read_code(const char *path) {
    char *code = read_file(path, LARGEST_SOURCE, NULL);
    for (char *at = code; at && *at;) {
        if (*at == '"' || *at == '\'')
            at = end_of_literal(at);
        else if (at[0] == '/' && (at[1] == '*' || at[1] == '/'))
            at = blank_comment(at);
        else
            at++;
    }
    return code;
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

/* Both "struct pmm_manager NAME = {" and, behind a typedef, "NAME_manager = {" count. */
char *manager_defined_in(const char *code) {
    char *by_suffix = NULL;
    bool after_type = false;
    for (const char *at = code; *at;) {
        char *word = identifier_length(at) ? identifier_at(at) : NULL;
        if (!word) {
            after_type &= isspace((unsigned char)*at++) != 0;
            continue;
        }
        const char *rest = at += strlen(word);
        bool initialised = accept(&rest, "=") && accept(&rest, "{");
        if (initialised && after_type) {
            free(by_suffix);
            return word;
        }
        after_type = strcmp(word, "pmm_manager") == 0 || (after_type && strcmp(word, "const") == 0);
        if (initialised && ends_with(word, "_manager") && !by_suffix)
            by_suffix = word;
        else
            free(word);
    }
    return by_suffix;
}

char *name_of_manager(const char *code, const char *symbol) {
    for (const char *at = code; (at = strstr(at, symbol));) {
        at += strlen(symbol);
        if (accept(&at, "=") && accept(&at, "{") && *(at += strcspn(at, "\"}")) == '"')
            return format("%.*s", (int)strcspn(at + 1, "\""), at + 1);
    }
    return format("%s", "");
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
