/* The assumptions of a conditional forecast, read from their tables. */
#ifndef DK_FORECAST_CONDITIONS_H
#define DK_FORECAST_CONDITIONS_H

#include "smooth/report.h"

enum {
    DK_MOST_CONDITIONED_PERIODS = 400,
    DK_MOST_CONDITIONS = 2000
};

typedef struct dk_condition {
    size_t variable;
    size_t period; /* 0 is the first after the sample */
    double value, tolerance;
} dk_condition_t;

typedef struct dk_conditions {
    size_t count;
    dk_condition_t *items; /* by period, and within one by column */
    size_t periods;        /* up to the last that has one */
    size_t path_periods;
    double *paths; /* deterministic variables x path_periods, less their steady state */
} dk_conditions_t;

/* The option `periods`, which must cover the conditions. The report needs no solution. */
dsge_status_t dk_conditions_horizon(size_t *horizon, dk_report_t *report,
                                    const dsge_data_t *conditions);

/* `tolerances` may be NULL. */
dsge_status_t dk_conditions_read(dk_conditions_t *out, dk_report_t *report,
                                 const dsge_data_t *conditions, const dsge_data_t *tolerances);

#endif
