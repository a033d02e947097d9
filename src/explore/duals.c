/* The shortest optimal duals.
 *
 * At any optimum x the optimal duals are the y with z = g - A'y, for g = Qx + c, whose entries and
 * those of z have the signs of the active bounds and are 0 elsewhere. That is a program in the
 * active rows' y with no objective, so its shortest optimum is what is wanted, and comes with a
 * certificate and a verdict on uniqueness like any other. */
#include "base/wide.h"
#include "driver/stored.h"
#include "explore/explore.h"
#include "model/noise.h"

#include <string.h>

typedef struct {
    memory_pool pool;
    const mnqp_problem *stated, *problem;
    solve_run *run;
    bool *may_rise, *may_fall; /* by item: its multiplier may be positive, or negative */
    int *place;                /* of each row among the posed columns; -1 if it is not active */
    wide *gradient;
    double *terms; /* of the gradient */

    /* If so, the unknown is the change from the known duals. That loses digits where they are long,
     * but no rounding of the gradient can make its equations contradict each other. */
    bool relative;
    mnqp_problem *posed;
    double *y, *z;
} dual_search;

static double known_multiplier(const dual_search *search, int item)
{
    const mnqp_result *result = search->run->result;
    return item < result->columns ? result->vector[MNQP_COLUMN_DUALS][item]
                                  : result->vector[MNQP_ROW_DUALS][item - result->columns];
}

/* The judge says which limits are active, and what the gradient is there. */
static mnqp_code take_findings(dual_search *search, const examination *exam, bool *known)
{
    const judged_data *data = &exam->data;
    const judgement *found = &exam->ruled.found;
    *known = ruling_finds_optimal(&exam->ruled, search->run->result->tolerance) &&
             found->fault != FAULT_ERROR;
    equations gradient = {.data = data, .linear = data->cost, .curved = true, .of_columns = true};
    gradient.unknown = POOL_ARRAY(&search->pool, wide, data->items);
    TRY(equations_prepare(&gradient, &search->pool) ? MNQP_OK : error_memory(search->run->error));
    memcpy(gradient.unknown, exam->claimed.point, (size_t)data->columns * sizeof(wide));
    equations_measure(&gradient);
    search->terms = gradient.terms;
    search->gradient = gradient.image;
    for (int k = 0; *known && k < data->items; k++) {
        unsigned limits = found->touches[k];
        search->may_rise[k] = (limits & (data->sense > 0 ? AT_LOWER : AT_UPPER)) != 0;
        search->may_fall[k] = (limits & (data->sense > 0 ? AT_UPPER : AT_LOWER)) != 0;
        if (k < data->columns) {
            bool is_real = fabs(gradient.image[k].hi) > equations_allowance(&gradient, k);
            gradient.image[k] = wide_scale(gradient.image[k], is_real ? data->sense : 0);
        }
    }
    return MNQP_OK;
}

static mnqp_code prepare(dual_search *search, bool *known)
{
    const program *numbers = &search->problem->numbers;
    memory_pool *pool = &search->pool;
    search->may_rise = POOL_ARRAY(pool, bool, numbers->columns + numbers->rows);
    search->may_fall = POOL_ARRAY(pool, bool, numbers->columns + numbers->rows);
    search->place = POOL_ARRAY(pool, int, numbers->rows);
    search->y = POOL_ARRAY(pool, double, numbers->rows);
    search->z = POOL_ARRAY(pool, double, numbers->columns);
    examination exam;
    mnqp_code code = stored_examine(search->stated, search->run->result, search->run, &exam);
    code = code == MNQP_OK ? take_findings(search, &exam, known) : code;
    examination_free(&exam);
    return code;
}

/* The nearest multiplier with a sign that the item allows. */
static double allowed(const dual_search *search, int item, double multiplier)
{
    bool allows = multiplier > 0 ? search->may_rise[item] : search->may_fall[item];
    return allows ? multiplier + 0.0 : 0;
}

static double origin_of(const dual_search *search, int item)
{
    return search->relative ? allowed(search, item, known_multiplier(search, item)) : 0;
}

/* Only the user's rows count in the norm. */
static void pose_columns(const dual_search *search)
{
    const program *numbers = &search->problem->numbers;
    mnqp_problem *posed = search->posed;
    posed->user_columns = 0;
    for (int i = 0, item = numbers->columns; i < numbers->rows; i++, item++) {
        int k = search->place[i];
        if (k >= 0) {
            double zero = 0 - origin_of(search, item);
            bool is_users = i < search->problem->user_rows;
            posed->numbers.lower[k] = search->may_fall[item] ? -INFINITY : zero;
            posed->numbers.upper[k] = search->may_rise[item] ? INFINITY : zero;
            posed->near[k] = is_users ? zero : 0;
            posed->weights[k] = is_users ? 1 : 0;
            posed->user_columns += is_users;
        }
    }
}

/* A column whose z is free, or which is in no active row, says nothing about y. */
static bool pose_rows(const dual_search *search)
{
    const csc_matrix *a = &search->problem->numbers.a;
    program *posed = &search->posed->numbers;
    triplet_list entries = {0};
    int rows = 0;
    for (int j = 0; j < a->columns; j++) {
        int before = entries.count;
        bool is_free = search->may_rise[j] && search->may_fall[j];
        for (int p = a->start[j]; !is_free && p < a->start[j + 1]; p++) {
            if (search->place[a->index[p]] >= 0) {
                triplets_add(&entries, rows, search->place[a->index[p]], a->value[p]);
            }
        }
        if (entries.count > before) {
            double side = search->relative ? origin_of(search, j) : search->gradient[j].hi;
            posed->row_lower[rows] = search->may_rise[j] ? -INFINITY : side;
            posed->row_upper[rows++] = search->may_fall[j] ? INFINITY : side;
        }
    }
    search->posed->user_rows = posed->rows = rows;
    bool built = csc_from_triplets(&posed->a, rows, posed->columns, &entries, &search->posed->pool);
    triplets_free(&entries);
    return built;
}

static bool pose(dual_search *search)
{
    const program *numbers = &search->problem->numbers;
    int active = 0;
    for (int i = 0, item = numbers->columns; i < numbers->rows; i++, item++) {
        search->place[i] = search->may_rise[item] || search->may_fall[item] ? active++ : -1;
    }
    mnqp_problem_free(search->posed);
    search->posed = problem_allocate(numbers->columns, active);
    if (search->posed == NULL) {
        return false;
    }
    pose_columns(search);
    return pose_rows(search) && problem_complete_names(search->posed);
}

static void read_duals(const dual_search *search, const double *solution)
{
    const csc_matrix *a = &search->problem->numbers.a;
    for (int i = 0, item = a->columns; i < a->rows; i++, item++) {
        double origin = origin_of(search, item);
        double y = search->place[i] >= 0 ? origin + solution[search->place[i]] : 0;
        search->y[i] = fabs(y) > NOISE_COMPUTED * fabs(origin) ? y : 0;
    }
    for (int j = 0; j < a->columns; j++) {
        wide rest = search->gradient[j];
        double terms = search->terms[j];
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            rest = wide_add_product(rest, wide_of(-a->value[p]), wide_of(search->y[a->index[p]]));
            terms += fabs(a->value[p] * search->y[a->index[p]]);
        }
        search->z[j] = fabs(rest.hi) > NOISE_COMPUTED * terms ? allowed(search, j, rest.hi) : 0;
    }
}

/* Makes them the result's duals if the judge accepts them as optimal. */
static mnqp_code submit(const dual_search *search)
{
    mnqp_result *result = search->run->result;
    mnqp_result claimed = *result;
    claimed.vector[MNQP_ROW_DUALS] = search->y;
    claimed.vector[MNQP_COLUMN_DUALS] = search->z;
    claimed.tail[MNQP_ROW_DUALS] = claimed.tail[MNQP_COLUMN_DUALS] = NULL;
    examination exam;
    mnqp_code code = stored_examine(search->stated, &claimed, search->run, &exam);
    ruling ruled = exam.ruled;
    examination_free(&exam);
    TRY(code);
    if (!ruling_finds_optimal(&ruled, result->tolerance)) {
        return MNQP_OK;
    }
    for (mnqp_vector which = MNQP_ROW_DUALS; which <= MNQP_COLUMN_DUALS; which++) {
        int count = result_vector_is_by_row(which) ? result->rows : result->columns;
        result->duals.of_proof[which] = result->vector[which];
        result->duals.tail[which] = result->tail[which];
        result->vector[which] = POOL_COPY(&result->pool, double, claimed.vector[which], count);
        result->tail[which] = NULL;
    }
    for (int condition = CONDITION_DUAL; condition <= CONDITION_COMPLEMENTARITY; condition++) {
        double *figure = &result->figure[MNQP_PRIMAL_RESIDUAL + condition];
        *figure = fmax(*figure, ruled.printed.worst[condition].residual);
    }
    result->duals.shortest = true;
    return result->pool.failed ? error_memory(search->run->error) : MNQP_OK;
}

/* In rounded data, rows that should be dependent are not quite, and then the nearby problem has
 * fewer optimal duals than were meant. Reading the posed problem to the same digits shows that. */
static mnqp_code survives_rounding(const dual_search *search, const mnqp_result *exact,
                                   mnqp_uniqueness *uniqueness, bool *survives)
{
    int digits = search->run->result->nearby.digits;
    *survives = digits == 0;
    if (*survives) {
        return MNQP_OK;
    }
    mnqp_result *rounded = NULL;
    TRY(driver_solve_posed(search->run, search->posed, digits, &rounded));
    double distance = 0;
    for (int k = 0; rounded->status == MNQP_OPTIMAL && k < search->posed->user_columns; k++) {
        distance = hypot(distance, rounded->vector[MNQP_X][k] - exact->vector[MNQP_X][k]);
    }
    *survives = rounded->status == MNQP_OPTIMAL &&
                distance <= MULTIPLIER_GATHERS * noise_of_digits(digits) * exact->figure[MNQP_NORM];
    *uniqueness = rounded->uniqueness;
    mnqp_result_free(rounded);
    return MNQP_OK;
}

static mnqp_code attempt(dual_search *search, const char **obstacle)
{
    TRY(pose(search) ? MNQP_OK : error_memory(search->run->error));
    mnqp_result *solved = NULL;
    TRY(driver_solve_posed(search->run, search->posed, DIGITS_EXACT, &solved));
    mnqp_uniqueness uniqueness = solved->uniqueness;
    bool trusted = false;
    mnqp_code code = MNQP_OK;
    if (solved->status == MNQP_OPTIMAL) {
        code = survives_rounding(search, solved, &uniqueness, &trusted);
        *obstacle = trusted ? *obstacle : "the rounding of the data decides which they are";
        read_duals(search, solved->vector[MNQP_X]);
    }
    mnqp_result_free(solved);
    TRY(code == MNQP_OK && trusted ? submit(search) : code);
    dual_findings *duals = &search->run->result->duals;
    duals->uniqueness = duals->shortest ? uniqueness : MNQP_UNDECIDED;
    return MNQP_OK;
}

static mnqp_code search_duals(dual_search *search)
{
    solve_run *run = search->run;
    const char *obstacle = "their equations are too ill-conditioned";
    TRY(run_begin_stage(run, "duals", false));
    bool known = false;
    TRY(prepare(search, &known));
    TRY(known ? attempt(search, &obstacle) : MNQP_OK);
    if (known && !run->result->duals.shortest && !run->stopped) {
        search->relative = true;
        TRY(attempt(search, &obstacle));
    }
    return run->result->duals.shortest
               ? MNQP_OK
               : explore_admit(run,
                               "the shortest duals could not be certified, as %s; these are "
                               "optimal duals, but may be longer",
                               run->stopped ? "the search was stopped" : obstacle);
}

mnqp_code duals_shorten(const mnqp_problem *stated, solve_run *run)
{
    dual_search search = {
        .stated = stated, .problem = nearby_or_stated(&run->result->nearby, stated), .run = run};
    mnqp_code code = search_duals(&search);
    mnqp_problem_free(search.posed);
    pool_release(&search.pool);
    return code;
}
