/* Feeds an input from a file, through zlib. */
#include "os/files.h"

#include <errno.h>
#include <unistd.h>
#include <zlib.h>

#include "core/trace/reader.h"

enum { PROGRESS_LINES = 1 << 19 };

struct text_file {
    struct input input;
    gzFile file;
    uint32_t lines_shown;
    unsigned char buffer[1 << 16];
};

static bool read_more(struct input *input) {
    struct text_file *source = to_struct(input, struct text_file, input);
    if (input->line_number - source->lines_shown >= PROGRESS_LINES) {
        source->lines_shown = input->line_number;
        progress_show(_("lines read"), input->line_number, 0);
    }
    int size = gzread(source->file, source->buffer, sizeof(source->buffer)), error;
    gzerror(source->file, &error);
    if (size <= 0 && error != Z_OK)
        return input_fail(input, "%s",
                          error == Z_ERRNO ? strerror(errno)
                                           : _("the gzip data is damaged or cut short"));
    input->at = source->buffer;
    input->end = source->buffer + size;
    return size > 0;
}

/* Windows saves Chinese as GBK. Other bytes that are not UTF-8 may be Latin-1, and are left. */
static void recode_chinese(char *line, size_t room) {
    if (is_utf8(line))
        return;
    char *decoded = decode_text(line, strlen(line));
    if (find_chinese_keyword(decoded) && strlen(decoded) < room - 8)
        memcpy(line, decoded, strlen(decoded) + 1);
    discard(decoded);
}

struct input *input_open(const char *path, struct error *error) {
    bool is_stdin = strcmp(path, "-") == 0, is_a_folder = !is_stdin && is_directory(path);
    gzFile file = is_stdin      ? gzdopen(dup(STDIN_FILENO), "rb")
                  : is_a_folder ? NULL
                                : gzopen(path, "rb");
    if (!file) {
        set_error(error, "%s: %s", path, strerror(is_a_folder ? EISDIR : errno));
        return NULL;
    }
    note_input(path);
    struct text_file *source = allocate(1, sizeof(*source));
    source->input = input_from_memory(path, "", 0);
    source->input.refill = read_more;
    source->input.recode = recode_chinese;
    source->file = file;
    return &source->input;
}

bool input_close(struct input *input, struct error *error) {
    bool failed = input->failed;
    progress_clear();
    if (failed) {
        char *cause = format("%s:%u: %s", input->name, input->error_line, input->error),
             *clean = printable(cause, false);
        error->names_its_line = !error->message;
        set_error(error, "%s", clean);
    }
    struct text_file *source = to_struct(input, struct text_file, input);
    gzclose(source->file);
    return !failed;
}
