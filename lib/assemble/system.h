/* A model at its parameters, as lead E y(t+1) + current y(t) + lag y(t-1) + loading e(t) = 0. */
#ifndef DK_ASSEMBLE_SYSTEM_H
#define DK_ASSEMBLE_SYSTEM_H

#include "model/entry.h"
#include "model/model.h"

/* What is the same at all parameters. y holds the declared variables and then the auxiliary ones;
 * e holds the shocks and then the deterministic variables. */
typedef struct dk_structure {
    size_t variables, declared;
    size_t exogenous, shocks;
    size_t observables;
    const char *const *variable_names;  /* an auxiliary one is named for what it is, as "p(-1)" */
    const char *const *equation_labels; /* "equation 3 'budget' (file:line)" */
    const dk_entry_t *entries;          /* where coefficients may be nonzero; sorted by equation */
    size_t entry_count;
    /* The variables with a DK_LAG entry, ascending. */
    const size_t *states;
    size_t state_count;
    bool loglinear;
} dk_structure_t;

/* What changes with the parameters; or, in an adjoint, the derivative with respect to each number,
 * every element of a symmetric matrix counting on its own. */
typedef struct dk_system {
    double *coefficients;     /* by entry */
    double *steady_state;     /* by variable; its logarithm if loglinear */
    double *shock_covariance; /* shocks x shocks */
    double *noise_covariance; /* observables x observables */
    double *trend_slopes;     /* by observable */
} dk_system_t;

void dk_system_allocate(dk_system_t *system, const dk_structure_t *structure, dk_pool_t *pool);
void dk_system_clear(dk_system_t *system, const dk_structure_t *structure);

/* The workspace that takes a model to its system. */
typedef struct dk_assembler dk_assembler_t;

/* Options: `loglinear`, and topic `steady`. */
dsge_status_t dk_assembler_create(dk_assembler_t **out, const dsge_model_t *model,
                                  const dsge_options_t *options, dsge_log_t *log);
void dk_assembler_free(dk_assembler_t *assembler);

/* Valid as long as the assembler. */
const dk_structure_t *dk_assembler_structure(const dk_assembler_t *assembler);

/* On success everything is finite and the covariances are positive semidefinite. Allocates nothing
 * and does not depend on earlier calls. */
dsge_status_t dk_assemble(dk_assembler_t *assembler, const dsge_model_t *model, dk_system_t *system,
                          dsge_log_t *log);

/* Takes derivatives with respect to the latest system back to the model's estimated parameters.
 * Overwrites `gradient`, and may spoil `adjoint`. Only the first call allocates. */
dsge_status_t dk_assemble_adjoint(dk_assembler_t *assembler, const dsge_model_t *model,
                                  dk_system_t *adjoint, double *gradient, dsge_log_t *log);

#endif
