#include "linalg/dense/dense.h"

#include <cblas.h>

/* LAPACK has no C header of its own; the last argument is the length of the flag. */
void dpotrf_(const char *uplo, const int *n, double *a, const int *lda, int *info,
             size_t uplo_length);

/* BLAS prints a complaint at a leading dimension of 0, so empty matrices never reach it. */

static enum CBLAS_TRANSPOSE form_flag(dense_form form)
{
    return form == DENSE_TRANSPOSED ? CblasTrans : CblasNoTrans;
}

double dense_dot(int length, const double left[], const double right[])
{
    return cblas_ddot(length, left, 1, right, 1);
}

double dense_norm(int length, const double vector[])
{
    return cblas_dnrm2(length, vector, 1);
}

void dense_add_product(int rows, int columns, const double matrix[], dense_form form, double scale,
                       const double vector[], double sum[])
{
    if (rows > 0 && columns > 0) {
        cblas_dgemv(CblasColMajor, form_flag(form), rows, columns, scale, matrix, rows, vector, 1,
                    1, sum, 1);
    }
}

void dense_rotate(int length, double first[], double second[], int step, double cosine, double sine)
{
    cblas_drot(length, first, step, second, step, cosine, sine);
}

int dense_cholesky(int order, double matrix[])
{
    int failed_at = 0;
    if (order > 0) {
        dpotrf_("U", &order, matrix, &order, &failed_at, 1);
    }
    return failed_at - 1;
}

void dense_triangle_solve(int order, int stride, const double upper[], dense_form form,
                          double vector[])
{
    if (order > 0) {
        cblas_dtrsv(CblasColMajor, CblasUpper, form_flag(form), CblasNonUnit, order, upper, stride,
                    vector, 1);
    }
}

void dense_triangle_multiply(int order, const double upper[], double vector[])
{
    if (order > 0) {
        cblas_dtrmv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, order, upper, order,
                    vector, 1);
    }
}
