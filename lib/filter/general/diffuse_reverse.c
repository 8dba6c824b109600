/* The derivatives of the diffuse likelihood, in reverse mode.
 *
 * The plan's turns only change coordinates, so they count as constants. When the parameters move,
 * a resolving series gains small loadings on the later directions, and eliminating those is what
 * moves the directions that stay flat. */
#include "filter/general/diffuse_work.h"

#include "linalg/dense.h"
#include <string.h>

/* Apart from the tape, each member holds the derivatives of its namesake. */
typedef struct dk_diffuse_reverse {
    size_t capacity;     /* periods on the tape */
    dk_moments_t *tape;  /* before each period */
    double *tape_values; /* what those point into */
    dk_moments_t now;
    double *mean, *covariance, *loadings;
    double *gain, *with;
    double *transition, *impact, *shock_covariance;
    dk_state_space_t space;
} reverse_t;

static size_t tape_stride(size_t states)
{
    return states + 3 * states * states;
}

/* Where the diffuse periods end can change with the parameters, so the tape has room for all. */
static dsge_status_t reserve(dk_diffuse_t *diffuse, const dk_structure_t *structure, size_t periods,
                             dsge_log_t *log)
{
    if (diffuse->reverse != NULL && diffuse->reverse->capacity >= periods) {
        return DSGE_OK;
    }
    const size_t n = diffuse->space.states;
    const size_t k = diffuse->space.shocks;
    const size_t joint = diffuse->joint;
    dk_pool_t *pool = &diffuse->reverse_pool;
    dk_pool_free(pool);
    diffuse->reverse = NULL;
    reverse_t *reverse = DK_NEW(pool, reverse_t, 1);
    reverse_t parts = {
        .capacity = periods,
        .tape = DK_NEW(pool, dk_moments_t, periods),
        .tape_values = dk_pool_matrix(pool, tape_stride(n), periods),
        .now.mean = DK_NEW(pool, double, n),
        .now.covariance = dk_pool_matrix(pool, n, n),
        .now.flat.basis = dk_pool_matrix(pool, n, 2 * n),
        .mean = DK_NEW(pool, double, joint),
        .covariance = dk_pool_matrix(pool, joint, joint),
        .loadings = dk_pool_matrix(pool, n, joint + n),
        .gain = DK_NEW(pool, double, joint),
        .with = DK_NEW(pool, double, joint),
        .transition = dk_pool_matrix(pool, joint, n),
        .impact = dk_pool_matrix(pool, joint, k),
        .shock_covariance = dk_pool_matrix(pool, k, k),
    };
    dk_state_space_allocate(&parts.space, structure, pool);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    *reverse = parts;
    diffuse->reverse = reverse;
    return DSGE_OK;
}

static void copy_moments(dk_moments_t *to, const dk_moments_t *from, size_t n)
{
    memcpy(to->mean, from->mean, n * sizeof *to->mean);
    memcpy(to->covariance, from->covariance, n * n * sizeof *to->covariance);
    dk_flat_copy(&to->flat, &from->flat, n);
}

/* A period that is run again has passed the test for singularity, and must not meet the larger
 * scales of later ones. */
static dsge_status_t rerun(dk_diffuse_t *diffuse, const dsge_filter_t *filter,
                           const dsge_solution_t *solution, size_t period, dsge_log_t *log)
{
    double loglik = 0;
    memset(diffuse->scale, 0, diffuse->space.series * sizeof *diffuse->scale);
    return dk_diffuse_period(diffuse, filter, solution, period, &loglik, log);
}

static dsge_status_t record(dk_diffuse_t *diffuse, const dsge_filter_t *filter,
                            const dsge_solution_t *solution, dsge_log_t *log)
{
    const size_t n = diffuse->space.states;
    dk_diffuse_rewind(diffuse);
    for (size_t t = 0; t < diffuse->periods; t++) {
        dk_moments_t *before = &diffuse->reverse->tape[t];
        before->mean = diffuse->reverse->tape_values + t * tape_stride(n);
        before->covariance = before->mean + n;
        before->flat.basis = before->covariance + n * n;
        copy_moments(before, &diffuse->now, n);
        if (t + 1 < diffuse->periods) {
            DK_TRY(rerun(diffuse, filter, solution, t, log));
        }
    }
    return DSGE_OK;
}

/* The gain of a resolving observation is a column of the loadings over its pivot. */
static void reverse_resolving(const dk_diffuse_t *diffuse, size_t position, const double *gain,
                              double weight)
{
    const dk_diffuse_plan_t *plan = &diffuse->plan;
    const reverse_t *reverse = diffuse->reverse;
    const size_t d = plan->directions;
    const size_t later = d - position - 1;
    const size_t at = position + plan->order[position] * d;
    const double pivot = plan->loadings[at];
    dk_gemv(DK_AS_IS, later, diffuse->joint + diffuse->space.states, -1,
            reverse->loadings + position + 1, d, gain, 0, diffuse->work);
    dk_axpy(later, 1, diffuse->work, reverse->loadings + at + 1);
    for (size_t i = 0; i < diffuse->joint; i++) {
        reverse->loadings[position + i * d] += reverse->gain[i] / pivot;
    }
    reverse->loadings[at] -= (dk_dot(diffuse->joint, reverse->gain, gain) + weight) / pivot;
}

static void reverse_observation(const dk_diffuse_t *diffuse, size_t position, double weight)
{
    const reverse_t *reverse = diffuse->reverse;
    const size_t joint = diffuse->joint;
    const size_t series = diffuse->plan.order[position];
    const double *with = diffuse->covariances + position * joint;
    const double *gain = diffuse->gains + position * (joint + diffuse->space.states);
    const double variance = with[series];
    const double surprise = diffuse->surprises[position];

    double of_surprise = dk_dot(joint, gain, reverse->mean);
    dk_gemv(DK_AS_IS, joint, joint, -2, reverse->covariance, joint, gain, 0, reverse->with);
    double of_variance = -dk_dot(joint, gain, reverse->with) / 2;
    dk_gemv(DK_AS_IS, joint, joint, -2, reverse->covariance, joint, with, 0, reverse->gain);
    dk_axpy(joint, -variance, reverse->with, reverse->gain);
    dk_axpy(joint, surprise, reverse->mean, reverse->gain);
    if (position < diffuse->plan.resolving) {
        reverse_resolving(diffuse, position, gain, weight);
    } else {
        dk_axpy(joint, 1 / variance, reverse->gain, reverse->with);
        of_variance -= dk_dot(joint, reverse->gain, gain) / variance;
        of_variance -= weight * (1 - surprise * surprise / variance) / (2 * variance);
        of_surprise -= weight * surprise / variance;
    }
    reverse->mean[series] -= of_surprise;
    reverse->with[series] += of_variance;
    for (size_t i = 0; i < joint; i++) {
        reverse->covariance[i + series * joint] += reverse->with[i] / 2;
        reverse->covariance[series + i * joint] += reverse->with[i] / 2;
    }
}

static void reverse_update(const dk_diffuse_t *diffuse, double weight)
{
    const dk_diffuse_plan_t *plan = &diffuse->plan;
    const reverse_t *reverse = diffuse->reverse;
    const size_t n = diffuse->space.states;
    const size_t p = diffuse->space.series;
    const size_t joint = diffuse->joint;
    const size_t d = plan->directions;
    const size_t left = d - plan->resolving;
    memset(reverse->mean, 0, p * sizeof *reverse->mean);
    memcpy(reverse->mean + p, reverse->now.mean, n * sizeof *reverse->mean);
    memset(reverse->covariance, 0, joint * joint * sizeof *reverse->covariance);
    dk_copy(n, n, reverse->now.covariance, n, reverse->covariance + p + p * joint, joint);
    memset(reverse->loadings, 0, d * (joint + n) * sizeof *reverse->loadings);
    dk_copy(left, 2 * n, reverse->now.flat.basis, left, reverse->loadings + plan->resolving + p * d,
            d);
    if (plan->resolving > 0) {
        dk_plan_volume(plan, &diffuse->space, plan->resolving, -weight, reverse->loadings);
    }
    for (size_t i = plan->present; i-- > 0;) {
        reverse_observation(diffuse, i, weight);
    }
    if (plan->resolving > 0) {
        dk_plan_volume(plan, &diffuse->space, 0, weight, reverse->loadings);
    }
}

/* The reverse of adding map * covariance * map' to the joint covariance. */
static void reverse_variance(const dk_diffuse_t *diffuse, const double *map, size_t size,
                             const double *covariance, double *of_map, double *of_covariance)
{
    const size_t joint = diffuse->joint;
    double *product = diffuse->work;
    dk_gemm(DK_AS_IS, DK_AS_IS, joint, size, joint, 1, diffuse->reverse->covariance, joint, map,
            joint, 0, product, joint);
    dk_gemm(DK_AS_IS, DK_AS_IS, joint, size, size, 2, product, joint, covariance, size, 1, of_map,
            joint);
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, size, size, joint, 1, map, joint, product, joint, 0,
            of_covariance, size);
    dk_symmetrize(size, of_covariance);
}

static void reverse_directions(const dk_diffuse_t *diffuse, const dk_flat_t *before)
{
    const reverse_t *reverse = diffuse->reverse;
    const size_t n = diffuse->space.states;
    const size_t joint = diffuse->joint;
    const size_t d = before->count;
    double *unturned = diffuse->work;
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, d, joint + n, d, 1, diffuse->plan.turn, d, reverse->loadings,
            d, 0, unturned, d);
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, joint, n, d, 1, unturned, d, before->basis, d, 1,
            reverse->transition, joint);
    dk_gemm(DK_AS_IS, DK_AS_IS, d, n, joint, 1, unturned, d, diffuse->transition, joint, 0,
            reverse->now.flat.basis, d);
    dk_copy(d, n, unturned + d * joint, d, reverse->now.flat.basis + d * n, d);
}

static void reverse_prediction(const dk_diffuse_t *diffuse, const dsge_filter_t *filter,
                               size_t period, dk_solution_adjoint_t *adjoint)
{
    const reverse_t *reverse = diffuse->reverse;
    const dk_moments_t *before = &reverse->tape[period];
    const size_t n = diffuse->space.states;
    const size_t p = diffuse->space.series;
    const size_t k = diffuse->space.shocks;
    const size_t joint = diffuse->joint;
    dk_filter_intercept_adjoint(filter, period, reverse->mean, adjoint);
    for (size_t j = 0; j < p; j++) {
        dk_axpy(p, 1, reverse->covariance + j * joint, adjoint->system.noise_covariance + j * p);
    }
    reverse_variance(diffuse, diffuse->impact, k, diffuse->shock_covariance, reverse->impact,
                     reverse->shock_covariance);
    dk_filter_scale_covariance(filter, period, reverse->shock_covariance,
                               reverse->shock_covariance);
    dk_axpy(k * k, 1, reverse->shock_covariance, adjoint->system.shock_covariance);
    reverse_variance(diffuse, diffuse->transition, n, before->covariance, reverse->transition,
                     reverse->now.covariance);
    dk_gemm(DK_AS_IS, DK_AS_IS, joint, n, 1, 1, reverse->mean, joint, before->mean, 1, 1,
            reverse->transition, joint);
    dk_gemv(DK_TRANSPOSED, joint, n, 1, diffuse->transition, joint, reverse->mean, 0,
            reverse->now.mean);
    reverse_directions(diffuse, &before->flat);
}

static dsge_status_t reverse_start(dk_diffuse_t *diffuse, const dsge_solution_t *solution,
                                   dk_solution_adjoint_t *adjoint, dsge_log_t *log)
{
    const reverse_t *reverse = diffuse->reverse;
    const dk_state_space_t *derivatives = &reverse->space;
    const size_t n = diffuse->space.states;
    const size_t p = diffuse->space.series;
    const size_t k = diffuse->space.shocks;
    const size_t d = diffuse->roots.count;
    dk_copy(p, n, reverse->transition, diffuse->joint, derivatives->loading, p);
    dk_copy(n, n, reverse->transition + p, diffuse->joint, derivatives->transition, n);
    dk_copy(p, k, reverse->impact, diffuse->joint, derivatives->direct, p);
    dk_copy(n, k, reverse->impact + p, diffuse->joint, derivatives->impact, n);

    double *basis = reverse->now.flat.basis;
    const double *normalising = basis + d * n;
    dk_gemm(DK_TRANSPOSED, DK_TRANSPOSED, n, n, d, 1, normalising, d, diffuse->roots.from_schur, n,
            1, derivatives->transition, n);
    dk_gemm(DK_AS_IS, DK_AS_IS, d, n, n, 1, normalising, d, diffuse->space.transition, n, 1, basis,
            d);
    const dk_unit_roots_adjoint_t of_roots = {basis, reverse->now.covariance,
                                              derivatives->transition, derivatives->impact,
                                              adjoint->system.shock_covariance};
    DK_TRY(dk_unit_roots_reverse(&diffuse->roots, &diffuse->space, &of_roots, log));
    dk_state_space_scatter(derivatives, solution, adjoint);
    return DSGE_OK;
}

dsge_status_t dk_diffuse_adjoint(dk_diffuse_t *diffuse, const dsge_filter_t *filter,
                                 const dsge_solution_t *solution, const double *mean_adjoint,
                                 const double *covariance_adjoint, dk_solution_adjoint_t *adjoint,
                                 dsge_log_t *log)
{
    const size_t n = diffuse->space.states;
    DK_TRY(reserve(diffuse, solution->structure, filter->periods, log));
    reverse_t *reverse = diffuse->reverse;
    memcpy(reverse->now.mean, mean_adjoint, n * sizeof *mean_adjoint);
    memcpy(reverse->now.covariance, covariance_adjoint, n * n * sizeof *covariance_adjoint);
    dk_symmetrize(n, reverse->now.covariance);
    memset(reverse->now.flat.basis, 0, 2 * n * n * sizeof(double));
    memset(reverse->transition, 0, diffuse->joint * n * sizeof(double));
    memset(reverse->impact, 0, diffuse->joint * diffuse->space.shocks * sizeof(double));
    DK_TRY(record(diffuse, filter, solution, log));
    for (size_t t = diffuse->periods; t-- > 0;) {
        copy_moments(&diffuse->now, &reverse->tape[t], n);
        DK_TRY(rerun(diffuse, filter, solution, t, log));
        reverse_update(diffuse, t < filter->presample ? 0 : 1);
        reverse_prediction(diffuse, filter, t, adjoint);
    }
    return reverse_start(diffuse, solution, adjoint, log);
}
