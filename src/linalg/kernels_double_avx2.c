/* The kernels in double, for processors with AVX2 and FMA. */
#include "linalg/kkt_parts.h"
#include "model/dispatch.h"

#include <cblas.h>
#include <string.h>

#define KERNELS_HAVE_FMA
BEGIN_AVX2
#include "linalg/kernels_double.h"
END_AVX2

const kkt_kernels *kkt_double_avx2_kernels(void)
{
    return &KERNELS;
}
