/* stress [COUNT [FIRST-SEED [OPTION=VALUE...]]]
 *
 * Solves planted problems and lists those that are declined or wrong. Fails if any is wrong, or if
 * more than one in a thousand is declined. With a COUNT of 0 it writes that seed's problem as YAML.
 */
#include "stress/planted.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* At one in a thousand, a short run can have this many declined. */
enum { BY_CHANCE = 6 };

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
    if (!(*error <= 1e-6) || contradicted) {
        return WRONG;
    }
    return uniqueness == MNQP_UNDECIDED ? DECLINED : RIGHT;
}

static void try_seed(uint64_t seed, planted_problem *planted, const mnqp_options *options,
                     tally *total)
{
    planted_make(seed, planted);
    mnqp_result *result = dense_solve(&planted->problem, options);
    double error = 0;
    verdict outcome = judge(planted, result, &error);
    total->count[outcome]++;
    total->worst_error = error > total->worst_error ? error : total->worst_error;
    if (outcome != RIGHT || error > 1e-8) {
        static const char *const WORDS[] = {"rough", "declined", "WRONG"};
        printf("seed %" PRIu64 ": %s, %s for %s, error %.1e; %d by %d, scaling: %s%s\n", seed,
               WORDS[outcome],
               result == NULL ? "error" : mnqp_status_name(mnqp_result_status(result)),
               mnqp_status_name(planted->status), error, planted->problem.rows,
               planted->problem.columns, planted->scaling, planted->faint ? ", faint" : "");
    }
    mnqp_result_free(result);
}

static bool write_problem(uint64_t seed, planted_problem *planted)
{
    planted_make(seed, planted);
    mnqp_problem *problem = dense_to_problem(&planted->problem);
    bool written =
        problem != NULL && mnqp_problem_write(problem, MNQP_PROBLEM_YAML, stdout, NULL) == MNQP_OK;
    mnqp_problem_free(problem);
    for (int j = 0; planted->status == MNQP_OPTIMAL && j < planted->problem.columns; j++) {
        printf("# x%d = %.17g\n", j + 1, planted->x[j]);
    }
    return written;
}

static bool set_options(mnqp_options *options, int count, char *settings[])
{
    for (int k = 0; k < count; k++) {
        char *value = strchr(settings[k], '=');
        if (value != NULL) {
            *value++ = '\0';
        }
        if (value == NULL || mnqp_options_set(options, settings[k], value, NULL) != MNQP_OK) {
            (void)fprintf(stderr, "stress: bad option %s\n", settings[k]);
            return false;
        }
    }
    return true;
}

int main(int argc, char *argv[])
{
    long count = argc > 1 ? strtol(argv[1], NULL, 10) : 2000;
    uint64_t first = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;
    planted_problem *planted = malloc(sizeof *planted);
    mnqp_options *options = mnqp_options_new();
    bool passed = planted != NULL && options != NULL &&
                  (argc <= 3 || set_options(options, argc - 3, argv + 3));
    if (passed && count == 0) {
        passed = write_problem(first, planted);
    } else if (passed) {
        tally total = {{0}, 0};
        for (long k = 0; k < count; k++) {
            try_seed(first + (uint64_t)k, planted, options, &total);
        }
        printf("%ld right, %ld declined, %ld wrong; largest error %.1e\n", total.count[RIGHT],
               total.count[DECLINED], total.count[WRONG], total.worst_error);
        long declined = total.count[DECLINED];
        passed = total.count[WRONG] == 0 && (1000 * declined <= count || declined <= BY_CHANCE);
    }
    mnqp_options_free(options);
    free(planted);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
