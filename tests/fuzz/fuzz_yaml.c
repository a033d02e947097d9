/* Any text is a problem or an error. A problem survives YAML bit for bit, and QPS too unless that
 * writer refuses it before the first byte. Run with: tests/fuzz/run.sh yaml */
#include <stdlib.h>
#include <string.h>

#include "read/table/sheet.h"
#include "read/text.h"
#include "read/yaml/problem.h"
#include "write/problem.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_round_trip(const mnqp_problem *problem, mnqp_problem_format format)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    if (stream == NULL) {
        abort();
    }
    mnqp_code code = mnqp_problem_write(problem, format, stream, NULL);
    if (fclose(stream) != 0) {
        abort();
    }
    mnqp_problem *copy = NULL;
    bool refused = code == MNQP_ERROR_INPUT && format == MNQP_PROBLEM_QPS && length == 0;
    if (!refused && (mnqp_problem_parse(text, length, "copy", NULL, &copy, NULL) != MNQP_OK ||
                     !same_model(problem, copy))) {
        abort();
    }
    mnqp_problem_free(copy);
    free(text);
}

/* Keeps the text from naming a file outside data/, and from declaring a size that is allowed but
 * slow. Escapes could spell either, so those for ASCII are spoilt. */
static void confine(char *text)
{
    for (char *at = text; *at != '\0'; at++) {
        if (*at == '/' || (*at == '\\' && (at[1] == '\0' || strchr("xU\r\n", at[1]) != NULL ||
                                           strncmp(at + 1, "u00", 3) == 0))) {
            *at = '_';
        }
    }
    for (char *at = text; *at != '\0';) {
        size_t digits = strspn(at, "0123456789");
        bool whole = at == text || at[-1] != '.';
        int value = cell_whole((text_span){at, digits});
        if (whole && value >= 400 && value <= MOST_ORDER) {
            memset(at, '0', digits - 2);
        }
        at += digits > 0 ? digits : 1;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    text_buffer text = {0};
    if (text_from_bytes(data, size, "input", &text, NULL) != MNQP_OK) {
        return 0;
    }
    confine(text.bytes);
    mnqp_problem *problem = NULL;
    mnqp_error error = {0};
    mnqp_code code = yaml_read_problem(text.bytes, text.length, SOURCE_ROOT "/data/input.yaml",
                                       NULL, &problem, &error);
    if (code == MNQP_OK) {
        check_round_trip(problem, MNQP_PROBLEM_YAML);
        check_round_trip(problem, MNQP_PROBLEM_QPS);
    } else if (problem != NULL || error.code != code || error.message[0] == '\0') {
        abort();
    }
    mnqp_problem_free(problem);
    text_free(&text);
    return 0;
}
