/* The calls that take long, reading and solving. They run without the GIL, and take it back to log
 * a line or to look for Ctrl-C. */
#include "python/core.h"

#include <time.h>

#ifdef HAVE_GOMP
int omp_get_max_active_levels(void);
void omp_set_max_active_levels(int levels);
#endif

/* Soon enough for a person, and seldom enough that waiting for the GIL costs little. */
static const double SECONDS_BETWEEN_POLLS = 0.05;

static const char SOLVER_NAME[] = "mnqp.solver";

typedef struct {
    mnqp_options *options;
    PyObject *log; /* called with whether the line is a warning, and the line */
    PyThreadState *thread;
    double polled_at;
    bool raised; /* an exception waits until the library has returned */
} library_call;

static double seconds_now(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void pass_log_line(void *context, mnqp_log_level level, const char *line)
{
    library_call *call = context;
    if (call->raised) {
        return;
    }
    PyEval_RestoreThread(call->thread);
    PyObject *outcome =
        PyObject_CallFunction(call->log, "iN", level == MNQP_LOG_WARNING, text_to_python(line));
    call->raised = outcome == NULL;
    Py_XDECREF(outcome);
    call->thread = PyEval_SaveThread();
}

static bool must_stop(void *context, const char *Py_UNUSED(stage), int Py_UNUSED(iteration),
                      double Py_UNUSED(merit))
{
    library_call *call = context;
    if (!call->raised && seconds_now() - call->polled_at >= SECONDS_BETWEEN_POLLS) {
        PyEval_RestoreThread(call->thread);
        call->raised = PyErr_CheckSignals() != 0;
        call->thread = PyEval_SaveThread();
        call->polled_at = seconds_now();
    }
    return call->raised;
}

static bool set_options(mnqp_options *options, PyObject *settings)
{
    PyObject *key = NULL, *item = NULL;
    for (Py_ssize_t position = 0; PyDict_Next(settings, &position, &key, &item);) {
        const char *name = NULL, *value = NULL;
        mnqp_error error;
        if (!PyArg_Parse(key, "s", &name) || !PyArg_Parse(item, "s", &value)) {
            return false;
        }
        if (mnqp_options_set(options, name, value, &error) != MNQP_OK) {
            (void)raise_error(&error);
            return false;
        }
    }
    return true;
}

/* Gives up the GIL, unless it fails. */
static bool begin_call(library_call *call, PyObject *settings, PyObject *log, bool verbose)
{
    *call = (library_call){.options = mnqp_options_new(), .log = log, .polled_at = seconds_now()};
    if (call->options == NULL) {
        (void)PyErr_NoMemory();
        return false;
    }
    if (!set_options(call->options, settings)) {
        mnqp_options_free(call->options);
        return false;
    }
    mnqp_options_set_log(call->options, pass_log_line,
                         verbose ? MNQP_LOG_ITERATION : MNQP_LOG_WARNING, call);
    mnqp_options_set_progress(call->options, must_stop, call);
    call->thread = PyEval_SaveThread();
    return true;
}

/* Takes the GIL back. False if an exception is set. */
static bool end_call(library_call *call, mnqp_code code, const mnqp_error *error)
{
    PyEval_RestoreThread(call->thread);
    mnqp_options_free(call->options);
    if (!call->raised && code != MNQP_OK) {
        (void)raise_error(error);
    }
    return !call->raised && code == MNQP_OK;
}

static PyObject *read_problem(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const char *path = NULL;
    PyObject *settings = NULL, *log = NULL;
    library_call call;
    if (!PyArg_ParseTuple(arguments, "yO!O", &path, &PyDict_Type, &settings, &log) ||
        !begin_call(&call, settings, log, false)) {
        return NULL;
    }
    mnqp_problem *problem = NULL;
    mnqp_error error;
    if (!end_call(&call, mnqp_problem_read(path, call.options, &problem, &error), &error)) {
        mnqp_problem_free(problem);
        return NULL;
    }
    return problem_to_python(problem);
}

static void release_solver(PyObject *capsule)
{
    mnqp_solver_free(PyCapsule_GetPointer(capsule, SOLVER_NAME));
}

static PyObject *new_solver(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments))
{
    mnqp_solver *solver = mnqp_solver_new();
    PyObject *capsule =
        solver == NULL ? PyErr_NoMemory() : PyCapsule_New(solver, SOLVER_NAME, release_solver);
    if (capsule == NULL) {
        mnqp_solver_free(solver);
    }
    return capsule;
}

/* CHOLMOD's fixed team of four threads slows it down, and hangs a child of multiprocessing. The
 * setting belongs to the calling thread, which gets its own back. */
static mnqp_code solve_without_openmp(mnqp_solver *solver, const mnqp_problem *problem,
                                      const mnqp_options *options, mnqp_result **result,
                                      mnqp_error *error)
{
#ifdef HAVE_GOMP
    int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(0);
#endif
    mnqp_code code = solver == NULL ? mnqp_solve(problem, options, result, error)
                                    : mnqp_solver_solve(solver, problem, options, result, error);
#ifdef HAVE_GOMP
    omp_set_max_active_levels(levels);
#endif
    return code;
}

static PyObject *solve(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    mnqp_problem *problem = NULL;
    PyObject *capsule = NULL, *settings = NULL, *log = NULL;
    int verbose = 0;
    if (!PyArg_ParseTuple(arguments, "O&OO!Op", problem_from_python, &problem, &capsule,
                          &PyDict_Type, &settings, &log, &verbose)) {
        return NULL;
    }
    mnqp_solver *solver = capsule == Py_None ? NULL : PyCapsule_GetPointer(capsule, SOLVER_NAME);
    library_call call;
    if ((solver == NULL && capsule != Py_None) || !begin_call(&call, settings, log, verbose != 0)) {
        return NULL;
    }
    mnqp_result *result = NULL;
    mnqp_error error;
    mnqp_code code = solve_without_openmp(solver, problem, call.options, &result, &error);
    PyObject *fields = end_call(&call, code, &error) ? result_to_python(result, problem) : NULL;
    mnqp_result_free(result);
    return fields;
}

PyMethodDef run_functions[] = {
    {"read_problem", read_problem, METH_VARARGS, NULL},
    {"new_solver", new_solver, METH_NOARGS, NULL},
    {"solve", solve, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
