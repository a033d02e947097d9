/* The module, and conversions that its files share. */
#include "python/core.h"

PyMODINIT_FUNC PyInit__core(void);

PyObject *text_to_python(const char *text)
{
    return PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "backslashreplace");
}

PyObject *doubles_to_python(const double values[], int count)
{
    if (values == NULL) {
        return Py_NewRef(Py_None);
    }
    return PyByteArray_FromStringAndSize((const char *)values, count * (Py_ssize_t)sizeof *values);
}

bool append_new(PyObject *list, PyObject *item)
{
    bool appended = item != NULL && PyList_Append(list, item) == 0;
    Py_XDECREF(item);
    return appended;
}

static const char *exception_name(mnqp_code code)
{
    switch (code) {
    case MNQP_ERROR_IO:
        return "FileError";
    case MNQP_ERROR_INPUT:
    case MNQP_ERROR_USAGE:
        return "InputError";
    case MNQP_ERROR_NONCONVEX:
        return "NonconvexError";
    default:
        return "Error";
    }
}

PyObject *raise_error(const mnqp_error *error)
{
    if (error->code == MNQP_ERROR_MEMORY) {
        return PyErr_NoMemory();
    }
    PyObject *module = PyImport_ImportModule("mnqp._errors");
    PyObject *type =
        module == NULL ? NULL : PyObject_GetAttrString(module, exception_name(error->code));
    PyObject *message = type == NULL ? NULL : text_to_python(error->message);
    if (message != NULL) {
        PyErr_SetObject(type, message);
    }
    Py_XDECREF(message);
    Py_XDECREF(type);
    Py_XDECREF(module);
    return NULL;
}

static bool add_constants(PyObject *module)
{
    static const struct {
        const char *name;
        long value;
    } CONSTANTS[] = {
        {"COST", MNQP_COST},           {"LOWER", MNQP_LOWER},         {"UPPER", MNQP_UPPER},
        {"ROW_LOWER", MNQP_ROW_LOWER}, {"ROW_UPPER", MNQP_ROW_UPPER}, {"NEAR", MNQP_NEAR},
        {"WEIGHTS", MNQP_WEIGHTS},     {"A", MNQP_MATRIX_A},          {"Q", MNQP_MATRIX_Q},
        {"QPS", MNQP_PROBLEM_QPS},     {"YAML", MNQP_PROBLEM_YAML},   {"LP", MNQP_PROBLEM_LP},
    };
    for (size_t k = 0; k < sizeof CONSTANTS / sizeof *CONSTANTS; k++) {
        if (PyModule_AddIntConstant(module, CONSTANTS[k].name, CONSTANTS[k].value) != 0) {
            return false;
        }
    }
    return PyModule_AddStringConstant(module, "VERSION", mnqp_version()) == 0;
}

PyMODINIT_FUNC PyInit__core(void)
{
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "mnqp._core"};
    PyObject *module = PyModule_Create(&definition);
    if (module != NULL &&
        (PyModule_AddFunctions(module, problem_functions) != 0 ||
         PyModule_AddFunctions(module, run_functions) != 0 || !add_constants(module))) {
        Py_CLEAR(module);
    }
    return module;
}
