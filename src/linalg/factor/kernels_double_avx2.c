/* The kernels in double, for processors with AVX2 and FMA. */
#include "linalg/factor/kernels.h"

#define X86_LANES 4
BEGIN_AVX2
#include "linalg/factor/kernels_double.h"
END_TARGET

const kkt_kernels *kkt_double_avx2_kernels(void)
{
    return &KERNELS;
}
