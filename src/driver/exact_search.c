/* The way from a candidate to a proof: first from its own active sets, and if their duals are
 * wrong or their face is empty, from those of a true optimum or ray. */
#include "driver/exact_parts.h"
#include "engines/rational/repair.h"
#include "proof/exact/semidefinite.h"

#include <math.h>

/* The limit of the last row is the best objective, with a fraction of its size given up. */
static void set_limit_of_slack(exact_search *search)
{
    exact_work *work = &search->work;
    const slack_origin *origin = search->origin;
    exact_model stated;
    exact_proof best = {work, &stated, .settle = basis_evaluate};
    mnqp_result guide = result_with_duals_of_proof(origin->optimum);
    if (exact_model_new(work, origin->stated, &stated) && proof_derive(&best, &guide)) {
        exact_program *qp = &search->model.program;
        rational objective = proof_objective(&best);
        rational constant = rational_of_double(origin->stated->constant);
        sum_add_signed(work, 1, &objective);
        sum_add_signed(work, -1, &constant);
        sum_add(work,
                entry_of_double(stated.sense * rational_sign(&objective) * origin->fraction, 0),
                &objective);
        (stated.sense > 0 ? qp->upper : qp->lower)[program_items(qp) - 1] =
            sum_take(work, &work->pool);
    } else {
        work_halt(work, WORK_OVER_BUDGET);
    }
    pool_release(&best.pool);
}

static double objective_within_slack(exact_search *search)
{
    rational constant = rational_of_double(search->origin->stated->constant);
    sum_add_signed(&search->work, 1, &constant);
    sum_add_signed(&search->work, 1,
                   &search->proof.point->value[program_items(&search->model.program) - 1]);
    return sum_take_nearest(&search->work);
}

void search_begin(exact_search *search, const mnqp_problem *problem, slack_origin *origin,
                  solve_run *run, double budget)
{
    *search = (exact_search){.proof = {&search->work, &search->model, .settle = basis_evaluate},
                             .origin = origin,
                             .indefinite = -1};
    work_begin(&search->work, run, budget);
    if (!exact_model_new(&search->work, problem, &search->model)) {
        return;
    }
    int column = find_negative_curvature(&search->work, &search->model);
    search->indefinite = work_goes_on(&search->work) ? column : -1;
    if (origin != NULL) {
        set_limit_of_slack(search);
    }
}

void search_end(exact_search *search)
{
    mnqp_result_free(search->answer);
    pool_release(&search->proof.pool);
    work_end(&search->work);
}

static bool fits_in_doubles(const mnqp_result *answer)
{
    bool fits = !isinf(answer->figure[MNQP_OBJECTIVE]) && !isinf(answer->figure[MNQP_NORM]);
    for (mnqp_vector which = MNQP_X; which <= MNQP_RAY; which++) {
        int length = result_vector_is_by_row(which) ? answer->rows : answer->columns;
        for (int k = 0; fits && answer->vector[which] != NULL && k < length; k++) {
            fits = isfinite(answer->vector[which][k]);
        }
    }
    return fits;
}

bool search_derive(exact_search *search, const mnqp_result *guide)
{
    if (!work_goes_on(&search->work) || search->indefinite >= 0 ||
        !proof_derive(&search->proof, guide)) {
        return false;
    }
    if (search->origin != NULL && guide->status == MNQP_OPTIMAL) {
        search->origin->objective = objective_within_slack(search);
    }
    mnqp_result *answer = proof_to_answer(&search->proof);
    if (answer != NULL && !fits_in_doubles(answer)) {
        search->proof.fault = (exact_fault){"the true answer is beyond the range of doubles", -1};
        mnqp_result_free(answer);
        return false;
    }
    search->answer = answer;
    return answer != NULL;
}

/* `made` is freed. Its feasible point and its multipliers of the norm start from the candidate's.
 */
static bool derive_from_point(exact_search *search, mnqp_result *made, const mnqp_result *candidate)
{
    if (made == NULL) {
        return false;
    }
    mnqp_result guide = *made;
    for (mnqp_vector which = MNQP_X; which <= MNQP_S; which++) {
        guide.vector[which] =
            made->vector[which] != NULL ? made->vector[which] : candidate->vector[which];
    }
    bool holds = search_derive(search, &guide);
    mnqp_result_free(made);
    return holds;
}

static bool prove_from_scratch(exact_search *search, const mnqp_result *guide)
{
    static const mnqp_status STATUS_OF[] = {
        [SETTLED] = MNQP_OPTIMAL, [NO_POINT] = MNQP_INFEASIBLE, [NO_BOUND] = MNQP_UNBOUNDED};
    exact_proof *proof = &search->proof;
    const exact_program *qp = &search->model.program;
    active_set set;
    exact_point point;
    work_note_repair(&search->work);
    settlement outcome = proof_read_set(proof, guide, 0, qp, &set)
                             ? rational_repair(&search->work, qp, &set, &point, &proof->pool)
                             : UNSETTLED;
    if (outcome == UNSETTLED) {
        return false;
    }
    /* A ray of descent proves nothing where there is no point to start it from. */
    return derive_from_point(search, point_to_guide(proof, STATUS_OF[outcome], &point, &set),
                             guide) ||
           (outcome == NO_BOUND && proof->last == NO_POINT &&
            derive_from_point(search, point_to_guide(proof, MNQP_INFEASIBLE, proof->point, NULL),
                              guide));
}

bool search_prove(exact_search *search, const mnqp_result *candidate)
{
    if (!work_goes_on(&search->work) || search->indefinite >= 0) {
        return false;
    }
    search->proof.settle = rational_repair;
    mnqp_result guide = guide_from_candidate(&search->work, search->model.problem, candidate);
    if (search_derive(search, &guide)) {
        return true;
    }
    RUN_LOG(search->work.run, "  not proved: %s", search->proof.fault.what);
    return work_goes_on(&search->work) && !search->model.is_crossed &&
           prove_from_scratch(search, &guide);
}
