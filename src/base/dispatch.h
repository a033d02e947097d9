/* Code for x86-64 processors with AVX2 and FMA, chosen at run time and with no compiler flag.
 * Without those, fma() is a call into the C library, and loops are vectorised half as wide. */
#ifndef BASE_DISPATCH_H
#define BASE_DISPATCH_H

#include <math.h> /* which names the C library */

/* There is nothing to choose on other processors, or if the flags already assume both. */
#if defined(__x86_64__) && defined(__GNUC__) && !(defined(__AVX2__) && defined(__FMA__))
#define HAS_AVX2_VARIANT 1
#else
#define HAS_AVX2_VARIANT 0
#endif

/* DISPATCHED compiles a hot function twice, with all that it calls in its file, and lets the loader
 * choose. Both copies round alike. It takes GCC 12 and glibc; ThreadSanitizer is not yet running
 * when the loader chooses. */
#if HAS_AVX2_VARIANT && __GNUC__ >= 12 && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__)
#define DISPATCHED __attribute__((target_clones("arch=x86-64-v3", "default"), flatten))
#else
#define DISPATCHED
#endif

/* The functions between a BEGIN and END_TARGET may be called only where the processor has those
 * instructions. */
#if defined(__x86_64__) && defined(__GNUC__)
#define HAS_X86_TARGETS 1
#else
#define HAS_X86_TARGETS 0
#endif
#define PRAGMA(text) _Pragma(#text)
#if !HAS_X86_TARGETS
#define BEGIN_TARGET(names)
#define END_TARGET
#elif defined(__clang__)
#define BEGIN_TARGET(names)                                                                        \
    PRAGMA(clang attribute push(__attribute__((target(names))), apply_to = function))
#define END_TARGET PRAGMA(clang attribute pop)
#else
#define BEGIN_TARGET(names) PRAGMA(GCC push_options) PRAGMA(GCC target(names))
#define END_TARGET PRAGMA(GCC pop_options)
#endif
#define BEGIN_AVX2 BEGIN_TARGET("avx2,fma")
#define BEGIN_AVX512 BEGIN_TARGET("avx2,fma,avx512f,avx512dq,avx512vl")

static inline int processor_runs_avx2_variant(void)
{
#if HAS_X86_TARGETS
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return 0;
#endif
}

static inline int processor_runs_avx512_variant(void)
{
#if HAS_X86_TARGETS
    return processor_runs_avx2_variant() && __builtin_cpu_supports("avx512f") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
#else
    return 0;
#endif
}

#endif
