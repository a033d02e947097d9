/* What the kernels include, before an instruction set is chosen for them. */
#ifndef LINALG_KERNELS_H
#define LINALG_KERNELS_H

#include "linalg/kkt_parts.h"
#include "linalg/products.h"
#include "model/dispatch.h"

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
