/* duals_shuffled FILE...
 *
 * Finds the shortest duals of each problem as it is and with its rows and columns shuffled, and
 * prints how far apart they are: the largest difference of a row or column dual, over the largest
 * dual or 1. Fails if two certified answers differ by more than 1e-7. */
#include "base/random.h"
#include "bench/posing.h"

static int *shuffled(int count, random_stream *random, memory_pool *pool)
{
    int *place = zeroed(pool, count, sizeof *place);
    for (int k = 0; k < count; k++) {
        int other = (int)(random_uniform(random) * (k + 1));
        place[k] = place[other];
        place[other] = k;
    }
    return place;
}

static void move_matrix(const csc_matrix *from, const int *row, const int *column, csc_matrix *to,
                        mnqp_problem *owner)
{
    triplet_list entries = {0};
    for (int j = 0; j < from->columns; j++) {
        for (int p = from->start[j]; p < from->start[j + 1]; p++) {
            triplets_add(&entries, row[from->index[p]], column[j], from->value[p]);
        }
    }
    put_matrix(to, &entries, owner);
}

static mnqp_problem *moved(const mnqp_problem *problem, const int *row, const int *column)
{
    const program *numbers = &problem->numbers;
    mnqp_problem *made = NULL;
    MUST(mnqp_problem_new(numbers->rows, numbers->columns, &made, &error));
    MUST(mnqp_problem_set_objective(made, problem->maximize, problem->constant, &error));
    for (mnqp_data which = MNQP_COST; which <= MNQP_ROW_UPPER; which++) {
        bool by_row = which >= MNQP_ROW_LOWER;
        for (int k = 0; k < (by_row ? numbers->rows : numbers->columns); k++) {
            problem_data(made, which)[(by_row ? row : column)[k]] = problem_data(problem, which)[k];
        }
    }
    move_matrix(&numbers->a, row, column, &made->numbers.a, made);
    move_matrix(&numbers->q, column, column, &made->numbers.q, made);
    return made;
}

static double apart(const mnqp_result *first, const mnqp_result *second, mnqp_vector which,
                    const int *place, int count)
{
    const double *own = mnqp_result_vector(first, which),
                 *other = mnqp_result_vector(second, which);
    double difference = 0, size = 1;
    for (int k = 0; k < count; k++) {
        difference = fmax(difference, fabs(own[k] - other[place[k]]));
        size = fmax(size, fabs(own[k]));
    }
    return difference / size;
}

typedef enum { SAME, UNCERTIFIED, DIFFERENT, VERDICTS } duals_verdict;

static duals_verdict compare(const char *path)
{
    memory_pool pool = {0};
    random_stream random = {1};
    mnqp_problem *problem = problem_in(path);
    int rows = problem->numbers.rows, columns = problem->numbers.columns;
    const int *row = shuffled(rows, &random, &pool), *column = shuffled(columns, &random, &pool);
    mnqp_problem *other = moved(problem, row, column);
    mnqp_result *first = solved_with(problem, "duals", "shortest");
    mnqp_result *second = solved_with(other, "duals", "shortest");
    duals_verdict verdict = UNCERTIFIED;
    if (mnqp_result_duals_are_shortest(first) && mnqp_result_duals_are_shortest(second)) {
        double distance = fmax(apart(first, second, MNQP_ROW_DUALS, row, rows),
                               apart(first, second, MNQP_COLUMN_DUALS, column, columns));
        verdict = distance <= 1e-7 ? SAME : DIFFERENT;
        printf("%s\t%s\t%.1e\t%s\n", path, verdict == SAME ? "same" : "DIFFERENT", distance,
               mnqp_result_dual_uniqueness(first) == MNQP_UNIQUE ? "unique" : "not unique");
    } else {
        printf("%s\tnot certified\n", path);
    }
    mnqp_result_free(first);
    mnqp_result_free(second);
    mnqp_problem_free(other);
    mnqp_problem_free(problem);
    pool_release(&pool);
    return verdict;
}

int main(int argc, char *argv[])
{
    int count[VERDICTS] = {0};
    for (int k = 1; k < argc; k++) {
        count[compare(argv[k])]++;
        (void)fflush(stdout);
    }
    printf("%d the same, %d not certified, %d different\n", count[SAME], count[UNCERTIFIED],
           count[DIFFERENT]);
    return count[DIFFERENT] == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
