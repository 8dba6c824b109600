#include "smooth/belief.h"

#include "filter/general/factors.h"
#include "linalg/dense.h"
#include <math.h>
#include <string.h>

void dk_belief_allocate(dk_belief_t *belief, dk_kalman_t *kalman, bool with_spread, dk_pool_t *pool)
{
    const size_t most = kalman->most_sources;
    const size_t columns = with_spread ? 1 + 2 * most : 1;
    const dk_outputs_t rows = dk_kalman_outputs(kalman);
    *belief = (dk_belief_t){
        .kalman = kalman,
        .rows = rows,
        .with_spread = with_spread,
        .carried = dk_pool_matrix(pool, most, columns),
        .sources = dk_pool_matrix(pool, most, columns),
        .outputs = dk_pool_matrix(pool, rows.count, columns),
        .std = DK_NEW(pool, double, rows.count),
    };
}

static size_t columns_of(const dk_belief_t *belief)
{
    return 1 + belief->finite + belief->flat;
}

static size_t handed_on(const dk_step_t *step)
{
    return step->carried + step->flat - step->resolving;
}

/* Makes `std` infinite for each variable that loads on a flat direction. */
static void mark_unknown(const dk_kalman_t *kalman, const double *direction, double *std)
{
    const double *units = kalman->roots.units;
    double largest = 0;
    for (size_t i = 0; i < kalman->variables; i++) {
        largest = fmax(largest, fabs(direction[i]) / units[i]);
    }
    for (size_t i = 0; i < kalman->variables; i++) {
        if (fabs(direction[i]) / units[i] > DK_DIFFUSE_LOADING * largest) {
            std[i] = INFINITY;
        }
    }
}

static void find_outputs(dk_belief_t *belief, const dk_step_t *step, const double *mean)
{
    const size_t count = belief->rows.count;
    dk_step_outputs(belief->kalman, step, mean, 1, columns_of(belief), belief->sources,
                    belief->outputs);
    memset(belief->std, 0, count * sizeof *belief->std);
    const double *column = belief->outputs + count;
    for (size_t j = 0; j < belief->finite; j++, column += count) {
        for (size_t i = 0; i < count; i++) {
            belief->std[i] += column[i] * column[i];
        }
    }
    for (size_t i = 0; i < count; i++) {
        belief->std[i] = sqrt(belief->std[i]);
    }
    for (size_t j = 0; j < belief->flat; j++, column += count) {
        mark_unknown(belief->kalman, column, belief->std);
    }
}

/* Independent sources: a mean of zero, and the identity after it. */
static void set_prior(dk_belief_t *belief, size_t finite, size_t flat, double *matrix)
{
    memset(matrix, 0, (finite + flat) * sizeof *matrix);
    belief->finite = belief->with_spread ? finite : 0;
    belief->flat = belief->with_spread ? flat : 0;
    if (belief->with_spread) {
        dk_set_identity(finite + flat, matrix + finite + flat);
    }
}

void dk_belief_predict(dk_belief_t *belief, const dk_step_t *step, const double *mean)
{
    set_prior(belief, step->finite, step->flat, belief->sources);
    find_outputs(belief, step, mean);
}

double dk_belief_observed_std(const dk_belief_t *belief, size_t series)
{
    return hypot(belief->std[belief->kalman->filter->model->observables[series]],
                 belief->std[belief->rows.noise + series]);
}

void dk_belief_end_at(dk_belief_t *belief, const dk_step_t *step)
{
    set_prior(belief, step->carried, step->flat - step->resolving, belief->carried);
}

void dk_place_carried(const dk_step_t *step, const double *carried, double *sources)
{
    memset(sources, 0, dk_step_sources(step) * sizeof *sources);
    memcpy(sources + dk_step_fixed(step), carried, step->carried * sizeof *sources);
    memcpy(sources + step->finite + step->resolving, carried + step->carried,
           (step->flat - step->resolving) * sizeof *sources);
}

void dk_take_carried(const dk_step_t *step, const double *sources, double *carried)
{
    memcpy(carried, sources, step->rank * sizeof *carried);
    memcpy(carried + step->rank, sources + step->finite, step->flat * sizeof *carried);
}

void dk_belief_update(dk_belief_t *belief, const dk_step_t *step, const double *mean,
                      const double *known)
{
    const size_t ld = dk_step_sources(step);
    const size_t first_free = dk_step_fixed(step) + step->carried;
    const size_t added = belief->with_spread ? step->finite - first_free : 0;
    for (size_t j = 0; j < columns_of(belief); j++) {
        dk_place_carried(step, belief->carried + j * handed_on(step),
                         belief->sources + (j <= belief->finite ? j : j + added) * ld);
    }
    for (size_t j = 0; j < added; j++) {
        double *column = belief->sources + (1 + belief->finite + j) * ld;
        memset(column, 0, ld * sizeof *column);
        column[first_free + j] = 1;
    }
    belief->finite += added;
    for (size_t j = 0; j < columns_of(belief); j++) {
        dk_step_undo(belief->kalman, step, j == 0 ? known : NULL, belief->sources + j * ld);
    }
    find_outputs(belief, step, mean);
}

void dk_belief_carry_back(dk_belief_t *belief, const dk_step_t *step)
{
    const size_t size = step->rank + step->flat;
    const size_t finite = belief->finite;
    for (size_t j = 0; j < columns_of(belief); j++) {
        dk_take_carried(step, belief->sources + j * dk_step_sources(step),
                        belief->carried + j * size);
    }
    double *square_root = belief->carried + size;
    double *factor = belief->sources;
    dk_transpose(size, finite, square_root, size, factor, finite);
    belief->finite = dk_compress_factor(finite, size, factor);
    dk_transpose(belief->finite, size, factor, belief->finite, square_root, size);
    memmove(square_root + belief->finite * size, square_root + finite * size,
            belief->flat * size * sizeof *square_root);
}
