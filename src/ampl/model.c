#include "ampl/model.h"

#include <stdarg.h>

#include <nlp.h>

#define TRY(call)                                                                                  \
    do {                                                                                           \
        if ((call) != MNQP_OK) {                                                                   \
            return error->code;                                                                    \
        }                                                                                          \
    } while (0)

enum { REAL_BY_VARIABLE = ASL_Sufkind_var | ASL_Sufkind_real };

/* ASL passes over a suffix that is not declared, so those of ordered sets are, to be refused. */
static SufDecl suffixes[] = {
    {"near", NULL, REAL_BY_VARIABLE, 0},
    {"weight", NULL, REAL_BY_VARIABLE, 0},
    {"auxiliary", NULL, REAL_BY_VARIABLE, 0},
    {"sosno", NULL, REAL_BY_VARIABLE, 0},
    {"sos", NULL, REAL_BY_VARIABLE, 0},
    {"rc", NULL, REAL_BY_VARIABLE | ASL_Sufkind_outonly, 0},
};

static mnqp_code refuse(mnqp_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return error->code = MNQP_ERROR_INPUT;
}

/* NULL if no variable has the suffix. */
static const double *suffix_values(ASL *asl, const char *name)
{
    const SufDesc *suffix = suf_get(name, ASL_Sufkind_var);
    return (suffix->kind & ASL_Sufkind_input) != 0 ? suffix->u.r : NULL;
}

/* Zeroed, and released with the ASL, which ends the program if there is no memory. */
static void *scratch(ASL *asl, int count, size_t size)
{
    return M1zapalloc(((size_t)count + 1) * size);
}

static mnqp_code check_kind(ASL *asl, bool relax, mnqp_error *error)
{
    int integers = nbv + niv + nlvbi + nlvci + nlvoi;
    if (integers > 0 && !relax) {
        return refuse(error,
                      "the model has integer variables (%d); the option relax=1 solves the "
                      "continuous relaxation",
                      integers);
    }
    if (n_cc > 0 || n_lcon > 0) {
        return refuse(error, "%s constraints are not supported",
                      n_cc > 0 ? "complementarity" : "logical");
    }
    if (n_obj > 1) {
        return refuse(error, "the model has %d objectives; drop all but one", n_obj);
    }
    if (suffix_values(asl, "sosno") != NULL || suffix_values(asl, "sos") != NULL) {
        return refuse(error, "special ordered sets (SOS) are not supported");
    }
    return MNQP_OK;
}

/* ASL takes a file that ends after any segment for complete. The gradients come last. */
static mnqp_code check_complete(ASL *asl, mnqp_error *error)
{
    const Edag1info *trees = &((ASL_fg *)asl)->I;
    long entries = 0;
    bool whole = true;
    for (int i = 0; i < n_con; i++) {
        whole = whole && trees->con_de_[i].e != NULL;
        for (const cgrad *term = Cgrad[i]; term != NULL; term = term->next) {
            whole = whole && term->varno >= 0 && term->varno < n_var;
            entries++;
        }
    }
    for (int k = 0; k < n_obj; k++) {
        whole = whole && trees->obj_de_[k].e != NULL;
        for (const ograd *term = Ograd[k]; term != NULL; term = term->next) {
            whole = whole && term->varno >= 0 && term->varno < n_var;
            entries++;
        }
    }
    return whole && entries == (long)nzc + nzo
               ? MNQP_OK
               : refuse(error, "%s does not hold what its header announces; it may be truncated",
                        filename);
}

/* AMPL's own names come from the files STUB.col and STUB.row, if they were asked for. */
static mnqp_code take_names(ASL *asl, mnqp_problem *problem, mnqp_error *error)
{
    const char **columns = scratch(asl, n_var, sizeof *columns);
    const char **rows = scratch(asl, n_con, sizeof *rows);
    for (int j = 0; j < n_var; j++) {
        columns[j] = var_name(j);
    }
    for (int i = 0; i < n_con; i++) {
        rows[i] = con_name(i);
    }
    TRY(mnqp_problem_set_column_names(problem, columns, error));
    return mnqp_problem_set_row_names(problem, rows, error);
}

/* The number that a linear row has in place of an expression. After qp_read, an operator is its
 * number in the file's format. */
static bool find_row_constant(ASL *asl, int row, double *constant)
{
    enum { NUMBER_OPERATOR = 80 };
    const expr *tree = ((ASL_fg *)asl)->I.con_de_[row].e;
    bool is_number = tree->op == f_OPNUM || (size_t)tree->op == NUMBER_OPERATOR;
    *constant = is_number ? ((const expr_n *)tree)->v : 0;
    return is_number;
}

static mnqp_code take_limits(ASL *asl, mnqp_problem *problem, mnqp_error *error)
{
    for (int j = 0; j < n_var; j++) {
        TRY(mnqp_problem_set_entry(problem, MNQP_LOWER, j, LUv[2 * j], error));
        TRY(mnqp_problem_set_entry(problem, MNQP_UPPER, j, LUv[2 * j + 1], error));
    }
    for (int i = 0; i < n_con; i++) {
        double constant = 0;
        if (!find_row_constant(asl, i, &constant)) {
            return refuse(error, "constraint '%s' is nonlinear; only linear ones are supported",
                          con_name(i));
        }
        TRY(mnqp_problem_set_entry(problem, MNQP_ROW_LOWER, i, LUrhs[2 * i] - constant, error));
        TRY(mnqp_problem_set_entry(problem, MNQP_ROW_UPPER, i, LUrhs[2 * i + 1] - constant, error));
    }
    return MNQP_OK;
}

/* A counting sort by column: next[j + 1] moves from the start of column j to its end. */
static mnqp_code take_rows(ASL *asl, mnqp_problem *problem, mnqp_error *error)
{
    int *next = scratch(asl, n_var + 1, sizeof *next), *index = scratch(asl, nzc, sizeof *index);
    double *value = scratch(asl, nzc, sizeof *value);
    for (int i = 0; i < n_con; i++) {
        for (const cgrad *term = Cgrad[i]; term != NULL; term = term->next) {
            next[term->varno + 2]++;
        }
    }
    for (int j = 0; j < n_var; j++) {
        next[j + 2] += next[j + 1];
    }
    for (int i = 0; i < n_con; i++) {
        for (const cgrad *term = Cgrad[i]; term != NULL; term = term->next) {
            int place = next[term->varno + 1]++;
            index[place] = i;
            value[place] = term->coef;
        }
    }
    return mnqp_problem_set_matrix(problem, MNQP_MATRIX_A, next, index, value, error);
}

/* nqpcheck comes first, since it moves the linear part of (x - 1)^2 to the gradient. */
static mnqp_code take_objective(ASL *asl, mnqp_problem *problem, mnqp_error *error)
{
    fint *start = NULL, *index = NULL;
    double *value = NULL, *cost = scratch(asl, n_var, sizeof *cost);
    fint entries = nqpcheck(0, &index, &start, &value);
    if (entries < 0) {
        return refuse(error, "the objective '%s' is nonlinear and not quadratic", obj_name(0));
    }
    if (entries > 0) {
        TRY(mnqp_problem_set_matrix(problem, MNQP_MATRIX_Q, start, index, value, error));
    }
    for (const ograd *term = Ograd[0]; term != NULL; term = term->next) {
        cost[term->varno] += term->coef;
    }
    TRY(mnqp_problem_set_data(problem, MNQP_COST, cost, error));
    return mnqp_problem_set_objective(problem, objtype[0] != 0, objconst(0), error);
}

/* An entry that was never set reads 0, so a weight of 0 cannot mean "leave out". */
static mnqp_code take_norm(ASL *asl, mnqp_problem *problem, mnqp_error *error)
{
    const double *near = suffix_values(asl, "near"), *weights = suffix_values(asl, "weight");
    const double *auxiliary = suffix_values(asl, "auxiliary");
    if (near != NULL) {
        TRY(mnqp_problem_set_data(problem, MNQP_NEAR, near, error));
    }
    for (int j = 0; j < n_var; j++) {
        if (auxiliary != NULL && auxiliary[j] != 0) {
            TRY(mnqp_problem_set_auxiliary(problem, j, true, error));
        } else if (weights != NULL && weights[j] != 0) {
            TRY(mnqp_problem_set_entry(problem, MNQP_WEIGHTS, j, weights[j], error));
        }
    }
    return MNQP_OK;
}

mnqp_code model_read(ASL *asl, const char *stub, bool relax, mnqp_problem **problem,
                     mnqp_error *error)
{
    *problem = NULL;
    suf_declare(suffixes, sizeof suffixes / sizeof *suffixes);
    FILE *file = jac0dim(stub, (ftnlen)strlen(stub));
    (void)qp_read(file, ASL_allow_CLP);
    TRY(check_kind(asl, relax, error));
    TRY(check_complete(asl, error));
    TRY(mnqp_problem_new(n_con, n_var, problem, error));
    TRY(take_names(asl, *problem, error));
    TRY(take_limits(asl, *problem, error));
    TRY(take_rows(asl, *problem, error));
    TRY(n_obj > 0 ? take_objective(asl, *problem, error) : MNQP_OK);
    return take_norm(asl, *problem, error);
}

int model_unweighted(ASL *asl)
{
    const double *weights = suffix_values(asl, "weight");
    const double *auxiliary = suffix_values(asl, "auxiliary");
    int count = 0;
    for (int j = 0; weights != NULL && j < n_var; j++) {
        count += weights[j] == 0 && (auxiliary == NULL || auxiliary[j] == 0);
    }
    return count;
}

void model_put_reduced_costs(ASL *asl, const double values[])
{
    double *copy = memcpy(scratch(asl, n_var, sizeof *copy), values, (size_t)n_var * sizeof *copy);
    (void)suf_rput("rc", ASL_Sufkind_var, copy);
}
