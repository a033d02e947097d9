/* Each file of tests/cases/mps and tests/cases/lp has the outcome that expected.tsv there gives it,
 * and its JSON answer passes the check. */
#include "base/number.h"
#include "base/span.h"
#include "model/options.h"
#include "read/text.h"
#include "support/reading.h"

#include <ctype.h>
#include <math.h>

static const struct {
    const char *path;
    int samples;
} FOLDERS[] = {{SOURCE_ROOT "/tests/cases/mps", 51}, {SOURCE_ROOT "/tests/cases/lp", 39}};

/* `rest` holds the columns after the file's name: outcome, objective, and x or a word. */
static void assert_error(const char *path, mnqp_error *error, text_span rest)
{
    ck_assert_msg(span_starts_with(rest, "error\t\t"), "%s", error->message);
    rest = span_after(rest, strlen("error\t\t"));
    char word[64];
    text_span wanted = span_take_until(&rest, '\t');
    (void)snprintf(word, sizeof word, "%.*s", SHOW(wanted));
    char *cause =
        error->message + (span_starts_with(span_of(error->message), path) ? strlen(path) : 0);
    for (char *at = cause; *at != '\0'; at++) {
        *at = (char)tolower((unsigned char)*at);
    }
    ASSERT_HOLDS(cause, word);
}

static void assert_close(const char *path, double got, text_span wanted)
{
    double value = 0;
    ck_assert(number_parse(wanted.text, wanted.length, &value));
    ck_assert_msg(fabs(got - value) <= 1e-8 * fmax(1, fabs(value)), "%s: %.17g is not %g", path,
                  got, value);
}

static void assert_outcome(const char *path, const mnqp_result *result, int columns, text_span rest)
{
    const char *status = mnqp_status_name(mnqp_result_status(result));
    ck_assert_msg(span_equals(span_take_until(&rest, '\t'), span_of(status)), "%s is %s", path,
                  status);
    if (mnqp_result_status(result) == MNQP_OPTIMAL) {
        assert_close(path, mnqp_result_figure(result, MNQP_OBJECTIVE),
                     span_take_until(&rest, '\t'));
        text_span x = span_take_until(&rest, '\t');
        for (int j = 0; j < columns; j++) {
            assert_close(path, mnqp_result_vector(result, MNQP_X)[j], span_take_until(&x, ','));
        }
        ck_assert_uint_eq(x.length, 0);
    }
}

static void assert_stored_answer_holds(const char *path, const mnqp_problem *problem,
                                       const mnqp_result *result)
{
    char answer[SCRATCH_PATH_SIZE];
    write_scratch_file("", answer);
    FILE *stream = fopen(answer, "w");
    mnqp_error error;
    ASSERT_OK(mnqp_result_write(result, problem, MNQP_JSON, stream, &error), error);
    ck_assert_int_eq(fclose(stream), 0);
    bool holds = false;
    char reason[MNQP_MESSAGE_SIZE];
    mnqp_code code = mnqp_check_files(path, answer, 0, NULL, &holds, reason, &error);
    ck_assert_int_eq(unlink(answer), 0);
    ASSERT_OK(code, error);
    ck_assert_msg(holds, "%s: %s", path, reason);
}

static void try_sample(const char *folder, text_span row)
{
    char path[SCRATCH_PATH_SIZE];
    text_span file = span_take_until(&row, '\t');
    (void)snprintf(path, sizeof path, "%s/%.*s", folder, SHOW(file));
    text_span flags = row;
    for (int column = 0; column < 4; column++) {
        (void)span_take_until(&flags, '\t');
    }
    mnqp_options options = *options_or_defaults(NULL);
    options.relax = span_equals(flags, span_of("--relax"));
    mnqp_problem *problem = NULL;
    mnqp_result *result = NULL;
    mnqp_error error;
    if (mnqp_problem_read(path, &options, &problem, &error) != MNQP_OK ||
        mnqp_solve(problem, NULL, &result, &error) != MNQP_OK) {
        assert_error(path, &error, row);
    } else {
        assert_outcome(path, result, mnqp_problem_columns(problem), row);
        assert_stored_answer_holds(path, problem, result);
    }
    mnqp_result_free(result);
    mnqp_problem_free(problem);
}

START_TEST(every_sample_has_its_outcome)
{
    text_buffer table;
    mnqp_error error;
    char path[SCRATCH_PATH_SIZE];
    (void)snprintf(path, sizeof path, "%s/expected.tsv", FOLDERS[_i].path);
    ASSERT_OK(text_load(path, &table, &error), error);
    text_span rest = {table.bytes, table.length};
    (void)span_take_until(&rest, '\n');
    int tried = 0;
    for (; rest.length > 0; tried++) {
        try_sample(FOLDERS[_i].path, span_take_until(&rest, '\n'));
    }
    ck_assert_int_ge(tried, FOLDERS[_i].samples);
    text_free(&table);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("samples");
    TCase *tests = tcase_create("samples");
    tcase_add_loop_test(tests, every_sample_has_its_outcome, 0, COUNT_OF(FOLDERS));
    suite_add_tcase(suite, tests);
    return suite;
}
