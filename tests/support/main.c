#include "support/suite.h"

#include <cblas.h>
#include <stdbool.h>
#include <stdlib.h>

#ifdef HAVE_GOMP
void omp_set_max_active_levels(int levels);
#endif

static kernel_choice kernels;

kernel_choice suite_kernels(void)
{
    return kernels;
}

/* How many cases with the tag, or with NULL of all, have run; -1 if any failed. */
static int run_cases(const char *tag)
{
    SRunner *runner = srunner_create(test_suite());
    srunner_run_tagged(runner, NULL, NULL, tag, NULL, CK_ENV);
    int count = srunner_ntests_failed(runner) == 0 ? srunner_ntests_run(runner) : -1;
    srunner_free(runner);
    return count;
}

int main(void)
{
    /* Check's own 4 s is too short for a sanitized build on a busy machine. */
    if (setenv("CK_DEFAULT_TIMEOUT", "300", 0) != 0) {
        return EXIT_FAILURE;
    }

    /* One thread, as in the program; Check forks, and a forked OpenMP team hangs. */
    openblas_set_num_threads(1);
#ifdef HAVE_GOMP
    omp_set_max_active_levels(0);
#endif

    kernels = options_kernels(options_or_defaults(NULL));
    bool passed = run_cases(NULL) > 0;
    /* For a build that is too slow to repeat them on the other kinds. */
    kernels = getenv("BEST_KERNELS_ONLY") != NULL ? KERNELS_PORTABLE : kernels;
    for (int count = 1; passed && count > 0 && kernels-- > KERNELS_PORTABLE; passed = count >= 0) {
        count = run_cases(NUMERICAL);
    }
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
