/* Minimise x1 + x2 subject to x1 + x2 >= 2: a whole line is optimal, and (1, 1) is shortest. */
#include <mnqp.h>

int main(void)
{
    const int start[] = {0, 1, 2}, index[] = {0, 0};
    const double ones[] = {1, 1}, row_lower[] = {2};
    mnqp_problem *problem = NULL;
    mnqp_result *result = NULL;
    mnqp_error error;
    bool certified = false;

    if (mnqp_problem_new(1, 2, &problem, &error) ||
        mnqp_problem_set_matrix(problem, MNQP_MATRIX_A, start, index, ones, &error) ||
        mnqp_problem_set_data(problem, MNQP_COST, ones, &error) ||
        mnqp_problem_set_data(problem, MNQP_ROW_LOWER, row_lower, &error) ||
        mnqp_solve(problem, NULL, &result, &error)) {
        fprintf(stderr, "%s\n", error.message);
    } else if (mnqp_result_status(result) == MNQP_OPTIMAL) {
        const double *x = mnqp_result_vector(result, MNQP_X);
        printf("x = (%g, %g)\n", x[0], x[1]);
        certified = true;
    }
    mnqp_result_free(result);
    mnqp_problem_free(problem);
    return certified ? 0 : 1;
}
