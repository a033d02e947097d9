/* Any bytes, read as a stored answer and as a file of near values, give a verdict or an input
 * error. The problem is feasible and bounded, and its answer is x = (1, 1). */
#include "intent/matrices.h"
#include "model/problem.h"
#include "model/result.h"
#include "read/answer/norm.h"
#include "read/answer/record.h"
#include "read/text.h"

#include <math.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char PROBLEM[] =
    "ROWS\n N c\n G r\nCOLUMNS\n a c 1 r 1\n b c 1 r 1\nRHS\n r 2\nENDATA";

static void require(bool condition)
{
    if (!condition) {
        abort();
    }
}

static void verify(text_span text, mnqp_problem *problem)
{
    mnqp_error error;
    json_value root;
    stored_answer record;
    mnqp_result *result = NULL;
    bool own_norm = false;
    if (json_parse(text, "fuzz", &root, &error) != MNQP_OK ||
        record_open(root, &record, &error) != MNQP_OK ||
        record_apply_norm(&record, problem, &own_norm, &error) != MNQP_OK ||
        record_to_result(&record, problem, &result, &error) != MNQP_OK) {
        require(error.code == MNQP_ERROR_INPUT);
        return;
    }
    bool holds = false;
    char reason[MNQP_MESSAGE_SIZE];
    result->tolerance = 1e-9;
    require(mnqp_result_check(result, problem, &holds, reason, &error) == MNQP_OK);
    if (holds) {
        require(result->status == MNQP_OPTIMAL);
        const double *x = result->vector[MNQP_X];
        require(own_norm || hypot(x[0] - 1, x[1] - 1) < 1e-6);
    }
    mnqp_result_free(result);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    text_buffer text;
    if (text_from_bytes(data, size, "fuzz", &text, NULL) != MNQP_OK) {
        return 0;
    }
    mnqp_problem *problem = NULL;
    require(mnqp_problem_parse(PROBLEM, strlen(PROBLEM), "problem", NULL, &problem, NULL) ==
            MNQP_OK);
    text_span span = {text.bytes, text.length};
    verify(span, problem);
    mnqp_error error;
    mnqp_code code = norm_from_text(problem, MNQP_NEAR, span, "fuzz", NULL, &error);
    require(code == MNQP_OK || code == MNQP_ERROR_INPUT);
    require(problem_validate(problem, NULL) == MNQP_OK);
    mnqp_problem_free(problem);
    text_free(&text);
    return 0;
}
