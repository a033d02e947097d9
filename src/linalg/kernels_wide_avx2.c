/* The kernels in double-double, for processors with AVX2 and FMA. */
#include "linalg/kkt_parts.h"
#include "model/dispatch.h"

#include <string.h>

BEGIN_AVX2
#include "linalg/kernels_wide.h"
END_AVX2

const kkt_kernels *kkt_wide_avx2_kernels(void)
{
    return &KERNELS;
}
