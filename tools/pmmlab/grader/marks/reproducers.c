/* Names and writes the reproducers' files. */
#include "grader/marks/marks.h"

static char *path_in(const char *folder, size_t number) {
    return format("%s%s%sfinding-%zu.trace", *folder == '-' ? "./" : "", folder,
                  ends_with(folder, "/") ? "" : "/", number);
}

void write_reproducers(struct marks *marks, const char *folder, struct error *error) {
    marks->reproducer_folder = folder;
    for (size_t number = 1;; number++) {
        const char *text =
            number <= count_of(marks->findings) ? marks->findings[number - 1]->reproducer : NULL;
        char *path = path_in(folder, number);
        if (text)
            make_parents(path, 0777);
        bool goes_on = text ? write_output(path, text, strlen(text), error) : remove(path) == 0;
        if (!goes_on)
            return;
    }
}

char *reproducer_path(const struct marks *marks, size_t number) {
    bool was_written = marks->reproducer_folder && marks->findings[number - 1]->reproducer;
    return was_written ? path_in(marks->reproducer_folder, number) : NULL;
}
