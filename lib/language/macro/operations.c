#include "language/macro/operations.h"

#include "language/function.h"
#include "language/quota.h"
#include <math.h>
#include <string.h>

static dsge_status_t refuse_operands(dk_macro_budget_t *budget, const char *symbol,
                                     dk_macro_value_t a, dk_macro_value_t b)
{
    return DK_FAIL(budget->log, DSGE_ERROR_SYNTAX, "'%s' does not apply to %s and %s", symbol,
                   dk_macro_type_name(a), dk_macro_type_name(b));
}

static dsge_status_t contains(dk_macro_budget_t *budget, dk_macro_value_t list,
                              dk_macro_value_t item, bool *found)
{
    *found = false;
    for (size_t i = 0; i < list.count && !*found; i++) {
        DK_TRY(dk_macro_equal(budget, list.items[i], item, found));
    }
    return DSGE_OK;
}

/* The items of `from` that are in `other`, or those that are not. */
static dsge_status_t select_items(dk_macro_budget_t *budget, dk_macro_value_t from,
                                  dk_macro_value_t other, bool shared, dk_macro_value_t *out)
{
    dk_macro_value_t *items = NULL;
    DK_TRY(dk_macro_list(budget, DK_MACRO_ARRAY, from.count, out, &items));
    out->count = 0;
    for (size_t i = 0; i < from.count; i++) {
        bool found = false;
        DK_TRY(contains(budget, other, from.items[i], &found));
        if (found == shared) {
            items[out->count++] = from.items[i];
        }
    }
    return DSGE_OK;
}

/* Of two strings or two lists. */
static dsge_status_t join(dk_macro_budget_t *budget, dk_macro_value_t a, dk_macro_value_t b,
                          dk_macro_value_t *out)
{
    const bool is_text = a.type == DK_MACRO_STRING;
    const size_t size = is_text ? 1 : sizeof a;
    char *bytes = NULL;
    DK_TRY(dk_macro_allocate(budget, &bytes, (size_t)a.count + b.count, size));
    memcpy(bytes, is_text ? (const void *)a.text : a.items, a.count * size);
    memcpy(bytes + a.count * size, is_text ? (const void *)b.text : b.items, b.count * size);
    *out = (dk_macro_value_t){.type = a.type, .count = a.count + b.count, .text = bytes};
    return DSGE_OK;
}

static dsge_status_t unite(dk_macro_budget_t *budget, dk_macro_value_t a, dk_macro_value_t b,
                           dk_macro_value_t *out)
{
    dk_macro_value_t *items = NULL;
    DK_TRY(dk_macro_list(budget, DK_MACRO_ARRAY, (size_t)a.count + b.count, out, &items));
    memcpy(items, a.items, a.count * sizeof a);
    out->count = a.count;
    for (size_t i = 0; i < b.count; i++) {
        bool found = false;
        DK_TRY(contains(budget, *out, b.items[i], &found));
        if (!found) {
            items[out->count++] = b.items[i];
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_macro_set_operation(dk_macro_budget_t *budget, const char *symbol,
                                     dk_macro_value_t a, dk_macro_value_t b, dk_macro_value_t *out)
{
    if (symbol[0] == 'i' && dk_macro_is_list(b)) {
        bool found = false;
        DK_TRY(contains(budget, b, a, &found));
        *out = dk_macro_boolean(found);
        return DSGE_OK;
    }
    if (a.type != DK_MACRO_ARRAY || b.type != DK_MACRO_ARRAY) {
        return refuse_operands(budget, symbol, a, b);
    }
    return symbol[0] == '|' ? unite(budget, a, b, out) : select_items(budget, b, a, true, out);
}

static dk_macro_value_t as_tuple(const dk_macro_value_t *item)
{
    const dk_macro_value_t single = {.type = DK_MACRO_TUPLE, .count = 1, .items = item};
    return item->type == DK_MACRO_TUPLE ? *item : single;
}

static dsge_status_t product(dk_macro_budget_t *budget, dk_macro_value_t a, dk_macro_value_t b,
                             dk_macro_value_t *out)
{
    const size_t count = (size_t)fmin((double)a.count * b.count, DK_MAX_MACRO_BYTES);
    dk_macro_value_t *items = NULL;
    DK_TRY(dk_macro_list(budget, DK_MACRO_ARRAY, count, out, &items));
    for (size_t i = 0; i < count; i++) {
        DK_TRY(join(budget, as_tuple(&a.items[i / b.count]), as_tuple(&b.items[i % b.count]),
                    &items[i]));
    }
    return DSGE_OK;
}

static dsge_status_t product_power(dk_macro_budget_t *budget, dk_macro_value_t a, double times,
                                   dk_macro_value_t *out)
{
    if (!(times >= 1 && times <= DK_MAX_NESTING) || times != floor(times)) {
        return DK_FAIL(budget->log, DSGE_ERROR_SYNTAX,
                       "the power of an array must be a whole number from 1 to %d", DK_MAX_NESTING);
    }
    *out = a;
    for (int i = 1; i < (int)times; i++) {
        DK_TRY(product(budget, *out, a, out));
    }
    return DSGE_OK;
}

static double order_of_strings(dk_macro_value_t a, dk_macro_value_t b)
{
    const int order = memcmp(a.text, b.text, a.count < b.count ? a.count : b.count);
    return order != 0 ? order : (double)a.count - b.count;
}

dsge_status_t dk_macro_binary(dk_macro_budget_t *budget, dk_operator_t op, const char *symbol,
                              dk_macro_value_t a, dk_macro_value_t b, dk_macro_value_t *out)
{
    const bool compares = op >= DK_LESS;
    const bool arrays = a.type == DK_MACRO_ARRAY && b.type == DK_MACRO_ARRAY;
    const bool strings = a.type == DK_MACRO_STRING && b.type == DK_MACRO_STRING;
    if (op == DK_EQUAL || op == DK_NOT_EQUAL) {
        bool equal = false;
        DK_TRY(dk_macro_equal(budget, a, b, &equal));
        *out = dk_macro_boolean(equal == (op == DK_EQUAL));
        return DSGE_OK;
    }
    if (a.type == DK_MACRO_REAL && b.type == DK_MACRO_REAL) {
        const double number = dk_operator_apply(op, a.number, b.number);
        *out = compares ? dk_macro_boolean(number == 1) : dk_macro_real(number);
        return DSGE_OK;
    }
    if (strings && compares) {
        *out = dk_macro_boolean(dk_operator_apply(op, order_of_strings(a, b), 0) == 1);
        return dk_macro_spend(budget, a.count / sizeof a);
    }
    if (op == DK_ADD && (strings || arrays)) {
        return join(budget, a, b, out);
    }
    if (op == DK_SUBTRACT && arrays) {
        return select_items(budget, a, b, false, out);
    }
    if (op == DK_MULTIPLY && arrays) {
        return product(budget, a, b, out);
    }
    if (op == DK_POWER && a.type == DK_MACRO_ARRAY && b.type == DK_MACRO_REAL) {
        return product_power(budget, a, b.number, out);
    }
    return refuse_operands(budget, symbol, a, b);
}

static dsge_status_t require_reals(dk_macro_budget_t *budget, const char *user,
                                   dk_macro_value_t list)
{
    for (size_t i = 0; i < list.count; i++) {
        if (list.items[i].type != DK_MACRO_REAL) {
            return DK_FAIL(budget->log, DSGE_ERROR_SYNTAX, "%s takes reals, not %s", user,
                           dk_macro_type_name(list.items[i]));
        }
    }
    return dk_macro_spend(budget, list.count);
}

dsge_status_t dk_macro_range(dk_macro_budget_t *budget, dk_macro_value_t bounds,
                             dk_macro_value_t *out)
{
    DK_TRY(require_reals(budget, "a range", bounds));
    const double first = bounds.items[0].number;
    const double step = bounds.count == 3 ? bounds.items[1].number : 1;
    const double last = bounds.items[bounds.count - 1].number;
    const double steps = (last - first) / step;
    if (step == 0 || isnan(steps)) {
        return DK_FAIL(budget->log, DSGE_ERROR_SYNTAX, "the range from %g to %g by %g has no end",
                       first, last, step);
    }
    const size_t room = (size_t)fmax(0, fmin(steps + 2, DK_MAX_MACRO_BYTES));
    dk_macro_value_t *items = NULL;
    DK_TRY(dk_macro_list(budget, DK_MACRO_ARRAY, room, out, &items));
    /* The steps are added up, so that rounding settles the last item as it does in Dynare. */
    double next = first;
    for (out->count = 0; out->count < room && (step > 0 ? next <= last : next >= last);) {
        items[out->count++] = dk_macro_real(next);
        next += step;
    }
    return DSGE_OK;
}

static dsge_status_t check_indexes(dk_macro_budget_t *budget, dk_macro_value_t whole,
                                   dk_macro_value_t indexes)
{
    if (whole.type <= DK_MACRO_REAL) {
        return DK_FAIL(budget->log, DSGE_ERROR_SYNTAX, "%s cannot be indexed",
                       dk_macro_type_name(whole));
    }
    DK_TRY(require_reals(budget, "an index", indexes));
    for (size_t i = 0; i < indexes.count; i++) {
        const double index = indexes.items[i].number;
        if (!(index >= 1 && index <= whole.count) || index != floor(index)) {
            return DK_FAIL(budget->log, DSGE_ERROR_SYNTAX, "there is no item %g in %s of length %u",
                           index, dk_macro_type_name(whole), whole.count);
        }
    }
    return DSGE_OK;
}

dsge_status_t dk_macro_index(dk_macro_budget_t *budget, dk_macro_value_t whole,
                             dk_macro_value_t indexes, dk_macro_value_t *out)
{
    dk_macro_value_t flat = {.type = DK_MACRO_ARRAY, .items = indexes.items};
    for (size_t i = 0; i < indexes.count; i++) {
        dk_macro_value_t more;
        DK_TRY(dk_macro_cast(budget, indexes.items[i], DK_MACRO_ARRAY, &more));
        DK_TRY(join(budget, flat, more, &flat));
    }
    DK_TRY(check_indexes(budget, whole, flat));
    const bool is_text = whole.type == DK_MACRO_STRING;
    if (!is_text && flat.count == 1) {
        *out = whole.items[(size_t)flat.items[0].number - 1];
        return DSGE_OK;
    }
    const size_t size = is_text ? 1 : sizeof whole;
    const char *from = is_text ? whole.text : (const char *)whole.items;
    char *bytes = NULL;
    DK_TRY(dk_macro_allocate(budget, &bytes, flat.count, size));
    for (size_t i = 0; i < flat.count; i++) {
        memcpy(bytes + i * size, from + ((size_t)flat.items[i].number - 1) * size, size);
        if (is_text && (unsigned char)bytes[i] >= 0x80) {
            return DK_FAIL(budget->log, DSGE_ERROR_SYNTAX, "only ASCII text can be indexed");
        }
    }
    *out = (dk_macro_value_t){.type = whole.type, .count = flat.count, .text = bytes};
    return DSGE_OK;
}

static dsge_status_t sum(dk_macro_budget_t *budget, dk_macro_value_t list, dk_macro_value_t *out)
{
    DK_TRY(require_reals(budget, "sum", list));
    *out = dk_macro_real(0);
    for (size_t i = 0; i < list.count; i++) {
        out->number += list.items[i].number;
    }
    return DSGE_OK;
}

static dsge_status_t call_on_reals(dk_macro_budget_t *budget, const char *name,
                                   dk_macro_value_t arguments, dk_macro_value_t *out)
{
    const dk_function_t *function = dk_function_find(name, strlen(name));
    if (function == NULL) {
        return DK_FAIL(budget->log, DSGE_ERROR_SYNTAX,
                       "there is no macro function '%s' for these arguments", name);
    }
    DK_TRY(dk_function_check(function, arguments.count, budget->log));
    DK_TRY(require_reals(budget, name, arguments));
    double numbers[DK_MAX_ARGUMENTS] = {0};
    for (size_t i = 0; i < arguments.count; i++) {
        numbers[i] = arguments.items[i].number;
    }
    *out = dk_macro_real(dk_function_apply(function, numbers, arguments.count));
    return DSGE_OK;
}

dsge_status_t dk_macro_call(dk_macro_budget_t *budget, const char *name, dk_macro_value_t arguments,
                            dk_macro_value_t *out)
{
    static const char *const tests[] = {"isboolean", "isreal", "isstring", "istuple", "isarray"};
    if (arguments.count != 1) {
        return call_on_reals(budget, name, arguments, out);
    }
    const dk_macro_value_t value = arguments.items[0];
    for (size_t type = 0; type < DK_COUNT(tests); type++) {
        if (dk_equal_ignoring_case(name, tests[type])) {
            *out = dk_macro_boolean(value.type == type);
            return DSGE_OK;
        }
    }
    if (value.type > DK_MACRO_REAL && dk_equal_ignoring_case(name, "length")) {
        *out = dk_macro_real(value.count);
        return DSGE_OK;
    }
    if (value.type > DK_MACRO_REAL &&
        (dk_equal_ignoring_case(name, "isempty") || dk_equal_ignoring_case(name, "empty"))) {
        *out = dk_macro_boolean(value.count == 0);
        return DSGE_OK;
    }
    if (dk_macro_is_list(value) && dk_equal_ignoring_case(name, "sum")) {
        return sum(budget, value, out);
    }
    return call_on_reals(budget, name, arguments, out);
}
