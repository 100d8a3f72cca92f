/*
 * Gradescope writes a block for each submission. Only the lines of its first submitters are read:
 *
 *     submission_200000001:
 *       :submitters:
 *       - :name: Jane Doe
 *         :sid: '2210001'
 */
#include "grader/class/export.h"

static const char *metadata_beside(const struct node *folder, struct error *error) {
    static const struct node *last_read;
    static char *text;
    const struct node *file = child_called(folder->parent, "submission_metadata.yml");
    if (file != last_read) {
        char *path = file ? file_of_node(file, error) : NULL,
             *bytes = path ? read_file(path, SIZE_MAX, NULL) : NULL;
        text = keep(format("\n%s", bytes ? bytes : ""));
        last_read = file;
    }
    return text ? text : "";
}

void read_submitters(const struct node *folder, char **name, char **id, char **members,
                     struct error *error) {
    char *heading = format("\n%s:", folder->name), *numbers = NULL, *names = NULL;
    size_t count = 0;
    bool is_among_submitters = false;
    for (const char *at = strstr(metadata_beside(folder, error), heading);
         at && (at = strchr(at + 1, '\n')) && at[1] == ' ';) {
        char *line = format("%.*s", (int)strcspn(at + 1, "\r\n"), at + 1);
        struct match match;
        if (starts_with(line, "  :"))
            is_among_submitters = starts_with(line, "  :submitters:");
        if (is_among_submitters &&
            matches("^  [- ] :(name|sid): *['\"]?(.*[^'\"])['\"]?$", line, &match)) {
            bool is_a_name = line[strlen("  - :")] == 'n';
            count += is_a_name;
            add_lines(is_a_name ? &names : &numbers, "%s%s",
                      !is_a_name ? ","
                      : names    ? ", "
                                 : "",
                      match_group(&match, 2));
        }
    }
    *name = names ? names : *name;
    if (numbers && count > 1)
        *members = format("%s,", numbers);
    else if (numbers)
        *id = numbers + 1;
}
