/* Scoring a record of forecasts. */
#ifndef DK_EVALUATE_SCORES_H
#define DK_EVALUATE_SCORES_H

#include "base/result.h"

/* Adds the scores to `result`, and then the entries of `record`: its `forecasts`, `forecasts_std`,
 * `outcomes` and `done`. */
void dk_score_forecasts(dsge_result_t *result, const dsge_result_t *record);

#endif
