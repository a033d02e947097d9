/* A portfolio: minimise x'Sx subject to sum x = budget and means'x >= min_return. */
#include "read/yaml/forms.h"

#include <math.h>

#include "base/number.h"
#include "forms/portfolio.h"
#include "intent/digits.h"
#include "intent/matrices.h"
#include "model/options.h"
#include "read/yaml/files.h"
#include "read/yaml/history.h"
#include "read/yaml/matrix.h"
#include "read/yaml/vector.h"

enum {
    RETURNS = COMMON_KEYS,
    COVARIANCE,
    MEANS,
    MIN_RETURN,
    BUDGET,
    REPAIR,
    VARIABLES,
    BOUNDS,
    CONSTRAINTS,
    REGULARIZE,
    PRICES,
    HISTORY
};
static const char *const KEYS[] = {COMMON_KEY_WORDS,  "returns",     "covariance", "means",
                                   "min_return",      "budget",      "repair",     "variables",
                                   "bounds",          "constraints", "regularize", "prices",
                                   HISTORY_KEY_WORDS, NULL};

/* Two significant digits, the same in every locale. */
static const char *format_roughly(double value, char text[NUMBER_SIZE])
{
    int exponent = value == 0 ? 0 : (int)floor(log10(fabs(value))) - 1;
    snprintf(text, NUMBER_SIZE, "%.0fe%d", value / pow(10, exponent), exponent);
    return number_format(number_parse(text, strlen(text), &value) ? value : NAN, text);
}

/* The key that holds the data. */
static int data_key(const doc_node *const values[])
{
    if (values[COVARIANCE] != NULL) {
        return COVARIANCE;
    }
    return values[RETURNS] != NULL ? RETURNS : PRICES;
}

/* Beside `returns`, the key `prices` says whether they are prices. */
static mnqp_code read_value_kind(yaml_reader *reader, const doc_node *const values[])
{
    int prices = data_key(values) == PRICES ? 1 : -1;
    if (values[RETURNS] != NULL) {
        TRY(reader_truth(reader, values[PRICES], "prices, beside returns", &prices));
    }
    reader->history_values = (value_kind)(VALUES_RETURNS + prices);
    return MNQP_OK;
}

static mnqp_code check_keys(const yaml_reader *reader, const doc_node *const values[])
{
    if ((values[RETURNS] == NULL && values[PRICES] == NULL) == (values[COVARIANCE] == NULL)) {
        return REFUSE(reader, reader->doc.nodes,
                      "a portfolio needs either 'returns' or 'covariance', and not both; 'prices' "
                      "may stand for 'returns'");
    }
    if (values[REPAIR] != NULL && values[COVARIANCE] == NULL) {
        return REFUSE(reader, values[REPAIR], "repair: only a 'covariance' can need it");
    }
    return values[COVARIANCE] == NULL || values[MIN_RETURN] == NULL
               ? MNQP_OK
               : part_require(reader, values[MEANS], "min_return with a covariance", "means");
}

static mnqp_code name_by_table(yaml_reader *reader, const loaded_file *file, bool square)
{
    const sheet *table = &file->table;
    bool by_rows = square && table->headings == NULL;
    const char *const *names = by_rows ? table->labels : table->headings;
    for (int j = 0; names != NULL && j < (by_rows ? table->rows : table->columns); j++) {
        if (names[j][0] == '\0') {
            return error_at(reader->error, file->path, table->lines[j], 0, "the label is empty");
        }
        TRY(part_add_variable(reader, file->node, names[j]));
    }
    return MNQP_OK;
}

static mnqp_code name_by_keys(yaml_reader *reader, const doc_node *map)
{
    for (doc_cursor items = doc_children(map); items.left > 0; doc_next(&items)) {
        const doc_node *key = doc_next(&items);
        const char *name = "";
        TRY(reader_name(reader, key, "means", &name));
        TRY(part_add_variable(reader, key, name));
    }
    return MNQP_OK;
}

/* The assets are named by `variables`, else by the table, else by a map of means. */
static mnqp_code find_assets(yaml_reader *reader, const doc_node *const values[], axis *assets)
{
    int key = data_key(values);
    const doc_node *data = values[key], *means = values[MEANS];
    const loaded_file *file = NULL;
    if (file_is_named(reader, data)) {
        TRY(file_load(reader, data, KEYS[key], &file));
    }
    if (values[VARIABLES] != NULL) {
        return part_variables(reader, values[VARIABLES], assets);
    }
    if (file != NULL) {
        TRY(name_by_table(reader, file, key == COVARIANCE));
    }
    const problem_draft *draft = &reader->draft;
    if (draft->column_count == 0 && means != NULL && means->kind == DOC_MAP &&
        !file_is_named(reader, means)) {
        TRY(name_by_keys(reader, means));
    }
    if (draft->column_count > 0) {
        *assets = axis_named("variable", &draft->column_names, 0, draft->column_count);
        return MNQP_OK;
    }
    extent rows = {0}, columns = {0};
    TRY(matrix_extent(reader, data, KEYS[key], key != COVARIANCE ? &rows : &columns, &columns));
    TRY(vector_extent(reader, means, "means", &columns));
    return part_numbered_variables(reader, data, columns.size, assets);
}

/* Gives the means, and counts the periods of returns. */
static mnqp_code read_returns(yaml_reader *reader, const doc_node *node, const char *what,
                              const axis *assets, portfolio_data *facts, double means[],
                              memory_pool *pool)
{
    bool prices = reader->history_values == VALUES_PRICES;
    extent periods = {0}, known = {assets->count, true};
    TRY(matrix_extent(reader, node, what, &periods, &known));
    facts->periods = periods.size - prices;
    if (facts->periods < 2) {
        return REFUSE(reader, node, "%s: a variance needs at least %s periods, but there %s", what,
                      prices ? "three" : "two",
                      periods.size == 2   ? "are two"
                      : periods.size == 1 ? "is one"
                                          : "are none");
    }
    TRY(reader_spend(reader, node, (double)periods.size * assets->count));
    matrix_rule rule = {what, axis_unnamed("period", periods.size, node), *assets, false, true};
    csc_matrix history = {0};
    TRY(matrix_read_csc(reader, node, &rule, true, &history, pool));
    if (prices && !portfolio_holds_prices(&history)) {
        return REFUSE(reader, node, "%s: every price must be above 0", what);
    }
    portfolio_add_history(&reader->draft, &history, prices, means);
    return MNQP_OK;
}

static mnqp_code read_repaired(yaml_reader *reader, const doc_node *const values[],
                               const axis *assets, memory_pool *pool)
{
    static const char *const repairs[] = {"clip", NULL};
    int repair = 0;
    TRY(reader_choice(reader, values[REPAIR], "repair", repairs, &repair));
    if (assets->count > MOST_EIGEN_ASSETS) {
        return REFUSE(reader, values[REPAIR], "repair: %d assets are beyond the limit of %d",
                      assets->count, MOST_EIGEN_ASSETS);
    }
    matrix_rule rule = {"covariance", *assets, *assets, true, true};
    csc_matrix covariance = {0};
    double least = 0;
    TRY(matrix_read_csc(reader, values[COVARIANCE], &rule, false, &covariance, pool));
    TRY(portfolio_add_clipped(&reader->draft, &covariance, &least, reader->error));
    if (least < 0) {
        char text[NUMBER_SIZE];
        options_log(reader->options, MNQP_LOG_WARNING,
                    "the covariance was repaired: its negative eigenvalues, down to %s, are now 0",
                    format_roughly(least, text));
    }
    return MNQP_OK;
}

static mnqp_code add_row(yaml_reader *reader, const char *name, const double weights[],
                         double lower, double upper)
{
    problem_draft *draft = &reader->draft;
    for (int j = 0; j < draft->column_count; j++) {
        triplets_add(&draft->a, draft->row_count, j, weights == NULL ? 1 : weights[j]);
    }
    return draft_add_row(draft, name, lower, upper) ? MNQP_OK : error_memory(reader->error);
}

static mnqp_code read_markowitz(yaml_reader *reader, const doc_node *const values[],
                                const axis *assets, portfolio_data *facts, memory_pool *pool)
{
    int key = data_key(values);
    double *means = POOL_ARRAY(pool, double, assets->count);
    if (means == NULL) {
        return error_memory(reader->error);
    }
    facts->means = key != COVARIANCE || values[MEANS] != NULL ? means : NULL;
    if (key != COVARIANCE) {
        TRY(read_returns(reader, values[key], KEYS[key], assets, facts, means, pool));
    } else if (values[REPAIR] != NULL) {
        TRY(read_repaired(reader, values, assets, pool));
    } else {
        TRY(matrix_read_quadratic(reader, values[COVARIANCE], "covariance", assets, 2));
    }
    double budget = 1, min_return = 0;
    TRY(vector_read(reader, values[MEANS], (vector_rule){"means", NUMBER_FINITE, true}, assets,
                    means, sizeof *means));
    TRY(reader_number(reader, values[BUDGET], "budget", NUMBER_FINITE, &budget));
    TRY(reader_number(reader, values[MIN_RETURN], "min_return", NUMBER_LOWER, &min_return));
    TRY(add_row(reader, "budget", NULL, budget, budget));
    return values[MIN_RETURN] == NULL ? MNQP_OK
                                      : add_row(reader, "return", means, min_return, INFINITY);
}

static mnqp_code refuse_indefinite(yaml_reader *reader, const doc_node *node, const axis *assets,
                                   memory_pool *pool)
{
    if (assets->count > MOST_EIGEN_ASSETS) {
        return REFUSE(
            reader, node,
            "covariance: the problem is not convex: the matrix is indefinite, perhaps "
            "through rounding, and too large to repair; give more digits, or the returns");
    }
    matrix_rule rule = {"covariance", *assets, *assets, true, true};
    csc_matrix covariance = {0};
    covariance_defect defect = {0};
    TRY(matrix_read_csc(reader, node, &rule, false, &covariance, pool));
    TRY(portfolio_diagnose(&covariance, &defect, reader->error));
    char least[NUMBER_SIZE];
    return REFUSE(reader, node,
                  "covariance: the problem is not convex: the matrix is indefinite, with the "
                  "eigenvalue %s, which %s; the key 'repair: clip' sets negative eigenvalues to 0",
                  format_roughly(defect.least, least),
                  defect.rounding ? "rounding its entries explains"
                                  : "is more than rounding explains, so check the data");
}

/* The solver would refuse it too, but could name neither the cause nor the cure. */
static mnqp_code check_covariance(yaml_reader *reader, const doc_node *node, const axis *assets,
                                  const mnqp_problem *problem)
{
    mnqp_convexity convexity = MNQP_CONVEX;
    double curvature = 0;
    TRY(reader_locate(reader, node, problem_validate(problem, reader->error)));
    TRY(mnqp_problem_convexity(problem, &convexity, &curvature, reader->error));
    if (convexity != MNQP_NONCONVEX) {
        return MNQP_OK;
    }
    memory_pool pool = {0};
    mnqp_code code = refuse_indefinite(reader, node, assets, &pool);
    pool_release(&pool);
    return reader->error->code = code == MNQP_ERROR_INPUT ? MNQP_ERROR_NONCONVEX : code;
}

static mnqp_code build_model(yaml_reader *reader, const doc_node *const values[],
                             const axis *assets, portfolio_data *facts, mnqp_problem **problem,
                             memory_pool *pool)
{
    TRY(read_markowitz(reader, values, assets, facts, pool));
    TRY(part_bounds(reader, values[BOUNDS], assets));
    TRY(part_constraints(reader, values[CONSTRAINTS], assets));
    TRY(part_regularize(reader, values[REGULARIZE]));
    TRY(draft_finish(&reader->draft, problem, reader->error));
    return portfolio_attach(*problem, facts) ? MNQP_OK : error_memory(reader->error);
}

/* The solver takes a covariance of stated or evident digits at its rank, and judges it then. */
static bool may_be_rounded(const yaml_reader *reader, const doc_node *const values[],
                           const mnqp_problem *problem)
{
    const csc_matrix *q = &problem->numbers.q;
    return values[KEY_DIGITS] != NULL || options_or_defaults(reader->options)->digits > 0 ||
           digits_possible(q->value, csc_entries(q)) > 0;
}

static mnqp_code read_portfolio(yaml_reader *reader, const doc_node *const values[],
                                mnqp_problem **problem)
{
    axis assets = {0};
    portfolio_data facts = {0};
    int key = data_key(values);
    TRY(check_keys(reader, values));
    TRY(read_value_kind(reader, values));
    TRY(history_load(reader, key == COVARIANCE ? NULL : values[key], KEYS[key], values + HISTORY,
                     &facts.reading));
    TRY(find_assets(reader, values, &assets));
    if (assets.count == 0) {
        return REFUSE(reader, reader->doc.nodes,
                      "the portfolio has no assets; name them under 'variables'");
    }
    memory_pool pool = {0};
    mnqp_code code = build_model(reader, values, &assets, &facts, problem, &pool);
    pool_release(&pool);
    TRY(code);
    return values[COVARIANCE] == NULL || values[REPAIR] != NULL ||
                   may_be_rounded(reader, values, *problem)
               ? MNQP_OK
               : check_covariance(reader, values[COVARIANCE], &assets, *problem);
}

const yaml_form PORTFOLIO_FORM = {KEYS, read_portfolio};
