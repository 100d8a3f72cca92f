/* The peers' figures and the targets, as tables. */
#include "bench/bench.h"

#define AT_BOTH_SIZES(...)                                                                         \
    {                                                                                              \
        {__VA_ARGS__}, {                                                                           \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }

const size_t standard_pages[] = {32768, 327680};

static const char *const workload_names[] = {"single", "mixed", "wide",
                                             "holes",  "drain", "kmalloc"};

enum { LINUX_BUDDY, BUDDY2, O1HEAP, CONTE_TLSF, UCORE_FIRST_FIT, UCORE_BEST_FIT };

const struct peer peers[] = {
    [LINUX_BUDDY] = {"Linux 6.1 buddy", AT_BOTH_SIZES(128, 130, 134, 747, 201), 414},
    [BUDDY2] = {"buddy2", AT_BOTH_SIZES(937, 796, 606, 865, 945), 531},
    [O1HEAP] = {"o1heap", AT_BOTH_SIZES(143, 152, 174, 228, 220, 141), 153},
    [CONTE_TLSF] = {"Conte's TLSF", AT_BOTH_SIZES(283, 323, 450, 497, 474, 256), 305},
    [UCORE_FIRST_FIT] = {"ucore first fit",
                         {{77, 1777, 1280, 110710}, {77, 10911, 3573, 1106038}},
                         614475},
    [UCORE_BEST_FIT] = {"ucore best fit",
                        {{87, 1474, 1414, 123006, 16507}, {87, 4149, 4105, 1228926}},
                        737354},
    {0},
};

static const struct peer targets[] = {
    {"buddy_fast", AT_BOTH_SIZES(64, 64, 66, 373, 100), 260},
    {"buddy_huge", AT_BOTH_SIZES(180, 180, 180), 1800},
    {"tlsf", AT_BOTH_SIZES(100, 100, 155, 205, 180), 150},
    {"_tree", AT_BOTH_SIZES(450, 450, 450, 450, 450), 900},
    {"slub", AT_BOTH_SIZES(0, 0, 0, 0, 0, 80), 400},
    {"first_fit", {{0, 1777}, {0, 10911}}, 0},
    {"best_fit", {{0, 1474}, {0, 4149}}, 0},
};

const struct peer *peer_of(const char *manager) {
    if (strcasestr(manager, "buddy"))
        return &peers[LINUX_BUDDY];
    if (strcmp(manager, "tlsf") == 0 || strcmp(manager, "slub") == 0)
        return &peers[O1HEAP];
    return &peers[strstr(manager, "best") || strstr(manager, "worst") ? UCORE_BEST_FIT
                                                                      : UCORE_FIRST_FIT];
}

const struct peer *targets_of(const char *manager) {
    for (size_t i = 0; i < LENGTH(targets); i++)
        if (*targets[i].name == '_' ? ends_with(manager, targets[i].name)
                                    : strcmp(manager, targets[i].name) == 0)
            return &targets[i];
    return NULL;
}

double figure_for(const struct peer *figures, const char *workload, size_t pages) {
    for (size_t size = 0; figures && size < LENGTH(standard_pages); size++)
        for (size_t i = 0; i < LENGTH(workload_names); i++)
            if (pages == standard_pages[size] && strcmp(workload, workload_names[i]) == 0)
                return figures->pair[size][i];
    return 0;
}

static const char *const whole_call_workloads[WHOLE_CALL_WORKLOADS] = {
    "single",    "mixed",     "wide",        "linux-boot", "linux-compile",      "linux-files",
    "linux-net", "linux-thp", "user-malloc", "kmalloc",    "linux-kmalloc-boot", "linux-kmalloc"};

const struct whole_call_figures whole_call_peers[] = {
    {"Linux 6.1", {557, 946, 5042, 719, 860, 621, 747, 817, 914, 385, 264, 285}},
    {"LLFree", {1084, 1287, 1080, 577, 581, 579, 1069, 575, 926}},
    {"mimalloc", {[9] = 95, 73, 96}},
    {0},
};

static const struct whole_call_figures whole_call_targets[] = {
    {"buddy_fast", {165, 190, 190, 190, 190, 190, 190, 190, 190}},
    {"slub", {[9] = 80, 80, 80}},
};

double whole_call_figure(const struct whole_call_figures *figures, const char *workload) {
    for (size_t i = 0; i < WHOLE_CALL_WORKLOADS; i++)
        if (strcmp(workload, whole_call_workloads[i]) == 0)
            return figures->pair[i];
    return 0;
}

bool is_a_page_recording(const char *workload) {
    return strchr(workload, '-') && whole_call_figure(&whole_call_targets[0], workload) > 0;
}

double whole_call_target(const char *manager, const char *workload, bool has_caches,
                         bool is_audited) {
    enum { CACHE_HIT = 85, AUDITED = 290 };
    if (has_caches)
        return strcmp(workload, "single") == 0 || strcmp(workload, "own") == 0 ? CACHE_HIT : 0;
    if (is_audited)
        return strcmp(manager, "buddy_fast") == 0 && is_a_page_recording(workload) ? AUDITED : 0;
    for (size_t i = 0; i < LENGTH(whole_call_targets); i++)
        if (strcmp(manager, whole_call_targets[i].name) == 0)
            return whole_call_figure(&whole_call_targets[i], workload);
    return 0;
}
