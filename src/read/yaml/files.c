#include "read/yaml/files.h"

#include <stdlib.h>

#include "read/text.h"

enum { FILE_NAME, FILE_DECIMAL, FILE_HEADER, FILE_LABELS, FILE_KEYS };

static bool has_extension(text_span name)
{
    const char *dot = strrchr(name.text, '.');
    if (dot == NULL || dot == name.text || cell_is_numeric(name)) {
        return false;
    }
    return strspn(dot + 1, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ") >= 2;
}

bool file_is_named(const yaml_reader *reader, const doc_node *node)
{
    if (doc_is_scalar(node)) {
        return has_extension(reader_text(reader, node));
    }
    /* A variable may be called file, and its bound may be null. */
    const doc_node *name = node->size <= 2 * FILE_KEYS ? reader_lookup(reader, node, "file") : NULL;
    text_span text = name == NULL ? span_of("") : reader_text(reader, name);
    return text.length > 0 && !cell_is_numeric(text) && !span_is_keyword(text, "~") &&
           !span_is_keyword(text, "NULL");
}

mnqp_code file_path(yaml_reader *reader, const doc_node *name, const char *what, char **path)
{
    const char *given = "";
    TRY(reader_name(reader, name, what, &given));
    if (++reader->file_count > MOST_FILES) {
        return REFUSE(reader, name, "the problem is beyond the limit of %d files", MOST_FILES);
    }
    given = strcmp(given, "-") == 0 ? "./-" : given; /* never standard input */
    const char *home = reader->path == NULL || given[0] == '/' ? "" : reader->path;
    const char *slash = strrchr(home, '/');
    size_t folder = slash == NULL ? 0 : (size_t)(slash - home) + 1;
    size_t length = folder + strlen(given);
    *path = malloc(length + 1);
    if (*path == NULL) {
        return error_memory(reader->error);
    }
    snprintf(*path, length + 1, "%.*s%s", (int)folder, home, given);
    bool added = false;
    return names_intern(&reader->sources, *path, length, &added) < 0 ? error_memory(reader->error)
                                                                     : MNQP_OK;
}

static mnqp_code read_style(const yaml_reader *reader, const doc_node *const values[],
                            sheet_style *style)
{
    static const char *const marks[] = {"point", "comma", NULL};
    int mark = -1, header = -1;
    TRY(reader_truth(reader, values[FILE_HEADER], "header", &header));
    TRY(reader_choice(reader, values[FILE_DECIMAL], "decimal", marks, &mark));
    TRY(reader_name(reader, values[FILE_LABELS], "labels", &style->labels));
    if (values[FILE_LABELS] != NULL && style->periods) {
        return REFUSE(reader, values[FILE_LABELS],
                      "labels: for returns and prices, the key 'columns' lists the assets");
    }
    style->unlabelled = values[FILE_LABELS] != NULL && values[FILE_LABELS]->kind == DOC_PLAIN &&
                        span_is_keyword(reader_text(reader, values[FILE_LABELS]), "FALSE");
    style->labels = style->unlabelled ? NULL : style->labels;
    style->mark = (decimal_mark)(DECIMAL_POINT + mark);
    style->header = (header_choice)(HEADER_ABSENT + header);
    style->options = reader->options;
    return MNQP_OK;
}

static mnqp_code read_file(yaml_reader *reader, const char *what, sheet_style style,
                           loaded_file *file)
{
    static const char *const keys[] = {"file", "decimal", "header", "labels", NULL};
    const doc_node *values[FILE_KEYS] = {file->node};
    if (!doc_is_scalar(file->node)) {
        TRY(reader_fields(reader, file->node, what, keys, values));
    }
    TRY(read_style(reader, values, &style));
    TRY(file_path(reader, values[FILE_NAME], what, &file->path));

    text_buffer text = {0};
    TRY(reader_locate(reader, values[FILE_NAME], text_load(file->path, &text, reader->error)));
    text_warn_of_guess(&text, file->path, reader->options);
    mnqp_code code =
        sheet_parse(&file->table, text.bytes, text.length, file->path, style, reader->error);
    text_free(&text);
    return code;
}

loaded_file *file_find(const yaml_reader *reader, const doc_node *node)
{
    loaded_file *found = reader->files;
    while (found != NULL && found->node != node) {
        found = found->next;
    }
    return found;
}

mnqp_code file_load_as(yaml_reader *reader, const doc_node *node, const char *what,
                       sheet_style style, const loaded_file **file)
{
    loaded_file *found = file_find(reader, node);
    if (found == NULL) {
        found = calloc(1, sizeof *found);
        if (found == NULL) {
            return error_memory(reader->error);
        }
        *found = (loaded_file){.next = reader->files, .node = node};
        reader->files = found;
        TRY(read_file(reader, what, style, found));
    }
    *file = found;
    return MNQP_OK;
}

void file_settle_header(yaml_reader *reader, const loaded_file *file, int rows)
{
    sheet *table = &file_find(reader, file->node)->table;
    if (table->rows == rows + 1) {
        sheet_take_counting_as_header(table, file->path, reader->options);
    }
    table->counts_columns = false;
}

void files_doubt_headers(yaml_reader *reader)
{
    for (loaded_file *file = reader->files; file != NULL; file = file->next) {
        if (file->table.columns > 1) {
            sheet_doubt_counting(&file->table, file->path, reader->options);
        }
    }
}

void files_free(loaded_file *files)
{
    while (files != NULL) {
        loaded_file *next = files->next;
        sheet_free(&files->table);
        free(files->path);
        free(files);
        files = next;
    }
}
