/* Replaces the fixed phrases of kern/debug/trap.c, of assert() and of tools/guest/submission. */
#include "core/run.h"

static const char *const phrases[] = {
    N_("endless loop: time ran out at pc "),
    N_("stack overflow: "),
    N_("; the stack's limit is "),
    N_("trap: "),
    N_("misaligned instruction"),
    N_("instruction access fault"),
    N_("illegal instruction"),
    N_("breakpoint"),
    N_("misaligned load"),
    N_("load access fault"),
    N_("misaligned store"),
    N_("store access fault"),
    N_("instruction page fault"),
    N_("load page fault"),
    N_("store page fault"),
    N_("unexpected trap"),
    N_(" (cause "),
    N_(") at pc "),
    N_(", address "),
    N_(": assertion failed: "),
    N_("free_pages of "),
    N_(": the heap does not hold frame "),
    N_(": that is not the address of a struct Page"),
    N_(": that is no pages"),
    N_("it called abort()"),
    N_("it called exit"),
};

void translate_failure(char *failure, size_t room) {
    struct buffer words = {0};
    for (const char *at = failure; *at;) {
        const char *const *phrase = phrases;
        while (phrase < phrases + LENGTH(phrases) && !starts_with(at, *phrase))
            phrase++;
        bool is_ours = phrase < phrases + LENGTH(phrases);
        if (is_ours)
            buffer_add(&words, "%s", _(*phrase));
        else
            buffer_add(&words, "%c", *at);
        at += is_ours ? strlen(*phrase) : 1;
    }
    if (words.length < room)
        memcpy(failure, buffer_text(&words), words.length + 1);
}
