/* The covariance matrices of shocks and of measurement errors. */
#ifndef DK_ASSEMBLE_COVARIANCE_H
#define DK_ASSEMBLE_COVARIANCE_H

#include "model/model.h"

/* Which of the two matrices, and who has which row. */
typedef struct dk_covariance {
    bool of_noise;
    size_t size;
    const size_t *members; /* by row: a shock or a variable */
    const size_t *rows;    /* by shock or variable; DK_NONE if it has none */
} dk_covariance_t;

/* A failure shows in the pool. */
dk_covariance_t dk_covariance_of(const dsge_model_t *model, bool of_noise, dk_pool_t *pool);

/* Returns whether there is anything off the diagonal. */
bool dk_covariance_fill(const dk_covariance_t *layout, const dsge_model_t *model, double *matrix);

/* Fills the matrix, and checks that it is finite and semidefinite. `work` is as large. */
dsge_status_t dk_covariance_assemble(const dk_covariance_t *layout, const dsge_model_t *model,
                                     double *matrix, double *work, dsge_log_t *log);

/* Takes the matrix's adjoint to one of its standard deviations, correlations or covariances. */
double dk_covariance_derivative(const dk_covariance_t *layout, const dsge_model_t *model,
                                const double *adjoint, dk_parameter_t parameter,
                                bool is_covariance);

#endif
