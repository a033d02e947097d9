/* warm_solves knock-outs FILE [STRIDE]
 * warm_solves limits FILE...
 *
 * Solves a series of scenarios with one solver handle and cold, in turn, and prints the ratio of
 * the CPU times. The first form fixes each variable at 0, or every STRIDEth. The second takes 50
 * steps, each of which moves every row's limits by about 0.1% of the file's. Fails if a status, a
 * verdict on uniqueness or an x differs. */
#include "bench/posing.h"
#include "model/random.h"
#include "model/result.h"

#include <string.h>

enum { STEPS = 50 };

typedef struct {
    double warm, cold, apart;
    int solves, optimal, different;
} warm_tally;

static void judge(const mnqp_result *warm, const mnqp_result *cold, int columns, warm_tally *tally)
{
    bool same = warm->status == cold->status;
    double distance = 0, length = 0;
    for (int j = 0; same && cold->status == MNQP_OPTIMAL && j < columns; j++) {
        distance = hypot(distance, warm->vector[MNQP_X][j] - cold->vector[MNQP_X][j]);
        length = hypot(length, cold->vector[MNQP_X][j]);
    }
    distance /= fmax(1, length);
    if (!same || distance > 1e-9 || warm->uniqueness != cold->uniqueness) {
        printf("  solve %d: warm %s, uniqueness %d; cold %s, %d; %.1e apart\n", tally->solves,
               mnqp_status_name(warm->status), warm->uniqueness, mnqp_status_name(cold->status),
               cold->uniqueness, distance);
        tally->different++;
    }
    tally->apart = fmax(tally->apart, distance);
    tally->optimal += cold->status == MNQP_OPTIMAL;
    tally->solves++;
}

static void solve_both(mnqp_solver *solver, const mnqp_problem *problem, warm_tally *tally)
{
    mnqp_result *warm = NULL, *cold = NULL;
    double began = cpu_seconds();
    MUST(mnqp_solver_solve(solver, problem, NULL, &warm, &error));
    double between = cpu_seconds();
    MUST(mnqp_solve(problem, NULL, &cold, &error));
    tally->warm += between - began;
    tally->cold += cpu_seconds() - between;
    judge(warm, cold, problem->user_columns, tally);
    mnqp_result_free(warm);
    mnqp_result_free(cold);
}

static void knock_out(mnqp_solver *solver, mnqp_problem *problem, int stride, warm_tally *tally)
{
    for (int j = 0; j < problem->user_columns; j += stride) {
        const mnqp_change changes[] = {{MNQP_LOWER, j, 0}, {MNQP_UPPER, j, 0}};
        MUST(mnqp_problem_set_scenario(problem, "out", changes, 2, &error));
        solve_both(solver, problem, tally);
    }
}

static void move_limits(mnqp_solver *solver, mnqp_problem *problem, warm_tally *tally)
{
    random_stream random = {1};
    for (int step = 0; step < STEPS; step++) {
        for (int i = 0; i < problem->user_rows; i++) {
            double factor = 1 + 1e-3 * random_normal(&random);
            problem->numbers.row_lower[i] *= factor;
            problem->numbers.row_upper[i] *= factor;
        }
        solve_both(solver, problem, tally);
    }
}

/* A stride of 0 moves the limits. The handle's first solve is cold, and is not counted. */
static warm_tally measure(const char *path, int stride)
{
    mnqp_problem *problem = problem_in(path);
    mnqp_solver *solver = mnqp_solver_new();
    warm_tally first = {0}, tally = {0};
    solve_both(solver, problem, &first);
    if (stride > 0) {
        knock_out(solver, problem, stride, &tally);
    } else {
        move_limits(solver, problem, &tally);
    }
    printf("%s\t%d solves, %d optimal\twarm %.4f s\tcold %.4f s\tratio %.3f\t%.1e apart\n", path,
           tally.solves, tally.optimal, tally.warm, tally.cold, tally.warm / tally.cold,
           tally.apart);
    (void)fflush(stdout);
    mnqp_solver_free(solver);
    mnqp_problem_free(problem);
    return tally;
}

int main(int argc, char *argv[])
{
    if (argc >= 3 && argc <= 4 && strcmp(argv[1], "knock-outs") == 0) {
        long stride = argc == 4 ? strtol(argv[3], NULL, 10) : 1;
        return measure(argv[2], stride > 1 && stride < 1000000 ? (int)stride : 1).different > 0;
    }
    if (argc < 3 || strcmp(argv[1], "limits") != 0) {
        fputs("usage: warm_solves knock-outs FILE [STRIDE] | limits FILE...\n", stderr);
        return 2;
    }
    warm_tally total = {0};
    double logs = 0;
    for (int k = 2; k < argc; k++) {
        warm_tally tally = measure(argv[k], 0);
        total.warm += tally.warm;
        total.cold += tally.cold;
        total.different += tally.different;
        logs += log(tally.warm / tally.cold);
    }
    printf("ratio of the sums %.3f, geometric mean %.3f, %d answers differ\n",
           total.warm / total.cold, exp(logs / (argc - 2)), total.different);
    return total.different > 0;
}
