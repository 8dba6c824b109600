#include "estimate/prior.h"

#include <math.h>

#include "base/statistics.h"
#include "estimate/tails.h"
#include "estimate/transform.h"

static double log_constant(const dk_distribution_t *d)
{
    switch (d->shape) {
    case DK_PRIOR_BETA:
        return -dk_log_beta(d->a, d->b) - (d->a + d->b - 1) * log(d->to - d->from);
    case DK_PRIOR_GAMMA:
        return -d->a * log(d->b) - dk_log_gamma(d->a);
    case DK_PRIOR_NORMAL:
        return -log(d->b) - DK_LOG_TWO_PI / 2;
    case DK_PRIOR_INV_GAMMA1:
        return log(2.0) - dk_log_gamma(d->a / 2) + d->a / 2 * log(d->b / 2);
    case DK_PRIOR_INV_GAMMA2:
        return -dk_log_gamma(d->a / 2) + d->a / 2 * log(d->b / 2);
    case DK_PRIOR_WEIBULL:
        return log(d->a) - d->a * log(d->b);
    default:
        return -log(d->to - d->from);
    }
}

/* The log density less its constant, inside the support. */
static double log_kernel(const dk_distribution_t *d, double x, double *derivative)
{
    const double a = d->a;
    const double b = d->b;
    const double z = x - d->from;
    switch (d->shape) {
    case DK_PRIOR_BETA:
        *derivative = (a - 1) / z - (b - 1) / (d->to - x);
        return (a - 1) * log(z) + (b - 1) * log(d->to - x);
    case DK_PRIOR_GAMMA:
        *derivative = (a - 1) / z - 1 / b;
        return (a - 1) * log(z) - z / b;
    case DK_PRIOR_NORMAL:
        *derivative = (a - x) / b / b;
        return -((x - a) / b) * ((x - a) / b) / 2;
    case DK_PRIOR_INV_GAMMA1:
        *derivative = (b / (z * z) - a - 1) / z;
        return -(a + 1) * log(z) - b / (2 * z * z);
    case DK_PRIOR_INV_GAMMA2:
        *derivative = (b / (2 * z) - a / 2 - 1) / z;
        return -(a / 2 + 1) * log(z) - b / (2 * z);
    case DK_PRIOR_WEIBULL:
        *derivative = (a - 1 - a * pow(z / b, a)) / z;
        return (a - 1) * log(z) - pow(z / b, a);
    default:
        *derivative = 0;
        return 0;
    }
}

static dk_tails_t mirrored(dk_tails_t tails)
{
    return (dk_tails_t){tails.above, tails.below};
}

/* Before truncation, for an x in the support or at an end of it. */
static dk_tails_t tails_at(const dk_distribution_t *d, double x)
{
    const double z = x - d->from;
    const double width = d->to - d->from;
    switch (d->shape) {
    case DK_PRIOR_BETA:
        return dk_beta_tails(d->a, d->b, z / width, (d->to - x) / width);
    case DK_PRIOR_GAMMA:
        return dk_gamma_tails(d->a, z / d->b);
    case DK_PRIOR_NORMAL:
        return (dk_tails_t){dk_normal_cdf((x - d->a) / d->b), dk_normal_cdf((d->a - x) / d->b)};
    case DK_PRIOR_INV_GAMMA1:
        return mirrored(dk_gamma_tails(d->a / 2, d->b / (2 * z * z)));
    case DK_PRIOR_INV_GAMMA2:
        return mirrored(dk_gamma_tails(d->a / 2, d->b / (2 * fabs(z))));
    case DK_PRIOR_WEIBULL:
        return (dk_tails_t){-expm1(-pow(z / d->b, d->a)), exp(-pow(z / d->b, d->a))};
    default:
        return (dk_tails_t){z / width, (d->to - x) / width};
    }
}

bool dk_prior_is_open_at(const dk_prior_t *prior, double x)
{
    const dk_distribution_t *d = &prior->distribution;
    const bool closed = d->shape == DK_PRIOR_NORMAL || d->shape == DK_PRIOR_UNIFORM;
    return isinf(x) || (!closed && (x == d->from || x == d->to));
}

void dk_estimated_bounds(const dk_estimated_t *entry, double *lower, double *upper)
{
    const dk_parameter_kind_t kind = entry->parameter.kind;
    const bool is_stderr = kind == DK_SHOCK_STDERR || kind == DK_NOISE_STDERR;
    const bool is_correlation = kind == DK_SHOCK_CORR || kind == DK_NOISE_CORR;
    *lower = fmax(entry->lower, is_stderr ? 0 : is_correlation ? -1 : -INFINITY);
    *upper = fmin(entry->upper, is_correlation ? 1 : INFINITY);
}

/* The probability between two points, from whichever side loses fewer digits. */
static double between(dk_tails_t left, dk_tails_t right)
{
    return left.below < 0.5 ? right.below - left.below : left.above - right.above;
}

dsge_status_t dk_prior_init(dk_prior_t *prior, const dk_estimated_t *entry, dsge_log_t *log)
{
    if (entry->prior.shape == DK_PRIOR_NONE) {
        return DK_FAIL(log, DSGE_ERROR_MODEL, DK_ENTRY_FORMAT "%s has no prior",
                       DK_ENTRY_PLACE(entry), entry->name);
    }
    *prior = (dk_prior_t){0};
    dk_distribution_t *d = &prior->distribution;
    DK_TRY(dk_distribution_of(d, entry, log));
    double lower = 0;
    double upper = 0;
    dk_estimated_bounds(entry, &lower, &upper);
    prior->lower = fmax(lower, d->from);
    prior->upper = fmin(upper, d->to);
    prior->log_constant = log_constant(d);
    if (prior->lower < prior->upper) {
        prior->at_lower = tails_at(d, prior->lower);
        prior->at_upper = tails_at(d, prior->upper);
        prior->mass = between(prior->at_lower, prior->at_upper);
    }
    if (!(prior->mass > 1e-280)) {
        return DK_FAIL(log, DSGE_ERROR_MODEL,
                       DK_ENTRY_FORMAT "the prior of %s has no mass between the bounds %g and %g",
                       DK_ENTRY_PLACE(entry), entry->name, lower, upper);
    }
    return DSGE_OK;
}

double dk_prior_log_density(const dk_prior_t *prior, double x, double *derivative)
{
    double slope = 0;
    double value = -INFINITY;
    if (x >= prior->lower && x <= prior->upper && !dk_prior_is_open_at(prior, x)) {
        value = prior->log_constant + log_kernel(&prior->distribution, x, &slope);
    }
    if (derivative != NULL) {
        *derivative = isfinite(value) ? slope : 0;
    }
    return value;
}

double dk_prior_cdf(const dk_prior_t *prior, double x)
{
    if (!(x > prior->lower && x < prior->upper)) {
        return isnan(x) ? NAN : (double)(x >= prior->upper);
    }
    const double share = between(prior->at_lower, tails_at(&prior->distribution, x)) / prior->mass;
    return fmin(fmax(share, 0), 1);
}

/* Newton's method within a bracket. The logarithm of the smaller tail is close to linear in the
 * unbounded coordinate, and keeps its precision however far out the point lies. */
static double invert_tails(const dk_prior_t *prior, dk_tails_t target)
{
    const dk_distribution_t *d = &prior->distribution;
    const bool from_below = target.below < target.above;
    const double log_target = log(from_below ? target.below : target.above);
    double low = -1500;
    double high = 1500;
    double u = dk_to_unbounded(d->mean, d->from, d->to);
    for (int step = 0; step < 200; step++) {
        const dk_bounded_t x = dk_to_bounded(u, d->from, d->to);
        const dk_tails_t tails = tails_at(d, x.value);
        const double log_tail = log(from_below ? tails.below : tails.above);
        const double excess = from_below ? log_tail - log_target : log_target - log_tail;
        *(excess > 0 ? &high : &low) = u;
        double unused = 0;
        const double log_density = prior->log_constant + log_kernel(d, x.value, &unused);
        const double newton = u - excess / exp(log_density + x.log_jacobian - log_tail);
        if (fabs(excess) < 1e-8 && isfinite(newton)) {
            u = newton;
            break;
        }
        /* Far in a tail that falls doubly exponentially, Newton's steps only creep. */
        const bool trusted = newton > low && newton < high && (step < 8 || step % 2 == 0);
        u = trusted ? newton : (low + high) / 2;
        if (high - low < 1e-14 * (1 + fabs(u))) {
            break;
        }
    }
    return dk_to_bounded(u, d->from, d->to).value;
}

double dk_prior_quantile(const dk_prior_t *prior, double probability)
{
    if (!(probability > 0 && probability < 1)) {
        return probability == 0 ? prior->lower : probability == 1 ? prior->upper : NAN;
    }
    const dk_distribution_t *d = &prior->distribution;
    const dk_tails_t target = {prior->at_lower.below + probability * prior->mass,
                               prior->at_upper.above + (1 - probability) * prior->mass};
    double x = 0;
    if (d->shape == DK_PRIOR_UNIFORM) {
        x = prior->lower + probability * (prior->upper - prior->lower);
    } else if (d->shape == DK_PRIOR_NORMAL) {
        x = d->a + d->b * (target.below < target.above ? dk_normal_quantile(target.below)
                                                       : -dk_normal_quantile(target.above));
    } else {
        x = invert_tails(prior, target);
    }
    return fmin(fmax(x, prior->lower), prior->upper);
}

double dk_prior_draw(const dk_prior_t *prior, dk_random_t *random)
{
    /* Beside a pole, much of the mass lies within rounding of the end. */
    const double x = dk_prior_quantile(prior, dk_random_uniform(random));
    return fmin(fmax(x, nextafter(prior->lower, INFINITY)), nextafter(prior->upper, -INFINITY));
}

double dk_prior_spread(const dk_prior_t *prior)
{
    return (dk_prior_quantile(prior, 0.84) - dk_prior_quantile(prior, 0.16)) / 2;
}

dsge_status_t dk_priors_create(dk_prior_t **out, dk_pool_t *pool, const dsge_model_t *model,
                               dsge_log_t *log)
{
    DK_TRY(dk_require_estimated(model, log));
    dk_prior_t *priors = DK_NEW(pool, dk_prior_t, model->estimated_count);
    if (priors == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t i = 0; i < model->estimated_count; i++) {
        DK_TRY(dk_prior_init(&priors[i], &model->estimated[i], log));
    }
    *out = priors;
    return DSGE_OK;
}

dsge_status_t dk_require_estimated(const dsge_model_t *model, dsge_log_t *log)
{
    if (model->estimated_count == 0) {
        return DK_FAIL(log, DSGE_ERROR_MODEL,
                       "%s: the model has no estimated parameters; list them in estimated_params",
                       model->definition->source);
    }
    return DSGE_OK;
}

double dk_priors_log_density(const dk_prior_t *priors, size_t count, const double *point,
                             double *gradient)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += dk_prior_log_density(&priors[i], point[i], gradient != NULL ? &gradient[i] : NULL);
    }
    return sum;
}

void dk_priors_draw(const dk_prior_t *priors, size_t count, dk_random_t *random, double *point)
{
    for (size_t i = 0; i < count; i++) {
        point[i] = dk_prior_draw(&priors[i], random);
    }
}

double dk_priors_log_mass(const dk_prior_t *priors, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += log(priors[i].mass);
    }
    return sum;
}
