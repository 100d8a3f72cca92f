/* The mean of several ratios, and how sure it is. */
#include "claims/claims.h"

#include <math.h>

/* The two-sided 5% point. Past the table, the approximation is within 0.5%. */
static double student_t(size_t freedom) {
    static const double table[] = {12.706, 4.303, 3.182, 2.776, 2.571,
                                   2.447,  2.365, 2.306, 2.262, 2.228};
    return freedom > 0 && freedom <= LENGTH(table) ? table[freedom - 1]
                                                   : 1.96 + 2.55 / (double)freedom;
}

struct estimate estimate_ratio(const double *ratios, size_t count) {
    double n = (double)count, mean = 0, squares = 0, least = ratios[0], most = ratios[0];
    for (size_t i = 0; i < count; i++) {
        mean += log(ratios[i]) / n;
        least = MIN(least, ratios[i]);
        most = MAX(most, ratios[i]);
    }
    for (size_t i = 0; i < count; i++)
        squares += pow(log(ratios[i]) - mean, 2);
    double margin = student_t(count - 1) * sqrt(squares / (n - 1) / n);
    return (struct estimate){exp(mean), exp(mean - margin), exp(mean + margin), least, most};
}
