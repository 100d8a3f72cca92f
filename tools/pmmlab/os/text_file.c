/* Feeds an input from a file, through zlib. */
#include "os/files.h"

#include <errno.h>
#include <unistd.h>
#include <zlib.h>

enum { PROGRESS_LINES = 1 << 19, BLOCK_BYTES = 1 << 16 };

struct text_file {
    struct input input;
    gzFile file;
    uint32_t lines_shown;
    const char *encoding; /* by its byte-order mark, or NULL */
    char block[BLOCK_BYTES + 3], *converted;
};

/* A block is converted whole, so it must not end in the first half of a surrogate pair. */
static bool convert_utf16(struct text_file *source, size_t size) {
    char high_byte = source->block[size - (ends_with(source->encoding, "LE") || size < 2 ? 1 : 2)];
    if ((high_byte & 0xfc) == 0xd8 && gzread(source->file, source->block + size, 2) == 2)
        size += 2;
    discard(source->converted);
    source->converted = converted_from(source->encoding, source->block, &size);
    if (!source->converted)
        return input_fail(&source->input, _("the UTF-16 text is damaged"));
    source->input.at = (unsigned char *)source->converted;
    source->input.end = source->input.at + size;
    return true;
}

static bool read_more(struct input *input) {
    struct text_file *source = to_struct(input, struct text_file, input);
    if (input->line_number - source->lines_shown >= PROGRESS_LINES) {
        source->lines_shown = input->line_number;
        progress_show(_("lines read"), input->line_number, 0);
    }
    int size = gzread(source->file, source->block, BLOCK_BYTES), error;
    gzerror(source->file, &error);
    if (size <= 0 && error != Z_OK)
        return input_fail(input, "%s",
                          error == Z_ERRNO ? strerror(errno)
                                           : _("the gzip data is damaged or cut short"));
    if (gztell(source->file) == size)
        source->encoding = marked_encoding(source->block);
    if (size > 0 && source->encoding && starts_with(source->encoding, "UTF-16"))
        return convert_utf16(source, (size_t)size);
    input->at = (unsigned char *)source->block;
    input->end = input->at + size;
    return size > 0;
}

/* What cannot be decoded is left for the reader, which refuses it unless it is a comment. */
static void recode_line(struct input *input) {
    if (is_utf8(input->line) || to_struct(input, struct text_file, input)->encoding)
        return;
    char *statement = format("%.*s", (int)strcspn(input->line, "#"), input->line);
    char *decoded = is_utf8(statement) ? NULL : decode(statement, strlen(statement));
    if (decoded && snprintf(input->line, sizeof(input->line), "%s", decoded) > LONGEST_LINE)
        input_fail(input, _("the line is longer than the limit of 4096 bytes"));
    discard(decoded);
    discard(statement);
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
    source->input.recode = declared_encoding ? recode_line : NULL;
    source->file = file;
    return &source->input;
}

bool input_close(struct input *input, struct error *error) {
    bool failed = input->failed;
    progress_clear();
    if (failed) {
        char *cause = format("%s:%u: %s", input->name, input->error_line, input->error);
        error->names_its_line = !error->message;
        set_error(error, "%s", printable(cause, false));
    }
    gzclose(to_struct(input, struct text_file, input)->file);
    return !failed;
}
