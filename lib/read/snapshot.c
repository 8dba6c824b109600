/* Making a model of the values that the file has given so far. */
#include "read/state.h"

#include <math.h>

enum {
    MOST_NAMED = 5 /* parameters or guesses with no value that draw a warning each */
};

/* A parameter that only steady_state_model could set has no value once that is passed over. */
static dk_value_t value_of(const dk_reader_t *reader, size_t symbol)
{
    if (reader->symbols[symbol].is_set_by_steady_model &&
        reader->outside_steady_function.length > 0) {
        return (dk_value_t){.number = NAN, .doubt.span = reader->outside_steady_function};
    }
    return dk_is_given(reader, &reader->state, symbol) ? reader->state.cells[symbol].value
                                                       : (dk_value_t){.number = NAN};
}

/* A correlation whose shocks were given other variances later keeps its covariance. */
static bool keeps_covariance(const dk_reader_t *reader, size_t symbol)
{
    const dk_cell_t *cell = &reader->state.cells[symbol];
    return !isnan(cell->implied_covariance) &&
           cell->implied_covariance != dk_implied_covariance(reader, symbol);
}

/* Carries formulas from the history into the definition. The walk keeps the images of nodes. */
typedef struct carrier {
    dk_reader_t *reader;
    dk_definition_t *definition;
    dk_walk_t walk;
} carrier_t;

static dk_node_t image_of(const carrier_t *carrier, const dk_expression_t *node)
{
    const dk_reader_t *reader = carrier->reader;
    dk_graph_t *graph = &carrier->definition->graph;
    if (node->kind == DK_NODE_OPERATION) {
        const dk_node_t left = carrier->walk.visits[node->left].image;
        return dk_operator_is_binary(node->op)
                   ? dk_graph_binary(graph, node->op, left, carrier->walk.visits[node->right].image)
                   : dk_graph_unary(graph, node->op, left);
    }
    if (node->kind == DK_NODE_CONSTANT) {
        return dk_graph_constant(graph, node->value);
    }
    const dk_version_t *version = &reader->versions[node->symbol];
    return reader->state.cells[version->symbol].version == node->symbol + 1
               ? dk_graph_symbol(graph, DK_NODE_PARAMETER, reader->symbols[version->symbol].index,
                                 0)
               : dk_graph_constant(graph, version->number);
}

static dsge_status_t carry_formula(carrier_t *carrier, size_t symbol)
{
    dk_reader_t *reader = carrier->reader;
    dk_definition_t *definition = carrier->definition;
    const dk_cell_t *cell = &reader->state.cells[symbol];
    if (!dk_is_given(reader, &reader->state, symbol) || keeps_covariance(reader, symbol) ||
        (dk_is_doubted(cell->value) && !cell->value.doubt.is_unset)) {
        return DSGE_OK;
    }
    dk_walk_t *walk = &carrier->walk;
    const size_t count = dk_walk_from(walk, &reader->history, cell->value.node, 0);
    DK_TRY(dk_check_graph(reader, &reader->history, cell->at));
    for (size_t i = 0; i < count; i++) {
        const dk_node_t node = walk->order[i];
        walk->visits[node].image = image_of(carrier, &reader->history.nodes[node]);
    }
    DK_TRY(dk_check_graph(reader, &definition->graph, cell->at));
    const dk_node_t value = walk->visits[cell->value.node].image;
    if (definition->graph.nodes[value].kind != DK_NODE_CONSTANT) {
        definition->formulas[definition->formula_count++] =
            (dk_formula_t){reader->symbols[symbol].target, cell->is_covariance, value,
                           dk_pool_text(&definition->pool, DK_PLACE(reader, cell->at))};
    }
    return DSGE_OK;
}

static dsge_status_t define_formulas(dk_reader_t *reader, dk_definition_t *definition)
{
    carrier_t carrier = {.reader = reader, .definition = definition};
    definition->formulas = DK_NEW(&definition->pool, dk_formula_t, reader->names.count);
    dsge_status_t status = definition->pool.failed ? DK_FAIL_MEMORY(reader->log) : DSGE_OK;
    for (size_t i = 0; status == DSGE_OK && i < reader->state.version_count; i++) {
        const size_t symbol = reader->versions[i].symbol;
        if (reader->state.cells[symbol].version == i + 1) {
            status = carry_formula(&carrier, symbol);
        }
    }
    for (size_t i = 0; status == DSGE_OK && i < reader->names.count; i++) {
        if (reader->symbols[i].is_settable && reader->symbols[i].kind != DK_SYMBOL_PARAMETER) {
            status = carry_formula(&carrier, i);
        }
    }
    dk_walk_free(&carrier.walk);
    return status == DSGE_OK && definition->pool.failed ? DK_FAIL_MEMORY(reader->log) : status;
}

static dsge_status_t store_moment(dk_reader_t *reader, size_t symbol, dsge_model_t *model)
{
    const dk_cell_t *cell = &reader->state.cells[symbol];
    const dk_parameter_t target = reader->symbols[symbol].target;
    const bool is_kept = keeps_covariance(reader, symbol);
    if (is_kept) {
        DK_WARN_AT(reader, cell->at, "%s",
                   "a later variance changes this correlation: as in Dynare, the covariance stays");
    }
    DK_TRY(dk_model_reserve(model, target, reader->log));
    dk_model_store(model, target, is_kept || cell->is_covariance,
                   is_kept ? cell->implied_covariance : cell->value.number);
    return DSGE_OK;
}

static dsge_status_t store_level(dk_reader_t *reader, size_t index, dsge_model_t *model,
                                 size_t *missing)
{
    const dk_symbol_t *symbol = &reader->symbols[index];
    const dk_cell_t *cell = &reader->state.cells[index];
    const double number = cell->value.number;
    const char *name = reader->names.items[index];
    if (symbol->kind != DK_SYMBOL_VARIABLE) {
        const size_t before = symbol->kind == DK_SYMBOL_SHOCK ? 0 : reader->counts[DK_SYMBOL_SHOCK];
        model->exogenous_levels[before + symbol->index] = number;
        return isfinite(number) ? DSGE_OK
                                : DK_FAIL_AT(reader, cell->at, DSGE_ERROR_MODEL,
                                             "the steady state of '%s' cannot be %g", name, number);
    }
    if (isfinite(number)) {
        model->steady_guess[symbol->index] = number;
    } else if (++*missing > MOST_NAMED) {
        return DSGE_OK;
    } else if (dk_is_doubted(cell->value)) {
        DK_WARN_AT(reader, cell->at, "the guess for '%s' is not known, and 0 stands for it (%s)",
                   name, dk_doubt_reason(reader, cell->value.doubt).text);
    } else {
        DK_WARN_AT(reader, cell->at, "the guess for '%s' is %g, and 0 stands for it", name, number);
    }
    return DSGE_OK;
}

static dsge_status_t store_values(dk_reader_t *reader, const dk_state_t *setup, dsge_model_t *model)
{
    size_t missing_guesses = 0;
    for (size_t i = 0; i < reader->names.count; i++) {
        const dk_symbol_t *symbol = &reader->symbols[i];
        const dk_value_t value = value_of(reader, i);
        if (symbol->kind == DK_SYMBOL_PARAMETER) {
            model->parameters[symbol->index] = value.number;
            continue;
        }
        const bool is_estimated =
            setup != NULL && i < setup->cell_capacity && setup->cells[i].entry != 0;
        if (!dk_is_given(reader, &reader->state, i) || (dk_is_doubted(value) && is_estimated)) {
            continue;
        }
        /* A steady state needs no variances. */
        if (dk_is_doubted(value) && symbol->kind != DK_SYMBOL_VARIABLE &&
            (setup != NULL || !symbol->is_settable)) {
            return DK_FAIL_AT(reader, reader->state.cells[i].at,
                              value.doubt.is_unset ? DSGE_ERROR_MODEL : DSGE_ERROR_UNSUPPORTED,
                              "the value for this shock is not known (%s)",
                              dk_doubt_reason(reader, value.doubt).text);
        }
        DK_TRY(symbol->is_settable ? store_moment(reader, i, model)
                                   : store_level(reader, i, model, &missing_guesses));
    }
    return DSGE_OK;
}

/* A slip in the name of a parameter makes its assignment a line of MATLAB. */
static void warn_of_slip(dk_reader_t *reader, size_t parameter)
{
    const char *name = reader->names.items[parameter];
    for (size_t i = 0; i < reader->names.count; i++) {
        const bool is_stray = i == parameter
                                  ? true
                                  : reader->symbols[i].kind == DK_SYMBOL_UNDECLARED &&
                                        dk_nearest_name(reader->names.items[i], &name, 1);
        if (reader->state.cells[i].is_in_workspace && is_stray) {
            DK_WARN_AT(reader, reader->state.cells[i].workspace_at,
                       "the parameter '%s' has no value, and this sets only a MATLAB variable '%s'",
                       name, reader->names.items[i]);
            return;
        }
    }
}

/* They may yet be set from outside, so it is for the solver to refuse them. */
static void explain_missing_values(dk_reader_t *reader, const dsge_model_t *model)
{
    size_t count = 0;
    for (size_t i = 0; i < reader->names.count; i++) {
        const dk_symbol_t *symbol = &reader->symbols[i];
        const dk_value_t value = value_of(reader, i);
        if (symbol->kind != DK_SYMBOL_PARAMETER || !symbol->is_used ||
            (symbol->is_set_by_steady_model && reader->outside_steady_function.length == 0)) {
            continue;
        }
        const double number = model->parameters[symbol->index];
        if ((!isnan(number) && !dk_is_doubted(value)) || ++count > MOST_NAMED) {
            continue;
        }
        if (dk_is_doubted(value)) {
            dk_warn(reader->log, "%s, so the parameter '%s' %s",
                    dk_doubt_reason(reader, value.doubt).text, reader->names.items[i],
                    isnan(number) ? "has no value" : "takes its initial value for estimation");
        } else if (reader->state.cells[i].is_given) {
            DK_WARN_AT(reader, reader->state.cells[i].at, "the parameter '%s' comes out as NaN",
                       reader->names.items[i]);
        } else {
            warn_of_slip(reader, i);
        }
    }
}

static dsge_status_t build(dk_reader_t *reader, const dk_state_t *setup,
                           dk_definition_t *definition, dsge_model_t **model)
{
    dsge_log_t *log = reader->log;
    reader->shift_work = 0;
    definition->steady_nocheck = reader->state.nocheck;
    DK_TRY(dk_define_model(reader, definition));
    DK_TRY(setup == NULL ? DSGE_OK : dk_define_estimation(reader, setup, definition));
    DK_TRY(define_formulas(reader, definition));
    DK_TRY(dk_check_graph(reader, &definition->graph, 0));
    DK_TRY(dk_definition_compile(definition, log));
    DK_TRY(dk_model_new(model, definition, log));
    DK_TRY(store_values(reader, setup, *model));
    DK_TRY(setup == NULL ? DSGE_OK : dk_set_up_estimation(reader, setup, *model));
    explain_missing_values(reader, *model);
    return dk_model_loaded(*model, reader->options, log);
}

dsge_status_t dk_snapshot(dk_reader_t *reader, const dk_state_t *setup, dsge_model_t **out)
{
    *out = NULL;
    dk_definition_t *definition = dk_definition_new();
    if (definition == NULL) {
        return DK_FAIL_MEMORY(reader->log);
    }
    const dsge_status_t status = build(reader, setup, definition, out);
    dk_definition_release(definition);
    if (status != DSGE_OK) {
        dsge_model_free(*out);
        *out = NULL;
    }
    return status;
}
