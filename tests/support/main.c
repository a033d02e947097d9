#include "support/suite.h"

#include <cblas.h>
#include <stdbool.h>
#include <stdlib.h>

#ifdef HAVE_GOMP
void omp_set_max_active_levels(int levels);
#endif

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

    SRunner *runner = srunner_create(test_suite());
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
