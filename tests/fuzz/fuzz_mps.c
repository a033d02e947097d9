/* Any bytes, through decompression and decoding to the MPS reader, give a valid problem or an
 * input error. */
#include "model/problem.h"
#include "read/detect.h"
#include "read/mps/problem.h"
#include "read/text.h"

#include "intent/matrices.h"
#include "model/options.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void read_warning(void *context, mnqp_log_level level, const char *line)
{
    (void)context;
    if (level != MNQP_LOG_WARNING || strlen(line) == 0) {
        abort();
    }
}

static bool is_sound(const mnqp_problem *problem)
{
    return problem_validate(problem, NULL) == MNQP_OK &&
           problem->row_names.count == problem->numbers.rows &&
           problem->column_names.count == problem->numbers.columns;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    mnqp_options options = *options_or_defaults(NULL);
    options.relax = size % 2 == 1;
    options.log = read_warning;
    text_buffer text;
    mnqp_problem *problem = NULL;
    mnqp_error error = {0};
    mnqp_code code = text_from_bytes(data, size, "fuzz", &text, &error);
    if (code == MNQP_OK) {
        (void)detect_content((text_span){text.bytes, text.length});
        (void)detect_other_format((text_span){text.bytes, text.length});
        code = mps_read_problem(text.bytes, text.length, "fuzz", &options, &problem, &error);
    }
    if (code == MNQP_OK ? !is_sound(problem) : code != MNQP_ERROR_INPUT || error.code != code) {
        abort();
    }
    mnqp_problem_free(problem);
    text_free(&text);
    return 0;
}
