/* `many` needs a direction along which x stays optimal. `unique` needs a proof that no optimum is
 * better than x for a random objective, nor for its negative. The judge verifies either. */
#include "active/complete.h"
#include "driver/job.h"

typedef struct {
    memory_pool pool;
    solve_job *job;
    shortest_optimum *shortest;
    candidate *claimed;
    judgement found;
    sharpener tool;
} inquiry;

/* A row that was freed for the solve does not narrow the optimal set. */
static void forget_freed_rows(inquiry *work)
{
    const solve_job *job = work->job;
    for (int place = 0; place < job->ties.freed_count; place++) {
        int k = job->data.columns + job->ties.freed[place];
        work->found.held[k] = false;
        work->found.touches[k] = 0;
    }
}

static mnqp_code try_way_out(inquiry *work, mnqp_uniqueness *answer)
{
    bool many = false;
    TRY(judge_many(work->claimed, &work->job->data, &work->found, work->tool.point->scaled->unit,
                   &many, work->job->run.error));
    *answer = many ? MNQP_MANY : MNQP_UNDECIDED;
    return MNQP_OK;
}

/* The same objective for the judge, and in scaled units as the distance from a centre. */
static mnqp_code make_goal(inquiry *work, double sign, leaning_goal *goal)
{
    const judged_data *data = &work->job->data;
    const scaled_program *scaled = work->tool.point->scaled;
    TRY(judge_uniqueness_goal(data, scaled->unit, sign, goal, &work->pool)
            ? MNQP_OK
            : error_memory(work->job->run.error));
    shortest_restart(work->shortest);
    for (int j = 0; j < data->columns; j++) {
        work->shortest->weight[j] = mnqp_problem_is_auxiliary(data->problem, j) ? 0 : 1;
        work->shortest->centre[j] = -goal->linear[j].hi * scaled->unit[j];
    }
    return MNQP_OK;
}

static mnqp_code try_leaning(inquiry *work, const leaning_goal *goal, mnqp_uniqueness *answer)
{
    const judged_data *data = &work->job->data;
    wide *leaning = work->claimed->leaning;
    bool holds = false;
    TRY(shortest_prove(work->shortest, PROMISED_ERROR));
    shortest_leaning(work->shortest, leaning);
    TRY(judge_leaning(data, &work->found, goal, leaning, &holds, work->job->run.error));
    if (!holds) {
        TRY(complete_leaning(&work->tool, data, goal, work->shortest->side, work->claimed));
        TRY(judge_leaning(data, &work->found, goal, leaning, &holds, work->job->run.error));
    }
    *answer = holds ? MNQP_UNIQUE : MNQP_UNDECIDED;
    return MNQP_OK;
}

/* With multipliers on held limits alone, a proof serves for the negative objective too. */
static mnqp_code by_equations(inquiry *work, mnqp_uniqueness *answer)
{
    leaning_goal goal;
    work->found.touches = POOL_ARRAY(&work->pool, unsigned char, work->job->data.items);
    TRY(make_goal(work, 1, &goal));
    return try_leaning(work, &goal, answer);
}

/* The descent of the objective, projected on the directions that x can take, is 0 or a way out. */
static mnqp_code by_cone(inquiry *work, double sign, mnqp_uniqueness *answer)
{
    const judged_data *data = &work->job->data;
    leaning_goal goal;
    bool moved = false;
    TRY(make_goal(work, sign, &goal));
    TRY(shortest_project_on_cone(work->shortest, work->found.touches, &moved));
    if (!moved) {
        return try_leaning(work, &goal, answer);
    }
    for (int j = 0; j < data->columns; j++) {
        work->claimed->ray[j] =
            wide_scale(work->shortest->x[j], scaled_unknown_unit(work->tool.point->scaled, j));
    }
    TRY(complete_direction(&work->tool, data, work->found.touches, work->claimed));
    return try_way_out(work, answer);
}

static int count_users(const inquiry *work)
{
    const optimal_face *face = &work->shortest->face;
    int count = 0;
    for (int j = 0; j < face->numbers.columns; j++) {
        count += !mnqp_problem_is_auxiliary(work->job->problem, face->origin[j]);
    }
    return count;
}

static mnqp_code decide(inquiry *work, mnqp_uniqueness *answer, double *dimension)
{
    const optimal_face *face = &work->shortest->face;
    int users = count_users(work);
    forget_freed_rows(work);
    if (users == 0) {
        return by_equations(work, answer);
    }
    TRY(try_way_out(work, answer));
    if (*answer == MNQP_MANY) {
        return users == face->numbers.columns ? face_dimension(face, dimension) : MNQP_OK;
    }
    TRY(by_cone(work, 1, answer));
    mnqp_uniqueness other = MNQP_MANY;
    TRY(*answer != MNQP_MANY ? by_cone(work, -1, &other) : MNQP_OK);
    *answer = other == MNQP_UNIQUE ? *answer : other;
    return MNQP_OK;
}

mnqp_code uniqueness_decide(solve_job *job, shortest_optimum *shortest, candidate *claimed,
                            const judgement *found)
{
    mnqp_result *result = job->result;
    inquiry work = {.job = job,
                    .shortest = shortest,
                    .claimed = claimed,
                    .found = *found,
                    .tool = {shortest->face.optimum, false}};
    mnqp_code code = decide(&work, &result->uniqueness, &result->figure[MNQP_DIMENSION]);
    pool_release(&work.pool);
    if (result->uniqueness == MNQP_UNIQUE) {
        result->figure[MNQP_DIMENSION] = 0;
    }
    return code;
}
