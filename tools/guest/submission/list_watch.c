/* Looks at each of a submission's list calls before it happens, and notes the first misuses. */
#include "../include/common/pmmlab_list_watch.h"
#include "stdio.h"
#include "string.h"
#include "submission.h"

static struct source_place place_of(const char *file, int line) {
    struct source_place place = {.line = (uint32_t)line};
    size_t length = strlen(file), room = sizeof(place.file) - 1;
    snprintf(place.file, sizeof(place.file), "%s", length > room ? file + length - room : file);
    return place;
}

/* A bad pointer must trap in the submission's own line, and not here. */
static bool can_be_read(const list_entry_t *node) {
    return (uintptr_t)node >= DIRECT_MAP_BASE && (uintptr_t)node < -sizeof(*node);
}

static enum misuse_kind judge_add(const list_entry_t *at, const list_entry_t *node, bool after) {
    if (!can_be_read(at))
        return MISUSE_BROKEN_LINK;
    const list_entry_t *neighbour = after ? at->next : at->prev;
    if (node == at)
        return neighbour == at ? MISUSE_NONE : MISUSE_SELF_LINK; /* alone, it stays as it is */
    if (node == neighbour)
        return MISUSE_ADDED_TWICE;
    bool leads_back = can_be_read(neighbour) && (after ? neighbour->prev : neighbour->next) == at;
    return leads_back ? MISUSE_NONE : MISUSE_BROKEN_LINK;
}

static enum misuse_kind judge_delete(const list_entry_t *node) {
    if (!can_be_read(node))
        return MISUSE_BROKEN_LINK;
    int links_to_it = (can_be_read(node->prev) && node->prev->next == node) +
                      (can_be_read(node->next) && node->next->prev == node);
    return links_to_it == 2 ? MISUSE_NONE : links_to_it ? MISUSE_BROKEN_LINK : MISUSE_DELETED_TWICE;
}

static void note_misuse(enum misuse_kind kind, const char *file, int line) {
    struct observations *seen = &job_mailbox->observations;
    struct misuse *first = kind == MISUSE_SELF_LINK ? &seen->self_link : &seen->other_misuse;
    if (first->kind == MISUSE_NONE)
        *first = (struct misuse){kind, current_op(), place_of(file, line)};
}

int pmmlab_before_list_call(enum pmmlab_list_call call, void *at, void *node, const char *file,
                            int line) {
    if (!job_mailbox)
        return true;
    enum misuse_kind misuse = call >= PMMLAB_LIST_DEL
                                  ? judge_delete(node)
                                  : judge_add(at, node, call != PMMLAB_LIST_ADD_BEFORE);
    if (misuse)
        note_misuse(misuse, file, line);
    if (is_requested(RECORD_CHANGES))
        record_list_call(call, at, node, place_of(file, line));
    is_inside_list_call = true;
    if (misuse == MISUSE_SELF_LINK)
        return !is_requested(SKIP_SELF_LINKS);
    return misuse == MISUSE_NONE || misuse == MISUSE_BROKEN_LINK ||
           !is_requested(SKIP_OTHER_MISUSES);
}

void pmmlab_after_list_call(void) {
    is_inside_list_call = false;
}

int pmmlab_skips_assertion(int line) {
    return is_requested(SKIP_AN_ASSERTION) && job_mailbox->request.skipped_line == (uint32_t)line;
}
