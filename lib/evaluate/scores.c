#include "evaluate/scores.h"

#include <math.h>

#include "base/statistics.h"

void dk_score_forecasts(dsge_result_t *result, const dsge_result_t *record)
{
    dk_axis_t axes[DK_MAX_RANK];
    dk_result_axes(record, "forecasts", axes);
    double *rmse = dk_result_array(result, "rmse", 3, axes + 1);
    double *log_score = dk_result_array(result, "log_score", 3, axes + 1);
    double *bias = dk_result_array(result, "bias", 3, axes + 1);
    double *scored = dk_result_array(result, "scored", 2, axes + 1);
    const size_t origins = axes[0].length;
    const size_t targets = axes[1].length * axes[2].length;
    const double *done = dsge_result_values(record, "done");
    for (size_t cell = 0; !dk_result_failed(result) && cell < targets * axes[3].length; cell++) {
        const double *mean = dsge_result_values(record, "forecasts") + cell * origins;
        const double *std = dsge_result_values(record, "forecasts_std") + cell * origins;
        const double *outcome = dsge_result_values(record, "outcomes") + cell % targets * origins;
        double count = 0;
        for (size_t i = 0; i < origins; i++) {
            if (done[i] != 0 && !isnan(outcome[i])) {
                const double error = outcome[i] - mean[i];
                count++;
                bias[cell] += error;
                rmse[cell] += error * error;
                log_score[cell] -=
                    log(std[i]) + (DK_LOG_TWO_PI + error / std[i] * error / std[i]) / 2;
            }
        }
        bias[cell] /= count;
        rmse[cell] = sqrt(rmse[cell] / count);
        log_score[cell] /= count;
        scored[cell % targets] = count;
    }
    dk_result_copy(result, record);
}
