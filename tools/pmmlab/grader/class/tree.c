/* Lists an export as deep as a student can lie in it. */
#include "grader/class/export.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DEEPEST = 7, MOST_CHILDREN = 50000, MOST_MEMBERS = 20000000 };

/* The last is tried first, since an archive mostly keeps a folder's files together. */
struct node *child_called(const struct node *folder, const char *name) {
    for (size_t i = count_of(folder->children); i > 0; i--)
        if (strcmp(folder->children[i - 1]->name, name) == 0)
            return folder->children[i - 1];
    return NULL;
}

static struct node *add_child(struct node *folder, const char *name, struct error *error) {
    struct node child = {format("%s", name), .source = folder->source, .parent = folder};
    if (count_of(folder->children) == MOST_CHILDREN)
        set_error(error, _("a folder of the class is over the limit of %d files and folders"),
                  MOST_CHILDREN);
    PUSH(folder->children, duplicate(&child, 1, sizeof(child)));
    return LAST(folder->children);
}

/* No student lies inside these. */
static bool is_closed(const struct node *node, size_t depth) {
    return depth == DEEPEST ||
           matches("^(kern|libs|tools|obj|[.]git|[.]saved|__MACOSX)$", node->name, NULL) ||
           is_named_by_a_platform(node->name, true);
}

static void note_sources(struct node *node) {
    for (; node && !node->has_sources; node = node->parent)
        node->has_sources = true;
}

static void list_folder(struct node *folder, size_t depth, struct error *error) {
    struct error unlisted = {0}; /* below the root, that is only one student's trouble */
    for_each (name, names_in_folder(folder->stored, depth ? &unlisted : error)) {
        if (error->message)
            return;
        char *decoded = decode_name(*name);
        struct node *child = add_child(folder, decoded, error);
        child->is_misread = !can_be_decoded(*name);
        struct stat status = {0};
        lstat(child->stored = format("%s/%s", folder->stored, *name), &status);
        child->is_folder = S_ISDIR(status.st_mode);
        child->changed = status.st_mtime;
        if (child->is_folder && !is_closed(child, depth + 1))
            list_folder(child, depth + 1, error);
        else if (child->is_folder || S_ISLNK(status.st_mode) || is_named_as_a_source(decoded))
            note_sources(child);
    }
    if (unlisted.message)
        note_sources(folder);
}

static void list_member(struct source *source, struct error *error) {
    const struct archive_reader *reader = &source->reader;
    char *path = member_path(reader->raw_name), *rest = path;
    bool is_a_source = is_named_as_a_source(path) || (!reader->is_file && !reader->is_folder);
    struct node *node = source->root;
    for (size_t depth = 0; rest && *rest && (depth == 0 || !is_closed(node, depth)); depth++) {
        const char *name = strsep(&rest, "/");
        struct node *child = child_called(node, name);
        node = child ? child : add_child(node, name, error);
        node->is_misread |= strstr(name, "\ufffd") && !can_be_decoded(reader->raw_name);
        node->is_folder |= rest || reader->is_folder;
        node->last_member = reader->members_seen;
        node->changed = MAX(node->changed, reader->changed);
    }
    if (is_a_source)
        note_sources(node);
    discard(path);
}

static void start_reading(struct source *source, struct error *error) {
    reader_close(&source->reader);
    source->reader = reader_open(source->path, source->encoding, error);
}

/*
 * Returns what is wrong with the archive, or NULL. A few names in GBK are valid UTF-8 by chance. So
 * if the declared encoding explains all that are not UTF-8, the zip is listed again as being in it.
 */
static char *list_archive(struct source *source, struct error *error) {
    source->root =
        duplicate(&(struct node){"", .source = source, .is_folder = true}, 1, sizeof(struct node));
    bool all_are_utf8 = true, all_can_be_decoded = true;
    start_reading(source, error);
    while (!error->message && reader_next(&source->reader)) {
        all_are_utf8 &= is_utf8(source->reader.raw_name);
        all_can_be_decoded &= can_be_decoded(source->reader.raw_name);
        if (source->reader.members_seen > MOST_MEMBERS)
            set_error(error, _("the class is over the limit of %d files"), MOST_MEMBERS);
        list_member(source, error);
    }
    if (!all_are_utf8 && all_can_be_decoded && !source->encoding) {
        source->encoding = declared_encoding;
        return list_archive(source, error);
    }
    char *trouble =
        source->reader.error
            ? format(source->reader.is_unsupported ? _("the class's archive %s")
                                                   : _("the class's archive %s; download it again"),
                     source->reader.error)
            : NULL;
    reader_close(&source->reader);
    return trouble;
}

static struct source *source_at(char *path, bool is_an_archive) {
    return duplicate(&(struct source){path, .is_archive = is_an_archive}, 1, sizeof(struct source));
}

struct node *tree_of(const char *path, struct error *error) {
    char *real = real_path(path);
    struct source *source = source_at(real, real && is_archive(real));
    source->root =
        duplicate(&(struct node){"", real, source, .is_folder = true}, 1, sizeof(struct node));
    const char *trouble = source->is_archive ? list_archive(source, error) : NULL;
    if (trouble)
        set_error(error, "%s", trouble);
    else if (real && is_directory(real))
        list_folder(source->root, 0, error);
    else if (!source->is_archive)
        set_error(error, _("%s: --class takes a folder, or a zip, tar, 7z or rar file"), path);
    return source->root;
}

bool next_member(struct source *source, struct error *error) {
    size_t seen = source->reader.members_seen;
    if (!source->reader.archive || source->reader.error) {
        start_reading(source, error);
        while (source->reader.members_seen < seen && reader_next(&source->reader)) {
        }
    }
    return reader_next(&source->reader);
}

char *file_of_node(const struct node *file, struct error *error) {
    struct source *source = file->source;
    struct stat status;
    if (!source->is_archive)
        return lstat(file->stored, &status) == 0 && S_ISREG(status.st_mode)
                   ? format("%s", file->stored)
                   : NULL;
    if (source->reader.members_seen >= file->last_member)
        reader_close(&source->reader);
    while (source->reader.members_seen < file->last_member && next_member(source, error)) {
    }
    char *scratch = scratch_directory(error), *path = scratch ? format("%s/copy", scratch) : NULL;
    int copy = path && source->reader.is_file ? open(path, O_WRONLY | O_CREAT | O_EXCL, 0600) : -1;
    if (copy < 0)
        return NULL;
    reader_copy(&source->reader, copy, source->reader.size);
    close(copy);
    return path;
}

void look_inside(struct node *archive, struct error *error) {
    char *path = file_of_node(archive, error);
    if (!path)
        return;
    struct source *source = source_at(path, true);
    bool is_readable = !list_archive(source, error);
    source->root->parent = archive;
    if (is_readable) {
        archive->children = source->root->children;
    } else if (archive->source->is_archive) {
        remove(path);
    }
}

void forget_the_inside(struct node *archive) {
    if (count_of(archive->children) && !archive->is_folder && archive->source->is_archive)
        remove(archive->children[0]->source->path);
}

char *path_of_node(const struct node *node) {
    if (!node->parent)
        return format("%s", "");
    char *above = path_of_node(node->parent);
    return format("%s%s%s", above, *above && *node->name ? "/" : "", node->name);
}
