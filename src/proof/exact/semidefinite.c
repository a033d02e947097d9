/* Each connected block of Q is tested alone, by the cheapest argument that settles it: its diagonal
 * dominates; it is definite; a principal part of its full rank is definite; or elimination in whole
 * numbers meets no negative pivot. */
#include "proof/exact/semidefinite.h"

#include "proof/exact/definite.h"
#include "proof/exact/rank.h"

#include <stdlib.h>

/* Up to this order, whole numbers are quicker than the analysis that a factor needs. */
enum { SMALL_ORDER = 8 };

typedef struct {
    exact_work *work;
    const exact_program *program;
    int order, *member, *place; /* of the block at hand */
    bool *is_member, *is_seen;
} block_search;

static void join_block(block_search *search, int column)
{
    search->is_seen[column] = search->is_member[column] = true;
    search->place[column] = search->order;
    search->member[search->order++] = column;
}

static void gather_block(block_search *search, int first)
{
    const exact_lines *q = &search->program->q;
    for (; search->order > 0; search->order--) {
        search->is_member[search->member[search->order - 1]] = false;
        search->place[search->member[search->order - 1]] = -1;
    }
    join_block(search, first);
    for (int k = 0; k < search->order; k++) {
        for (int p = q->start[search->member[k]]; p < q->start[search->member[k] + 1]; p++) {
            int other = q->entry[p].index;
            if (!search->is_seen[other] && !search->program->fixed[other]) {
                join_block(search, other);
            }
        }
    }
}

/* The sign of the column's diagonal entry, less the sizes of its others if `beyond_others`. */
static int diagonal_sign(const block_search *search, int column, bool beyond_others)
{
    static const rational ONE = {.word = 1, .size = 1};
    const exact_lines *q = &search->program->q;
    for (int p = q->start[column]; p < q->start[column + 1]; p++) {
        exact_entry entry = q->entry[p];
        if (entry.index != column) {
            entry.digits =
                beyond_others && search->is_member[entry.index] ? -llabs(entry.digits) : 0;
        }
        sum_add(search->work, entry, &ONE);
    }
    return sum_take_sign(search->work);
}

/* A symmetric matrix of rank r is semidefinite if r of its columns, with their rows, are definite:
 * what their elimination leaves has rank 0. */
static bool has_definite_core(const block_search *search, memory_pool *pool)
{
    exact_work *work = search->work;
    matrix_rank rank;
    int *member = WORK_ARRAY(work, pool, int, search->order);
    int *place = WORK_ARRAY(work, pool, int, search->program->columns);
    if (!work_goes_on(work) ||
        !rank_find(work, &search->program->q, search->is_member, search->place, search->order,
                   &rank, pool) ||
        rank.system.factor.rank == search->order) {
        return false;
    }
    principal_part core = {&search->program->q, 0, member, place};
    for (int j = 0; j < search->program->columns; j++) {
        bool has_pivot = search->is_member[j] && rank.system.factor.step[search->place[j]] >= 0;
        place[j] = has_pivot ? core.order : -1;
        if (has_pivot) {
            member[core.order++] = j;
        }
    }
    return is_clearly_definite(work, &core, pool) && rank_is_attained(work, &rank);
}

static int test_block(const block_search *search, memory_pool *pool)
{
    principal_part part = {&search->program->q, search->order, search->member, search->place};
    bool dominant = true;
    for (int k = 0; dominant && k < search->order; k++) {
        dominant = diagonal_sign(search, search->member[k], true) >= 0;
    }
    for (int k = 0; !dominant && k < search->order; k++) {
        if (diagonal_sign(search, search->member[k], false) <= 0) {
            return search->member[k];
        }
    }
    bool is_settled =
        dominant ||
        (search->order > SMALL_ORDER &&
         (is_clearly_definite(search->work, &part, pool) || has_definite_core(search, pool)));
    return is_settled || !work_goes_on(search->work)
               ? -1
               : find_indefinite_column(search->work, &part, pool);
}

int find_negative_curvature(exact_work *work, const exact_model *model)
{
    const exact_program *qp = &model->program;
    if (lines_entries(&qp->q) == 0) {
        return -1;
    }
    memory_pool pool = {0};
    block_search search = {work,
                           qp,
                           .member = WORK_ARRAY(work, &pool, int, qp->columns),
                           .place = WORK_ARRAY(work, &pool, int, qp->columns),
                           .is_member = WORK_ARRAY(work, &pool, bool, qp->columns),
                           .is_seen = WORK_ARRAY(work, &pool, bool, qp->columns)};
    for (int j = 0; j < qp->columns && work_goes_on(work); j++) {
        search.place[j] = -1;
    }
    int found = -1;
    for (int j = 0; found < 0 && j < qp->columns && work_goes_on(work); j++) {
        if (!search.is_seen[j] && !qp->fixed[j]) {
            memory_pool scratch = {0};
            gather_block(&search, j);
            found = test_block(&search, &scratch);
            pool_release(&scratch);
        }
    }
    pool_release(&pool);
    return found;
}
