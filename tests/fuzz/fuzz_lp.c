/* Any bytes give the LP reader a valid problem or an input error, and what the writer makes of
 * that problem reads back the same. */
#include "intent/matrices.h"
#include "read/detect.h"
#include "read/lp/problem.h"
#include "read/text.h"
#include "write/problem.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool reads_back(const mnqp_problem *problem)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    if (stream == NULL) {
        return false;
    }
    mnqp_code code = mnqp_problem_write(problem, MNQP_PROBLEM_LP, stream, NULL);
    mnqp_problem *copy = NULL;
    bool same = fclose(stream) == 0 && code == MNQP_OK &&
                mnqp_problem_parse(text, length, "copy", NULL, &copy, NULL) == MNQP_OK &&
                same_model(problem, copy);
    mnqp_problem_free(copy);
    free(text);
    return same || (code == MNQP_ERROR_INPUT && length == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    mnqp_options options = *options_or_defaults(NULL);
    options.relax = size % 2 == 1;
    text_buffer text;
    mnqp_problem *problem = NULL;
    mnqp_error error = {0};
    mnqp_code code = text_from_bytes(data, size, "fuzz", &text, &error);
    if (code == MNQP_OK) {
        text_span whole = {text.bytes, text.length};
        (void)detect_content(whole);
        (void)detect_other_format(whole);
        code = lp_read_problem(whole, "fuzz", &options, &problem, &error);
    }
    bool sound = code == MNQP_OK ? problem_validate(problem, NULL) == MNQP_OK && reads_back(problem)
                                 : code == MNQP_ERROR_INPUT && error.code == code;
    if (!sound) {
        abort();
    }
    mnqp_problem_free(problem);
    text_free(&text);
    return 0;
}
