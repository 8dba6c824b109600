/* What all forecasts share: the horizon, the quantiles, and the path from the end of the sample. */
#ifndef DK_FORECAST_FAN_H
#define DK_FORECAST_FAN_H

#include "filter/general/online.h"
#include "smooth/belief.h"
#include "smooth/report.h"

enum {
    DK_DEFAULT_HORIZON = 12
};

/* The entries `mean`, `std` and `quantiles`. */
typedef struct dk_fan {
    size_t cells; /* periods x variables */
    size_t count;
    const double *probabilities;
    double *mean, *std, *quantiles;
} dk_fan_t;

/* Sets the report's periods to `horizon` after the sample, and adds the entries. */
dsge_status_t dk_fan_open(dk_fan_t *fan, dk_report_t *report, size_t horizon);

/* Fills the quantiles of normal distributions with the fan's means and standard deviations. */
void dk_fan_normal_quantiles(const dk_fan_t *fan);

/* A cursor past the end of the sample, with the forecast of its latest period. */
typedef struct dk_outlook {
    dk_cursor_t cursor;
    dk_belief_t belief;
} dk_outlook_t;

/* Filters the sample, in the report's pool. */
dsge_status_t dk_outlook_open(dk_outlook_t *outlook, dk_report_t *report);
dsge_status_t dk_outlook_next(dk_outlook_t *outlook, const dk_report_t *report);

/* Fills `mean` and `std` (period x variable) for the report's periods and, unless it is NULL,
 * `observed_std` (period x observable), which includes the measurement errors. */
dsge_status_t dk_forecast_moments(dk_report_t *report, double *mean, double *std,
                                  double *observed_std);

#endif
