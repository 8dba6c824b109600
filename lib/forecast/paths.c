#include "forecast/paths.h"

#include "linalg/dense.h"
#include <string.h>

dsge_status_t dk_paths_open(dk_paths_t *paths, dk_pool_t *pool, const dsge_solution_t *solution,
                            bool with_announcements, dsge_log_t *log)
{
    const size_t m = solution->structure->variables;
    *paths = (dk_paths_t){
        .solution = solution,
        .forward = with_announcements ? dk_pool_matrix(pool, m, m) : NULL,
        .states = DK_NEW(pool, double, solution->structure->state_count),
        .ahead = DK_NEW(pool, double, m),
        .next = DK_NEW(pool, double, m),
    };
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    return with_announcements ? dk_solution_forward(solution, paths->forward, log) : DSGE_OK;
}

/* Fills the path with what the impulses add in each period, those foreseen included. */
static void add_impulses(const dk_paths_t *paths, const dk_impulses_t *impulses, size_t periods,
                         double *path)
{
    const size_t m = paths->solution->structure->variables;
    const double *impact = paths->solution->impact + impulses->first * m;
    memset(path, 0, m * periods * sizeof *path);
    for (size_t t = impulses->periods; t-- > 0;) {
        dk_gemv(DK_AS_IS, m, impulses->count, 1, impact, m, impulses->values + t * impulses->count,
                0, paths->ahead);
        if (impulses->announced && t + 1 < impulses->periods) {
            dk_gemv(DK_AS_IS, m, m, 1, paths->forward, m, paths->next, 1, paths->ahead);
        }
        memcpy(paths->next, paths->ahead, m * sizeof *path);
        if (t < periods) {
            memcpy(path + t * m, paths->ahead, m * sizeof *path);
        }
    }
}

void dk_paths_run(const dk_paths_t *paths, const double *states, const dk_impulses_t *impulses,
                  size_t periods, double *path)
{
    const dk_structure_t *structure = paths->solution->structure;
    const size_t m = structure->variables;
    add_impulses(paths, impulses, periods, path);
    for (size_t t = 0; t < periods; t++, path += m) {
        if (states != NULL) {
            dk_gemv(DK_AS_IS, m, structure->state_count, 1, paths->solution->transition, m, states,
                    1, path);
        }
        for (size_t i = 0; i < structure->state_count; i++) {
            paths->states[i] = path[structure->states[i]];
        }
        states = paths->states;
    }
}

void dk_paths_respond(const dk_paths_t *paths, size_t variable, size_t period, bool announced,
                      size_t periods, double *responses, double *work)
{
    const dsge_solution_t *solution = paths->solution;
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
        dk_gemv(DK_TRANSPOSED, m, m, 1, paths->forward, m, work + (t - 1) * m, 1, work + t * m);
    }
    dk_gemm(DK_TRANSPOSED, DK_AS_IS, structure->shocks, periods, m, 1, solution->impact, m, work, m,
            0, responses, structure->shocks);
}
