/* The traces and managers that the shared options name. A mistake ends the program. */
#pragma once

#include "run/plan.h"
#include "run/workloads.h"

const struct manager_entry *require_manager(const char *name);
enum policy policy_by_default(void); /* when there is no --policy */
void require_a_use_for_entry(const enum policy *policies, size_t count);
enum policy chosen_policy(void);

/* From the operands, --all, or --holes and --requests. */
struct trace *chosen_traces(size_t *count);

/* The managers of --pmm, or all of them; then that of --submission. `extra`, unless NULL, counts as
 * one more manager. */
struct run_plan *chosen_plans(const struct run_plan *extra, enum build_purpose purpose,
                              size_t *count);

struct build_options chosen_build(enum build_purpose purpose);
enum lab_heap heap_called(const char *name);

/* Writes the comment and the trace to --output, or to stdout. */
void write_chosen_output(const struct trace *trace, const char *comment);

enum policy require_policy(const char *name);

/* Like chosen_build(), but --policy is left to the caller. */
struct build_options chosen_build_for_any_policy(enum build_purpose purpose);

void refuse_if_too_long(const struct workload *workload, struct workload_settings settings);
