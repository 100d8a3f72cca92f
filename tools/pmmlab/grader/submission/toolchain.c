/* Reads the settings that make wrote into the kit. */
#include "grader/submission/submission.h"

char *kit_path(const char *name) {
    return shipped_path(format("build/kit/%s", name));
}

const char *toolchain_setting(const char *name) {
    static char *settings;
    if (!settings && !(settings = read_file(kit_path("toolchain"), 1 << 16, NULL)))
        return "";
    char *key = format("%s = ", name);
    const char *line = strstr(settings, key), *value = line ? line + strlen(key) : "";
    return format("%.*s", (int)strcspn(value, "\n"), value);
}

struct command_line cross_compiler(const char *first_headers) {
    struct command_line line = {0};
    ADD_WORDS(&line, toolchain_setting("CROSS_CC"));
    if (first_headers)
        ADD_WORDS(&line, "-isystem", first_headers);
    add_flags(&line, toolchain_setting("CROSS_CFLAGS"));
    return line;
}

bool toolchain_is_installed(struct error *error) {
    static const char *const tools[] = {"CROSS_CC", "CROSS_OBJCOPY", "CROSS_READELF"};
    if (!*toolchain_setting("CROSS_CC"))
        return set_error(error, "%s is missing: run make", kit_path("toolchain"));
    for (size_t i = 0; i < LENGTH(tools); i++)
        if (!program_exists(toolchain_setting(tools[i])))
            return set_error(
                error,
                "%s is missing: run tools/setup.sh, or install the package gcc-riscv64-unknown-elf",
                toolchain_setting(tools[i]));
    return true;
}

char *words_of(struct program_result result) {
    enum { LINES_QUOTED = 20, BYTES_QUOTED = 4000 };
    if (result.limit)
        return format(_("It went over the limit of %s.\n"), result.limit);
    const char *text = result.output, *end = text;
    for (size_t lines = 0; *end && lines < LINES_QUOTED && end - text < BYTES_QUOTED; end++)
        lines += *end == '\n';
    return format("%.*s%s", (int)(end - text), text, *end ? "...\n" : "");
}

const char *libc_headers(void) {
    const char *given = getenv("PMMLAB_LIBC_HEADERS");
    return given && *given ? given : "/usr/riscv64-linux-gnu/include";
}
