/* Building and inspecting a problem. _core.pyi has the signatures. */
#include "python/core.h"

static const char CAPSULE_NAME[] = "mnqp.problem";

static void release_problem(PyObject *capsule)
{
    mnqp_problem_free(PyCapsule_GetPointer(capsule, CAPSULE_NAME));
}

PyObject *problem_to_python(mnqp_problem *problem)
{
    PyObject *capsule = PyCapsule_New(problem, CAPSULE_NAME, release_problem);
    if (capsule == NULL) {
        mnqp_problem_free(problem);
    }
    return capsule;
}

int problem_from_python(PyObject *capsule, void *problem)
{
    mnqp_problem *held = PyCapsule_GetPointer(capsule, CAPSULE_NAME);
    *(mnqp_problem **)problem = held;
    return held != NULL;
}

static PyObject *none_or_error(mnqp_code code, const mnqp_error *error)
{
    return code == MNQP_OK ? Py_NewRef(Py_None) : raise_error(error);
}

static bool holds(const Py_buffer *buffer, Py_ssize_t count, size_t size)
{
    if (count >= 0 && buffer->len == count * (Py_ssize_t)size &&
        (count == 0 || (uintptr_t)buffer->buf % size == 0)) {
        return true;
    }
    PyErr_Format(PyExc_ValueError, "expected an aligned array of %zd entries", count);
    return false;
}

typedef struct {
    Py_buffer start, index, value;
} matrix_buffers;

/* The library checks that the starts rise and that the indices are in range. */
static bool holds_matrix(const matrix_buffers *matrix, int columns)
{
    if (!holds(&matrix->start, (Py_ssize_t)columns + 1, sizeof(int))) {
        return false;
    }
    int entries = ((const int *)matrix->start.buf)[columns];
    return holds(&matrix->index, entries, sizeof(int)) &&
           holds(&matrix->value, entries, sizeof(double));
}

static void release_matrix(matrix_buffers *matrix)
{
    PyBuffer_Release(&matrix->start);
    PyBuffer_Release(&matrix->index);
    PyBuffer_Release(&matrix->value);
}

static int length_of(const mnqp_problem *problem, int which)
{
    bool by_row = which == MNQP_ROW_LOWER || which == MNQP_ROW_UPPER;
    return by_row ? mnqp_problem_rows(problem) : mnqp_problem_columns(problem);
}

static PyObject *new_problem(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    int rows = 0, columns = 0, maximize = 0;
    double constant = 0;
    if (!PyArg_ParseTuple(arguments, "iipd", &rows, &columns, &maximize, &constant)) {
        return NULL;
    }
    mnqp_problem *problem = NULL;
    mnqp_error error;
    if (mnqp_problem_new(rows, columns, &problem, &error) != MNQP_OK ||
        mnqp_problem_set_objective(problem, maximize != 0, constant, &error) != MNQP_OK) {
        mnqp_problem_free(problem);
        return raise_error(&error);
    }
    return problem_to_python(problem);
}

static PyObject *set_matrix(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    mnqp_problem *problem = NULL;
    int which = 0;
    matrix_buffers matrix;
    if (!PyArg_ParseTuple(arguments, "O&iy*y*y*", problem_from_python, &problem, &which,
                          &matrix.start, &matrix.index, &matrix.value)) {
        return NULL;
    }
    PyObject *outcome = NULL;
    if (holds_matrix(&matrix, mnqp_problem_columns(problem))) {
        mnqp_error error;
        mnqp_code code = mnqp_problem_set_matrix(problem, (mnqp_matrix)which, matrix.start.buf,
                                                 matrix.index.buf, matrix.value.buf, &error);
        outcome = none_or_error(code, &error);
    }
    release_matrix(&matrix);
    return outcome;
}

static PyObject *least_squares(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    mnqp_problem *base = NULL, *made = NULL;
    int rows = 0;
    matrix_buffers matrix;
    Py_buffer target;
    if (!PyArg_ParseTuple(arguments, "O&iy*y*y*y*", problem_from_python, &base, &rows,
                          &matrix.start, &matrix.index, &matrix.value, &target)) {
        return NULL;
    }
    PyObject *outcome = NULL;
    if (holds_matrix(&matrix, mnqp_problem_columns(base)) && holds(&target, rows, sizeof(double))) {
        mnqp_error error;
        mnqp_code code = mnqp_least_squares_new(base, rows, matrix.start.buf, matrix.index.buf,
                                                matrix.value.buf, target.buf, NULL, &made, &error);
        outcome = code == MNQP_OK ? problem_to_python(made) : raise_error(&error);
    }
    release_matrix(&matrix);
    PyBuffer_Release(&target);
    return outcome;
}

static PyObject *set_data(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    mnqp_problem *problem = NULL;
    int which = 0;
    Py_buffer values;
    if (!PyArg_ParseTuple(arguments, "O&iy*", problem_from_python, &problem, &which, &values)) {
        return NULL;
    }
    PyObject *outcome = NULL;
    if (holds(&values, length_of(problem, which), sizeof(double))) {
        mnqp_error error;
        mnqp_code code = mnqp_problem_set_data(problem, (mnqp_data)which, values.buf, &error);
        outcome = none_or_error(code, &error);
    }
    PyBuffer_Release(&values);
    return outcome;
}

static PyObject *get_data(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    mnqp_problem *problem = NULL;
    int which = 0;
    if (!PyArg_ParseTuple(arguments, "O&i", problem_from_python, &problem, &which)) {
        return NULL;
    }
    return doubles_to_python(mnqp_problem_data(problem, (mnqp_data)which),
                             length_of(problem, which));
}

static PyObject *get_shape(PyObject *Py_UNUSED(module), PyObject *capsule)
{
    mnqp_problem *problem = NULL;
    return problem_from_python(capsule, &problem)
               ? Py_BuildValue("ii", mnqp_problem_rows(problem), mnqp_problem_columns(problem))
               : NULL;
}

static PyObject *set_auxiliary(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    mnqp_problem *problem = NULL;
    int column = 0;
    mnqp_error error;
    if (!PyArg_ParseTuple(arguments, "O&i", problem_from_python, &problem, &column)) {
        return NULL;
    }
    return none_or_error(mnqp_problem_set_auxiliary(problem, column, true, &error), &error);
}

static bool point_at_names(PyObject *tuple, int count, const char *names[])
{
    for (int k = 0; k < count; k++) {
        PyObject *name = PyTuple_GetItem(tuple, k);
        if (name == NULL || !PyArg_Parse(name, "s", &names[k])) {
            return false;
        }
    }
    return true;
}

static PyObject *set_names(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    mnqp_problem *problem = NULL;
    int of_rows = 0;
    PyObject *tuple = NULL, *outcome = NULL;
    if (!PyArg_ParseTuple(arguments, "O&pO!", problem_from_python, &problem, &of_rows,
                          &PyTuple_Type, &tuple)) {
        return NULL;
    }
    int count = of_rows ? mnqp_problem_rows(problem) : mnqp_problem_columns(problem);
    const char **names = calloc((size_t)count + 1, sizeof *names);
    if (names == NULL) {
        return PyErr_NoMemory();
    }
    if (point_at_names(tuple, count, names)) {
        mnqp_error error;
        mnqp_code code = of_rows ? mnqp_problem_set_row_names(problem, names, &error)
                                 : mnqp_problem_set_column_names(problem, names, &error);
        outcome = none_or_error(code, &error);
    }
    free(names);
    return outcome;
}

static PyObject *get_names(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    mnqp_problem *problem = NULL;
    int of_rows = 0;
    if (!PyArg_ParseTuple(arguments, "O&p", problem_from_python, &problem, &of_rows)) {
        return NULL;
    }
    int count = of_rows ? mnqp_problem_rows(problem) : mnqp_problem_columns(problem);
    PyObject *names = PyList_New(0);
    for (int k = 0; names != NULL && k < count; k++) {
        const char *name =
            of_rows ? mnqp_problem_row_name(problem, k) : mnqp_problem_column_name(problem, k);
        if (!append_new(names, text_to_python(name))) {
            Py_CLEAR(names);
        }
    }
    return names;
}

static PyObject *spell_problem(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    mnqp_problem *problem = NULL;
    int format = 0;
    if (!PyArg_ParseTuple(arguments, "O&i", problem_from_python, &problem, &format)) {
        return NULL;
    }
    char *text = NULL;
    size_t length = 0;
    mnqp_error error;
    mnqp_code code =
        mnqp_problem_write_memory(problem, (mnqp_problem_format)format, &text, &length, &error);
    PyObject *bytes =
        code == MNQP_OK ? PyBytes_FromStringAndSize(text, (Py_ssize_t)length) : raise_error(&error);
    free(text);
    return bytes;
}

PyMethodDef problem_functions[] = {
    {"new_problem", new_problem, METH_VARARGS, NULL},
    {"least_squares", least_squares, METH_VARARGS, NULL},
    {"set_matrix", set_matrix, METH_VARARGS, NULL},
    {"set_data", set_data, METH_VARARGS, NULL},
    {"get_data", get_data, METH_VARARGS, NULL},
    {"get_shape", get_shape, METH_O, NULL},
    {"set_auxiliary", set_auxiliary, METH_VARARGS, NULL},
    {"set_names", set_names, METH_VARARGS, NULL},
    {"get_names", get_names, METH_VARARGS, NULL},
    {"spell_problem", spell_problem, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
