#include "posterior/warmup.h"

#include <math.h>
#include <string.h>

#include "linalg/decompose.h"
#include "linalg/dense.h"

/* The metric is estimated at these shares of the warm-up, and the step size alone after the last.
 * The first draws still show the start, so they are forgotten. */
static const struct {
    double end;
    bool forgotten;
} windows[] = {{0.1, true}, {0.25, true}, {0.5, false}, {0.8, false}};

enum {
    MIN_WINDOW = 10
};
#define MAX_LOG_STEP 30.0

typedef struct matrices {
    double *estimate, *other, *product, *values, *decompose;
} matrices_t;

size_t dk_metric_work(size_t dimension)
{
    return (3 * dimension + 1) * dimension + dk_decompose_work(dimension);
}

static matrices_t split_work(double *work, size_t n)
{
    return (matrices_t){work, work + n * n, work + 2 * n * n, work + 3 * n * n,
                        work + (3 * n + 1) * n};
}

/* Robbins-Monro steps, and their average with more weight on the later ones. */
static void tune_step(dk_tuner_t *tuner, double excess_acceptance)
{
    const double count = (double)++tuner->count;
    const double moved = tuner->log_step + 1.5 * pow(count + 2, -0.6) * excess_acceptance;
    tuner->log_step = fmin(fmax(moved, -MAX_LOG_STEP), MAX_LOG_STEP);
    tuner->mean_log_step += 2 / (count + 1) * (tuner->log_step - tuner->mean_log_step);
}

/* a = op(l) a op(l)'. */
static void sandwich(dk_transpose_t op, size_t n, const double *l, double *a, double *work)
{
    dk_gemm(op, DK_AS_IS, n, n, n, 1, l, n, a, n, 0, work, n);
    dk_gemm(DK_AS_IS, op == DK_AS_IS ? DK_TRANSPOSED : DK_AS_IS, n, n, n, 1, work, n, l, n, 0, a,
            n);
}

/* a = op(l)^-1 a op(l)^-1', for a symmetric a. */
static void unsandwich(dk_transpose_t op, size_t n, const double *l, double *a, double *work)
{
    memcpy(work, a, n * n * sizeof *a);
    dk_lower_solve(op, n, n, l, n, work, n);
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++) {
            a[i + j * n] = work[j + i * n];
        }
    }
    dk_lower_solve(op, n, n, l, n, a, n);
}

static void shrink_to_identity(size_t n, double *a, double weight)
{
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++) {
            a[i + j * n] = weight * a[i + j * n] + (i == j ? 1 - weight : 0);
        }
    }
}

/* Replaces `estimate` by the x for which x other x = estimate: the geometric mean of `estimate`
 * and the inverse of `other`. */
static bool geometric_mean(size_t n, const matrices_t *m)
{
    if (!dk_cholesky(n, m->other, n)) {
        return false;
    }
    sandwich(DK_TRANSPOSED, n, m->other, m->estimate, m->product);
    if (dk_symmetric_eigen(n, m->estimate, m->values, m->decompose, NULL) != DSGE_OK) {
        return false;
    }
    for (size_t j = 0; j < n; j++) {
        const double fourth_root = sqrt(sqrt(fmax(m->values[j], 0)));
        for (size_t i = 0; i < n; i++) {
            m->product[i + j * n] = m->estimate[i + j * n] * fourth_root;
        }
    }
    dk_lower_solve(DK_TRANSPOSED, n, n, m->other, n, m->product, n);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, n, n, n, 1, m->product, n, m->product, n, 0, m->estimate, n);
    return true;
}

/* The share of the new estimate against the metric so far. A random walk needs about two moves a
 * dimension for one effective draw, and its noisy estimate needs more shrinking. */
static double weight_of_window(const dk_chain_t *chain, bool with_gradients)
{
    const double n = (double)chain->positions.dimension;
    const double effective = (double)chain->positions.count / (with_gradients ? 1 : 2 * n);
    return effective / (effective + (with_gradients ? n / 4 + 2 : 2 * n));
}

/* Works in the coordinates that the present metric whitens, and keeps that one on failure. */
static void update_metric(dk_worker_t *worker, dk_chain_t *chain)
{
    const size_t n = worker->run->dimension;
    const matrices_t m = split_work(worker->metric_work, n);
    const bool with_gradients = chain->position.gradient != NULL;
    const double weight = weight_of_window(chain, with_gradients);
    double *factor = chain->metric.factor;
    dk_moments_covariance(&chain->positions, m.estimate);
    unsandwich(DK_AS_IS, n, factor, m.estimate, m.product);
    shrink_to_identity(n, m.estimate, weight);
    if (with_gradients) {
        dk_moments_covariance(&chain->gradients, m.other);
        sandwich(DK_TRANSPOSED, n, factor, m.other, m.product);
        shrink_to_identity(n, m.other, weight);
        if (!geometric_mean(n, &m)) {
            return;
        }
    }
    if (dk_cholesky(n, m.estimate, n)) {
        dk_gemm(DK_AS_IS, DK_AS_IS, n, n, n, 1, factor, n, m.estimate, n, 0, m.product, n);
        memcpy(factor, m.product, n * n * sizeof *factor);
    }
}

void dk_warm_up(dk_worker_t *worker, dk_chain_t *chain, double acceptance)
{
    const dk_settings_t *settings = &worker->run->settings;
    tune_step(&chain->tuner, acceptance - settings->target_acceptance);
    dk_moments_add(&chain->positions, chain->position.unbounded);
    if (chain->position.gradient != NULL) {
        dk_moments_add(&chain->gradients, chain->position.gradient);
    }
    for (size_t w = 0; w < DK_COUNT(windows); w++) {
        const size_t end = (size_t)(windows[w].end * (double)settings->warmup);
        if (chain->iteration != end || chain->positions.count < MIN_WINDOW) {
            continue;
        }
        update_metric(worker, chain);
        chain->tuner.count = 0;
        if (windows[w].forgotten) {
            dk_moments_clear(&chain->positions);
            dk_moments_clear(&chain->gradients);
        }
    }
    if (chain->iteration == settings->warmup) {
        chain->tuner.log_step = chain->tuner.mean_log_step;
    }
}
