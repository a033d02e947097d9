/* warm_solves knock-outs FILE
 * warm_solves limits SIZE FILE...
 *
 * Solves a series of scenarios with one solver handle and cold, in alternating blocks, and prints
 * the ratio of the CPU times. The first form fixes each variable at 0. The second has 100
 * scenarios, each of which moves every row's limits by a random share of about SIZE of themselves:
 * an inequality's outwards, so that the problem stays feasible. Fails if a status, a verdict on
 * uniqueness or an x differs. */
#include "base/random.h"
#include "bench/posing.h"
#include "model/result.h"

#include <string.h>

enum { STEPS = 100, BLOCK = 50 };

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

/* A size of 0 stands for the knock-outs. `base` is a second copy of the problem. */
static void pose(mnqp_problem *problem, const program *base, double size, int number)
{
    if (size == 0) {
        const mnqp_change changes[] = {{MNQP_LOWER, number, 0}, {MNQP_UPPER, number, 0}};
        MUST(mnqp_problem_set_scenario(problem, "out", changes, 2, &error));
        return;
    }
    random_stream random = {(uint64_t)number << 32U};
    for (int i = 0; i < base->rows; i++) {
        double share = size * random_normal(&random);
        double lower = base->row_lower[i], upper = base->row_upper[i];
        problem->numbers.row_lower[i] =
            lower + (lower == upper ? share * lower : -fabs(share * lower));
        problem->numbers.row_upper[i] =
            upper + (lower == upper ? share * upper : fabs(share * upper));
    }
}

typedef struct {
    mnqp_problem *problem, *base;
    double size;
    int first, count;
} scenario_block;

/* Cold if there is no solver. Returns the CPU seconds, less those of posing the scenarios. */
static double solve_block(mnqp_solver *solver, const scenario_block *block, mnqp_result *results[])
{
    double began = cpu_seconds();
    for (int k = 0; k < block->count; k++) {
        pose(block->problem, &block->base->numbers, block->size, block->first + k);
    }
    double posed = cpu_seconds();
    for (int k = 0; k < block->count; k++) {
        pose(block->problem, &block->base->numbers, block->size, block->first + k);
        MUST(mnqp_solver_solve(solver, block->problem, NULL, &results[k], &error));
    }
    return (cpu_seconds() - posed) - (posed - began);
}

/* The handle's first solve, of the base problem, is cold and is not counted. */
static warm_tally measure(const char *path, double size)
{
    scenario_block block = {.problem = problem_in(path), .base = problem_in(path), .size = size};
    int columns = block.base->user_columns, total = size == 0 ? columns : STEPS;
    mnqp_solver *solver = mnqp_solver_new();
    mnqp_result *warm[BLOCK], *cold[BLOCK];
    MUST(mnqp_solver_solve(solver, block.base, NULL, warm, &error));
    mnqp_result_free(warm[0]);
    warm_tally tally = {0};
    for (; block.first < total; block.first += BLOCK) {
        block.count = total - block.first < BLOCK ? total - block.first : BLOCK;
        tally.warm += solve_block(solver, &block, warm);
        tally.cold += solve_block(NULL, &block, cold);
        for (int k = 0; k < block.count; k++) {
            judge(warm[k], cold[k], columns, &tally);
            mnqp_result_free(warm[k]);
            mnqp_result_free(cold[k]);
        }
    }
    printf("%s\t%d solves, %d optimal\twarm %.4f s\tcold %.4f s\tratio %.3f\t%.1e apart\n", path,
           tally.solves, tally.optimal, tally.warm, tally.cold, tally.warm / tally.cold,
           tally.apart);
    (void)fflush(stdout);
    mnqp_solver_free(solver);
    mnqp_problem_free(block.problem);
    mnqp_problem_free(block.base);
    return tally;
}

int main(int argc, char *argv[])
{
    if (argc == 3 && strcmp(argv[1], "knock-outs") == 0) {
        return measure(argv[2], 0).different > 0;
    }
    double size = argc > 3 && strcmp(argv[1], "limits") == 0 ? strtod(argv[2], NULL) : 0;
    if (!(size > 0)) {
        fputs("usage: warm_solves knock-outs FILE | limits SIZE FILE...\n", stderr);
        return 2;
    }
    warm_tally total = {0};
    double logs = 0;
    for (int k = 3; k < argc; k++) {
        warm_tally tally = measure(argv[k], size);
        total.warm += tally.warm;
        total.cold += tally.cold;
        total.different += tally.different;
        logs += log(tally.warm / tally.cold);
    }
    printf("ratio of the sums %.3f, geometric mean %.3f, %d answers differ\n",
           total.warm / total.cold, exp(logs / (argc - 3)), total.different);
    return total.different > 0;
}
