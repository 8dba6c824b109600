#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sampling.h"
#include "scratch.h"
#include "support/allocations.h"

static dsge_options_t *saving(const char *settings, const scratch_t *scratch, const char *more)
{
    return options_with("%s; checkpoint=%s; %s", settings, scratch->path, more);
}

TEST(a_run_cancelled_again_and_again_gives_the_same_result)
{
    density_t density;
    walled_density(&density);
    for (size_t s = 0; s < SAMPLERS; s++) {
        dsge_result_t *whole = sample_of(&density, options_from(short_runs[s]));
        const scratch_t scratch = scratch_create();
        dsge_result_t *resumed = NULL;
        dsge_status_t status = DSGE_CANCELLED;
        size_t attempts = 0;
        for (; status == DSGE_CANCELLED; attempts++) {
            dsge_result_free(resumed);
            dsge_options_t *options =
                saving(short_runs[s], &scratch, attempts % 2 ? "threads=2" : "threads=1");
            status = try_sample(&resumed, &density, cancelling(options, &(size_t){2 + attempts}));
        }
        assert_ok(status);
        assert_true(attempts > 3);
        assert_same_result(resumed, whole);
        dsge_result_free(resumed);
        dsge_result_free(whole);
        scratch_remove(&scratch);
    }
}

static int die_at_share(void *user, const char *stage, double done, double total)
{
    (void)stage;
    return total > 0 && done > *(const double *)user * total && raise(SIGKILL) != 0;
}

static int note_first_report(void *user, const char *stage, double done, double total)
{
    (void)stage;
    double *share = user;
    *share = isnan(*share) ? done / total : *share;
    return 0;
}

static void run_until_killed(const density_t *density, dsge_options_t *options, double share)
{
    assert_ok(dsge_options_set_progress(options, die_at_share, &share, test_log));
    const pid_t child = fork();
    if (child == 0) {
        dsge_result_t *sample = NULL;
        _exit(try_sample(&sample, density, options));
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
    dsge_options_free(options);
}

TEST(a_run_killed_during_warmup_and_after_it_gives_the_same_result)
{
    static const char *const runs[] = {"method=rwmh; draws=30; warmup=50; chains=2",
                                       "method=nuts; draws=30; warmup=50; chains=2",
                                       "method=smc; draws=40; chains=2; moves=2; ess_ratio=0.9"};
    density_t density;
    walled_density(&density);
    for (size_t r = 0; r < DK_COUNT(runs); r++) {
        const scratch_t scratch = scratch_create();
        run_until_killed(&density, saving(runs[r], &scratch, "checkpoint_seconds=0"), 0.3);
        run_until_killed(&density, saving(runs[r], &scratch, "checkpoint_seconds=0"), 0.8);
        char draft[sizeof scratch.path + 4];
        dk_format(draft, sizeof draft, "%s.tmp", scratch.path);
        write_bytes(draft, "DSGECK", 6); /* as if killed while saving */

        double first_share = NAN;
        dsge_options_t *options = saving(runs[r], &scratch, "threads=2");
        assert_ok(dsge_options_set_progress(options, note_first_report, &first_share, test_log));
        dsge_result_t *resumed = sample_of(&density, options);
        assert_true(first_share >= 0.5 && first_share < 1);
        dsge_result_t *whole = sample_of(&density, options_from(runs[r]));
        assert_same_result(resumed, whole);
        dsge_result_free(resumed);
        dsge_result_free(whole);
        scratch_remove(&scratch);
    }
}

#define TINY_RUN "method=nuts; draws=4; warmup=4; chains=1"

static scratch_t finished_run(density_t *density)
{
    walled_density(density);
    const scratch_t scratch = scratch_create();
    dsge_result_free(sample_of(density, saving(TINY_RUN, &scratch, "seed=0")));
    return scratch;
}

TEST(a_finished_run_can_be_lengthened)
{
    density_t density;
    const scratch_t scratch = finished_run(&density);
    dsge_result_t *lengthened = sample_of(&density, saving(TINY_RUN, &scratch, "draws=50"));
    dsge_result_t *whole = sample_of(&density, options_from(TINY_RUN "; draws=50"));
    assert_same_result(lengthened, whole);
    dsge_result_free(lengthened);
    dsge_result_free(whole);
    scratch_remove(&scratch);
}

/* The file must also stay as it is. */
static void assert_refused(const density_t *density, const scratch_t *scratch, const char *settings,
                           const char *part)
{
    dk_bytes_t before = bytes_of(scratch->path);
    dsge_result_t *sample = NULL;
    assert_fails(try_sample(&sample, density, saving(TINY_RUN, scratch, settings)), DSGE_ERROR_DATA,
                 part);
    assert_null(sample);
    dk_bytes_t after = bytes_of(scratch->path);
    assert_int_equal(after.length, before.length);
    assert_memory_equal(after.bytes, before.bytes, before.length);
    free(before.bytes);
    free(after.bytes);
}

TEST(damage_to_any_byte_is_refused)
{
    density_t density;
    const scratch_t scratch = finished_run(&density);
    dk_bytes_t good = bytes_of(scratch.path);
    for (size_t at = 0; at < good.length; at++) {
        good.bytes[at] ^= 4;
        write_bytes(scratch.path, good.bytes, good.length);
        assert_refused(&density, &scratch, "seed=0", "damaged");
        good.bytes[at] ^= 4;
        write_bytes(scratch.path, good.bytes, at);
        assert_refused(&density, &scratch, "seed=0", "damaged");
    }
    write_bytes(scratch.path, good.bytes, good.length + 1);
    assert_refused(&density, &scratch, "seed=0", "damaged");
    write_bytes(scratch.path, "date,y\n1959Q1,1\n", 16);
    assert_refused(&density, &scratch, "seed=0", "run.checkpoint: this is not a checkpoint");
    free(good.bytes);
    scratch_remove(&scratch);
}

/* Sets one word, and mends the checksum by the definition of CRC-32. */
static void forge(const scratch_t *scratch, const dk_bytes_t *good, size_t word, uint64_t value)
{
    unsigned char bytes[2048];
    assert_true(good->length <= sizeof bytes);
    memcpy(bytes, good->bytes, good->length);
    for (size_t b = 0; b < 8; b++) {
        bytes[8 * word + b] = (unsigned char)(value >> (8 * b));
    }
    uint32_t remainder = UINT32_MAX;
    for (size_t bit = 0; bit < 8 * (good->length - 8); bit++) {
        const uint32_t carry = (remainder ^ (uint32_t)(bytes[bit / 8] >> (bit % 8))) & 1;
        remainder = (remainder >> 1) ^ (carry * 0xEDB88320U);
    }
    for (size_t b = 0; b < 4; b++) {
        bytes[good->length - 8 + b] = (unsigned char)(~remainder >> (8 * b));
    }
    write_bytes(scratch->path, (const char *)bytes, good->length);
}

TEST(a_right_checksum_does_not_excuse_the_contents)
{
    /* The words' places are those of docs/checkpoints.md, for two parameters. */
    enum {
        VERSION = 1,
        START_FACTOR = 24,
        ITERATION = 31,
        KEPT = 41
    };
    density_t density;
    const scratch_t scratch = finished_run(&density);
    dk_bytes_t good = bytes_of(scratch.path);
    forge(&scratch, &good, VERSION, 2);
    assert_refused(&density, &scratch, "seed=0", "format version 2");
    static const uint64_t forgeries[][2] = {
        {START_FACTOR, 0}, {ITERATION, 7}, {KEPT, 5}, {KEPT, UINT64_MAX}, {KEPT + 1, UINT64_MAX}};
    for (size_t i = 0; i < DK_COUNT(forgeries); i++) {
        forge(&scratch, &good, forgeries[i][0], forgeries[i][1]);
        assert_refused(&density, &scratch, "seed=0", "no possible run");
    }
    forge(&scratch, &good, KEPT, 4);
    dsge_result_free(sample_of(&density, saving(TINY_RUN, &scratch, "seed=0")));
    free(good.bytes);
    scratch_remove(&scratch);
}

TEST(a_checkpoint_of_other_settings_is_refused)
{
    static const char *const refusals[][2] = {
        {"method=rwmh", "its 'method' is not rwmh"},
        {"seed=7", "its 'seed' is 0, not 7"},
        {"draws=3", "its 'draws' is 4, not 3"},
        {"warmup=5", "'warmup'"},
        {"chains=2", "'chains'"},
        {"chains=2; chain=2", "'chain'"},
        {"target_acceptance=0.7", "'target_acceptance'"},
    };
    density_t density;
    const scratch_t scratch = finished_run(&density);
    for (size_t i = 0; i < DK_COUNT(refusals); i++) {
        assert_refused(&density, &scratch, refusals[i][0], refusals[i][1]);
    }
    normal_density(&density);
    assert_refused(&density, &scratch, "seed=0", "another model");
    scratch_remove(&scratch);
}

static int fill_the_disk(void *user, const char *stage, double done, double total)
{
    (void)stage;
    (void)done;
    const struct rlimit *usual = user;
    return total > 0 && setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual->rlim_max}) != 0;
}

TEST(a_failed_save_costs_neither_the_draws_nor_the_last_checkpoint)
{
    density_t density;
    const scratch_t scratch = finished_run(&density);
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    dsge_options_t *options = saving(TINY_RUN, &scratch, "draws=9");
    assert_ok(dsge_options_set_progress(options, fill_the_disk, &usual, test_log));
    dsge_result_t *sample = NULL;
    const dsge_status_t status = try_sample(&sample, &density, options);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_ok(status);
    assert_warned("a checkpoint was not saved: cannot write");
    assert_int_equal(dsge_result_axis_length(sample, "draws", 0), 9);
    dsge_result_free(sample);
    dsge_result_free(sample_of(&density, saving(TINY_RUN, &scratch, "draws=4")));
    scratch_remove(&scratch);
}

TEST(a_path_that_cannot_be_used_ends_the_run_at_once)
{
    density_t density;
    walled_density(&density);
    const scratch_t scratch = scratch_create();
    dsge_result_t *sample = NULL;
    assert_fails(try_sample(&sample, &density, options_with("checkpoint=%s/x", scratch.path)),
                 DSGE_ERROR_FILE, "cannot write");
    assert_fails(try_sample(&sample, &density, options_with("checkpoint=%s", scratch.folder)),
                 DSGE_ERROR_FILE, "cannot read");
    scratch_remove(&scratch);
}

typedef struct job {
    density_t density;
    scratch_t scratch;
    dsge_options_t *options;
} job_t;

static dsge_status_t save_and_resume(void *context)
{
    job_t *job = context;
    (void)unlink(job->scratch.path);
    dsge_status_t status = DSGE_OK;
    for (int pass = 0; pass < 2 && status == DSGE_OK; pass++) {
        dsge_result_t *sample = NULL;
        status = dk_sample_target(&sample, &job->density.target, job->options, NULL);
        dsge_result_free(sample);
    }
    return status;
}

TEST(any_allocation_may_fail)
{
    job_t job = {.scratch = scratch_create()};
    walled_density(&job.density);
    job.options = saving(TINY_RUN, &job.scratch, "method=rwmh");
    assert_true(fail_each_allocation(save_and_resume, &job) > 0);
    dsge_options_free(job.options);
    scratch_remove(&job.scratch);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_cancelled_again_and_again_gives_the_same_result),
        cmocka_unit_test(a_run_killed_during_warmup_and_after_it_gives_the_same_result),
        cmocka_unit_test(a_finished_run_can_be_lengthened),
        cmocka_unit_test(damage_to_any_byte_is_refused),
        cmocka_unit_test(a_right_checksum_does_not_excuse_the_contents),
        cmocka_unit_test(a_checkpoint_of_other_settings_is_refused),
        cmocka_unit_test(a_failed_save_costs_neither_the_draws_nor_the_last_checkpoint),
        cmocka_unit_test(a_path_that_cannot_be_used_ends_the_run_at_once),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
