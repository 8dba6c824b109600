#include "language/macro/value.h"

#include "language/quota.h"
#include <string.h>

enum {
    BLOCK_OVERHEAD = 96, /* bytes that the pool and malloc add to a block */
    BYTES_A_STEP = 32,
    NUMBER_STEPS = 8 /* printing a number is this much slower than other steps */
};

dsge_status_t dk_macro_spend(dk_macro_budget_t *budget, size_t steps)
{
    if (steps > DK_MAX_MACRO_STEPS - budget->steps) {
        return DK_FAIL(budget->log, DSGE_ERROR_LIMIT,
                       "macro expansion is over the limit of %d steps", DK_MAX_MACRO_STEPS);
    }
    budget->steps += steps;
    return DSGE_OK;
}

dsge_status_t dk_macro_descend(dk_macro_budget_t *budget)
{
    if (budget->depth >= DK_MAX_NESTING) {
        return DK_FAIL(budget->log, DSGE_ERROR_LIMIT, "macros nest beyond the limit of %d levels",
                       DK_MAX_NESTING);
    }
    budget->depth++;
    return dk_macro_spend(budget, 1);
}

dsge_status_t dk_macro_allocate(dk_macro_budget_t *budget, void *address, size_t count, size_t size)
{
    size_t *used = budget->keeping ? &budget->kept_bytes : &budget->scratch_bytes;
    if (count > DK_MAX_MACRO_BYTES / size || *used + count * size > DK_MAX_MACRO_BYTES) {
        return DK_FAIL(budget->log, DSGE_ERROR_LIMIT, "macro values are over the limit of %d MiB",
                       DK_MAX_MACRO_BYTES >> 20);
    }
    *used += count * size + BLOCK_OVERHEAD;
    DK_TRY(dk_macro_spend(budget, 1 + count * size / BYTES_A_STEP));
    void *block = dk_pool_alloc(budget->keeping ? &budget->kept : &budget->scratch, count, size);
    memcpy(address, &block, sizeof block);
    return block == NULL ? DK_FAIL_MEMORY(budget->log) : DSGE_OK;
}

dsge_status_t dk_macro_list(dk_macro_budget_t *budget, dk_macro_type_t type, size_t count,
                            dk_macro_value_t *out, dk_macro_value_t **items)
{
    DK_TRY(dk_macro_allocate(budget, items, count, sizeof **items));
    *out = (dk_macro_value_t){.type = type, .count = (uint32_t)count, .items = *items};
    return DSGE_OK;
}

const char *dk_macro_type_name(dk_macro_value_t value)
{
    static const char *const names[] = {"a boolean", "a real", "a string", "a tuple", "an array"};
    return names[value.type];
}

dsge_status_t dk_macro_truth(dk_macro_budget_t *budget, dk_macro_value_t value, bool *truth)
{
    if (value.type > DK_MACRO_REAL) {
        return DK_FAIL(budget->log, DSGE_ERROR_SYNTAX, "expected a boolean or a real but found %s",
                       dk_macro_type_name(value));
    }
    *truth = value.number != 0;
    return DSGE_OK;
}

dsge_status_t dk_macro_equal(dk_macro_budget_t *budget, dk_macro_value_t a, dk_macro_value_t b,
                             bool *equal)
{
    DK_TRY(dk_macro_descend(budget));
    *equal = a.type == b.type && a.count == b.count;
    if (*equal && a.type == DK_MACRO_STRING) {
        DK_TRY(dk_macro_spend(budget, a.count / BYTES_A_STEP));
        *equal = memcmp(a.text, b.text, a.count) == 0;
    } else if (*equal && !dk_macro_is_list(a)) {
        *equal = a.number == b.number;
    }
    for (size_t i = 0; *equal && dk_macro_is_list(a) && i < a.count; i++) {
        DK_TRY(dk_macro_equal(budget, a.items[i], b.items[i], equal));
    }
    budget->depth--;
    return DSGE_OK;
}

/* With no `text` it only measures. */
typedef struct printer {
    char *text;
    size_t length;
} printer_t;

static dsge_status_t put(dk_macro_budget_t *budget, printer_t *printer, const char *text,
                         size_t length)
{
    if (printer->text != NULL) {
        memcpy(printer->text + printer->length, text, length);
    }
    printer->length += length;
    return dk_macro_spend(budget, length / BYTES_A_STEP);
}

static dsge_status_t print(dk_macro_budget_t *budget, printer_t *printer, dk_macro_value_t value)
{
    if (value.type == DK_MACRO_STRING) {
        return put(budget, printer, value.text, value.count);
    }
    if (value.type == DK_MACRO_BOOLEAN) {
        const char *word = value.number != 0 ? "true" : "false";
        return put(budget, printer, word, strlen(word));
    }
    if (value.type == DK_MACRO_REAL) {
        char digits[32];
        DK_TRY(dk_macro_spend(budget, NUMBER_STEPS));
        /* Dynare writes 15 digits. */
        return put(budget, printer, digits,
                   dk_format(digits, sizeof digits, "%.15g", value.number));
    }
    DK_TRY(dk_macro_descend(budget));
    const char *brackets = value.type == DK_MACRO_TUPLE ? "()" : "[]";
    DK_TRY(put(budget, printer, brackets, 1));
    DK_TRY(dk_macro_spend(budget, value.count));
    for (size_t i = 0; i < value.count; i++) {
        DK_TRY(put(budget, printer, ", ", i == 0 ? 0 : 2));
        DK_TRY(print(budget, printer, value.items[i]));
    }
    budget->depth--;
    return put(budget, printer, brackets + 1, 1);
}

static dsge_status_t to_string(dk_macro_budget_t *budget, dk_macro_value_t value,
                               dk_macro_value_t *out)
{
    printer_t printer = {0};
    DK_TRY(print(budget, &printer, value));
    DK_TRY(dk_macro_allocate(budget, &printer.text, printer.length, 1));
    *out = (dk_macro_value_t){
        .type = DK_MACRO_STRING, .count = (uint32_t)printer.length, .text = printer.text};
    printer.length = 0;
    return print(budget, &printer, value);
}

static dsge_status_t to_number(dk_macro_budget_t *budget, dk_macro_value_t value, bool as_boolean,
                               dk_macro_value_t *out)
{
    while (dk_macro_is_list(value) && value.count == 1) {
        DK_TRY(dk_macro_spend(budget, 1));
        value = value.items[0];
    }
    double number = value.type <= DK_MACRO_REAL ? value.number : 0;
    bool fits = value.type <= DK_MACRO_REAL;
    if (value.type == DK_MACRO_STRING) {
        const bool is_true = value.count == 4 && memcmp(value.text, "true", 4) == 0;
        const bool is_false = value.count == 5 && memcmp(value.text, "false", 5) == 0;
        number = is_true;
        fits = (as_boolean && (is_true || is_false)) ||
               dk_parse_number(value.text, value.count, &number);
    }
    *out = as_boolean ? dk_macro_boolean(number != 0) : dk_macro_real(number);
    return fits ? DSGE_OK
                : DK_FAIL(budget->log, DSGE_ERROR_SYNTAX, "%s that is not one number cannot be %s",
                          dk_macro_type_name(value), dk_macro_type_name(*out));
}

dsge_status_t dk_macro_cast(dk_macro_budget_t *budget, dk_macro_value_t value, dk_macro_type_t type,
                            dk_macro_value_t *out)
{
    if (value.type == type || (dk_macro_is_list(value) && type >= DK_MACRO_TUPLE)) {
        *out = value;
        out->type = type;
        return DSGE_OK;
    }
    if (type == DK_MACRO_STRING) {
        return to_string(budget, value, out);
    }
    if (type <= DK_MACRO_REAL) {
        return to_number(budget, value, type == DK_MACRO_BOOLEAN, out);
    }
    dk_macro_value_t *items = NULL;
    DK_TRY(dk_macro_list(budget, type, 1, out, &items));
    items[0] = value;
    return DSGE_OK;
}
