/* A class's results on stdout. One student is in memory at a time. */
#pragma once

#include "grader/class/class.h"
#include "os/base.h"

enum listing_format { AS_TEXT, AS_JSON, AS_CSV };

/* Returns the status that the command ends with. */
enum status print_class(const struct class *class, enum listing_format format);
