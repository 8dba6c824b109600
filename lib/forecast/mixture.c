#include "forecast/mixture.h"

#include "base/statistics.h"
#include <math.h>
#include <stdbool.h>

enum {
    MOST_STEPS = 200
};

/* The search stops at this share of the first bracket, or this error in the probability. */
#define BRACKET_SHARE 1e-13
#define PROBABILITY_ERROR 1e-13

void dk_mixture_moments(const dk_mixture_t *mixture, double *mean, double *std, double *between)
{
    const double count = (double)mixture->count;
    double shift = 0;
    for (size_t i = 0; i < mixture->count; i++) {
        shift += (mixture->means[i] - mixture->means[0]) / count;
    }
    *mean = mixture->means[0] + shift;
    double of_means = 0;
    double within = 0;
    for (size_t i = 0; i < mixture->count; i++) {
        of_means += (mixture->means[i] - *mean) * (mixture->means[i] - *mean) / count;
        within += mixture->stds[i] * mixture->stds[i] / count;
    }
    *between = sqrt(of_means);
    *std = sqrt(of_means + within);
}

static double distribution(const dk_mixture_t *mixture, double x, double *density)
{
    double sum = 0;
    *density = 0;
    for (size_t i = 0; i < mixture->count; i++) {
        if (mixture->stds[i] == 0) {
            sum += x >= mixture->means[i];
        } else {
            const double z = (x - mixture->means[i]) / mixture->stds[i];
            sum += dk_normal_cdf(z);
            *density += exp(-(DK_LOG_TWO_PI + z * z) / 2) / mixture->stds[i];
        }
    }
    *density /= (double)mixture->count;
    return sum / (double)mixture->count;
}

/* Newton's method, with bisection whenever that strays or stalls. The components' own quantiles
 * bracket the mixture's. */
double dk_mixture_quantile(const dk_mixture_t *mixture, double probability)
{
    const double z = dk_normal_quantile(probability);
    double low = INFINITY;
    double high = -INFINITY;
    double x = 0;
    for (size_t i = 0; i < mixture->count; i++) {
        const double own = mixture->means[i] + (probability == 0.5 ? 0 : z * mixture->stds[i]);
        low = fmin(low, own);
        high = fmax(high, own);
        x += own / (double)mixture->count;
    }
    if (!isfinite(x)) {
        return x;
    }
    const double precision = BRACKET_SHARE * (high - low);
    double last_miss = INFINITY;
    for (size_t step = 0; step < MOST_STEPS && high - low > precision; step++) {
        double density = 0;
        const double miss = distribution(mixture, x, &density) - probability;
        if (fabs(miss) <= PROBABILITY_ERROR * fmin(probability, 1 - probability)) {
            return x;
        }
        *(miss < 0 ? &low : &high) = x;
        const double newton = density > 0 ? x - miss / density : NAN;
        const bool is_safe = newton >= low && newton <= high && fabs(miss) < last_miss / 2;
        if (is_safe && fabs(newton - x) <= precision) {
            return newton;
        }
        x = is_safe ? newton : low + (high - low) / 2;
        last_miss = fabs(miss);
    }
    return high;
}
