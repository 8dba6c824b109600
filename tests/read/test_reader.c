/* Stepping through a file. */
#include "language/files.h"

#include "read/reader.h"

static dk_reader_t *reader_of(const char *text)
{
    dk_reader_t *reader = NULL;
    assert_ok(dk_reader_open_text(&reader, text, strlen(text), "test.mod", NULL, test_log));
    return reader;
}

static const dk_command_t *next(dk_reader_t *reader, const char *name)
{
    const dk_command_t *command = NULL;
    assert_ok(dk_reader_next(reader, &command, test_log));
    assert_string_equal(command == NULL ? "" : command->name, name);
    return command;
}

static double current(dk_reader_t *reader, const char *name)
{
    dsge_model_t *model = NULL;
    assert_ok(dk_reader_model(reader, &model, test_log));
    const double value = parameter_of(model, name);
    dsge_model_free(model);
    return value;
}

TEST(commands_come_with_the_model_as_it_stands)
{
    dk_reader_t *reader =
        reader_of(BASE "resid(1);\na = 0.1; shocks; var e = 4; end;\n"
                       "Stoch_Simul(IRF=8, nograph, irf_shocks=(e, u), label='x') y, c;"
                       "a = 0.2; check; a = a + 0.1; varobs y;");
    const dk_command_t *command = next(reader, "resid");
    assert_false(command->is_computing);
    assert_string_equal(command->options[0].value, "1");
    assert_close(current(reader, "a"), 0.5, 0);
    command = next(reader, "stoch_simul");
    assert_true(command->is_computing);
    assert_string_equal(command->place, "test.mod:6:1");
    assert_int_equal(command->option_count, 4);
    assert_string_equal(command->options[0].name, "irf");
    assert_string_equal(command->options[1].value, "");
    assert_string_equal(command->options[2].value, "(e, u)");
    assert_string_equal(command->options[3].value, "x");
    assert_int_equal(command->variable_count, 2);
    assert_string_equal(command->variables[1], "c");
    assert_close(current(reader, "a"), 0.1, 0);
    assert_close(current(reader, "stderr(e)"), 2, 0);
    next(reader, "check");
    assert_close(current(reader, "a"), 0.2, 0);
    next(reader, "");
    assert_close(current(reader, "a"), 0.3, 1e-15);
    dk_reader_free(reader);
}

static void check_row(const dk_command_row_t *row, const char *name, long first, long last,
                      double value)
{
    assert_string_equal(row->name, name);
    assert_int_equal(row->first, first);
    assert_int_equal(row->last, last);
    assert_close(row->value, value, 0);
}

TEST(blocks_come_as_rows)
{
    dk_reader_t *reader = reader_of(
        BASE
        "histval; y(-1) = b; end; shocks; var u = 1; var e; periods 1, 3:4; values 1 -0.5; end;"
        "conditional_forecast_paths; var y; periods 2; values (a + b); end;"
        "shock_groups(name=g); supply = e; 'the rest' = u, e; end;");
    check_row(&next(reader, "histval")->rows[0], "y", -1, -1, 2);
    const dk_command_t *command = next(reader, "shocks");
    assert_int_equal(command->row_count, 2);
    check_row(&command->rows[1], "e", 3, 4, -0.5);
    check_row(&next(reader, "conditional_forecast_paths")->rows[0], "y", 2, 2, 2.5);
    command = next(reader, "shock_groups");
    assert_int_equal(command->row_count, 3);
    assert_string_equal(command->rows[1].group, "the rest");
    assert_string_equal(command->rows[1].name, "u");
    dk_reader_free(reader);
}

TEST(one_may_go_on_after_a_failure)
{
    dk_reader_t *reader = reader_of(BASE "stoch_simul; simul;\na = ;\nforecast;");
    const dk_command_t *command = next(reader, "stoch_simul");
    assert_fails(dk_reader_next(reader, &command, test_log), DSGE_ERROR_UNSUPPORTED, "simul");
    assert_fails(dk_reader_next(reader, &command, test_log), DSGE_ERROR_SYNTAX, "test.mod:5:5");
    next(reader, "forecast");
    dk_reader_free(reader);
}

TEST(estimates_and_estimation_options_carry_on)
{
    dk_reader_t *reader =
        reader_of(BASE "estimated_params; a; end; estimation(nobs=9, presample=2);"
                       "b = 2*a; estimation(nobs=5);");
    dsge_model_t *model = NULL;
    next(reader, "estimation");
    assert_ok(dk_reader_model(reader, &model, test_log));
    assert_ok(dsge_model_set_parameter(model, "a", 0.75, test_log));
    assert_ok(dk_reader_adopt_estimates(reader, model, test_log));
    dsge_model_free(model);
    next(reader, "estimation");
    assert_close(current(reader, "b"), 1.5, 0);
    assert_ok(dk_reader_model(reader, &model, test_log));
    assert_string_equal(dsge_options_get(dsge_model_file_options(model), "nobs"), "5");
    assert_string_equal(dsge_options_get(dsge_model_file_options(model), "presample"), "2");
    dsge_model_free(model);
    dk_reader_free(reader);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_come_with_the_model_as_it_stands),
        cmocka_unit_test(blocks_come_as_rows),
        cmocka_unit_test(one_may_go_on_after_a_failure),
        cmocka_unit_test(estimates_and_estimation_options_carry_on),
    };
    return RUN_TESTS(tests);
}
