/* Chooses the include path and the macros that a submission is compiled with. */
#include "grader/submission/compiling.h"

const enum dialect *dialects_to_try(enum lab_kind lab) {
    static const enum dialect for_pmmlab[] = {DIALECT_OF_ITS_LAB, DIALECT_PMMLAB, DIALECT_UCORE,
                                              ANY_DIALECT};
    static const enum dialect for_ucore[] = {DIALECT_OF_ITS_LAB, DIALECT_UCORE, DIALECT_PMMLAB,
                                             DIALECT_UCORE_WITH_TRUE, ANY_DIALECT};
    static const enum dialect for_linux[] = {DIALECT_LIBC, DIALECT_LIBC_WITH_INCLUDES, ANY_DIALECT};
    if (lab == LINUX_PROGRAM)
        return for_linux;
    return lab == PMMLAB_TREE ? for_pmmlab : lab == NO_LAB ? for_ucore + 1 : for_ucore;
}

static bool is_for_linux(enum dialect dialect) {
    return dialect == DIALECT_LIBC || dialect == DIALECT_LIBC_WITH_INCLUDES;
}

const char *dialect_name(enum dialect dialect) {
    if (is_for_linux(dialect))
        return "libc";
    return dialect == DIALECT_OF_ITS_LAB ? "lab" : dialect == DIALECT_PMMLAB ? "pmmlab" : "ucore";
}

void add_defines(struct command_line *line, const struct build_options *options) {
    for_each (define, options->defines)
        ADD_WORDS(line, format("-D%s", *define));
}

/* Some releases of ucore have these names and some do not, so the kit's headers give way. */
static void give_way_to_own_names(struct command_line *line, const char *code) {
    static const char *const names[] = {
        "KADDR",     "PADDR",      "page2kva", "kva2page",         "set_bit",
        "clear_bit", "change_bit", "test_bit", "test_and_set_bit", "test_and_clear_bit"};
    for (size_t i = 0; i < LENGTH(names); i++)
        if (code_defines(code, names[i]))
            ADD_WORDS(line, format("-DFILE_DEFINES_%s", names[i]));
}

/* So that GDB finds the sources where they came from. */
static void name_their_homes(struct command_line *line, const struct unit *unit) {
    char *real = real_path(unit->sources[0].path),
         *home = directory_of(real ? real : unit->sources[0].path);
    ADD_WORDS(line, format("-fdebug-prefix-map=%s=%s", unit->directory, home),
              format("-fdebug-prefix-map=" KIT_HEADERS "/=%s", kit_path("include/")));
}

static void add_headers_of_a_kernel(struct command_line *line, const struct unit *unit,
                                    enum dialect dialect) {
    if (dialect == DIALECT_OF_ITS_LAB)
        ADD_WORDS(line, "-I", LAB_HEADERS);
    add_flags(line, "-I " KIT_HEADERS "/common");
    add_flags(line, has_pmmlabs_headers(unit, dialect) ? "-DPMMLAB_HEADERS -I " KIT_HEADERS
                                                         "/pmmlab"
                                                       : "-I " KIT_HEADERS "/ucore");
    add_flags(line, "-idirafter " OWN_HEADERS " -idirafter " KIT_HEADERS
                    "/extra -idirafter " STUB_HEADERS);
    if (dialect == DIALECT_UCORE_WITH_TRUE)
        ADD_WORDS(line, "-Dtrue=1", "-Dfalse=0");
    if (unit->options->purpose == TO_JUDGE)
        ADD_WORDS(line, "-DPMMLAB_WATCH_LISTS");
    give_way_to_own_names(line, unit->own_code);
}

/* With one thread, a thread's variables are plain ones. */
static void add_headers_of_linux(struct command_line *line) {
    add_flags(line,
              "-std=gnu11 -fhosted -fno-builtin -D__linux__ -D__unix__ -D__thread= "
              "-D_Thread_local= -U_LIBC_LIMITS_H_ -I " OWN_HEADERS " -I " KIT_HEADERS "/libc");
    ADD_WORDS(line, "-idirafter", STUB_HEADERS);
}

struct command_line compiler_for(const struct unit *unit, enum dialect dialect) {
    /* Glibc's headers stand before the compiler's, whose limits.h knows of no C library. */
    struct command_line line = cross_compiler(is_for_linux(dialect) ? libc_headers() : NULL);
    /* A function that is only `inline` needs ucore's -O2 to link, or else this older meaning. */
    add_flags(&line, "-std=gnu99 -fgnu89-inline -fno-builtin -fno-common -fno-strict-aliasing "
                     "-ffunction-sections -gdwarf-4");
    add_flags(&line, toolchain_setting("CROSS_LENIENT"));
    if (dialect == DIALECT_LIBC_WITH_INCLUDES)
        add_flags(&line,
                  "-include assert.h -include errno.h -include pthread.h -include stdint.h "
                  "-include stdio.h "
                  "-include stdlib.h -include string.h -include unistd.h -include sys/mman.h");
    if (is_for_linux(dialect))
        add_headers_of_linux(&line);
    else
        add_headers_of_a_kernel(&line, unit, dialect);

    add_defines(&line, unit->options);
    name_their_homes(&line, unit);
    ADD_WORDS(&line, unit->sources[0].copy);
    return line;
}
