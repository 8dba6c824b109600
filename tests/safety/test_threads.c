/* Eight threads give the serial answers, bit for bit. */
#include <pthread.h>
#include <stdlib.h>

#include "base/log.h"
#include "base/random.h"
#include "linalg/dense.h"
#include "safety/calls.h"
#include "safety/digest.h"

enum {
    THREADS = 8,
    /* The smallest product that goes to a tuned CBLAS. */
    SIDE = 768
};

typedef struct errand {
    void (*job)(struct errand *errand);
    const void *shared;
    dsge_status_t status;
    uint64_t digest;
    tour_t tour;
} errand_t;

static void *run(void *context)
{
    errand_t *errand = context;
    errand->job(errand);
    return NULL;
}

static void compare_with_serial(void (*job)(errand_t *errand), const void *shared)
{
    errand_t *errands = calloc(THREADS + 1, sizeof *errands);
    assert_non_null(errands);
    pthread_t threads[THREADS];
    /* The threads go first, so that they meet whatever is set up on first use. */
    for (size_t i = 0; i < THREADS; i++) {
        errands[i] = (errand_t){.job = job, .shared = shared};
        assert_int_equal(pthread_create(&threads[i], NULL, run, &errands[i]), 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    }
    errand_t *serial = &errands[THREADS];
    serial->shared = shared;
    job(serial);
    for (size_t i = 0; i < THREADS; i++) {
        assert_ok(errands[i].status);
        assert_int_equal(errands[i].digest, serial->digest);
        assert_same_tour(&errands[i].tour, &serial->tour);
    }
    free(errands);
}

static void tour_alone(errand_t *errand)
{
    take_tour_alone(&errand->tour, errand->shared);
}

TEST(with_their_own_handles_from_loading_to_sampling)
{
    dsge_options_t *options = brief_options("");
    compare_with_serial(tour_alone, options);
    dsge_options_free(options);
}

static void tour_together(errand_t *errand)
{
    take_tour(&errand->tour, errand->shared);
}

TEST(with_const_handles_shared)
{
    world_t world = {0};
    dsge_options_t *options = brief_options("lik_init=3");
    assert_ok(world_create(&world, options, test_log));
    compare_with_serial(tour_together, &world);
    world_free(&world);
    dsge_options_free(options);
}

TEST(the_librarys_own_threads_change_nothing)
{
    const char *const settings[] = {"chains=8; threads=1", "chains=8; threads=8"};
    tour_t tours[2];
    for (size_t i = 0; i < 2; i++) {
        dsge_options_t *options = brief_options(settings[i]);
        take_tour_alone(&tours[i], options);
        dsge_options_free(options);
    }
    assert_same_tour(&tours[1], &tours[0]);
}

static dsge_status_t smooth_simulated_data(world_t *w)
{
    enum {
        SERIES = 7,
        PERIODS = 20
    };
    const char *names[SERIES];
    double values[SERIES * PERIODS];
    dk_random_t random = dk_random_stream(1, 0);
    DK_TRY(dsge_model_load(&w->model, "smets_wouters_2007", NULL, NULL));
    for (size_t i = 0; i < DK_COUNT(values); i++) {
        names[i % SERIES] = dsge_model_name(w->model, DSGE_OBSERVABLES, i % SERIES);
        values[i] = dk_random_normal(&random);
    }
    DK_TRY(dsge_data_create(&w->data, values, DK_COUNT(values), names, SERIES, NULL, NULL));
    DK_TRY(dsge_solution_create(&w->solution, w->model, w->options, NULL));
    DK_TRY(dsge_solve(w->solution, w->model, NULL));
    DK_TRY(dsge_filter_create(&w->filter, w->model, w->data, w->options, NULL));
    DK_TRY(dsge_objective_create(&w->objective, w->model, w->filter, w->options, NULL));
    DK_TRY(dsge_objective_batch(&w->fit, w->objective, NULL, w->options, NULL));
    return dsge_smooth(&w->smoothed, w->filter, w->solution, NULL, NULL);
}

static void smets_wouters(errand_t *errand)
{
    world_t world = {.options = errand->shared};
    errand->status = smooth_simulated_data(&world);
    digest_result(&errand->digest, world.fit);
    digest_result(&errand->digest, world.smoothed);
    world_free(&world);
}

TEST(through_lapack)
{
    dsge_options_t *options =
        options_from("schur_only=true; gradient=true; first_obs=1; presample=0");
    compare_with_serial(smets_wouters, options);
    dsge_options_free(options);
}

/* Solving a model of this size takes dozens of such products. */
static void square(errand_t *errand)
{
    double *product = malloc(sizeof(double[SIDE][SIDE]));
    errand->status = product == NULL ? DSGE_ERROR_MEMORY : DSGE_OK;
    if (product != NULL) {
        dk_gemm(DK_AS_IS, DK_AS_IS, SIDE, SIDE, SIDE, 1, errand->shared, SIDE, errand->shared, SIDE,
                0, product, SIDE);
        digest_bytes(&errand->digest, product, sizeof(double[SIDE][SIDE]));
    }
    free(product);
}

TEST(through_blas)
{
    double *matrix = malloc(sizeof(double[SIDE][SIDE]));
    assert_non_null(matrix);
    dk_random_t random = dk_random_stream(2, 0);
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++) {
        matrix[i] = dk_random_uniform(&random);
    }
    compare_with_serial(square, matrix);
    free(matrix);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_their_own_handles_from_loading_to_sampling),
        cmocka_unit_test(with_const_handles_shared),
        cmocka_unit_test(the_librarys_own_threads_change_nothing),
        cmocka_unit_test(through_lapack),
        cmocka_unit_test(through_blas),
    };
    return RUN_TESTS(tests);
}
