/* The kernels in double, for processors with AVX-512. */
#include "linalg/factor/kernels.h"

#define X86_LANES 8
BEGIN_AVX512
#include "linalg/factor/kernels_double.h"
END_TARGET

const kkt_kernels *kkt_double_avx512_kernels(void)
{
    return &KERNELS;
}
