/* The value of a macro expression's tree. */
#include "language/macro/expression.h"
#include "language/macro/operations.h"

/* A function's body may lie in another file, so errors in it point at the call. */
static void blame(dk_macros_t *macros, const dk_macro_node_t *node)
{
    if (macros->calls == 0) {
        macros->at = node->at;
    }
}

static void define(dk_macros_t *macros, size_t name, dk_macro_value_t value)
{
    macros->bindings[name].defined = true;
    macros->bindings[name].value = value;
}

dsge_status_t dk_macro_bind(dk_macros_t *macros, const dk_macro_node_t *names,
                            dk_macro_value_t value)
{
    if (names->form == DK_MACRO_NAME) {
        define(macros, names->name, value);
        return DSGE_OK;
    }
    if (!dk_macro_is_list(value) || value.count != names->count) {
        return DK_FAIL(macros->budget.log, DSGE_ERROR_SYNTAX, "expected %zu values but found %u",
                       names->count, dk_macro_is_list(value) ? value.count : 1);
    }
    const dk_macro_value_t *item = value.items;
    for (const dk_macro_node_t *name = names->first; name != NULL; name = name->next) {
        define(macros, name->name, *item++);
    }
    return dk_macro_spend(&macros->budget, names->count);
}

/* What the names of a function or a comprehension hide while it runs. */
typedef struct hidden {
    size_t name;
    dk_macro_binding_t binding;
} hidden_t;

typedef struct scope {
    hidden_t *hidden;
    size_t count;
} scope_t;

static dsge_status_t open_scope(dk_macros_t *macros, const dk_macro_node_t *names, scope_t *scope)
{
    const bool single = names->form == DK_MACRO_NAME;
    scope->count = single ? 1 : names->count;
    DK_TRY(dk_macro_allocate(&macros->budget, &scope->hidden, scope->count, sizeof(hidden_t)));
    const dk_macro_node_t *name = single ? names : names->first;
    for (size_t i = 0; i < scope->count; i++, name = name->next) {
        scope->hidden[i] = (hidden_t){name->name, macros->bindings[name->name]};
    }
    return DSGE_OK;
}

static void close_scope(dk_macros_t *macros, scope_t scope)
{
    for (size_t i = 0; i < scope.count; i++) {
        macros->bindings[scope.hidden[i].name] = scope.hidden[i].binding;
    }
}

static dsge_status_t look_up(dk_macros_t *macros, size_t name, dk_macro_value_t *out)
{
    if (macros->bindings[name].defined) {
        *out = macros->bindings[name].value;
        return DSGE_OK;
    }
    const char *text = macros->names.items[name];
    dk_log_error(macros->budget.log, "unknown macro variable '%s'", text);
    dk_log_suggest(macros->budget.log, text, macros->names.items, macros->names.count);
    return DSGE_ERROR_SYNTAX;
}

static dsge_status_t evaluate_truth(dk_macros_t *macros, const dk_macro_node_t *node, bool *truth)
{
    dk_macro_value_t value;
    DK_TRY(dk_macro_evaluate(macros, node, &value));
    return dk_macro_truth(&macros->budget, value, truth);
}

static dsge_status_t evaluate_logic(dk_macros_t *macros, const dk_macro_node_t *node,
                                    dk_macro_value_t *out)
{
    bool truth = false;
    DK_TRY(evaluate_truth(macros, node->first, &truth));
    if (node->form == DK_MACRO_NOT) {
        truth = !truth;
    } else if (truth == (node->symbol[0] == '&')) {
        DK_TRY(evaluate_truth(macros, node->last, &truth));
    }
    *out = dk_macro_boolean(truth);
    return DSGE_OK;
}

static dsge_status_t comprehend(dk_macros_t *macros, const dk_macro_node_t *node,
                                dk_macro_value_t *out)
{
    const dk_macro_node_t *names = node->first;
    const dk_macro_node_t *condition = names->next->next;
    dk_macro_value_t from;
    DK_TRY(dk_macro_evaluate(macros, names->next, &from));
    if (!dk_macro_is_list(from)) {
        return DK_FAIL(macros->budget.log, DSGE_ERROR_SYNTAX, "a loop runs over an array, not %s",
                       dk_macro_type_name(from));
    }
    dk_macro_value_t *items = NULL;
    scope_t scope;
    DK_TRY(dk_macro_list(&macros->budget, DK_MACRO_ARRAY, from.count, out, &items));
    DK_TRY(open_scope(macros, names, &scope));
    out->count = 0;
    for (size_t i = 0; i < from.count; i++) {
        bool wanted = false;
        DK_TRY(dk_macro_bind(macros, names, from.items[i]));
        DK_TRY(evaluate_truth(macros, condition, &wanted));
        items[out->count] = from.items[i];
        if (wanted && condition->next != NULL) {
            DK_TRY(dk_macro_evaluate(macros, condition->next, &items[out->count]));
        }
        out->count += wanted;
    }
    close_scope(macros, scope);
    return DSGE_OK;
}

static dsge_status_t call(dk_macros_t *macros, size_t name, dk_macro_value_t arguments,
                          dk_macro_value_t *out)
{
    const dk_macro_binding_t *function = &macros->bindings[name];
    if (function->body == NULL) {
        return dk_macro_call(&macros->budget, macros->names.items[name], arguments, out);
    }
    scope_t scope;
    DK_TRY(open_scope(macros, function->head, &scope));
    DK_TRY(dk_macro_bind(macros, function->head, arguments));
    macros->calls++;
    DK_TRY(dk_macro_evaluate(macros, function->body, out));
    macros->calls--;
    close_scope(macros, scope);
    return DSGE_OK;
}

/* For the forms that take the values of all their operands. */
static dsge_status_t combine(dk_macros_t *macros, const dk_macro_node_t *node,
                             dk_macro_value_t *out)
{
    dk_macro_budget_t *budget = &macros->budget;
    dk_macro_value_t all;
    dk_macro_value_t *items = NULL;
    DK_TRY(dk_macro_list(budget, DK_MACRO_TUPLE, node->count, &all, &items));
    size_t i = 0;
    for (const dk_macro_node_t *operand = node->first; operand != NULL; operand = operand->next) {
        DK_TRY(dk_macro_evaluate(macros, operand, &items[i++]));
    }
    blame(macros, node);
    switch (node->form) {
    case DK_MACRO_CALL:
        return call(macros, node->name, all, out);
    case DK_MACRO_INDEX:
        return dk_macro_index(budget, items[0], items[1], out);
    case DK_MACRO_RANGE:
        return dk_macro_range(budget, all, out);
    case DK_MACRO_CAST:
        return dk_macro_cast(budget, items[0], node->value.type, out);
    case DK_MACRO_NEGATE:
        return dk_macro_binary(budget, DK_SUBTRACT, "-", dk_macro_real(0), items[0], out);
    case DK_MACRO_BINARY:
        return dk_macro_binary(budget, node->op, node->symbol, items[0], items[1], out);
    case DK_MACRO_SET:
        return dk_macro_set_operation(budget, node->symbol, items[0], items[1], out);
    default:
        return dk_macro_cast(budget, all, node->value.type, out);
    }
}

static dsge_status_t evaluate_form(dk_macros_t *macros, const dk_macro_node_t *node,
                                   dk_macro_value_t *out)
{
    switch (node->form) {
    case DK_MACRO_LITERAL:
        *out = node->value;
        return DSGE_OK;
    case DK_MACRO_NAME:
        return look_up(macros, node->name, out);
    case DK_MACRO_DEFINED: {
        const dk_macro_binding_t *binding = &macros->bindings[node->first->name];
        *out = dk_macro_boolean(binding->defined || binding->body != NULL);
        return DSGE_OK;
    }
    case DK_MACRO_NOT:
    case DK_MACRO_LOGIC:
        return evaluate_logic(macros, node, out);
    case DK_MACRO_COMPREHENSION:
        return comprehend(macros, node, out);
    default:
        return combine(macros, node, out);
    }
}

dsge_status_t dk_macro_evaluate(dk_macros_t *macros, const dk_macro_node_t *node,
                                dk_macro_value_t *out)
{
    blame(macros, node);
    DK_TRY(dk_macro_descend(&macros->budget));
    DK_TRY(evaluate_form(macros, node, out));
    macros->budget.depth--;
    return DSGE_OK;
}
