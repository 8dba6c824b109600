#include "forecast/shortest.h"

#include "filter/general/factors.h"
#include "linalg/dense.h"
#include <string.h>

void dk_shortest_allocate(dk_shortest_t *system, size_t unknowns, size_t equations, dk_pool_t *pool)
{
    *system = (dk_shortest_t){
        .unknowns = unknowns,
        .equations = equations,
        .a = dk_pool_matrix(pool, unknowns, equations),
        .is_independent = DK_NEW(pool, bool, equations),
        .weights = DK_NEW(pool, double, equations),
    };
}

void dk_shortest_add(dk_shortest_t *system, size_t done, double negligible)
{
    const size_t n = system->unknowns;
    double *column = system->a + done * n;
    size_t rank = 0;
    for (size_t j = 0; j < done; j++) {
        if (system->is_independent[j]) {
            dk_reflect(n - rank, system->a + rank + j * n, system->weights[j], column + rank);
            rank++;
        }
    }
    system->is_independent[done] = dk_length(n - rank, column + rank) > negligible;
    if (system->is_independent[done]) {
        system->weights[done] = dk_reflection(n - rank, column + rank);
        system->rank = rank + 1;
    }
}

void dk_shortest_solve(const dk_shortest_t *system, const double *b, double *x)
{
    const size_t n = system->unknowns;
    size_t rank = 0;
    memset(x, 0, n * sizeof *x);
    for (size_t j = 0; j < system->equations; j++) {
        if (system->is_independent[j]) {
            const double *column = system->a + j * n;
            x[rank] = (b[j] - dk_dot(rank, column, x)) / column[rank];
            rank++;
        }
    }
    for (size_t j = system->equations; j-- > 0;) {
        if (system->is_independent[j]) {
            rank--;
            dk_reflect(n - rank, system->a + rank + j * n, system->weights[j], x + rank);
        }
    }
}
