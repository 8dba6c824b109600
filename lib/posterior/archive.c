#include "posterior/archive.h"

#include <string.h>

#include "linalg/dense.h"

enum {
    BLOCK_WORDS = 512
};

void dk_archive_open(dk_archive_t *archive, FILE *file, bool writing)
{
    *archive = (dk_archive_t){.file = file, .writing = writing, .remainder = UINT32_MAX};
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t remainder = byte;
        for (int bit = 0; bit < 8; bit++) {
            remainder = (remainder >> 1) ^ ((remainder & 1) != 0 ? 0xEDB88320U : 0);
        }
        archive->table[byte] = remainder;
    }
}

uint64_t dk_archive_checksum(const dk_archive_t *archive)
{
    return archive->remainder ^ UINT32_MAX;
}

static void encode(unsigned char *bytes, const unsigned char *items, size_t count)
{
    for (size_t at = 0; at < count * DK_WORD_BYTES; at += DK_WORD_BYTES) {
        uint64_t word = 0;
        memcpy(&word, items + at, sizeof word);
        for (size_t b = 0; b < DK_WORD_BYTES; b++) {
            bytes[at + b] = (unsigned char)(word >> (8 * b));
        }
    }
}

static void decode(unsigned char *items, const unsigned char *bytes, size_t count)
{
    for (size_t at = 0; at < count * DK_WORD_BYTES; at += DK_WORD_BYTES) {
        uint64_t word = 0;
        for (size_t b = 0; b < DK_WORD_BYTES; b++) {
            word |= (uint64_t)bytes[at + b] << (8 * b);
        }
        memcpy(items + at, &word, sizeof word);
    }
}

static void transfer(dk_archive_t *archive, unsigned char *items, size_t count)
{
    unsigned char bytes[BLOCK_WORDS * DK_WORD_BYTES];
    while (count > 0 && !archive->failed) {
        const size_t block = count < BLOCK_WORDS ? count : BLOCK_WORDS;
        if (archive->writing) {
            encode(bytes, items, block);
            archive->failed = fwrite(bytes, DK_WORD_BYTES, block, archive->file) != block;
        } else if (fread(bytes, DK_WORD_BYTES, block, archive->file) == block) {
            decode(items, bytes, block);
        } else {
            archive->failed = true;
            return;
        }
        uint32_t remainder = archive->remainder;
        for (size_t i = 0; i < block * DK_WORD_BYTES; i++) {
            remainder = archive->table[(remainder ^ bytes[i]) & 0xFF] ^ (remainder >> 8);
        }
        archive->remainder = remainder;
        items += block * DK_WORD_BYTES;
        count -= block;
    }
}

void dk_archive_words(dk_archive_t *archive, uint64_t *words, size_t count)
{
    transfer(archive, (unsigned char *)words, count);
}

void dk_archive_numbers(dk_archive_t *archive, double *numbers, size_t count)
{
    _Static_assert(sizeof(double) == DK_WORD_BYTES, "a double must fill a word");
    transfer(archive, (unsigned char *)numbers, count);
}

void dk_archive_require(dk_archive_t *archive, bool claim)
{
    archive->failed = archive->failed || (!archive->writing && !claim);
}

void dk_archive_count(dk_archive_t *archive, size_t *count, size_t most)
{
    uint64_t word = *count;
    dk_archive_words(archive, &word, 1);
    dk_archive_require(archive, word <= most);
    if (!archive->failed) {
        *count = (size_t)word;
    }
}

void dk_archive_finite(dk_archive_t *archive, double *numbers, size_t count)
{
    dk_archive_numbers(archive, numbers, count);
    dk_archive_require(archive, archive->writing || dk_all_finite(numbers, count));
}
