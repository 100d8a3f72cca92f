/* A name may also hold a date or a course's code, and neither must be taken for a student. */
#include "grader/class/export.h"

#include <ctype.h>
#include <strings.h>

/* A number such as 20240315 may be a student's, if they began their studies in that year. */
static bool is_a_recent_date(const char *word, time_t now) {
    enum { SECONDS_A_YEAR = 31556952 };
    struct match match;
    if (!matches("^(20[0-9]{2})(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])([0-2][0-9][0-5][0-9]([0-5]["
                 "0-9])?)?$",
                 word, &match))
        return false;
    return strtol(match_group(&match, 1), NULL, 10) >=
           1970 + (now - SECONDS_A_YEAR / 4) / SECONDS_A_YEAR;
}

static void add_numbers(struct numbers *numbers, const char *name, time_t now, bool with_letters) {
    struct match match;
    for (const char *at = name;
         numbers->count < MOST_NUMBERS && matches("([a-z]*)([0-9]{5,})", at, &match);
         at += match.groups[0].rm_eo) {
        size_t letters = (size_t)(match.groups[1].rm_eo - match.groups[1].rm_so);
        bool is_a_course = letters == 4 && isupper((unsigned char)at[match.groups[1].rm_eo - 1]) &&
                           match.groups[2].rm_eo - match.groups[2].rm_so == 5;
        bool has_letters = letters > 0 && letters <= 3; /* more are a name, as in zhangsan2210001 */
        char *word = match_group(&match, has_letters ? 0 : 2);
        if (has_letters == with_letters && !is_a_course && !is_a_recent_date(word, now) &&
            strlen(word) < sizeof(*numbers->all))
            memcpy(numbers->all[numbers->count++], word, strlen(word) + 1);
        discard(word);
    }
}

bool are_the_same_number(const char *one, const char *other) {
    return *one && *other && strcasecmp(one + strspn(one, "0"), other + strspn(other, "0")) == 0;
}

struct numbers numbers_in(const char *name, time_t now) {
    struct numbers numbers = {0};
    add_numbers(&numbers, name, now, false);
    add_numbers(&numbers, name, now, true);
    return numbers;
}
