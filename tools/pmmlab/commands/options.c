/* Parses a command's options, and prints its help. */
#include "commands/commands.h"

#include <ctype.h>
#include <getopt.h>
#include <inttypes.h>

#include "core/trace/reader.h"
#include "words.h"

enum { MOST_OPTIONS = 24, FIRST_CODE = 256 };

char **operands;
size_t operand_count;
const char **defines;

static const struct command *current;
static const char *values[MOST_OPTIONS];

static const char *short_form_of(const struct option_spec *spec) {
    return strcmp(spec->name, "output") == 0   ? "-o, "
           : strcmp(spec->name, "define") == 0 ? "-D, "
                                               : "";
}

void print_help(const struct command *command) {
    printf("Usage: pmmlab %s [OPTIONS]%s%s\n\n%s\n\n", command->name, *command->operands ? " " : "",
           command->operands, command->details);
    for (const struct option_spec *spec = command->options; spec->name; spec++) {
        char *usage =
            format("%s--%s %s", short_form_of(spec), spec->name, spec->value ? spec->value : "");
        printf("  %-20s %s\n", usage, spec->help);
    }
    printf("  %-20s %s\n", "--lang en|zh", "the language; by default the locale's");
    printf("  %-20s %s\n", "--encoding NAME", "of traces, sheets and names that are not UTF-8");
}

static int index_of(const char *name) {
    for (int i = 0; current->options[i].name; i++)
        if (strcmp(current->options[i].name, name) == 0)
            return i;
    return -1;
}

static void add_define(const char *value) {
    size_t length = strcspn(value, "=");
    bool is_a_name = length > 0 && !isdigit((unsigned char)*value) && !strchr(value, '\n');
    for (size_t i = 0; i < length; i++)
        is_a_name &= isalnum((unsigned char)value[i]) || value[i] == '_';
    if (!is_a_name)
        die(_("-D %s: expected NAME or NAME=VALUE"), printable(value, false));
    PUSH(defines, format("%s", value));
}

/* Lists add up, so that --pmm a --pmm b means both. A second value for anything else is
 * a mistake. */
static void store(int index, const char *value) {
    const struct option_spec *spec = &current->options[index];
    if (strcmp(spec->name, "define") == 0)
        add_define(value);
    else if (!values[index] || !spec->value)
        values[index] = spec->value ? value : "";
    else if (strchr(spec->value, ','))
        values[index] = format("%s,%s", values[index], value);
    else
        die(_("--%s is given twice"), spec->name);
}

static bool is_part_of_a_size(const char *word) {
    char unit[8];
    snprintf(unit, sizeof(unit), "%.*s", (int)strcspn(word, ",;"), word);
    return is_a_unit(unit) || isdigit((unsigned char)*word) || *word == ',' ||
           !isascii((unsigned char)*word);
}

/* --holes 100 500 200 needs no quotes, since no trace is named beside it. */
static void take_further_sizes(int index, int argc, char **argv) {
    const char *name = current->options[index].name;
    if (strcmp(name, "holes") != 0 && strcmp(name, "partitions") != 0 &&
        strcmp(name, "requests") != 0)
        return;
    for (; optind < argc && argv[optind][0] != '-' && is_part_of_a_size(argv[optind]); optind++)
        values[index] = format("%s %s", values[index], argv[optind]);
}

bool has_build_options(void) {
    return defines || option("file") || option("entry") || option("headers");
}

static void apply_shared_options(void) {
    if (has_build_options() && index_of("submission") >= 0 && !option("submission"))
        die(_("-D, --file, --entry and --headers are for a student's file, so they need "
              "--submission"));
    EXCLUSIVE("cache", "submission");
    parallel_jobs = number_option("jobs", 0, 1, 1024);
    if (option("output") || option("plot"))
        announce_output(option("output") ? option("output") : option("plot"));
    for (size_t i = 0; i < operand_count; i++)
        note_input(operands[i]);
    if (option("submission"))
        note_input(option("submission"));
    OR_DIE(output_is_no_input(error));
}

void parse_arguments(const struct command *command, int argc, char **argv) {
    struct option table[MOST_OPTIONS + 2] = {{"help", no_argument, NULL, 'h'}};
    current = command;
    for (int i = 0; command->options[i].name; i++)
        table[i + 1] = (struct option){command->options[i].name,
                                       command->options[i].value ? required_argument : no_argument,
                                       NULL, FIRST_CODE + i};
    int output = index_of("output"), define = index_of("define");
    char letters[8];
    snprintf(letters, sizeof(letters), ":h%s%s", output < 0 ? "" : "o:", define < 0 ? "" : "D:");
    for (int code; (code = getopt_long(argc, argv, letters, table, NULL)) != -1;) {
        if (code == 'h') {
            print_help(command);
            exit(STATUS_DONE);
        }
        if (code == ':')
            die(_("%s needs a value; see pmmlab %s --help"), argv[optind - 1], command->name);
        if (code == '?')
            die(_("unknown option %s; see pmmlab %s --help"),
                optopt > 0 && optopt < FIRST_CODE ? format("-%c", optopt) : argv[optind - 1],
                command->name);
        int index = code == 'o' ? output : code == 'D' ? define : code - FIRST_CODE;
        store(index, optarg);
        take_further_sizes(index, argc, argv);
    }
    operands = argv + optind;
    operand_count = (size_t)(argc - optind);
    if (operand_count < command->fewest_operands)
        die(_("%s needs %s; see pmmlab %s --help"), command->name, command->operands,
            command->name);
    if (operand_count > command->most_operands)
        die(_("'%s' is one argument too many; see pmmlab %s --help"),
            operands[command->most_operands], command->name);
    apply_shared_options();
}

const char *option(const char *name) {
    int index = index_of(name);
    return index < 0 ? NULL : values[index];
}

uint64_t number_option(const char *name, uint64_t absent, uint64_t least, uint64_t most) {
    uint64_t value = absent;
    if (option(name) && (!parse_number(option(name), &value) || value < least || value > most))
        die(_("--%s %s: expected a whole number from %" PRIu64 " up to the limit of %" PRIu64),
            name, option(name), least, most);
    return value;
}

char **list_option(const char *name) {
    char **list = NULL, *rest = option(name) ? format("%s", option(name)) : NULL;
    for (char *item; (item = strsep(&rest, ","));)
        if (*(item += strspn(item, " ")))
            PUSH(list, item);
    if (option(name) && !list)
        die(_("--%s is empty"), name);
    return list;
}

void require_with(const char *name, const char *needed) {
    if (option(name) && !option(needed))
        die(_("--%s needs --%s too"), name, needed);
}

void require_at_most_one(const char *const *names) {
    for (const char *first = NULL; *names; names++) {
        if (option(*names) && first)
            die(_("--%s and --%s cannot be used together"), first, *names);
        first = option(*names) ? *names : first;
    }
}
