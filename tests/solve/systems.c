/* With any m, a transition g and a forward matrix k give the system lead = -m k, lag = -m g and
 * current = m - lead g, whose roots are those of g and the reciprocals of those of k. */
#include "solve/systems.h"

#include "base/random.h"
#include "linalg/dense.h"
#include <math.h>

typedef struct draft {
    dk_pool_t *pool;
    dk_random_t random;
    size_t n;
    size_t *block_of;
    bool *lagged, *led;
} draft_t;

static double *product(draft_t *d, double sign, const double *a, const double *b, size_t columns)
{
    double *c = dk_pool_matrix(d->pool, d->n, columns);
    dk_gemm(DK_AS_IS, DK_AS_IS, d->n, columns, d->n, sign, a, d->n, b, d->n, 0, c, d->n);
    return c;
}

/* Block lower triangular, with nonzeros in the columns that are `used`. */
static double *random_matrix(draft_t *d, const bool *used)
{
    double *a = dk_pool_matrix(d->pool, d->n, d->n);
    for (size_t j = 0; j < d->n; j++) {
        for (size_t i = 0; i < d->n && (used == NULL || used[j]); i++) {
            if (d->block_of[i] >= d->block_of[j]) {
                a[i + j * d->n] = 0.5 * dk_random_normal(&d->random) / sqrt((double)d->n);
            }
        }
    }
    return a;
}

/* Gives a diagonal block one root of `largest` and others, real and complex, of up to 0.75. */
static void set_roots(draft_t *d, double *a, const bool *used, size_t block, double largest)
{
    size_t *at = DK_NEW(d->pool, size_t, d->n);
    size_t count = 0;
    for (size_t i = 0; i < d->n; i++) {
        at[count] = i;
        count += used[i] && d->block_of[i] == block;
    }
    double *mirror = dk_pool_matrix(d->pool, d->n, d->n);
    double *t = dk_pool_matrix(d->pool, d->n, d->n);
    double *v = DK_NEW(d->pool, double, count);
    for (size_t i = 0; i < count; i++) {
        v[i] = dk_random_normal(&d->random);
        t[i + i * d->n] = i == 0 ? largest : dk_random_uniform(&d->random) - 0.5;
        if (i > 0) {
            t[i - 1 + i * d->n] = 0.2;
            t[i + (i - 1) * d->n] = i % 3 == 2 ? -0.3 : 0;
        }
    }
    for (size_t i = 0; i < count * count; i++) {
        const size_t row = i % count;
        const size_t column = i / count;
        mirror[row + column * d->n] =
            (row == column) - 2 * v[row] * v[column] / dk_dot(count, v, v);
    }
    const double *turned = product(d, 1, mirror, product(d, 1, t, mirror, d->n), d->n);
    for (size_t i = 0; i < count * count; i++) {
        a[at[i % count] + at[i / count] * d->n] = turned[i % count + i / count * d->n];
    }
}

static void draw_pattern(draft_t *d, const recipe_t *recipe)
{
    const size_t most = recipe->blocks * recipe->largest_block + 1;
    d->block_of = DK_NEW(d->pool, size_t, most);
    d->lagged = DK_NEW(d->pool, bool, most);
    d->led = DK_NEW(d->pool, bool, most);
    for (size_t b = 0; b < recipe->blocks; b++) {
        const size_t first = d->n;
        const double share_led = dk_random_below(&d->random, 3) == 0 ? 0 : 0.4;
        d->n += 1 + dk_random_below(&d->random, recipe->largest_block);
        d->n += d->n == first + 1 && b == recipe->blocks - 1 && recipe->dependence != 0;
        for (size_t i = first; i < d->n; i++) {
            d->block_of[i] = b;
            d->lagged[i] = dk_random_uniform(&d->random) < 0.5;
            d->led[i] = dk_random_uniform(&d->random) < share_led;
        }
        d->lagged[first] |= recipe->top_root != 0 && b == recipe->top_block;
        d->led[d->n - 1] |= recipe->bottom_root != 0 && b == recipe->bottom_block;
    }
}

static double *draw_units(draft_t *d, double decades)
{
    double *units = DK_NEW(d->pool, double, d->n);
    for (size_t i = 0; i < d->n; i++) {
        units[i] = pow(10, decades * (2 * dk_random_uniform(&d->random) - 1));
    }
    return units;
}

/* Equations are listed in another order than the variables. */
static void list_entries(test_system_t *s, draft_t *d, double *const matrices[4], double decades)
{
    const size_t n = d->n;
    const double *weights = draw_units(d, decades);
    dk_entry_t *entries = DK_NEW(d->pool, dk_entry_t, n * (3 * n + TEST_SHOCKS));
    s->coefficients = DK_NEW(d->pool, double, n *(3 * n + TEST_SHOCKS));
    size_t count = 0;
    for (size_t equation = 0; equation < n; equation++) {
        const size_t i = (equation + n / 2) % n;
        for (int timing = DK_LAG; timing <= DK_EXOGENOUS; timing++) {
            for (size_t j = 0; j < (timing == DK_EXOGENOUS ? TEST_SHOCKS : n); j++) {
                const double value = matrices[timing][i + j * n];
                if (value != 0) {
                    const double unit = timing == DK_EXOGENOUS ? 1 : s->units[j];
                    entries[count] = (dk_entry_t){(uint32_t)equation, (uint32_t)j, timing};
                    s->coefficients[count++] = value * weights[i] / unit;
                }
            }
        }
    }
    s->structure.entries = entries;
    s->structure.entry_count = count;
}

static void describe(test_system_t *s, draft_t *d, const double *g, const double *k)
{
    const size_t n = d->n;
    const char **names = DK_NEW(d->pool, const char *, n);
    size_t *states = DK_NEW(d->pool, size_t, n);
    s->transition = dk_pool_matrix(d->pool, n, n);
    s->forward = dk_pool_matrix(d->pool, n, n);
    size_t count = 0;
    for (size_t j = 0; j < n; j++) {
        names[j] = dk_pool_format(d->pool, "%zu", j);
        for (size_t i = 0; i < n; i++) {
            s->transition[i + count * n] = g[i + j * n] * s->units[i] / s->units[j];
            s->forward[i + j * n] = k[i + j * n] * s->units[i] / s->units[j];
        }
        states[count] = j;
        count += d->lagged[j];
        s->forwards += d->led[j];
    }
    for (size_t i = 0; i < n * TEST_SHOCKS; i++) {
        s->impact[i] *= s->units[i % n];
    }
    s->structure = (dk_structure_t){.variables = n,
                                    .exogenous = TEST_SHOCKS,
                                    .variable_names = names,
                                    .equation_labels = names,
                                    .states = states,
                                    .state_count = count};
}

test_system_t make_system(recipe_t recipe)
{
    test_system_t s = {0};
    draft_t d = {.pool = &s.pool, .random = dk_random_stream(recipe.seed, 0)};
    draw_pattern(&d, &recipe);
    const size_t n = d.n;
    double *g = random_matrix(&d, d.lagged);
    double *k = random_matrix(&d, d.led);
    double *m = random_matrix(&d, NULL);
    for (size_t b = 0; b < recipe.blocks; b++) {
        const bool top = recipe.top_root != 0 && b == recipe.top_block;
        const bool bottom = recipe.bottom_root != 0 && b == recipe.bottom_block;
        set_roots(&d, g, d.lagged, b, top ? recipe.top_root : 0.8);
        set_roots(&d, k, d.led, b, bottom ? 1 / recipe.bottom_root : 0.8);
    }
    for (size_t j = 0; j < n; j++) {
        m[j + j * n] += m[j + j * n] < 0 ? -1 : 1;
        if (recipe.dependence != 0) {
            m[n - 1 + j * n] = m[n - 2 + j * n] + recipe.dependence * m[n - 1 + j * n];
        }
    }
    s.impact = dk_pool_matrix(d.pool, n, TEST_SHOCKS);
    for (size_t i = 0; i < n * TEST_SHOCKS; i++) {
        s.impact[i] = dk_random_normal(&d.random);
    }
    double *lead = product(&d, -1, m, k, n);
    double *current = product(&d, -1, lead, g, n);
    dk_axpy(n * n, 1, m, current);
    double *const matrices[] = {product(&d, -1, m, g, n), current, lead,
                                product(&d, -1, m, s.impact, TEST_SHOCKS)};
    s.units = draw_units(&d, recipe.decades);
    describe(&s, &d, g, k);
    list_entries(&s, &d, matrices, recipe.decades);
    return s;
}

test_system_t make_sparse_system(uint64_t seed)
{
    test_system_t s = {0};
    draft_t d = {.pool = &s.pool, .random = dk_random_stream(seed, 2)};
    draw_pattern(&d, &(recipe_t){.blocks = 1, .largest_block = 12});
    const size_t n = d.n;
    double *matrices[4];
    for (int timing = DK_LAG; timing <= DK_EXOGENOUS; timing++) {
        const size_t columns = timing == DK_EXOGENOUS ? TEST_SHOCKS : n;
        double *a = matrices[timing] = dk_pool_matrix(d.pool, n, columns);
        for (size_t i = 0; i < n * columns; i++) {
            const bool present = dk_random_uniform(&d.random) * (double)n < 1.2;
            /* Round numbers make for exact cancellations. */
            const double draw = dk_random_normal(&d.random);
            a[i] = present ? 0.5 * (seed % 2 == 0 ? draw : round(draw)) : 0;
        }
    }
    for (size_t j = 0; j < n; j++) {
        matrices[DK_CURRENT][j + j * n] = dk_random_below(&d.random, 20) > 0;
        d.lagged[j] = dk_max_abs(matrices[DK_LAG] + j * n, n) > 0;
        d.led[j] = dk_max_abs(matrices[DK_LEAD] + j * n, n) > 0;
    }
    const double *unknown = dk_pool_matrix(d.pool, n, n);
    s.impact = dk_pool_matrix(d.pool, n, TEST_SHOCKS);
    s.units = draw_units(&d, 0);
    describe(&s, &d, unknown, unknown);
    list_entries(&s, &d, matrices, 0);
    return s;
}

answer_t solve_system(test_system_t *system, bool schur_only)
{
    const dk_structure_t *structure = &system->structure;
    answer_t answer = {
        .solver = dk_solver_new(&system->pool, structure, 1 + DK_UNIT_ROOT_MARGIN, schur_only)};
    answer.transition = dk_pool_matrix(&system->pool, structure->variables, structure->state_count);
    answer.impact = dk_pool_matrix(&system->pool, structure->variables, TEST_SHOCKS);
    answer.status = dk_solver_run(answer.solver, system->coefficients, answer.transition,
                                  answer.impact, test_log);
    return answer;
}

static void assert_same_matrix(const test_system_t *system, const double *got, const double *wanted,
                               size_t columns, const size_t *column_variables, double tolerance)
{
    const size_t n = system->structure.variables;
    double largest = 0;
    double error = 0;
    for (size_t j = 0; j < columns; j++) {
        const double column_unit =
            column_variables == NULL ? 1 : system->units[column_variables[j]];
        for (size_t i = 0; i < n; i++) {
            const double factor = column_unit / system->units[i];
            largest = fmax(largest, fabs(wanted[i + j * n]) * factor);
            error = fmax(error, fabs(got[i + j * n] - wanted[i + j * n]) * factor);
        }
    }
    assert_close(error, 0, tolerance * largest);
}

void assert_same_rule(const test_system_t *system, const answer_t *got, const double *transition,
                      const double *impact, double tolerance)
{
    assert_ok(got->status);
    assert_same_matrix(system, got->transition, transition, system->structure.state_count,
                       system->structure.states, tolerance);
    assert_same_matrix(system, got->impact, impact, TEST_SHOCKS, NULL, tolerance);
}
