/* From a polished optimum to a verdict. The face and the projection make a candidate, the judge
 * names its fault, and the table below says what is done about each. */
#include "active/complete.h"
#include "driver/job.h"

typedef struct {
    solve_job *job;
    polished_point *optimum;
    projection_plan plan;
    const double *own_x;
    shortest_optimum shortest;
    candidate claimed;
    int proposals;
    bool sharpened; /* it has been before the judge */
    judgement found;
} finishing;

static void discard(finishing *work)
{
    shortest_free(&work->shortest);
    pool_release(&work->claimed.pool);
}

/* To the user's units, and without what refinement leaves of a zero. */
static bool make_candidate(finishing *work)
{
    const shortest_optimum *shortest = &work->shortest;
    const polished_point *optimum = work->optimum;
    const scaled_program *scaled = optimum->scaled;
    candidate *claimed = &work->claimed;
    pool_release(&claimed->pool);
    if (!candidate_new(claimed, &work->job->data, MNQP_OPTIMAL)) {
        return false;
    }
    double length = wide_largest(optimum->state.solution, scaled->columns);
    for (int k = 0; k < scaled->items; k++) {
        double unit = scaled_unknown_unit(scaled, k);
        bool is_column = k < scaled->columns;
        claimed->holds[k] = optimum->side[k];
        claimed->rests[k] = shortest->side[k];
        wide unknown = is_column ? shortest->x[k] : optimum->state.solution[k];
        bool is_zero = fabs(unknown.hi) < NOISE_OF_ZERO * (is_column ? length : optimum->gradient);
        claimed->point[k] = wide_scale(unknown, is_zero ? 0 : unit);
    }
    shortest_leaning(shortest, claimed->leaning);
    shortest_way_out(shortest, claimed->ray);
    return true;
}

static mnqp_code submit(finishing *work, bool thorough)
{
    solve_job *job = work->job;
    sharpener tool = {work->optimum, thorough};
    TRY(make_candidate(work) ? complete_optimum(&tool, &job->data, &work->claimed)
                             : error_memory(job->run.error));
    TRY(thorough ? complete_minimality(&tool, &job->data, job->result->tolerance, &work->claimed)
                 : MNQP_OK);
    return answer_submit(job, &work->claimed, work->own_x, &work->found);
}

/* A method that has given up leaves a point, and the fault to repair; none if no repair could help.
 */
static mnqp_code give_up(finishing *work, fault_kind fault, const char *flaw)
{
    (void)judge_reject(&work->found, fault, -1, flaw);
    return make_candidate(work) ? answer_offer(work->job, &work->claimed, flaw)
                                : error_memory(work->job->run.error);
}

static mnqp_code propose(finishing *work)
{
    solve_job *job = work->job;
    polished_point *optimum = work->optimum;
    work->proposals++;
    shortest_free(&work->shortest);
    TRY(polish_release_zeros(optimum));
    bool is_solved = polish_is_solved(optimum);
    TRY(shortest_find(&work->shortest, optimum, job->problem->near, job->problem->weights,
                      &work->plan));
    TRY(run_begin_stage(&job->run, "certify", false));
    TRY(work->shortest.found ? shortest_prove(&work->shortest, job->result->tolerance) : MNQP_OK);
    work->sharpened = is_solved && work->shortest.found;
    if (job->result->nearby.digits > 0 && !job->ties.explained) {
        work->sharpened = false;
        return give_up(work, FAULT_NONE,
                       "the rounding of the data could not be told from what they mean");
    }
    return !is_solved ? give_up(work, FAULT_NONE, "rounding could decide which point is the answer")
           : !work->shortest.found ? give_up(work, FAULT_MINIMALITY,
                                             "the shortest point of the optimal set was not found")
                                   : submit(work, false);
}

static mnqp_code begin_face(finishing *work)
{
    return run_begin_stage(&work->job->run, "face", work->optimum->kind == FACTOR_WIDE);
}

/* ---- The repairs. Each leaves the next verdict, or the last one if it does not apply. ---- */

/* v and w were found for the doubles, and for an x that has since moved a little. */
static mnqp_code sharpen_minimality(finishing *work)
{
    solve_job *job = work->job;
    sharpener tool = {work->optimum, false};
    if (!work->sharpened) {
        return MNQP_OK;
    }
    TRY(complete_minimality(&tool, &job->data, job->result->tolerance, &work->claimed));
    return answer_submit(job, &work->claimed, work->own_x, &work->found);
}

/* The contradictions that rounding leaves in large equations were shared with small ones. */
static mnqp_code solve_thoroughly(finishing *work)
{
    if (!work->sharpened) {
        return MNQP_OK;
    }
    TRY(run_begin_stage(&work->job->run, "certify", true));
    return submit(work, true);
}

static mnqp_code propose_if_solved(finishing *work)
{
    work->sharpened = false;
    return polish_is_solved(work->optimum) ? propose(work) : MNQP_OK;
}

/* The named limit has no multiplier that can be relied on. */
static mnqp_code release_limit(finishing *work)
{
    if (work->found.item < 0 || !polish_is_solved(work->optimum)) {
        return MNQP_OK;
    }
    TRY(begin_face(work));
    work->optimum->side[work->found.item] = SIDE_NONE;
    polish_weigh_at(work->optimum, work->optimum->state.solution);
    TRY(polish_refactor(work->optimum, work->optimum->kind, NULL));
    return propose_if_solved(work);
}

static mnqp_code polish_shortest(finishing *work, bool from_zero)
{
    polished_point *optimum = work->optimum;
    int columns = optimum->scaled->columns;
    optimum_guess guess;
    TRY(begin_face(work));
    TRY(guess_new(&guess, &work->job->numbers, &work->claimed.pool)
            ? MNQP_OK
            : error_memory(work->job->run.error));
    polish_to_guess(optimum, &guess);
    for (int k = 0; k < optimum->scaled->items; k++) {
        double *unknown = guess_unknown(&guess, columns, k);
        *unknown = k < columns ? work->shortest.x[k].hi : from_zero ? 0 : *unknown;
    }
    TRY(polish_guess(optimum, &guess, optimum->kind, LAST_ROUNDS));
    return propose_if_solved(work);
}

/* The face inherits the rounding of x*, which may be far longer than the shortest optimum. */
static mnqp_code start_from_shortest(finishing *work)
{
    return work->shortest.face.numbers.columns > 0 ? polish_shortest(work, false) : MNQP_OK;
}

/* Huge multipliers come from rows that are all but dependent, and their rounding hides the others.
 */
static mnqp_code start_from_zero_multipliers(finishing *work)
{
    return polish_shortest(work, true);
}

/* Rounding may let a column move a little that seemed to stand still. */
static mnqp_code keep_whole_face(finishing *work)
{
    if (work->shortest.face.numbers.columns == 0 || work->plan.hint != NULL ||
        !polish_is_solved(work->optimum)) {
        return MNQP_OK;
    }
    TRY(begin_face(work));
    work->plan.unreduced = true;
    polish_weigh_at(work->optimum, work->optimum->state.solution);
    TRY(polish_refactor(work->optimum, work->optimum->kind, NULL));
    return propose_if_solved(work);
}

#define FOR(fault) (1U << (unsigned)FAULT_##fault)

/* The cheapest first. One that makes a new candidate starts the list again. */
static const struct {
    mnqp_code (*repair)(finishing *work);
    unsigned faults;
    int times;
} REPAIRS[] = {
    {sharpen_minimality, FOR(MINIMALITY), 3},
    {solve_thoroughly, FOR(PRIMAL) | FOR(DUAL) | FOR(DOUBT) | FOR(MINIMALITY) | FOR(ERROR), 2},
    {start_from_zero_multipliers, FOR(SIGN) | FOR(DOUBT) | FOR(ERROR), 1},
    {release_limit, FOR(SIGN) | FOR(DOUBT), 4},
    {start_from_shortest, FOR(PRIMAL) | FOR(DUAL) | FOR(MINIMALITY), 2},
    {keep_whole_face, FOR(PRIMAL) | FOR(MINIMALITY), 1},
};
enum { REPAIR_COUNT = sizeof REPAIRS / sizeof *REPAIRS };

static mnqp_code repair_in_turn(finishing *work)
{
    solve_job *job = work->job;
    int used[REPAIR_COUNT] = {0};
    TRY(begin_face(work));
    TRY(propose(work));
    for (int next = 0; next < REPAIR_COUNT && !job_is_over(job); next++) {
        bool suits = (REPAIRS[next].faults & 1U << (unsigned)work->found.fault) != 0;
        if (suits && used[next]++ < REPAIRS[next].times) {
            int proposals = work->proposals;
            TRY(REPAIRS[next].repair(work));
            next = work->proposals > proposals ? -1 : next;
        }
    }
    if (job->result->status != MNQP_OPTIMAL) {
        return MNQP_OK;
    }
    TRY(optima_keep(job, &work->shortest.face));
    TRY(job->keeps_answer && !candidate_copy(&job->accepted, &work->claimed, &job->data)
            ? error_memory(job->run.error)
            : MNQP_OK);
    return uniqueness_decide(job, &work->shortest, &work->claimed, &work->found);
}

mnqp_code finish_from_optimum(solve_job *job, polished_point *optimum, const projection_plan *plan,
                              const double *own_x)
{
    finishing work = {.job = job, .optimum = optimum, .plan = *plan, .own_x = own_x};
    bool was_first = job->run.first_optimum;
    job->run.first_optimum = false;
    mnqp_code code = repair_in_turn(&work);
    job->run.first_optimum = was_first;
    discard(&work);
    return code;
}
