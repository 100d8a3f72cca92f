/* Each line is the name of an archive's member. None may lead out of its folder, and no two
 * students may get the same feedback file. */
#include <strings.h>

#include "grader/class/export.h"

#define REQUIRE(condition) ((condition) ? (void)0 : abort())

static void require_safe_path(const char *path) {
    char *closed = format("/%s/", path);
    REQUIRE(is_utf8(path) && *path != '/' && !strstr(closed, "/../"));
}

static void require_own_files(const struct student *roster) {
    for (size_t i = 0; i < count_of(roster); i++) {
        const char *name = roster[i].file_name;
        REQUIRE(*name && *name != '.' && !strpbrk(name, "/\\") && strlen(name) < 240);
        for (size_t j = 0; j < i; j++)
            REQUIRE(strcasecmp(name, roster[j].file_name) != 0);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    struct pool *pool = pool_open();
    char *text = format("%.*s", (int)size, size ? (const char *)bytes : ""), *rest = text;
    struct source source = {.path = "class.zip", .is_archive = true};
    struct node root = {.name = "", .source = &source, .is_folder = true, .has_sources = true};
    source.root = &root;
    declared_encoding = size % 2 ? "GB18030" : NULL;
    const char *earlier = "";
    for (const char *line; (line = strsep(&rest, "\n"));) {
        char *path = member_path(line);
        require_safe_path(path);
        require_safe_path(shortened_path(path));
        REQUIRE(!is_an_earlier_attempt(path, earlier) || !is_an_earlier_attempt(earlier, path));
        earlier = path;
        struct node top = {format("%.*s", (int)strcspn(path, "/"), path), .source = &source,
                           .parent = &root, .is_folder = true, .has_sources = true};
        if (*top.name && !child_called(&root, top.name))
            PUSH(root.children, duplicate(&top, 1, sizeof(top)));
    }
    struct error error = {0};
    struct layout_of_class layout = layout_of(&root, &error);
    if (!error.message) {
        struct student *roster = roster_of(&layout, NULL, &error);
        require_own_files(roster);
    }
    pool_close(pool);
    return 0;
}
