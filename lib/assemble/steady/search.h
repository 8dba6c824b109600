/* Solving the static equations numerically. */
#ifndef DK_ASSEMBLE_STEADY_SEARCH_H
#define DK_ASSEMBLE_STEADY_SEARCH_H

#include "assemble/steady/balance.h"
#include "assemble/steady/echelon.h"

/* The relative error at which equations count as solved. It is well below DK_LEAST_PIVOT, so a
 * variable that runs off to infinity meets a singular Jacobian before it hides a residual. */
#define DK_SOLVED 1e-13

/* How an iteration sees a block. */
typedef struct dk_view {
    bool in_logarithms; /* of the positive variables, which stay so; their powers become linear */
    bool in_ratios;     /* left = right as log(left/right) = 0, which no shrinking satisfies */
} dk_view_t;

typedef struct dk_search {
    const dk_definition_t *definition;
    const dk_static_t *system;
    dk_evaluation_t at, strict;
    double *x;                        /* by variable, within the values */
    size_t measured, strict_measured; /* the spreads of the instructions before these are final */
    double tolerance;
    double work_left;

    /* These are by position within the block at hand. */
    const dk_static_block_t *block;
    dk_view_t view;
    dk_echelon_t jacobian; /* scaled by the next two */
    double *row_scales, *column_scales;
    double *sizes;  /* of the variables, to measure steps by */
    bool *is_held;  /* a column that is left out */
    bool *is_ratio; /* a row that the latest Jacobian has in that form */
    double *from, *step, *right_side, *correction;
    double *start, *best;
    double *normal_matrix;

    /* By variable. */
    double *guess, *first_failure;
} dk_search_t;

/* NULL if the pool fails. */
dk_search_t *dk_search_new(const dk_definition_t *definition, double tolerance, dk_pool_t *pool);

/* Takes the guess in `inputs` to a solution. A guess of zero is replaced by `fill`. */
dsge_status_t dk_search_run(dk_search_t *search, double *inputs, double fill, dsge_log_t *log);

/* The implicit function theorem at the latest solution: moves the adjoints of the variables among
 * the `inputs` onto the parameters. `work` has room for the static tape's slots. */
dsge_status_t dk_search_adjoint(dk_search_t *search, double *inputs, double *work, dsge_log_t *log);

/* The rest work on the block at hand. */
void dk_block_get(const dk_search_t *search, double *point);

/* Sets the variables, unless `point` is NULL, and evaluates the residuals. */
void dk_block_move(dk_search_t *search, const double *point);

/* The largest relative error, with and without DK_LEAST_SIZE. */
double dk_block_error(dk_search_t *search);
double dk_block_strict_error(dk_search_t *search);

/* Fills in the scaled Jacobian, not yet factored. False if it is not finite. */
bool dk_block_linearize(dk_search_t *search);

/* The same, factored. */
bool dk_block_factor(dk_search_t *search);

/* Factors the Jacobian, puts the variables in `from` and the Newton step in `step`, and gives the
 * step's length, which is not finite if there is none. */
double dk_newton_aim(dk_search_t *search);

/* Each moves the variables towards a solution, and stops when it is there or stuck. The first says
 * whether it is there. */
bool dk_newton(dk_search_t *search);
void dk_levenberg_marquardt(dk_search_t *search, dk_view_t view);

#endif
