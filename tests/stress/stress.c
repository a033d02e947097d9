/* stress [COUNT [FIRST-SEED [OPTION=VALUE...]]]
 *
 * Solves planted problems and lists those that are declined or wrong. Fails if any is wrong, or if
 * too many are declined. With a COUNT of 0 it writes that seed's problem as YAML. The options are
 * the library's, and stated=plainly|loose|dust|rounded. With no argument it tries each of those,
 * with the numerical proof alone, and other seeds on each kind of kernels that the processor has.
 */
#include "stress/planted.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A short run can have this many declined, however few that is in a long one. */
enum { BY_CHANCE = 6 };

static const struct {
    const char *name;
    long count;           /* in the run with no argument */
    double most_declined; /* as a share */
} WAYS[RESTATEMENTS] = {[STATED_PLAINLY] = {"plainly", 700, 1e-3},
                        [WITH_LOOSE_ROWS] = {"loose", 200, 1e-2},
                        [WITH_DUST] = {"dust", 200, 1e-2},
                        [ROUNDED] = {"rounded", 700, 3e-2}};

typedef struct {
    planted_problem planted;
    restatement how;
    mnqp_options *options;
} stress_run;

typedef enum { RIGHT, DECLINED, WRONG } verdict;

typedef struct {
    long count[WRONG + 1];
    double worst_error;
} tally;

static verdict judge(const planted_problem *planted, const mnqp_result *result, double *error)
{
    mnqp_status status = result == NULL ? MNQP_INACCURATE : mnqp_result_status(result);
    if (status != planted->status) {
        return result != NULL && status == MNQP_INACCURATE ? DECLINED : WRONG;
    }
    if (status != MNQP_OPTIMAL) {
        return RIGHT;
    }
    mnqp_uniqueness uniqueness = mnqp_result_uniqueness(result);
    *error = dense_error(mnqp_result_vector(result, MNQP_X), planted->x, planted->problem.columns);
    bool contradicted = uniqueness != planted->uniqueness && uniqueness != MNQP_UNDECIDED &&
                        planted->uniqueness != MNQP_UNDECIDED;
    if (!(*error <= fmax(1e-6, planted->digits > 0 ? pow(10, 4 - planted->digits) : 0)) ||
        contradicted) {
        return WRONG;
    }
    return uniqueness == MNQP_UNDECIDED ? DECLINED : RIGHT;
}

static void try_seed(uint64_t seed, stress_run *run, tally *total)
{
    planted_problem *planted = &run->planted;
    planted_make(seed, run->how, planted);
    char digits[16];
    (void)snprintf(digits, sizeof digits, "%d", planted->digits);
    bool ready = mnqp_options_set(run->options, "digits", planted->digits > 0 ? digits : "auto",
                                  NULL) == MNQP_OK;
    mnqp_result *result = ready ? dense_solve(&planted->problem, run->options) : NULL;
    double error = 0;
    verdict outcome = judge(planted, result, &error);
    total->count[outcome]++;
    total->worst_error = error > total->worst_error ? error : total->worst_error;
    if (outcome != RIGHT || (error > 1e-8 && planted->digits == 0)) {
        static const char *const WORDS[] = {"rough", "declined", "WRONG"};
        printf("seed %" PRIu64 ": %s, %s for %s, error %.1e; %d by %d, scaling: %s%s\n", seed,
               WORDS[outcome],
               result == NULL ? "error" : mnqp_status_name(mnqp_result_status(result)),
               mnqp_status_name(planted->status), error, planted->problem.rows,
               planted->problem.columns, planted->scaling, planted->faint ? ", faint" : "");
    }
    mnqp_result_free(result);
}

static bool write_problem(uint64_t seed, stress_run *run)
{
    planted_problem *planted = &run->planted;
    planted_make(seed, run->how, planted);
    if (planted->digits > 0) {
        printf("digits: %d\n", planted->digits);
    }
    mnqp_problem *problem = dense_to_problem(&planted->problem);
    bool written =
        problem != NULL && mnqp_problem_write(problem, MNQP_PROBLEM_YAML, stdout, NULL) == MNQP_OK;
    mnqp_problem_free(problem);
    for (int j = 0; planted->status == MNQP_OPTIMAL && j < planted->problem.columns; j++) {
        printf("# x%d = %.17g\n", j + 1, planted->x[j]);
    }
    return written;
}

static bool set_option(stress_run *run, char *setting)
{
    char *value = strchr(setting, '=');
    if (value == NULL) {
        return false;
    }
    *value++ = '\0';
    if (strcmp(setting, "stated") != 0) {
        return mnqp_options_set(run->options, setting, value, NULL) == MNQP_OK;
    }
    for (run->how = 0; run->how < RESTATEMENTS; run->how++) {
        if (strcmp(value, WAYS[run->how].name) == 0) {
            return true;
        }
    }
    return false;
}

static bool try_seeds(uint64_t first, long count, stress_run *run)
{
    tally total = {{0}, 0};
    for (long k = 0; k < count; k++) {
        try_seed(first + (uint64_t)k, run, &total);
    }
    long declined = total.count[DECLINED];
    printf("stated %s: %ld right, %ld declined, %ld wrong; largest error %.1e\n",
           WAYS[run->how].name, total.count[RIGHT], declined, total.count[WRONG],
           total.worst_error);
    return total.count[WRONG] == 0 &&
           ((double)declined <= WAYS[run->how].most_declined * (double)count ||
            declined <= BY_CHANCE);
}

static bool try_every_way(stress_run *run)
{
    static const char *const KERNELS[] = {"portable", "avx2", "avx512"};
    bool passed = mnqp_options_set(run->options, "proof", "numerical", NULL) == MNQP_OK;
    for (size_t k = 0; k < sizeof KERNELS / sizeof *KERNELS &&
                       mnqp_options_set(run->options, "kernels", KERNELS[k], NULL) == MNQP_OK;
         k++) {
        printf("kernels %s\n", KERNELS[k]);
        for (run->how = 0; run->how < RESTATEMENTS; run->how++) {
            long count = WAYS[run->how].count;
            passed = try_seeds(1 + k * (uint64_t)count, count, run) && passed;
        }
    }
    return passed;
}

static bool run_as_asked(stress_run *run, int argc, char *argv[])
{
    if (argc == 1) {
        return try_every_way(run);
    }
    for (int k = 3; k < argc; k++) {
        if (!set_option(run, argv[k])) {
            (void)fprintf(stderr, "stress: bad option %s\n", argv[k]);
            return false;
        }
    }
    long count = strtol(argv[1], NULL, 10);
    uint64_t first = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;
    return count == 0 ? write_problem(first, run) : try_seeds(first, count, run);
}

int main(int argc, char *argv[])
{
    stress_run *run = calloc(1, sizeof *run);
    if (run == NULL) {
        return EXIT_FAILURE;
    }
    run->options = mnqp_options_new();
    bool passed = run->options != NULL && run_as_asked(run, argc, argv);
    mnqp_options_free(run->options);
    free(run);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
