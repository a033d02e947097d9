/* OpenBLAS maps its work buffer at the first call that needs it. If that fails, as under
 * `ulimit -v`, it tries again for ever. */
#ifndef LINALG_DENSE_BLAS_BUFFER_H
#define LINALG_DENSE_BLAS_BUFFER_H

#include <stdbool.h>

/* Has OpenBLAS take the buffer now, if there is room; false if there is none. Call it before any
 * BLAS or LAPACK routine on matrices. */
bool blas_claim_buffer(void);

#endif
