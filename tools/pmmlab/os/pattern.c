/* Keeps each expression that has been compiled. */
#include "os/base.h"

static regex_t *compiled(const char *pattern) {
    static struct known {
        const char *pattern;
        regex_t *expression;
    } * all;
    for_each (known, all)
        if (known->pattern == pattern)
            return known->expression;
    regex_t *expression = keep(allocate(1, sizeof(*expression)));
    require_memory(regcomp(expression, pattern, REG_EXTENDED | REG_ICASE) == 0);
    PUSH(all, (struct known){pattern, expression});
    keep(all);
    return expression;
}

bool matches(const char *pattern, const char *text, struct match *match) {
    if (match)
        match->text = text;
    return regexec(compiled(pattern), text, match ? MOST_GROUPS : 0, match ? match->groups : NULL,
                   0) == 0;
}

char *match_group(const struct match *match, size_t group) {
    regmatch_t place = match->groups[group];
    return format("%.*s", (int)(place.rm_eo - place.rm_so), match->text + MAX(place.rm_so, 0));
}
