/* What the analyses of a filter and a solution share in building their results. */
#ifndef DK_SMOOTH_REPORT_H
#define DK_SMOOTH_REPORT_H

#include "base/options.h"
#include "base/result.h"
#include "filter/filter.h"

/* The most values in one array of a result: 2 GiB. */
#define DK_MOST_REPORTED ((double)((size_t)1 << 28))

typedef struct dk_report {
    dk_pool_t pool;
    dsge_result_t *result;
    const dsge_filter_t *filter;
    const dsge_solution_t *solution;
    const dsge_options_t *options;
    dsge_log_t *log;
    dk_selection_t chosen; /* by the option `variables` */
    size_t first;          /* the first period reported, from 0 */
    dk_axis_t period, variable, shock, observable;
    double *intercept; /* workspace */
} dk_report_t;

/* Must be followed by dk_report_close, whatever it returns. It sets no periods. */
dsge_status_t dk_report_open(dk_report_t *report, const dsge_filter_t *filter,
                             const dsge_solution_t *solution, const dsge_options_t *options,
                             dsge_log_t *log);
dsge_status_t dk_report_close(dsge_result_t **out, dk_report_t *report, dsge_status_t status);

/* The whole of a public analysis named `caller`, whose work `fill` does. */
dsge_status_t dk_report(dsge_result_t **out, const char *caller, const dsge_filter_t *filter,
                        const dsge_solution_t *solution, const dsge_options_t *options,
                        dsge_status_t (*fill)(dk_report_t *), dsge_log_t *log);

/* Reports other periods. Fails if `depth` arrays over them and the variables are too large. */
dsge_status_t dk_report_periods(dk_report_t *report, size_t first, size_t count, size_t depth);

/* Fails if the sample is empty, and then as dk_report_periods does for the sample. */
dsge_status_t dk_report_sample(dk_report_t *report, size_t depth);

/* Fails if the pool or the result has. */
dsge_status_t dk_report_ready(const dk_report_t *report);

/* Arrays with the period as their first axis. */
double *dk_report_series(dk_report_t *report, const char *name, dk_axis_t axis);
double *dk_report_layers(dk_report_t *report, const char *name, dk_axis_t axis, dk_axis_t layers);

/* What a variable would be in a period (from 0) with every deviation at zero: the steady state, or
 * for an observable its intercept and any mean that `prefilter` removed. */
double dk_report_baseline(const dk_report_t *report, const dsge_solution_t *solution,
                          size_t variable, size_t period);

/* Adds that to `values` (period x variable). */
void dk_report_add_baseline(const dk_report_t *report, const dsge_solution_t *solution,
                            double *values);

/* Sets one period, counted from the first reported, of an array over the chosen variables, from a
 * vector of all of them. */
void dk_report_put(const dk_report_t *report, size_t row, const double *variables, double *values);

/* The same for an array over all `count` of the shocks or the observables. */
void dk_report_put_all(const dk_report_t *report, size_t row, size_t count, const double *vector,
                       double *values);

/* Fails, naming the period and the variable, unless `count` values over both are finite. */
dsge_status_t dk_report_check(const dk_report_t *report, const double *values, size_t count);

#endif
