/* The iterations that solve one block. */
#include "assemble/steady/search.h"

#include "linalg/dense.h"
#include <float.h>
#include <math.h>

enum {
    NEWTON_STEPS = 100,
    SHORT_STEPS = 2,
    MARQUARDT_STEPS = 300,
    HALVINGS = 24
};

/* Where the slower method hands over to Newton's. */
#define NEARLY_SOLVED 1e-9

/* No longer than rounding can make a step when the Jacobian is nearly singular. */
#define SHORT_STEP 1e-6

/* Takes the cost of a step, roughly in multiplications, from what the search may still spend. */
static bool can_afford(dk_search_t *search, double per_cube)
{
    const double n = (double)search->block->size;
    search->work_left -= per_cube * n * n * n;
    return search->work_left > 0;
}

/* Minus the scaled residuals, in `right_side`. Returns their sum of squares. */
static double load_residuals(dk_search_t *search)
{
    const dk_balance_t *balances = search->system->balances + search->block->first;
    for (size_t i = 0; i < search->block->size; i++) {
        const double left = search->at.values[balances[i].left];
        const double right = search->at.values[balances[i].right];
        search->right_side[i] =
            search->is_ratio[i] ? log(right / left) : (right - left) * search->row_scales[i];
    }
    return dk_dot(search->block->size, search->right_side, search->right_side);
}

/* The Newton step for the present residuals and the factored Jacobian, and its length. */
static double correct(dk_search_t *search, double *step)
{
    if (!isfinite(load_residuals(search))) {
        return INFINITY;
    }
    dk_echelon_solve(&search->jacobian, search->right_side, step);
    double squares = 0;
    for (size_t j = 0; j < search->block->size; j++) {
        step[j] *= search->column_scales[j];
        squares += (step[j] / search->sizes[j]) * (step[j] / search->sizes[j]);
    }
    return sqrt(squares);
}

static void move_along(dk_search_t *search, double share)
{
    for (size_t j = 0; j < search->block->size; j++) {
        const double from = search->from[j];
        const double change = share * search->step[j];
        search->correction[j] =
            search->view.in_logarithms && from > 0 ? from * exp(change / from) : from + change;
    }
    dk_block_move(search, search->correction);
}

double dk_newton_aim(dk_search_t *search)
{
    if (!dk_block_factor(search)) {
        return INFINITY;
    }
    dk_block_get(search, search->from);
    return correct(search, search->step);
}

static bool is_a_step(double length)
{
    return length > 0 && isfinite(length);
}

/* Shortens the step until the next one, with the same Jacobian, would be shorter. This test does
 * not depend on the scale of the equations (Deuflhard's natural monotonicity). */
static bool take_damped_step(dk_search_t *search, double length)
{
    double share = 1;
    for (int i = 0; i < HALVINGS; i++) {
        move_along(search, share);
        if (correct(search, search->correction) <= (1 - share / 8) * length) {
            return true;
        }
        share /= 2;
    }
    dk_block_move(search, search->from);
    return false;
}

/* One more step takes an error of DK_SOLVED down to rounding. */
static void polish(dk_search_t *search, double error)
{
    if (error > DBL_EPSILON / 2 && is_a_step(dk_newton_aim(search))) {
        move_along(search, 1);
        if (dk_block_strict_error(search) > error) {
            dk_block_move(search, search->from);
        }
    }
}

/* Where the equations hold only thanks to DK_LEAST_SIZE, the steps decide. Noise around zero gives
 * short ones, however often they are taken; a variable that is really tiny leads to a long one. */
bool dk_newton(dk_search_t *search)
{
    int short_steps_left = search->block->is_linear ? 1 : SHORT_STEPS;
    for (int i = 0; i < NEWTON_STEPS; i++) {
        const double error = dk_block_error(search);
        const bool seems_solved = error <= DK_SOLVED;
        const double strict_error = seems_solved ? dk_block_strict_error(search) : error;
        if (strict_error <= DK_SOLVED) {
            polish(search, strict_error);
            return true;
        }
        const double length =
            isfinite(error) && can_afford(search, 0.1) ? dk_newton_aim(search) : INFINITY;
        if (!is_a_step(length)) {
            return seems_solved;
        }
        if (seems_solved && length <= SHORT_STEP) {
            if (short_steps_left-- == 0) {
                return true;
            }
            move_along(search, 1);
        } else if (!take_damped_step(search, length)) {
            return false;
        }
    }
    return false;
}

/* Solves (J'J + damping I) step = `descent`, and gives the fall in the sum of squares that the
 * linear model promises. J'J is in the place of the Jacobian. */
static double damped_direction(dk_search_t *search, const double *descent, double damping)
{
    const size_t n = search->block->size;
    dk_copy(n, n, search->jacobian.rows, n, search->normal_matrix, n);
    for (size_t j = 0; j < n; j++) {
        search->normal_matrix[j * n + j] += damping;
        search->step[j] = descent[j];
    }
    if (!dk_cholesky(n, search->normal_matrix, n)) {
        return 0;
    }
    dk_cholesky_solve(n, 1, search->normal_matrix, n, search->step, n);
    const double promise =
        dk_dot(n, search->step, descent) + damping * dk_dot(n, search->step, search->step);
    for (size_t j = 0; j < n; j++) {
        search->step[j] *= search->column_scales[j];
    }
    return promise;
}

/* Gives the share of the sum of squares that the step removed, and adapts the damping. */
static double marquardt_step(dk_search_t *search, double *damping)
{
    const size_t n = search->block->size;
    double *transposed = search->jacobian.rows;
    double *descent = search->sizes;
    const double before = load_residuals(search);
    if (!isfinite(before)) {
        return 0;
    }
    dk_block_get(search, search->from);
    dk_gemv(DK_AS_IS, n, n, 1, transposed, n, search->right_side, 0, descent);
    dk_gemm(DK_AS_IS, DK_TRANSPOSED, n, n, n, 1, transposed, n, transposed, n, 0,
            search->normal_matrix, n);
    dk_copy(n, n, search->normal_matrix, n, transposed, n);
    for (int i = 0; i < HALVINGS && can_afford(search, 0.3); i++) {
        const double promise = damped_direction(search, descent, *damping);
        if (promise > 0 && isfinite(promise)) {
            move_along(search, 1);
            const double gain = before - load_residuals(search);
            if (gain > 1e-3 * promise) {
                *damping *= gain > 0.75 * promise ? 0.2 : gain < 0.25 * promise ? 2 : 1;
                return gain / before;
            }
        }
        *damping = fmax(4 * *damping, 1e-12);
    }
    dk_block_move(search, search->from);
    return 0;
}

void dk_levenberg_marquardt(dk_search_t *search, dk_view_t view)
{
    double damping = 0.1;
    search->view = view;
    for (int i = 0; i < MARQUARDT_STEPS; i++) {
        const double error = dk_block_strict_error(search);
        if (error <= NEARLY_SOLVED || !isfinite(error) || !can_afford(search, 0.5) ||
            !dk_block_linearize(search) || marquardt_step(search, &damping) < 1e-7) {
            break;
        }
    }
    search->view = (dk_view_t){false, false};
}
