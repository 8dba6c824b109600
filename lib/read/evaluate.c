/* Turning expressions into nodes and, outside the model, into numbers. */
#include "read/state.h"

#include "base/statistics.h"
#include "language/function.h"
#include <float.h>
#include <math.h>
#include <string.h>

enum {
    MAX_SHIFT_WORK = 4 * DK_MAX_READ_NODES
};

typedef struct walk {
    dk_reader_t *reader;
    dk_scope_t scope;
    dk_graph_t *graph;
} walk_t;

static const dk_node_kind_t node_kinds[DK_SYMBOL_KINDS] = {
    [DK_SYMBOL_VARIABLE] = DK_NODE_VARIABLE,
    [DK_SYMBOL_SHOCK] = DK_NODE_SHOCK,
    [DK_SYMBOL_DETERMINISTIC] = DK_NODE_DETERMINISTIC,
    [DK_SYMBOL_PARAMETER] = DK_NODE_PARAMETER,
    [DK_SYMBOL_TREND] = DK_NODE_TREND};

dsge_status_t dk_check_graph(dk_reader_t *reader, const dk_graph_t *graph, size_t at)
{
    if (graph->status == DK_GRAPH_NO_MEMORY) {
        return DK_FAIL_MEMORY(reader->log);
    }
    if (graph->status == DK_GRAPH_TOO_LARGE || graph->count > DK_MAX_READ_NODES ||
        reader->shift_work > MAX_SHIFT_WORK) {
        return DK_FAIL_AT(reader, at, DSGE_ERROR_LIMIT,
                          "the file's expressions are over the limit of %d operations",
                          DK_MAX_READ_NODES);
    }
    return DSGE_OK;
}

static dk_value_t constant(const walk_t *walk, double number)
{
    return (dk_value_t){.number = number, .node = dk_graph_constant(walk->graph, number)};
}

static dk_value_t doubted(const walk_t *walk, dk_span_t span)
{
    dk_value_t value = constant(walk, NAN);
    value.doubt.span = span;
    return value;
}

static dk_value_t symbolic(dk_node_t node)
{
    return (dk_value_t){.number = NAN, .node = node};
}

/* Operators of one operand ignore `b`. */
static dk_value_t operate(const walk_t *walk, dk_operator_t op, dk_value_t a, dk_value_t b)
{
    const bool is_binary = dk_operator_is_binary(op);
    dk_value_t result = {.node = is_binary ? dk_graph_binary(walk->graph, op, a.node, b.node)
                                           : dk_graph_unary(walk->graph, op, a.node),
                         .doubt = is_binary && !dk_is_doubted(a) ? b.doubt : a.doubt};
    result.number = dk_is_doubted(result) ? NAN : dk_operator_apply(op, a.number, b.number);
    return result;
}

static bool find_constant(const walk_t *walk, dk_span_t name, dk_value_t *value)
{
    static const struct {
        const char *name;
        double number;
    } constants[] = {{"inf", INFINITY},    {"nan", NAN}, {"pi", DK_PI},
                     {"eps", DBL_EPSILON}, {"true", 1},  {"false", 0}};
    const size_t of_dynare = 2; /* the rest are MATLAB's */
    const bool is_matlab = walk->scope != DK_SCOPE_MODEL;
    for (size_t i = 0; i < DK_COUNT(constants); i++) {
        if (i < of_dynare
                ? dk_word_is(walk->reader, name, constants[i].name)
                : is_matlab && dk_span_is(walk->reader->source.text, name, constants[i].name)) {
            *value = constant(walk, constants[i].number);
            return true;
        }
    }
    return false;
}

static dsge_status_t read_value(const walk_t *walk, dk_span_t name, dk_value_t *value)
{
    dk_reader_t *reader = walk->reader;
    const size_t index = dk_symbol_find(reader, name);
    const dk_symbol_t *symbol = index == DK_NONE ? NULL : &reader->symbols[index];
    const bool is_declared = symbol != NULL && symbol->kind != DK_SYMBOL_UNDECLARED &&
                             symbol->declared.at < name.at && walk->scope != DK_SCOPE_MATLAB;
    if (is_declared && symbol->kind == DK_SYMBOL_PARAMETER) {
        return dk_read_parameter(reader, index, name, value);
    }
    if (is_declared && symbol->kind == DK_SYMBOL_TREND) {
        return DK_FAIL_AT(reader, name.at, DSGE_ERROR_MODEL,
                          "a trend has no value outside the model");
    }
    if (is_declared) {
        *value = reader->state.cells[index].value;
    } else if (symbol != NULL && reader->state.cells[index].is_in_workspace) {
        *value = reader->state.cells[index].workspace;
    } else if (!find_constant(walk, name, value)) {
        const bool is_field = memchr(reader->source.text + name.at, '.', name.length) != NULL;
        if (walk->scope != DK_SCOPE_MATLAB && !reader->state.passed_opaque && !is_field) {
            return dk_fail_unknown(reader, name);
        }
        *value = doubted(walk, name);
    }
    return DSGE_OK;
}

static dsge_status_t read_symbol(const walk_t *walk, dk_span_t name, int date, dk_value_t *value)
{
    dk_reader_t *reader = walk->reader;
    const size_t index = dk_symbol_find(reader, name);
    dk_symbol_t none = {0};
    dk_symbol_t *symbol = index == DK_NONE ? &none : &reader->symbols[index];
    const bool is_parameter = symbol->kind == DK_SYMBOL_PARAMETER;
    if (symbol->kind != DK_SYMBOL_UNDECLARED) {
        if ((walk->scope == DK_SCOPE_PARAMETERS && !is_parameter) ||
            (walk->scope == DK_SCOPE_STEADY_MODEL && symbol->kind == DK_SYMBOL_TREND)) {
            return DK_FAIL_AT(reader, name.at, DSGE_ERROR_MODEL, "'%.*s' is %s, not a parameter",
                              DK_TEXT(reader, name), dk_symbol_kind_name(symbol->kind));
        }
        symbol->is_used = true;
        *value = symbolic(dk_graph_symbol(walk->graph, node_kinds[symbol->kind], symbol->index,
                                          is_parameter ? 0 : date));
    } else if (walk->scope == DK_SCOPE_MODEL && symbol->is_local) {
        *value = symbolic(symbol->local);
    } else if (walk->scope == DK_SCOPE_STEADY_MODEL && symbol->is_temporary) {
        *value = symbolic(symbol->temporary);
    } else if (walk->scope == DK_SCOPE_PARAMETERS && index != DK_NONE &&
               reader->state.cells[index].is_in_workspace) {
        *value = constant(walk, reader->state.cells[index].workspace.number);
    } else if (!find_constant(walk, name, value)) {
        return dk_fail_unknown(reader, name);
    }
    return DSGE_OK;
}

static dsge_status_t read_date(const walk_t *walk, dk_span_t name, dk_value_t value, int *date)
{
    if (value.number != floor(value.number)) {
        return DK_FAIL_AT(walk->reader, dk_span_end(name), DSGE_ERROR_SYNTAX,
                          "the date of '%.*s' must be a whole number; is a '*' missing?",
                          DK_TEXT(walk->reader, name));
    }
    if (fabs(value.number) > DK_MAX_DATE) {
        return DK_FAIL_AT(walk->reader, dk_span_end(name), DSGE_ERROR_LIMIT,
                          "a lead or lag is over the limit of %d periods", DK_MAX_DATE);
    }
    *date = (int)value.number;
    return DSGE_OK;
}

static dsge_status_t read_dated(const walk_t *walk, const dk_term_t *call,
                                const dk_symbol_t *symbol, dk_value_t *arguments)
{
    dk_reader_t *reader = walk->reader;
    if (walk->scope != DK_SCOPE_MODEL || call->argument_count != 1) {
        return DK_FAIL_AT(reader, dk_span_end(call->span), DSGE_ERROR_SYNTAX,
                          "'%.*s' takes no %s here; is a '*' missing?", DK_TEXT(reader, call->span),
                          call->argument_count == 1 ? "date" : "arguments");
    }
    /* A date does nothing to a parameter, so beta(3-1) would pass for beta. */
    const dk_term_t *last = call - 1;
    last -= last->kind == DK_TERM_OPERATOR && last->op == DK_NEGATE;
    const bool is_product = symbol->kind == DK_SYMBOL_PARAMETER && last->kind != DK_TERM_NUMBER;
    int date = 0;
    DK_TRY(read_date(walk, call->span, is_product ? symbolic(DK_ZERO) : arguments[0], &date));
    if (symbol->kind == DK_SYMBOL_UNDECLARED && date != 0) {
        return DK_FAIL_AT(reader, call->span.at, DSGE_ERROR_MODEL,
                          "'%.*s' is defined with '#', and so cannot have a lead or a lag",
                          DK_TEXT(reader, call->span));
    }
    return read_symbol(walk, call->span, date, arguments);
}

/* The graph has no such function. The node is the value divided by a test that each argument is
 * what it was, so that it goes stale with them, and evaluating it again cannot give a wrong number.
 */
static dk_value_t apply_to_numbers(const walk_t *walk, const dk_function_t *function,
                                   const dk_value_t *arguments, size_t count)
{
    double numbers[DK_MAX_ARGUMENTS] = {0};
    for (size_t i = 0; i < count; i++) {
        numbers[i] = arguments[i].number;
    }
    dk_value_t result = constant(walk, dk_function_apply(function, numbers, count));
    for (size_t i = 0; i < count; i++) {
        result = operate(walk, DK_DIVIDE, result,
                         operate(walk, DK_EQUAL, arguments[i], constant(walk, numbers[i])));
    }
    return result;
}

static dk_value_t apply(const walk_t *walk, const dk_function_t *function,
                        const dk_value_t *arguments, size_t count)
{
    if (!dk_function_is_operator(function)) {
        return apply_to_numbers(walk, function, arguments, count);
    }
    const dk_value_t x = arguments[0];
    if (!function->is_normal) {
        return operate(walk, function->op, x, arguments[count - 1]);
    }
    const dk_value_t mean = count == 3 ? arguments[1] : constant(walk, 0);
    const dk_value_t sd = count == 3 ? arguments[2] : constant(walk, 1);
    const dk_value_t normal = function->is_of_log ? operate(walk, DK_LOG, x, x) : x;
    const dk_value_t score = operate(walk, DK_DIVIDE, operate(walk, DK_SUBTRACT, normal, mean), sd);
    const dk_value_t standard = operate(walk, function->op, score, score);
    if (function->op != DK_NORMPDF) {
        return standard;
    }
    return operate(walk, DK_DIVIDE, standard,
                   function->is_of_log ? operate(walk, DK_MULTIPLY, sd, x) : sd);
}

static dsge_status_t call_in_model(const walk_t *walk, const dk_term_t *call, dk_value_t *arguments)
{
    dk_reader_t *reader = walk->reader;
    const dk_span_t name = call->span;
    const bool is_operator = walk->scope == DK_SCOPE_MODEL && call->argument_count == 1;
    if (is_operator && dk_word_is(reader, name, "steady_state")) {
        arguments[0].node = dk_graph_steady_state(walk->graph, arguments[0].node);
        return DSGE_OK;
    }
    if (is_operator && dk_word_is(reader, name, "diff")) {
        dk_walk_t *count = &walk->graph->shifting;
        dk_walk_restart(count);
        reader->shift_work += dk_walk_from(count, walk->graph, arguments[0].node, 0);
        const dk_node_t before = dk_graph_shift(walk->graph, arguments[0].node, -1);
        arguments[0] = operate(walk, DK_SUBTRACT, arguments[0], symbolic(before));
        return dk_check_graph(reader, walk->graph, name.at);
    }
    if (dk_is_outside_function(reader, name) ||
        dk_span_among_any_case(reader->source.text, name, "var_expectation pac_expectation ")) {
        return DK_FAIL_AT(reader, name.at, DSGE_ERROR_UNSUPPORTED,
                          "the function '%.*s' is not supported in equations, nor is any "
                          "external_function",
                          DK_TEXT(reader, name));
    }
    return dk_fail_unknown(reader, name);
}

/* The result takes the place of the first argument. */
static dsge_status_t read_call(const walk_t *walk, const dk_term_t *call, dk_value_t *arguments)
{
    dk_reader_t *reader = walk->reader;
    const size_t index = dk_symbol_find(reader, call->span);
    const dk_symbol_t *symbol = index == DK_NONE ? NULL : &reader->symbols[index];
    const bool gives_numbers = walk->scope >= DK_SCOPE_CALIBRATION;
    const dk_function_t *function =
        dk_function_find(reader->source.text + call->span.at, call->span.length);
    if (symbol != NULL && walk->scope != DK_SCOPE_MATLAB &&
        (symbol->kind != DK_SYMBOL_UNDECLARED ||
         (walk->scope == DK_SCOPE_MODEL && symbol->is_local))) {
        return read_dated(walk, call, symbol, arguments);
    }
    if (gives_numbers && symbol != NULL && reader->state.cells[index].is_in_workspace) {
        const dk_value_t indexed = reader->state.cells[index].workspace;
        arguments[0] = dk_is_doubted(indexed) ? indexed : doubted(walk, call->span);
        return DSGE_OK;
    }
    if (function != NULL && (gives_numbers || dk_function_is_operator(function))) {
        dsge_log_t *log = walk->scope == DK_SCOPE_MATLAB ? NULL : reader->log;
        if (dk_function_check(function, call->argument_count, log) == DSGE_OK) {
            arguments[0] = apply(walk, function, arguments, call->argument_count);
            return DSGE_OK;
        }
        if (walk->scope != DK_SCOPE_MATLAB) {
            return DK_LOCATE(reader, call->span.at, DSGE_ERROR_SYNTAX);
        }
    }
    if (!gives_numbers) {
        return call_in_model(walk, call, arguments);
    }
    arguments[0] = doubted(walk, call->span);
    return DSGE_OK;
}

static dsge_status_t read_expectation(const walk_t *walk, const dk_term_t *term,
                                      dk_value_t *operands)
{
    if (walk->scope != DK_SCOPE_MODEL) {
        return DK_FAIL_AT(walk->reader, term->span.at, DSGE_ERROR_SYNTAX,
                          "EXPECTATION belongs in the model block");
    }
    int date = 0;
    DK_TRY(read_date(walk, term->span, operands[0], &date));
    operands[0] = symbolic(dk_graph_expectation(walk->graph, date, operands[1].node));
    return DSGE_OK;
}

static const dk_expression_t *logarithm_of(const dk_graph_t *graph, dk_value_t value)
{
    const dk_expression_t *node = &graph->nodes[value.node];
    return node->kind == DK_NODE_OPERATION && node->op == DK_LOG ? &graph->nodes[node->left] : NULL;
}

/* Files write log(x) - log(x_ss) even for a negative x_ss, where MATLAB's imaginary parts cancel.
 * As log(x/x_ss) it is the same for either sign. */
static dk_value_t subtract(const walk_t *walk, dk_value_t a, dk_value_t b)
{
    const dk_expression_t *nodes = walk->graph->nodes;
    const dk_expression_t *level = logarithm_of(walk->graph, b);
    if (walk->scope != DK_SCOPE_MODEL || logarithm_of(walk->graph, a) == NULL || level == NULL ||
        (level->kind != DK_NODE_PARAMETER && level->kind != DK_NODE_STEADY_STATE)) {
        return operate(walk, DK_SUBTRACT, a, b);
    }
    const dk_value_t ratio =
        operate(walk, DK_DIVIDE, symbolic(nodes[a.node].left), symbolic(nodes[b.node].left));
    return operate(walk, DK_LOG, ratio, ratio);
}

static size_t operand_count(const dk_term_t *term)
{
    switch (term->kind) {
    case DK_TERM_CALL:
        return term->argument_count;
    case DK_TERM_OPERATOR:
        return dk_operator_is_binary(term->op) ? 2 : 1;
    default:
        return term->kind == DK_TERM_EXPECTATION ? 2 : 0;
    }
}

static dsge_status_t read_term(const walk_t *walk, const dk_term_t *term, dk_value_t *operands)
{
    switch (term->kind) {
    case DK_TERM_NUMBER:
        operands[0] = constant(walk, term->number);
        return DSGE_OK;
    case DK_TERM_NAME:
        return walk->scope >= DK_SCOPE_CALIBRATION ? read_value(walk, term->span, operands)
                                                   : read_symbol(walk, term->span, 0, operands);
    case DK_TERM_CALL:
        return read_call(walk, term, operands);
    case DK_TERM_OPERATOR:
        operands[0] = term->op == DK_SUBTRACT
                          ? subtract(walk, operands[0], operands[1])
                          : operate(walk, term->op, operands[0], operands[operand_count(term) - 1]);
        return DSGE_OK;
    default:
        return read_expectation(walk, term, operands);
    }
}

static dsge_status_t run(const walk_t *walk, dk_range_t expression, dk_value_t *value)
{
    dk_reader_t *reader = walk->reader;
    size_t depth = 0;
    *value = (dk_value_t){0};
    DK_EACH_TERM (term, reader, expression) {
        if (!dk_grow(&reader->stack, &reader->stack_capacity, depth + 1, sizeof *reader->stack)) {
            return DK_FAIL_MEMORY(reader->log);
        }
        depth -= operand_count(term);
        DK_TRY(read_term(walk, term, &reader->stack[depth]));
        DK_TRY(dk_check_graph(reader, walk->graph, term->span.at));
        *value = reader->stack[depth++];
    }
    return DSGE_OK;
}

dsge_status_t dk_translate(dk_reader_t *reader, dk_range_t expression, dk_scope_t scope,
                           dk_graph_t *graph, dk_node_t *node)
{
    const walk_t walk = {reader, scope, graph};
    dk_value_t value;
    DK_TRY(run(&walk, expression, &value));
    *node = value.node;
    return DSGE_OK;
}

dsge_status_t dk_calculate(dk_reader_t *reader, dk_range_t expression, dk_scope_t scope,
                           dk_value_t *value)
{
    const walk_t walk = {reader, scope, &reader->history};
    DK_TRY(scope == DK_SCOPE_CALIBRATION ? dk_settle_if_read(reader, expression) : DSGE_OK);
    DK_TRY(run(&walk, expression, value));
    const dk_frame_t *frame = &reader->state.frames[reader->state.depth];
    if (frame->unsure.length > 0) {
        *value = doubted(&walk, frame->unsure);
    } else if (frame->loop.length > 0 && scope == DK_SCOPE_MATLAB) {
        *value = doubted(&walk, frame->loop);
    }
    return DSGE_OK;
}
