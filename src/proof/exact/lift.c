/* Two passes over the digits. The first follows only a random combination of the unknowns, until
 * that is a fraction, whose denominator is then nearly that of them all. The second solves for that
 * multiple of the right-hand side, and so gives the numerators with no long product or division. */
#include "proof/exact/lift.h"

#include "base/random.h"
#include "proof/exact/reconstruct.h"

#include <math.h>
#include <stdlib.h>

enum {
    WEIGHT_BITS = 12, /* of the combination */
    MISSED_BITS = 16, /* allowed at first for small factors that cancelled in it */
    SHORT_RUN = 24,   /* digits that are joined one by one */
    MOST_POWERS = 32,
    NUMBER_OPERATIONS = 50
};

typedef struct {
    exact_work *work;
    memory_pool pool;
    const digit_system *system;
    int rank;

    /* The right-hand side is right 10^exponent / right_bottom. */
    digit_rows right;
    int exponent;
    mpz_srcptr right_bottom;

    residue **found; /* each digit of all the numerators */
    mpz_t bottom, missed, modulus, number, factor, scratch;
    mpz_t power[MOST_POWERS], part[MOST_POWERS]; /* power[k] is PRIME^(SHORT_RUN 2^k) */
    int powers;
} lifting;

/* ---- The right-hand side ---- */

/* False if it is zero. */
static bool find_common_form(lifting *state, const rational right[])
{
    state->exponent = INT_MAX;
    for (int s = 0; s < state->rank; s++) {
        if (right[s].size != 0) {
            int exponent = right[s].exponent - state->system->exponent[s];
            state->exponent = exponent < state->exponent ? exponent : state->exponent;
            state->right_bottom =
                rational_common_bottom(state->work, state->right_bottom, right[s].bottom).multiple;
        }
    }
    return state->exponent != INT_MAX;
}

static int places_to_add(const lifting *state, const rational right[], int s)
{
    return right[s].exponent - state->system->exponent[s] - state->exponent;
}

static mpz_srcptr expansion(const lifting *state, const rational *number)
{
    return rational_common_bottom(state->work, state->right_bottom, number->bottom).second_factor;
}

static bool spell_right(lifting *state, const rational right[])
{
    exact_work *work = state->work;
    size_t total = 0;
    for (int s = 0; s < state->rank; s++) {
        if (right[s].size != 0) {
            mpz_srcptr factor = expansion(state, &right[s]);
            total += digits_in_limbs((size_t)(abs(right[s].size) + 1) +
                                     (size_t)places_to_add(state, right, s) / 19 +
                                     (factor != NULL ? mpz_size(factor) : 0));
        }
    }
    if (total > INT_MAX || !work_has_room(work, total, 1)) {
        work_halt(work, WORK_NO_MEMORY);
        return false;
    }
    int *start = state->right.start = WORK_ARRAY(work, &state->pool, int, state->rank + 1);
    state->right.digit = WORK_ARRAY(work, &state->pool, int64_t, total);
    for (int s = 0; s < state->rank && work_goes_on(work); s++) {
        start[s + 1] = start[s];
        if (right[s].size != 0) {
            mpz_t view;
            mpz_srcptr factor = expansion(state, &right[s]);
            multiply_by_ten(work, state->number, rational_top(&right[s], view),
                            places_to_add(state, right, s));
            if (factor != NULL) {
                mpz_mul(state->number, state->number, factor);
            }
            double count = digits_of_number(state->number, state->right.digit + start[s]);
            start[s + 1] += (int)count;
            work_spend(work, NUMBER_OPERATIONS + count * (count + 10));
        }
    }
    return work_goes_on(work);
}

/* ---- The denominator ---- */

static void add_combined_digit(lifting *state, const residue digits[])
{
    random_stream random = {2};
    double_word sum = 0;
    uint64_t bits = 0;
    for (int s = 0; s < state->rank; s++, bits >>= WEIGHT_BITS) {
        bits = s % (int)(64 / WEIGHT_BITS) == 0 ? random_bits(&random) : bits;
        sum += (double_word)digits[s] * (bits % (1U << WEIGHT_BITS) + 1);
    }
    mp_limb_t limbs[] = {(mp_limb_t)sum, (mp_limb_t)(sum >> 64U)};
    mpz_t view;
    mpz_addmul(state->number, state->modulus, mpz_roinit_n(view, limbs, 2));
    mpz_mul_ui(state->modulus, state->modulus, PRIME);
}

/* Sets `bottom`, and returns the bits of the combination's numerator; 0 if the work is halted. An
 * attempt costs about the square of the digits, so they come closer while the steps cost more. */
static size_t find_bottom(lifting *state)
{
    static const int64_t ONE = 1;
    exact_work *work = state->work;
    digit_stream stream = {state->system, &state->right, &ONE, .times_length = 1};
    mpz_set_ui(state->number, 0);
    mpz_set_ui(state->modulus, 1);
    bool goes_on = digit_stream_begin(work, &stream, &state->pool);
    for (double since = work->spent, last_attempt = 0;
         goes_on && digit_stream_advance(work, &stream);) {
        add_combined_digit(state, stream.recent);
        if (stream.count >= 2 && work->spent - since >= 3 * last_attempt) {
            double before = work->spent;
            if (!work_has_room(work, (size_t)state->rank, (size_t)stream.count / 2)) {
                break;
            }
            mpz_mod(state->scratch, state->number, state->modulus);
            if (reconstruct(work, state->scratch, state->modulus, state->factor, state->bottom)) {
                return mpz_sizeinbase(state->factor, 2);
            }
            last_attempt = fmin(work->spent - before, (before - since) + stream.count);
            since = work->spent;
        }
    }
    return 0;
}

/* ---- The numerators ---- */

/* The number whose digits these are, by halves. */
static void join_digits(lifting *state, mpz_t number, const residue digits[], int count)
{
    if (count <= SHORT_RUN) {
        mp_limb_t *limbs = mpz_limbs_write(number, count + 1);
        limbs[0] = digits[count - 1];
        for (int used = 1; used < count; used++) {
            limbs[used] = mpn_mul_1(limbs, limbs, used, PRIME);
            (void)mpn_add_1(limbs, limbs, used + 1, digits[count - 1 - used]);
        }
        mpz_limbs_finish(number, count);
        return;
    }
    int level = 0, half = SHORT_RUN;
    for (; 2 * half < count; half *= 2) {
        level++;
    }
    join_digits(state, state->part[level], digits + half, count - half);
    mpz_mul(number, state->part[level], state->power[level]);
    join_digits(state, state->part[level], digits, half);
    mpz_add(number, number, state->part[level]);
}

static void prepare_powers(lifting *state, int count)
{
    for (; (long)SHORT_RUN << (unsigned)state->powers < count; state->powers++) {
        mpz_ptr power = state->power[state->powers];
        mpz_inits(power, state->part[state->powers], NULL);
        mpz_ui_pow_ui(power, PRIME, (unsigned long)SHORT_RUN << (unsigned)state->powers);
    }
    mpz_ui_pow_ui(state->modulus, PRIME, (unsigned long)count);
}

/* Takes the number to the representative nearest to 0, and tells whether that is short. */
static bool is_short(lifting *state)
{
    size_t most_bits = mpz_sizeinbase(state->modulus, 2) - TELLING_BITS;
    if (mpz_sizeinbase(state->number, 2) > most_bits) {
        mpz_sub(state->number, state->number, state->modulus);
    }
    return mpz_sizeinbase(state->number, 2) <= most_bits;
}

/* Sets `number` to a numerator over bottom * missed. If there is none, `missed` grows, and `factor`
 * says by how much; otherwise that is 1. False if more digits are needed. */
static bool read_numerator(lifting *state, const residue digits[], int count)
{
    join_digits(state, state->number, digits, count);
    mpz_set_ui(state->factor, 1);
    if (mpz_cmp_ui(state->missed, 1) != 0) {
        mpz_mul(state->number, state->number, state->missed);
        mpz_mod(state->number, state->number, state->modulus);
    }
    if (is_short(state)) {
        return true;
    }
    mpz_add(state->number, state->number, state->modulus);
    if (!reconstruct(state->work, state->number, state->modulus, state->scratch, state->factor)) {
        return false;
    }
    mpz_mul(state->missed, state->missed, state->factor);
    mpz_mul(state->number, state->number, state->factor);
    mpz_mod(state->number, state->number, state->modulus);
    return is_short(state);
}

/* Until the denominator is final, each numerator's `bottom` is what was missed when it was read. */
static bool read_numerators(lifting *state, int count, rational solution[], memory_pool *pool)
{
    exact_work *work = state->work;
    residue *digits = WORK_ARRAY(work, &state->pool, residue, count);
    double operations =
        NUMBER_OPERATIONS + 5 * count + work_of_product((size_t)count, (size_t)count);
    prepare_powers(state, count);
    mpz_srcptr missed = rational_keep_bottom(work, state->missed);
    for (int s = 0; s < state->rank && work_goes_on(work); s++) {
        residue any = 0;
        for (int d = 0; d < count; d++) {
            any |= digits[d] = state->found[d][s];
        }
        solution[s] = (rational){0};
        if (any != 0 && work_spend(work, operations)) {
            if (!read_numerator(state, digits, count)) {
                return false;
            }
            missed = mpz_cmp_ui(state->factor, 1) == 0 ? missed
                                                       : rational_keep_bottom(work, state->missed);
            solution[s] = rational_make(work, pool, state->number, state->exponent, missed);
        }
    }
    return work_goes_on(work);
}

static void share_bottom(lifting *state, rational solution[], memory_pool *pool)
{
    exact_work *work = state->work;
    mpz_mul(state->bottom, state->bottom, state->missed);
    if (state->right_bottom != NULL) {
        mpz_mul(state->bottom, state->bottom, state->right_bottom);
    }
    mpz_srcptr bottom = rational_keep_bottom(work, state->bottom);
    bool any_missed = mpz_cmp_ui(state->missed, 1) != 0;
    for (rational *entry = solution; entry < solution + state->rank && work_goes_on(work);
         entry++) {
        if (any_missed && (entry->bottom == NULL || mpz_cmp(entry->bottom, state->missed) != 0)) {
            mpz_t view;
            mpz_mul(state->number, rational_top(entry, view), state->missed);
            if (entry->bottom != NULL) {
                mpz_divexact(state->number, state->number, entry->bottom);
            }
            *entry = rational_make(work, pool, state->number, state->exponent, NULL);
        }
        entry->bottom = entry->size != 0 ? bottom : NULL;
    }
}

static bool find_digits(lifting *state, digit_stream *stream, int count)
{
    exact_work *work = state->work;
    residue **found = WORK_ARRAY(work, &state->pool, residue *, count);
    if (found == NULL || !work_has_room(work, (size_t)state->rank, (size_t)count)) {
        return false;
    }
    residue *space = WORK_ARRAY(work, &state->pool, residue,
                                (size_t)state->rank * (size_t)(count - stream->count));
    for (int d = 0; d < stream->count; d++) {
        found[d] = state->found[d];
    }
    state->found = found;
    for (; space != NULL && stream->count < count && digit_stream_advance(work, stream);
         space += state->rank) {
        found[stream->count - 1] = space;
        for (int s = 0; s < state->rank; s++) {
            space[s] = stream->recent[s];
        }
    }
    return work_goes_on(work);
}

static bool find_numerators(lifting *state, size_t bits, rational solution[], memory_pool *pool)
{
    exact_work *work = state->work;
    int64_t *times =
        WORK_ARRAY(work, &state->pool, int64_t, digits_in_limbs(mpz_size(state->bottom)));
    digit_stream stream = {state->system, &state->right, times, .count = 0};
    if (times == NULL || !digit_stream_begin(work, &stream, &state->pool)) {
        return false;
    }
    mpz_set(state->number, state->bottom);
    stream.times_length = digits_of_number(state->number, times);
    mpz_set_ui(state->missed, 1);
    for (int count = (int)((bits + MISSED_BITS + TELLING_BITS) / PRIME_BITS) + 1;
         find_digits(state, &stream, count); count += 1 + count / 4) {
        if (read_numerators(state, count, solution, pool)) {
            share_bottom(state, solution, pool);
            break;
        }
    }
    return work_goes_on(work);
}

bool lift(exact_work *work, const digit_system *system, rational vector[], memory_pool *pool)
{
    lifting state = {.work = work, .system = system, .rank = system->factor.rank};
    if (!work_goes_on(work) || !find_common_form(&state, vector)) {
        return work_goes_on(work);
    }
    mpz_inits(state.bottom, state.missed, state.modulus, state.number, state.factor, state.scratch,
              NULL);
    size_t bits = spell_right(&state, vector) ? find_bottom(&state) : 0;
    bool found = bits > 0 && find_numerators(&state, bits, vector, pool);
    if (found) {
        RUN_LOG(work->run, "  a denominator of %zu bits, after %.2g operations",
                mpz_sizeinbase(state.bottom, 2), work->spent);
    }
    mpz_clears(state.bottom, state.missed, state.modulus, state.number, state.factor, state.scratch,
               NULL);
    for (int k = 0; k < state.powers; k++) {
        mpz_clears(state.power[k], state.part[k], NULL);
    }
    pool_release(&state.pool);
    return found;
}
