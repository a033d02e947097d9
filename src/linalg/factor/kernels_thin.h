/* Pivots, and the thin columns of L. Each of those updates the later columns at places that were
 * found beforehand. */

static const double PIVOT_REPAIR = 1e3, LEAST_PIVOT = 1e-200; /* whose inverse is finite */

/* A pivot of a quasi-definite matrix has a known sign. One that has the other sign, or is no
 * larger than the rounding error of the sum that made it, is replaced by one safely above that
 * error: that regularises just the directions which this precision cannot resolve.
 * Returns the inverse. */
static inline real accept_pivot(const kkt_system *kkt, int k, real pivot, double mass)
{
    real *pivots = kkt->values[PRECISION].pivot;
    real *inverse = kkt->values[PRECISION].inverse;
    double sign = kkt->sign[k];
    double size = sign * real_value(pivot);
    double least = PIVOT_NOISE * mass;
    if (!(size > least)) {
        if (sign == 0) {
            return pivots[k] = inverse[k] = real_of(0);
        }
        pivot = real_of(sign * larger(PIVOT_REPAIR * larger(fabs(size), least), LEAST_PIVOT));
    }
    pivots[k] = pivot;
    return inverse[k] = real_reciprocal(pivot);
}

/* Returns the targets of the next run. */
SPECIALISED const int *eliminate_run(const kkt_system *kkt, column_run run, const int *target,
                                     int length)
{
    real *factor = kkt->values[PRECISION].factor;
    real *pivot = kkt->values[PRECISION].pivot;
    double *mass = kkt->mass;
    const int *slot = kkt->layout.slot + kkt->layout.thin_start[run.first];
    real *column = factor + kkt->layout.thin_start[run.first];
    for (int k = run.first; k < run.end; k++, slot += length, column += length) {
        real inverse = accept_pivot(kkt, k, pivot[k], mass[k]);
        for (int a = 0; a < length; a++) {
            real entry = column[a];
            column[a] = real_multiply(entry, inverse);
            real weight = real_negate(column[a]);
            pivot[slot[a]] = real_add_product(pivot[slot[a]], weight, entry);
            mass[slot[a]] += fabs(real_value(weight) * real_value(entry));
            for (int b = a + 1; b < length; b++, target++) {
                factor[*target] = real_add_product(factor[*target], weight, column[b]);
            }
        }
    }
    return target;
}

static void factor_thin(void *context, int part, int member)
{
    const kkt_system *kkt = context;
    const run_list *runs = &kkt->layout.thin_runs;
    (void)member;
    const int *target = kkt->thin_pairs.target + kkt->thin_pairs.first[part];
    for (int r = runs->first[part]; r < runs->first[part + 1]; r++) {
        target = WITH_LENGTH(runs->run[r].length, eliminate_run, kkt, runs->run[r], target);
    }
}

/* Sums what the later parts have for the trunk. */
static void collect_in_trunk(const kkt_system *kkt)
{
    const factor_layout *layout = &kkt->layout;
    real *factor = kkt->values[PRECISION].factor;
    const real *spill = factor + (size_t)layout->values;
    for (int p = 0; p < kkt->spills; p++) {
        factor[kkt->spill_target[p]] = real_add(factor[kkt->spill_target[p]], spill[p]);
    }
    fold_slots(layout, kkt->values[PRECISION].pivot);
    for (int part = 1; part < layout->parts; part++) {
        for (int k = layout->trunk; k < layout->nodes; k++) {
            kkt->mass[k] += kkt->mass[layout_slot(layout, k, part)];
        }
    }
}
