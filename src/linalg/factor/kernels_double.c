/* The kernels in double, for any processor. */
#include "linalg/factor/kernels_double.h"

const kkt_kernels *kkt_double_kernels(void)
{
    return &KERNELS;
}
