/* The forms in which a host may give matrices, and the handle that gathers them. */
#ifndef DK_ASSEMBLE_MATRICES_FORMS_H
#define DK_ASSEMBLE_MATRICES_FORMS_H

#include "model/definition.h"
#include <dsgekit/matrices.h>

/* The lists of variables come first, in the order in which a model has them. */
typedef enum dk_list {
    DK_LIST_STATIC,
    DK_LIST_PREDETERMINED,
    DK_LIST_FORWARD,
    DK_LIST_ENDOGENOUS,
    DK_LIST_STATES,
    DK_LIST_EXOGENOUS,
    DK_LIST_OBSERVABLES,
    DK_LIST_SHOCKS,
    DK_LIST_PARAMETERS,
    DK_LIST_CONSTANT, /* one item, the number 1 */
    DK_LIST_COUNT
} dk_list_t;

extern const char *const dk_list_names[DK_LIST_CONSTANT];

typedef struct dk_span {
    dk_list_t first, last;
} dk_span_t;

/* A matrix multiplies its columns' variables at t + shift, on one side of its rows' equations. */
typedef struct dk_matrix_role {
    const char *name;
    dk_span_t rows, columns;
    int shift;
    bool is_on_left;
} dk_matrix_role_t;

enum {
    DK_MAX_MATRICES = 12,
    DK_EQUATION_LAGS = DK_MAX_MATRICES, /* the two vectors of the second-order form */
    DK_VARIABLE_LAGS,
    DK_MAX_GIVEN
};

typedef struct dk_form {
    const dk_matrix_role_t *roles;
    size_t count;
} dk_form_t;

dk_form_t dk_form_of(dsge_form_t form);

/* "A", "equation_lags" and so on, by index into `given`; NULL if the form has none there. */
const char *dk_given_name(dsge_form_t form, size_t index);

struct dsge_matrices {
    dsge_form_t form;
    dk_names_t lists[DK_LIST_CONSTANT];
    struct dk_given {
        double *values; /* NULL until it is set */
        size_t length;
    } given[DK_MAX_GIVEN];
    dsge_matrices_fn function;
    void *user;
};

/* What a definition keeps of the host's function. Its elements are all the matrices in a row. */
typedef struct dk_matrix_form {
    dk_form_t form;
    size_t rows[DK_MAX_MATRICES], lengths[DK_MAX_MATRICES];
    double *defaults; /* by element */
    bool *is_fixed;   /* by element */
    dsge_matrices_fn function;
    void *user;
} dk_matrix_form_t;

/* Has the host fill in the elements, which follow the parameters in `inputs`, and checks them. */
dsge_status_t dk_matrix_form_fill(const dk_definition_t *definition, double *inputs,
                                  dsge_log_t *log);

#endif
