/* Choosing between vector and portable kernels. */
#ifndef DK_LINALG_CPU_H
#define DK_LINALG_CPU_H

#include <stdbool.h>

/* Where DK_HAS_AVX2 is 1, a function marked DK_AVX2 may use the AVX2 and FMA intrinsics of
 * <immintrin.h>, and may be called if dk_use_avx2(). */
#if !defined(DK_PORTABLE_KERNELS) && defined(__GNUC__) && defined(__x86_64__)
#define DK_HAS_AVX2 1
#define DK_AVX2 __attribute__((target("avx2,fma")))
#else
#define DK_HAS_AVX2 0
#endif

/* For a kernel whose loops unroll once its caller's constants are known. */
#if defined(__GNUC__)
#define DK_INLINE static inline __attribute__((always_inline))
#else
#define DK_INLINE static inline
#endif

/* One load: the compiler's run-time library asked the processor when the program was loaded. */
static inline bool dk_use_avx2(void)
{
#if DK_HAS_AVX2
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return false;
#endif
}

#endif
