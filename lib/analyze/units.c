/* Least squares on the logarithms of the coefficients (Curtis and Reid 1972), reweighted so that a
 * coefficient which is only a rounding residue has no say. */
#include "analyze/units.h"

#include "linalg/dense.h"
#include <math.h>
#include <string.h>

enum {
    PASSES = 3
};

/* The equations fix only ratios of units. The shocks fix the level, but too weakly to bend the
 * ratios; and where no shock reaches, a still weaker pull towards 1 does. */
#define SHOCK_WEIGHT 1e-3
#define RIDGE 1e-10

/* A term this many binary orders below the largest of its equation has half its weight. */
#define HALF_WEIGHT_BITS 8.0

#define LARGEST_EXPONENT 900.0

typedef struct term {
    size_t variable; /* DK_NONE for a shock */
    double bits;     /* log2 of the coefficient's size */
    double weight;
} term_t;

typedef struct fit {
    size_t variables;
    double *exponents; /* of the latest pass */
    double *normal, *right;
    term_t *terms; /* of one equation */
    size_t term_count;
} fit_t;

/* Collects the nonzero terms of the equation that begins at `first`. Returns where it ends. */
static size_t collect_terms(fit_t *fit, const dsge_solution_t *solution, size_t first)
{
    const dk_structure_t *structure = solution->structure;
    const dk_entry_t *entries = structure->entries;
    fit->term_count = 0;
    size_t k = first;
    for (; k < structure->entry_count && entries[k].equation == entries[first].equation; k++) {
        const size_t column = entries[k].column;
        term_t term = {column, log2(fabs(solution->system.coefficients[k])), 1};
        if (entries[k].timing == DK_EXOGENOUS) {
            const size_t shocks = structure->shocks;
            const double variance =
                column < shocks ? solution->system.shock_covariance[column * (shocks + 1)] : 0;
            term = (term_t){DK_NONE, term.bits + log2(variance) / 2, SHOCK_WEIGHT};
        }
        if (isfinite(term.bits)) {
            fit->terms[fit->term_count++] = term;
        }
    }
    return k;
}

static double size_in_bits(const fit_t *fit, const term_t *term)
{
    return term->variable == DK_NONE ? -INFINITY : term->bits + fit->exponents[term->variable];
}

static void discount_small_terms(fit_t *fit)
{
    double largest = -INFINITY;
    for (size_t t = 0; t < fit->term_count; t++) {
        largest = fmax(largest, size_in_bits(fit, &fit->terms[t]));
    }
    for (size_t t = 0; t < fit->term_count; t++) {
        term_t *term = &fit->terms[t];
        if (term->variable != DK_NONE) {
            const double below = (largest - size_in_bits(fit, term)) / HALF_WEIGHT_BITS;
            term->weight = 1 / (1 + below * below * below * below);
        }
    }
}

/* Adds the squared distances of the terms' sizes from their weighted mean. */
static void add_equation(fit_t *fit)
{
    double total = 0;
    double bits = 0;
    for (size_t t = 0; t < fit->term_count; t++) {
        total += fit->terms[t].weight;
        bits += fit->terms[t].weight * fit->terms[t].bits;
    }
    for (size_t t = 0; t < fit->term_count; t++) {
        const term_t *term = &fit->terms[t];
        if (term->variable == DK_NONE) {
            continue;
        }
        double *column = fit->normal + term->variable * fit->variables;
        fit->right[term->variable] += term->weight * (bits / total - term->bits);
        column[term->variable] += term->weight;
        for (size_t other = 0; other < fit->term_count; other++) {
            if (fit->terms[other].variable != DK_NONE) {
                column[fit->terms[other].variable] -=
                    term->weight * fit->terms[other].weight / total;
            }
        }
    }
}

static bool fit_exponents(fit_t *fit, const dsge_solution_t *solution, bool reweight)
{
    const size_t n = fit->variables;
    memset(fit->normal, 0, n * n * sizeof(double));
    for (size_t i = 0; i < n; i++) {
        fit->normal[i + i * n] = RIDGE;
        fit->right[i] = 0;
    }
    for (size_t k = 0; k < solution->structure->entry_count;) {
        k = collect_terms(fit, solution, k);
        if (reweight) {
            discount_small_terms(fit);
        }
        add_equation(fit);
    }
    if (!dk_cholesky(n, fit->normal, n)) {
        return false;
    }
    dk_cholesky_solve(n, 1, fit->normal, n, fit->right, n);
    memcpy(fit->exponents, fit->right, n * sizeof(double));
    return true;
}

dsge_status_t dk_natural_units(const dsge_solution_t *solution, double *units, dsge_log_t *log)
{
    const size_t n = solution->structure->variables;
    dk_pool_t pool = {0};
    fit_t fit = {.variables = n, .exponents = units};
    fit.normal = dk_pool_matrix(&pool, n, n);
    fit.right = DK_NEW(&pool, double, n);
    fit.terms = DK_NEW(&pool, term_t, solution->structure->entry_count);
    dsge_status_t status = pool.failed ? DK_FAIL_MEMORY(log) : DSGE_OK;
    for (int pass = 0; pass < PASSES && status == DSGE_OK; pass++) {
        if (!fit_exponents(&fit, solution, pass > 0)) {
            status = DK_FAIL(log, DSGE_NOT_CONVERGED, "found no common scale for the variables");
        }
    }
    for (size_t i = 0; i < n && status == DSGE_OK; i++) {
        units[i] = exp2(round(fmin(fmax(units[i], -LARGEST_EXPONENT), LARGEST_EXPONENT)));
    }
    dk_pool_free(&pool);
    return status;
}
