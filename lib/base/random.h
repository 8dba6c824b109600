/* Seeded random numbers. */
#ifndef DK_BASE_RANDOM_H
#define DK_BASE_RANDOM_H

#include <stddef.h>
#include <stdint.h>

/* xoshiro256++ (Blackman and Vigna 2021). These four words are the whole state. */
typedef struct dk_random {
    uint64_t state[4];
} dk_random_t;

/* Give each chain, particle or replication its own stream, so that threads change nothing. */
dk_random_t dk_random_stream(uint64_t seed, uint64_t stream);
uint64_t dk_random_bits(dk_random_t *random);

/* Strictly between 0 and 1. */
double dk_random_uniform(dk_random_t *random);
size_t dk_random_below(dk_random_t *random, size_t bound);
double dk_random_normal(dk_random_t *random);

/* With scale 1. */
double dk_random_gamma(dk_random_t *random, double shape);

#endif
