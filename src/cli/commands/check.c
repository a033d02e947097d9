#include "cli/console.h"
#include "cli/output.h"

#include <stdlib.h>

exit_code command_check(const cli_request *request)
{
    const char *flag = request->flag[FLAG_TOLERANCE]; /* mnqp_options_set has validated it */
    double tolerance = flag != NULL ? strtod(flag, NULL) : 0;
    bool holds = false;
    char reason[MNQP_MESSAGE_SIZE] = "";
    mnqp_error error;
    if (mnqp_check_scenarios(request->operands[0], request->operands[1],
                             request->flag[FLAG_SCENARIOS], tolerance, request->options, &holds,
                             reason, &error) != MNQP_OK) {
        console_say("%s", error.message);
        return CODE_ERROR;
    }

    output_file output;
    if (!output_open(&output, NULL)) {
        return CODE_ERROR;
    }
    fputs(holds ? "verified: " : "rejected: ", output.stream);
    mnqp_text_write(reason, MNQP_TEXT, output.stream);
    fputc('\n', output.stream);
    if (!output_commit(&output)) {
        return CODE_ERROR;
    }
    return holds ? CODE_SUCCESS : CODE_UNCERTIFIED;
}
