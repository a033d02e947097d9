/* restate FILE...
 *
 * States each problem again with loose rows, and with dust, and compares the answers with its own.
 * Fails if one is false, or if more than one in a hundred is declined. */
#include "base/random.h"
#include "model/problem.h"

#include <stdlib.h>
#include <string.h>

enum { LOOSE_ROWS = 3, TERMS_OF_LOOSE_ROW = 10, DUST_PER_ROW = 2 };

typedef enum { RIGHT, DECLINED, WRONG, VERDICTS } verdict;

static void add_loose_rows(program *numbers, triplet_list *entries, random_stream *random)
{
    for (int i = numbers->rows - LOOSE_ROWS; i < numbers->rows; i++) {
        for (int k = 0; k < TERMS_OF_LOOSE_ROW; k++) {
            triplets_add(entries, i, random_integer(random, 0, numbers->columns - 1),
                         random_integer(random, -3, 3));
        }
        double limit = pow(10, random_integer(random, 9, i % 3 == 0 ? 300 : 19));
        *(i % 2 == 0 ? &numbers->row_upper[i] : &numbers->row_lower[i]) =
            i % 2 == 0 ? limit : -limit;
    }
}

static void add_dust(const csc_matrix *a, triplet_list *entries, random_stream *random)
{
    for (int p = 0; p < csc_entries(a); p++) {
        if (random_uniform(random) * csc_entries(a) < DUST_PER_ROW * a->rows) {
            triplets_add(entries, a->index[p], random_integer(random, 0, a->columns - 1),
                         1e-17 * a->value[p] * random_normal(random));
        }
    }
}

/* NULL when out of memory. */
static mnqp_problem *restated(const mnqp_problem *problem, bool loose)
{
    const program *stated = &problem->numbers;
    mnqp_problem *made = problem_allocate(stated->rows + (loose ? LOOSE_ROWS : 0), stated->columns);
    if (made == NULL) {
        return NULL;
    }
    for (mnqp_data which = MNQP_COST; which <= MNQP_WEIGHTS; which++) {
        int count =
            which == MNQP_ROW_LOWER || which == MNQP_ROW_UPPER ? stated->rows : stated->columns;
        memcpy(problem_data(made, which), problem_data(problem, which),
               (size_t)count * sizeof(double));
    }
    made->maximize = problem->maximize;
    made->numbers.q = stated->q;
    random_stream random = {(uint64_t)csc_entries(&stated->a)};
    triplet_list entries = {0};
    triplets_add_matrix(&entries, &stated->a, 0);
    if (loose) {
        add_loose_rows(&made->numbers, &entries, &random);
    } else {
        add_dust(&stated->a, &entries, &random);
    }
    bool built = csc_from_triplets(&made->numbers.a, made->numbers.rows, stated->columns, &entries,
                                   &made->pool) &&
                 problem_complete_names(made);
    triplets_free(&entries);
    if (!built) {
        mnqp_problem_free(made);
    }
    return built ? made : NULL;
}

static verdict compare(const mnqp_result *own, const mnqp_result *other, int columns, double *error)
{
    mnqp_status status = mnqp_result_status(other);
    if (status != mnqp_result_status(own)) {
        return status == MNQP_INACCURATE ? DECLINED : WRONG;
    }
    for (int j = 0; status == MNQP_OPTIMAL && j < columns; j++) {
        *error = hypot(*error,
                       mnqp_result_vector(own, MNQP_X)[j] - mnqp_result_vector(other, MNQP_X)[j]);
    }
    *error /= fmax(1, mnqp_result_figure(own, MNQP_NORM));
    return *error <= 1e-6 ? RIGHT : WRONG;
}

static bool try_file(const char *path, int tally[2][VERDICTS])
{
    static const char *const WORDS[] = {"right", "declined", "WRONG"};
    mnqp_problem *problem = NULL;
    mnqp_result *own = NULL;
    bool done = mnqp_problem_read(path, NULL, &problem, NULL) == MNQP_OK &&
                mnqp_solve(problem, NULL, &own, NULL) == MNQP_OK;
    for (int loose = 0; done && loose <= 1; loose++) {
        mnqp_problem *other = restated(problem, loose);
        mnqp_result *result = NULL;
        done = other != NULL && mnqp_solve(other, NULL, &result, NULL) == MNQP_OK;
        double error = 0;
        verdict outcome = done ? compare(own, result, problem->user_columns, &error) : WRONG;
        tally[loose][outcome]++;
        if (done && outcome != RIGHT) {
            printf("%s with %s: %s, %s, error %.1e\n", path, loose ? "loose rows" : "dust",
                   WORDS[outcome], mnqp_status_name(mnqp_result_status(result)), error);
        }
        mnqp_result_free(result);
        mnqp_problem_free(other);
    }
    mnqp_result_free(own);
    mnqp_problem_free(problem);
    return done;
}

int main(int argc, char *argv[])
{
    int tally[2][VERDICTS] = {{0}};
    bool passed = argc > 1;
    for (int k = 1; k < argc; k++) {
        if (!try_file(argv[k], tally)) {
            (void)fprintf(stderr, "restate: cannot solve %s\n", argv[k]);
            passed = false;
        }
    }
    for (int loose = 0; loose <= 1; loose++) {
        printf("with %s: %d right, %d declined, %d wrong\n", loose ? "loose rows" : "dust",
               tally[loose][RIGHT], tally[loose][DECLINED], tally[loose][WRONG]);
        passed = passed && tally[loose][WRONG] == 0 && 100 * tally[loose][DECLINED] <= argc - 1;
    }
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
