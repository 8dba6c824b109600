#include "filter/tuned/regression.h"

#include "filter/tuned/log_sum.h"
#include <float.h>
#include <math.h>

/* The most by which terms may exceed their sum: it leaves ten digits of the log-likelihood's unit.
 */
#define MOST_CANCELLATION 1e6

/* Of a variance times its information: how far below zero rounding may take a remainder. */
#define ROUNDING 1e-10

enum {
    SQUARES = 4,
    VECTORS = 3
};

typedef struct scratch {
    dk_view_t square[SQUARES];
    double *vector[VECTORS];
} scratch_t;

static scratch_t take_scratch(dk_arena_t *arena, size_t n)
{
    scratch_t scratch;
    for (size_t i = 0; i < SQUARES; i++) {
        scratch.square[i] = dk_take(arena, n, n);
    }
    for (size_t i = 0; i < VECTORS; i++) {
        scratch.vector[i] = dk_take(arena, n, 1).at;
    }
    return scratch;
}

size_t dk_regression_work(size_t n)
{
    dk_arena_t arena = {0};
    take_scratch(&arena, n);
    return arena.used;
}

dk_regression_t dk_take_regression(dk_arena_t *arena, size_t n)
{
    dk_regression_t r;
    r.root = dk_take(arena, n, n);
    r.rest = dk_take(arena, n, n);
    r.shift = dk_take(arena, n, 1);
    r.carried_root = dk_take(arena, n, n);
    r.carried_rest = dk_take(arena, n, n);
    return r;
}

/* Cholesky with pivoting, in the units that the information gives. It ends when what is left of P
 * no longer matters, and returns the rank; or DK_NONE if P is indefinite or S too large. */
static size_t factor_prior(dk_view_t factor, dk_view_t prior, dk_view_t information,
                           const scratch_t *scratch)
{
    const size_t n = prior.rows;
    double *left = scratch->vector[0];
    double *weights = scratch->vector[1];
    double *row = scratch->vector[2];
    double total = 1;
    for (size_t i = 0; i < n; i++) {
        left[i] = *dk_at(prior, i, i);
        weights[i] = fabs(*dk_at(information, i, i));
        total += fabs(left[i]) * weights[i];
    }
    for (size_t rank = 0; total <= MOST_CANCELLATION; rank++) {
        size_t pivot = DK_NONE;
        double largest = DBL_EPSILON * total;
        double least = 0;
        for (size_t i = 0; i < n; i++) {
            const double size = left[i] * weights[i];
            pivot = size > largest ? i : pivot;
            largest = size > largest ? size : largest;
            least = size < least ? size : least;
        }
        if (pivot == DK_NONE) {
            return least < -ROUNDING ? DK_NONE : rank;
        }
        double *column = dk_at(factor, 0, rank);
        for (size_t j = 0; j < rank; j++) {
            row[j] = -*dk_at(factor, pivot, j);
        }
        dk_apply(dk_view_columns(factor, 0, rank), row, dk_at(prior, 0, pivot), column);
        const double reciprocal = 1 / sqrt(left[pivot]);
        for (size_t i = 0; i < n; i++) {
            column[i] *= reciprocal;
            left[i] -= column[i] * column[i];
        }
        left[pivot] = 0;
    }
    return DK_NONE;
}

static dk_view_t corner(dk_view_t a, size_t rows, size_t columns)
{
    return (dk_view_t){a.at, rows, columns, a.stride};
}

/* With P = B B', the root is B times the whitener of I + B'S B. */
double dk_regress(const dk_regression_t *r, dk_view_t prior, dk_view_t information, double *work)
{
    const size_t n = prior.rows;
    const scratch_t scratch = take_scratch(&(dk_arena_t){work, 0}, n);
    const size_t rank = factor_prior(scratch.square[0], prior, information, &scratch);
    if (rank == DK_NONE) {
        return NAN;
    }
    const dk_view_t factor = corner(scratch.square[0], n, rank);
    const dk_view_t across = corner(scratch.square[1], rank, n);
    const dk_view_t informed = corner(scratch.square[2], n, rank);
    const dk_view_t precision = corner(scratch.square[3], rank, rank);
    const dk_view_t whitener = corner(scratch.square[2], rank, rank);
    double *present = scratch.vector[0];
    dk_assign_transposed(across, factor);
    dk_ab(informed, 1, information, factor, 0);
    dk_make_identity(precision);
    dk_ab(precision, 1, across, informed, 1);
    for (size_t i = 0; i < dk_padded(rank); i++) {
        present[i] = i < rank;
    }
    if (!dk_kernels()->whiten(&precision, present, &whitener, scratch.vector[1])) {
        return NAN;
    }
    dk_ab(dk_view_columns(r->root, 0, rank), 1, factor, whitener, 0);
    dk_clear(dk_view_columns(r->root, rank, n - rank));
    dk_assign(r->rest, prior);
    dk_abt(r->rest, -1, factor, factor, 1);
    dk_log_sum_t sum = {0, 1};
    for (size_t i = 0; i < rank; i++) {
        dk_add_logarithm(&sum, *dk_at(whitener, i, i));
    }
    return -2 * dk_log_sum_total(sum);
}

double dk_explain(const dk_regression_t *r, dk_view_t information, const double *score,
                  double squares, double *work)
{
    const size_t n = r->root.rows;
    for (size_t j = 0; j < n; j++) {
        work[j] = dk_dot(n, dk_at(r->root, 0, j), score);
    }
    dk_apply(r->root, work, NULL, r->shift.at);
    const double left = squares - dk_dot(n, work, work);
    double terms = squares;
    for (size_t i = 0; i < n; i++) {
        terms += r->shift.at[i] * r->shift.at[i] * *dk_at(information, i, i);
    }
    /* Data far from the model make the sum itself large. */
    return terms <= MOST_CANCELLATION + sqrt(MOST_CANCELLATION) * left ? left : NAN;
}

void dk_carry_posterior(const dk_regression_t *r, dk_view_t power, dk_view_t mean,
                        dk_view_t covariance, double *work)
{
    const dk_view_t carrier = dk_take(&(dk_arena_t){work, 0}, power.rows, power.rows);
    dk_assign_transposed(carrier, power);
    dk_apply(carrier, r->shift.at, mean.at, mean.at);
    dk_ab(r->carried_root, 1, carrier, r->root, 0);
    dk_ab(r->carried_rest, 1, carrier, r->rest, 0);
    dk_lower_product(covariance, 1, r->carried_root, DK_TRANSPOSED, r->carried_root, 0);
    dk_lower_product(covariance, 1, r->carried_rest, DK_AS_IS, power, 1);
    dk_mirror(covariance);
}

/* With J = I - V S, dV = J dP J' - V dS V, and d(V s) = J dP residual + V (ds - dS shift). */
static void carry_backward(const dk_regression_t *r, const dk_regressors_t *values,
                           dk_view_t mean_bar, const dk_regressors_t *bar, const scratch_t *scratch)
{
    const size_t n = r->root.rows;
    const dk_view_t informed = scratch->square[0]; /* S root */
    const dk_view_t map = scratch->square[1];
    const dk_view_t half = scratch->square[2];
    const dk_view_t residual = {scratch->vector[0], n, 1, dk_padded(n)};
    const dk_view_t pulled = {scratch->vector[1], n, 1, dk_padded(n)};

    /* The map is V Q'. */
    dk_assign_transposed(map, r->carried_rest);
    dk_abt(map, 1, r->root, r->carried_root, 1);
    dk_apply(map, mean_bar.at, NULL, pulled.at);
    dk_add(bar->score, 1, pulled);
    dk_ab(half, 1, map, bar->prior, 0);
    dk_abt(bar->information, -1, half, map, 1);
    dk_abt(bar->information, -1, pulled, r->shift, 1);
    dk_abt(bar->power, 1, r->shift, mean_bar, 0);
    dk_add(bar->power, 2, half);

    /* The map is J'Q'. */
    dk_assign(map, values->power);
    dk_abt(map, -1, informed, r->carried_root, 1);
    dk_apply(map, mean_bar.at, NULL, pulled.at);
    dk_ab(half, 1, map, bar->prior, 0);
    dk_abt(bar->prior, 1, half, map, 0);
    dk_abt(bar->prior, 1, pulled, residual, 1);
}

void dk_regress_backward(const dk_regression_t *r, const dk_regressors_t *values,
                         const dk_view_t *mean_bar, const dk_regressors_t *bar, double *work)
{
    const size_t n = r->root.rows;
    const scratch_t scratch = take_scratch(&(dk_arena_t){work, 0}, n);
    const dk_view_t informed = scratch.square[0];
    const dk_view_t residual = {scratch.vector[0], n, 1, dk_padded(n)};
    dk_ab(informed, 1, values->information, r->root, 0);
    dk_assign(residual, values->score);
    dk_ab(residual, -1, values->information, r->shift, 1);
    dk_assign(bar->score, r->shift);
    dk_abt(bar->information, -0.5, r->root, r->root, 0);
    dk_abt(bar->information, -0.5, r->shift, r->shift, 1);
    if (mean_bar != NULL) {
        carry_backward(r, values, *mean_bar, bar, &scratch);
    }
    dk_abt(bar->prior, 0.5, informed, informed, mean_bar != NULL ? 1 : 0);
    dk_add(bar->prior, -0.5, values->information);
    dk_abt(bar->prior, 0.5, residual, residual, 1);
    dk_make_symmetric(bar->prior);
    dk_make_symmetric(bar->information);
}
