/* Recognises the marks that people, browsers and file managers add to a name. */
#include "grader/submission/work.h"

#include <ctype.h>

#define COPY_MARK "([ _-]+(copy|old|bak|backup)|[ _-]*(的)?(副本|备份))( ?\\(?[0-9]+\\)?)?"
#define NUMBER_MARK " ?(\\([0-9]{1,2}\\)|（[0-9]{1,2}）)"
#define ATTEMPT_MARK                                                                               \
    "(^|[ _-]+)(attempt[ _-]?[0-9][0-9_-]*|(v|ver|version|try)[ "                                  \
    "_-]?[0-9]{1,2}|final|resubmit(ted)?|"                                                         \
    "resubmission|20[0-9]{2}-[0-9]{2}-[0-9]{2}[0-9_ t-]*)|[ "                                      \
    "_-]*(第(一|二|三|四|五|[0-9]+)次(提交)?|最终版?)"

/* The mark's digits as one number. A word such as "final" outranks them all. */
static double rank_of(const char *mark) {
    static const char *const numerals[] = {"一", "二", "三", "四", "五"};
    for (size_t i = 0; i < LENGTH(numerals); i++)
        if (strstr(mark, numerals[i]))
            return (double)i + 1;
    double number = 0;
    for (const char *at = mark; *at; at++)
        number = isdigit((unsigned char)*at) ? number * 10 + (*at - '0') : number;
    return strpbrk(mark, "0123456789") ? number : 1e30;
}

char *without_ending(const char *name) {
    char *plain = format("%.*s", (int)(strlen(name) - archive_suffix_length(name)), name);
    if (ends_with(plain, ".c") || ends_with(plain, ".h"))
        plain[strlen(plain) - 2] = '\0';
    return plain;
}

struct attempt_name read_attempt_name(const char *name) {
    struct attempt_name read = {.plain = without_ending(name)};
    struct match match;
    bool is_a_copy = matches(COPY_MARK "$", read.plain, &match);
    bool is_only_numbered = !is_a_copy && matches(NUMBER_MARK "$", read.plain, &match);
    if (is_a_copy || is_only_numbered || matches("(" ATTEMPT_MARK ")$", read.plain, &match)) {
        read.rank = is_a_copy ? -1 : rank_of(read.plain + match.groups[0].rm_so);
        read.plain[match.groups[0].rm_so] = '\0';
    }
    return read;
}

bool is_a_leftover(const char *path) {
    return matches(COPY_MARK "(\\.[a-z0-9.]+)?(/|$)", path, NULL) ||
           matches("(^|/)(copy of [^/]*|(old|bak|backup|build|obj|bin|CMakeFiles)/)", path, NULL);
}

bool is_an_earlier_attempt(const char *path, const char *other) {
    size_t start = 0;
    for (size_t i = 0; path[i] && path[i] == other[i]; i++)
        start = path[i] == '/' ? i + 1 : start;
    char *part = format("%.*s", (int)strcspn(path + start, "/"), path + start),
         *other_part = format("%.*s", (int)strcspn(other + start, "/"), other + start);
    struct attempt_name name = read_attempt_name(part), other_name = read_attempt_name(other_part);
    return strcmp(name.plain, other_name.plain) == 0 && name.rank < other_name.rank;
}
