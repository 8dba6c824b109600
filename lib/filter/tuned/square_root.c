/* The sources' loadings on the series present and on the new states are reflected to a triangle
 * [R1 R2; 0 R3]. Then F = R1'R1, the gain is R2', and R3 is the next factor of P. */
#include "filter/tuned/square_root.h"

#include "filter/general/factors.h"
#include "filter/singular.h"
#include <string.h>

dk_square_root_t *dk_square_root_new(dk_pool_t *pool, dk_sizes_t sizes, size_t shocks)
{
    const size_t side = dk_larger(sizes.rows, shocks);
    const dk_square_root_t root = {
        .of_states = dk_pool_matrix(pool, sizes.states, sizes.states),
        .of_disturbance = dk_pool_matrix(pool, side + sizes.series, sizes.rows),
        .array = dk_pool_matrix(pool, 2 * side + sizes.series, side),
        .work = dk_pool_matrix(pool, 2 * side + 1, side),
        .present = DK_NEW(pool, size_t, sizes.series),
    };
    return dk_pool_copy(pool, &root, 1, sizeof root);
}

static size_t factor_view(dk_view_t covariance, double *factor, double *work)
{
    const size_t n = covariance.rows;
    dk_copy(n, n, covariance.at, covariance.stride, work, n);
    return dk_factor_covariance(n, work, NULL, factor, work + n * n);
}

void dk_root_covariance(const dk_pass_t *pass)
{
    dk_square_root_t *root = pass->root;
    root->rank = factor_view(pass->stack.covariance, root->of_states, root->work);
}

void dk_root_disturbance(const dk_pass_t *pass, const dk_view_t *impact, dk_view_t shocks,
                         const double *noise)
{
    dk_square_root_t *root = pass->root;
    const size_t series = pass->sizes.series;
    const size_t rows = pass->sizes.rows;
    double *of_shocks = root->array;
    double *of_noise = root->array + shocks.rows * shocks.rows;
    const size_t rank = factor_view(shocks, of_shocks, root->work);
    memcpy(root->work, noise, series * series * sizeof *noise);
    const size_t noisy =
        dk_factor_covariance(series, root->work, NULL, of_noise, root->work + series * series);
    root->sources = rank + noisy;
    memset(root->of_disturbance, 0, root->sources * rows * sizeof(double));
    if (impact == NULL) {
        dk_copy(rank, rows, of_shocks, rank, root->of_disturbance, root->sources);
    } else {
        dk_gemm(DK_AS_IS, DK_TRANSPOSED, rank, rows, shocks.rows, 1, of_shocks, rank, impact->at,
                impact->stride, 0, root->of_disturbance, root->sources);
    }
    dk_copy(noisy, series, of_noise, noisy, root->of_disturbance + rank, root->sources);
}

/* Returns the array's height. Rows of zeros make it at least as tall as there are series. */
static size_t triangulate(const dk_pass_t *pass, size_t count)
{
    const dk_square_root_t *root = pass->root;
    const dk_view_t dynamics = pass->stack.dynamics;
    const size_t n = pass->sizes.states;
    const size_t height = dk_larger(root->rank + root->sources, count);
    memset(root->array, 0, height * (count + n) * sizeof(double));
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, root->rank, dynamics.rows, n, 1, root->of_states, root->rank,
            dynamics.at, dynamics.stride, 0, root->work, root->rank);
    for (size_t j = 0; j < count + n; j++) {
        const size_t row = j < count ? root->present[j] : dynamics.rows - n + j - count;
        double *column = root->array + j * height;
        memcpy(column, root->work + row * root->rank, root->rank * sizeof *column);
        memcpy(column + root->rank, root->of_disturbance + row * root->sources,
               root->sources * sizeof *column);
    }
    for (size_t j = 0; j < count + n && j < height; j++) {
        double *pivot = root->array + j + j * height;
        const double weight = dk_reflection(height - j, pivot);
        const double sign = pivot[0] < 0 ? -1 : 1;
        for (size_t k = 1; j + k < count + n; k++) {
            dk_reflect(height - j, pivot, weight, pivot + k * height);
            pivot[k * height] *= sign;
        }
        pivot[0] *= sign;
        memset(pivot + 1, 0, (height - j - 1) * sizeof *pivot);
    }
    return height;
}

static void spread_gain(const dk_square_root_t *root, size_t height, size_t count,
                        const dk_update_t *update)
{
    double *lower = root->work;
    double *inverse = root->work + count * count;
    dk_transpose(count, count, root->array, height, lower, count);
    dk_set_identity(count, inverse);
    dk_lower_solve(DK_AS_IS, count, count, lower, count, inverse, count);
    dk_clear(update->whitener);
    dk_clear(update->gain);
    for (size_t j = 0; j < count; j++) {
        for (size_t i = 0; i <= j; i++) {
            *dk_at(update->whitener, root->present[i], root->present[j]) = inverse[j + i * count];
        }
        for (size_t i = 0; i < update->gain.rows; i++) {
            *dk_at(update->gain, i, root->present[j]) = root->array[j + (count + i) * height];
        }
    }
}

dsge_status_t dk_root_update(dk_pass_t *pass, size_t period, const dk_observer_t *observer,
                             const dk_update_t *update, dsge_log_t *log)
{
    dk_square_root_t *root = pass->root;
    const dk_view_t covariance = pass->stack.covariance;
    const size_t n = pass->sizes.states;
    size_t count = 0;
    for (size_t i = 0; i < pass->sizes.series; i++) {
        if (observer->present[i] != 0) {
            root->present[count++] = i;
        }
    }
    const size_t height = triangulate(pass, count);
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, count, count, count, 1, root->array, height, root->array,
            height, 0, root->work, count);
    DK_TRY(dk_forecast_factor(pass->filter, period, count, root->present, root->work, pass->scale,
                              root->work + count * count, log));
    spread_gain(root, height, count, update);
    root->rank = height - count < n ? height - count : n;
    dk_copy(root->rank, n, root->array + count + count * height, height, root->of_states,
            root->rank);
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, n, n, root->rank, 1, root->of_states, root->rank,
            root->of_states, root->rank, 0, covariance.at, covariance.stride);
    return DSGE_OK;
}
