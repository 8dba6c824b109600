#include "assemble/matrices/forms.h"

#include <math.h>
#include <string.h>

const char *const dk_list_names[DK_LIST_CONSTANT] = {
    "static",    "predetermined", "forward", "endogenous", "states",
    "exogenous", "observables",   "shocks",  "parameters",
};

/* clang-format off */
#define ONLY(list) {DK_LIST_##list, DK_LIST_##list}
#define DYNAMIC {DK_LIST_PREDETERMINED, DK_LIST_FORWARD}
#define DRIVEN_BY(name)                                       \
    {name, ONLY(EXOGENOUS), ONLY(EXOGENOUS), -1, false},      \
    {"X", ONLY(EXOGENOUS), ONLY(SHOCKS), 0, false}
#define OBSERVED_BY(name)                                                        \
    {name, ONLY(OBSERVABLES), {DK_LIST_STATIC, DK_LIST_EXOGENOUS}, 0, false},    \
    {"mean", ONLY(OBSERVABLES), ONLY(CONSTANT), 0, false}

/* Ireland (2005), equations (21) and (22). */
static const dk_matrix_role_t klein[] = {
    {"A", DYNAMIC, DYNAMIC, 1, true},
    {"B", DYNAMIC, DYNAMIC, 0, false},
    {"C", DYNAMIC, ONLY(EXOGENOUS), 0, false},
    DRIVEN_BY("P"),
    OBSERVED_BY("Z"),
};

/* Ireland (2004), equations (14) to (16). */
static const dk_matrix_role_t static_block[] = {
    {"A", ONLY(STATIC), ONLY(STATIC), 0, true},
    {"B", ONLY(STATIC), DYNAMIC, 0, false},
    {"C", ONLY(STATIC), ONLY(EXOGENOUS), 0, false},
    {"D", DYNAMIC, DYNAMIC, 1, true},
    {"F", DYNAMIC, ONLY(STATIC), 1, true},
    {"G", DYNAMIC, DYNAMIC, 0, false},
    {"H", DYNAMIC, ONLY(STATIC), 0, false},
    {"J", DYNAMIC, ONLY(EXOGENOUS), 0, false},
    DRIVEN_BY("P"),
    OBSERVED_BY("Z"),
};

/* Christiano, Eichenbaum and Evans (2001), equations (B.5) and (B.6). */
static const dk_matrix_role_t second_order[] = {
    {"alpha0", ONLY(ENDOGENOUS), ONLY(ENDOGENOUS), 1, true},
    {"alpha1", ONLY(ENDOGENOUS), ONLY(ENDOGENOUS), 0, true},
    {"alpha2", ONLY(ENDOGENOUS), ONLY(ENDOGENOUS), -1, true},
    {"beta0", ONLY(ENDOGENOUS), ONLY(EXOGENOUS), 1, true},
    {"beta1", ONLY(ENDOGENOUS), ONLY(EXOGENOUS), 0, true},
    DRIVEN_BY("rho"),
    OBSERVED_BY("Z"),
};

/* Ireland (2005), equations (33) and (34). */
static const dk_matrix_role_t state_space[] = {
    {"A", ONLY(STATES), ONLY(STATES), -1, false},
    {"B", ONLY(STATES), ONLY(SHOCKS), 0, false},
    OBSERVED_BY("C"),
};
/* clang-format on */

dk_form_t dk_form_of(dsge_form_t form)
{
    switch (form) {
    case DSGE_FORM_KLEIN:
        return (dk_form_t){klein, DK_COUNT(klein)};
    case DSGE_FORM_STATIC_BLOCK:
        return (dk_form_t){static_block, DK_COUNT(static_block)};
    case DSGE_FORM_SECOND_ORDER:
        return (dk_form_t){second_order, DK_COUNT(second_order)};
    case DSGE_FORM_STATE_SPACE:
        return (dk_form_t){state_space, DK_COUNT(state_space)};
    default:
        return (dk_form_t){NULL, 0};
    }
}

const char *dk_given_name(dsge_form_t form, size_t index)
{
    if (index < dk_form_of(form).count) {
        return dk_form_of(form).roles[index].name;
    }
    if (form != DSGE_FORM_SECOND_ORDER || index < DK_MAX_MATRICES) {
        return NULL;
    }
    return index == DK_EQUATION_LAGS ? "equation_lags" : "variable_lags";
}

static dsge_status_t check_elements(const dk_matrix_form_t *host, const double *elements,
                                    dsge_log_t *log)
{
    for (size_t m = 0, at = 0; m < host->form.count; m++) {
        for (size_t i = 0; i < host->lengths[m]; i++, at++) {
            if (host->is_fixed[at] ? elements[at] == host->defaults[at] : isfinite(elements[at])) {
                continue;
            }
            return DK_FAIL(log, host->is_fixed[at] ? DSGE_ERROR_ARGUMENT : DSGE_NOT_FINITE,
                           "the host's function gives %g for %s(%zu,%zu)%s", elements[at],
                           host->form.roles[m].name, i % host->rows[m] + 1, i / host->rows[m] + 1,
                           host->is_fixed[at] ? ", which was set to a fixed value and not to NaN"
                                              : "");
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_matrix_form_fill(const dk_definition_t *definition, double *inputs,
                                  dsge_log_t *log)
{
    const dk_matrix_form_t *host = definition->matrix_form;
    double *elements = inputs + definition->parameters.count;
    double *matrices[DK_MAX_MATRICES] = {elements};
    for (size_t m = 1; m < host->form.count; m++) {
        matrices[m] = matrices[m - 1] + host->lengths[m - 1];
    }
    memcpy(elements, host->defaults, definition->element_count * sizeof *elements);
    const int code = host->function(host->user, inputs, definition->parameters.count, matrices,
                                    host->lengths, host->form.count);
    if (code != 0) {
        return DK_FAIL(log, DSGE_INFEASIBLE,
                       "there are no matrices at these parameters: the host's function returned %d",
                       code);
    }
    return check_elements(host, elements, log);
}
