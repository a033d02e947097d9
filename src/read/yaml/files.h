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

/* Reads the file that the node names, or finds that it has been read. */
mnqp_code file_load(yaml_reader *reader, const doc_node *node, const char *what, bool periods,
                    const loaded_file **file);
void files_free(loaded_file *files);

/* Where each row of the sheet (or each column) lies on the axis: by its label (or heading) if both
 * have names, and otherwise in order. Unless `complete`, names may cover a part of the axis. */
mnqp_code file_positions(yaml_reader *reader, const loaded_file *file, const char *what,
                         bool of_rows, const axis *along, bool complete, int positions[]);

#endif
