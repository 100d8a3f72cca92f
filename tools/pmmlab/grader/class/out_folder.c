/* For each file that it writes, a note in .saved/written has the run, a fingerprint and the name.
 */
#include "grader/class/class.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_or_lies_in(const char *path, const char *folder) {
    return starts_with(path, folder) && strchr("/", path[strlen(folder)]);
}

static void require_a_safe_place(const char *out, const char *class_path, struct error *error) {
    static const char *const ours[] = {"marks.csv", "summary.html", "feedback", "sources"};
    for (size_t i = 0; i < LENGTH(ours) && !exists_in(out, ".saved"); i++)
        if (exists_in(out, ours[i]))
            set_error(error, _("%s already has a %s that pmmlab did not write; name another --out"),
                      out, ours[i]);
    if (error->message)
        return;
    make_parents(format("%s/", out), 0777);
    char *real = real_path(out), *real_class = real_path(class_path);
    if (!real || !is_directory(real) || access(real, W_OK) != 0)
        set_error(error, _("cannot write to the folder %s: %s"), out,
                  strerror(real && !is_directory(real) ? ENOTDIR : errno));
    else if (real_class && (strcmp(real, real_class) == 0 ||
                            is_or_lies_in(real_class, format("%s/sources", real)) ||
                            is_or_lies_in(real_class, format("%s/feedback", real))))
        set_error(error, _("--out %s would write among the students' work; name another folder"),
                  out);
}

/* Its pages and sources may have been edited, and nothing tells. So they are all kept. */
static void set_aside_an_earlier_release(const struct out_folder *folder, struct error *error) {
    static const char *const folders[] = {"feedback", "sources"};
    for (size_t i = 0; i < LENGTH(folders); i++) {
        char *from = format("%s/%s", folder->path, folders[i]),
             *to = format("%s/.saved/earlier-%s", folder->path, folders[i]);
        if (rename(from, to) == 0)
            note(_("an earlier release wrote %s; it is now %s"), from, to);
        else if (errno != ENOENT)
            set_error(error, _("cannot move %s: %s"), from, strerror(errno));
    }
}

struct out_folder out_folder_open(const char *path, const char *class_path, struct error *error) {
    struct out_folder folder = {path, .saved = format("%s/.saved", path)};
    require_a_safe_place(path, class_path, error);
    if (error->message)
        return folder;
    mkdir(folder.saved, 0777);
    int lock = open(format("%s/lock", folder.saved), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (lock >= 0 && flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        set_error(error, _("another run is writing to %s; wait for it, or name another --out"),
                  path);
        return folder;
    }
    snprintf(folder.run, sizeof(folder.run), "%lld-%ld", (long long)time(NULL), (long)getpid());
    if (!exists_in(folder.saved, "written"))
        set_aside_an_earlier_release(&folder, error);
    mkdir(format("%s/written", folder.saved), 0777);
    return folder;
}

static char *fingerprint_of(const void *bytes, size_t size) {
    return format("%016llx", (unsigned long long)fingerprint_with(FIRST_FINGERPRINT, bytes, size));
}

static char *path_of_note(const struct out_folder *folder, const char *name) {
    return format("%s/written/%s", folder->saved, fingerprint_of(name, strlen(name)));
}

/* "marks.csv" becomes "marks.edited.csv", or "marks.edited-2.csv" if that is taken. */
static void keep_beside(const char *path, bool was_noted, struct error *error) {
    const char *dot = strrchr(file_name(path), '.'), *ending = dot ? dot : "",
               *word = was_noted ? "edited" : "earlier";
    int stem = (int)(strlen(path) - strlen(ending));
    char *kept = format("%.*s.%s%s", stem, path, word, ending);
    for (size_t number = 2; access(kept, F_OK) == 0; number++)
        kept = format("%.*s.%s-%zu%s", stem, path, word, number, ending);
    if (rename(path, kept) != 0)
        set_error(error, _("cannot move %s: %s"), path, strerror(errno));
    else
        note(was_noted ? _("%s had been edited, and is kept as %s. A mark that you set with "
                           "--decisions holds in every run.")
                       : _("%s may have been edited, and is kept as %s. A mark that you set with "
                           "--decisions holds in every run."),
             path, file_name(kept));
}

/* `bytes` are what will take its place, or NULL. */
static void keep_if_edited(const char *path, const char *note_text, const void *bytes, size_t size,
                           struct error *error) {
    size_t old_size;
    char *old = read_file(path, SIZE_MAX, &old_size),
         *fingerprint = old ? fingerprint_of(old, old_size) : NULL;
    bool is_the_same = old && bytes && old_size == size && memcmp(old, bytes, size) == 0;
    if (old && !is_the_same && !(note_text && strstr(note_text, fingerprint)))
        keep_beside(path, note_text, error);
}

void out_folder_write(const struct out_folder *folder, const char *name, const void *bytes,
                      size_t size, struct error *error) {
    char *path = format("%s/%s", folder->path, name), *note_path = path_of_note(folder, name);
    char *old_note = read_file(note_path, SIZE_MAX, NULL),
         *new_note = format("%s\n%s\n%s", folder->run, fingerprint_of(bytes, size), name);
    keep_if_edited(path, old_note, bytes, size, error);
    make_parents(path, 0777);
    if (!error->message && write_output(path, bytes, size, error))
        write_file(note_path, new_note, strlen(new_note), error);
}

void out_folder_tidy(const struct out_folder *folder, struct error *error) {
    char *notes = format("%s/written", folder->saved);
    for_each (each, names_in_folder(notes, error)) {
        struct pool *pool = pool_open();
        char *note_path = format("%s/%s", notes, *each),
             *text = read_file(note_path, SIZE_MAX, NULL);
        const char *name = text ? strrchr(text, '\n') : NULL;
        if (name && !starts_with(text, folder->run) && !strstr(name, "../")) {
            char *path = format("%s/%s", folder->path, name + 1);
            keep_if_edited(path, text, NULL, 0, error);
            if (unlink(path) == 0 && !starts_with(name + 1, "sources/"))
                note(_("%s is out of date, and has been removed"), path);
            if (starts_with(name + 1, "sources/"))
                rmdir(directory_of(path)); /* once it is empty */
            unlink(note_path);
        }
        pool_close(pool);
    }
}
