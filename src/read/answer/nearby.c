#include "read/answer/nearby.h"

#include "base/number.h"
#include "intent/nearby.h"
#include "model/noise.h"
#include "read/answer/named.h"

#define REJECT(error, ...) error_set((error), MNQP_ERROR_INPUT, __VA_ARGS__)

enum { WITHOUT_DUST, FACTOR, COST, ROW_LOWER, ROW_UPPER, FIELDS };
static const char *const KEYS[FIELDS] = {"without_dust", "factor", "cost", "row_lower",
                                         "row_upper"};

mnqp_code stored_digits(json_value options, int *digits, mnqp_error *error)
{
    static const char *const KEY[] = {"digits"};
    json_value stated;
    bool once = json_pick(options, KEY, 1, &stated) == NULL;
    double number = 0;
    char text[NUMBER_SIZE];
    *digits = json_is_word(stated, "auto") ? DIGITS_AUTO : DIGITS_EXACT;
    bool valid =
        json_number(stated, &number)
            ? options_parse_digits(number_format(number, text), digits)
            : stated.kind == JSON_ABSENT || *digits == DIGITS_AUTO || json_is_word(stated, "exact");
    return once && valid ? MNQP_OK
                         : REJECT(error, "the field 'options.digits' is not %s", DIGITS_EXPECTED);
}

static mnqp_code give(json_value object, int field, const name_table *names, double values[],
                      mnqp_error *error)
{
    memory_pool scratch = {0};
    named_vector vector;
    mnqp_code code = named_start(&vector, names, field >= ROW_LOWER, names->count, values, &scratch)
                         ? named_give_members(&vector, object, error)
                         : error_memory(error);
    pool_release(&scratch);
    return code == MNQP_ERROR_INPUT && error != NULL
               ? REJECT(error, "in 'certificate.nearby.%s', %s", KEYS[field], error->message)
               : code;
}

static mnqp_code list_factor(json_value rows, const name_table *names, double *row,
                             triplet_list *entries, int *rank, mnqp_error *error)
{
    for (json_value key, stated; json_take_member(&rows, &key, &stated); ++*rank) {
        if (*rank == names->count) {
            return REJECT(error, "'certificate.nearby.factor' has more rows than Q has");
        }
        TRY(give(stated, FACTOR, names, row, error));
        for (int j = 0; j < names->count; j++) {
            if (row[j] != 0) {
                triplets_add(entries, j, *rank, row[j]);
            }
            row[j] = 0;
        }
    }
    return MNQP_OK;
}

static mnqp_code build(json_value factor, const mnqp_problem *stated, nearby_problem *nearby,
                       mnqp_error *error)
{
    memory_pool scratch = {0};
    triplet_list entries = {0};
    int rank = 0;
    double *row = POOL_ARRAY(&scratch, double, stated->numbers.columns);
    mnqp_code code = row == NULL ? error_memory(error) : MNQP_OK;
    if (code == MNQP_OK && nearby->digits > 0) {
        code = list_factor(factor, &stated->column_names, row, &entries, &rank, error);
    }
    if (code == MNQP_OK &&
        !(csc_from_triplets(&nearby->factor, stated->numbers.columns, rank, &entries, &scratch) &&
          nearby_build(nearby, stated))) {
        code = error_memory(error);
    }
    triplets_free(&entries);
    pool_release(&scratch);
    return code;
}

mnqp_code stored_nearby(json_value field, int digits, const mnqp_problem *stated,
                        mnqp_result *result, mnqp_error *error)
{
    nearby_problem *nearby = &result->nearby;
    if (field.kind == JSON_ABSENT) {
        return MNQP_OK;
    }
    if (digits == DIGITS_EXACT) {
        return REJECT(error,
                      "the answer is for a nearby problem, but records no digits that allow one");
    }
    json_value found[FIELDS];
    bool once = json_pick(field, KEYS, FIELDS, found) == NULL;
    nearby->digits = digits > 0 && digits <= MOST_ROUNDED_DIGITS ? digits : 0;
    nearby->without_dust = found[WITHOUT_DUST].kind == JSON_TRUE;
    bool whole = once && (nearby->without_dust || found[WITHOUT_DUST].kind == JSON_FALSE);
    for (int k = FACTOR; k < FIELDS; k++) {
        whole = whole && found[k].kind == (nearby->digits > 0 ? JSON_OBJECT : JSON_ABSENT);
    }
    if (!whole) {
        return REJECT(error, "the field 'certificate.nearby' does not fit the recorded digits");
    }
    TRY(build(found[FACTOR], stated, nearby, error));
    mnqp_problem *moved = nearby->problem;
    result->rows = moved->numbers.rows;
    result->columns = moved->numbers.columns;
    if (nearby->digits == 0) {
        return MNQP_OK;
    }
    TRY(give(found[COST], COST, &moved->column_names, moved->numbers.cost, error));
    TRY(give(found[ROW_LOWER], ROW_LOWER, &moved->row_names, moved->numbers.row_lower, error));
    return give(found[ROW_UPPER], ROW_UPPER, &moved->row_names, moved->numbers.row_upper, error);
}
