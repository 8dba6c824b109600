/* Both paths against solutions that are known, and against each other. */
#include <math.h>

#include "linalg/dense.h"
#include "solve/systems.h"
#include "support/allocations.h"

enum {
    SEEDS = 100
};

static recipe_t recipe_for(uint64_t seed)
{
    const size_t blocks = 1 + seed % 4;
    return (recipe_t){.seed = seed,
                      .blocks = blocks,
                      .largest_block = seed % 3 == 0 ? 3 : 13,
                      .top_block = seed / 4 % blocks,
                      .bottom_block = seed / 16 % blocks};
}

/* Returns whether doubling gave the answer. */
static bool check_known(recipe_t recipe, double tolerance)
{
    test_system_t system = make_system(recipe);
    const answer_t quick = solve_system(&system, false);
    const answer_t plain = solve_system(&system, true);
    assert_same_rule(&system, &quick, system.transition, system.impact, tolerance);
    assert_same_rule(&system, &plain, system.transition, system.impact, tolerance);
    assert_same_rule(&system, &quick, plain.transition, plain.impact, 1e-9);
    for (size_t i = 0; i < system.structure.variables * system.structure.state_count; i++) {
        /* No variable responds to the states of a later block. */
        assert_true(system.transition[i] != 0 ||
                    (quick.transition[i] == 0 && plain.transition[i] == 0));
    }
    const bool has_unit_root = fabs(recipe.top_root) >= DK_LEAST_UNIT_ROOT;
    assert_int_equal(quick.solver->has_unit_root, has_unit_root);
    assert_int_equal(plain.solver->has_unit_root, has_unit_root);
    assert_true(plain.solver->has_roots);
    const bool doubled = !quick.solver->has_roots;
    dk_pool_free(&system.pool);
    return doubled;
}

TEST(ordinary_systems_are_solved_by_doubling)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        assert_true(check_known(recipe_for(seed), 1e-11));
    }
    assert_true(check_known((recipe_t){.seed = 1, .blocks = 2, .largest_block = 150}, 1e-11));
}

TEST(units_change_nothing)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        recipe_t recipe = recipe_for(seed);
        recipe.decades = seed % 2 == 0 ? 4 : 12;
        check_known(recipe, 1e-9);
    }
}

TEST(roots_near_the_unit_circle_are_placed_alike)
{
    const double tops[] = {
        0.9999, 1 - 2e-6,     DK_LEAST_UNIT_ROOT - 1e-10, DK_LEAST_UNIT_ROOT + 1e-10, 1,
        -1,     1 + 0.9999e-6};
    const double bottoms[] = {1.01, -1.001, 1.001};
    size_t doubled = 0;
    for (uint64_t seed = 0; seed < 2 * SEEDS; seed++) {
        recipe_t recipe = recipe_for(seed);
        recipe.top_root = tops[seed % DK_COUNT(tops)];
        recipe.bottom_root = bottoms[seed / 3 % DK_COUNT(bottoms)];
        doubled += check_known(recipe, 1e-9);
    }
    assert_in_range(doubled, SEEDS, 3 * SEEDS / 2);
}

TEST(large_blocks_with_roots_near_the_unit_circle_are_solved_by_doubling)
{
    const double tops[] = {DK_LEAST_UNIT_ROOT - 1e-7, DK_LEAST_UNIT_ROOT + 1e-7, -1, 1 + 0.9e-6};
    for (uint64_t seed = 0; seed < 2 * DK_COUNT(tops); seed++) {
        const recipe_t recipe = {.seed = seed,
                                 .blocks = 1,
                                 .largest_block = 160,
                                 .top_root = tops[seed % DK_COUNT(tops)]};
        assert_true(check_known(recipe, 1e-10));
    }
}

static void check_verdict(recipe_t recipe, dsge_status_t verdict)
{
    test_system_t system = make_system(recipe);
    assert_int_equal(solve_system(&system, false).status, verdict);
    assert_int_equal(solve_system(&system, true).status, verdict);
    dk_pool_free(&system.pool);
}

TEST(a_root_on_the_wrong_side_decides_the_verdict)
{
    const double gaps[] = {1e-9, 1e-7, 1e-3, 0.2};
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const double gap = gaps[seed / 5 % DK_COUNT(gaps)];
        recipe_t recipe = recipe_for(seed);
        recipe.top_root = 1 + DK_UNIT_ROOT_MARGIN + gap;
        check_verdict(recipe, DSGE_NO_STABLE_SOLUTION);
        recipe.top_root = 0;
        recipe.bottom_root = 1 + DK_UNIT_ROOT_MARGIN - gap;
        check_verdict(recipe, DSGE_INDETERMINATE);
        recipe.bottom_root = 1 + DK_UNIT_ROOT_MARGIN + gap;
        check_verdict(recipe, DSGE_OK);
    }
}

/* A spare jump can offset an explosive root of its own block or a later one, but no earlier one. */
TEST(two_wrong_blocks_may_make_a_right_whole)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        recipe_t recipe = recipe_for(seed);
        recipe.top_root = 1.4;
        recipe.bottom_root = 0.9;
        const bool offset = recipe.bottom_block <= recipe.top_block;
        check_verdict(recipe, offset ? DSGE_OK : DSGE_RANK_FAILURE);
    }
}

TEST(nearly_dependent_equations_are_solved_or_refused_alike)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        recipe_t recipe = recipe_for(seed);
        recipe.dependence = 1e-4;
        check_known(recipe, 1e-9);
        /* Rounding the coefficients has moved the solution by this much. */
        recipe.dependence = (const double[]){1e-5, 1e-6, 1e-7, 1e-8}[seed / 4 % 4];
        check_known(recipe, 1e-13 / recipe.dependence);
        recipe.dependence = 1e-16;
        check_verdict(recipe, DSGE_SINGULAR_PENCIL);
    }
}

/* One period of the rule from a lagged state or a shock, and the next, must satisfy the equations.
 */
static void check_equations(test_system_t *system, const answer_t *answer, size_t column)
{
    const dk_structure_t *structure = &system->structure;
    const size_t n = structure->variables;
    const size_t states = structure->state_count;
    double *values[4];
    for (int timing = DK_LAG; timing <= DK_EXOGENOUS; timing++) {
        values[timing] = DK_NEW(&system->pool, double, n + TEST_SHOCKS);
    }
    if (column < states) {
        values[DK_LAG][structure->states[column]] = 1;
        values[DK_CURRENT] = answer->transition + column * n;
    } else {
        values[DK_EXOGENOUS][column - states] = 1;
        values[DK_CURRENT] = answer->impact + (column - states) * n;
    }
    for (size_t k = 0; k < states; k++) {
        dk_axpy(n, values[DK_CURRENT][structure->states[k]], answer->transition + k * n,
                values[DK_LEAD]);
    }
    double *residuals = DK_NEW(&system->pool, double, n);
    for (size_t e = 0; e < structure->entry_count; e++) {
        const dk_entry_t entry = structure->entries[e];
        residuals[entry.equation] += system->coefficients[e] * values[entry.timing][entry.column];
    }
    const double size =
        1 + dk_max_abs(answer->transition, n * states) + dk_max_abs(values[DK_CURRENT], n);
    assert_close(dk_max_abs(residuals, n), 0, 1e-11 * size * size);
}

TEST(arbitrary_sparse_systems_get_one_verdict_and_one_solution)
{
    size_t verdicts[DSGE_SINGULAR_PENCIL + 1] = {0};
    for (uint64_t seed = 0; seed < 2000; seed++) {
        test_system_t system = make_sparse_system(seed);
        const answer_t quick = solve_system(&system, false);
        const answer_t plain = solve_system(&system, true);
        assert_int_equal(quick.status, plain.status);
        assert_in_range(plain.status, DSGE_OK, DSGE_SINGULAR_PENCIL);
        verdicts[plain.status]++;
        for (size_t j = 0;
             j < system.structure.state_count + TEST_SHOCKS && plain.status == DSGE_OK; j++) {
            check_equations(&system, &quick, j);
        }
        if (plain.status == DSGE_OK) {
            assert_same_rule(&system, &quick, plain.transition, plain.impact, 1e-9);
            assert_int_equal(quick.solver->has_unit_root, plain.solver->has_unit_root);
        }
        dk_pool_free(&system.pool);
    }
    assert_true(verdicts[DSGE_OK] > 500);
    for (int verdict = DSGE_INDETERMINATE; verdict <= DSGE_SINGULAR_PENCIL; verdict++) {
        assert_true(verdicts[verdict] > 0);
    }
}

TEST(both_paths_report_the_same_roots_and_forward_matrix)
{
    for (uint64_t seed = 0; seed < SEEDS / 4; seed++) {
        test_system_t system = make_system(recipe_for(seed));
        const size_t n = system.structure.variables;
        const size_t count = system.structure.state_count + system.forwards;
        dk_root_t *roots = DK_NEW(&system.pool, dk_root_t, 2 * count);
        double *forward = dk_pool_matrix(&system.pool, n, n);
        for (size_t path = 0; path < 2; path++) {
            const answer_t answer = solve_system(&system, path == 1);
            assert_ok(dk_solver_roots(answer.solver, roots + path * count, test_log));
            assert_ok(dk_solver_forward(answer.solver, forward, test_log));
            assert_all_close(forward, system.forward, n * n, 1e-11);
        }
        for (size_t i = 0; i < count; i++) {
            /* Each block has the root 0.8, and a repeated root is known to fewer digits. */
            assert_close(roots[i].modulus / roots[count + i].modulus, 1, 1e-3);
            assert_int_equal(roots[i].modulus < 1, i < system.structure.state_count);
        }
        dk_pool_free(&system.pool);
    }
}

TEST(a_run_allocates_nothing_and_remembers_nothing)
{
    for (uint64_t seed = 0; seed < SEEDS / 4; seed++) {
        test_system_t system = make_system(recipe_for(seed));
        const dk_structure_t *structure = &system.structure;
        const answer_t first = solve_system(&system, seed % 2 == 0);
        const answer_t again = solve_system(&system, seed % 2 == 0);
        double *spoilt = DK_NEW(&system.pool, double, structure->entry_count);
        const double factors[] = {0, 1e140, -30, 1e308, NAN};
        const size_t before = allocations_made();
        for (size_t i = 0; i < DK_COUNT(factors); i++) {
            for (size_t e = 0; e < structure->entry_count; e++) {
                spoilt[e] = system.coefficients[e] * (e % 3 == seed % 3 ? factors[i] : 1);
            }
            (void)dk_solver_run(again.solver, spoilt, again.transition, again.impact, test_log);
            assert_ok(dk_solver_run(again.solver, system.coefficients, again.transition,
                                    again.impact, test_log));
            assert_same_rule(&system, &again, first.transition, first.impact, 0);
        }
        assert_int_equal(allocations_made(), before);
        dk_pool_free(&system.pool);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ordinary_systems_are_solved_by_doubling),
        cmocka_unit_test(units_change_nothing),
        cmocka_unit_test(roots_near_the_unit_circle_are_placed_alike),
        cmocka_unit_test(large_blocks_with_roots_near_the_unit_circle_are_solved_by_doubling),
        cmocka_unit_test(a_root_on_the_wrong_side_decides_the_verdict),
        cmocka_unit_test(two_wrong_blocks_may_make_a_right_whole),
        cmocka_unit_test(nearly_dependent_equations_are_solved_or_refused_alike),
        cmocka_unit_test(arbitrary_sparse_systems_get_one_verdict_and_one_solution),
        cmocka_unit_test(both_paths_report_the_same_roots_and_forward_matrix),
        cmocka_unit_test(a_run_allocates_nothing_and_remembers_nothing),
    };
    return RUN_TESTS(tests);
}
