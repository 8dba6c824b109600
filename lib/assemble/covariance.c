#include "assemble/covariance.h"

#include "linalg/dense.h"
#include <math.h>
#include <string.h>

dk_covariance_t dk_covariance_of(const dsge_model_t *model, bool of_noise, dk_pool_t *pool)
{
    const dk_definition_t *definition = model->definition;
    const size_t size = of_noise ? model->observable_count : definition->shocks.count;
    const size_t candidates = of_noise ? definition->variables.count : size;
    size_t *members = DK_NEW(pool, size_t, size);
    size_t *rows = DK_NEW(pool, size_t, candidates);
    for (size_t i = 0; i < candidates && !pool->failed; i++) {
        rows[i] = DK_NONE;
    }
    for (size_t row = 0; row < size && !pool->failed; row++) {
        members[row] = of_noise ? model->observables[row] : row;
        rows[members[row]] = row;
    }
    return (dk_covariance_t){of_noise, size, members, rows};
}

static const double *deviations(const dk_covariance_t *layout, const dsge_model_t *model)
{
    return layout->of_noise ? model->noise_stderr : model->shock_stderr;
}

static bool belongs(const dk_covariance_t *layout, dk_parameter_t pair)
{
    return pair.kind == (layout->of_noise ? DK_NOISE_CORR : DK_SHOCK_CORR) &&
           layout->rows[pair.first] != DK_NONE && layout->rows[pair.second] != DK_NONE;
}

bool dk_covariance_fill(const dk_covariance_t *layout, const dsge_model_t *model, double *matrix)
{
    const size_t n = layout->size;
    const double *sd = deviations(layout, model);
    memset(matrix, 0, n * n * sizeof *matrix);
    for (size_t i = 0; i < n; i++) {
        matrix[i * n + i] = sd[layout->members[i]] * sd[layout->members[i]];
    }
    bool is_correlated = false;
    for (size_t k = 0; k < model->comovement_count; k++) {
        const dk_comovement_t *entry = &model->comovements[k];
        if (entry->value != 0 && belongs(layout, entry->pair)) {
            const size_t i = layout->rows[entry->pair.first];
            const size_t j = layout->rows[entry->pair.second];
            const double scale = fabs(sd[entry->pair.first] * sd[entry->pair.second]);
            matrix[i * n + j] = matrix[j * n + i] =
                entry->value * (entry->is_covariance ? 1 : scale);
            is_correlated = true;
        }
    }
    return is_correlated;
}

static const char *name_of(const dk_covariance_t *layout, const dsge_model_t *model, size_t row)
{
    const dk_definition_t *definition = model->definition;
    const dk_names_t *names = layout->of_noise ? &definition->variables : &definition->shocks;
    return names->items[layout->members[row]];
}

static bool is_semidefinite(size_t size, const double *matrix, size_t stride, double *work)
{
    dk_copy(size, size, matrix, stride, work, size);
    return dk_all_finite(work, size * size) && dk_cholesky_semidefinite(size, work, size);
}

/* Names the pair at fault, or else the first row that does not fit those before it. */
static dsge_status_t explain(const dk_covariance_t *layout, const dsge_model_t *model,
                             const double *matrix, double *work, dsge_log_t *log)
{
    const size_t n = layout->size;
    dk_log_error(log, "the covariance matrix of the %s is not positive semidefinite: ",
                 layout->of_noise ? "measurement errors" : "shocks");
    size_t row = 1;
    while (log != NULL && row + 1 < n && is_semidefinite(row + 1, matrix, n, work)) {
        row++;
    }
    for (size_t j = 0; j < row; j++) {
        const double bound = sqrt(matrix[j * n + j]) * sqrt(matrix[row * n + row]);
        if (!(fabs(matrix[j * n + row]) <= bound)) {
            dk_log_append(log, "corr(%s,%s) is %g", name_of(layout, model, j),
                          name_of(layout, model, row), matrix[j * n + row] / bound);
            return DSGE_INVALID_COVARIANCE;
        }
    }
    dk_log_append(log, "the correlations of '%s' contradict those among the ones before it",
                  name_of(layout, model, row));
    return DSGE_INVALID_COVARIANCE;
}

dsge_status_t dk_covariance_assemble(const dk_covariance_t *layout, const dsge_model_t *model,
                                     double *matrix, double *work, dsge_log_t *log)
{
    const size_t n = layout->size;
    const bool is_correlated = dk_covariance_fill(layout, model, matrix);
    for (size_t i = 0; i < n; i++) {
        if (!isfinite(matrix[i * n + i])) {
            return DK_FAIL(log, DSGE_NOT_FINITE, "stderr(%s) is %g, so its variance is not finite",
                           name_of(layout, model, i),
                           deviations(layout, model)[layout->members[i]]);
        }
    }
    if (is_correlated && !is_semidefinite(n, matrix, n, work)) {
        return explain(layout, model, matrix, work, log);
    }
    return DSGE_OK;
}

static double pair_adjoint(const dk_covariance_t *layout, const double *adjoint,
                           dk_parameter_t pair)
{
    const size_t i = layout->rows[pair.first];
    const size_t j = layout->rows[pair.second];
    return belongs(layout, pair) ? adjoint[i * layout->size + j] + adjoint[j * layout->size + i]
                                 : 0;
}

double dk_covariance_derivative(const dk_covariance_t *layout, const dsge_model_t *model,
                                const double *adjoint, dk_parameter_t parameter, bool is_covariance)
{
    const double *sd = deviations(layout, model);
    const size_t self = parameter.first;
    if (dk_parameter_is_pair(parameter)) {
        return pair_adjoint(layout, adjoint, parameter) *
               (is_covariance ? 1 : fabs(sd[self] * sd[parameter.second]));
    }
    if (layout->rows[self] == DK_NONE) {
        return 0;
    }
    double derivative = 2 * sd[self] * adjoint[layout->rows[self] * (layout->size + 1)];
    for (size_t k = 0; k < model->comovement_count; k++) {
        const dk_parameter_t pair = model->comovements[k].pair;
        if ((pair.first != self && pair.second != self) || !belongs(layout, pair)) {
            continue;
        }
        /* A calibrated covariance stays put, unless the pair's correlation is being estimated. */
        if (!model->comovements[k].is_covariance ||
            dk_model_estimated_index(model, pair) != DK_NONE) {
            const double other = fabs(sd[pair.first == self ? pair.second : pair.first]);
            derivative += pair_adjoint(layout, adjoint, pair) * dk_model_get(model, pair) *
                          (sd[self] < 0 ? -other : other);
        }
    }
    return derivative;
}
