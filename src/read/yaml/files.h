/* Vectors and matrices in files beside the YAML file. */
#ifndef READ_YAML_FILES_H
#define READ_YAML_FILES_H

#include "read/yaml/axis.h"

typedef struct loaded_file {
    struct loaded_file *next;
    const doc_node *node;
    char *path;
    sheet table;
} loaded_file;

/* Whether the node is a name with an extension, or a map whose `file` is not a number. */
bool file_is_named(const yaml_reader *reader, const doc_node *node);

/* The path of the file that a scalar names, recorded among the sources. Release it with free. */
mnqp_code file_path(yaml_reader *reader, const doc_node *name, const char *what, char **path);

/* Reads the file that the node names, or finds that it has been read. The keys beside `file` add to
 * the style, which counts only the first time. */
mnqp_code file_load_as(yaml_reader *reader, const doc_node *node, const char *what,
                       sheet_style style, const loaded_file **file);

static inline mnqp_code file_load(yaml_reader *reader, const doc_node *node, const char *what,
                                  const loaded_file **file)
{
    return file_load_as(reader, node, what, (sheet_style){0}, file);
}

/* NULL unless the node's file has been read. */
loaded_file *file_find(const yaml_reader *reader, const doc_node *node);

/* A first row 0, 1, 2, ... is a header if just so many rows follow it, and numbers if it makes them
 * up. */
void file_settle_header(yaml_reader *reader, const loaded_file *file, int rows);

/* Warns of each such row of several numbers that nothing has settled. */
void files_doubt_headers(yaml_reader *reader);

void files_free(loaded_file *files);

#endif
