/* One block of the static equations: its residuals and its Jacobian. */
#include "assemble/steady/search.h"

#include <math.h>
#include <string.h>

void dk_block_get(const dk_search_t *search, double *point)
{
    const size_t *variables = search->system->variables + search->block->first;
    for (size_t j = 0; j < search->block->size; j++) {
        point[j] = search->x[variables[j]];
    }
}

void dk_block_move(dk_search_t *search, const double *point)
{
    const dk_static_block_t *block = search->block;
    const size_t *variables = search->system->variables + block->first;
    for (size_t j = 0; j < block->size && point != NULL; j++) {
        search->x[variables[j]] = point[j];
    }
    dk_tape_run(search->at.tape, block->begin, block->residuals_end, search->at.values);
}

static double largest_error(const dk_search_t *search, const dk_evaluation_t *at, size_t *measured)
{
    const dk_static_block_t *block = search->block;
    const dk_balance_t *balances = search->system->balances + block->first;
    size_t i = 0;
    while (i < block->size && dk_residual(at, &balances[i]) == 0) {
        i++;
    }
    if (i == block->size) {
        return 0;
    }
    dk_tape_spread(at->tape, dk_smaller(*measured, block->begin), block->residuals_end, at->values,
                   at->spreads);
    *measured = block->begin;
    double worst = 0;
    for (; i < block->size; i++) {
        const double error = dk_relative_error(at, &balances[i]);
        worst = error > worst ? error : worst;
    }
    return worst;
}

double dk_block_error(dk_search_t *search)
{
    return largest_error(search, &search->at, &search->measured);
}

double dk_block_strict_error(dk_search_t *search)
{
    return largest_error(search, &search->strict, &search->strict_measured);
}

static bool is_tiny(double x)
{
    return x != 0 && fabs(x) < DK_LEAST_SIZE;
}

static double inverse_or_one(double size)
{
    return size > 0 && isfinite(1 / size) ? 1 / size : 1;
}

/* Scales by the terms before they are summed, so that what cancels stays small; and by those in
 * the diagonal blocks alone, since the others have no bearing on the rank. */
static void equilibrate(dk_search_t *search, bool believes_tiny)
{
    const dk_static_t *system = search->system;
    const size_t first = search->block->first;
    const size_t n = search->block->size;
    dk_block_get(search, search->sizes);
    for (size_t j = 0; j < n; j++) {
        const double x = search->sizes[j];
        search->sizes[j] = fabs(x) > 1 || (search->view.in_logarithms && x > 0) ? fabs(x) : 1;
        search->column_scales[j] = 0;
    }
    for (size_t p = first; p < first + n; p++) {
        const dk_static_term_t *begin = system->terms + system->term_starts[p];
        const dk_static_term_t *end = system->terms + system->term_starts[p + 1];
        double largest = 0;
        for (const dk_static_term_t *term = begin; term < end; term++) {
            if (term->position >= system->block_firsts[p]) {
                const double x = search->x[system->variables[term->position]];
                const double size =
                    fabs(search->at.values[term->slope]) *
                    (believes_tiny && is_tiny(x) ? fabs(x) : search->sizes[term->position - first]);
                largest = size > largest ? size : largest;
            }
        }
        const double row_scale = search->row_scales[p - first] = inverse_or_one(largest);
        for (const dk_static_term_t *term = begin; term < end; term++) {
            if (term->position >= system->block_firsts[p]) {
                const double size = fabs(search->at.values[term->slope]) * row_scale;
                double *column = &search->column_scales[term->position - first];
                *column = size > *column ? size : *column;
            }
        }
    }
    for (size_t j = 0; j < n; j++) {
        search->column_scales[j] =
            search->view.in_ratios ? search->sizes[j] : inverse_or_one(search->column_scales[j]);
    }
}

static bool linearize(dk_search_t *search, bool believes_tiny)
{
    const dk_static_t *system = search->system;
    const dk_static_block_t *block = search->block;
    const size_t n = search->jacobian.size = block->size;
    dk_tape_run(search->at.tape, block->residuals_end, block->end, search->at.values);
    equilibrate(search, believes_tiny);
    memset(search->jacobian.rows, 0, n * n * sizeof(double));
    for (size_t i = 0; i < n; i++) {
        const size_t p = block->first + i;
        const double left = search->at.values[system->balances[p].left];
        const double right = search->at.values[system->balances[p].right];
        const bool is_ratio = search->is_ratio[i] = search->view.in_ratios && left * right > 0;
        const double scales[] = {is_ratio ? 1 / left : search->row_scales[i],
                                 is_ratio ? 1 / right : search->row_scales[i]};
        for (size_t k = system->term_starts[p]; k < system->term_starts[p + 1]; k++) {
            const dk_static_term_t *term = &system->terms[k];
            if (term->position < block->first || search->is_held[term->position - block->first]) {
                continue;
            }
            const size_t j = term->position - block->first;
            double *entry = &search->jacobian.rows[i * n + j];
            *entry += search->at.values[term->slope] * scales[term->is_of_right] *
                      search->column_scales[j];
            if (!isfinite(*entry)) {
                return false;
            }
        }
    }
    return true;
}

bool dk_block_linearize(dk_search_t *search)
{
    return linearize(search, false);
}

static bool factor(dk_search_t *search, bool believes_tiny)
{
    if (!linearize(search, believes_tiny)) {
        return false;
    }
    dk_echelon_factor(&search->jacobian);
    return true;
}

/* A tiny variable is most often on its way to zero. But if it multiplies a whole equation, and is
 * scaled as if it were 1, the other variables vanish from that equation. */
bool dk_block_factor(dk_search_t *search)
{
    const dk_static_block_t *block = search->block;
    if (!factor(search, false)) {
        return false;
    }
    const size_t rank = search->jacobian.rank;
    bool is_in_doubt = false;
    for (size_t j = 0; j < block->size && rank < block->size && !block->is_linear; j++) {
        is_in_doubt |= is_tiny(search->x[search->system->variables[block->first + j]]);
    }
    return !is_in_doubt || (factor(search, true) && search->jacobian.rank > rank) ||
           factor(search, false);
}

dsge_status_t dk_search_adjoint(dk_search_t *search, double *inputs, double *work, dsge_log_t *log)
{
    const dk_static_t *system = search->system;
    const dk_static_block_t *whole = search->block = &system->whole;
    const size_t parameters = search->definition->compiled->inputs.variables;
    double *variables = inputs + parameters;
    size_t zeros = 0;
    while (zeros < whole->size && variables[zeros] == 0) {
        zeros++;
    }
    if (zeros == whole->size) {
        return DSGE_OK;
    }
    if (!dk_block_factor(search)) {
        return DK_FAIL(log, DSGE_NOT_FINITE,
                       "the static equations have an infinite slope at the steady state, which "
                       "therefore has no derivative");
    }
    for (size_t p = 0; p < whole->size; p++) {
        search->right_side[p] = variables[system->variables[p]] * search->column_scales[p];
        variables[system->variables[p]] = 0;
    }
    dk_echelon_solve_transposed(&search->jacobian, search->right_side, search->step);
    memset(work, 0, system->tape.slots * sizeof *work);
    for (size_t p = 0; p < whole->size; p++) {
        const double multiplier = search->step[p] * search->row_scales[p];
        work[system->balances[p].left] -= multiplier;
        work[system->balances[p].right] += multiplier;
    }
    dk_tape_reverse(&system->tape, 0, whole->residuals_end, search->at.values, work);
    for (size_t slot = 0; slot < parameters; slot++) {
        inputs[slot] += work[slot];
    }
    return DSGE_OK;
}
