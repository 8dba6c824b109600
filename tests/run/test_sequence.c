/* The order of commands, what they leave to each other, and what happens when one fails. */
#include "run/runs.h"
#include "support/allocations.h"

TEST(each_command_has_a_group_with_its_place)
{
    dsge_result_t *run = run_of(AR1 "resid; steady; resid;\ncheck; model_diagnostics;", "");
    const char *const names[] = {"resid", "steady", "resid_2", "check", "model_diagnostics"};
    assert_int_equal(dsge_result_count(run), 5);
    for (size_t i = 0; i < 5; i++) {
        assert_string_equal(dsge_result_name(run, i), names[i]);
    }
    assert_string_equal(dsge_result_text(dsge_result_group(run, "check"), "place"), "test.mod:6:1");
    assert_path(run, "resid/residuals", 0, -1, 0);
    assert_path(run, "steady/steady_state", 1e-12, 2, 4);
    assert_path(run, "resid_2/residuals", 1e-12, 0, 0);
    assert_path(run, "check/roots/modulus", 1e-12, 0.5);
    assert_non_null(strstr(
        dsge_result_text(dsge_result_group(run, "model_diagnostics"), "diagnosis"), "no problem"));
    dsge_result_free(run);
}

TEST(commands_see_values_as_they_stand_and_options_persist)
{
    dsge_result_t *run = run_of(AR1 "stoch_simul(order=1, irf=2, noprint) y;\n"
                                    "rho = 0.8; shocks; var e; stderr 1; end; stoch_simul(print);",
                                "");
    assert_path(run, "stoch_simul/responses/irf", 1e-12, 0.1, 0.05);
    assert_path(run, "stoch_simul_2/responses/irf", 1e-12, 1, 0.8, 2, 1.6);
    assert_close(value_at(run, "stoch_simul/noprint"), 1, 0);
    assert_null(dsge_result_values(dsge_result_group(run, "stoch_simul_2"), "noprint"));
    assert_no_warnings();
    dsge_result_free(run);
}

TEST(what_is_lacking_is_named)
{
    assert_ok(outcome_of(AR1 "stoch_simul;"));
    assert_warned(
        "test.mod:5:1: order=2, Dynare's default, is not supported: the results are first-order");
    assert_ok(outcome_of(AR1 "stoch_simul(order=3, partial_information); identification;"));
    assert_warned("order=3 is not supported");
    assert_warned("the option partial_information of stoch_simul");
    assert_warned("the command identification");
    assert_ok(outcome_of(AR1 "stoch_simul(order=1, nograph, solve_algo=2, simul_replic=1);"));
    assert_no_warnings();
    assert_fails(outcome_of(AR1 "osr;"), DSGE_ERROR_UNSUPPORTED, "the command osr");
    assert_ok(outcome_of(AR1));
    assert_warned("no command");
}

TEST(bad_options_name_their_command)
{
    assert_fails(outcome_of(AR1 "stoch_simul(irf=-1);"), DSGE_ERROR_MODEL,
                 "test.mod:5:1: stoch_simul: the option irf");
    assert_fails(outcome_of(AR1 "stoch_simul yy;"), DSGE_ERROR_MODEL, "'yy'");
    assert_fails(outcome_of(AR1 "stoch_simul(irf_shocks=(w));"), DSGE_ERROR_MODEL, "'w'");
    assert_fails(outcome_of(AR1 "stoch_simul(periods=50);"), DSGE_ERROR_MODEL, "drop=100");
    assert_fails(outcome_of(AR1 "stoch_simul(conditional_variance_decomposition=[1:1e99]);"),
                 DSGE_ERROR_MODEL, "up to 10000");
    assert_fails(outcome_of(AR1 "forecast(conf_sig=1);"), DSGE_ERROR_MODEL, "conf_sig");
}

TEST(a_failure_keeps_what_came_before)
{
    dsge_result_t *run = NULL;
    assert_fails(try_run(&run, AR1 "steady; rho = 1.5; check; stoch_simul; steady;", ""),
                 DSGE_NO_STABLE_SOLUTION, "stoch_simul");
    assert_int_equal(dsge_result_count(run), 2);
    assert_path(run, "check/roots/modulus", 1e-12, 1.5);
    assert_warned("check: ");
    dsge_result_free(run);
    assert_fails(try_run(&run, AR1 "steady; simul;", ""), DSGE_ERROR_UNSUPPORTED, "simul");
    assert_int_equal(dsge_result_count(run), 1);
    dsge_result_free(run);
    assert_fails(dsge_run(&run, "absent.mod", NULL, test_log), DSGE_ERROR_FILE, "absent.mod");
    assert_null(run);
}

static int stop_at_check(void *user, const char *stage, double done, double total)
{
    (void)user, (void)done, (void)total;
    return strcmp(stage, "check") == 0;
}

TEST(so_does_a_cancellation)
{
    dsge_result_t *run = NULL;
    dsge_options_t *options = options_from("");
    write_file("test.mod", AR1 "steady; check; steady;");
    assert_ok(dsge_options_set_progress(options, stop_at_check, NULL, test_log));
    assert_int_equal(dsge_run(&run, "test.mod", options, NULL), DSGE_CANCELLED);
    assert_int_equal(dsge_result_count(run), 1);
    dsge_result_free(run);
    dsge_options_free(options);
}

static dsge_status_t run_file(void *context)
{
    (void)context;
    dsge_result_t *run = NULL;
    dsge_status_t status = dsge_run_files(&run, "test.mod", NULL, test_log);
    dsge_result_free(run);
    if (status == DSGE_OK) {
        status = dsge_run(&run, "test.mod", NULL, test_log);
        dsge_result_free(run);
    }
    return status;
}

TEST(any_allocation_may_fail)
{
    write_file("mode.csv", "rho\n0.4\n25\n");
    assert_ok(outcome_of(
        AR1
        "model_diagnostics; histval; y(0) = 3; end; varobs y;\n"
        "stoch_simul(order=1, irf=2, periods=9, drop=1, conditional_variance_decomposition=1) y;\n"
        "estimated_params; rho, beta_pdf, 0.5, 0.2; end;\n"
        "estimation(datafile=y, mode_file=mode, mode_compute=0, mh_replic=0, forecast=1);\n"
        "shock_groups; all = e, u; end; shock_decomposition(use_shock_groups);\n"
        "conditional_forecast_paths; var y; periods 1; values 2; end;\n"
        "conditional_forecast(parameter_set=calibration, controlled_varexo=(e), periods=2);"));
    assert_true(fail_each_allocation(run_file, NULL) > 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_IN_FOLDER(each_command_has_a_group_with_its_place),
        TEST_IN_FOLDER(commands_see_values_as_they_stand_and_options_persist),
        TEST_IN_FOLDER(what_is_lacking_is_named),
        TEST_IN_FOLDER(bad_options_name_their_command),
        TEST_IN_FOLDER(a_failure_keeps_what_came_before),
        TEST_IN_FOLDER(so_does_a_cancellation),
        TEST_IN_FOLDER(any_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
