/* Writes and reads saved results, and takes the fingerprints that go with them. */
#include "grader/class/class.h"

#include <errno.h>
#include <sys/stat.h>

static uint64_t with_number(uint64_t fingerprint, uint64_t number) {
    return fingerprint_with(fingerprint, &number, sizeof(number));
}

static uint64_t with_text(uint64_t fingerprint, const char *text) {
    return fingerprint_with(fingerprint, text, strlen(text) + 1);
}

static uint64_t with_file(uint64_t fingerprint, const char *path, struct error *error) {
    size_t size = 0;
    char *bytes = read_file(path, SIZE_MAX, &size);
    if (!bytes)
        set_error(error, "cannot read %s: %s", path, strerror(errno));
    fingerprint = fingerprint_with(with_number(fingerprint, size), bytes, size);
    discard(bytes);
    return fingerprint;
}

static uint64_t with_plan(uint64_t fingerprint, struct marking_plan plan) {
    for_each (item, plan.items)
        fingerprint = with_text(fingerprint, (*item)->name);
    return with_number(with_number(with_number(fingerprint, plan.judges_large), plan.case_seed),
                       plan.largest);
}

uint64_t fingerprint_of_grading(const struct grading *grading, struct error *error) {
    uint64_t fingerprint = with_file(with_file(FIRST_FINGERPRINT, own_executable(), error),
                                     kit_path("kernel.o"), error);
    for (enum policy policy = 0; policy < POLICY_UNKNOWN; policy++)
        fingerprint =
            with_plan(fingerprint, plan_of_rubric(&grading->rubric, policy, grading->seed));
    fingerprint = with_number(with_number(fingerprint, grading->seed), language);
    fingerprint = with_number(fingerprint, is_directory(libc_headers()));
    for_each (define, grading->options.defines)
        fingerprint = with_text(fingerprint, *define);
    return fingerprint;
}

uint64_t fingerprint_with_choices(uint64_t fingerprint, const struct build_options *options) {
    fingerprint =
        with_text(with_number(fingerprint, options->dialect), options->file ? options->file : "");
    for (size_t i = 0; options->skeleton && i < count_of(options->skeleton->files); i++)
        fingerprint = with_number(fingerprint, options->skeleton->files[i].fingerprint);
    return with_text(fingerprint, options->entry ? options->entry : "");
}

/* A file that is too large to be a source is never read. */
uint64_t fingerprint_with_folder(uint64_t fingerprint, const char *folder, struct error *error) {
    for_each (name, names_in_folder(folder, error)) {
        char *path = format("%s/%s", folder, *name);
        struct stat status = {0};
        lstat(path, &status);
        fingerprint = with_text(fingerprint, *name);
        fingerprint = S_ISDIR(status.st_mode) ? fingerprint_with_folder(fingerprint, path, error)
                      : status.st_size > LARGEST_SOURCE
                          ? with_number(fingerprint, (uint64_t)status.st_size)
                          : with_file(fingerprint, path, error);
    }
    return with_text(fingerprint, "/");
}

void save_entry(const char *path, json_t *entry, uint64_t fingerprint, struct error *error) {
    json_t *record =
        json_pack("{so sO}", "fingerprint", json_sprintf("%llx", (unsigned long long)fingerprint),
                  "entry", entry);
    char *text = json_dumps(record, JSON_COMPACT);
    require_memory(text);
    write_output(path, text, strlen(text), error);
    free(text);
    json_decref(record);
}

json_t *saved_entry(const char *path, uint64_t fingerprint) {
    json_t *record = json_load_file(path, 0, NULL), *entry = json_object_get(record, "entry");
    bool is_wanted = json_is_object(entry) &&
                     (fingerprint == NO_FINGERPRINT ||
                      fingerprint == strtoull(json_string_at(record, "fingerprint"), NULL, 16));
    entry = is_wanted ? json_incref(entry) : NULL;
    json_decref(record);
    return entry;
}
