#include "estimate/report.h"

#include <math.h>
#include <string.h>

void dk_report_estimates(dsge_result_t *result, dk_axis_t parameters, const double *point,
                         const double *covariance, const int *at_bound)
{
    const size_t n = parameters.length;
    double *estimates = dk_result_vector(result, "estimates", parameters);
    double *errors = dk_result_vector(result, "std_errors", parameters);
    double *bounds = dk_result_vector(result, "at_bound", parameters);
    double *matrix = dk_result_matrix(result, "covariance", parameters, parameters);
    if (dk_result_failed(result)) {
        return;
    }
    for (size_t i = 0; i < n; i++) {
        estimates[i] = point[i];
        errors[i] = sqrt(covariance[i + i * n]);
        bounds[i] = at_bound[i];
    }
    memcpy(matrix, covariance, n * n * sizeof *matrix);
}

void dk_report_search(dsge_result_t *result, dk_axis_t parameters, const dk_optimum_t *optimum)
{
    const size_t count = optimum->summit_count;
    const dk_axis_t starts = dk_sequence("start", NULL, count);
    dk_result_scalar(result, "converged", optimum->best.converged);
    dsge_result_t *group = dk_result_group(result, "search");
    dk_result_scalar(group, "best_start", (double)optimum->best.start);
    double *values = dk_result_vector(group, "value", starts);
    double *converged = dk_result_vector(group, "converged", starts);
    double *evaluations = dk_result_vector(group, "evaluations", starts);
    double *points = dk_result_matrix(group, "estimates", starts, parameters);
    for (size_t k = 0; !dk_result_failed(result) && k < count; k++) {
        const dk_summit_t *summit = &optimum->summits[k];
        values[k] = summit->value;
        converged[k] = summit->converged;
        evaluations[k] = (double)summit->evaluations;
        for (size_t i = 0; i < parameters.length; i++) {
            points[k + i * count] = summit->point[i];
        }
    }
}
