/* The rounds of the polish. */
#include "active/polish_parts.h"

#include <limits.h>
#include <string.h>

/* A round may make twice the fewest changes so far, and this many more, before the guess is given
 * up as too far off; the second number is for a patient polish. */
enum { SPARE_CHANGES = 8, PATIENT_SPARE_CHANGES = 40, PATIENT_ROUNDS = 9 };

/* While the changes fall to this share of their fewest, the rounds do not run out. */
static const double SETTLING = 0.7;

mnqp_code polish_new(polished_point *point, const scaled_program *scaled)
{
    *point = (polished_point){.scaled = scaled, .x_unit = scaled->unit, .row_noise = NOISE_TIE};
    point->system.scaled = scaled;
    memory_pool *pool = &point->pool;
    POOL_VECTORS(pool, scaled->items, &point->state.residual, &point->diagonal, &point->regularized,
                 &point->inverse_curvature, &point->weight, &point->centre_value,
                 &point->centre_multiplier);
    point->side = POOL_ARRAY(pool, signed char, scaled->items);
    point->state.solution = POOL_ARRAY(pool, wide, scaled->items);
    point->right = POOL_ARRAY(pool, wide, scaled->items);
    point->centre = POOL_ARRAY(pool, wide, scaled->items);
    return pool->failed ? error_memory(scaled->run->error) : MNQP_OK;
}

void polish_free(polished_point *point)
{
    subsystem_free(&point->system);
    pool_release(&point->pool);
}

static void load_guess(polished_point *point, const optimum_guess *guess)
{
    const scaled_program *scaled = point->scaled;
    for (int j = 0; j < scaled->columns; j++) {
        point->centre[j] = wide_of(guess->x[j]);
        point->centre_value[j] = guess->x[j];
        point->centre_multiplier[j] = scaled_reduced_cost(scaled, j, guess->x, guess->y);
    }
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        point->centre[k] = wide_of(guess->y[i]);
        point->centre_value[k] = column_dot(&scaled->at, i, guess->x);
        point->centre_multiplier[k] = guess->y[i];
    }
    for (int k = 0; k < scaled->items; k++) {
        double bound = guess->side[k] == SIDE_LOWER ? scaled->lower[k] : scaled->upper[k];
        point->side[k] = (signed char)(fabs(bound) < INFINITY ? guess->side[k] : SIDE_NONE);
        point->side[k] = (signed char)(scaled_is_fixed(scaled, k) ? SIDE_LOWER : point->side[k]);
    }
    polish_weigh(point);
}

static bool is_consistent(const polished_point *point, contradictions left)
{
    return left.columns <= NOISE_TIE && left.rows <= point->row_noise;
}

mnqp_code polish_guess(polished_point *point, const optimum_guess *guess, factor_kind kind,
                       int rounds)
{
    const scaled_program *scaled = point->scaled;
    point->outcome = POLISH_NOT_RUN;
    point->state.slow = false;
    load_guess(point, guess);
    int fewest = INT_MAX / 4, fewest_consistent = fewest;
    bool in_turn = false;
    for (int round = 0; round < rounds && !run_must_stop(scaled->run); round++) {
        memcpy(point->state.solution, point->centre, (size_t)scaled->items * sizeof(wide));
        point->kind = kind;
        polish_impose(point);
        contradictions left;
        int changes = 0;
        TRY(polish_solve(point, &left));
        TRY(polish_repair(point, left, in_turn, &changes));
        RUN_LOG(scaled->run, "  polish: primal %.1e, dual %.1e, %d changes to the active set",
                left.rows, left.columns, changes);
        if (changes == 0) {
            point->outcome = scaled->run->stopped         ? POLISH_NOT_RUN
                             : is_consistent(point, left) ? POLISH_SOLVED
                                                          : POLISH_INCONSISTENT;
            return MNQP_OK;
        }
        point->outcome = POLISH_UNSETTLED;
        /* A ratio test makes few changes however far off the guess is. So a patient polish compares
         * a round whose equations hold only with others of its kind. */
        bool patient = rounds >= PATIENT_ROUNDS, consistent = is_consistent(point, left);
        if (changes > 2 * (patient && consistent ? fewest_consistent : fewest) +
                          (patient ? PATIENT_SPARE_CHANGES : SPARE_CHANGES)) {
            break;
        }
        fewest_consistent = consistent && changes < fewest_consistent ? changes : fewest_consistent;
        bool settling = round > 0 && consistent && changes < SETTLING * fewest;
        rounds += settling && round + 1 == rounds && rounds < LAST_ROUNDS;
        in_turn = in_turn || 2 * changes > fewest;
        fewest = changes < fewest ? changes : fewest;
    }
    return MNQP_OK;
}

DISPATCHED mnqp_code polish_refactor(polished_point *point, factor_kind kind, double *contradiction)
{
    const scaled_program *scaled = point->scaled;
    size_t x_bytes = (size_t)scaled->columns * sizeof(wide);
    double x_error = point->state.x_error;
    point->kind = kind;
    memcpy(point->centre, point->state.solution, x_bytes);
    polish_impose(point);
    /* With x taken as it is, rounding in the rows cannot make y drift. */
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        if (point->side[k] != SIDE_NONE) {
            point->right[k] = column_dot_wide(&scaled->at, i, point->centre);
        }
    }
    contradictions left;
    TRY(polish_solve(point, &left));
    if (contradiction != NULL) {
        *contradiction = left.columns;
    }
    /* x may have drifted along the face, and so across a bound that it touched. If it had to move
     * for the equations to hold, a multiplier that was released may be real. */
    memcpy(point->state.solution, point->centre, x_bytes);
    TRY(polish_refine(point, 0));
    point->state.x_error = x_error;
    bool holds = is_consistent(point, left) && point->state.column_error <= RELEASE_RESIDUAL;
    point->outcome = holds ? POLISH_SOLVED : POLISH_INCONSISTENT;
    return MNQP_OK;
}

void polish_to_guess(const polished_point *point, optimum_guess *guess)
{
    int columns = point->scaled->columns;
    for (int k = 0; k < point->scaled->items; k++) {
        *guess_unknown(guess, columns, k) = point->state.solution[k].hi;
        guess->side[k] = point->side[k];
    }
}

DISPATCHED wide polish_reduced_cost(const polished_point *point, int column, const wide *x)
{
    const scaled_program *scaled = point->scaled;
    wide gradient = wide_add(wide_of(scaled->cost[column]), column_dot_wide(&scaled->q, column, x));
    return wide_subtract(
        gradient, column_dot_wide(&scaled->a, column, point->state.solution + scaled->columns));
}
