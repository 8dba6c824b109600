/* What a fuzz target defines. To look for new inputs:
 *
 *   CC=clang meson setup fuzzing -Db_sanitize=address,undefined -Db_lundef=false \
 *       -Ddefault_library=static -Dc_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all'
 *   ninja -C fuzzing tests/fuzz/fuzz_model && mkdir fuzzing/found
 *   fuzzing/tests/fuzz/fuzz_model -max_len=4000 fuzzing/found tests/fuzz/inputs/model
 *
 * Keep in inputs/TARGET each input that showed a fault. */
#ifndef TESTS_FUZZ_TARGET_H
#define TESTS_FUZZ_TARGET_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* Returns 0. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

/* For what must hold of every input. libFuzzer keeps the one that aborts. */
#define INSIST(condition)                                                                         \
    ((condition) ? (void)0                                                                        \
                 : ((void)fprintf(stderr, "%s:%d: not so: %s\n", __FILE__, __LINE__, #condition), \
                    abort()))

#endif
