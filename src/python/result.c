/* A result as a dict. What the result does not have is left out. */
#include "python/core.h"

#include <math.h>

static const struct {
    const char *name;
    mnqp_vector which;
    bool by_row;
} VECTORS[] = {
    {"x", MNQP_X, false},
    {"row_duals", MNQP_ROW_DUALS, true},
    {"column_duals", MNQP_COLUMN_DUALS, false},
    {"farkas_rows", MNQP_FARKAS_ROWS, true},
    {"farkas_columns", MNQP_FARKAS_COLUMNS, false},
    {"ray", MNQP_RAY, false},
    {"least", MNQP_LEAST, false},
    {"greatest", MNQP_GREATEST, false},
};

static const struct {
    const char *name;
    mnqp_figure which;
    bool whole;
} FIGURES[] = {
    {"objective", MNQP_OBJECTIVE, false},
    {"best_objective", MNQP_BEST_OBJECTIVE, false},
    {"norm", MNQP_NORM, false},
    {"error_estimate", MNQP_ERROR_ESTIMATE, false},
    {"residual", MNQP_FIT_RESIDUAL, false},
    {"seconds", MNQP_SOLVE_SECONDS, false},
    {"dimension", MNQP_DIMENSION, true},
    {"digits", MNQP_DIGITS, true},
};

/* Takes a new reference over. */
static bool put(PyObject *fields, const char *name, PyObject *value)
{
    bool done =
        value != NULL && (value == Py_None || PyDict_SetItemString(fields, name, value) == 0);
    Py_XDECREF(value);
    return done;
}

static PyObject *uniqueness_to_python(mnqp_uniqueness uniqueness)
{
    return uniqueness == MNQP_UNDECIDED ? Py_NewRef(Py_None)
                                        : PyBool_FromLong(uniqueness == MNQP_UNIQUE);
}

static PyObject *row_values(const mnqp_result *result, const mnqp_problem *problem)
{
    if (mnqp_result_vector(result, MNQP_X) == NULL) {
        return Py_NewRef(Py_None);
    }
    int rows = mnqp_problem_rows(problem);
    double *values = calloc((size_t)rows + 1, sizeof *values);
    if (values == NULL) {
        return PyErr_NoMemory();
    }
    mnqp_error error;
    PyObject *array = mnqp_result_row_values(result, problem, values, &error) == MNQP_OK
                          ? doubles_to_python(values, rows)
                          : raise_error(&error);
    free(values);
    return array;
}

static PyObject *notes(const mnqp_result *result)
{
    PyObject *list = PyList_New(0);
    for (int k = 0; list != NULL && mnqp_result_note(result, k) != NULL; k++) {
        if (!append_new(list, text_to_python(mnqp_result_note(result, k)))) {
            Py_CLEAR(list);
        }
    }
    return list;
}

static PyObject *limit_to_python(const mnqp_limit *limit, const mnqp_problem *problem)
{
    const char *name = limit->is_row ? mnqp_problem_row_name(problem, limit->index)
                                     : mnqp_problem_column_name(problem, limit->index);
    return Py_BuildValue("sNis", limit->is_row ? "row" : "column", text_to_python(name),
                         limit->index, limit->is_upper ? "upper" : "lower");
}

static bool put_conflict(PyObject *fields, const mnqp_result *result, const mnqp_problem *problem)
{
    if (mnqp_result_conflict(result, 0) == NULL) {
        return true;
    }
    PyObject *list = PyList_New(0);
    for (int k = 0; list != NULL && mnqp_result_conflict(result, k) != NULL; k++) {
        if (!append_new(list, limit_to_python(mnqp_result_conflict(result, k), problem))) {
            Py_CLEAR(list);
        }
    }
    return put(fields, "conflict", list) &&
           put(fields, "conflict_is_minimal",
               PyBool_FromLong(mnqp_result_conflict_is_minimal(result)));
}

static bool put_numbers(PyObject *fields, const mnqp_result *result, const mnqp_problem *problem)
{
    bool done = true;
    for (size_t k = 0; done && k < sizeof VECTORS / sizeof *VECTORS; k++) {
        int count = VECTORS[k].by_row ? mnqp_problem_rows(problem) : mnqp_problem_columns(problem);
        done = put(fields, VECTORS[k].name,
                   doubles_to_python(mnqp_result_vector(result, VECTORS[k].which), count));
    }
    for (size_t k = 0; done && k < sizeof FIGURES / sizeof *FIGURES; k++) {
        double value = mnqp_result_figure(result, FIGURES[k].which);
        done = isnan(value) ||
               put(fields, FIGURES[k].name,
                   FIGURES[k].whole ? PyLong_FromDouble(value) : PyFloat_FromDouble(value));
    }
    return done && put(fields, "row_values", row_values(result, problem));
}

PyObject *result_to_python(const mnqp_result *result, const mnqp_problem *problem)
{
    PyObject *fields = PyDict_New();
    bool done =
        fields != NULL &&
        put(fields, "status", text_to_python(mnqp_status_name(mnqp_result_status(result)))) &&
        (mnqp_result_proof(result) == MNQP_PROOF_NONE ||
         put(fields, "proof", text_to_python(mnqp_proof_name(mnqp_result_proof(result))))) &&
        put(fields, "unique", uniqueness_to_python(mnqp_result_uniqueness(result))) &&
        put(fields, "duals_unique", uniqueness_to_python(mnqp_result_dual_uniqueness(result))) &&
        put(fields, "duals_are_shortest",
            PyBool_FromLong(mnqp_result_duals_are_shortest(result))) &&
        put(fields, "stopped", PyBool_FromLong(mnqp_result_was_stopped(result))) &&
        put(fields, "notes", notes(result)) && put_numbers(fields, result, problem) &&
        put_conflict(fields, result, problem);
    if (!done) {
        Py_CLEAR(fields);
    }
    return fields;
}
