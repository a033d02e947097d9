/* The kernels in double-double, for any processor. */
#include "linalg/factor/kernels_wide.h"

const kkt_kernels *kkt_wide_kernels(void)
{
    return &KERNELS;
}
