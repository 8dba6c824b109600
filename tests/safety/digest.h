/* Hashes by which to compare answers bit for bit. */
#ifndef TESTS_SAFETY_DIGEST_H
#define TESTS_SAFETY_DIGEST_H

#include "support/check.h"

/* Each adds to `*digest`, and takes NULL. */
void digest_bytes(uint64_t *digest, const void *bytes, size_t length);
void digest_text(uint64_t *digest, const char *text);
void digest_log(uint64_t *digest, const dsge_log_t *log);
void digest_result(uint64_t *digest, const dsge_result_t *result);

#endif
