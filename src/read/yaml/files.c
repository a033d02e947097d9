#include "read/yaml/files.h"

#include <stdlib.h>

#include "read/text.h"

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
    const doc_node *name = node->size <= 6 ? reader_lookup(reader, node, "file") : NULL;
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

static mnqp_code read_file(yaml_reader *reader, const char *what, bool periods, loaded_file *file)
{
    static const char *const keys[] = {"file", "decimal", "header", NULL};
    static const char *const marks[] = {"point", "comma", NULL};
    const doc_node *values[] = {file->node, NULL, NULL};
    if (!doc_is_scalar(file->node)) {
        TRY(reader_fields(reader, file->node, what, keys, values));
    }
    int mark = -1, header = -1;
    TRY(reader_truth(reader, values[2], "header", &header));
    TRY(reader_choice(reader, values[1], "decimal", marks, &mark));
    TRY(file_path(reader, values[0], what, &file->path));

    text_buffer text = {0};
    TRY(reader_locate(reader, values[0], text_load(file->path, &text, reader->error)));
    text_warn_of_guess(&text, file->path, reader->options);
    sheet_style style = {.periods = periods,
                         .mark = (decimal_mark)(DECIMAL_POINT + mark),
                         .header = (header_choice)(HEADER_ABSENT + header),
                         .history = periods ? reader->history : (history_style){0},
                         .options = reader->options};
    mnqp_code code =
        sheet_parse(&file->table, text.bytes, text.length, file->path, style, reader->error);
    text_free(&text);
    return code;
}

mnqp_code file_load(yaml_reader *reader, const doc_node *node, const char *what, bool periods,
                    const loaded_file **file)
{
    loaded_file *found = reader->files;
    while (found != NULL && found->node != node) {
        found = found->next;
    }
    if (found == NULL) {
        found = calloc(1, sizeof *found);
        if (found == NULL) {
            return error_memory(reader->error);
        }
        *found = (loaded_file){.next = reader->files, .node = node};
        reader->files = found;
        TRY(read_file(reader, what, periods, found));
    }
    *file = found;
    return MNQP_OK;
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

/* Variables that are only numbered take a table in order, unless it uses their names. */
static bool goes_by_name(const char *const names[], int count, const axis *along)
{
    if (names == NULL || along->names == NULL) {
        return false;
    }
    bool used = !along->numbered;
    for (int k = 0; k < count && !used; k++) {
        used = axis_find(along, span_of(names[k])) >= 0;
    }
    return used;
}

mnqp_code file_positions(yaml_reader *reader, const loaded_file *file, const char *what,
                         bool of_rows, const axis *along, bool complete, int positions[])
{
    const sheet *table = &file->table;
    const char *const *names = of_rows ? table->labels : table->headings;
    int count = of_rows ? table->rows : table->columns;
    bool by_name = goes_by_name(names, count, along);
    TRY(axis_begin_set(reader, along));
    for (int k = 0; k < count; k++) {
        positions[k] = by_name ? axis_find(along, span_of(names[k])) : k;
        if (by_name && (positions[k] < 0 || axis_repeats(reader, positions[k]))) {
            return error_at(
                reader->error, file->path, of_rows ? table->lines[k] : table->header_line, 0,
                "%s: '%.*s' %s %s", what, SHOW(span_of(names[k])),
                positions[k] < 0 ? "is not the name of a" : "is a repeated", along->noun);
        }
    }
    if (count != along->count && (complete || !by_name)) {
        return REFUSE(reader, file->node, "%s: wrong length: %s has %d %s of numbers, for %d %ss",
                      what, file->path, count, of_rows ? "rows" : "columns", along->count,
                      along->noun);
    }
    return MNQP_OK;
}
