/* The kernels in double, for any processor. */
#include "linalg/kernels_double.h"

void kkt_multiply_panel(kkt_system *kkt)
{
    const csc_matrix *a = kkt->a;
    const double *scale = kkt->values[PRECISION].eliminated_scale;
    size_t rows = (size_t)kkt->rows;
    memset(kkt->panel_product, 0, rows * rows * sizeof *kkt->panel_product);
    for (int j = 0; j < kkt->columns;) {
        int width = 0;
        for (; j < kkt->columns && width < PANEL_WIDTH; j++) {
            if (kkt->in_panel[j] && scale[j] != 0) {
                double *column = kkt->panel + (size_t)width++ * rows;
                double root = sqrt(scale[j]);
                memset(column, 0, rows * sizeof *column);
                for (int p = a->start[j]; p < a->start[j + 1]; p++) {
                    column[a->index[p]] = root * a->value[p];
                }
            }
        }
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, kkt->rows, width, 1, kkt->panel,
                    kkt->rows, 1, kkt->panel_product, kkt->rows);
    }
}

const kkt_kernels *kkt_double_kernels(void)
{
    return &KERNELS;
}
