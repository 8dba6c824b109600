/* Gathering names and matrices. */
#include "assemble/matrices/forms.h"

#include "model/compiled.h"
#include <stdlib.h>
#include <string.h>

dsge_status_t dsge_matrices_create(dsge_matrices_t **out, dsge_form_t form, dsge_log_t *log)
{
    DK_REQUIRE_OUT(log, out);
    if (dk_form_of(form).count == 0) {
        return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "%d is no form of model", (int)form);
    }
    *out = calloc(1, sizeof **out);
    if (*out == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    (*out)->form = form;
    return DSGE_OK;
}

void dsge_matrices_free(dsge_matrices_t *matrices)
{
    if (matrices == NULL) {
        return;
    }
    for (size_t list = 0; list < DK_COUNT(matrices->lists); list++) {
        dk_names_free(&matrices->lists[list]);
    }
    for (size_t i = 0; i < DK_COUNT(matrices->given); i++) {
        free(matrices->given[i].values);
    }
    free(matrices);
}

/* Finds `name` among `choices`, of which those that the form lacks are NULL. */
static dsge_status_t choose(const char *name, const char *what, const char *const *choices,
                            size_t count, size_t *index, dsge_log_t *log)
{
    for (*index = 0; *index < count; ++*index) {
        if (choices[*index] != NULL && strcmp(choices[*index], name) == 0) {
            return DSGE_OK;
        }
    }
    dk_log_error(log, "this form has no %s '%s', only", what, name);
    for (size_t i = 0, named = 0; i < count; i++) {
        if (choices[i] != NULL) {
            dk_log_append(log, "%s %s", named++ > 0 ? "," : "", choices[i]);
        }
    }
    return DSGE_ERROR_ARGUMENT;
}

static dsge_status_t choose_list(dk_form_t form, const char *name, size_t *list, dsge_log_t *log)
{
    const char *choices[DK_LIST_CONSTANT] = {0};
    choices[DK_LIST_SHOCKS] = dk_list_names[DK_LIST_SHOCKS];
    choices[DK_LIST_PARAMETERS] = dk_list_names[DK_LIST_PARAMETERS];
    for (size_t m = 0; m < form.count; m++) {
        for (size_t i = form.roles[m].rows.first; i <= form.roles[m].rows.last; i++) {
            choices[i] = dk_list_names[i];
        }
    }
    return choose(name, "list", choices, DK_COUNT(choices), list, log);
}

/* Other characters have a meaning in stderr(e), in lists of names and in the paths of results. */
static bool is_name(const char *name)
{
    for (const char *c = name; *c != '\0'; c++) {
        if (!dk_is_letter(*c) && !dk_is_digit(*c) && *c != '_' && *c != '.') {
            return false;
        }
    }
    return name[0] != '\0';
}

static dsge_status_t copy_names(dk_names_t *copy, const char *list, const char *const *names,
                                size_t count, dsge_log_t *log)
{
    for (size_t i = 0; i < count; i++) {
        if (names[i] == NULL || !is_name(names[i])) {
            return DK_FAIL(log, DSGE_ERROR_ARGUMENT,
                           "name %zu of the list '%s' must be made of letters, digits, _ and .",
                           i + 1, list);
        }
        const size_t index = dk_names_add(copy, names[i], strlen(names[i]));
        if (index == DK_NONE) {
            return DK_FAIL_MEMORY(log);
        }
        if (index != i) {
            return DK_FAIL(log, DSGE_ERROR_ARGUMENT, "'%s' is twice in the list '%s'", names[i],
                           list);
        }
    }
    return DSGE_OK;
}

dsge_status_t dsge_matrices_set_names(dsge_matrices_t *matrices, const char *list,
                                      const char *const *names, size_t count, dsge_log_t *log)
{
    DK_REQUIRE(log, matrices);
    DK_REQUIRE(log, list);
    DK_REQUIRE_BUFFER(log, names, count, count);
    size_t index = 0;
    DK_TRY(choose_list(dk_form_of(matrices->form), list, &index, log));
    dk_names_t copy = {0};
    const dsge_status_t status = copy_names(&copy, list, names, count, log);
    if (status != DSGE_OK) {
        dk_names_free(&copy);
        return status;
    }
    dk_names_free(&matrices->lists[index]);
    matrices->lists[index] = copy;
    return DSGE_OK;
}

dsge_status_t dsge_matrices_set(dsge_matrices_t *matrices, const char *name, const double *values,
                                size_t length, dsge_log_t *log)
{
    DK_REQUIRE(log, matrices);
    DK_REQUIRE(log, name);
    DK_REQUIRE_BUFFER(log, values, length, length);
    const char *choices[DK_MAX_GIVEN];
    for (size_t i = 0; i < DK_MAX_GIVEN; i++) {
        choices[i] = dk_given_name(matrices->form, i);
    }
    size_t index = 0;
    DK_TRY(choose(name, "matrix", choices, DK_MAX_GIVEN, &index, log));
    if (length > (size_t)DK_MAX_VARIABLES * DK_MAX_VARIABLES) {
        return DK_FAIL(log, DSGE_ERROR_LIMIT, "%s is too large, with %zu elements", name, length);
    }
    double *copy = calloc(length + 1, sizeof *copy);
    if (copy == NULL) {
        return DK_FAIL_MEMORY(log);
    }
    if (length > 0) {
        memcpy(copy, values, length * sizeof *copy);
    }
    free(matrices->given[index].values);
    matrices->given[index] = (struct dk_given){copy, length};
    return DSGE_OK;
}

dsge_status_t dsge_matrices_set_function(dsge_matrices_t *matrices, dsge_matrices_fn function,
                                         void *user, dsge_log_t *log)
{
    DK_REQUIRE(log, matrices);
    matrices->function = function;
    matrices->user = user;
    return DSGE_OK;
}
