/* One loop, compiled for AVX-512, AVX2 and the baseline, and chosen at run time by the context. */
#ifndef SURRO_TOOLKIT_VECTOR_H
#define SURRO_TOOLKIT_VECTOR_H

#include <math.h>
#include <stdint.h>
#include <surro/context.h>

/* Tells GCC that glibc's libmvec has this, as math.h does only under -ffast-math. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#pragma omp declare simd notinbranch
double log(double) __attribute__((const));
#endif

/* For all that a vectorised loop calls: it must be compiled anew for each path. */
#define SURRO_INLINE static inline __attribute__((always_inline))

/* exp(x) for |x| <= 700, to an ulp. A call of the library's would empty the vector registers of
 * the loop around it, which costs more than the exp itself (tests/bench/stand_ins.c). With x = k
 * log 2 + r, it is 2^k times the series in r. */
SURRO_INLINE double surro_inline_exp(double x)
{
    const double whole = 0x1.8p52; /* a sum with it has the nearest integer in its low bits */
    const double log2_high = 0x1.62e42feep-1, log2_low = 0x1.a39ef35793c76p-33;
    union {
        double value;
        uint64_t bits;
    } rounded = {x * M_LOG2E + whole}, result;
    const double k = rounded.value - whole, r = (x - k * log2_high) - k * log2_low;
    double series = 1.0 / 6227020800;
    series = ((series * r + 1.0 / 479001600) * r + 1.0 / 39916800) * r + 1.0 / 3628800;
    series = ((series * r + 1.0 / 362880) * r + 1.0 / 40320) * r + 1.0 / 5040;
    series = ((series * r + 1.0 / 720) * r + 1.0 / 120) * r + 1.0 / 24;
    result.value = (((series * r + 1.0 / 6) * r + 0.5) * r + 1) * r + 1;
    result.bits += rounded.bits << 52;
    return result.value;
}

#if !defined(__x86_64__)
#define SURRO_FOR_AVX512
#define SURRO_FOR_AVX2
#elif defined(__clang__)
#define SURRO_FOR_AVX512 __attribute__((target("avx512f,avx512dq,avx512vl,fma")))
#define SURRO_FOR_AVX2 __attribute__((target("avx2,fma")))
#else
#define SURRO_FOR_AVX512                                                                           \
    __attribute__((target("avx512f,avx512dq,avx512vl,fma,prefer-vector-width=512")))
#define SURRO_FOR_AVX2 __attribute__((target("avx2,fma")))
#endif

/* Defines `static void name(const surro_context *ctx, const type *job)`, which runs `statement`.
 * There, VECTOR_WIDTH is the number of doubles in a register. */
#define SURRO_VECTORISED(name, type, statement)                                                    \
    SURRO_FOR_AVX512 static void name##_avx512(const type *job)                                    \
    {                                                                                              \
        enum { VECTOR_WIDTH = 8 };                                                                 \
        statement;                                                                                 \
    }                                                                                              \
    SURRO_FOR_AVX2 static void name##_avx2(const type *job)                                        \
    {                                                                                              \
        enum { VECTOR_WIDTH = 4 };                                                                 \
        statement;                                                                                 \
    }                                                                                              \
    static void name(const surro_context *ctx, const type *job)                                    \
    {                                                                                              \
        enum { VECTOR_WIDTH = 2 };                                                                 \
        const surro_vector_path path = surro_get_vector_path(ctx);                                 \
        if (path == SURRO_AVX512) name##_avx512(job);                                              \
        else if (path == SURRO_AVX2) name##_avx2(job);                                             \
        else statement;                                                                            \
    }

#endif
