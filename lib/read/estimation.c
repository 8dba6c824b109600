/* Observables, their trends, and the estimated parameters. */
#include "read/state.h"

#include "model/distribution.h"
#include <math.h>

static dsge_status_t find_subject(dk_reader_t *reader, const dk_item_t *item, size_t *symbol)
{
    if (item->kind != DK_ITEM_VALUE) {
        return dk_symbol_of_moment_named(reader, item->name, item->other, symbol);
    }
    return dk_symbol_require(reader, item->name, DK_SYMBOLS(DK_SYMBOL_PARAMETER),
                             "a parameter; a standard deviation is written 'stderr NAME'", symbol);
}

/* An empty field, or NaN, leaves `*number` as it is. */
static dsge_status_t read_number(dk_reader_t *reader, const dk_item_t *item, size_t field,
                                 double *number)
{
    const dk_range_t expression = dk_field(reader, item, field);
    if (expression.count == 0) {
        return DSGE_OK;
    }
    dk_value_t value;
    DK_TRY(dk_calculate(reader, expression, DK_SCOPE_CALIBRATION, &value));
    if (dk_is_doubted(value)) {
        DK_WARN_AT(reader, item->name.at,
                   "a field of this line is not known, and counts as empty (%s)",
                   dk_doubt_reason(reader, value.doubt).text);
    }
    *number = isnan(value.number) ? *number : value.number;
    return DSGE_OK;
}

static dsge_status_t read_bounds(dk_reader_t *reader, const dk_item_t *item, size_t field,
                                 dk_estimated_t *estimated)
{
    DK_TRY(read_number(reader, item, field, &estimated->lower));
    DK_TRY(read_number(reader, item, field + 1, &estimated->upper));
    return estimated->lower <= estimated->upper
               ? DSGE_OK
               : DK_FAIL_AT(reader, item->name.at, DSGE_ERROR_MODEL,
                            "the lower bound %g is above the upper bound %g", estimated->lower,
                            estimated->upper);
}

static dsge_status_t read_prior(dk_reader_t *reader, const dk_item_t *item, dk_prior_spec_t *prior)
{
    char name[DK_MAX_NAME_LENGTH + 1];
    dk_format(name, sizeof name, "%.*s", DK_TEXT(reader, item->shape));
    prior->shape = dk_prior_shape_named(name);
    if (prior->shape == DK_PRIOR_NONE) {
        const char *shapes[DK_PRIOR_WEIBULL];
        for (size_t i = 0; i < DK_COUNT(shapes); i++) {
            shapes[i] = dk_prior_shape_name((dk_prior_shape_t)(i + 1));
        }
        dk_log_error(reader->log, "unknown prior shape '%s'", name);
        dk_log_suggest(reader->log, name, shapes, DK_COUNT(shapes));
        return DK_LOCATE(reader, item->shape.at, DSGE_ERROR_MODEL);
    }
    double *numbers[] = {&prior->mean, &prior->sd, &prior->p3, &prior->p4};
    for (size_t i = 0; i < DK_COUNT(numbers); i++) {
        DK_TRY(read_number(reader, item, item->fields_before_shape + i, numbers[i]));
    }
    return DSGE_OK;
}

static dsge_status_t read_entry(dk_reader_t *reader, const dk_item_t *item,
                                dk_estimated_t *estimated)
{
    const bool has_prior = item->shape.length > 0;
    const size_t before = has_prior ? item->fields_before_shape : item->fields.count;
    const size_t after = item->fields.count - before;
    if (before == 2 || before > 3 || (has_prior && (after < 2 || after > 5))) {
        return DK_FAIL_AT(reader, item->name.at, DSGE_ERROR_SYNTAX,
                          "expected NAME [, INITIAL [, LOWER, UPPER]] "
                          "[, SHAPE, MEAN, SD [, P3 [, P4 [, SCALE]]]]");
    }
    DK_TRY(before >= 1 ? read_number(reader, item, 0, &estimated->initial) : DSGE_OK);
    DK_TRY(before == 3 ? read_bounds(reader, item, 1, estimated) : DSGE_OK);
    return has_prior ? read_prior(reader, item, &estimated->prior) : DSGE_OK;
}

static dsge_status_t add_entry(dk_reader_t *reader, const dk_statement_t *block,
                               const dk_item_t *item)
{
    dk_state_t *state = &reader->state;
    dk_entry_t entry = {.at = item->name.at,
                        .estimated = {.initial = NAN,
                                      .lower = -INFINITY,
                                      .upper = INFINITY,
                                      .prior = {DK_PRIOR_NONE, NAN, NAN, NAN, NAN}}};
    DK_TRY(find_subject(reader, item, &entry.symbol));
    DK_TRY(read_entry(reader, item, &entry.estimated));
    entry.estimated.parameter = reader->symbols[entry.symbol].target;
    uint32_t *number = &state->cells[entry.symbol].entry;
    if (*number != 0 && state->entries[*number - 1].at > block->span.at) {
        return DK_FAIL_AT(reader, entry.at, DSGE_ERROR_MODEL, "this is already estimated at %s",
                          DK_PLACE(reader, state->entries[*number - 1].at));
    }
    if (state->entry_count == DK_MAX_ESTIMATED) {
        return DK_FAIL_AT(reader, entry.at, DSGE_ERROR_LIMIT,
                          "over the limit of %d estimated parameters", DK_MAX_ESTIMATED);
    }
    if (!dk_grow(&state->entries, &state->entry_capacity, state->entry_count + 1, sizeof entry)) {
        return DK_FAIL_MEMORY(reader->log);
    }
    *number = *number != 0 ? *number : (uint32_t)++state->entry_count;
    state->entries[*number - 1] = entry;
    return DSGE_OK;
}

static dsge_status_t read_estimated_params(dk_reader_t *reader, const dk_statement_t *statement)
{
    dk_state_t *state = &reader->state;
    const bool overwrites = dk_has_option(reader, statement->options, "overwrite");
    if (state->entry_count > 0 && !overwrites) {
        DK_WARN_AT(reader, statement->span.at, "%s",
                   "this block adds to the earlier estimated_params, as from Dynare 6 on; "
                   "estimated_params(overwrite) would replace it");
    }
    while (overwrites && state->entry_count > 0) {
        state->cells[state->entries[--state->entry_count].symbol].entry = 0;
    }
    DK_EACH_ITEM (item, reader, statement) {
        if (dk_word_is(reader, item->name, "dsge_prior_weight")) {
            DK_WARN_AT(reader, item->name.at, "%s",
                       "dsge_prior_weight is passed over: DSGE-VAR estimation is not supported");
        } else {
            DK_TRY(add_entry(reader, statement, item));
        }
    }
    return DSGE_OK;
}

/* A line of estimated_params_init or estimated_params_bounds. */
static dsge_status_t amend_entry(dk_reader_t *reader, const dk_item_t *item, bool is_initial)
{
    if (item->shape.length > 0 || item->fields.count != (is_initial ? 1 : 2)) {
        return DK_FAIL_AT(reader, item->name.at, DSGE_ERROR_SYNTAX, "expected NAME, %s",
                          is_initial ? "INITIAL" : "LOWER, UPPER");
    }
    size_t symbol = 0;
    DK_TRY(find_subject(reader, item, &symbol));
    const size_t number = reader->state.cells[symbol].entry;
    if (number == 0) {
        DK_WARN_AT(reader, item->name.at, "%s",
                   "this line is passed over, as no estimated_params before it lists the name");
        return DSGE_OK;
    }
    dk_estimated_t *estimated = &reader->state.entries[number - 1].estimated;
    return is_initial ? read_number(reader, item, 0, &estimated->initial)
                      : read_bounds(reader, item, 0, estimated);
}

static dsge_status_t read_trends(dk_reader_t *reader, const dk_statement_t *statement)
{
    DK_EACH_ITEM (item, reader, statement) {
        size_t symbol = 0;
        DK_TRY(dk_symbol_require(reader, item->name, DK_SYMBOLS(DK_SYMBOL_VARIABLE), "a variable",
                                 &symbol));
        reader->state.cells[symbol].observation_trend = dk_field(reader, item, 0);
    }
    return DSGE_OK;
}

dsge_status_t dk_read_estimation_setup(dk_reader_t *reader, const dk_statement_t *statement)
{
    dk_state_t *state = &reader->state;
    switch (statement->kind) {
    case DK_STATEMENT_VAROBS:
        if (state->varobs != NULL) {
            DK_WARN_AT(reader, statement->span.at, "this replaces the varobs at %s",
                       DK_PLACE(reader, state->varobs->span.at));
        }
        state->varobs = statement;
        return DSGE_OK;
    case DK_STATEMENT_OBSERVATION_TRENDS:
        return read_trends(reader, statement);
    case DK_STATEMENT_ESTIMATED_PARAMS:
        return read_estimated_params(reader, statement);
    case DK_STATEMENT_ESTIMATION:
        state->first_estimation = state->first_estimation ? state->first_estimation : statement;
        state->last_estimation = statement;
        return DSGE_OK;
    default:
        state->starts_from_calibration |=
            dk_has_option(reader, statement->options, "use_calibration");
        DK_EACH_ITEM (item, reader, statement) {
            DK_TRY(amend_entry(reader, item, statement->kind == DK_STATEMENT_ESTIMATED_INIT));
        }
        return DSGE_OK;
    }
}

dsge_status_t dk_define_estimation(dk_reader_t *reader, const dk_state_t *setup,
                                   dk_definition_t *definition)
{
    for (size_t i = 0; i < reader->names.count; i++) {
        const dk_symbol_t *symbol = &reader->symbols[i];
        if (symbol->kind == DK_SYMBOL_VARIABLE) {
            DK_TRY(dk_translate(reader, setup->cells[i].observation_trend, DK_SCOPE_PARAMETERS,
                                &definition->graph,
                                &definition->variable_details[symbol->index].observation_trend));
        }
    }
    if (setup->first_estimation != NULL && setup->earlier_loglinear != NULL) {
        DK_TRY(dk_inherit_loglinear(reader, setup, definition->file_options));
    }
    for (const dk_statement_t *statement = setup->first_estimation;
         statement != NULL && statement <= setup->last_estimation; statement++) {
        if (statement->kind == DK_STATEMENT_ESTIMATION) {
            DK_TRY(dk_define_file_options(reader, statement, definition->file_options));
        }
    }
    return DSGE_OK;
}

static dsge_status_t set_observables(dk_reader_t *reader, const dk_statement_t *varobs,
                                     dsge_model_t *model)
{
    if (varobs->items.count > DK_MAX_ESTIMATED) {
        return DK_FAIL_AT(reader, varobs->span.at, DSGE_ERROR_LIMIT,
                          "over the limit of %d observables", DK_MAX_ESTIMATED);
    }
    DK_EACH_ITEM (item, reader, varobs) {
        size_t symbol = 0;
        DK_TRY(dk_symbol_require(reader, item->name, DK_SYMBOLS(DK_SYMBOL_VARIABLE), "a variable",
                                 &symbol));
        const size_t variable = reader->symbols[symbol].index;
        if (dk_model_observable_index(model, variable) != DK_NONE) {
            return DK_FAIL_AT(reader, item->name.at, DSGE_ERROR_MODEL,
                              "the observable '%.*s' is named twice", DK_TEXT(reader, item->name));
        }
        model->observables[model->observable_count] = variable;
        model->observable_names[model->observable_count++] =
            model->definition->variables.items[variable];
    }
    return DSGE_OK;
}

/* NaN if the file has not calibrated it. */
static double calibrated(const dk_reader_t *reader, const dk_state_t *state, size_t symbol)
{
    if (!dk_is_given(reader, state, symbol)) {
        return NAN;
    }
    const dk_cell_t *cell = &state->cells[symbol];
    const size_t *spreads = reader->symbols[symbol].spreads;
    return cell->is_covariance ? cell->value.number / (calibrated(reader, state, spreads[0]) *
                                                       calibrated(reader, state, spreads[1]))
                               : cell->value.number;
}

static double initial_value(const dk_reader_t *reader, const dk_state_t *setup, size_t symbol,
                            const dk_estimated_t *estimated)
{
    if (!isnan(estimated->initial)) {
        return estimated->initial;
    }
    const double calibration = calibrated(reader, setup, symbol);
    dk_distribution_t prior;
    if (estimated->prior.shape == DK_PRIOR_NONE ||
        dk_distribution_of(&prior, estimated, NULL) != DSGE_OK) {
        return isnan(calibration) ? estimated->prior.mean : calibration;
    }
    const bool is_allowed = calibration > prior.from && calibration < prior.to &&
                            calibration >= estimated->lower && calibration <= estimated->upper;
    return setup->starts_from_calibration && is_allowed ? calibration : prior.mean;
}

/* Mostly a slip for the shock that drives the variable. A host may yet observe it. */
static void warn_of_idle_errors(dk_reader_t *reader, const dk_state_t *setup,
                                const dsge_model_t *model)
{
    for (size_t i = 0; i < reader->names.count; i++) {
        const dk_symbol_t *symbol = &reader->symbols[i];
        if (!symbol->is_settable || symbol->target.kind != DK_NOISE_STDERR ||
            dk_model_observable_index(model, symbol->target.first) != DK_NONE) {
            continue;
        }
        const size_t entry = i < setup->cell_capacity ? setup->cells[i].entry : 0;
        if (entry != 0 || calibrated(reader, &reader->state, i) > 0) {
            DK_WARN_AT(reader,
                       entry != 0 ? setup->entries[entry - 1].at : reader->state.cells[i].at,
                       "'%s' is not a shock, so this is its measurement error, which has no effect "
                       "unless it is in varobs",
                       model->definition->variables.items[symbol->target.first]);
        }
    }
}

dsge_status_t dk_set_up_estimation(dk_reader_t *reader, const dk_state_t *setup,
                                   dsge_model_t *model)
{
    DK_TRY(setup->varobs == NULL ? DSGE_OK : set_observables(reader, setup->varobs, model));
    warn_of_idle_errors(reader, setup, model);
    for (size_t i = 0; i < setup->entry_count; i++) {
        const dk_entry_t *entry = &setup->entries[i];
        const dk_place_t place = dk_source_place(&reader->source, entry->at);
        dk_estimated_t estimated = entry->estimated;
        estimated.place = place.text;
        estimated.name = reader->names.items[entry->symbol];
        estimated.initial = initial_value(reader, setup, entry->symbol, &estimated);
        DK_TRY(dk_model_add_estimated(model, &estimated, reader->log));
        if (isnan(calibrated(reader, &reader->state, entry->symbol)) &&
            isfinite(estimated.initial)) {
            dk_model_store(model, estimated.parameter, false, estimated.initial);
        }
    }
    return DSGE_OK;
}
