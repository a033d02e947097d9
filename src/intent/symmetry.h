/* Matrices that are symmetric but for their last digit, as computed products are, or but for the
 * error of an inverse, which deserves a warning. */
#ifndef INTENT_SYMMETRY_H
#define INTENT_SYMMETRY_H

#include "base/csc.h"
#include "mnqp.h"

#include <float.h>
#include <math.h>

/* How far an entry may differ from its mirror image. */
typedef struct {
    double printed;  /* relative to the entry: a unit in its last digit */
    double computed; /* relative to the two diagonal entries */
    bool mirrored;   /* some pair is there on both sides, so it is no lone triangle */
} symmetry_allowance;

/* For a dense matrix with these entries, which admits only rounding, and for a sparse one. */
symmetry_allowance symmetry_allowance_for(const double values[], int count);
symmetry_allowance symmetry_allowance_of(const csc_matrix *matrix);

bool symmetry_allows(symmetry_allowance allowance, double entry, double mirror, double diagonal,
                     double other_diagonal);
bool symmetry_allows_at(symmetry_allowance allowance, const csc_matrix *matrix, int row,
                        int column);

/* The mean of two mirror images, which is the same in either order and cannot overflow. That of
 * two single-precision values stays one, so that the matrix still shows its precision. */
static inline double symmetry_mean(double entry, double mirror)
{
    double mean = entry == mirror ? entry : entry / 2 + mirror / 2;
    bool single = fabs(mean) < FLT_MAX / 2 && entry == (float)entry && mirror == (float)mirror;
    return single ? (float)mean : mean;
}

/* Finds an entry that differs from its mirror image by more than is allowed; false if none does. */
bool symmetry_find_fault(const csc_matrix *matrix, int *row, int *column);

/* The most by which an entry differs from its mirror image, against their diagonal entries, where
 * that is beyond rounding; otherwise 0. */
double symmetry_excess(const csc_matrix *matrix);

/* Warns of such an excess. The path may be NULL. */
void symmetry_warn(double excess, const char *what, const char *path, long line,
                   const mnqp_options *options);

/* Replaces M by (M + M') / 2, in `pool`, unless it is symmetric. False when out of memory. */
bool symmetry_impose(csc_matrix *matrix, memory_pool *pool);

#endif
