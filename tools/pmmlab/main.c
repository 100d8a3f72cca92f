/* Finds the command that was asked for, and runs it. */
#include <errno.h>
#include <signal.h>

#include "commands/commands.h"

static const struct command *const commands[] = {
    &list_command,       &replay_command, &compare_command, &report_command,
    &playground_command, &import_command, &gen_command,     &bench_command,
    &grade_command,      &claims_command, &link_command,    &debug_command,
};

static void print_overview(FILE *file) {
    fputs("Usage: pmmlab COMMAND [ARGUMENTS]\n\n"
          "Runs, compares, measures and grades the kernel's page managers.\n\n",
          file);
    for (size_t i = 0; i < LENGTH(commands); i++)
        fprintf(file, "  %-10s %s\n", commands[i]->name, commands[i]->summary);
    fputs("\nEvery command has --help. To start:\n"
          "  pmmlab compare --holes 100,500,200,300,600 --requests 212,417,112,426\n",
          file);
}

static const struct command *command_called(const char *name) {
    for (size_t i = 0; i < LENGTH(commands); i++)
        if (strcmp(name, commands[i]->name) == 0)
            return commands[i];
    die(_("unknown command '%s'; see pmmlab --help"), name);
}

static enum status dispatch(int argc, char **argv) {
    if (argc < 2) {
        print_overview(stderr);
        return STATUS_BAD_INPUT;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("pmmlab " PMMLAB_VERSION);
    } else if (strcmp(argv[1], "help") == 0 && argc > 2) {
        print_help(command_called(argv[2]));
    } else if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
               strcmp(argv[1], "help") == 0) {
        print_overview(stdout);
    } else {
        const struct command *command = command_called(argv[1]);
        parse_arguments(command, argc - 1, argv + 1);
        return command->run();
    }
    return STATUS_DONE;
}

/* The first of these that is set decides. Only its name counts, so it need not be installed. */
static enum language language_of_environment(void) {
    static const char *const names[] = {"PMMLAB_LANG", "LC_ALL", "LC_MESSAGES", "LANG"};
    for (size_t i = 0; i < LENGTH(names); i++) {
        const char *value = getenv(names[i]);
        if (value && *value)
            return starts_with(value, "zh") ? CHINESE : ENGLISH;
    }
    return ENGLISH;
}

static enum language language_called(const char *name) {
    size_t length = strcspn(name, "_-.");
    if (length != 2 || (!starts_with(name, "zh") && !starts_with(name, "en")))
        die("--lang takes en or zh");
    return starts_with(name, "zh") ? CHINESE : ENGLISH;
}

/* Takes an option out of the arguments. Returns its value, "" if it lacks one, or else NULL. */
static const char *take_option(const char *name, int *argc, char **argv) {
    const char *value = NULL;
    int kept = 1;
    bool are_options = true;
    for (int i = 1; i < *argc; i++) {
        are_options &= strcmp(argv[i], "--") != 0;
        if (are_options && strcmp(argv[i], name) == 0)
            value = ++i < *argc ? argv[i] : "";
        else if (are_options && starts_with(argv[i], format("%s=", name)))
            value = argv[i] + strlen(name) + 1;
        else
            argv[kept++] = argv[i];
    }
    argv[kept] = NULL;
    *argc = kept;
    return value;
}

/* Every command takes these two, and the language must count before any other word is refused. */
static void take_common_options(int *argc, char **argv) {
    language = language_of_environment();
    const char *name = take_option("--lang", argc, argv);
    if (name)
        language = language_called(name);
    name = take_option("--encoding", argc, argv);
    if (name && (!*name || strchr(name, '/') || !converted_from(name, "", &(size_t){0})))
        die(_("--encoding takes a name that iconv -l lists, such as GBK or windows-1252"));
    declared_encoding = name ? name : language == CHINESE ? "GB18030" : NULL;
}

int main(int argc, char **argv) {
    signal(SIGXFSZ, SIG_IGN); /* a write past `ulimit -f` then fails, and we can say why */
    if (!own_executable())
        die("cannot find my own executable: %s", strerror(errno));
    take_common_options(&argc, argv);
    enum status status = dispatch(argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout))
        die("cannot write the output: %s", strerror(errno));
    return (int)status;
}
