/* Looks for includes and assembler directives that reach outside a submission. */
#include "grader/submission/compiling.h"

#include <ctype.h>
#include <strings.h>

enum { LARGEST_ASSEMBLY = 64 << 20 };

static bool is_within(const char *path, const char *directory) {
    char *real = real_path(directory);
    return real && starts_with(path, real) && path[strlen(real)] == '/';
}

static bool may_be_included(const char *directory, const char *name) {
    const char *compilers_own = toolchain_setting("CROSS_HEADERS");
    char *path = *name == '/' ? format("%s", name) : format("%s/%s", directory, name);
    char *real = real_path(path), *kit = kit_path("include");
    return real && (is_within(real, directory) || is_within(real, kit) ||
                    is_within(real, compilers_own) || is_within(real, libc_headers()));
}

/* -H lists each file as it is opened, behind one dot for every level of nesting. */
char *objection_to_includes(const char *directory, char *output) {
    char *kept = output, *rest = output;
    do {
        char *line = strsep(&rest, "\n");
        size_t dots = strspn(line, "."), length = strlen(line);
        bool is_a_header = dots && line[dots] == ' ';
        if (is_a_header && !may_be_included(directory, line + dots + 1))
            return format(_("It includes %.200s, which is not part of the submission."),
                          line + dots + 1);
        if (is_a_header)
            continue;
        memmove(kept, line, length + 1);
        kept += length;
        *kept++ = rest ? '\n' : '\0';
    } while (rest);
    char *ending = strstr(output, "Multiple include guards may be useful");
    if (ending)
        *ending = '\0';
    return NULL;
}

/* A line that is one of these and a single string holds the file's text, and no directive. */
static bool is_only_text(const char *line) {
    static const char *const directives[] = {"\t.string\t\"", "\t.ascii\t\"", "\t.asciz\t\""};
    for (size_t i = 0; i < LENGTH(directives); i++) {
        if (!starts_with(line, directives[i]))
            continue;
        const char *at = line + strlen(directives[i]);
        while (*at && *at != '"')
            at += at[0] == '\\' && at[1] ? 2 : 1;
        return strcmp(at, "\"") == 0;
    }
    return false;
}

/* A quote or a comment that inline assembly leaves open could turn a later string inside out. */
static bool leaves_nothing_open(const char *line) {
    size_t quotes = 0;
    for (const char *at = line; *at; at++)
        quotes += *at == '"';
    return quotes % 2 == 0 && !strstr(line, "/*") && !strstr(line, "\\\"") && !strstr(line, "'\"");
}

static bool is_part_of_a_name(char c) {
    return isalnum((unsigned char)c) || c == '_';
}

/* These read files, or could spell out a directive that does. */
static const char *banned_directive_in(const char *line) {
    static const char *const banned[] = {".incbin", ".include", ".macro", ".irp", ".irpc",
                                         ".irep",   ".irepc",   ".rept",  ".rep"};
    for (const char *dot = line; (dot = strchr(dot, '.')); dot++) {
        for (size_t i = 0; i < LENGTH(banned); i++) {
            size_t length = strlen(banned[i]);
            if (strncasecmp(dot, banned[i], length) == 0 && !is_part_of_a_name(dot[length]) &&
                (dot == line || !is_part_of_a_name(dot[-1])))
                return banned[i];
        }
    }
    return NULL;
}

char *objection_to_assembly(const char *path) {
    size_t size;
    char *assembly = read_file(path, LARGEST_ASSEMBLY, &size), *rest = assembly;
    if (!assembly)
        return format(_("Its assembly code is over the limit of 64 MiB."));
    const char *banned = strlen(assembly) < size ? _("with a NUL byte") : NULL;
    bool strings_are_text = true;
    for (const char *line; !banned && (line = strsep(&rest, "\n"));) {
        if (strings_are_text && is_only_text(line))
            continue;
        banned = banned_directive_in(line);
        strings_are_text &= leaves_nothing_open(line);
    }
    return banned ? format(_("The assembler directive %s is not allowed."), banned) : NULL;
}
