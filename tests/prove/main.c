/* For make prove. Usage: prove NAME [FRAMES], or with no name to list the managers. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "managers.h"
#include "prove.h"
#include "util.h"

/* These three count transitions. */
enum { AT_ONCE = 50000, QUICK = 1000000, TOO_SLOW = 20 * QUICK };
enum { USUAL_MOST_FRAMES = 16, FEW_CALLS = 3, SMALL_ARENA = 8 };

/* What the kernel's files need of a machine. */
_Thread_local size_t host_hart_index;

int cprintf(const char *format, ...) {
    return !format;
}

void give_up(const char *why) {
    printf("not finished %s: on %zu frames, %s\n", job.name, job.frames, why);
    exit(1);
}

/* A trace frees by name, so a call that frees parts of several blocks takes several lines. */
static void write_free(FILE *file, struct move move, const struct move *const *block_at,
                       const struct move *history) {
    uint64_t end = move.first + (job.policy >= BUDDY ? 1 : move.n);
    for (uint64_t frame = move.first, count; frame < end; frame += count) {
        const struct move *block = block_at[frame];
        for (count = 1; frame + count < end && block_at[frame + count] == block;)
            count++;
        fprintf(file, "free B%td", block - history);
        if (job.policy < BUDDY && count < block->n)
            fprintf(file, " %" PRIu64 " %" PRIu64, frame - block->first, count);
        fputs(frame + count < end ? "  # in one call with the next line\n" : "\n", file);
    }
}

static void write_trace(FILE *file, struct result result) {
    const struct move *block_at[MOST_FRAMES];
    struct spec spec = {0};
    fprintf(file, "memory %zu\n", job.frames);
    for (const struct move *move = result.history; move < result.history + result.history_length;
         move++) {
        if (move->kind == RANGE) {
            if (move->n < job.frames)
                fprintf(file, "hole %" PRIu64 " %" PRIu64 "\n", move->first, move->n);
            spec = after_range(spec, move->first, move->n);
        } else if (move->kind == ALLOC) {
            fprintf(file, "alloc B%td %" PRIu64 "\n", move - result.history, move->n);
            if (move->first >= MOST_FRAMES || move->n > MOST_FRAMES - move->first)
                continue;
            for (uint64_t i = 0; i < move->n; i++)
                block_at[move->first + i] = move;
            spec = after_alloc(job.policy, spec, move->first, move->n);
        } else if (may_free(job.policy, spec, move->first, move->n)) {
            write_free(file, *move, block_at, result.history);
            spec = after_free(job.policy, spec, move->first, move->n);
        } else {
            fprintf(file, "# then free_pages(pages + %" PRId64 ", %" PRIu64 ")\n",
                    (int64_t)move->first, move->n);
        }
    }
}

static struct result search_or_report(size_t frames, size_t most_transitions) {
    job.frames = frames;
    struct result result = search(most_transitions);
    if (!result.broken)
        return result;
    char path[200];
    snprintf(path, sizeof(path), "build/prove/%s.trace", job.name);
    printf("wrong %s: on %zu frames, the last line of this trace breaks a promise.\n  %s\n\n",
           job.name, frames, result.broken);
    write_trace(stdout, result);
    FILE *file = fopen(path, "w");
    if (file) {
        write_trace(file, result);
        fclose(file);
        printf("\nTo watch it: make && bin/pmmlab replay %s --steps --pmm %s --policy %s\n", path,
               job.name, find_manager(job.name)->policy);
    }
    exit(1);
}

static enum policy policy_of(const struct manager_entry *entry) {
    static const char *const names[] = {"first_fit", "next_fit", "best_fit",
                                        "worst_fit", "any",      "buddy"};
    for (enum policy policy = FIRST_FIT; policy <= BUDDY; policy++)
        if (strcmp(entry->policy, names[policy]) == 0)
            return policy == ANY_FIT && entry->manager->block_size ? ANY_BUDDY : policy;
    fprintf(stderr, "pmmlab: managers.def gives %s the unknown policy %s\n", entry->name,
            entry->policy);
    exit(2);
}

/* Searches every small arena, where most faults show. Their growth tells how large one is quick. */
static size_t quick_arena(void) {
    size_t frames = 0;
    double transitions = 1, growth = 1;
    while (transitions < AT_ONCE && frames < USUAL_MOST_FRAMES) {
        growth = (double)search_or_report(++frames, 3 * QUICK).transitions / transitions;
        transitions *= growth;
    }
    for (; transitions * growth < QUICK && frames < USUAL_MOST_FRAMES; frames++)
        transitions *= growth;
    return frames;
}

/* The five classic managers get more time, because the README speaks of them. */
static size_t usual_arena(void) {
    static const struct {
        const char *name;
        size_t frames;
    } classics[] = {
        {"first_fit", 16}, {"best_fit", 16}, {"worst_fit", 16}, {"next_fit", 12}, {"buddy", 12}};
    size_t frames = quick_arena();
    for (size_t i = 0; i < LENGTH(classics); i++)
        if (strcmp(job.name, classics[i].name) == 0)
            frames = MAX(frames, classics[i].frames);
    return frames;
}

static void prove(const struct manager_entry *entry, size_t frames) {
    job = (struct job){.name = entry->name, .manager = entry->manager, .policy = policy_of(entry)};
    size_t limit = frames ? SIZE_MAX : TOO_SLOW;
    frames = frames ? frames : usual_arena();
    struct result whole = search_or_report(frames, limit);

    /* Where every state of 8 frames would be too many, each layout gets a few calls. */
    job.tries_layouts = true;
    job.most_calls = frames < SMALL_ARENA ? FEW_CALLS : 0;
    size_t layout_states = search_or_report(SMALL_ARENA, limit).states;
    job.tries_layouts = false;
    job.most_calls = 0;

    /* The guards ask a manager only how it rounds, so one fit and one buddy show all that they do.
     */
    size_t guarded_states = 0;
    bool tries_guards = strcmp(job.name, "first_fit") == 0 || strcmp(job.name, "buddy") == 0;
    for (job.way = AUDITED; tries_guards && job.way <= TRUSTED; job.way++)
        guarded_states += search_or_report(SMALL_ARENA, limit).states;

    printf("proved %s: %zu frames, %zu states, %zu transitions\n", job.name, frames, whole.states,
           whole.transitions);
    if (frames < SMALL_ARENA)
        printf("  tried %d calls after every layout of ranges on %d frames\n", FEW_CALLS,
               SMALL_ARENA);
    else
        printf("  and with every layout of ranges on %d frames: %zu states\n", SMALL_ARENA,
               layout_states);
    if (tries_guards)
        printf("  and pmm.c refuses every illegal free on %d frames: %zu states\n", SMALL_ARENA,
               guarded_states);
}

int main(int count, char **arguments) {
    if (count == 1) {
        for_each_manager (entry)
            puts(entry->name);
        return 0;
    }
    const struct manager_entry *entry = find_manager(arguments[1]);
    char *rest = "";
    size_t frames = count > 2 ? strtoul(arguments[2], &rest, 10) : 0;
    if (!entry) {
        fprintf(stderr, "pmmlab: unknown manager '%s'; kern/mm/managers.def lists them\n",
                arguments[1]);
        return 2;
    }
    if (*rest || (count > 2 && frames - 1 >= MOST_FRAMES)) {
        fprintf(stderr, "pmmlab: FRAMES=%s is not a number from 1 to %d\n", arguments[2],
                MOST_FRAMES);
        return 2;
    }
    setvbuf(stdout, NULL, _IOFBF, 1 << 16); /* two managers' reports must not mix */
    catch_crashes_and_loops();
    prove(entry, frames);
    return 0;
}
