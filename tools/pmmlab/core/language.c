/* Looks a sentence up in the table of translations, which is sorted at its first use. */
#include "core/text.h"

enum language language;

static int compare_english(const void *a, const void *b) {
    return strcmp(((const struct translation *)a)->english,
                  ((const struct translation *)b)->english);
}

const char *translated(const char *english) {
    static bool is_sorted;
    if (language == ENGLISH)
        return english;
    if (!is_sorted)
        qsort(translations, translation_count, sizeof(*translations), compare_english);
    is_sorted = true;
    const struct translation *found =
        bsearch(&(struct translation){.english = english}, translations, translation_count,
                sizeof(*found), compare_english);
    return found ? found->chinese : english;
}

/* Chinese has no plural. */
const char *translated_for_count(const char *one, const char *several, uint64_t count) {
    return language == CHINESE ? translated(one) : count == 1 ? one : several;
}
