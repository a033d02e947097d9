/* Of each item, the number that is not pinned is basic, and has an interval. Each basic number that
 * is outside its interval gets a shift that takes it in. The set is then optimal for the program
 * with t = 1 times the shifts, and is kept optimal while t falls to 0, as in Dantzig's self-dual
 * method.
 *
 * When a basic number reaches an end of its interval, it is pinned there and its partner moves. If
 * that moves the first too, the two just change places. Otherwise the partner goes on until some
 * other item blocks it, which changes places too. If none does, its direction is a ray. Ties go to
 * the least index, which is the criss-cross rule (Klafszky and Terlaky, 1992) and cannot cycle. */
#include "engines/rational/homotopy.h"

#include "base/random.h"

#include <math.h>

/* Far more pivots than any path has needed; a guard against a solve that the prime has misled. */
enum { PIVOTS_PER_ITEM = 200 };

/* With the states that the item takes at each end. */
typedef struct {
    rational end[2];
    item_state next[2];
} interval;

enum { LOW, HIGH, WITHIN };

typedef struct {
    exact_work *work;
    const exact_program *program;
    active_set *set;
    memory_pool pool, numbers; /* the second is for one pivot */
    exact_point shift;

    exact_basis basis;
    exact_point base, drift; /* the point is base + t drift */
    exact_point direction;
    mpq_t t, ratio, least, other;
} homotopy;

static interval interval_of(const homotopy *path, int item)
{
    const exact_program *qp = path->program;
    item_state state = path->set->state[item];
    bool fixed = qp->fixed[item];
    if (pins_value(qp, path->set, item)) {
        return (interval){{rational_of_double(fixed || state == STATE_UPPER ? -INFINITY : 0),
                           rational_of_double(fixed || state == STATE_LOWER ? INFINITY : 0)},
                          {STATE_INSIDE, STATE_INSIDE}};
    }
    double price = state == STATE_GIVEN ? path->set->given[item] : 0;
    return (interval){
        {price < 0 ? qp->upper[item] : qp->lower[item],
         price > 0 ? qp->lower[item] : qp->upper[item]},
        {price < 0 ? STATE_UPPER : STATE_LOWER, price > 0 ? STATE_LOWER : STATE_UPPER}};
}

static rational *basic_of(const homotopy *path, const exact_point *point, int item)
{
    return pins_value(path->program, path->set, item) ? &point->multiplier[item]
                                                      : &point->value[item];
}

static int end_passed(homotopy *path, const interval *range, int item)
{
    const rational *basic = basic_of(path, &path->base, item);
    return rational_compare(path->work, basic, &range->end[LOW]) < 0    ? LOW
           : rational_compare(path->work, basic, &range->end[HIGH]) > 0 ? HIGH
                                                                        : WITHIN;
}

static rational add_numbers(homotopy *path, const rational *first, int sign, const rational *second,
                            memory_pool *pool)
{
    sum_add_signed(path->work, 1, first);
    sum_add_signed(path->work, sign, second);
    return sum_take(path->work, pool);
}

/* A shift overshoots by a random share where there is room, so that few items tie. */
static void choose_shifts(homotopy *path)
{
    random_stream random = {4};
    for (int k = 0; k < program_items(path->program); k++) {
        interval range = interval_of(path, k);
        int end = end_passed(path, &range, k);
        if (end != WITHIN) {
            const rational *basic = basic_of(path, &path->base, k);
            rational needed = add_numbers(path, &range.end[end], -1, basic, &path->pool);
            double size = rational_nearest(path->work, &needed) * (1.25 + random_uniform(&random));
            rational ample = rational_of_double(isnormal(size) ? size : 0);
            rational reached = add_numbers(path, basic, 1, &ample, &path->numbers);
            bool fits = rational_compare(path->work, &reached, &range.end[LOW]) >= 0 &&
                        rational_compare(path->work, &reached, &range.end[HIGH]) <= 0;
            *basic_of(path, &path->shift, k) = fits ? ample : needed;
        }
    }
}

static bool solve_for(homotopy *path, const rational pins[], bool with_cost, exact_point *point)
{
    if (basis_solve(path->work, &path->basis, pins, with_cost, point, &path->numbers)) {
        point_find_row_values(path->work, path->program, point, &path->numbers);
    }
    return work_goes_on(path->work);
}

/* It is the shifted numbers that are pinned, and that have intervals. */
static bool find_drift(homotopy *path)
{
    int items = program_items(path->program);
    rational *pins = WORK_ARRAY(path->work, &path->numbers, rational, items);
    for (int k = 0; pins != NULL && k < items; k++) {
        pins[k] =
            rational_negated(pins_value(path->program, path->set, k) ? path->shift.value[k]
                                                                     : path->shift.multiplier[k]);
    }
    if (!solve_for(path, pins, false, &path->drift)) {
        return false;
    }
    for (int k = 0; k < items; k++) {
        rational *drift = basic_of(path, &path->drift, k);
        if (basic_of(path, &path->shift, k)->size != 0) {
            *drift = add_numbers(path, drift, 1, basic_of(path, &path->shift, k), &path->numbers);
        }
    }
    return true;
}

/* ---- Ratios, as fractions that are not reduced ---- */

static void spend_on(homotopy *path, mpq_t fraction)
{
    size_t limbs = mpz_size(mpq_numref(fraction)) + mpz_size(mpq_denref(fraction));
    (void)work_has_room(path->work, 1, limbs);
    work_spend(path->work, 100 + work_of_product(limbs, limbs));
}

static void divide_ratio(homotopy *path, const rational *divisor)
{
    rational_to_fraction(path->work, divisor, path->other);
    mpz_mul(mpq_numref(path->ratio), mpq_numref(path->ratio), mpq_denref(path->other));
    mpz_mul(mpq_denref(path->ratio), mpq_denref(path->ratio), mpq_numref(path->other));
    mpz_abs(mpq_numref(path->ratio), mpq_numref(path->ratio));
    mpz_abs(mpq_denref(path->ratio), mpq_denref(path->ratio));
    spend_on(path, path->ratio);
}

/* Sets the ratio to what separates a basic number from an end, at t = 0. */
static void set_ratio_to_gap(homotopy *path, int item, const rational *end)
{
    rational gap = add_numbers(path, end, -1, basic_of(path, &path->base, item), &path->numbers);
    rational_to_fraction(path->work, &gap, path->ratio);
}

/* Takes the gap on to the present t. */
static void subtract_drift(homotopy *path, int item)
{
    mpz_ptr top = mpq_numref(path->other), bottom = mpq_denref(path->other);
    if (basic_of(path, &path->drift, item)->size != 0) {
        rational_to_fraction(path->work, basic_of(path, &path->drift, item), path->other);
        mpz_mul(top, top, mpq_numref(path->t));
        mpz_mul(bottom, bottom, mpq_denref(path->t));
        mpz_mul(mpq_numref(path->ratio), mpq_numref(path->ratio), bottom);
        mpz_submul(mpq_numref(path->ratio), top, mpq_denref(path->ratio));
        mpz_mul(mpq_denref(path->ratio), mpq_denref(path->ratio), bottom);
    }
}

/* ---- One pivot ---- */

typedef struct {
    int item, end; /* the item is -1 for none */
    item_state next;
} blocking;

/* The item that reaches an end at the greatest t, which becomes the present one. Counts those that
 * are outside at t = 0. */
static blocking find_leaving(homotopy *path, int *outside)
{
    blocking found = {.item = -1};
    for (int k = 0; k < program_items(path->program) && work_goes_on(path->work); k++) {
        interval range = interval_of(path, k);
        int end = end_passed(path, &range, k);
        if (end == WITHIN || (++*outside == 1 && !find_drift(path))) {
            continue;
        }
        if (basic_of(path, &path->drift, k)->size == 0) {
            return (blocking){.item = -1};
        }
        set_ratio_to_gap(path, k, &range.end[end]);
        divide_ratio(path, basic_of(path, &path->drift, k));
        if (found.item < 0 || mpq_cmp(path->ratio, path->t) > 0) {
            mpq_swap(path->ratio, path->t);
            found = (blocking){k, end, range.next[end]};
        }
    }
    return found;
}

/* How far the partner of the leaving number can go by itself: a value to its bound, and a given
 * multiplier to 0. */
static blocking find_own_limit(homotopy *path, blocking leaving)
{
    const exact_program *qp = path->program;
    int k = leaving.item;
    rational from = pinned_number(qp, path->set, k), to = {0};
    blocking limit = {k, leaving.end, STATE_INSIDE};
    if (pins_value(qp, path->set, k)) {
        to = leaving.end == LOW ? qp->upper[k] : qp->lower[k];
        limit.next = leaving.end == LOW ? STATE_UPPER : STATE_LOWER;
    } else if (qp->fixed[k] || rational_sign(&from) != (leaving.end == LOW ? -1 : 1)) {
        return (blocking){.item = -1};
    }
    if (!rational_is_finite(&to)) {
        return (blocking){.item = -1};
    }
    rational room = add_numbers(path, &to, -1, &from, &path->numbers);
    rational_to_fraction(path->work, &room, path->least);
    mpz_abs(mpq_numref(path->least), mpq_numref(path->least));
    return limit;
}

static blocking find_blocking(homotopy *path, blocking leaving)
{
    blocking found = find_own_limit(path, leaving);
    for (int k = 0; k < program_items(path->program) && work_goes_on(path->work) &&
                    (found.item < 0 || mpq_sgn(path->least) > 0);
         k++) {
        const rational *speed = basic_of(path, &path->direction, k);
        interval range = interval_of(path, k);
        int end = speed->size < 0 ? LOW : HIGH;
        if (speed->size != 0 && rational_is_finite(&range.end[end])) {
            set_ratio_to_gap(path, k, &range.end[end]);
            subtract_drift(path, k);
            divide_ratio(path, speed);
            if (found.item < 0 || mpq_cmp(path->ratio, path->least) < 0) {
                mpq_swap(path->ratio, path->least);
                found = (blocking){k, end, range.next[end]};
            }
        }
    }
    return found;
}

/* False if the direction is a ray. By convexity, a pinned number that rises never lowers its
 * partner. */
static bool pivot(homotopy *path, blocking leaving)
{
    rational *pins = WORK_ARRAY(path->work, &path->numbers, rational, program_items(path->program));
    if (pins != NULL) {
        pins[leaving.item] = rational_of_double(leaving.end == LOW ? 1 : -1);
    }
    if (!solve_for(path, pins, false, &path->direction)) {
        return true;
    }
    blocking second = basic_of(path, &path->direction, leaving.item)->size != 0
                          ? leaving
                          : find_blocking(path, leaving);
    if (second.item >= 0) {
        path->set->state[leaving.item] = (unsigned char)leaving.next;
        path->set->state[second.item] = (unsigned char)second.next;
    }
    return second.item >= 0;
}

/* The equations of a set that has just had unknowns pinned are not its own; the next ones are. */
static bool find_base(homotopy *path, bool may_be_singular)
{
    pool_release(&path->numbers);
    if (!basis_new(path->work, path->program, path->set, &path->basis, &path->numbers)) {
        return false;
    }
    if (path->basis.system.factor.rank < path->basis.unknowns) {
        return may_be_singular && find_base(path, false);
    }
    return solve_for(path, basis_pins(path->work, &path->basis, &path->numbers), true, &path->base);
}

static settlement follow(homotopy *path, exact_point *point)
{
    double most_pivots = (double)PIVOTS_PER_ITEM * program_items(path->program);
    for (long pivots = 0; (double)pivots <= most_pivots && find_base(path, pivots == 0); pivots++) {
        if (pivots == 0) {
            choose_shifts(path);
        }
        int outside = 0;
        blocking leaving = find_leaving(path, &outside);
        RUN_LOG(path->work->run, "  pivot %ld: %d faults", pivots, outside);
        run_count_iterations(path->work->run, 1, outside);
        if (leaving.item < 0) {
            *point = path->base;
            return outside == 0 ? SETTLED : UNSETTLED;
        }
        if (!pivot(path, leaving)) {
            *point = path->direction;
            return pins_value(path->program, path->set, leaving.item) ? NO_BOUND : NO_POINT;
        }
    }
    return UNSETTLED;
}

settlement follow_homotopy(exact_work *work, const exact_program *qp, active_set *set,
                           exact_point *point, memory_pool *pool)
{
    homotopy path = {.work = work, .program = qp, .set = set};
    mpq_inits(path.t, path.ratio, path.least, path.other, NULL);
    settlement outcome =
        exact_point_new(work, &path.shift, qp, &path.pool) ? follow(&path, point) : UNSETTLED;
    mpq_clears(path.t, path.ratio, path.least, path.other, NULL);
    pool_absorb(pool, &path.numbers);
    pool_release(&path.pool);
    return work_goes_on(work) ? outcome : UNSETTLED;
}
