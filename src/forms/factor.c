#include "forms/factor.h"

#include <math.h>

/* F'F is formed if it has at most MOST_GROWTH times F's entries, or is small in any case. */
enum { MOST_GROWTH = 4, SMALL_PRODUCT = 100, MOST_WORK = 200000000 };

double factor_product_work(const csc_matrix *factor)
{
    double work = 0;
    for (int k = 0; k < factor->columns; k++) {
        double length = factor->start[k + 1] - factor->start[k];
        work += length * length;
    }
    return work;
}

bool factor_is_better_kept(const csc_matrix *factor)
{
    double work = factor_product_work(factor);
    double entries = fmin(work, (double)factor->rows * factor->rows);
    return work > MOST_WORK ||
           entries > fmax(SMALL_PRODUCT, (double)MOST_GROWTH * csc_entries(factor));
}

typedef struct {
    double *sum;
    int *pattern;
    int *seen_in; /* the last column, from 1, in which each row occurred */
} accumulator;

/* Column j of F'F is the sum of F(k, j) times row k of F. The part on and above the diagonal is
 * computed, and mirrored. */
static void multiply_column(const csc_matrix *factor, const csc_matrix *by_variable, int j,
                            const accumulator *work, triplet_list *product)
{
    int count = 0;
    for (int p = by_variable->start[j]; p < by_variable->start[j + 1]; p++) {
        int k = by_variable->index[p];
        for (int r = factor->start[k]; r < factor->start[k + 1] && factor->index[r] <= j; r++) {
            int i = factor->index[r];
            if (work->seen_in[i] != j + 1) {
                work->seen_in[i] = j + 1;
                work->sum[i] = 0;
                work->pattern[count++] = i;
            }
            work->sum[i] += by_variable->value[p] * factor->value[r];
        }
    }
    for (int c = 0; c < count; c++) {
        int i = work->pattern[c];
        triplets_add(product, i, j, work->sum[i]);
        if (i != j) {
            triplets_add(product, j, i, work->sum[i]);
        }
    }
}

bool factor_multiply(const csc_matrix *factor, triplet_list *product)
{
    memory_pool pool = {0};
    csc_matrix by_variable;
    accumulator work = {POOL_ARRAY(&pool, double, factor->rows),
                        POOL_ARRAY(&pool, int, factor->rows), POOL_ARRAY(&pool, int, factor->rows)};
    bool ready = !pool.failed && csc_transpose(&by_variable, factor, &pool);
    for (int j = 0; ready && j < factor->rows; j++) {
        multiply_column(factor, &by_variable, j, &work, product);
    }
    pool_release(&pool);
    return ready && !product->failed;
}

void factor_keep(problem_draft *draft, const csc_matrix *factor, int first_column, double scale)
{
    for (int k = 0; k < factor->columns; k++) {
        if (factor->start[k] == factor->start[k + 1]) {
            continue;
        }
        int row = draft_add_factor_row(draft, scale);
        for (int p = factor->start[k]; p < factor->start[k + 1]; p++) {
            triplets_add(&draft->factor, row, first_column + factor->index[p], factor->value[p]);
        }
    }
}

void factor_lift(problem_draft *draft)
{
    const char *role = draft->is_fit ? "residual" : "factor";
    int first_row = draft->row_count;
    for (int k = 0; k < draft->factor_rows && !draft->failed; k++) {
        char number[16];
        snprintf(number, sizeof number, "%d", k + 1);
        int row = draft_add_auxiliary_row(draft, role, number);
        int column = draft_add_auxiliary_column(draft, role, number, -INFINITY);
        triplets_add(&draft->a, row, column, -1);
        triplets_add(&draft->q, column, column, draft->factor_row[k].curvature);
        if (!draft->failed) {
            draft->rows[row].lower = draft->rows[row].upper = draft->factor_row[k].target;
        }
    }
    const triplet_list *factor = &draft->factor;
    for (int k = 0; k < factor->count; k++) {
        triplets_add(&draft->a, first_row + factor->row[k], factor->column[k], factor->value[k]);
    }
}
