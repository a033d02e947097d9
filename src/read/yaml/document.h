/* A YAML document as a compact tree, built from libyaml's events. Aliases share their nodes. */
#ifndef READ_YAML_DOCUMENT_H
#define READ_YAML_DOCUMENT_H

#include "mnqp.h"

enum {
    DOC_MOST_DEPTH = 32,             /* of nested lists and maps, through aliases too */
    DOC_MOST_ALIAS_BYTES = 100000000 /* that all aliases together may stand for */
};

typedef enum { DOC_PLAIN, DOC_QUOTED, DOC_LIST, DOC_MAP, DOC_ALIAS } doc_kind;

/* Nodes lie in the order of the text, so a collection's descendants directly follow it. */
typedef struct {
    uint32_t line, column;
    uint32_t kind : 3;
    uint32_t size : 29; /* a scalar's bytes; a collection's children, keys included */
    uint32_t link;      /* a scalar's offset in the text; a collection's number of descendants;
                           how far back an alias's target is */
} doc_node;

typedef struct {
    doc_node *nodes; /* the first is the root */
    char *text;      /* every scalar, each followed by a NUL */
} document;

/* Free the document after a failure too. */
mnqp_code doc_parse(document *doc, const char *text, size_t length, const char *path,
                    mnqp_error *error);
void doc_free(document *doc);

static inline bool doc_is_scalar(const doc_node *node)
{
    return node->kind == DOC_PLAIN || node->kind == DOC_QUOTED;
}

/* A collection has the empty text. */
static inline const char *doc_text(const document *doc, const doc_node *node)
{
    return doc_is_scalar(node) ? doc->text + node->link : "";
}

/* Walks the children of a collection: a map gives key, value, key, value. */
typedef struct {
    const doc_node *next;
    int left;
} doc_cursor;

static inline doc_cursor doc_children(const doc_node *node)
{
    return (doc_cursor){node + 1, doc_is_scalar(node) ? 0 : (int)node->size};
}

/* The next child, never an alias. There must be one left. */
static inline const doc_node *doc_next(doc_cursor *cursor)
{
    const doc_node *node = cursor->next;
    bool collection = node->kind == DOC_LIST || node->kind == DOC_MAP;
    cursor->next += 1 + (collection ? node->link : 0);
    cursor->left--;
    return node->kind == DOC_ALIAS ? node - node->link : node;
}

/* Takes time in proportion to `index`. */
const doc_node *doc_child(const doc_node *node, int index);

#endif
