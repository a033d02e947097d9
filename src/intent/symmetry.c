#include "intent/symmetry.h"

#include "intent/digits.h"
#include "model/noise.h"

symmetry_allowance symmetry_allowance_for(const double values[], int count)
{
    int digits = digits_shown(values, count);
    double last_digit = digits > 0 ? 2 * noise_of_digits(digits) : 0;
    return (symmetry_allowance){last_digit, digits == SINGLE_DIGITS ? last_digit : NOISE_ASYMMETRY};
}

bool symmetry_allows(symmetry_allowance allowance, double entry, double mirror, double diagonal,
                     double other_diagonal)
{
    double size = fmax(fabs(entry), fabs(mirror));
    double scale = fmax(size, sqrt(fabs(diagonal)) * sqrt(fabs(other_diagonal)));
    return fabs(entry - mirror) <= allowance.printed * size + allowance.computed * scale;
}

bool symmetry_allows_at(symmetry_allowance allowance, const csc_matrix *matrix, int row, int column)
{
    double entry = csc_entry(matrix, row, column);
    double mirror = csc_entry(matrix, column, row);
    return entry == mirror || symmetry_allows(allowance, entry, mirror, csc_entry(matrix, row, row),
                                              csc_entry(matrix, column, column));
}

static bool find_beyond(symmetry_allowance allowance, const csc_matrix *matrix, int *row,
                        int *column)
{
    for (int j = 0; j < matrix->columns; j++) {
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            int i = matrix->index[p];
            if (csc_entry(matrix, j, i) != matrix->value[p] &&
                !symmetry_allows_at(allowance, matrix, i, j)) {
                *row = i;
                *column = j;
                return true;
            }
        }
    }
    return false;
}

static bool is_symmetric(const csc_matrix *matrix)
{
    int row = 0, column = 0;
    return !find_beyond((symmetry_allowance){0, 0}, matrix, &row, &column);
}

bool symmetry_find_fault(const csc_matrix *matrix, int *row, int *column)
{
    return !is_symmetric(matrix) &&
           find_beyond(symmetry_allowance_for(matrix->value, csc_entries(matrix)), matrix, row,
                       column);
}

bool symmetry_impose(csc_matrix *matrix, memory_pool *pool)
{
    if (is_symmetric(matrix)) {
        return true;
    }
    triplet_list entries = {0};
    for (int j = 0; j < matrix->columns; j++) {
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            double mirror = csc_entry(matrix, j, matrix->index[p]);
            double mean = symmetry_mean(matrix->value[p], mirror);
            triplets_add(&entries, matrix->index[p], j, mean);
            if (mirror == 0) {
                triplets_add(&entries, j, matrix->index[p], mean);
            }
        }
    }
    bool made = csc_from_triplets(matrix, matrix->rows, matrix->columns, &entries, pool);
    triplets_free(&entries);
    return made;
}
