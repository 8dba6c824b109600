/* Memory runs out at each allocation in turn, and does not grow with use. */
#include "safety/calls.h"
#include "support/allocations.h"
#include "support/handles.h"

/* The time grows with the square of the number of allocations. */
#define BRIEFEST "max_evaluations=2; chains=1; warmup=2; max_points=2"

typedef struct job {
    const world_t *world;
    size_t call;
} job_t;

static dsge_status_t one_call(void *context)
{
    const job_t *job = context;
    const outcome_t outcome = make_call(job->call, job->world, 0, test_log);
    assert_false(outcome.left_out_unset);
    dsge_result_free(outcome.result);
    return outcome.status;
}

TEST(any_allocation_of_any_function_may_fail)
{
    world_t world = {0};
    tour_t before;
    tour_t after;
    dsge_options_t *options = brief_options(BRIEFEST);
    assert_ok(world_create(&world, options, test_log));
    take_tour(&before, &world);
    for (job_t job = {&world, 0}; job.call < call_count(); job.call++) {
        fail_each_allocation(one_call, &job);
    }
    take_tour(&after, &world);
    assert_same_tour(&after, &before);
    world_free(&world);
    dsge_options_free(options);
}

static dsge_status_t whole_estimation(void *options)
{
    world_t world = {0};
    const dsge_status_t status = world_create(&world, options, test_log);
    world_free(&world);
    return status;
}

TEST(any_allocation_of_a_whole_estimation_may_fail)
{
    dsge_options_t *options = brief_options(BRIEFEST "; method=rwmh");
    assert_true(fail_each_allocation(whole_estimation, options) > 1000);
    dsge_options_free(options);
}

/* They allocate nothing, so memory cannot grow. Some points have no solution. */
TEST(a_million_evaluations_do_not_grow_memory)
{
    dsge_model_t *model = model_from("var y; varexo e; parameters rho; rho = 0.5; varobs y;"
                                     "model(linear); y = rho*y(-1) + e; end;"
                                     "shocks; var e = 1; end; estimated_params; rho, 0.5; end;");
    dsge_data_t *data = data_from("y\n0.5\n-0.25\n");
    dsge_filter_t *filter = filter_of(model, data, "");
    dsge_objective_t *objective = NULL;
    double value = 0;
    double slope = 0;
    assert_ok(dsge_objective_create(&objective, model, filter, NULL, test_log));
    assert_ok(dsge_objective_loglik(objective, &(double){0.5}, 1, &value, &slope, 1, test_log));
    const size_t made = allocations_made();
    for (int i = 0; i < 1000000; i++) {
        const bool explosive = i % 500 == 0;
        const double rho = i * 9e-7 + 2 * explosive;
        const size_t slopes = i % 101 == 0;
        assert_int_equal(dsge_objective_loglik(objective, &rho, 1, &value, slopes ? &slope : NULL,
                                               slopes, i % 1000 == 0 ? test_log : NULL),
                         explosive ? DSGE_NO_STABLE_SOLUTION : DSGE_OK);
    }
    assert_int_equal(allocations_made(), made);
    dsge_objective_free(objective);
    dsge_filter_free(filter);
    dsge_data_free(data);
    dsge_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_allocation_of_any_function_may_fail),
        cmocka_unit_test(any_allocation_of_a_whole_estimation_may_fail),
        cmocka_unit_test(a_million_evaluations_do_not_grow_memory),
    };
    return RUN_TESTS(tests);
}
