/* steady, resid, check and model_diagnostics. */
#include "run/state.h"

dsge_status_t dk_run_steady(dk_runner_t *run)
{
    dsge_result_t *part = NULL;
    return dk_run_keep(run, NULL, &part, "residuals parameters",
                       dsge_steady_state(&part, run->step.model, run->step.options, run->log));
}

dsge_status_t dk_run_resid(dk_runner_t *run)
{
    /* After `steady`, Dynare's variables stand at the steady state. */
    dsge_result_t *part = NULL;
    const bool is_settled = dk_reader_is_at_steady_state(run->reader);
    return dk_run_keep(run, NULL, &part, "values steady_state parameters",
                       is_settled
                           ? dsge_steady_state(&part, run->step.model, run->step.options, run->log)
                           : dsge_residuals(&part, run->step.model, run->log));
}

/* As in Dynare, the verdict does not end the run. */
dsge_status_t dk_run_check(dk_runner_t *run)
{
    const dsge_status_t verdict = dk_run_solve(run);
    if (verdict >= DSGE_INDETERMINATE && verdict <= DSGE_RANK_FAILURE) {
        dk_warn(run->log, "%s: check: %s", run->step.command->place, dsge_log_error(run->log));
    } else {
        DK_TRY(verdict);
    }
    dsge_result_t *part = NULL;
    return dk_run_keep(run, NULL, &part, "",
                       dsge_solution_roots(&part, run->step.solution, run->log));
}

static dsge_status_t diagnose(dk_runner_t *run, dsge_log_t *findings)
{
    dk_run_step_t *step = &run->step;
    DK_TRY(dsge_solution_create(&step->solution, step->model, step->options, run->log));
    const dsge_status_t verdict = dsge_solve(step->solution, step->model, findings);
    for (size_t i = 0; i < dsge_log_warning_count(findings); i++) {
        dk_warn(run->log, "%s", dsge_log_warning(findings, i));
    }
    if (verdict != DSGE_OK && !dsge_status_is_numerical(verdict)) {
        return DK_FAIL(run->log, verdict, "%s", dsge_log_error(findings));
    }
    dk_result_text(step->group, "diagnosis",
                   verdict != DSGE_OK ? dsge_log_error(findings)
                   : step->solution->has_unit_root
                       ? "the solution is unique, but it has a unit root: the static equations may "
                         "not pin the steady state down, and some variables have no moments"
                       : "no problem was found: the steady state holds, and the solution is unique "
                         "and stationary");
    return DSGE_OK;
}

dsge_status_t dk_run_model_diagnostics(dk_runner_t *run)
{
    dsge_log_t *findings = NULL;
    if (dsge_log_create(&findings) != DSGE_OK) {
        return DK_FAIL_MEMORY(run->log);
    }
    const dsge_status_t status = diagnose(run, findings);
    dsge_log_free(findings);
    return status;
}
