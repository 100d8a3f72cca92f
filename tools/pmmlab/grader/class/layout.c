/* Goes down from an export's root until it meets students. */
#include "grader/class/export.h"

static bool is_an_archive(const struct node *node) {
    return !node->is_folder && archive_suffix_length(node->name);
}

static bool is_a_container(const struct node *node) {
    return node->is_folder || is_an_archive(node);
}

static bool is_made_by_a_system(const struct node *node) {
    return (!node->is_folder && starts_with(node->name, "._")) ||
           matches("^(__MACOSX|[.](DS_Store|git.*|idea|vscode|Trash.*)|thumbs[.]db|desktop[.]ini)$",
                   node->name, NULL);
}

static bool has_a_platforms_name(const struct node *node) {
    return !is_made_by_a_system(node) && is_named_by_a_platform(node->name, node->is_folder);
}

static bool has_a_number(const struct node *node) {
    return !is_made_by_a_system(node) &&
           !matches("^assignment_[0-9]+_export|submissions", node->name, NULL) &&
           numbers_in(node->name, node->changed).count;
}

static bool says_whose_it_is(const struct node *node) {
    return has_a_platforms_name(node) || has_a_number(node);
}

static bool name_matches(const struct node *node, const char *pattern) {
    return matches(pattern, read_attempt_name(node->name).plain, NULL);
}

/* A piece of a lab, which no student is called. */
static bool is_a_piece(const struct node *node) {
    return name_matches(
        node,
        "^(kern|libs|tools|mm|makefile|src|include|tests?|docs?|code|report|exercise|handout-.*|"
        "labcodes?|ucore|"
        "(os[ _-]?)?(lab|ex|exercise|task|part|challenge)[ "
        "_-]?[0-9]+|[a-z_]*pmm|(first|next|best|worst)[ _-]?fit|buddy(_system)?|slub|k?malloc|mm|"
        "代码|源码|源代码|报告|实验报告|实验[0-9一二三四五]+)$");
}

static bool is_an_attempt(const struct node *node) {
    return name_matches(node, "^(|(mon|tues|wednes|thurs|fri|satur|sun)day|new|old|backup|draft|"
                              "latest|lab[ _-]?[0-9].*)$") ||
           policy_suggested_by(node->name) != POLICY_UNKNOWN;
}

static bool is_named_as_a_section(const struct node *node) {
    return name_matches(node, "^(section|class|tutorial|cohort)([ _-].*|[0-9]+)$|班$");
}

static bool is_a_repository(const struct node *node) {
    return child_called(node, ".git") || child_called(node, ".github");
}

static bool is_a_classroom_repository(const struct node *node) {
    return node->is_folder && is_a_repository(node) && strchr(node->name, '-') && !is_a_piece(node);
}

static bool could_be_work(const struct node *node) {
    return !is_made_by_a_system(node) && !child_called(node, ".saved") &&
           ((node->has_sources && !ends_with(node->name, ".h")) || says_whose_it_is(node));
}

/* What lies directly inside a folder or an archive. */
struct contents {
    size_t works, containers, pieces, attempts, named_by_a_platform, numbered;
    size_t sections, other_folders; /* the second have no sources, and are no piece of a lab */
    bool has_two_numbers;
};

static struct contents contents_of(const struct node *folder) {
    struct contents contents = {0};
    struct numbers first = {0};
    for_each (each, folder->children) {
        const struct node *child = *each;
        contents.pieces += !is_made_by_a_system(child) && is_a_piece(child);
        contents.named_by_a_platform +=
            has_a_platforms_name(child) || is_a_classroom_repository(child);
        contents.sections += is_a_container(child) && is_named_as_a_section(child);
        contents.other_folders += child->is_folder && !child->has_sources &&
                                  !is_made_by_a_system(child) && !is_a_piece(child);
        if (!could_be_work(child) || !child->has_sources)
            continue;
        struct numbers its = numbers_in(child->name, child->changed);
        first = first.count ? first : its;
        contents.works++;
        contents.containers += is_a_container(child);
        contents.attempts += is_an_attempt(child);
        contents.numbered += its.count > 0;
        contents.has_two_numbers |= its.count && memcmp(&its, &first, sizeof(its)) != 0;
    }
    return contents;
}

static bool holds_students(struct node *node, bool is_alone, struct error *error);

static bool a_child_holds_students(const struct node *node, bool is_alone, struct error *error) {
    for_each (child, node->children)
        if (could_be_work(*child) && (is_alone || (*child)->is_folder) &&
            holds_students(*child, is_alone, error))
            return true;
    return false;
}

/* `is_alone` says that nothing else in the export could be work. People zip the folder that has the
 * class, and Chaoxing puts its zip into another. */
static bool holds_students(struct node *node, bool is_alone, struct error *error) {
    if (has_a_platforms_name(node) || is_a_repository(node))
        return false;
    bool may_be_nobodys = is_alone || !has_a_number(node) || is_named_as_a_section(node);
    if (is_an_archive(node) && !count_of(node->children) && may_be_nobodys)
        look_inside(node, error);
    struct contents inside = contents_of(node);
    if (inside.has_two_numbers && (may_be_nobodys || inside.containers > 1))
        return true;
    if (!may_be_nobodys ||
        (inside.pieces && inside.works > 1 && inside.pieces >= inside.named_by_a_platform))
        return false;
    if (a_child_holds_students(node, is_alone && inside.works == 1, error))
        return true;
    if (inside.named_by_a_platform > inside.pieces)
        return true;
    if (inside.pieces || inside.works == 0)
        return false;
    if (is_named_as_a_section(node))
        return true;
    return !has_a_number(node) &&
           (inside.numbered || (is_alone && inside.works > 1 && inside.attempts < inside.works));
}

/* Beside a section, even a folder with no sources may be a student. */
static bool may_hold_students(const struct node *node, bool is_alone, struct contents beside) {
    struct contents inside = contents_of(node);
    size_t containers = inside.containers + (beside.sections ? inside.other_folders : 0);
    bool is_one_students =
        has_a_platforms_name(node) || is_a_repository(node) || (has_a_number(node) && !is_alone);
    return !is_one_students && !inside.pieces && containers >= inside.attempts + 2;
}

/* NULL if it may be. */
static const char *why_it_is_no_work(const struct node *node, struct contents beside) {
    if (is_made_by_a_system(node))
        return _("an operating system or a tool made it");
    if (child_called(node, ".saved"))
        return _("it is pmmlab's own output");
    if (says_whose_it_is(node))
        return NULL;
    if (!could_be_work(node) && !(node->is_folder && count_of(node->children)))
        return _("it is no C file or archive, and its name has no student number");
    if (is_a_piece(node) && (beside.named_by_a_platform || beside.numbered ||
                             (is_a_container(node) && beside.works > beside.pieces)))
        return _("it is named after the exercise, and not after a student; if it is someone's, put "
                 "their number in its name");
    return NULL;
}

static void add_part(struct layout_of_class *layout, struct node *node, bool is_alone,
                     struct contents beside) {
    struct part part = {node, path_of_node(node), naming_of(node->name, node->is_folder),
                        .may_hold_students = may_hold_students(node, is_alone, beside)};
    if (!part.naming.platform && is_a_classroom_repository(node))
        part.naming =
            (struct naming){GITHUB_CLASSROOM, node->name, "", "", .copy_name = node->name};
    node->part = duplicate(&part, 1, sizeof(part));
    PUSH(layout->parts, node->part);
    forget_the_inside(node);
}

static void sort_out(struct layout_of_class *layout, const struct node *folder,
                     bool is_the_whole_class, struct error *error) {
    struct contents contents = contents_of(folder);
    size_t works = 0;
    for_each (child, folder->children)
        works += could_be_work(*child);
    for (size_t i = 0; i < count_of(folder->children) && !error->message; i++) {
        struct node *node = folder->children[i];
        bool is_alone = is_the_whole_class && works == 1;
        const char *why = why_it_is_no_work(node, contents);
        bool is_a_copy =
            why && is_an_archive(node) && contents.numbered + contents.named_by_a_platform;
        if (node->is_misread && !why) {
            set_error(error, _("the name %s"), why_not_decoded(node->name));
        } else if (could_be_work(node) && !is_a_copy && holds_students(node, is_alone, error)) {
            sort_out(layout, node, is_alone, error);
        } else if (why) {
            PUSH(layout->not_work, (struct not_work){path_of_node(node), why});
            forget_the_inside(node);
        } else {
            add_part(layout, node, is_alone, contents);
        }
    }
}

struct layout_of_class layout_of(struct node *root, struct error *error) {
    struct layout_of_class layout = {0};
    struct contents contents = contents_of(root);
    if (child_called(root, "kern") && !contents.numbered && !contents.named_by_a_platform)
        set_error(error, _("this is one student's lab, and not a class; grade it without --class"));
    sort_out(&layout, root, true, error);
    return layout;
}
