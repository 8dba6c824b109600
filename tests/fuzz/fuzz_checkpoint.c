/* The checkpoint reader: it refuses with a message, or restores a run that can go on. */
#include "fuzz/target.h"

#include <math.h>
#include <string.h>

#include "posterior/archive.h"
#include "posterior/checkpoint.h"

enum {
    DIMENSION = 2,
    METHOD_BYTE = 6 * DK_WORD_BYTES + 7, /* the last of the header's `method` */
    MAX_REPORTS = 40
};

/* The likelihood is a normal kernel in the first parameter. */
static dsge_status_t evaluate(void *priors, size_t worker, const double *point, double *value,
                              double *gradient, dsge_log_t *log)
{
    (void)worker;
    (void)log;
    *value = dk_priors_log_density(priors, DIMENSION, point, gradient) - point[0] * point[0];
    if (gradient != NULL) {
        gradient[0] -= 2 * point[0];
    }
    return isfinite(*value) ? DSGE_OK : DSGE_INFEASIBLE;
}

static dk_target_t target_with(dk_prior_t priors[DIMENSION])
{
    static const char *const names[DIMENSION] = {"a", "b"};
    for (size_t i = 0; i < DIMENSION; i++) {
        const dk_prior_spec_t spec = {i == 0 ? DK_PRIOR_NORMAL : DK_PRIOR_GAMMA, 5, 2, NAN, NAN};
        const dk_estimated_t entry = {.name = names[i], .lower = -9, .upper = 9, .prior = spec};
        INSIST(dk_prior_init(&priors[i], &entry, NULL) == DSGE_OK);
    }
    return (dk_target_t){DIMENSION, names, priors, {0}, evaluate, NULL, priors};
}

static int stop_soon(void *reports, const char *stage, double done, double total)
{
    INSIST(stage != NULL && done >= 0 && (total == 0 || done <= total));
    return ++*(size_t *)reports > MAX_REPORTS;
}

static dsge_options_t *options_for(const char *method)
{
    const char *const settings[][2] = {{"method", method}, {"draws", "16"},    {"warmup", "40"},
                                       {"chains", "2"},    {"max_depth", "4"}, {"from_prior", "1"}};
    dsge_options_t *options = NULL;
    INSIST(dsge_options_create(&options, NULL) == DSGE_OK);
    for (size_t i = 0; i < DK_COUNT(settings); i++) {
        INSIST(dsge_options_set_text(options, settings[i][0], settings[i][1], NULL) == DSGE_OK);
    }
    return options;
}

/* Mutations would otherwise never get past the checksum. */
static void mend_checksum(FILE *file, size_t length)
{
    dk_archive_t archive;
    dk_archive_open(&archive, file, false);
    for (size_t word = 1; word < length / DK_WORD_BYTES; word++) {
        dk_archive_words(&archive, &(uint64_t){0}, 1);
    }
    INSIST(fseek(file, 0, SEEK_CUR) == 0);
    archive.writing = true;
    dk_archive_words(&archive, &(uint64_t){dk_archive_checksum(&archive)}, 1);
    INSIST(fseek(file, 0, SEEK_SET) == 0);
}

static void resume(FILE *file, const char *method)
{
    dk_prior_t priors[DIMENSION];
    const dk_target_t target = target_with(priors);
    dsge_options_t *options = options_for(method);
    size_t reports = 0;
    dsge_log_t *log = NULL;
    dk_run_t run;
    INSIST(dsge_log_create(&log) == DSGE_OK);
    INSIST(dsge_options_set_progress(options, stop_soon, &reports, log) == DSGE_OK);
    INSIST(dk_run_create(&run, &target, options, log) == DSGE_OK);
    dsge_status_t status = dk_checkpoint_read(&run, file, "fuzz.checkpoint", log);
    INSIST(status == DSGE_OK || status == DSGE_ERROR_DATA);
    if (status == DSGE_OK) {
        dsge_result_t *result = NULL;
        status = dk_run_finish(&result, &run, log);
        dsge_result_free(result);
    }
    INSIST(status == DSGE_OK || dsge_log_error(log)[0] != '\0');
    dk_pool_free(&run.pool);
    dsge_options_free(options);
    dsge_log_free(log);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    char *copy = malloc(length + 1);
    INSIST(copy != NULL);
    memcpy(copy, bytes, length);
    FILE *file = fmemopen(copy, length, "r+");
    if (file != NULL) {
        if (length >= DK_WORD_BYTES) {
            mend_checksum(file, length);
        }
        const uint8_t method = length > METHOD_BYTE ? bytes[METHOD_BYTE] : 0;
        resume(file, method == 0 ? "rwmh" : method < 0x40 ? "nuts" : "smc");
        (void)fclose(file);
    }
    free(copy);
    return 0;
}
