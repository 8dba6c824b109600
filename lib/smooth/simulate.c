/* The simulation smoother. The turned sources that the data leave free are independent standard
 * normals, so a draw is one backward pass with random numbers for those. */
#include <dsgekit/smooth.h>

#include "base/random.h"
#include "smooth/history.h"
#include <string.h>

enum {
    DEFAULT_DRAWS = 100
};

typedef struct simulation {
    dk_history_t history;
    double *variables, *shocks;
} simulation_t;

static void draw_path(simulation_t *simulation, size_t draw)
{
    dk_history_t *history = &simulation->history;
    dk_kalman_t *kalman = &history->kalman;
    const dk_report_t *report = history->report;
    const dk_belief_t *space = &history->belief;
    double *variables = simulation->variables + draw * history->periods * report->variable.length;
    double *shocks = simulation->shocks + draw * history->periods * report->shock.length;
    dk_random_t random = dk_random_stream(dk_option_seed(report->options), draw);
    memset(space->carried, 0, kalman->most_sources * sizeof *space->carried);
    for (size_t t = history->periods; t-- > 0;) {
        const dk_step_t *step = &history->steps[t];
        const size_t carried = t + 1 == history->periods ? 0 : step->carried;
        dk_place_carried(step, space->carried, space->sources);
        for (size_t i = dk_step_fixed(step) + carried; i < step->finite; i++) {
            space->sources[i] = dk_random_normal(&random);
        }
        dk_step_undo(kalman, step, history->known + t * kalman->space.series, space->sources);
        dk_step_outputs(kalman, step, history->means + t * kalman->space.states, 1, 1,
                        space->sources, space->outputs);
        dk_take_carried(step, space->sources, space->carried);
        dk_report_put(report, t, space->outputs, variables);
        dk_report_put_all(report, t, report->shock.length, space->outputs + space->rows.shocks,
                          shocks);
    }
    dk_report_add_baseline(report, report->solution, variables);
}

static dsge_status_t simulate(dk_report_t *report)
{
    const size_t draws = dk_option_size(report->options, "draws", DEFAULT_DRAWS);
    if (draws == 0) {
        return DK_FAIL(report->log, DSGE_ERROR_OPTION, "option 'draws' must be at least 1");
    }
    DK_TRY(dk_report_sample(report, draws));
    const dk_axis_t draw = dk_sequence("draw", NULL, draws);
    simulation_t simulation;
    simulation.variables = dk_report_layers(report, "variables", report->variable, draw);
    simulation.shocks = dk_report_layers(report, "shocks", report->shock, draw);
    DK_TRY(dk_history_of_sample(&simulation.history, report));
    for (size_t i = 0; i < draws; i++) {
        DK_TRY(dk_progress(report->options, "draw", (double)i, (double)draws, report->log));
        draw_path(&simulation, i);
    }
    return dk_report_check(report, simulation.variables,
                           report->period.length * report->variable.length * draws);
}

dsge_status_t dsge_simulation_smoother(dsge_result_t **out, const dsge_filter_t *filter,
                                       const dsge_solution_t *solution,
                                       const dsge_options_t *options, dsge_log_t *log)
{
    return dk_report(out, __func__, filter, solution, options, simulate, log);
}
