/* The kernels in double-double, for processors with AVX2 and FMA. */
#include "linalg/factor/kernels.h"

#define X86_LANES 4
BEGIN_AVX2
#include "linalg/factor/kernels_wide.h"
END_TARGET

const kkt_kernels *kkt_wide_avx2_kernels(void)
{
    return &KERNELS;
}
