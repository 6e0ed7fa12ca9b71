/* One loop, compiled for AVX-512, AVX2 and the baseline, and chosen at run time by the context. */
#ifndef NUMERICS_VECTOR_H
#define NUMERICS_VECTOR_H

#include <math.h>
#include <surro/context.h>

/* Tells GCC that glibc's libmvec has these, as math.h does only under -ffast-math. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#pragma omp declare simd notinbranch
double exp(double) __attribute__((const));
#pragma omp declare simd notinbranch
double log(double) __attribute__((const));
#endif

/* For all that a vectorised loop calls: it must be compiled anew for each path. */
#define VECTOR_INLINE static inline __attribute__((always_inline))

#if !defined(__x86_64__)
#define FOR_AVX512
#define FOR_AVX2
#elif defined(__clang__)
#define FOR_AVX512 __attribute__((target("avx512f,avx512dq,avx512vl,fma")))
#define FOR_AVX2 __attribute__((target("avx2,fma")))
#else
#define FOR_AVX512 __attribute__((target("avx512f,avx512dq,avx512vl,fma,prefer-vector-width=512")))
#define FOR_AVX2 __attribute__((target("avx2,fma")))
#endif

/* Defines `static void name(const surro_context *ctx, const type *job)`, which runs `statement`. */
#define VECTORISED(name, type, statement)                                                          \
    FOR_AVX512 static void name##_avx512(const type *job)                                          \
    {                                                                                              \
        statement;                                                                                 \
    }                                                                                              \
    FOR_AVX2 static void name##_avx2(const type *job)                                              \
    {                                                                                              \
        statement;                                                                                 \
    }                                                                                              \
    static void name(const surro_context *ctx, const type *job)                                    \
    {                                                                                              \
        const surro_vector_path path = surro_get_vector_path(ctx);                                 \
        if (path == SURRO_AVX512) name##_avx512(job);                                              \
        else if (path == SURRO_AVX2) name##_avx2(job);                                             \
        else statement;                                                                            \
    }

#endif
