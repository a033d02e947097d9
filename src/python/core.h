/* mnqp._core: mnqp.h for Python, with arrays as buffers. Shapes, defaults and locks are the Python
 * modules' business; this layer checks only what would otherwise be unsafe. */
#ifndef PYTHON_CORE_H
#define PYTHON_CORE_H

/* One binary serves every Python from 3.11. */
#define Py_LIMITED_API 0x030b0000
#include <Python.h>

#include <mnqp.h>
#include <stdlib.h>
#include <string.h>

/* core.c */
PyObject *raise_error(const mnqp_error *error); /* returns NULL */
PyObject *text_to_python(const char *text);
/* A bytearray of doubles, or None for NULL. */
PyObject *doubles_to_python(const double values[], int count);
/* Appends a new reference and gives it up; false if it is NULL or cannot be appended. */
bool append_new(PyObject *list, PyObject *item);

/* problem.c. problem_from_python is a converter for "O&"; problem_to_python takes the problem over.
 */
int problem_from_python(PyObject *capsule, void *problem);
PyObject *problem_to_python(mnqp_problem *problem);
extern PyMethodDef problem_functions[];

/* run.c */
extern PyMethodDef run_functions[];

/* result.c. A dict with the fields of mnqp.Result. */
PyObject *result_to_python(const mnqp_result *result, const mnqp_problem *problem);

#endif
