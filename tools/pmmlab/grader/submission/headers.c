/* Copies a student's own headers next to their file, or supplies stubs. */
#include "grader/submission/compiling.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

/* On x86, RAM starts at physical address 0, which KERNBASE maps. */
#define KERNBASE_FOR_X86                                                                           \
    "\n#undef KERNBASE\nextern unsigned long va_pa_offset;\nextern const unsigned long nbase;\n"   \
    "#define KERNBASE (va_pa_offset + nbase * 4096)\n"

/* The student's assert.h may have more macros, but these four must report to the grader. */
#define OUR_ASSERTIONS                                                                             \
    "\n#pragma once\n#undef assert\n#undef panic\n#undef warn\n#undef "                            \
    "static_assert\n#include_next <assert.h>\n"

struct gathering {
    struct unit *unit;
    size_t count;
    struct text stubs, own_code;
};

static bool stays_inside(const char *name) {
    for (size_t ups = 0; ups < 2 && starts_with(name, "../"); ups++)
        name += strlen("../");
    return ends_with(name, ".h") && *name != '/' && !strstr(name, "..") && strlen(name) < 200;
}

static bool kit_has(const char *folder, const char *name) {
    return exists_in(kit_path(folder), name);
}

static bool every_dialect_has(const char *name) {
    return kit_has("include/common", name) || kit_has("include/pmmlab", name);
}

static char *beside(const char *file, const char *place, const char *name) {
    return format("%.*s%s%s", (int)(file_name(file) - file), file, place, name);
}

static bool is_for_linux(const struct gathering *gathering) {
    return gathering->unit->lab == LINUX_PROGRAM;
}

/* Beside the file, or where its lab keeps it. Links are not followed. Its path is NULL if there is
 * none.
 */
static struct source_file header_near(struct source_file file, const char *name) {
    if (file.is_alone)
        return (struct source_file){0};
    char *folder = directory_of(file.path), *home = real_path(folder);
    const char *places[] = {"", home && ends_with(home, "kern/mm") ? "../../libs/" : NULL,
                            strcmp(name, "assert.h") == 0 ? "../debug/" : NULL};
    for (size_t i = 0; i < LENGTH(places) && places[i]; i++) {
        char *path = beside(file.path, places[i], name);
        struct stat status;
        if (lstat(path, &status) == 0 && S_ISREG(status.st_mode))
            return (struct source_file){path, beside(file.shown, places[i], name),
                                        .copy = format("%s", file_name(name))};
    }
    return (struct source_file){0};
}

/* A Makefile may name any folder for headers. So one that is not near will do, if the work has no
 * other of its name, and it would not hide a standard one. */
static struct source_file header_in_work(const struct unit *unit, const char *name) {
    struct source_file found = header_near(unit->sources[0], name);
    if (found.path || unit->sources[0].is_alone ||
        (exists_in(libc_headers(), name) && strcmp(name, "malloc.h") != 0 &&
         strcmp(name, "memory.h") != 0))
        return found;
    size_t count = 0;
    for_each (header, unit->headers)
        if (strcmp(header->copy, file_name(name)) == 0 && count++ == 0)
            found = *header;
    return count == 1 ? found : (struct source_file){0};
}

static struct source_file students_header(const struct gathering *gathering, const char *name) {
    const struct unit *unit = gathering->unit;
    struct source_file own =
        is_for_linux(gathering) ? header_in_work(unit, name) : header_near(unit->sources[0], name);
    return own.path || !unit->served ? own : header_near(unit->served->sources[0], name);
}

static void gather_from(struct gathering *gathering, const char *code);

/* Writes a header into the scratch directory, and returns its code. */
static char *place(const struct gathering *gathering, const char *folder, const char *name,
                   const char *text) {
    char *path = format("%s/%s/%s", gathering->unit->directory, folder, name);
    write_file(path, text, strlen(text), gathering->unit->error);
    char *code = read_code(path);
    return code ? code : format("%s", "");
}

/* A heap may forward to the stock manager, whose header it then includes. */
static const char *stub_for(const struct gathering *gathering, const char *name) {
    if (strcmp(name, "default_pmm.h") == 0 &&
        strcmp(file_name(gathering->unit->sources[0].path), "default_pmm.c") != 0)
        return "#include <pmm.h>\nextern const struct pmm_manager default_pmm_manager;\n";
    return is_for_linux(gathering) ? "" : "#include <pmm.h>\n";
}

static bool is_a_standard_header(const struct gathering *gathering, const char *name) {
    char *compilers_own = format("%s/include", toolchain_setting("CROSS_HEADERS"));
    return exists_in(compilers_own, name) ||
           (is_for_linux(gathering)
                ? kit_has("include/libc", name) || exists_in(libc_headers(), name)
                : kit_has("include/extra", name) || kit_has("include/ucore", name));
}

static void provide(struct gathering *gathering, const char *name) {
    struct unit *unit = gathering->unit;
    bool is_for_x86 = strcmp(name, "x86.h") == 0; /* its assembly means nothing here */
    struct source_file own =
        is_for_x86 ? (struct source_file){0} : students_header(gathering, name);
    char *text = own.path ? read_source(own.path) : NULL, *code = NULL;
    if (!is_for_linux(gathering) &&
        every_dialect_has(file_name(name))) { /* under a longer name, as in <../sync/sync.h> */
        place(gathering, OWN_HEADERS, name, format("#include <%s>\n", file_name(name)));
    } else if (text) {
        PUSH(unit->sources, own);
        code = place(gathering, OWN_HEADERS, name, text);
        fprintf(gathering->own_code.file, "%s\n", code);
        gather_from(gathering, code);
    } else {
        place(gathering, STUB_HEADERS, name, stub_for(gathering, name));
        if (!is_a_standard_header(gathering, name))
            fprintf(gathering->stubs.file, " %s", name);
    }
}

static bool is_provided(const struct gathering *gathering, const char *name) {
    char *own = format("%s/" OWN_HEADERS, gathering->unit->directory);
    char *stubs = format("%s/" STUB_HEADERS, gathering->unit->directory);
    return (!is_for_linux(gathering) && every_dialect_has(name)) || exists_in(own, name) ||
           exists_in(stubs, name);
}

static void gather_from(struct gathering *gathering, const char *code) {
    for (char *name; (name = next_include(&code));)
        if (stays_inside(name) && !is_provided(gathering, name) &&
            gathering->count++ < MOST_HEADERS)
            provide(gathering, name);
}

/* Returns false if the student has no such header. */
static bool copy_lab_header(struct gathering *gathering, const char *name, const char *ending) {
    const char *own = students_header(gathering, name).path;
    char *text = own ? read_source(own) : NULL;
    if (!text)
        return false;
    char *whole = format("%s%s", text, ending);
    char *code =
        place(gathering, LAB_HEADERS, strcmp(name, "list.h") ? name : "plain_list.h", whole);
    gather_from(gathering, code);
    return true;
}

static bool is_x86_lab(const struct gathering *gathering) {
    const char *path = students_header(gathering, "memlayout.h").path;
    char *code = path ? read_code(path) : NULL;
    return code && strstr(code, "e820map") && !strstr(code, "PHYSICAL_MEMORY_OFFSET");
}

static enum lab_kind copy_lab_headers(struct gathering *gathering) {
    bool is_x86 = is_x86_lab(gathering);
    size_t copied = copy_lab_header(gathering, "memlayout.h", is_x86 ? KERNBASE_FOR_X86 : "");
    copied += copy_lab_header(gathering, "pmm.h", "");
    copied += copy_lab_header(gathering, "list.h", "");
    copied += copy_lab_header(gathering, "mmu.h", "");
    if (!is_x86) /* there, a pointer has 32 bits */
        copied += copy_lab_header(gathering, "defs.h", "");
    if (copied && students_header(gathering, "managers.def").path)
        return PMMLAB_TREE;
    copied += copy_lab_header(gathering, "assert.h", OUR_ASSERTIONS);
    copied += copy_lab_header(gathering, "stdio.h", "");
    copied += copy_lab_header(gathering, "string.h", "");
    return !copied ? NO_LAB : is_x86 ? X86_LAB : RISCV_LAB;
}

enum { DEEPEST_INCLUDE = 4 };

static bool is_a_kernels(const char *name) {
    return matches("(^|/)(.*pmm.*|memlayout|defs)[.]h$", name, NULL);
}

static bool is_only_in_the_c_library(const char *name) {
    return matches("^(sys/.*|unistd|stdlib|errno|malloc|memlib|pthread)[.]h$", name, NULL);
}

/* Whether the file, or a header of its own, includes such a one. */
static bool includes(const struct unit *unit, const char *code, bool (*is_such)(const char *name),
                     size_t depth) {
    bool is_found = false;
    for (char *name; !is_found && (name = next_include(&code));) {
        const char *path =
            depth < DEEPEST_INCLUDE && stays_inside(name) ? header_in_work(unit, name).path : NULL;
        char *its_code = path ? read_code(path) : NULL;
        is_found = is_such(name) || (its_code && includes(unit, its_code, is_such, depth + 1));
    }
    return is_found;
}

static bool is_written_for_linux(const struct unit *unit, const char *code) {
    if (unit->served)
        return unit->served->lab == LINUX_PROGRAM;
    return !mentions(code, "Page") && !includes(unit, code, is_a_kernels, 0) &&
           includes(unit, code, is_only_in_the_c_library, 0);
}

void gather_headers(struct unit *unit, const char *code) {
    struct gathering gathering = {.unit = unit};
    unit->lab = is_written_for_linux(unit, code) ? LINUX_PROGRAM : NO_LAB;
    char *kit = kit_path("include"), *link = format("%s/" KIT_HEADERS, unit->directory);
    if (symlink(kit, link) != 0)
        set_error(unit->error, _("cannot write %s: %s"), link, strerror(errno));
    text_open(&gathering.stubs);
    fprintf(text_open(&gathering.own_code), "%s\n", code);
    gather_from(&gathering, code);
    if (unit->lab != LINUX_PROGRAM)
        unit->lab = copy_lab_headers(&gathering);
    const char *makefile = unit->sources[0].makefile;
    unit->is_for_32_bits = unit->lab == X86_LAB || (makefile && strstr(makefile, "-m32")) ||
                           matches("#[ ]*include[ <\"]*x86[.]h", code, NULL);
    unit->stubs = text_close(&gathering.stubs);
    unit->own_code = text_close(&gathering.own_code);
    unit->has_too_many_headers = gathering.count > MOST_HEADERS;
}
