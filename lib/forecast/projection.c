#include "forecast/projection.h"

#include "linalg/dense.h"
#include <string.h>

dsge_status_t dk_projection_open(dk_projection_t *projection, dk_pool_t *pool,
                                 const dsge_solution_t *solution, bool with_announcements,
                                 dsge_log_t *log)
{
    const size_t m = solution->structure->variables;
    *projection = (dk_projection_t){
        .solution = solution,
        .forward = with_announcements ? dk_pool_matrix(pool, m, m) : NULL,
        .states = DK_NEW(pool, double, solution->structure->state_count),
        .ahead = DK_NEW(pool, double, m),
        .next = DK_NEW(pool, double, m),
    };
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    return with_announcements ? dk_solution_forward(solution, projection->forward, log) : DSGE_OK;
}

/* Fills the path with what the impulses add in each period, those foreseen included. */
static void add_impulses(const dk_projection_t *projection, const dk_impulses_t *impulses,
                         size_t periods, double *path)
{
    const size_t m = projection->solution->structure->variables;
    const double *impact = projection->solution->impact + impulses->first * m;
    memset(path, 0, m * periods * sizeof *path);
    for (size_t t = impulses->periods; t-- > 0;) {
        dk_gemv(DK_AS_IS, m, impulses->count, 1, impact, m, impulses->values + t * impulses->count,
                0, projection->ahead);
        if (impulses->announced && t + 1 < impulses->periods) {
            dk_gemv(DK_AS_IS, m, m, 1, projection->forward, m, projection->next, 1,
                    projection->ahead);
        }
        memcpy(projection->next, projection->ahead, m * sizeof *path);
        if (t < periods) {
            memcpy(path + t * m, projection->ahead, m * sizeof *path);
        }
    }
}

void dk_project(const dk_projection_t *projection, const double *states,
                const dk_impulses_t *impulses, size_t periods, double *path)
{
    const dk_structure_t *structure = projection->solution->structure;
    const size_t m = structure->variables;
    add_impulses(projection, impulses, periods, path);
    for (size_t t = 0; t < periods; t++, path += m) {
        if (states != NULL) {
            dk_gemv(DK_AS_IS, m, structure->state_count, 1, projection->solution->transition, m,
                    states, 1, path);
        }
        for (size_t i = 0; i < structure->state_count; i++) {
            projection->states[i] = path[structure->states[i]];
        }
        states = projection->states;
    }
}

void dk_project_back(const dk_projection_t *projection, size_t variable, size_t period,
                     bool announced, size_t periods, double *responses, double *work)
{
    const dsge_solution_t *solution = projection->solution;
    const dk_structure_t *structure = solution->structure;
    const size_t m = structure->variables;
    memset(work, 0, m * periods * sizeof *work);
    work[variable + period * m] = 1;
    for (size_t t = period; t > 0; t--) {
        for (size_t i = 0; i < structure->state_count; i++) {
            work[structure->states[i] + (t - 1) * m] =
                dk_dot(m, solution->transition + i * m, work + t * m);
        }
    }
    for (size_t t = 1; t < periods && announced; t++) {
        dk_gemv(DK_TRANSPOSED, m, m, 1, projection->forward, m, work + (t - 1) * m, 1,
                work + t * m);
    }
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, structure->shocks, periods, m, 1, solution->impact, m, work, m,
            0, responses, structure->shocks);
}
