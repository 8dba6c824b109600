/* A run of the filter that keeps every period, so that it can be undone. */
#ifndef DK_SMOOTH_HISTORY_H
#define DK_SMOOTH_HISTORY_H

#include "smooth/belief.h"
#include "smooth/report.h"

typedef struct dk_history {
    dk_report_t *report;
    dk_kalman_t kalman;
    dk_belief_t belief; /* of the mean alone */
    size_t periods;
    double *deviations; /* series x periods: the data less their intercepts */
    dk_step_t *steps;
    double *start;  /* the mean of the states before the sample */
    double *means;  /* states x (periods + 1): of the states before each period */
    double *known;  /* series x periods */
    size_t unknown; /* the flat directions that are left at the end */
} dk_history_t;

/* Takes the filter's sample, with empty periods after it up to `periods`. The caller may change
 * `deviations` before recording. All memory is the report's. */
dsge_status_t dk_history_open(dk_history_t *history, dk_report_t *report,
                              const dsge_filter_t *filter, size_t periods);

/* Filters the deviations. */
dsge_status_t dk_history_record(dk_history_t *history);

/* Both of those, for the report's own sample; warns if a unit root is never seen. */
dsge_status_t dk_history_of_sample(dk_history_t *history, dk_report_t *report);

/* Filters other deviations with the same gaps, at a small part of the cost. A NULL `start` stands
 * for zero. */
dsge_status_t dk_history_replay(dk_history_t *history, const double *deviations,
                                const double *start);

/* Fills `outputs` (dk_kalman_outputs x periods from `first` on) with their smoothed means. */
void dk_history_smooth(dk_history_t *history, size_t first, double *outputs);

/* Moves a belief from the period after `period`, or from the end, to that period. */
void dk_history_back_to(const dk_history_t *history, size_t period, dk_belief_t *belief);

/* Says that the levels of some variables are arbitrary, if there are `unknown` flat directions. */
void dk_warn_of_unknown_levels(size_t unknown, dsge_log_t *log);

#endif
