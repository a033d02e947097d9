/* Code for x86-64 processors with AVX2 and FMA, chosen at run time and with no compiler flag.
 * Without those, fma() is a call into the C library, and loops are vectorised half as wide. */
#ifndef MODEL_DISPATCH_H
#define MODEL_DISPATCH_H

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

/* The functions between these two may be called only where the processor has AVX2 and FMA. */
#if !HAS_AVX2_VARIANT
#define BEGIN_AVX2
#define END_AVX2
#elif defined(__clang__)
#define BEGIN_AVX2                                                                                 \
    _Pragma("clang attribute push(__attribute__((target(\"avx2,fma\"))), apply_to = function)")
#define END_AVX2 _Pragma("clang attribute pop")
#else
#define BEGIN_AVX2 _Pragma("GCC push_options") _Pragma("GCC target(\"avx2,fma\")")
#define END_AVX2 _Pragma("GCC pop_options")
#endif

static inline int processor_runs_avx2_variant(void)
{
#if HAS_AVX2_VARIANT
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return 0;
#endif
}

#endif
