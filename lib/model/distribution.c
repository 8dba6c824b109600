#include "model/distribution.h"

#include <math.h>

#include "base/statistics.h"

/* The x in [low, high] at which a falling function equals `target`, by bisection in logarithms. */
static double invert_falling(double (*function)(double), double target, double low, double high)
{
    for (int step = 0; step < 80; step++) {
        const double middle = sqrt(low) * sqrt(high);
        *(function(middle) > target ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

/* ln(1 + variance / mean^2) of a type 1 inverse gamma with nu = 2 + excess. */
static double inverse_gamma_spread(double excess)
{
    const double x = (excess + 1) / 2;
    if (x > 50) {
        /* The series of 2 ln(Gamma(x + 1/2) / Gamma(x)) - ln x, which spares a cancellation. */
        const double s = 1 / (x * x);
        return log1p(1 / excess) - (0.25 - s * (1.0 / 96 - s / 320)) / x;
    }
    return 2 * (dk_log_gamma(x + 0.5) - dk_log_gamma(x)) - log(excess / 2);
}

/* The same of a Weibull distribution. */
static double weibull_spread(double shape)
{
    return dk_log_gamma(1 + 2 / shape) - 2 * dk_log_gamma(1 + 1 / shape);
}

/* The functions below return what is wrong, or NULL. */

static const char *fit_uniform(dk_distribution_t *d, const dk_prior_spec_t *spec)
{
    const bool has_moments = !isnan(spec->mean) && !isnan(spec->sd);
    const bool has_ends = !isnan(spec->p3) && !isnan(spec->p4);
    if (has_moments == has_ends) {
        return "needs either a mean and a standard deviation or its two ends, but not both";
    }
    d->from = has_ends ? spec->p3 : spec->mean - spec->sd * sqrt(3.0);
    d->to = has_ends ? spec->p4 : spec->mean + spec->sd * sqrt(3.0);
    d->mean = d->from / 2 + d->to / 2;
    d->sd = (d->to - d->from) / sqrt(12.0);
    return d->sd > 0 && isfinite(d->sd) ? NULL : "needs a positive, finite width";
}

static const char *fit_normal(dk_distribution_t *d, const dk_prior_spec_t *spec)
{
    d->a = d->mean;
    d->b = d->sd;
    d->from = isnan(spec->p3) ? -INFINITY : spec->p3;
    d->to = isnan(spec->p4) ? INFINITY : spec->p4;
    return d->from < d->to ? NULL : "needs its lower end below its upper end";
}

static const char *fit_beta(dk_distribution_t *d, const dk_prior_spec_t *spec)
{
    d->to = isnan(spec->p4) ? 1 : spec->p4;
    const double width = d->to - d->from;
    if (!(isfinite(width) && d->mean < d->to)) {
        return "needs a mean below its upper end, which must be finite";
    }
    const double q = (d->mean - d->from) / width;
    const double spread = d->sd / width;
    const double total = q * (1 - q) / (spread * spread) - 1;
    d->a = q * total;
    d->b = (1 - q) * total;
    return total > 0 ? NULL : "has a standard deviation too large for its mean";
}

static void fit_positive(dk_distribution_t *d)
{
    const double u = d->mean - d->from;
    const double ratio = (d->sd / u) * (d->sd / u);
    if (d->shape == DK_PRIOR_GAMMA) {
        d->a = 1 / ratio;
        d->b = u * ratio;
    } else if (d->shape == DK_PRIOR_INV_GAMMA2) {
        d->a = 4 + 2 / ratio;
        d->b = 2 * u * (1 + 1 / ratio);
    } else if (d->shape == DK_PRIOR_WEIBULL) {
        d->a = invert_falling(weibull_spread, log1p(ratio), 1e-3, 1e7);
        d->b = u / exp(dk_log_gamma(1 + 1 / d->a));
    } else if (isinf(ratio)) {
        d->a = 2;
        d->b = 2 * u * u / DK_PI;
    } else {
        const double excess = invert_falling(inverse_gamma_spread, log1p(ratio), 1e-308, 1e16);
        d->a = 2 + excess;
        d->b = u * u * (1 + ratio) * excess;
    }
}

static const char *fit(dk_distribution_t *d, const dk_prior_spec_t *spec)
{
    /* Tighter than this, the density's terms cancel to noise. */
    const double tightest = 1e-5;
    *d = (dk_distribution_t){.shape = spec->shape, .mean = spec->mean, .sd = spec->sd};
    if (d->shape == DK_PRIOR_UNIFORM) {
        return fit_uniform(d, spec);
    }
    if (!isfinite(d->mean) || !(d->sd > 0)) {
        return "needs a finite mean and a positive standard deviation";
    }
    if (isinf(d->sd) && d->shape != DK_PRIOR_INV_GAMMA1 && d->shape != DK_PRIOR_INV_GAMMA2) {
        return "needs a finite standard deviation";
    }
    if (d->shape == DK_PRIOR_NORMAL) {
        return fit_normal(d, spec);
    }
    d->from = isnan(spec->p3) ? 0 : spec->p3;
    d->to = INFINITY;
    if (!(isfinite(d->from) && d->mean > d->from)) {
        return "needs a mean above its lower end, which must be finite";
    }
    if (d->sd < tightest * (d->mean - d->from)) {
        return "has a standard deviation under 1e-5 of its mean: fix the parameter instead";
    }
    if (d->shape == DK_PRIOR_BETA) {
        return fit_beta(d, spec);
    }
    fit_positive(d);
    return d->a > 0 && d->b > 0 && isfinite(d->a + d->b) ? NULL : "is out of the range of doubles";
}

dsge_status_t dk_distribution_of(dk_distribution_t *out, const dk_estimated_t *entry,
                                 dsge_log_t *log)
{
    const char *fault = fit(out, &entry->prior);
    if (fault != NULL) {
        return DK_FAIL(log, DSGE_ERROR_MODEL, DK_ENTRY_FORMAT "the prior of %s %s",
                       DK_ENTRY_PLACE(entry), entry->name, fault);
    }
    return DSGE_OK;
}

static void warn_of_pole(const dk_estimated_t *entry, double shape, double end, dsge_log_t *log)
{
    /* A shape of exactly 1 may come out a rounding error short. */
    if (shape < 1 - 1e-9) {
        dk_warn(log,
                DK_ENTRY_FORMAT "the prior density of %s is unbounded at %g (its shape there is "
                                "%.4g, below 1), so a mode search may run to that edge; a smaller "
                                "standard deviation avoids this",
                DK_ENTRY_PLACE(entry), entry->name, end, shape);
    }
}

void dk_warn_of_prior(const dk_estimated_t *entry, dsge_log_t *log)
{
    if (entry->prior.shape == DK_PRIOR_NONE) {
        return;
    }
    dk_distribution_t d;
    const char *fault = fit(&d, &entry->prior);
    if (fault != NULL) {
        dk_warn(log, DK_ENTRY_FORMAT "the prior of %s %s", DK_ENTRY_PLACE(entry), entry->name,
                fault);
        return;
    }
    if (d.shape == DK_PRIOR_BETA || d.shape == DK_PRIOR_GAMMA || d.shape == DK_PRIOR_WEIBULL) {
        warn_of_pole(entry, d.a, d.from, log);
    }
    if (d.shape == DK_PRIOR_BETA) {
        warn_of_pole(entry, d.b, d.to, log);
    }
}
