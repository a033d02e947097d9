#include "proof/exact/modular.h"

#include "base/random.h"

#include <stdlib.h>

enum { STEP_OPERATIONS = 8 };

/* Euclid's algorithm, on the representative nearest to 0: pivots are often small. */
residue residue_inverse(residue a)
{
    bool negative = a > PRIME / 2;
    uint64_t rest = negative ? PRIME - a : a, before = PRIME;
    int64_t factor = negative ? -1 : 1, factor_before = 0;
    while (rest > 1) {
        uint64_t quotient = before / rest, next = before % rest;
        int64_t next_factor = factor_before - (int64_t)quotient * factor;
        before = rest;
        rest = next;
        factor_before = factor;
        factor = next_factor;
    }
    return (residue)(factor < 0 ? factor + (int64_t)PRIME : factor);
}

int line_exponent(const exact_lines *lines, int line)
{
    int least = INT_MAX;
    for (int p = lines->start[line]; p < lines->start[line + 1]; p++) {
        least = lines->entry[p].exponent < least ? lines->entry[p].exponent : least;
    }
    return least == INT_MAX ? 0 : least;
}

residue residue_of_entry(exact_entry entry, int least_exponent)
{
    residue value = (residue)llabs(entry.digits), power = 10;
    for (int rest = entry.exponent - least_exponent; rest > 0; rest /= 2) {
        value = rest % 2 == 1 ? residue_add_product(0, value, power) : value;
        power = residue_add_product(0, power, power);
    }
    return entry.digits < 0 ? residue_negated(value) : value;
}

static inline residue add_row(residue first, const modular_rows *rows, int row,
                              const residue vector[])
{
    int p = rows->start[row], end = rows->start[row + 1];
    while (p < end) {
        double_word sum = first;
        for (int stop = end - p > UNREDUCED_TERMS ? p + UNREDUCED_TERMS : end; p < stop; p++) {
            sum += (double_word)rows->value[p] * vector[rows->index[p]];
        }
        first = residue_of(sum);
    }
    return first;
}

void modular_solve(exact_work *work, const modular_factor *factor, residue vector[])
{
    int rank = factor->rank;
    for (int s = 0; s < rank; s++) {
        vector[s] = residue_add_product(0, add_row(vector[s], &factor->lower, s, vector),
                                        factor->inverse[s]);
    }
    for (int s = rank - 1; s >= 0; s--) {
        vector[s] = add_row(vector[s], &factor->upper, s, vector);
    }
    work_spend(work, (double)STEP_OPERATIONS * rank + factor->lower.start[rank] +
                         factor->upper.start[rank]);
}

bool modular_confirms_rank(exact_work *work, const exact_lines *equations,
                           const modular_factor *factor, memory_pool *pool)
{
    residue *chosen = WORK_ARRAY(work, pool, residue, factor->rank);
    residue *image = WORK_ARRAY(work, pool, residue, factor->rank);
    if (chosen == NULL || image == NULL) {
        return false;
    }
    random_stream random = {1};
    for (int s = 0; s < factor->rank; s++) {
        chosen[s] = residue_of(random_bits(&random));
    }
    for (int s = 0; s < factor->rank; s++) {
        int line = factor->equation[s], least = line_exponent(equations, line);
        for (int p = equations->start[line]; p < equations->start[line + 1]; p++) {
            int step = factor->step[equations->entry[p].index];
            image[s] = residue_add_product(image[s], residue_of_entry(equations->entry[p], least),
                                           step >= 0 ? chosen[step] : 0);
        }
    }
    modular_solve(work, factor, image);
    bool undone = work_spend(work, (double)STEP_OPERATIONS * equations->start[equations->count]);
    for (int s = 0; undone && s < factor->rank; s++) {
        undone = image[s] == chosen[s];
    }
    return undone;
}
