/* The textbooks' claims, each as a test on ratios, and the page that reports them. */
#include "claims/claims.h"

/* The claim is that left / right lies above or below the bound, in every group or in just one. */
struct test {
    const char *left, *right;
    char relation;
    double bound;
    const char *only_group;
};

static const struct claim {
    const char *statement, *remark;
    struct test tests[5];
} claims[] = {
    {"Best fit wastes more than first or next fit",
     "Waste is judged by the memory that a workload needs, slivers and all.",
     {{"best_fit arena", "first_fit arena", '>', 1, NULL},
      {"best_fit arena", "next_fit arena", '>', 1, NULL}}},
    {"First fit leaves larger holes",
     "The textbooks set it against best fit.",
     {{"first_fit largest hole", "best_fit largest hole", '>', 1, NULL}}},
    {"Worst fit is poor",
     "It should need more memory than either of the others.",
     {{"worst_fit arena", "first_fit arena", '>', 1, NULL},
      {"worst_fit arena", "best_fit arena", '>', 1, NULL}}},
    {"Next fit searches less but fragments more",
     "Both halves are set against first fit.",
     {{"next_fit search", "first_fit search", '<', 1, NULL},
      {"next_fit arena", "first_fit arena", '>', 1, NULL}}},
    {"Best fit suits a wide range of sizes, and worst fit a narrow one",
     "Each should need less memory than the other on its own ground.",
     {{"best_fit arena", "worst_fit arena", '<', 1, "wide"},
      {"worst_fit arena", "best_fit arena", '<', 1, "narrow"}}},
    {"A list sorted by size makes best fit as fast as first fit",
     "\"As fast\" allows 10%. Only the pair includes keeping the list sorted.",
     {{"best_fit_sorted search", "first_fit search", '<', 1.1, NULL},
      {"best_fit_sorted pair", "first_fit pair", '<', 1.1, NULL}}},
    {"Quick fit pays for its speed when it merges",
     "\"Pays\" means twice the cost. The textbooks' quick fit must search for a freed block's "
     "neighbours; here boundary tags find them, so it is set against `lifo_fit`, which has tags "
     "and one list.",
     {{"quick_fit allocation", "first_fit allocation", '<', 1, NULL},
      {"quick_fit merging free", "lifo_fit merging free", '>', 2, NULL}}},
    {"Unsorted first fit pays at allocation, worst fit at free, best fit at both",
     "\"Pays\" means twice the cost of a call that does not search, for which `lifo_fit`'s free "
     "stands.",
     {{"lifo_fit allocation", "lifo_fit free", '>', 2, NULL},
      {"worst_fit free", "lifo_fit free", '>', 2, NULL},
      {"best_fit allocation", "lifo_fit free", '>', 2, NULL},
      {"best_fit free", "lifo_fit free", '>', 2, NULL}}},
};

enum finding { HOLDS, FAILS, UNCLEAR, FINDINGS };

static const char introduction[] =
    "# The textbooks' claims, tested\n\n"
    "`make claims` writes this page. Every figure and verdict on it is computed.\n\n";

static const char method[] =
    "## Method\n\n"
    "- **Workloads.** *real* is six of the shipped page recordings. Each other row is %zu "
    "workloads "
    "from `pmmlab gen`: %zu for each of the three lifetimes, each with its own seed, 70%% "
    "full, in room for about 400 blocks, over 4,000 rounds.\n"
    "- **arena** is the smallest arena in which no request fails, scanned upwards in steps of "
    "0.5%% of the peak. Smaller differences are invisible.\n"
    "- **largest hole** is the mean over the run, and **search** the number of holes that "
    "allocations look at.\n"
    "- **allocation**, **free** and **pair** are mean RV64 instructions, counted as in "
    "[performance](performance.md).\n"
    "- Each cell is a ratio between two figures from the same workload: its geometric mean, then "
    "the lowest and highest. It says *yes* or *no* when the mean's 95%% confidence interval lies "
    "wholly on one side of the bound, and *?* when the data cannot tell. The intervals are not "
    "corrected for the number of cells, and six recordings are no random sample of programs.\n";

static enum finding write_cell(FILE *page, const json_t *samples, const struct test *test,
                               size_t group) {
    double *ratios = allocate(json_array_size(samples), sizeof(double));
    size_t count = 0, i;
    const json_t *sample;
    json_array_foreach (samples, i, sample) {
        double left = json_number_at(sample, test->left),
               right = json_number_at(sample, test->right);
        if ((size_t)json_number_at(sample, "group") == group && left > 0 && right > 0)
            ratios[count++] = left / right;
    }
    if (count < 2) {
        fputs(" ? too few workloads |", page);
        return UNCLEAR;
    }
    struct estimate ratio = estimate_ratio(ratios, count);
    bool above = ratio.low > test->bound, below = ratio.high < test->bound;
    enum finding finding = !above && !below                   ? UNCLEAR
                           : above == (test->relation == '>') ? HOLDS
                                                              : FAILS;
    fprintf(page, " %s %.3f (%.2f to %.2f) |", (const char *[]){"**yes**", "**no**", "?"}[finding],
            ratio.mean, ratio.least, ratio.most);
    return finding;
}

static const char *verdict_on(const size_t findings[FINDINGS]) {
    if (findings[HOLDS] && findings[FAILS])
        return "Holds only in part";
    if (findings[HOLDS])
        return findings[UNCLEAR] ? "Holds where the data can tell" : "Holds";
    if (findings[FAILS])
        return findings[UNCLEAR] ? "Does not hold where the data can tell" : "Does not hold";
    return "The data cannot tell";
}

static void write_claim(FILE *page, const json_t *samples, const struct claim *claim,
                        size_t findings[FINDINGS]) {
    fprintf(page, "\n## %s\n\n%s\n\n| workloads |", claim->statement, claim->remark);
    for (const struct test *test = claim->tests; test->left; test++)
        fprintf(page, " %s / %s %c %g |", test->left, test->right, test->relation, test->bound);
    fputs("\n| --- |", page);
    for (const struct test *test = claim->tests; test->left; test++)
        fputs(" --- |", page);
    for (size_t group = 0; group < GROUP_COUNT; group++) {
        bool applies[LENGTH(claim->tests)] = {0}, any = false;
        for (size_t i = 0; claim->tests[i].left; i++)
            any |= applies[i] = !claim->tests[i].only_group ||
                                strcmp(claim->tests[i].only_group, group_names[group]) == 0;
        if (any)
            fprintf(page, "\n| %s |", group_names[group]);
        for (size_t i = 0; any && claim->tests[i].left; i++)
            if (applies[i])
                findings[write_cell(page, samples, &claim->tests[i], group)]++;
            else
                fputs(" |", page);
    }
    fputc('\n', page);
}

char *judge_claims(const json_t *samples, size_t seeds, struct error *error) {
    struct text page, details;
    fprintf(text_open(&page),
            "%s| claim | verdict | yes | no | ? |\n| --- | --- | --: | --: | --: |\n",
            introduction);
    text_open(&details);
    for (const struct claim *claim = claims; claim < claims + LENGTH(claims); claim++) {
        size_t findings[FINDINGS] = {0};
        write_claim(details.file, samples, claim, findings);
        fprintf(page.file, "| %s | **%s** | %zu | %zu | %zu |\n", claim->statement,
                verdict_on(findings), findings[HOLDS], findings[FAILS], findings[UNCLEAR]);
    }
    fputc('\n', page.file);
    fprintf(page.file, method, 3 * seeds, seeds);
    fputs(text_close(&details), page.file);
    write_regions_claim(page.file, error);
    return text_close(&page);
}
