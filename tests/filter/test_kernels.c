/* The portable and the vector kernels against their definitions. */
#include "base/random.h"
#include "filter/tuned/view.h"
#include "support/check.h"
#include <math.h>

enum {
    LARGEST = 37
};

static dk_pool_t pool;
static dk_random_t generator;

/* The spare rows are NaN, so that it shows if they leak into the others. */
static dk_view_t random_view(size_t rows, size_t columns)
{
    const dk_view_t view = dk_new_view(&pool, rows, columns);
    for (size_t k = 0; k < view.stride * columns; k++) {
        view.at[k] = k % view.stride < rows ? dk_random_normal(&generator) : NAN;
    }
    return view;
}

static dk_view_t copy_of(dk_view_t view)
{
    view.at = dk_pool_copy(&pool, view.at, view.stride * view.columns, sizeof(double));
    return view;
}

static void for_each_kernel_and_size(void (*check)(const dk_kernels_t *kernels, size_t n))
{
    generator = dk_random_stream(1, 0);
    for (size_t n = 1; n <= LARGEST; n++) {
        check(&dk_portable_kernels, n);
        check(dk_kernels(), n);
        dk_pool_free(&pool);
    }
}

static void check_apply(const dk_kernels_t *kernels, size_t n)
{
    const dk_view_t a = random_view(n, n % 6);
    const dk_view_t x = random_view(a.columns + 1, 1);
    const dk_view_t start = random_view(n, 1);
    const dk_view_t y = random_view(n, 2);
    kernels->apply(&a, x.at, NULL, y.at);
    kernels->apply(&a, x.at, start.at, dk_at(y, 0, 1));
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t j = 0; j < a.columns; j++) {
            sum += *dk_at(a, i, j) * x.at[j];
        }
        assert_close(y.at[i], sum, 1e-14);
        assert_close(*dk_at(y, i, 1), sum + start.at[i], 1e-14);
    }
}

static void check_move_and_mirror(const dk_kernels_t *kernels, size_t n)
{
    const dk_view_t from = dk_view_rows(random_view(n + n % 2 * 4, n), 0, n);
    const dk_view_t to = random_view(n, n);
    kernels->move(&to, 2, &from, false);
    kernels->move(&to, -3, &from, true);
    kernels->mirror(&to);
    for (size_t j = 0; j < n; j++) {
        for (size_t i = j; i < n; i++) {
            assert_close(*dk_at(to, i, j), -*dk_at(from, i, j), 1e-14);
            assert_close(*dk_at(to, j, i), *dk_at(to, i, j), 0);
        }
    }
}

static void check_whiten(const dk_kernels_t *kernels, size_t n)
{
    const dk_view_t root = random_view(n, 2 * n + 3);
    const dk_view_t f = random_view(n, n);
    const dk_view_t u = random_view(n, n);
    const dk_view_t half = random_view(n, n);
    const dk_view_t whole = random_view(n, n);
    double *present = dk_new_view(&pool, n, 1).at;
    double *precision = random_view(n, 1).at;
    for (size_t i = 0; i < n; i++) {
        present[i] = (i + n) % 5 != 0;
    }
    dk_abt(f, 1, root, root, 0);
    assert_true(kernels->whiten(&f, present, &u, precision));
    dk_ab(half, 1, f, u, 0);
    dk_atb(whole, 1, u, half, 0);
    for (size_t i = 0; i < n; i++) {
        double squares = 0;
        for (size_t j = 0; j < n; j++) {
            assert_close(*dk_at(whole, i, j), i == j ? present[i] : 0, 1e-13);
            assert_true(*dk_at(u, i, j) == 0 || (i <= j && present[i] * present[j] != 0));
            squares += *dk_at(u, i, j) * *dk_at(u, i, j);
        }
        assert_close(precision[i], squares, 1e-14);
    }
    const dk_view_t indefinite = copy_of(f);
    present[n - 1] = 1;
    *dk_at(indefinite, n - 1, n - 1) = n % 2 == 0 ? 0 : NAN;
    assert_false(kernels->whiten(&indefinite, present, &u, precision));
}

TEST(a_matrix_is_applied)
{
    for_each_kernel_and_size(check_apply);
}

TEST(views_are_moved_and_mirrored)
{
    for_each_kernel_and_size(check_move_and_mirror);
}

TEST(the_whitener_whitens_the_series_present)
{
    for_each_kernel_and_size(check_whiten);
}

TEST(subnormals_come_back)
{
    volatile double small = 1e-300;
    dk_restore_subnormals(dk_suspend_subnormals());
    assert_true(small * 1e-10 > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_matrix_is_applied),
        cmocka_unit_test(views_are_moved_and_mirrored),
        cmocka_unit_test(the_whitener_whitens_the_series_present),
        cmocka_unit_test(subnormals_come_back),
    };
    return RUN_TESTS(tests);
}
