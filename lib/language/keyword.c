#include "language/keyword.h"

#define DECLARES(word, symbol)                              \
    {                                                       \
        word, DK_STATEMENT_DECLARATION, symbol, NULL, false \
    }
#define LACKED_LINE(word, kind, what)                                \
    {                                                                \
        word, DK_STATEMENT_##kind, DK_SYMBOL_UNDECLARED, what, false \
    }
#define LACKED_BLOCK(word, kind, what)                              \
    {                                                               \
        word, DK_STATEMENT_##kind, DK_SYMBOL_UNDECLARED, what, true \
    }
#define LINE(word, kind) LACKED_LINE(word, kind, NULL)
#define BLOCK(word, kind) LACKED_BLOCK(word, kind, NULL)

#define RAMSEY "Ramsey policy"
#define OCCBIN "OccBin (occasionally binding constraints)"
#define FORESIGHT "perfect foresight simulation"
#define SWITCHING "Markov-switching VAR analysis"
#define EDITING "editing a model after it is declared"

static const dk_keyword_t keywords[] = {
    DECLARES("var", DK_SYMBOL_VARIABLE),
    DECLARES("varexo", DK_SYMBOL_SHOCK),
    DECLARES("varexo_det", DK_SYMBOL_DETERMINISTIC),
    DECLARES("parameters", DK_SYMBOL_PARAMETER),
    DECLARES("trend_var", DK_SYMBOL_TREND),
    DECLARES("log_trend_var", DK_SYMBOL_TREND),
    LINE("change_type", CHANGE_TYPE),
    LINE("predetermined_variables", PREDETERMINED),
    BLOCK("model", MODEL),
    BLOCK("steady_state_model", STEADY_STATE_MODEL),
    LINE("varobs", VAROBS),
    BLOCK("observation_trends", OBSERVATION_TRENDS),
    BLOCK("estimated_params", ESTIMATED_PARAMS),
    BLOCK("estimated_params_init", ESTIMATED_INIT),
    BLOCK("estimated_params_bounds", ESTIMATED_BOUNDS),
    LINE("estimation", ESTIMATION),
    BLOCK("initval", INITVAL),
    BLOCK("endval", INITVAL),
    BLOCK("homotopy_setup", HOMOTOPY),
    BLOCK("histval", HISTVAL),
    BLOCK("shocks", SHOCKS),
    LINE("sigma_e", SIGMA_E),
    BLOCK("mshocks", PATHS),
    BLOCK("conditional_forecast_paths", PATHS),
    BLOCK("shock_groups", SHOCK_GROUPS),
    LINE("stoch_simul", COMPUTING),
    LINE("calib_smoother", COMPUTING),
    LINE("forecast", COMPUTING),
    LINE("conditional_forecast", COMPUTING),
    LINE("shock_decomposition", COMPUTING),
    LINE("realtime_shock_decomposition", COMPUTING),
    LINE("initial_condition_decomposition", COMPUTING),
    LINE("identification", COMPUTING),
    LINE("dynare_sensitivity", COMPUTING),
    LINE("sensitivity", COMPUTING),
    LINE("method_of_moments", COMPUTING),
    LINE("prior_function", COMPUTING),
    LINE("posterior_function", COMPUTING),
    LINE("model_comparison", COMPUTING),
    LINE("osr", COMPUTING),
    LINE("bvar_density", COMPUTING),
    LINE("bvar_forecast", COMPUTING),
    LINE("smoother2histval", COMPUTING),
    LINE("steady", COMMAND),
    LINE("check", COMMAND),
    LINE("resid", COMMAND),
    LINE("model_diagnostics", COMMAND),
    LINE("model_info", COMMAND),
    LINE("periods", COMMAND),
    LINE("set_dynare_seed", COMMAND),
    LINE("plot_conditional_forecast", COMMAND),
    LINE("plot_shock_decomposition", COMMAND),
    LINE("squeeze_shock_decomposition", COMMAND),
    LINE("rplot", COMMAND),
    LINE("dynatype", COMMAND),
    LINE("dynasave", COMMAND),
    LINE("save_params_and_steady_state", COMMAND),
    LACKED_LINE("ramsey_model", OTHER_MODEL, RAMSEY),
    LACKED_LINE("ramsey_policy", OTHER_MODEL, RAMSEY),
    LACKED_BLOCK("ramsey_constraints", OTHER_MODEL, RAMSEY),
    LACKED_LINE("discretionary_policy", OTHER_MODEL, "optimal policy under discretion"),
    LACKED_BLOCK("occbin_constraints", OTHER_MODEL, OCCBIN),
    LACKED_LINE("model_remove", OTHER_MODEL, EDITING),
    LACKED_LINE("var_remove", OTHER_MODEL, EDITING),
    LACKED_LINE("model_options", OTHER_MODEL, EDITING),
    LACKED_BLOCK("model_replace", OTHER_MODEL, EDITING),
    LACKED_LINE("var_model", OTHER_MODEL, "semi-structural modelling"),
    LACKED_LINE("trend_component_model", OTHER_MODEL, "semi-structural modelling"),
    LACKED_LINE("var_expectation_model", OTHER_MODEL, "semi-structural modelling"),
    LACKED_LINE("pac_model", OTHER_MODEL, "semi-structural modelling"),
    LACKED_LINE("heterogeneity_dimension", OTHER_MODEL, "heterogeneous-agent modelling"),
    LACKED_LINE("markov_switching", REFUSED, SWITCHING),
    LACKED_LINE("svar", REFUSED, SWITCHING),
    LACKED_LINE("sbvar", REFUSED, SWITCHING),
    LACKED_LINE("ms_estimation", REFUSED, SWITCHING),
    LACKED_LINE("ms_simulation", REFUSED, SWITCHING),
    LACKED_LINE("ms_compute_mdd", REFUSED, SWITCHING),
    LACKED_LINE("ms_compute_probabilities", REFUSED, SWITCHING),
    LACKED_LINE("ms_irf", REFUSED, SWITCHING),
    LACKED_LINE("ms_forecast", REFUSED, SWITCHING),
    LACKED_LINE("ms_variance_decomposition", REFUSED, SWITCHING),
    LACKED_BLOCK("svar_identification", REFUSED, SWITCHING),
    LACKED_LINE("simul", REFUSED, FORESIGHT),
    LACKED_LINE("perfect_foresight_setup", REFUSED, FORESIGHT),
    LACKED_LINE("perfect_foresight_solver", REFUSED, FORESIGHT),
    LACKED_LINE("perfect_foresight_with_expectation_errors_setup", REFUSED, FORESIGHT),
    LACKED_LINE("perfect_foresight_with_expectation_errors_solver", REFUSED, FORESIGHT),
    LACKED_LINE("extended_path", REFUSED, FORESIGHT),
    LACKED_LINE("occbin_setup", REFUSED, OCCBIN),
    LACKED_LINE("occbin_solver", REFUSED, OCCBIN),
    LACKED_LINE("occbin_graph", REFUSED, OCCBIN),
    LACKED_LINE("occbin_write_regimes", REFUSED, OCCBIN),
    LACKED_LINE("evaluate_planner_objective", REFUSED, RAMSEY),
    LACKED_LINE("load_params_and_steady_state", REFUSED, "reading values from another file"),
    LACKED_LINE("initval_file", UNHEEDED, "reading values from another file"),
    LACKED_LINE("histval_file", UNHEEDED, "reading values from another file"),
    LACKED_LINE("dsample", UNHEEDED, "choosing the sample outside 'estimation'"),
    LACKED_LINE("set_time", UNHEEDED, "choosing the sample outside 'estimation'"),
    LACKED_LINE("data", UNHEEDED, "choosing the sample outside 'estimation'"),
    LACKED_LINE("unit_root_vars", UNHEEDED, "this old form of diffuse_filter"),
    LACKED_BLOCK("heteroskedastic_shocks", UNHEEDED,
                 "scaling shocks in the model file, in place of the option scale_shocks,"),
    LACKED_BLOCK("filter_initial_state", UNHEEDED,
                 "a start for the filter set up by the model file"),
    LACKED_BLOCK("estimated_params_remove", UNHEEDED, "removing estimated parameters"),
    LACKED_BLOCK("irf_calibration", UNHEEDED, "a prior on responses or moments"),
    LACKED_BLOCK("moment_calibration", UNHEEDED, "a prior on responses or moments"),
    LACKED_BLOCK("deterministic_trends", UNHEEDED, "a trend in the variables"),
    LINE("external_function", EXTERNAL_FUNCTION),
    LINE("model_local_variable", IGNORED),
    LINE("planner_objective", IGNORED),
    LINE("osr_params", IGNORED),
    LINE("varexobs", IGNORED),
    LINE("compilation_setup", IGNORED),
    LINE("print_bytecode_dynamic_model", IGNORED),
    LINE("print_bytecode_static_model", IGNORED),
    LINE("write_latex_original_model", IGNORED),
    LINE("write_latex_dynamic_model", IGNORED),
    LINE("write_latex_static_model", IGNORED),
    LINE("write_latex_steady_state_model", IGNORED),
    BLOCK("optim_weights", IGNORED),
    BLOCK("osr_params_bounds", IGNORED),
    BLOCK("matched_moments", IGNORED),
    BLOCK("matched_irfs", IGNORED),
    BLOCK("matched_irfs_weights", IGNORED),
    BLOCK("epilogue", IGNORED),
    BLOCK("init2shocks", IGNORED),
    BLOCK("generate_irfs", IGNORED),
};

const dk_keyword_t *dk_keyword_find(const char *text, dk_span_t word)
{
    for (size_t i = 0; i < DK_COUNT(keywords); i++) {
        if (dk_span_is_any_case(text, word, keywords[i].name)) {
            return &keywords[i];
        }
    }
    return NULL;
}

const char *dk_keyword_nearest(const char *word)
{
    const char *names[DK_COUNT(keywords)];
    for (size_t i = 0; i < DK_COUNT(keywords); i++) {
        names[i] = keywords[i].name;
    }
    return dk_nearest_name(word, names, DK_COUNT(keywords));
}
