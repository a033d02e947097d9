/* A ladder on a tiny problem, for the tests of its parts. */
#ifndef TESTS_SUPPORT_WORKBENCH_H
#define TESTS_SUPPORT_WORKBENCH_H

#include "engines/ladder.h"
#include "support/solving.h"

typedef struct {
    mnqp_problem *problem;
    mnqp_result *record;
    mnqp_options options;
    solve_run run;
    optimum_ladder ladder;
} workbench;

/* Every unit is 1, so that the numbers can be followed by hand. */
static inline void set_up(workbench *bench, const char *text, engine_choice engine)
{
    bench->problem = problem_from_text(text, NULL);
    bench->record = result_new(0, 0);
    ck_assert_ptr_nonnull(bench->record);
    bench->options = *options_or_defaults(NULL);
    bench->options.kernels = suite_kernels();
    bench->run = run_start(&bench->options, bench->record, NULL);
    ck_assert_int_eq(ladder_new(&bench->ladder, &bench->problem->numbers,
                                (unit_source){.is_scaled = true}, engine, &bench->run),
                     MNQP_OK);
}

static inline void tear_down(workbench *bench)
{
    ladder_free(&bench->ladder);
    mnqp_result_free(bench->record);
    mnqp_problem_free(bench->problem);
}

#endif
