/* Ends the student's file with its exports, adds the helpers that it needs, and links them with the
 * kit. */
#include "grader/submission/submission.h"

#include "grader/submission/compiling.h"

struct linking {
    struct work *work;
    const struct build_options *options;
    struct submission *submission;
    struct unit **units;             /* the first is the student's file, and the rest are helpers */
    struct command_line kept_global; /* for objcopy */
};

/* A file that knows no struct Page gets ucore's. */
static bool export_page_layout(struct submission *submission, const struct record *page) {
    static const struct {
        const char *member;
        size_t in_ucore;
    } fields[] = {[REF_OFFSET] = {"ref", 0},
                  [FLAGS_OFFSET] = {"flags", 8},
                  [PROPERTY_OFFSET] = {"property", 16},
                  [LINK_OFFSET] = {"page_link", 24}};
    const char **exports = submission->entries.exports;
    exports[PAGE_BYTES] = format("%zu", page->size ? page->size : 40);
    for (size_t i = REF_OFFSET; i <= LINK_OFFSET; i++) {
        const struct member *member = member_called(page, fields[i].member);
        if (page->size && !member)
            return obstruct(
                &submission->obstacle, UNSUPPORTED,
                _("Its struct Page has no `%s`, which pmmlab needs in order to run it."),
                fields[i].member);
        exports[i] = format("%zu", member ? member->offset : fields[i].in_ucore);
    }
    return true;
}

static void write_exports(FILE *glue, const struct entries *entries) {
    fprintf(glue, "%sconst void *const pmmlab_exports[] = {",
            entries->declarations ? entries->declarations : "");
    for (size_t i = 0; i < EXPORT_COUNT; i++)
        fprintf(glue, "(const void *)(%s), ", entries->exports[i] ? entries->exports[i] : "0");
    fputs("};\n", glue);
}

/* Nobody calls the pmm_init() of a lab's own pmm.c, so its `pages` and their kin give way to ours.
 */
static void write_weak_names(FILE *glue, struct linking *linking, const struct symbols *symbols) {
    for_each (definition, symbols->definitions) {
        if (!definition->is_global || !is_supplied(definition->name))
            continue;
        fprintf(glue, "#pragma weak %s\n", definition->name);
        ADD_WORDS(&linking->kept_global, "-G", definition->name, "-G",
                  format("submission_%s", definition->name));
    }
}

static bool add_unit(struct linking *linking, struct unit *unit) {
    struct submission *submission = linking->submission;
    PUSH(linking->units, unit);
    for_each (source, unit->sources) {
        bool is_listed = false;
        for_each (earlier, submission->sources)
            is_listed |= strcmp(earlier->path, source->path) == 0;
        if (!is_listed)
            PUSH(submission->sources, *source);
    }
    struct text glue;
    text_open(&glue);
    if (!unit->served)
        write_exports(glue.file, &submission->entries);
    if (definition_called(&unit->symbols, "pmm_init"))
        write_weak_names(glue.file, linking, &unit->symbols);
    text_close(&glue);
    bool is_built = !unit->obstacle.reason && !submission->obstacle.reason &&
                    compile_with_glue(unit, glue.string);
    add_lines(&submission->advice, "%s", unit->advice ? unit->advice : "");
    return is_built ||
           obstruct(&submission->obstacle, unit->obstacle.state, "%s", unit->obstacle.reason);
}

static bool run_tool(const struct linking *linking, struct command_line line) {
    struct program_result result =
        run_bounded(line, linking->units[0]->directory, linking->work->error);
    return result.succeeded || obstruct(&linking->submission->obstacle, UNSUPPORTED,
                                        _("pmmlab cannot link it:\n%s"), words_of(result));
}

static struct command_line linker(void) {
    struct command_line line = cross_compiler(NULL);
    add_flags(&line, toolchain_setting("CROSS_LDFLAGS"));
    return line;
}

/* As in ucore, what is never called is dropped, and so needs nothing. */
static bool merge(const struct linking *linking) {
    struct command_line line = linker();
    add_flags(&line,
              "-r -Wl,--gc-sections,-u,pmmlab_exports,--allow-multiple-definition -o submission.o");
    for_each (unit, linking->units)
        ADD_WORDS(&line, format("%s/" UNIT_OBJECT, (*unit)->directory));
    return run_tool(linking, line);
}

static const char *stand_in_for(const struct linking *linking, const char *name) {
    const struct interface *interface = linking->submission->entries.interface;
    return interface->stand_in_for ? interface->stand_in_for(name) : NULL;
}

/* Returns the names that it still needs, unless there is an obstacle. */
static const char **merge_with_helpers(struct linking *linking) {
    enum { MOST_HELPERS = 100 };
    while (merge(linking)) {
        const char **needs,
            *trouble = read_needs(format("%s/submission.o", linking->units[0]->directory), &needs,
                                  linking->work->error);
        if (trouble) {
            obstruct(&linking->submission->obstacle, UNSUPPORTED, "%s", trouble);
            break;
        }
        struct unit *helper = NULL;
        for_each (name, needs)
            if (!helper && !is_supplied(*name) && !stand_in_for(linking, *name))
                helper = helper_that_defines(linking->work, linking->units[0], *name,
                                             &linking->submission->obstacle);
        if (!helper)
            return needs;
        if (count_of(linking->units) > MOST_HELPERS) {
            obstruct(&linking->submission->obstacle, UNSUPPORTED,
                     _("It needs more other files than the limit of %d."), MOST_HELPERS);
            break;
        }
        if (!add_unit(linking, helper))
            break;
    }
    return NULL;
}

/* The compiler's own library has names that start with two underscores. */
static bool lacks_nothing(const struct linking *linking, const char **needs) {
    struct text lacking;
    text_open(&lacking);
    for_each (name, needs)
        if (!is_in_the_kit(*name) && !stand_in_for(linking, *name) && !starts_with(*name, "__"))
            fprintf(lacking.file, "%s%s", ftell(lacking.file) ? ", " : "", *name);
    return !*text_close(&lacking) ||
           obstruct(&linking->submission->obstacle, UNSUPPORTED,
                    _("It uses %.500s, which pmmlab does not have, and no file that came with it "
                      "defines. If that is yours, hand in its file too, or check the spelling."),
                    lacking.string);
}

/* Its globals become local, so that they cannot clash with the kernel's or replace them. The names
 * that mean something else to it than to our kernel lead to tools/guest/submission/ucore.c instead.
 */
static bool localise(const struct linking *linking) {
    const struct unit *unit = linking->units[0];
    struct command_line line = linking->kept_global;
    add_flags(&line, "--redefine-sym pmm_manager=submission_pmm_manager --redefine-sym "
                     "va_pa_offset=submission_va_pa_offset");
    if (unit->lab == X86_LAB && unit->dialect == DIALECT_OF_ITS_LAB)
        add_flags(&line, "--redefine-sym npage=submission_page_count");
    ADD_WORDS(&line, "submission.o");
    return run_tool(linking, line);
}

static bool link_kernel(const struct linking *linking, const char **needs) {
    struct command_line line = linker();
    ADD_WORDS(&line, "-Wl,--defsym=SUBMISSION_STACK_SIZE=0x100000", "-T", kit_path("kernel.ld"),
              kit_path("kernel.o"), "submission.o", "-o", "kernel");
    for_each (name, needs)
        if (stand_in_for(linking, *name))
            ADD_WORDS(&line, format("-Wl,--defsym=%s=%s", *name, stand_in_for(linking, *name)));
    add_flags(&line, toolchain_setting("CROSS_LIBS"));
    return run_tool(linking, line);
}

static struct submission link_once(struct work *work, const struct candidate *candidate,
                                   const struct build_options *options) {
    struct unit *unit = candidate->unit;
    if (!unit || (options->dialect && options->dialect != unit->dialect))
        unit = unit_of(candidate->file->source, work->headers, options, NULL, work->error);
    enum policy policy =
        options->policy == POLICY_UNKNOWN ? candidate->entries.policy : options->policy;
    struct submission submission = {.file = unit->sources[0].shown,
                                    .entries = candidate->entries,
                                    .policy = policy == POLICY_UNKNOWN ? POLICY_ANY : policy,
                                    .dialect = unit->dialect,
                                    .obstacle = candidate->entries.obstacle,
                                    .doubt = unit->doubt,
                                    .is_for_32_bits = unit->is_for_32_bits};
    if (unit->lab == LINUX_PROGRAM && definition_called(&unit->symbols, "team"))
        submission.is_for_32_bits = true; /* so is the version of CS:APP's lab that has this */
    if (unit->text && !options->defines)
        submission.undefined_switch =
            switch_left_undefined(without_comments(format("%s", unit->text)));
    struct linking linking = {work, options, .submission = &submission};
    ADD_WORDS(&linking.kept_global, toolchain_setting("CROSS_OBJCOPY"), "-G", "pmmlab_exports");
    export_page_layout(&submission, &unit->symbols.page);
    const char **needs = add_unit(&linking, unit) ? merge_with_helpers(&linking) : NULL;
    if (!submission.obstacle.reason && lacks_nothing(&linking, needs) && localise(&linking) &&
        link_kernel(&linking, needs))
        submission.kernel = format("%s/kernel", unit->directory);
    return submission;
}

/* A heap's own test is never scored, so it must not stand in the way of a mark. */
struct submission link_candidate(struct work *work, const struct candidate *candidate,
                                 const struct build_options *options) {
    struct submission whole = link_once(work, candidate, options);
    if (whole.kernel || !candidate->entries.exports[HEAP_CHECK])
        return whole;
    struct candidate untested = *candidate;
    untested.entries.exports[HEAP_CHECK] = NULL;
    struct submission rest = link_once(work, &untested, options);
    add_lines(&rest.advice, _("Its %s() was left out. %s\n"), candidate->entries.names[HEAP_CHECK],
              whole.obstacle.reason);
    return rest.kernel ? rest : whole;
}
