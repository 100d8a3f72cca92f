/* The `help` command. */
#include "commands.h"

#include "stdio.h"
#include "string.h"
#include "util.h"

static const struct {
    const char *command, *text;
} explanations[] = {
    {"walk", "It splits the address into three VPNs and an offset. From the root, each VPN chooses "
             "one\nentry of a table, until an entry is a leaf or is invalid. An ID stands for its "
             "first byte."},
    {"satp", "satp tells the hart whether paging is on, and where the root table is."},
    {"tlb", "It reads the address, makes its entry invalid, and reads it before and after "
            "sfence.vma.\nThen it puts the entry back. Use an address from vmap."},
    {"holes", "It asks the manager for all that it will give, and then runs your commands again, "
              "unseen.\nIf that differs from the pages that are free, it shows both."},
    {"freelist",
     "It finds the blocks as holes does, and follows their page_link to learn their order."},
    {"page",
     "ref counts the mappings that lead to the frame. property and flags belong to the manager."},
    {"free",
     "With OFFSET and COUNT it frees only those pages. A buddy takes back whole blocks only."},
    {"arena", "The frames of a small arena count from 0. With all, they have their real numbers."},
};

static void list_commands(const struct command_row *row) {
    for (; row->name; row++)
        cprintf("  %-9s %-20s %s\n", row->name, row->arguments, row->summary);
}

void help_command(char **arguments) {
    if (!arguments[0]) {
        list_commands(common_commands);
        list_commands(kernels_commands);
        return;
    }
    const struct command_row *row = command_called(arguments[0]);
    if (!row)
        return;
    cprintf("%s %s: %s\n", row->name, row->arguments, row->summary);
    for (size_t i = 0; i < LENGTH(explanations); i++)
        if (strcmp(row->name, explanations[i].command) == 0)
            cprintf("%s\n", explanations[i].text);
}
