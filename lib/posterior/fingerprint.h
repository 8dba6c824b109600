/* Hashes that tell one run from another. Checkpoints hold them, so they must never change. */
#ifndef DK_POSTERIOR_FINGERPRINT_H
#define DK_POSTERIOR_FINGERPRINT_H

#include "posterior/target.h"

/* 64-bit FNV-1a, over the numbers' little-endian bytes. */
#define DK_EMPTY_HASH UINT64_C(0xCBF29CE484222325)
uint64_t dk_hash_number(uint64_t hash, double number);

void dk_fingerprint_objective(uint64_t fingerprints[DK_FINGERPRINTS],
                              const dsge_objective_t *objective, const dsge_options_t *options);

/* What a run with another fingerprint has: "other data", say. */
const char *dk_fingerprint_difference(dk_fingerprint_t which);

/* Whether two log posteriors at one point agree, but for another machine's rounding. */
bool dk_same_density(double a, double b);

#endif
