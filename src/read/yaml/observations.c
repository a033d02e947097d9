#include "read/yaml/observations.h"

#include "read/yaml/files.h"
#include "read/yaml/forms.h"

/* What a column of the sheet is, unless it is the variable of that number. */
enum { IS_TARGET = -1, IS_WEIGHT = -2 };

typedef struct {
    const char *target, *weights; /* the latter may be NULL */
    word_list regressors;
} named_columns;

mnqp_code observations_start(yaml_reader *reader, const doc_node *node, int rows, observations *fit)
{
    TRY(reader_spend(reader, node, 4.0 * rows));
    fit->rows = rows;
    POOL_VECTORS(&fit->pool, rows, &fit->target, &fit->weights);
    if (fit->pool.failed) {
        return error_memory(reader->error);
    }
    for (int i = 0; i < rows; i++) {
        fit->weights[i] = 1;
    }
    return MNQP_OK;
}

static int find_role(const named_columns *named, const char *heading)
{
    if (strcmp(heading, named->target) == 0) {
        return IS_TARGET;
    }
    return named->weights != NULL && strcmp(heading, named->weights) == 0 ? IS_WEIGHT : 0;
}

static mnqp_code read_names(const yaml_reader *reader, const observation_keys *keys,
                            named_columns *named, memory_pool *pool)
{
    TRY(reader_name(reader, keys->target, "target, with a table", &named->target));
    TRY(reader_name(reader, keys->weights, "weights, with a table", &named->weights));
    TRY(reader_words(reader, keys->regressors, "regressors", &named->regressors, pool));
    if (named->weights != NULL && find_role(named, named->weights) == IS_TARGET) {
        return REFUSE(reader, keys->weights, "weights: that column is the target");
    }
    for (int k = 0; k < named->regressors.count; k++) {
        int role = find_role(named, named->regressors.words[k]);
        if (role < 0) {
            return REFUSE(reader, keys->regressors, "regressors: '%.*s' is the %s",
                          SHOW(span_of(named->regressors.words[k])),
                          role == IS_TARGET ? "target" : "column of weights");
        }
    }
    return MNQP_OK;
}

/* With a list of regressors, the other columns may hold anything. */
static mnqp_code load(yaml_reader *reader, const doc_node *node, const named_columns *named,
                      memory_pool *pool, const loaded_file **file)
{
    sheet_style style = {.observations = true};
    if (!file_is_named(reader, node)) {
        return REFUSE(reader, node, "table: expected a file, as in {file: data.csv}");
    }
    if (named->regressors.words != NULL) {
        int count = named->regressors.count;
        const char **words = POOL_ARRAY(pool, const char *, count + 2);
        if (words == NULL) {
            return error_memory(reader->error);
        }
        memcpy((void *)words, (const void *)named->regressors.words, (size_t)count * sizeof *words);
        words[count] = named->target;
        words[count + 1] = named->weights;
        style.columns = (word_list){words, count + 1 + (named->weights != NULL)};
    }
    TRY(file_load_as(reader, node, "table", style, file));
    const sheet *table = &(*file)->table;
    return table->infinite_line == 0 ? MNQP_OK
                                     : error_at(reader->error, (*file)->path, table->infinite_line,
                                                0, "table: the value must be finite");
}

static mnqp_code require_once(const yaml_reader *reader, const loaded_file *file, const char *word)
{
    int matches = 0;
    for (int j = 0; word != NULL && j < file->table.columns; j++) {
        matches += strcmp(file->table.headings[j], word) == 0;
    }
    return word == NULL || matches == 1
               ? MNQP_OK
               : error_at(reader->error, file->path, file->table.header_line, 0, "'%.*s' heads %s",
                          SHOW(span_of(word)),
                          matches > 1 ? "several columns" : "no column of numbers");
}

static mnqp_code take_entries(const yaml_reader *reader, const loaded_file *file, const int roles[],
                              observations *fit)
{
    const triplet_list *entries = &file->table.entries;
    for (int k = 0; k < entries->count; k++) {
        int row = entries->row[k], role = roles[entries->column[k]];
        if (role >= 0) {
            triplets_add(&fit->matrix, row, role, entries->value[k]);
        } else if (role == IS_WEIGHT && entries->value[k] < 0) {
            return error_at(reader->error, file->path, file->table.lines[row], 0,
                            "weights: the value cannot be negative");
        } else {
            (role == IS_TARGET ? fit->target : fit->weights)[row] = entries->value[k];
        }
    }
    return MNQP_OK;
}

mnqp_code observations_read(yaml_reader *reader, const observation_keys *keys, observations *fit,
                            axis *variables)
{
    named_columns named = {.target = ""};
    const loaded_file *file = NULL;
    TRY(read_names(reader, keys, &named, &fit->pool));
    TRY(load(reader, keys->table, &named, &fit->pool, &file));
    if (file->table.headings == NULL) {
        return REFUSE(reader, keys->table, "table: %s has no header to name its columns",
                      file->path);
    }
    TRY(require_once(reader, file, named.target));
    TRY(require_once(reader, file, named.weights));
    const sheet *table = &file->table;
    TRY(reader_spend(reader, keys->table, table->entries.count));
    int *roles = POOL_ARRAY(&fit->pool, int, table->columns);
    TRY(observations_start(reader, keys->table, table->rows, fit));
    for (int j = 0; j < table->columns; j++) {
        roles[j] = find_role(&named, table->headings[j]);
        if (roles[j] >= 0) {
            roles[j] = reader->draft.column_count;
            TRY(part_add_variable(reader, keys->table, table->headings[j]));
        }
    }
    *variables = axis_named("variable", &reader->draft.column_names, 0, reader->draft.column_count);
    for (int i = 0; named.weights != NULL && i < fit->rows; i++) {
        fit->weights[i] = 0; /* the sheet lists no zeros */
    }
    return take_entries(reader, file, roles, fit);
}
