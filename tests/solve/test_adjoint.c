#include <math.h>

#include "base/random.h"
#include "linalg/dense.h"
#include "solve/systems.h"

/* A linear function of the solution, whose weights undo the units. */
typedef struct weights {
    double *transition, *impact;
} weights_t;

static weights_t draw_weights(test_system_t *system, dk_random_t *random)
{
    const dk_structure_t *structure = &system->structure;
    const size_t n = structure->variables;
    weights_t w = {.transition = dk_pool_matrix(&system->pool, n, structure->state_count)};
    w.impact = dk_pool_matrix(&system->pool, n, TEST_SHOCKS);
    for (size_t i = 0; i < n * structure->state_count; i++) {
        const double state_unit = system->units[structure->states[i / n]];
        w.transition[i] = dk_random_normal(random) * state_unit / system->units[i % n];
    }
    for (size_t i = 0; i < n * TEST_SHOCKS; i++) {
        w.impact[i] = dk_random_normal(random) / system->units[i % n];
    }
    return w;
}

/* With a criterium midway between the roots, a unit root may move either way. */
static double value_at_step(test_system_t *system, weights_t w, const double *direction,
                            double step)
{
    const dk_structure_t *structure = &system->structure;
    const size_t n = structure->variables;
    dk_pool_t *pool = &system->pool;
    double *moved = dk_pool_copy(pool, system->coefficients, structure->entry_count, sizeof *moved);
    double *transition = dk_pool_matrix(pool, n, structure->state_count);
    double *impact = dk_pool_matrix(pool, n, TEST_SHOCKS);
    dk_axpy(structure->entry_count, step, direction, moved);
    assert_ok(dk_solver_run(dk_solver_new(pool, structure, 1.02, true), moved, transition, impact,
                            test_log));
    return dk_dot(n * structure->state_count, w.transition, transition) +
           dk_dot(n * TEST_SHOCKS, w.impact, impact);
}

static void check_against_differences(recipe_t recipe, bool schur_only)
{
    test_system_t system = make_system(recipe);
    const size_t count = system.structure.entry_count;
    dk_random_t random = dk_random_stream(recipe.seed, 1);
    const weights_t w = draw_weights(&system, &random);
    double *direction = DK_NEW(&system.pool, double, count);
    double *gradient = DK_NEW(&system.pool, double, count);
    for (size_t e = 0; e < count; e++) {
        direction[e] = system.coefficients[e] * dk_random_normal(&random);
    }
    const answer_t answer = solve_system(&system, schur_only);
    assert_ok(answer.status);
    assert_ok(dk_solver_adjoint(answer.solver, w.transition, w.impact, gradient, test_log));

    const double h = 2e-6;
    double differences[2];
    for (int i = 0; i < 2; i++) {
        differences[i] = value_at_step(&system, w, direction, (i + 1) * h) -
                         value_at_step(&system, w, direction, -(i + 1) * h);
    }
    const double wanted = (8 * differences[0] - differences[1]) / (12 * h);
    assert_close(dk_dot(count, gradient, direction), wanted, 1e-7 * (1 + fabs(wanted)));
    dk_pool_free(&system.pool);
}

TEST(the_adjoint_agrees_with_central_differences)
{
    const double tops[] = {0, 0.999, 1, -1, 1 + 5e-7};
    for (uint64_t seed = 0; seed < 60; seed++) {
        const recipe_t recipe = {.seed = seed,
                                 .blocks = 1 + seed % 3,
                                 .largest_block = 11,
                                 .top_root = tops[seed % DK_COUNT(tops)],
                                 .bottom_root = seed % 4 == 0 ? 0 : 1.05,
                                 .decades = seed % 7 == 0 ? 6 : 0};
        check_against_differences(recipe, seed % 2 == 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_adjoint_agrees_with_central_differences),
    };
    return RUN_TESTS(tests);
}
