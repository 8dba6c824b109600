/* The macro processor: it fails with a message, or every byte of its text has a place. */
#include "fuzz/target.h"

#include "language/macro/expand.h"
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    dsge_log_t *log = NULL;
    dsge_options_t *options = NULL;
    INSIST(dsge_log_create(&log) == DSGE_OK && dsge_options_create(&options, log) == DSGE_OK);
    INSIST(dsge_options_set_number(options, "forbid_include", 1, log) == DSGE_OK);
    dk_source_t source = {0};
    if (dk_expand(&source, (const char *)bytes, length, "fuzz.mod", options, log) == DSGE_OK) {
        INSIST(strlen(source.text) == source.length);
        dk_source_locate(&source, source.length / 2, log);
        dk_source_locate(&source, source.length, log);
    }
    INSIST(dsge_log_error(log)[0] != '\0');
    dk_source_free(&source);
    dsge_options_free(options);
    dsge_log_free(log);
    return 0;
}
