#include <math.h>

#include "linalg/matrices.h"
#include "linalg/powers.h"
#include "linalg/row_kernels.h"
#include "support/check.h"

static double work[1 << 16];

/* The rows of the result are the columns of `a`. */
static dk_rows_t rows_of(double **room, const double *a, size_t columns, size_t count)
{
    const dk_rows_t rows = dk_rows_take_zero(room, count, columns);
    dk_copy(columns, count, a, columns, rows.at, rows.stride);
    return rows;
}

/* With no kernels, as dk_rows_solve sees fit. */
static void check_solve(const dk_row_kernels_t *kernels, size_t n, size_t sides)
{
    dk_pool_t pool = {0};
    dk_random_t random = dk_random_stream(n, sides);
    double *a = normal_matrix(&pool, &random, n, n);
    for (size_t i = 0; i < n * n && n > 8; i++) {
        a[i] = dk_random_below(&random, 3) == 0 ? 0 : a[i];
    }
    const double *x = normal_matrix(&pool, &random, sides, n);
    const double *b = plain_product(&pool, DK_AS_IS, DK_AS_IS, sides, n, n, x, a);
    const size_t width = dk_padded(n) + sides;
    double *room = dk_pool_matrix(&pool, n, dk_padded(width));
    const dk_rows_t all = dk_rows_take(&room, n, width);
    dk_copy(n, n, a, n, all.at, all.stride);
    dk_copy(sides, n, b, sides, all.at + dk_padded(n), all.stride);
    if (kernels == NULL) {
        assert_true(dk_rows_solve(all) > 0);
    } else {
        assert_true(kernels->eliminate(&all, n) > 0);
        kernels->substitute(&all);
    }
    for (size_t i = 0; i < n; i++) {
        assert_all_close(dk_row(all, i) + dk_padded(n), x + i * sides, sides, 1e-10);
    }
    dk_pool_free(&pool);
}

TEST(both_kernels_solve_systems_of_awkward_sizes)
{
    for (int vector = 0; vector <= dk_use_avx2(); vector++) {
        const dk_row_kernels_t kernels = dk_row_kernels(vector);
        for (size_t n = 1; n < 140; n += 1 + n / 6) {
            check_solve(&kernels, n, 1 + n * 7 % 45);
            check_solve(NULL, n, 1 + n * 7 % 45);
        }
        double singular[] = {1, 2, 0, 0, 2, 4, 0, 0};
        assert_close(kernels.eliminate(&(dk_rows_t){singular, 2, 2, 4}, 2), 0, 0);
    }
}

TEST(both_kernels_add_and_tidy_rows)
{
    for (int vector = 0; vector <= dk_use_avx2(); vector++) {
        const dk_row_kernels_t kernels = dk_row_kernels(vector);
        double values[] = {1, -1e-200, 2, 0, 1e-99, 3, -7, 0};
        const dk_rows_t rows = {values, 2, 3, 4};
        assert_close(kernels.tidy(&rows), 7, 0);
        assert_all_close(values, ((double[]){1, 0, 2, 0, 1e-99}), 5, 0);
        kernels.add(3, 2, values, values + 4);
        assert_all_close(values + 4, ((double[]){2, 3, -3, 0}), 4, 0);
        values[1] = NAN;
        assert_true(isinf(kernels.tidy(&rows)));
    }
}

TEST(the_stein_equation_needs_only_the_product_of_the_radii_below_one)
{
    const double radii[][2] = {{0.5, 0.9}, {0.999, 1}, {-1, 0.99}, {0.6666, 1.5}, {1.9, 0.526}};
    for (size_t i = 0; i < DK_COUNT(radii); i++) {
        const double l = radii[i][0];
        const double r = radii[i][1];
        double *room = work;
        const dk_rows_t x = rows_of(&room, (double[]){1, 0}, 2, 1);
        const dk_rows_t left = rows_of(&room, &l, 1, 1);
        const dk_rows_t right = rows_of(&room, (double[]){r, 1, 0, r}, 2, 2);
        assert_true(dk_stein(x, left, right, room));
        assert_close(x.at[0] * (1 - l * r), 1, 1e-11);
        assert_close(x.at[1] * (1 - l * r) * (1 - l * r), l, 1e-11);
        left.at[0] = 1.0001 / r;
        assert_false(dk_stein(x, left, right, room));
    }
}

/* Of a matrix that is not normal, with the roots 0.3 and modulus * exp(+-i). */
static dk_radius_t place(double modulus)
{
    const double c = modulus * cos(1);
    const double s = modulus * sin(1);
    double *room = work;
    const dk_rows_t a = rows_of(&room, (double[]){c, -4 * s, 5, s / 4, c, 5, 0, 0, 0.3}, 3, 3);
    return dk_bound_radius(a, 1 - 1e-6, 1 + 1e-6, room);
}

TEST(roots_are_placed_only_where_that_is_safe)
{
    assert_int_equal(place(0), DK_RADIUS_BELOW);
    assert_int_equal(place(1 - 1.1e-6), DK_RADIUS_BELOW);
    assert_int_equal(place(1 - 1.00001e-6), DK_RADIUS_UNPROVEN);
    assert_int_equal(place(1 - 0.99999e-6), DK_RADIUS_UNPROVEN);
    assert_int_equal(place(1), DK_RADIUS_BETWEEN);
    assert_int_equal(place(1 + 0.99999e-6), DK_RADIUS_UNPROVEN);
    assert_int_equal(place(1.1), DK_RADIUS_UNPROVEN);
    assert_int_equal(place(NAN), DK_RADIUS_UNPROVEN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_kernels_solve_systems_of_awkward_sizes),
        cmocka_unit_test(both_kernels_add_and_tidy_rows),
        cmocka_unit_test(the_stein_equation_needs_only_the_product_of_the_radii_below_one),
        cmocka_unit_test(roots_are_placed_only_where_that_is_safe),
    };
    return RUN_TESTS(tests);
}
