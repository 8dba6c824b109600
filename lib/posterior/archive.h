/* A stream of little-endian 64-bit words with a running checksum. Each call writes its argument or
 * reads into it, so one function can describe a layout for both directions. */
#ifndef DK_POSTERIOR_ARCHIVE_H
#define DK_POSTERIOR_ARCHIVE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum {
    DK_WORD_BYTES = 8
};

typedef struct dk_archive {
    FILE *file;
    bool writing;
    bool failed; /* stays set, and later calls do nothing */
    uint32_t remainder;
    uint32_t table[256];
} dk_archive_t;

void dk_archive_open(dk_archive_t *archive, FILE *file, bool writing);

/* The CRC-32 of the words so far, as zlib computes it. */
uint64_t dk_archive_checksum(const dk_archive_t *archive);

void dk_archive_words(dk_archive_t *archive, uint64_t *words, size_t count);
void dk_archive_numbers(dk_archive_t *archive, double *numbers, size_t count);

/* In reading, these fail on a count over `most`, a number that is not finite, and a false claim. */
void dk_archive_count(dk_archive_t *archive, size_t *count, size_t most);
void dk_archive_finite(dk_archive_t *archive, double *numbers, size_t count);
void dk_archive_require(dk_archive_t *archive, bool claim);

#endif
