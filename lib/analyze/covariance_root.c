/* Doubling on the factor: z becomes [z, a^(2^k) z], and an orthogonal transformation then takes it
 * back to its rank. All of it is held transposed, so that each state is one column. */
#include "analyze/covariance_root.h"

#include "linalg/dense.h"
#include <math.h>
#include <string.h>

/* A root just below DK_LEAST_UNIT_ROOT needs 26. */
enum {
    MOST_DOUBLINGS = 40
};

/* Of a power of `a`, and of what is left of a state against the whole of it. */
#define NEGLIGIBLE 1e-14

/* Smaller elements become zero, so that products never reach the slow subnormals. */
#define VANISHED 1e-100

typedef struct doubling {
    size_t states, height; /* of `stack` */
    double *stack;         /* rows to be compressed */
    double *factor;        /* z', states x states */
    size_t rank;
    double *whole, *left; /* squared lengths of the columns of `stack` */
} doubling_t;

static size_t least_explained(const doubling_t *work)
{
    size_t pivot = DK_NONE;
    double largest = NEGLIGIBLE * NEGLIGIBLE;
    for (size_t j = 0; j < work->states; j++) {
        if (work->left[j] > largest * work->whole[j] && work->left[j] > VANISHED * VANISHED) {
            largest = work->left[j] / work->whole[j];
            pivot = j;
        }
    }
    return pivot;
}

/* Modified Gram-Schmidt with pivoting, whose triangular factor is as accurate as Householder's. */
static void compress(doubling_t *work, size_t rows)
{
    const size_t n = work->states;
    for (size_t j = 0; j < n; j++) {
        const double *column = work->stack + j * work->height;
        work->whole[j] = work->left[j] = dk_dot(rows, column, column);
    }
    work->rank = 0;
    for (size_t p = least_explained(work); p != DK_NONE && work->rank < rows;
         p = least_explained(work)) {
        const double *pivot = work->stack + p * work->height;
        const double length = sqrt(work->left[p]);
        double *row = work->factor + work->rank++;
        work->left[p] = 0;
        for (size_t j = 0; j < n; j++) {
            double *column = work->stack + j * work->height;
            row[j * n] = work->left[j] > 0 ? dk_dot(rows, pivot, column) / length : 0;
            if (row[j * n] != 0) {
                dk_axpy(rows, -row[j * n] / length, pivot, column);
                work->left[j] = dk_dot(rows, column, column);
            }
        }
        row[p * n] = length;
    }
}

static dsge_status_t keep_doubling(doubling_t *work, double *power, double *square, dsge_log_t *log)
{
    const size_t n = work->states;
    for (int step = 0; step < MOST_DOUBLINGS; step++) {
        const double size = dk_max_abs(power, n * n);
        if (!isfinite(size) || !dk_all_finite(work->whole, n)) {
            return DK_FAIL(log, DSGE_NOT_FINITE, "the covariance of the states overflows");
        }
        if (size <= NEGLIGIBLE || work->rank == 0) {
            return DSGE_OK;
        }
        for (size_t i = 0; i < n * n; i++) {
            power[i] = fabs(power[i]) < VANISHED ? 0 : power[i];
        }
        dk_copy(work->rank, n, work->factor, n, work->stack, work->height);
        dk_gemm(DK_AS_IS, DK_TRANSPOSED, work->rank, n, n, 1, work->factor, n, power, n, 0,
                work->stack + work->rank, work->height);
        compress(work, 2 * work->rank);
        dk_gemm(DK_AS_IS, DK_AS_IS, n, n, n, 1, power, n, power, n, 0, square, n);
        memcpy(power, square, n * n * sizeof *power);
    }
    return DK_FAIL(log, DSGE_NONSTATIONARY, "the covariance of the states does not converge");
}

dsge_status_t dk_covariance_root(dk_covariance_root_t *out, dk_pool_t *pool, size_t n,
                                 const double *a, size_t m, const double *b, dsge_log_t *log)
{
    doubling_t work = {.states = n, .height = m > 2 * n ? m : 2 * n};
    work.stack = dk_pool_matrix(pool, work.height, n);
    work.factor = dk_pool_matrix(pool, n, n);
    work.whole = DK_NEW(pool, double, n);
    work.left = DK_NEW(pool, double, n);
    double *power = dk_pool_copy(pool, a, n * n, sizeof *a);
    out->z = dk_pool_matrix(pool, n, n);
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    dk_transpose(n, m, b, n, work.stack, work.height);
    compress(&work, m);
    DK_TRY(keep_doubling(&work, power, out->z, log));
    dk_transpose(work.rank, n, work.factor, n, out->z, n);
    out->rank = work.rank;
    return DSGE_OK;
}
