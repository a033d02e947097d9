/* A vector register of doubles: X86_LANES of them if that is defined, and otherwise the two that
 * any processor has. */
#include "linalg/factor/kernels.h"

#if HAS_X86_TARGETS && defined(X86_LANES)
#define LANES X86_LANES
#else
#define LANES 2
#endif

typedef double lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));

/* lanes_even and lanes_odd take those lanes of two registers in turn; applied to their own results
 * they give the registers back. */
#if LANES == 8
#define lanes_of _mm512_set1_pd
#define lanes_fma _mm512_fmadd_pd
#define lanes_abs _mm512_abs_pd
#define lanes_even _mm512_unpacklo_pd
#define lanes_odd _mm512_unpackhi_pd
#define lanes_sum _mm512_reduce_add_pd
#elif LANES == 4
#define lanes_of _mm256_set1_pd
#define lanes_fma _mm256_fmadd_pd
#define lanes_abs(a) _mm256_andnot_pd(lanes_of(-0.0), (a))
#define lanes_even _mm256_unpacklo_pd
#define lanes_odd _mm256_unpackhi_pd
#define lanes_sum(a) (((a)[0] + (a)[2]) + ((a)[1] + (a)[3]))
#else
#define lanes_of(a) ((lanes){(a), (a)})
#define lanes_fma(a, b, c) ((lanes){fma((a)[0], (b)[0], (c)[0]), fma((a)[1], (b)[1], (c)[1])})
#define lanes_abs(a) ((lanes){fabs((a)[0]), fabs((a)[1])})
#define lanes_even(a, b) ((lanes){(a)[0], (b)[0]})
#define lanes_odd(a, b) ((lanes){(a)[1], (b)[1]})
#define lanes_sum(a) ((a)[0] + (a)[1])
#endif
