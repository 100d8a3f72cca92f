/* The statistics behind the claims' verdicts. */
#pragma once

#include "defs.h"

struct estimate {
    double mean;      /* geometric */
    double low, high; /* its 95% confidence interval, by Student's t on the logarithms */
    double least, most;
};

/* Needs at least two ratios, all positive. */
struct estimate estimate_ratio(const double *ratios, size_t count);
