#include "read/mps/problem.h"

#include "model/options.h"
#include "read/mps/reader.h"

#include <math.h>
#include <stdlib.h>

static void release_reader(mps_reader *reader)
{
    names_free(&reader->row_names);
    names_free(&reader->free_row_names);
    names_free(&reader->column_names);
    names_free(&reader->positions);
    triplets_free(&reader->entries);
    triplets_free(&reader->quadratic);
    free(reader->rows);
    free(reader->columns);
    free(reader->quadratic_line);
}

static mnqp_code fill_problem(mps_reader *reader, mnqp_problem *problem)
{
    program *numbers = &problem->numbers;
    problem->name = POOL_ARRAY(&problem->pool, char, reader->name.length + 1);
    if (problem->name == NULL || !csc_from_triplets(&numbers->a, numbers->rows, numbers->columns,
                                                    &reader->entries, &problem->pool)) {
        return error_memory(reader->error);
    }
    triplets_free(&reader->entries);
    memcpy(problem->name, reader->name.text, reader->name.length);
    mps_finish_columns(reader, numbers);
    TRY(mps_finish_rows(reader, numbers));
    TRY(mps_finish_quadratic(reader, problem));
    problem->row_names = reader->row_names;
    problem->column_names = reader->column_names;
    reader->row_names = reader->column_names = (name_table){0};
    return MNQP_OK;
}

static mnqp_code attempt(mps_reader *reader, text_span text, mnqp_problem **problem)
{
    TRY(mps_read_sections(reader, text));
    mnqp_problem *made = problem_allocate(reader->row_names.count, reader->column_names.count);
    mnqp_code code = made == NULL ? error_memory(reader->error) : fill_problem(reader, made);
    if (code == MNQP_OK) {
        mps_finish_objective(reader, text, made);
        *problem = made;
    } else {
        mnqp_problem_free(made);
    }
    return code;
}

mnqp_code mps_read_problem(const char *text, size_t length, const char *path,
                           const mnqp_options *options, mnqp_problem **problem, mnqp_error *error)
{
    *problem = NULL;
    mnqp_code code = MNQP_ERROR_INPUT;
    int furthest = -1;
    for (mps_layout layout = LAYOUT_FREE;
         code == MNQP_ERROR_INPUT && layout <= LAYOUT_FIXED_CHARACTERS; layout++) {
        mnqp_error failure = {0};
        mps_reader reader = {.path = path,
                             .error = &failure,
                             .layout = layout,
                             .options = options_or_defaults(options),
                             .name = span_of(""),
                             .objective_rhs = NAN};
        code = attempt(&reader, (text_span){text, length}, problem);
        if (code == MNQP_OK) {
            mps_send_warnings(&reader, options);
        } else if (error != NULL && (code != MNQP_ERROR_INPUT || reader.line_number > furthest)) {
            furthest = reader.line_number;
            *error = failure;
        }
        release_reader(&reader);
    }
    return code;
}
