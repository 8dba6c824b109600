#include <math.h>
#include <string.h>

#include "sampling.h"
#include "support/allocations.h"

static void copy_array(dsge_result_t *copy, const dsge_result_t *result, const char *name)
{
    size_t shape[4];
    const size_t rank = dsge_result_rank(result, name);
    for (size_t a = 0; a < rank; a++) {
        shape[a] = dsge_result_axis_length(result, name, a);
    }
    assert_ok(dsge_result_add_array(copy, name, shape, rank, dsge_result_values(result, name),
                                    dsge_result_size(result, name), test_log));
    if (strcmp(name, "draws") == 0) {
        const char *labels[] = {"a", "b"};
        assert_ok(dsge_result_set_axis(copy, name, 1, "parameter", 1, labels, 2, test_log));
    }
}

/* As a binding would after storing it, and without the entry `omitted`. */
static dsge_result_t *rebuild(const dsge_result_t *result, const char *omitted)
{
    dsge_result_t *copy = NULL;
    assert_ok(dsge_result_create(&copy, test_log));
    for (size_t e = dsge_result_count(result); e-- > 0;) {
        const char *name = dsge_result_name(result, e);
        if (strcmp(name, omitted) == 0) {
            continue;
        }
        if (dsge_result_kind(result, name) == DSGE_ENTRY_GROUP) {
            dsge_result_t *group = rebuild(dsge_result_group(result, name), omitted);
            assert_ok(dsge_result_add_result(copy, name, group, test_log));
            dsge_result_free(group);
        } else if (dsge_result_kind(result, name) == DSGE_ENTRY_TEXT) {
            assert_ok(dsge_result_add_text(copy, name, dsge_result_text(result, name), test_log));
        } else {
            copy_array(copy, result, name);
        }
    }
    return copy;
}

/* Takes over `second`. */
static dsge_status_t merge_two(dsge_result_t **out, const dsge_result_t *first,
                               dsge_result_t *second)
{
    const dsge_status_t status =
        dsge_sample_merge(out, (const dsge_result_t *[]){first, second}, 2, NULL, test_log);
    dsge_result_free(second);
    return status;
}

TEST(chains_run_alone_merge_into_the_result_of_one_run)
{
    density_t density;
    walled_density(&density);
    for (size_t s = 0; s < SAMPLERS; s++) {
        dsge_result_t *parts[3];
        for (size_t c = 0; c < 3; c++) {
            dsge_result_t *alone = sample_of(
                &density, options_with("%s; hpd_level=0.8; chain=%zu", short_runs[s], c + 1));
            parts[c] = rebuild(alone, "");
            dsge_result_free(alone);
        }
        dsge_result_t *pair = NULL;
        dsge_result_t *merged = NULL;
        assert_ok(merge_two(&pair, parts[2], parts[0]));
        assert_string_equal(dsge_result_label(pair, "draws", 2, 1), "3");
        assert_ok(merge_two(&merged, parts[1], pair));
        dsge_result_t *whole =
            sample_of(&density, options_with("%s; hpd_level=0.8; chains=3", short_runs[s]));
        assert_same_result(merged, whole);
        dsge_result_free(parts[1]);
        dsge_result_free(parts[2]);
        dsge_result_free(merged);
        dsge_result_free(whole);
    }
}

static dsge_result_t *short_chain(const density_t *density, const char *settings)
{
    return sample_of(density,
                     options_with("method=rwmh; draws=30; warmup=20; chain=2; %s", settings));
}

static double flat_loglik(const double *point, double *gradient)
{
    (void)point;
    gradient[0] = gradient[1] = 0;
    return 0;
}

TEST(chains_that_do_not_belong_together_are_refused)
{
    static const char *const refusals[][2] = {
        {"chain=1", "chain 1 is there twice"}, {"seed=1", "part 2 belongs to other settings"},
        {"method=nuts", "other settings"},     {"draws=31", "other settings"},
        {"warmup=21", "other settings"},
    };
    density_t density;
    walled_density(&density);
    dsge_result_t *first = short_chain(&density, "chain=1");
    dsge_result_t *merged = NULL;
    for (size_t i = 0; i < DK_COUNT(refusals); i++) {
        assert_fails(merge_two(&merged, first, short_chain(&density, refusals[i][0])),
                     DSGE_ERROR_DATA, refusals[i][1]);
    }
    density.loglik = flat_loglik;
    assert_fails(merge_two(&merged, first, short_chain(&density, "seed=0")), DSGE_ERROR_DATA,
                 "its posterior differs");
    density.target.fingerprints[DK_OF_DATA]++;
    assert_fails(merge_two(&merged, first, short_chain(&density, "seed=0")), DSGE_ERROR_DATA,
                 "another data set");
    normal_density(&density);
    assert_fails(merge_two(&merged, first, short_chain(&density, "seed=0")), DSGE_ERROR_DATA,
                 "another model");
    dsge_result_t *cancelled = NULL;
    assert_fails(try_sample(&cancelled, &density, cancelling(options_from(""), &(size_t){3})),
                 DSGE_CANCELLED, "cancelled with 0 of 2000 draws");
    assert_fails(merge_two(&merged, first, cancelled), DSGE_ERROR_DATA,
                 "part 2: its run is incomplete");
    assert_null(merged);
    dsge_result_free(first);
}

TEST(a_part_that_lacks_an_entry_is_refused)
{
    static const char *const needed[] = {"method",       "complete", "draws",
                                         "logposterior", "run",      "harmonic_mean",
                                         "chain",        "witness",  "acceptance"};
    density_t density;
    walled_density(&density);
    dsge_result_t *first = short_chain(&density, "chain=1");
    dsge_result_t *second = short_chain(&density, "chain=2");
    dsge_result_t *merged = NULL;
    for (size_t i = 0; i < DK_COUNT(needed); i++) {
        assert_fails(merge_two(&merged, first, rebuild(second, needed[i])), DSGE_ERROR_DATA,
                     needed[i]);
    }
    assert_fails(merge_two(&merged, first, NULL), DSGE_ERROR_ARGUMENT, "is null");
    assert_fails(dsge_sample_merge(&merged, (const dsge_result_t *[]){first}, 0, NULL, test_log),
                 DSGE_ERROR_ARGUMENT, "no parts");
    dsge_result_free(first);
    dsge_result_free(second);
}

static dsge_status_t merge_pair(void *parts)
{
    dsge_result_t *merged = NULL;
    const dsge_status_t status = dsge_sample_merge(&merged, parts, 2, NULL, NULL);
    dsge_result_free(merged);
    return status;
}

TEST(any_allocation_may_fail)
{
    density_t density;
    walled_density(&density);
    dsge_result_t *parts[] = {short_chain(&density, "chain=1"), short_chain(&density, "chain=2")};
    assert_true(fail_each_allocation(merge_pair, parts) > 0);
    dsge_result_free(parts[0]);
    dsge_result_free(parts[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chains_run_alone_merge_into_the_result_of_one_run),
        cmocka_unit_test(chains_that_do_not_belong_together_are_refused),
        cmocka_unit_test(a_part_that_lacks_an_entry_is_refused),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
