/* What the kernels include, before an instruction set is chosen for them. */
#ifndef LINALG_FACTOR_KERNELS_H
#define LINALG_FACTOR_KERNELS_H

#include "base/dispatch.h"
#include "base/products.h"
#include "linalg/factor/system.h"

#include <string.h>

#if HAS_X86_TARGETS
#include <immintrin.h>
#endif

/* For a function that is called with a constant, so that its loops unroll. */
#define SPECIALISED static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")

/* Calls function(arguments, length), with a constant for each of the commonest lengths. */
#define WITH_LENGTH(length, function, ...)                                                         \
    ((length) == 1   ? function(__VA_ARGS__, 1)                                                    \
     : (length) == 2 ? function(__VA_ARGS__, 2)                                                    \
     : (length) == 3 ? function(__VA_ARGS__, 3)                                                    \
     : (length) == 4 ? function(__VA_ARGS__, 4)                                                    \
                     : function(__VA_ARGS__, length))

#endif
