/* Writes matrices out as equations, which makes the model like any other. Each element that the
 * host's function fills in becomes a parameter with no name. */
#include "assemble/matrices/forms.h"

#include "model/compiled.h"
#include "model/model.h"
#include <math.h>
#include <string.h>

enum {
    LONGEST_LAG = 100
};

typedef struct writer {
    const dsge_matrices_t *matrices;
    dk_definition_t *definition;
    dk_matrix_form_t host;
    size_t starts[DK_LIST_COUNT + 1]; /* of each list, were they all one */
    dk_pool_t scratch;
} writer_t;

static size_t size_of(const writer_t *writer, dk_span_t span)
{
    return writer->starts[span.last + 1] - writer->starts[span.first];
}

static dsge_status_t declare(writer_t *writer, dsge_log_t *log)
{
    dk_definition_t *definition = writer->definition;
    const dk_names_t *lists = writer->matrices->lists;
    for (size_t list = 0; list < DK_LIST_CONSTANT; list++) {
        dk_names_t *names = list == DK_LIST_SHOCKS       ? &definition->shocks
                            : list == DK_LIST_PARAMETERS ? &definition->parameters
                                                         : &definition->variables;
        for (size_t i = 0; i < lists[list].count; i++) {
            const char *name = lists[list].items[i];
            for (size_t earlier = 0; earlier < list; earlier++) {
                if (dk_names_find(&lists[earlier], name, strlen(name)) != DK_NONE) {
                    return DK_FAIL(log, DSGE_ERROR_MODEL, "'%s' is in both the lists '%s' and '%s'",
                                   name, dk_list_names[earlier], dk_list_names[list]);
                }
            }
            if (dk_names_add(names, name, strlen(name)) == DK_NONE) {
                return DK_FAIL_MEMORY(log);
            }
        }
        writer->starts[list + 1] = writer->starts[list] + lists[list].count;
    }
    writer->starts[DK_LIST_COUNT] = writer->starts[DK_LIST_CONSTANT] + 1;
    if (definition->variables.count > DK_MAX_VARIABLES ||
        definition->shocks.count > DK_MAX_VARIABLES) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT, "the model has more than %d variables or shocks",
                       DK_MAX_VARIABLES);
    }
    return DSGE_OK;
}

static dsge_status_t check_length(const writer_t *writer, size_t index, size_t rows, size_t columns,
                                  dsge_log_t *log)
{
    const struct dk_given *given = &writer->matrices->given[index];
    if (given->values != NULL && given->length != rows * columns) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                       "%s has %zu elements, but the lists of names make it %zu by %zu",
                       dk_given_name(writer->matrices->form, index), given->length, rows, columns);
    }
    return DSGE_OK;
}

/* Fills in the defaults of matrix `m`, whose first element is `at`. */
static dsge_status_t read_matrix(writer_t *writer, size_t m, size_t at, dsge_log_t *log)
{
    dk_matrix_form_t *host = &writer->host;
    const dk_matrix_role_t *role = &host->form.roles[m];
    const double *values = writer->matrices->given[m].values;
    const size_t rows = host->rows[m];
    const bool is_identity = strcmp(role->name, "X") == 0 && host->lengths[m] == rows * rows;
    for (size_t i = 0; i < host->lengths[m]; i++) {
        const double value = values == NULL ? NAN : values[i];
        if (values != NULL && (isinf(value) || (isnan(value) && host->function == NULL))) {
            return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "%s(%zu,%zu) is %s", role->name, i % rows + 1,
                           i / rows + 1,
                           isnan(value) ? "NaN, and there is no function to fill it in"
                                        : "infinite");
        }
        host->is_fixed[at + i] = !isnan(value) || host->function == NULL;
        host->defaults[at + i] = isnan(value) ? is_identity && i % rows == i / rows : value;
    }
    return DSGE_OK;
}

static dsge_status_t read_matrices(writer_t *writer, dsge_log_t *log)
{
    dk_matrix_form_t *host = &writer->host;
    dk_definition_t *definition = writer->definition;
    size_t total = 0;
    for (size_t m = 0; m < host->form.count; m++) {
        const size_t columns = size_of(writer, host->form.roles[m].columns);
        host->rows[m] = size_of(writer, host->form.roles[m].rows);
        host->lengths[m] = host->rows[m] * columns;
        total += host->lengths[m];
        DK_TRY(check_length(writer, m, host->rows[m], columns, log));
    }
    dk_pool_t *pool = host->function != NULL ? &definition->pool : &writer->scratch;
    host->defaults = DK_NEW(pool, double, total);
    host->is_fixed = DK_NEW(pool, bool, total);
    if (host->function != NULL) {
        definition->element_count = total;
        definition->matrix_form = dk_pool_copy(pool, host, 1, sizeof *host);
    }
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t m = 0, at = 0; m < host->form.count; at += host->lengths[m++]) {
        DK_TRY(read_matrix(writer, m, at, log));
    }
    return DSGE_OK;
}

static double lag_at(const writer_t *writer, size_t index, size_t row)
{
    const double *lags = writer->matrices->given[index].values;
    return lags != NULL && row < writer->matrices->given[index].length ? lags[row] : 0;
}

/* What is known k periods ahead can meet only equations that are taken k periods ahead. */
static dsge_status_t check_lags(const writer_t *writer, dsge_log_t *log)
{
    const size_t n = writer->matrices->lists[DK_LIST_ENDOGENOUS].count;
    size_t counts[2][LONGEST_LAG + 1] = {{0}};
    for (size_t index = DK_EQUATION_LAGS; index <= DK_VARIABLE_LAGS; index++) {
        DK_TRY(check_length(writer, index, n, 1, log));
        for (size_t i = 0; i < n; i++) {
            const double lag = lag_at(writer, index, i);
            if (!(lag >= 0 && lag <= LONGEST_LAG) || lag != floor(lag)) {
                return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                               "%s(%zu) is %g, but must be a whole number from 0 to %d",
                               dk_given_name(writer->matrices->form, index), i + 1, lag,
                               LONGEST_LAG);
            }
            counts[index - DK_EQUATION_LAGS][(size_t)lag]++;
        }
    }
    for (size_t lag = 1; lag <= LONGEST_LAG; lag++) {
        if (counts[0][lag] != counts[1][lag]) {
            return DK_FAIL(log, DSGE_ERROR_MODEL,
                           "a lag of %zu stands %zu times in equation_lags and %zu times in "
                           "variable_lags, but each such equation needs a variable of its own",
                           lag, counts[0][lag], counts[1][lag]);
        }
    }
    return DSGE_OK;
}

static dk_node_t operand(const writer_t *writer, const dk_matrix_role_t *role, size_t column)
{
    dk_graph_t *graph = &writer->definition->graph;
    switch (role->columns.first) {
    case DK_LIST_CONSTANT:
        return DK_ONE;
    case DK_LIST_SHOCKS:
        return dk_graph_symbol(graph, DK_NODE_SHOCK, column, 0);
    default:
        return dk_graph_symbol(graph, DK_NODE_VARIABLE,
                               writer->starts[role->columns.first] + column, role->shift);
    }
}

static void add_matrix(const writer_t *writer, size_t m, size_t at)
{
    dk_definition_t *definition = writer->definition;
    dk_graph_t *graph = &definition->graph;
    const dk_matrix_form_t *host = &writer->host;
    const dk_matrix_role_t *role = &host->form.roles[m];
    dk_equation_t *equations = definition->equations + writer->starts[role->rows.first];
    for (size_t i = 0; i < host->lengths[m]; i++, at++) {
        if (host->is_fixed[at] && host->defaults[at] == 0) {
            continue;
        }
        const size_t row = i % host->rows[m];
        const dk_node_t element =
            host->is_fixed[at]
                ? dk_graph_constant(graph, host->defaults[at])
                : dk_graph_symbol(graph, DK_NODE_PARAMETER, definition->parameters.count + at, 0);
        const dk_node_t term =
            dk_graph_binary(graph, DK_MULTIPLY, element, operand(writer, role, i / host->rows[m]));
        dk_node_t *side = role->is_on_left ? &equations[row].left : &equations[row].right;
        *side = dk_graph_binary(graph, DK_ADD, *side, term);
        if (role->columns.first == DK_LIST_CONSTANT) {
            definition->steady_assignments[writer->starts[role->rows.first] + row].value = element;
        }
    }
    for (size_t row = 0; row < host->rows[m]; row++) {
        if (equations[row].tag == NULL) {
            equations[row].tag =
                dk_pool_format(&definition->pool, "row %zu of %s", row + 1, role->name);
        }
    }
}

/* The steady state is zero, but for the means of the observables. */
static dsge_status_t write_equations(const writer_t *writer, dsge_log_t *log)
{
    dk_definition_t *definition = writer->definition;
    dk_graph_t *graph = &definition->graph;
    const size_t n = definition->variables.count;
    definition->equation_count = definition->steady_assignment_count = n;
    definition->equations = DK_NEW(&definition->pool, dk_equation_t, n);
    definition->steady_assignments = DK_NEW(&definition->pool, dk_assignment_t, n);
    definition->variable_details = DK_NEW(&definition->pool, dk_variable_t, n);
    if (definition->pool.failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t v = 0; v < n; v++) {
        const dk_node_t variable = dk_graph_symbol(graph, DK_NODE_VARIABLE, v, 0);
        definition->steady_assignments[v] =
            (dk_assignment_t){variable, DK_ZERO, definition->source};
        definition->equations[v].left = v >= writer->starts[DK_LIST_STATES] ? variable : DK_ZERO;
    }
    for (size_t m = 0, at = 0; m < writer->host.form.count; at += writer->host.lengths[m++]) {
        add_matrix(writer, m, at);
    }
    for (size_t v = 0; v < n; v++) {
        const bool is_predetermined =
            v >= writer->starts[DK_LIST_PREDETERMINED] && v < writer->starts[DK_LIST_FORWARD];
        definition->variable_details[v].known_ahead =
            is_predetermined ? 1 : (int)lag_at(writer, DK_VARIABLE_LAGS, v);
        /* An expectation as of t - k about t is one as of t about t + k. */
        definition->equations[v].left = dk_graph_shift(graph, definition->equations[v].left,
                                                       (int)lag_at(writer, DK_EQUATION_LAGS, v));
    }
    return DSGE_OK;
}

static dsge_status_t build(writer_t *writer, dsge_model_t **model, dsge_log_t *log)
{
    dk_definition_t *definition = writer->definition;
    definition->source = "the matrices";
    DK_TRY(declare(writer, log));
    DK_TRY(read_matrices(writer, log));
    DK_TRY(check_lags(writer, log));
    DK_TRY(write_equations(writer, log));
    DK_TRY(dk_definition_compile(definition, log));
    DK_TRY(dk_model_new(model, definition, log));
    for (size_t e = 0; e < definition->shocks.count; e++) {
        (*model)->shock_stderr[e] = 1;
    }
    const dk_names_t *observables = &writer->matrices->lists[DK_LIST_OBSERVABLES];
    DK_TRY(dsge_model_set_observables(*model, observables->items, observables->count, log));
    return dk_model_loaded(*model, NULL, log);
}

dsge_status_t dsge_model_from_matrices(dsge_model_t **out, const dsge_matrices_t *matrices,
                                       dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    DK_REQUIRE(log, matrices);
    writer_t writer = {
        .matrices = matrices,
        .definition = dk_definition_new(),
        .host = {.form = dk_form_of(matrices->form),
                 .function = matrices->function,
                 .user = matrices->user},
    };
    const dsge_status_t status =
        writer.definition == NULL ? DK_FAIL_MEMORY(log) : build(&writer, out, log);
    if (status != DSGE_OK) {
        dsge_model_free(*out);
        *out = NULL;
    }
    dk_definition_release(writer.definition);
    dk_pool_free(&writer.scratch);
    return status;
}
