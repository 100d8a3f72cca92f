/* One function for each platform, under an example of its names. */
#include "grader/class/export.h"

#include <ctype.h>

/* Jane Doe_31_assignsubmission_file_, as a folder or before a file's name. The number is that of a
 * participant or a group, and the default group has none. (mod/assign/classes/downloader.php) */
static struct naming moodle(const char *name, bool is_folder) {
    struct match match, numbered;
    if (!matches("^(.*)_assignsubmission_(file|onlinetext|comments)_?(.*)$", name, &match))
        return (struct naming){0};
    char *label = match_group(&match, 1), *own_name = match_group(&match, 3);
    bool has_a_number = matches("^(.*)_([0-9]+)$", label, &numbered);
    return (struct naming){
        MOODLE, label, has_a_number ? match_group(&numbered, 1) : label,
        has_a_number ? match_group(&numbered, 2) : "",
        .copy_name = *own_name && *own_name != '.' && !is_folder ? own_name : format("%s", name)};
}

static bool could_be_canvas_user(const char *name, const char *account) {
    for (const char *at = name; *at; at++)
        if (isupper((unsigned char)*at) || strchr(" .-", *at))
            return false;
    return !matches("^(lab|os|hw|exp|cs|assignment|homework|project)[0-9]*$", name, NULL) &&
           !matches("^(0.*|20[2-3][0-9])$", account, NULL);
}

/* doejane_LATE_1234_567890_fit-1.c, or LATE_anon_aB3xZ_567890_fit.c: the user, and then the upload.
 * A name is in lower case, and never has a number between underscores. (lib/content_zipper.rb) */
static struct naming canvas(const char *name, bool is_folder) {
    struct match match, upload;
    bool is_anonymous = matches("^()(late_)?(anon_[a-z0-9]{5})_", name, &match);
    if (is_folder || (!is_anonymous && !matches("(_)(late_)?([0-9]+)_", name, &match)))
        return (struct naming){0};
    char *user = format("%.*s", (int)match.groups[0].rm_so, name),
         *account = match_group(&match, 3);
    if (!matches("^(([0-9]+)_(.+)|(text|link)[.]html)$", name + match.groups[0].rm_eo, &upload) ||
        !could_be_canvas_user(user, account))
        return (struct naming){0};
    return (struct naming){CANVAS,
                           format("%s%s%s", user, *user ? "_" : "", account),
                           user,
                           account,
                           match_group(&upload, upload.groups[3].rm_so >= 0 ? 3 : 1),
                           strtoull(upload.text, NULL, 10),
                           match.groups[2].rm_so >= 0};
}

/* Lab 2_jdoe_attempt_2026-03-01-10-00-00_fit.c, and a .txt for each attempt. The title and the
 * user's name may both have underscores, so only the whole class tells where one ends. */
static struct naming blackboard(const char *name, bool is_folder) {
    struct match match;
    (void)is_folder;
    if (!matches("^(.+_.+)_attempt_([0-9]{4}(-[0-9]{2}){5})(_(.+)|[.]txt)$", name, &match))
        return (struct naming){0};
    char *own_name = match.groups[5].rm_so >= 0 ? match_group(&match, 5) : "receipt.txt";
    return (struct naming){BLACKBOARD, match_group(&match, 1), "", "",
                           .copy_name = format("attempt %s/%s", match_group(&match, 2), own_name)};
}

/* An English date becomes one that sorts. Any other stays as it is, and then says nothing. */
static char *attempt_on(const char *date) {
    static const char months[] = "janfebmaraprmayjunjulaugsepoctnovdec";
    struct match match;
    const char *month =
        matches("^([a-z]{3})[a-z]* ([0-9]{1,2}), ([0-9]{4}) ([0-9]{3,4}) ([ap])m$", date, &match)
            ? strcasestr(months, match_group(&match, 1))
            : NULL;
    if (!month)
        return format("%s", date);
    long time = strtol(match_group(&match, 4), NULL, 10) % 1200 +
                (tolower(*match_group(&match, 5)) == 'p' ? 1200 : 0);
    return format("attempt %s-%02d-%02ld-%04ld", match_group(&match, 3),
                  (int)(month - months) / 3 + 1, strtol(match_group(&match, 2), NULL, 10), time);
}

/* 12345-678 - Jane Doe - Mar 1, 2026 959 PM, as a folder or with " - fit.c" after it. */
static struct naming brightspace(const char *name, bool is_folder) {
    struct match match;
    if (!matches(
            "^([0-9]+)-[0-9]+ - (.+) - ([^-]*20[0-9]{2}[^-]*|20[0-9]{2}-[0-9-]+ [^-]*)( - (.+))?$",
            name, &match) ||
        is_folder == (match.groups[4].rm_so >= 0))
        return (struct naming){0};
    char *student = match_group(&match, 2), *account = match_group(&match, 1);
    return (struct naming){BRIGHTSPACE, format("%s_%s", student, account), student, account,
                           .copy_name = format("%s%s%s", attempt_on(match_group(&match, 3)),
                                               is_folder ? "" : "/", match_group(&match, 5))};
}

/* submission_200000001. Who that is stands in submission_metadata.yml. */
static struct naming gradescope(const char *name, bool is_folder) {
    if (!is_folder || !matches("^submission_[0-9]{4,}$", name, NULL))
        return (struct naming){0};
    char *copy = format("%s", name);
    return (struct naming){GRADESCOPE, copy, "", "", .copy_name = copy};
}

struct naming naming_of(const char *name, bool is_folder) {
    static struct naming (*const platforms[])(const char *, bool) = {
        moodle, blackboard, brightspace, gradescope, canvas};
    struct naming naming = {0};
    for (size_t i = 0; i < LENGTH(platforms) && !naming.platform; i++)
        naming = platforms[i](name, is_folder);
    return naming;
}

/* A folder's name is asked about for each of its files, so the last answer is kept. */
bool is_named_by_a_platform(const char *name, bool is_folder) {
    static char *last_folder;
    if (is_folder && last_folder && strcmp(name, last_folder) == 0)
        return true;
    bool is_named = naming_of(name, is_folder).platform;
    if (is_named && is_folder) {
        discard(last_folder);
        last_folder = keep(format("%s", name));
    }
    return is_named;
}
