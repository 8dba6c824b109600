#include "estimate/transform.h"

#include <math.h>

dk_bounded_t dk_to_bounded(double unbounded, double lower, double upper)
{
    if (isfinite(lower) && isfinite(upper)) {
        /* Measured from the nearer bound, so that no digits are lost beside it. */
        const double width = upper - lower;
        const double odds = exp(-fabs(unbounded));
        const double share = odds / (1 + odds);
        return (dk_bounded_t){
            .value = unbounded < 0 ? lower + width * share : upper - width * share,
            .slope = width * share * (1 - share),
            .log_jacobian = log(width) - fabs(unbounded) - 2 * log1p(odds),
            .log_jacobian_slope = unbounded < 0 ? 1 - 2 * share : 2 * share - 1,
        };
    }
    if (isfinite(lower)) {
        const double distance = exp(unbounded);
        return (dk_bounded_t){lower + distance, distance, unbounded, 1};
    }
    if (isfinite(upper)) {
        const double distance = exp(-unbounded);
        return (dk_bounded_t){upper - distance, distance, -unbounded, -1};
    }
    return (dk_bounded_t){unbounded, 1, 0, 0};
}

double dk_to_unbounded(double value, double lower, double upper)
{
    if (!isfinite(lower) && !isfinite(upper)) {
        return value;
    }
    return (isfinite(lower) ? log(value - lower) : 0) - (isfinite(upper) ? log(upper - value) : 0);
}
