#include "write/answer.h"

#include <errno.h>
#include <string.h>

static mnqp_code write_record(const answer_record *record, mnqp_answer_format format, FILE *stream,
                              mnqp_error *error)
{
    static void (*const WRITERS[])(const answer_record *,
                                   FILE *) = {[MNQP_TEXT] = answer_write_text,
                                              [MNQP_JSON] = answer_write_json,
                                              [MNQP_CSV] = answer_write_csv,
                                              [MNQP_SOL] = answer_write_sol};
    if (stream == NULL || (unsigned)format > MNQP_SOL) {
        return error_set(error, MNQP_ERROR_USAGE, "an answer needs a stream and a known format");
    }
    WRITERS[format](record, stream);
    if (fflush(stream) == 0 && !ferror(stream)) {
        return MNQP_OK;
    }
    char cause[128] = "";
    (void)strerror_r(errno, cause, sizeof cause);
    return error_set(error, MNQP_ERROR_IO, "cannot write: %s", cause);
}

static answer_record record_of(const mnqp_problem *problem, const char *status, const double x[])
{
    return (answer_record){.name = problem->name,
                           .path = problem->path != NULL ? problem->path : "",
                           .status = status,
                           .scenario = problem->scenario.name,
                           .problem = problem,
                           .x = x};
}

mnqp_code mnqp_result_write(const mnqp_result *result, const mnqp_problem *problem,
                            mnqp_answer_format format, FILE *stream, mnqp_error *error)
{
    return mnqp_result_write_for(result, problem, NULL, format, stream, error);
}

mnqp_code mnqp_result_write_for(const mnqp_result *result, const mnqp_problem *problem,
                                const mnqp_options *options, mnqp_answer_format format,
                                FILE *stream, mnqp_error *error)
{
    if (result == NULL || problem == NULL || !result_fits(result, problem)) {
        return error_set(error, MNQP_ERROR_USAGE, "an answer needs a result and its own problem");
    }
    const double *x = result->status == MNQP_INFEASIBLE ? NULL : result->vector[MNQP_X];
    answer_record record = record_of(problem, mnqp_status_name(result->status), x);
    record.result = result;
    record.with_ranges = result->ranges.asked;
    record.with_rows = options_or_defaults(options)->rows;
    memory_pool pool = {0};
    mnqp_code code = MNQP_OK;
    if (x != NULL && (format == MNQP_JSON || format == MNQP_TEXT || record.with_rows)) {
        double *values = POOL_ARRAY(&pool, double, problem->user_rows);
        code = values == NULL ? error_memory(error)
                              : mnqp_result_row_values(result, problem, values, error);
        record.row_values = values;
    }
    code = code == MNQP_OK ? write_record(&record, format, stream, error) : code;
    pool_release(&pool);
    return code;
}

mnqp_code mnqp_point_write(const mnqp_problem *problem, const double x[], mnqp_answer_format format,
                           FILE *stream, mnqp_error *error)
{
    if (problem == NULL || x == NULL) {
        return error_set(error, MNQP_ERROR_USAGE, "a point needs its problem and its values");
    }
    answer_record record = record_of(problem, "point", x);
    return write_record(&record, format, stream, error);
}

static mnqp_code write_failure(answer_record record, bool stopped, mnqp_answer_format format,
                               FILE *stream, mnqp_error *error)
{
    if (record.name == NULL || record.path == NULL || record.message == NULL) {
        return error_set(error, MNQP_ERROR_USAGE, "a failure needs a name, a path and a message");
    }
    record.status = stopped ? "limit" : "error";
    return write_record(&record, format, stream, error);
}

mnqp_code mnqp_failure_write(const char *name, const char *path, const char *message, bool stopped,
                             mnqp_answer_format format, FILE *stream, mnqp_error *error)
{
    answer_record record = {.name = name, .path = path, .message = message};
    return write_failure(record, stopped, format, stream, error);
}

mnqp_code mnqp_failure_write_for(const mnqp_problem *problem, const mnqp_options *options,
                                 const char *path, const char *message, bool stopped,
                                 mnqp_answer_format format, FILE *stream, mnqp_error *error)
{
    answer_record record =
        problem != NULL ? record_of(problem, NULL, NULL) : (answer_record){.name = ""};
    record.path = path;
    record.message = message;
    record.with_ranges = options_or_defaults(options)->ranges;
    record.with_rows = options_or_defaults(options)->rows;
    return write_failure(record, stopped, format, stream, error);
}
