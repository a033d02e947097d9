/* GLPK's simplex method, kept from printing and from aborting.
 *
 * GLPK has one environment for each thread, which holds its hooks and all its objects, and which a
 * fatal error destroys. So it only ever runs in an environment of our own: on the calling thread if
 * the host has none there, and otherwise on another thread. */
#include "engines/glpk/glpk.h"
#include "engines/glpk/side_thread.h"

#include <glpk.h>
#include <limits.h>
#include <math.h>
#include <setjmp.h>
#include <string.h>

enum { ENVIRONMENT_OPENED = 0, ENVIRONMENT_OF_HOST = 1, COMPLAINT_SIZE = 200 };

typedef struct {
    const program *numbers;
    optimum_guess *guess;
    solve_run *run;
    glpk_vertex_function *again; /* NULL for one solve */
    void *context;
    const glpk_basis *basis; /* or NULL */
    glp_prob *lp;
    int *index; /* one column, counted from 1 */
    double *value;
    bool host_in_the_way; /* it had an environment on the thread, so nothing was run */
    jmp_buf escape;
    int polls_since_stop;
    char complaint[COMPLAINT_SIZE]; /* the first line of a fatal error */
} simplex_call;

/* GLPK has no callback, but shows its progress this often. A slice that goes on for so many of
 * those after a stop is left, and its point is lost. */
enum { DISPLAY_MILLISECONDS = 100, POLLS_AFTER_STOP = 4 };

static int hear_glpk(void *context, const char *text)
{
    simplex_call *call = context;
    if (glp_at_error() && call->complaint[0] == '\0') {
        size_t length = strcspn(text, "\n");
        memcpy(call->complaint, text, length < COMPLAINT_SIZE ? length : COMPLAINT_SIZE - 1);
    }
    if (!glp_at_error() && run_must_stop(call->run) &&
        ++call->polls_since_stop > POLLS_AFTER_STOP) {
        longjmp(call->escape, 1);
    }
    return 1; /* nothing is printed */
}

static void escape_abort(void *context)
{
    simplex_call *call = context;
    longjmp(call->escape, 1);
}

static int bound_type(double lower, double upper)
{
    if (!isfinite(lower)) {
        return isfinite(upper) ? GLP_UP : GLP_FR;
    }
    if (!isfinite(upper)) {
        return GLP_LO;
    }
    return lower == upper ? GLP_FX : GLP_DB;
}

static void load_column(simplex_call *call, int column)
{
    const program *numbers = call->numbers;
    double lower = numbers->lower[column];
    double upper = numbers->upper[column];
    int count = 0;
    for (int p = numbers->a.start[column]; p < numbers->a.start[column + 1]; p++) {
        count++;
        call->index[count] = numbers->a.index[p] + 1;
        call->value[count] = numbers->a.value[p];
    }
    glp_set_mat_col(call->lp, column + 1, count, call->index, call->value);
    glp_set_col_bnds(call->lp, column + 1, bound_type(lower, upper), lower, upper);
    glp_set_obj_coef(call->lp, column + 1, numbers->cost[column]);
}

/* GLPK's scaling multiplies entries together, and treats an overflow as a fatal error. */
static bool can_be_scaled(const csc_matrix *matrix)
{
    for (int p = 0; p < csc_entries(matrix); p++) {
        double size = fabs(matrix->value[p]);
        if (size < 1e-60 || size > 1e60) {
            return false;
        }
    }
    return true;
}

static void load_problem(simplex_call *call)
{
    const program *numbers = call->numbers;
    call->lp = glp_create_prob();
    if (numbers->rows > 0) {
        glp_add_rows(call->lp, numbers->rows);
    }
    if (numbers->columns > 0) {
        glp_add_cols(call->lp, numbers->columns);
    }
    for (int i = 0; i < numbers->rows; i++) {
        double lower = numbers->row_lower[i];
        double upper = numbers->row_upper[i];
        glp_set_row_bnds(call->lp, i + 1, bound_type(lower, upper), lower, upper);
    }
    for (int j = 0; j < numbers->columns; j++) {
        load_column(call, j);
    }
    if (call->basis == NULL && csc_entries(&numbers->a) > 0 && can_be_scaled(&numbers->a)) {
        /* Powers of two, so that scaling rounds nothing. */
        glp_scale_prob(call->lp, GLP_SF_GM | GLP_SF_EQ | GLP_SF_2N | GLP_SF_SKIP);
        glp_adv_basis(call->lp, 0);
    }
}

static bound_side side_of_status(int status)
{
    if (status == GLP_NU) {
        return SIDE_UPPER;
    }
    return status == GLP_NL || status == GLP_NS ? SIDE_LOWER : SIDE_NONE;
}

static void store_point(const simplex_call *call)
{
    optimum_guess *guess = call->guess;
    int columns = call->numbers->columns;
    for (int j = 0; j < columns; j++) {
        guess->x[j] = glp_get_col_prim(call->lp, j + 1);
        guess->side[j] = (signed char)side_of_status(glp_get_col_stat(call->lp, j + 1));
    }
    for (int i = 0; i < call->numbers->rows; i++) {
        guess->y[i] = glp_get_row_dual(call->lp, i + 1);
        guess->side[columns + i] = (signed char)side_of_status(glp_get_row_stat(call->lp, i + 1));
    }
}

static guess_claim claim_of_status(int status)
{
    switch (status) {
    case GLP_OPT:
        return GUESS_OPTIMAL;
    case GLP_NOFEAS:
        return GUESS_INFEASIBLE;
    case GLP_UNBND:
        return GUESS_UNBOUNDED;
    default:
        return GUESS_FAILED;
    }
}

/* So that a stop finds a point to keep, GLPK runs in slices of a few tenths of a second. They are
 * counted in iterations, whose cost goes with the size of the problem, so that the path is
 * repeatable. */
static int slice_iterations(const program *numbers)
{
    double size = 1.0 + csc_entries(&numbers->a) + numbers->rows + numbers->columns;
    return (int)fmin(fmax(6e7 / size, 50), 20000);
}

static int milliseconds_left(const solve_run *run)
{
    return (int)fmin(fmax(ceil(1000 * (run->deadline - clock_seconds())), 1), INT_MAX);
}

/* The worst violation of a bound at the current basis or, once there is none, of a dual sign. */
static double infeasibility(glp_prob *lp)
{
    double absolute = 0;
    double relative = 0;
    int absolute_at = 0;
    int relative_at = 0;
    int condition = glp_get_prim_stat(lp) == GLP_FEAS ? GLP_KKT_DB : GLP_KKT_PB;
    glp_check_kkt(lp, GLP_SOL, condition, &absolute, &absolute_at, &relative, &relative_at);
    return relative;
}

/* Goes on from the current basis for about `budget` iterations at most. */
static guess_claim run_pass(simplex_call *call, int method, double tolerance, double budget)
{
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_ON;
    settings.out_frq = settings.out_dly = DISPLAY_MILLISECONDS;
    settings.meth = method;
    settings.tol_bnd = tolerance;
    settings.tol_dj = tolerance;
    settings.it_lim = (int)fmin(slice_iterations(call->numbers), budget);
    while (budget > 0 && !run_must_stop(call->run)) {
        settings.tm_lim = milliseconds_left(call->run);
        glp_set_it_cnt(call->lp, 0);
        (void)glp_term_out(GLP_ON);
        int outcome = glp_simplex(call->lp, &settings);
        (void)glp_term_out(GLP_OFF);
        double merit = infeasibility(call->lp);
        run_count_iterations(call->run, glp_get_it_cnt(call->lp), merit);
        RUN_LOG(call->run, "glpk  %6d iterations  objective %.12g  infeasibility %.1e",
                glp_get_it_cnt(call->lp), glp_get_obj_val(call->lp), merit);
        if (outcome == 0) {
            return claim_of_status(glp_get_status(call->lp));
        }
        if (outcome != GLP_EITLIM && outcome != GLP_ETMLIM) {
            break;
        }
        budget -= settings.it_lim;
    }
    return GUESS_FAILED;
}

/* The primal method is the faster and the safer. Where it breaks down, the cause is often the
 * scaling, which a few tiny entries can spoil. */
static guess_claim find_basis(simplex_call *call, double budget)
{
    const int methods[] = {GLP_PRIMAL, GLP_PRIMAL, GLP_DUALP};
    guess_claim claim = GUESS_FAILED;
    for (size_t k = 0; k < sizeof methods / sizeof *methods; k++) {
        if (k > 0) {
            glp_unscale_prob(call->lp);
            glp_std_basis(call->lp);
        }
        claim = run_pass(call, methods[k], 1e-7, budget);
        if (claim != GUESS_FAILED || call->run->stopped) {
            break;
        }
    }
    return claim;
}

static guess_claim resume_from_basis(simplex_call *call)
{
    const unsigned char *status = call->basis->status;
    int columns = call->numbers->columns;
    if (status[0] == 0) {
        glp_adv_basis(call->lp, 0);
        return run_pass(call, GLP_PRIMAL, 1e-7, call->basis->most_steps);
    }
    for (int j = 0; j < columns; j++) {
        glp_set_col_stat(call->lp, j + 1, status[j]);
    }
    for (int i = 0; i < call->numbers->rows; i++) {
        glp_set_row_stat(call->lp, i + 1, status[columns + i]);
    }
    return run_pass(call, GLP_DUALP, 1e-7, call->basis->most_steps);
}

static void store_basis(const simplex_call *call)
{
    int columns = call->numbers->columns;
    for (int k = 0; k < columns + call->numbers->rows; k++) {
        call->basis->status[k] =
            (unsigned char)(k < columns ? glp_get_col_stat(call->lp, k + 1)
                                        : glp_get_row_stat(call->lp, k - columns + 1));
    }
}

/* GLPK's own tolerance of 1e-7 finds a basis reliably, but often one next to the optimal face. A
 * second pass at 1e-11 mends that; where rounding keeps it from ending, the first basis stands. */
static void run_passes(simplex_call *call)
{
    double size = (double)call->numbers->rows + call->numbers->columns;
    guess_claim claim =
        call->basis != NULL ? resume_from_basis(call) : find_basis(call, 10000 + (50 * size));
    store_point(call);
    call->guess->claim = claim;
    if (claim != GUESS_OPTIMAL) {
        return;
    }
    claim = run_pass(call, GLP_PRIMAL, 1e-11, 200 + (size / 2));
    if (claim == GUESS_OPTIMAL) {
        store_point(call);
    }
}

/* False after a fatal error in GLPK, or a stop within a slice. Either way, freeing the environment
 * frees the rest. */
static bool run_guarded(simplex_call *call)
{
    if (setjmp(call->escape) != 0) {
        return false;
    }
    glp_term_hook(hear_glpk, call);
    glp_error_hook(escape_abort, call);
    (void)glp_term_out(GLP_OFF);
    load_problem(call);
    run_passes(call);
    if (call->basis != NULL && call->basis->status[0] == 0 && call->guess->claim == GUESS_OPTIMAL) {
        store_basis(call);
    }
    while (call->again != NULL && !call->run->stopped && call->again(call->context, call->guess)) {
        for (int j = 0; j < call->numbers->columns; j++) {
            glp_set_obj_coef(call->lp, j + 1, call->numbers->cost[j]);
        }
        call->guess->claim = GUESS_FAILED;
        run_passes(call);
    }
    return true;
}

/* Any fatal error but a lack of memory is a numerical breakdown, which another engine may avoid. */
static mnqp_code run_in_own_environment(void *context)
{
    simplex_call *call = context;
    int environment = glp_init_env();
    call->host_in_the_way = environment == ENVIRONMENT_OF_HOST;
    if (environment != ENVIRONMENT_OPENED) {
        return call->host_in_the_way ? MNQP_OK : error_memory(call->run->error);
    }
    bool survived = run_guarded(call);
    (void)glp_free_env(); /* fails only where there is none */
    if (survived || call->polls_since_stop > POLLS_AFTER_STOP) {
        return MNQP_OK;
    }
    if (strstr(call->complaint, "memory") != NULL) {
        return error_memory(call->run->error);
    }
    options_log(call->run->options, MNQP_LOG_WARNING, "GLPK gave up: %s", call->complaint);
    return MNQP_OK;
}

static mnqp_code run_clear_of_host(simplex_call *call)
{
    TRY(run_in_own_environment(call));
    if (call->host_in_the_way) {
        TRY(side_thread_run(run_in_own_environment, call, call->run));
    }
    if (call->host_in_the_way) {
        options_log(call->run->options, MNQP_LOG_WARNING,
                    "GLPK is in use, and was built with one environment for all threads");
    }
    return MNQP_OK;
}

static mnqp_code run_call(simplex_call call)
{
    memory_pool pool = {0};
    call.index = POOL_ARRAY(&pool, int, call.numbers->rows + 1);
    call.value = POOL_ARRAY(&pool, double, call.numbers->rows + 1);
    call.guess->claim = GUESS_FAILED;
    mnqp_code code = pool.failed ? error_memory(call.run->error) : run_clear_of_host(&call);
    pool_release(&pool);
    return code;
}

mnqp_code glpk_solve_series(const program *numbers, optimum_guess *guess,
                            glpk_vertex_function *again, void *context, solve_run *run)
{
    return run_call((simplex_call){
        .numbers = numbers, .guess = guess, .run = run, .again = again, .context = context});
}

mnqp_code glpk_solve_with_basis(const program *numbers, const glpk_basis *basis,
                                optimum_guess *guess, solve_run *run)
{
    return run_call((simplex_call){.numbers = numbers, .guess = guess, .run = run, .basis = basis});
}

mnqp_code glpk_find_vertex(const program *numbers, optimum_guess *guess, solve_run *run)
{
    return glpk_solve_series(numbers, guess, NULL, NULL, run);
}

mnqp_code glpk_solve(const program *numbers, optimum_guess *guess, solve_run *run)
{
    TRY(run_begin_stage(run, "glpk", false));
    return glpk_find_vertex(numbers, guess, run);
}
