/* conflict_dropped FILE...
 *
 * Finds the conflict of each infeasible problem. Then it solves those limits alone, which must be
 * infeasible, and the same without each of them, which shows a minimal set if all are feasible.
 * Fails if a conflict is not infeasible, or was called minimal and a smaller one is. */
#include "bench/posing.h"

/* The conflict's limits but for the one `dropped`, which may be -1. Member k has the row k. */
static mnqp_status status_without(const mnqp_problem *problem, const mnqp_result *result,
                                  int members, int dropped)
{
    const csc_matrix *a = &problem->numbers.a;
    mnqp_problem *part = NULL;
    MUST(mnqp_problem_new(members, a->columns, &part, &error));
    int *place = zeroed(&part->pool, a->rows, sizeof *place);
    for (int k = 0; k < members; k++) {
        const mnqp_limit *limit = mnqp_result_conflict(result, k);
        mnqp_data which = (limit->is_row ? MNQP_ROW_LOWER : MNQP_LOWER) + limit->is_upper;
        if (k != dropped) {
            problem_data(part, which)[limit->is_row ? k : limit->index] =
                problem_data(problem, which)[limit->index];
        }
        if (k != dropped && limit->is_row) {
            place[limit->index] = k + 1;
        }
    }
    triplet_list entries = {0};
    for (int j = 0; j < a->columns; j++) {
        part->weights[j] = 0;
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            if (place[a->index[p]] > 0) {
                triplets_add(&entries, place[a->index[p]] - 1, j, a->value[p]);
            }
        }
    }
    put_matrix(&part->numbers.a, &entries, part);
    mnqp_result *solved = solved_with(part, "digits", "exact");
    mnqp_status status = mnqp_result_status(solved);
    mnqp_result_free(solved);
    mnqp_problem_free(part);
    return status;
}

typedef struct {
    int infeasible, minimal, wrong;
} conflict_tally;

static void examine(const char *path, conflict_tally *tally)
{
    mnqp_problem *problem = problem_in(path);
    double began = cpu_seconds();
    mnqp_result *result = solved_with(problem, "conflict", "true");
    double seconds = cpu_seconds() - began;
    int members = 0, by_status[MNQP_LIMIT + 1] = {0};
    while (mnqp_result_conflict(result, members) != NULL) {
        members++;
    }
    bool infeasible = status_without(problem, result, members, -1) == MNQP_INFEASIBLE;
    bool claimed = mnqp_result_conflict_is_minimal(result);
    for (int k = 0; claimed && k < members; k++) {
        by_status[status_without(problem, result, members, k)]++;
    }
    tally->infeasible += infeasible;
    tally->minimal += infeasible && by_status[MNQP_OPTIMAL] == members;
    tally->wrong += !infeasible || by_status[MNQP_INFEASIBLE] > 0;
    printf("%s\t%d limits\t%.3f s\t%s\t%s\tfeasible without %d, infeasible without %d\n", path,
           members, seconds, infeasible ? "infeasible" : "NOT INFEASIBLE",
           claimed ? "minimal" : "not claimed", by_status[MNQP_OPTIMAL],
           by_status[MNQP_INFEASIBLE]);
    mnqp_result_free(result);
    mnqp_problem_free(problem);
}

int main(int argc, char *argv[])
{
    conflict_tally tally = {0};
    for (int k = 1; k < argc; k++) {
        examine(argv[k], &tally);
        (void)fflush(stdout);
    }
    printf("of %d conflicts, %d are infeasible, %d shown to be minimal and %d wrong\n", argc - 1,
           tally.infeasible, tally.minimal, tally.wrong);
    return tally.wrong == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
