#include "intent/symmetry.h"

#include "base/number.h"
#include "intent/digits.h"
#include "model/noise.h"
#include "model/options.h"

/* An inverse is asymmetric by the rounding of a double times the condition, which this admits up to
 * 1e10. */
static const double ASYMMETRY_OF_INVERSE = 1e-6;

/* Numbers with fewer digits that differ were typed, not computed. */
enum { FEWEST_COMPUTED_DIGITS = 7 };

symmetry_allowance symmetry_allowance_for(const double values[], int count)
{
    int digits = digits_possible(values, count);
    double last_digit = digits > 0 ? 2 * noise_of_digits(digits) : 0;
    return (symmetry_allowance){last_digit, digits == SINGLE_DIGITS ? last_digit : NOISE_ASYMMETRY,
                                false};
}

symmetry_allowance symmetry_allowance_of(const csc_matrix *matrix)
{
    symmetry_allowance allowance = symmetry_allowance_for(matrix->value, csc_entries(matrix));
    for (int j = 0; j < matrix->columns && !allowance.mirrored; j++) {
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            allowance.mirrored |=
                matrix->index[p] > j && csc_entry(matrix, j, matrix->index[p]) != 0;
        }
    }
    return allowance;
}

static bool may_be_computed(double value)
{
    return value == 0 || (isfinite(value) && value != rint(value) &&
                          number_measure(value).digits >= FEWEST_COMPUTED_DIGITS);
}

static double scale_of_pair(double entry, double mirror, double diagonal, double other_diagonal)
{
    return fmax(fmax(fabs(entry), fabs(mirror)), sqrt(fabs(diagonal)) * sqrt(fabs(other_diagonal)));
}

bool symmetry_allows(symmetry_allowance allowance, double entry, double mirror, double diagonal,
                     double other_diagonal)
{
    double size = fmax(fabs(entry), fabs(mirror)), gap = fabs(entry - mirror);
    double scale = scale_of_pair(entry, mirror, diagonal, other_diagonal);
    return gap <= allowance.printed * size + allowance.computed * scale ||
           (allowance.mirrored && gap <= ASYMMETRY_OF_INVERSE * scale && may_be_computed(entry) &&
            may_be_computed(mirror));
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
    return !find_beyond((symmetry_allowance){0}, matrix, &row, &column);
}

bool symmetry_find_fault(const csc_matrix *matrix, int *row, int *column)
{
    return !is_symmetric(matrix) && find_beyond(symmetry_allowance_of(matrix), matrix, row, column);
}

double symmetry_excess(const csc_matrix *matrix)
{
    if (is_symmetric(matrix)) {
        return 0;
    }
    symmetry_allowance rounding = symmetry_allowance_for(matrix->value, csc_entries(matrix));
    double excess = 0;
    for (int j = 0; j < matrix->columns; j++) {
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            int i = matrix->index[p];
            if (!symmetry_allows_at(rounding, matrix, i, j)) {
                double entry = matrix->value[p], mirror = csc_entry(matrix, j, i);
                excess = fmax(excess, fabs(entry - mirror) /
                                          scale_of_pair(entry, mirror, csc_entry(matrix, i, i),
                                                        csc_entry(matrix, j, j)));
            }
        }
    }
    return excess;
}

void symmetry_warn(double excess, const char *what, const char *path, long line,
                   const mnqp_options *options)
{
    char place[MNQP_MESSAGE_SIZE] = "";
    if (path != NULL) {
        (void)snprintf(place, sizeof place, "%s:%ld: ", path, line);
    }
    if (excess > 0) {
        options_log(options, MNQP_LOG_WARNING,
                    "%s%s is not quite symmetric: mirror images differ by up to 1e%d of the "
                    "diagonal, as those of a computed inverse do; its symmetric part is taken",
                    place, what, (int)ceil(log10(excess)));
    }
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
