#include "posterior/checkpoint.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "posterior/fingerprint.h"
#include "posterior/layout.h"

#define SIGNATURE UINT64_C(0x54504B4345475344) /* "DSGECKPT" */

enum {
    VERSION = 1
};

typedef struct header {
    uint64_t signature, version, dimension;
    uint64_t fingerprints[DK_FINGERPRINTS];
    dk_setting_t settings[DK_SETTINGS];
} header_t;

static header_t header_of(const dk_run_t *run)
{
    header_t header = {.signature = SIGNATURE, .version = VERSION, .dimension = run->dimension};
    memcpy(header.fingerprints, run->target->fingerprints, sizeof header.fingerprints);
    dk_settings_list(&run->settings, header.settings);
    return header;
}

static void archive_header(dk_archive_t *archive, header_t *header)
{
    dk_archive_words(archive, &header->signature, 1);
    dk_archive_words(archive, &header->version, 1);
    dk_archive_words(archive, &header->dimension, 1);
    dk_archive_words(archive, header->fingerprints, DK_FINGERPRINTS);
    for (size_t i = 0; i < DK_SETTINGS; i++) {
        dk_archive_finite(archive, &header->settings[i].value, 1);
    }
}

/* Returns 0 or an errno value. */
static int write_file(dk_run_t *run, const char *path)
{
    (void)unlink(path); /* what a killed run left */
    FILE *file = fopen(path, "wbxe");
    if (file == NULL) {
        return errno;
    }
    dk_archive_t archive;
    dk_archive_open(&archive, file, true);
    header_t header = header_of(run);
    archive_header(&archive, &header);
    dk_archive_run(&archive, run);
    dk_archive_words(&archive, &(uint64_t){dk_archive_checksum(&archive)}, 1);
    const int error = archive.failed || fflush(file) != 0 || fsync(fileno(file)) != 0 ? errno : 0;
    return fclose(file) != 0 && error == 0 ? errno : error;
}

dsge_status_t dk_checkpoint_save(dk_run_t *run, dsge_log_t *log)
{
    int error = write_file(run, run->draft);
    if (error == 0 && rename(run->draft, run->checkpoint) != 0) {
        error = errno;
    }
    if (error != 0) {
        (void)unlink(run->draft);
        return dk_fail_file(log, "write", run->checkpoint, error);
    }
    return DSGE_OK;
}

static dsge_status_t fail_damaged(FILE *file, const char *path, const char *how, dsge_log_t *log)
{
    if (ferror(file)) {
        return dk_fail_file(log, "read", path, errno);
    }
    return DK_FAIL(log, DSGE_ERROR_DATA, "%s: %s", path, how);
}

/* A pass of its own, so that damage is never reported as another model or setting. */
static dsge_status_t check_intact(FILE *file, const char *path, dsge_log_t *log)
{
    dk_archive_t archive;
    dk_archive_open(&archive, file, false);
    uint64_t word = 0;
    dk_archive_words(&archive, &word, 1);
    if (word != SIGNATURE) {
        return fail_damaged(file, path, "this is not a checkpoint, or its start is damaged", log);
    }
    uint64_t checksum = 0;
    while (!archive.failed) {
        const uint64_t before = dk_archive_checksum(&archive);
        dk_archive_words(&archive, &word, 1);
        checksum = archive.failed ? checksum : before;
    }
    if (ferror(file) || ftello(file) % DK_WORD_BYTES != 0 || word != checksum) {
        return fail_damaged(file, path, "the checkpoint is damaged: its checksum is wrong", log);
    }
    return fseeko(file, 0, SEEK_SET) == 0 ? DSGE_OK : dk_fail_file(log, "read", path, errno);
}

static dsge_status_t check_settings(const dk_run_t *run, const dk_setting_t *saved,
                                    const dk_setting_t *wanted, const char *path, dsge_log_t *log)
{
    if (saved[0].value != wanted[0].value) {
        return DK_FAIL(log, DSGE_ERROR_DATA,
                       "%s: the checkpoint belongs to other settings: its 'method' is not %s", path,
                       dk_method_names[run->settings.method]);
    }
    for (size_t i = 1; i < DK_SETTINGS; i++) {
        const bool lengthened = strcmp(saved[i].name, "draws") == 0 &&
                                run->settings.method != DK_SMC && saved[i].value < wanted[i].value;
        if (saved[i].value != wanted[i].value && !lengthened) {
            return DK_FAIL(
                log, DSGE_ERROR_DATA,
                "%s: the checkpoint belongs to other settings: its '%s' is %.16g, not %.16g", path,
                saved[i].name, saved[i].value, wanted[i].value);
        }
    }
    return DSGE_OK;
}

static dsge_status_t check_header(const dk_run_t *run, const header_t *saved, const char *path,
                                  dsge_log_t *log)
{
    const header_t wanted = header_of(run);
    for (dk_fingerprint_t i = 0; i < DK_FINGERPRINTS; i++) {
        if (i == DK_OF_SEARCH) {
            DK_TRY(check_settings(run, saved->settings, wanted.settings, path, log));
        }
        if (saved->fingerprints[i] != wanted.fingerprints[i] ||
            saved->dimension != wanted.dimension) {
            return DK_FAIL(log, DSGE_ERROR_DATA, "%s: the checkpoint belongs to %s", path,
                           dk_fingerprint_difference(i));
        }
    }
    return DSGE_OK;
}

/* Catches what no fingerprint covers: equations, calibration, and options of solver and filter. */
static dsge_status_t check_witness(const dk_run_t *run, const char *path, dsge_log_t *log)
{
    const dk_target_t *target = run->target;
    double value = NAN;
    const dsge_status_t status =
        target->evaluate(target->context, 0, run->witness, &value, NULL, log);
    if (status != DSGE_OK && !dsge_status_is_numerical(status)) {
        return status;
    }
    if (status != DSGE_OK || !dk_same_density(run->witness_value, value)) {
        return DK_FAIL(log, DSGE_ERROR_DATA,
                       "%s: the checkpoint belongs to another model or data set: at one point it "
                       "has a log posterior of %.12g, not %.12g",
                       path, run->witness_value, value);
    }
    return DSGE_OK;
}

dsge_status_t dk_checkpoint_read(dk_run_t *run, FILE *file, const char *path, dsge_log_t *log)
{
    DK_TRY(check_intact(file, path, log));
    dk_archive_t archive;
    dk_archive_open(&archive, file, false);
    header_t header = header_of(run);
    archive_header(&archive, &header);
    if (header.version != VERSION) {
        return DK_FAIL(
            log, DSGE_ERROR_DATA,
            "%s: the checkpoint has format version %llu, and this release reads up to %d", path,
            (unsigned long long)header.version, VERSION);
    }
    if (!archive.failed) {
        DK_TRY(check_header(run, &header, path, log));
    }
    dk_archive_run(&archive, run);
    dk_archive_words(&archive, &(uint64_t){0}, 1);
    if (archive.failed || fgetc(file) != EOF) {
        return fail_damaged(file, path, "the checkpoint is damaged: it holds no possible run", log);
    }
    return check_witness(run, path, log);
}

dsge_status_t dk_checkpoint_load(dk_run_t *run, bool *found, dsge_log_t *log)
{
    const char *path = run->checkpoint;
    FILE *file = fopen(path, "rbe");
    *found = file != NULL;
    if (file == NULL) {
        return errno == ENOENT ? DSGE_OK : dk_fail_file(log, "open", path, errno);
    }
    const dsge_status_t status = dk_checkpoint_read(run, file, path, log);
    (void)fclose(file);
    return status;
}
