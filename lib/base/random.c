#include "base/random.h"

#include <math.h>

/* SplitMix64, which the generator's authors advise for seeding it. */
static uint64_t split_mix(uint64_t *counter)
{
    uint64_t z = *counter += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31);
}

static uint64_t rotate_left(uint64_t x, int bits)
{
    return x << bits | x >> (64 - bits);
}

dk_random_t dk_random_stream(uint64_t seed, uint64_t stream)
{
    uint64_t counter = split_mix(&seed) ^ stream;
    counter = split_mix(&counter);
    dk_random_t random;
    for (size_t i = 0; i < 4; i++) {
        random.state[i] = split_mix(&counter);
    }
    return random;
}

uint64_t dk_random_bits(dk_random_t *random)
{
    uint64_t *s = random->state;
    const uint64_t bits = rotate_left(s[0] + s[3], 23) + s[0];
    const uint64_t shifted = s[1] << 17;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate_left(s[3], 45);
    return bits;
}

double dk_random_uniform(dk_random_t *random)
{
    return ((double)(dk_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

size_t dk_random_below(dk_random_t *random, size_t bound)
{
    /* The lowest 2^64 mod bound values would favour small results. */
    const uint64_t uneven = (0 - (uint64_t)bound) % bound;
    uint64_t bits = 0;
    do {
        bits = dk_random_bits(random);
    } while (bits < uneven);
    return (size_t)(bits % bound);
}

/* Marsaglia's polar method. Its second value is dropped, so that the state stays four words. */
double dk_random_normal(dk_random_t *random)
{
    for (;;) {
        const double u = 2 * dk_random_uniform(random) - 1;
        const double v = 2 * dk_random_uniform(random) - 1;
        const double radius = u * u + v * v;
        if (radius < 1) {
            return u * sqrt(-2 * log(radius) / radius);
        }
    }
}

/* Marsaglia and Tsang (2000), with their boost for a shape below 1. */
double dk_random_gamma(dk_random_t *random, double shape)
{
    if (!(shape > 0) || isinf(shape)) {
        return NAN;
    }
    const double boost = shape < 1 ? pow(dk_random_uniform(random), 1 / shape) : 1;
    const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
    for (;;) {
        const double x = dk_random_normal(random);
        const double root = 1 + x / sqrt(9 * d);
        const double v = root * root * root;
        if (v > 0 && log(dk_random_uniform(random)) < x * x / 2 + d * (1 - v + log(v))) {
            return boost * d * v;
        }
    }
}
