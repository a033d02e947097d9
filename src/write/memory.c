/* The writers, with memory in place of a stream. */
#include "base/error.h"

#include <stdlib.h>

typedef struct {
    FILE *stream;
    char *text;
    size_t length;
} memory_file;

/* `code` is the writer's. A stream in memory can fail for one reason only. */
static mnqp_code close_memory(memory_file *file, mnqp_code code, char **text, size_t *length,
                              mnqp_error *error)
{
    bool closed = file->stream != NULL && fclose(file->stream) == 0 && file->text != NULL;
    if (code == MNQP_ERROR_IO || (code == MNQP_OK && !closed)) {
        code = error_memory(error);
    }
    if (code != MNQP_OK) {
        free(file->text);
        *file = (memory_file){0};
    }
    *text = file->text;
    if (length != NULL) {
        *length = file->length;
    }
    return code;
}

mnqp_code mnqp_problem_write_memory(const mnqp_problem *problem, mnqp_problem_format format,
                                    char **text, size_t *length, mnqp_error *error)
{
    memory_file file = {0};
    file.stream = open_memstream(&file.text, &file.length);
    mnqp_code code = file.stream == NULL ? MNQP_ERROR_IO
                                         : mnqp_problem_write(problem, format, file.stream, error);
    return close_memory(&file, code, text, length, error);
}

mnqp_code mnqp_result_write_memory(const mnqp_result *result, const mnqp_problem *problem,
                                   mnqp_answer_format format, char **text, size_t *length,
                                   mnqp_error *error)
{
    memory_file file = {0};
    file.stream = open_memstream(&file.text, &file.length);
    mnqp_code code = file.stream == NULL
                         ? MNQP_ERROR_IO
                         : mnqp_result_write(result, problem, format, file.stream, error);
    return close_memory(&file, code, text, length, error);
}
