/* The general form: an objective, bounds and constraints over named variables. */
#include "read/yaml/forms.h"

#include "read/yaml/matrix.h"
#include "read/yaml/vector.h"

enum { VARIABLES = COMMON_KEYS, SENSE, OBJECTIVE, BOUNDS, CONSTRAINTS, REGULARIZE, AUXILIARY };
static const char *const KEYS[] = {COMMON_KEY_WORDS, "variables", "sense",
                                   "objective",      "bounds",    "constraints",
                                   "regularize",     "auxiliary", NULL};

static mnqp_code check_absolute_costs(const yaml_reader *reader, const doc_node *node)
{
    const problem_draft *draft = &reader->draft;
    for (int j = 0; node != NULL && j < draft->column_count; j++) {
        double cost = draft->columns[j].absolute_cost;
        if (draft->maximize ? cost > 0 : cost < 0) {
            reader_report(reader, node,
                          "abs: the problem is not convex: the objective rewards |%.*s|",
                          SHOW(span_of(names_get(&draft->column_names, j))));
            return reader->error->code = MNQP_ERROR_NONCONVEX;
        }
    }
    return MNQP_OK;
}

static mnqp_code read_objective(yaml_reader *reader, const doc_node *node, const axis *variables)
{
    enum { QUADRATIC, LINEAR, ABS, CONSTANT, COUNT };
    static const char *const keys[] = {"quadratic", "linear", "abs", "constant", NULL};
    const doc_node *values[COUNT];
    TRY(reader_fields(reader, node, "objective", keys, values));
    draft_column none, *columns = variables->count > 0 ? reader->draft.columns : &none;
    TRY(matrix_read_quadratic(reader, values[QUADRATIC], "quadratic", variables, 1));
    TRY(vector_read(reader, values[LINEAR], (vector_rule){.what = "linear"}, variables,
                    &columns->cost, sizeof *columns));
    TRY(vector_read(reader, values[ABS], (vector_rule){.what = "abs"}, variables,
                    &columns->absolute_cost, sizeof *columns));
    TRY(check_absolute_costs(reader, values[ABS]));
    return reader_number(reader, values[CONSTANT], "constant", NUMBER_FINITE,
                         &reader->draft.constant);
}

static mnqp_code read_auxiliary(yaml_reader *reader, const doc_node *node)
{
    static const char *const keys[] = {"variables", "constraints", NULL};
    problem_draft *draft = &reader->draft;
    const doc_node *values[2];
    TRY(reader_fields(reader, node, "auxiliary", keys, values));
    TRY(reader_count(reader, values[0], keys[0], &draft->auxiliary_columns));
    TRY(reader_count(reader, values[1], keys[1], &draft->auxiliary_rows));
    if (node != NULL && (draft->auxiliary_columns > draft->column_count ||
                         draft->auxiliary_rows > draft->row_count)) {
        return REFUSE(reader, node, "auxiliary: there are only %d variables and %d constraints",
                      draft->column_count, draft->row_count);
    }
    return MNQP_OK;
}

static mnqp_code read_general(yaml_reader *reader, const doc_node *const values[],
                              mnqp_problem **problem)
{
    static const char *const senses[] = {"minimize", "maximize", "minimise", "maximise",
                                         "min",      "max",      NULL};
    int sense = 0;
    TRY(reader_choice(reader, values[SENSE], "sense", senses, &sense));
    reader->draft.maximize = sense % 2 == 1;

    axis variables = {0};
    TRY(part_require(reader, values[VARIABLES], "a problem", "variables"));
    TRY(part_variables(reader, values[VARIABLES], &variables));
    TRY(read_objective(reader, values[OBJECTIVE], &variables));
    TRY(part_bounds(reader, values[BOUNDS], &variables));
    TRY(part_constraints(reader, values[CONSTRAINTS], &variables));
    TRY(part_regularize(reader, values[REGULARIZE]));
    TRY(read_auxiliary(reader, values[AUXILIARY]));
    return draft_finish(&reader->draft, problem, reader->error);
}

const yaml_form GENERAL_FORM = {KEYS, read_general};
