#include "safety/digest.h"

#include <string.h>

/* The step of FNV-1a, with an offset so that zeros count. */
void digest_bytes(uint64_t *digest, const void *bytes, size_t length)
{
    for (size_t i = 0; bytes != NULL && i < length; i++) {
        *digest = (*digest ^ ((const unsigned char *)bytes)[i]) * 0x100000001B3U + 1;
    }
}

void digest_text(uint64_t *digest, const char *text)
{
    digest_bytes(digest, text, text == NULL ? 0 : strlen(text) + 1);
}

void digest_log(uint64_t *digest, const dsge_log_t *log)
{
    digest_text(digest, dsge_log_error(log));
    for (size_t i = 0; i < dsge_log_warning_count(log); i++) {
        digest_text(digest, dsge_log_warning(log, i));
    }
}

void digest_result(uint64_t *digest, const dsge_result_t *result)
{
    for (size_t i = 0; i < dsge_result_count(result); i++) {
        const char *name = dsge_result_name(result, i);
        digest_text(digest, name);
        digest_text(digest, dsge_result_text(result, name));
        digest_result(digest, dsge_result_group(result, name));
        digest_bytes(digest, dsge_result_values(result, name),
                     dsge_result_size(result, name) * sizeof(double));
        for (size_t axis = 0; axis < dsge_result_rank(result, name); axis++) {
            for (size_t at = 0; at < dsge_result_axis_length(result, name, axis); at++) {
                digest_text(digest, dsge_result_label(result, name, axis, at));
            }
        }
    }
}
