#include "read/yaml/document.h"

#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#include "base/error.h"
#include "base/grow.h"
#include "base/names.h"
#include "read/yaml/surrogates.h"

enum { MOST_NODE_SIZE = (1 << 29) - 1 };

/* What a node would take if its aliases were written out. Keeping this for each anchor lets an
 * alias be priced at once, without expanding it. */
typedef struct {
    size_t node;
    size_t bytes;
    int height;
    int anchor; /* the number of its anchor, or -1 */
    bool open;
} measure;

typedef struct {
    document *doc;
    const char *path;
    mnqp_error *error;
    size_t node_count, node_capacity, text_size, text_capacity, anchor_capacity;
    measure open[DOC_MOST_DEPTH];
    int depth, documents;
    name_table anchor_names;
    measure *anchors;
    size_t alias_bytes;
    bool joined; /* surrogate pairs were rewritten throughout the text */
} builder;

static mnqp_code refuse(const builder *build, const yaml_event_t *event, const char *cause,
                        const yaml_char_t *subject)
{
    return error_at(build->error, build->path, (long)event->start_mark.line + 1,
                    (long)event->start_mark.column + 1, "%s%.80s", cause,
                    subject == NULL ? "" : (const char *)subject);
}

static mnqp_code refuse_excess(const builder *build, const yaml_event_t *event, const char *what,
                               long limit, const char *unit)
{
    char cause[128];
    snprintf(cause, sizeof cause, "%s beyond the limit of %ld %s", what, limit, unit);
    return refuse(build, event, cause, NULL);
}

static mnqp_code append_node(builder *build, const yaml_event_t *event, doc_kind kind, size_t size,
                             size_t link)
{
    if (build->node_count >= MOST_NODE_SIZE) {
        return refuse_excess(build, event, "the document is", MOST_NODE_SIZE, "values");
    }
    doc_node *nodes =
        grow_array(build->doc->nodes, &build->node_capacity, build->node_count + 1, sizeof *nodes);
    if (nodes == NULL) {
        return error_memory(build->error);
    }
    build->doc->nodes = nodes;
    nodes[build->node_count++] = (doc_node){.line = (uint32_t)event->start_mark.line + 1,
                                            .column = (uint32_t)event->start_mark.column + 1,
                                            .kind = kind & 7U,
                                            .size = size & MOST_NODE_SIZE,
                                            .link = (uint32_t)link};
    return MNQP_OK;
}

/* Starts to measure the node that was appended last, under its anchor if it has one. */
static mnqp_code begin_measure(builder *build, const yaml_char_t *anchor, measure *begun)
{
    *begun = (measure){.node = build->node_count - 1, .bytes = 2, .anchor = -1, .open = true};
    if (anchor == NULL) {
        return MNQP_OK;
    }
    measure *anchors = grow_array(build->anchors, &build->anchor_capacity,
                                  (size_t)build->anchor_names.count + 1, sizeof *anchors);
    if (anchors == NULL) {
        return error_memory(build->error);
    }
    build->anchors = anchors;
    bool added = false;
    const char *name = (const char *)anchor;
    begun->anchor = names_intern(&build->anchor_names, name, strlen(name), &added);
    if (begun->anchor < 0) {
        return error_memory(build->error);
    }
    anchors[begun->anchor] = *begun;
    return MNQP_OK;
}

static void count_child(builder *build, const measure *child)
{
    if (build->depth > 0) {
        measure *parent = &build->open[build->depth - 1];
        parent->bytes += child->bytes;
        parent->height = child->height < parent->height ? parent->height : child->height + 1;
        build->doc->nodes[parent->node].size++;
    }
}

static void end_measure(builder *build, measure *ended)
{
    ended->open = false;
    /* An anchor that was defined again inside this node keeps its later meaning. */
    if (ended->anchor >= 0 && build->anchors[ended->anchor].node == ended->node) {
        build->anchors[ended->anchor] = *ended;
    }
    count_child(build, ended);
}

/* Any other tag would change the meaning of its value. */
static mnqp_code check_tag(const builder *build, const yaml_event_t *event, const yaml_char_t *tag)
{
    static const char *const harmless[] = {YAML_STR_TAG, YAML_INT_TAG, YAML_FLOAT_TAG,
                                           YAML_SEQ_TAG, YAML_MAP_TAG, "!"};
    bool known = tag == NULL;
    for (size_t k = 0; !known && k < sizeof harmless / sizeof *harmless; k++) {
        known = strcmp((const char *)tag, harmless[k]) == 0;
    }
    return known ? MNQP_OK : refuse(build, event, "unsupported tag ", tag);
}

static mnqp_code add_scalar(builder *build, const yaml_event_t *event)
{
    size_t length = event->data.scalar.length, offset = build->text_size;
    TRY(check_tag(build, event, event->data.scalar.tag));
    if (length > MOST_NODE_SIZE || offset + length >= UINT32_MAX) {
        return refuse_excess(build, event, "the text is", MOST_NODE_SIZE, "bytes");
    }
    if (memchr(event->data.scalar.value, '\0', length) != NULL) {
        return refuse(build, event, "a value holds a NUL character", NULL);
    }
    if (build->joined && event->data.scalar.style != YAML_DOUBLE_QUOTED_SCALAR_STYLE &&
        strstr((const char *)event->data.scalar.value, "\\U00") != NULL) {
        return refuse(build, event, "beside surrogate pairs, put this value in double quotes",
                      NULL);
    }
    char *text = grow_array(build->doc->text, &build->text_capacity, offset + length + 1, 1);
    if (text == NULL) {
        return error_memory(build->error);
    }
    build->doc->text = text;
    memcpy(text + offset, event->data.scalar.value, length);
    text[offset + length] = '\0';
    build->text_size += length + 1;

    bool plain = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    measure scalar;
    TRY(append_node(build, event, plain ? DOC_PLAIN : DOC_QUOTED, length, offset));
    TRY(begin_measure(build, event->data.scalar.anchor, &scalar));
    scalar.bytes += length;
    end_measure(build, &scalar);
    return MNQP_OK;
}

static mnqp_code add_alias(builder *build, const yaml_event_t *event)
{
    const yaml_char_t *name = event->data.alias.anchor;
    int anchor = names_find(&build->anchor_names, (const char *)name, strlen((const char *)name));
    if (anchor < 0 || build->anchors == NULL) {
        return refuse(build, event, "no earlier anchor defines the alias *", name);
    }
    const measure *target = &build->anchors[anchor];
    if (target->open) {
        return refuse(build, event, "a value holds itself through the alias *", name);
    }
    if (build->depth + target->height > DOC_MOST_DEPTH) {
        return refuse_excess(build, event, "nesting is", DOC_MOST_DEPTH, "levels");
    }
    build->alias_bytes += target->bytes;
    if (build->alias_bytes > DOC_MOST_ALIAS_BYTES) {
        return refuse_excess(build, event, "aliases expand", DOC_MOST_ALIAS_BYTES, "bytes");
    }
    TRY(append_node(build, event, DOC_ALIAS, 0, build->node_count - target->node));
    count_child(build, target);
    return MNQP_OK;
}

static mnqp_code open_collection(builder *build, const yaml_event_t *event, doc_kind kind,
                                 const yaml_char_t *anchor, const yaml_char_t *tag)
{
    TRY(check_tag(build, event, tag));
    if (build->depth == DOC_MOST_DEPTH) {
        return refuse_excess(build, event, "nesting is", DOC_MOST_DEPTH, "levels");
    }
    TRY(append_node(build, event, kind, 0, 0));
    TRY(begin_measure(build, anchor, &build->open[build->depth]));
    build->open[build->depth++].height = 1;
    return MNQP_OK;
}

static void close_collection(builder *build)
{
    if (build->depth > 0) {
        measure *closed = &build->open[--build->depth];
        build->doc->nodes[closed->node].link = (uint32_t)(build->node_count - closed->node - 1);
        end_measure(build, closed);
    }
}

static mnqp_code take_event(builder *build, const yaml_event_t *event)
{
    switch (event->type) {
    case YAML_DOCUMENT_START_EVENT:
        return build->documents++ == 0
                   ? MNQP_OK
                   : refuse(build, event, "a second document; a file holds one problem", NULL);
    case YAML_SCALAR_EVENT:
        return add_scalar(build, event);
    case YAML_ALIAS_EVENT:
        return add_alias(build, event);
    case YAML_SEQUENCE_START_EVENT:
        return open_collection(build, event, DOC_LIST, event->data.sequence_start.anchor,
                               event->data.sequence_start.tag);
    case YAML_MAPPING_START_EVENT:
        return open_collection(build, event, DOC_MAP, event->data.mapping_start.anchor,
                               event->data.mapping_start.tag);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
        close_collection(build);
        return MNQP_OK;
    default:
        return MNQP_OK;
    }
}

/* For a bad character libyaml gives only the offset. */
static yaml_mark_t mark_of_offset(const char *text, size_t offset)
{
    yaml_mark_t mark = {0};
    for (; mark.index < offset; mark.index++) {
        if (text[mark.index] == '\n') {
            mark.line++;
            mark.column = 0;
        } else if (((unsigned char)text[mark.index] & 0xC0U) != 0x80) {
            mark.column++;
        }
    }
    return mark;
}

/* libyaml says what it expected; these are the usual reasons why it found something else. */
static const char *likely_cause(const char *text, size_t length, size_t line)
{
    size_t at = 0;
    for (; at < length && line > 0; at++) {
        line -= text[at] == '\n';
    }
    if (length - at >= 3 && memcmp(text + at, "```", 3) == 0) {
        return "; remove the Markdown code fence";
    }
    while (at < length && text[at] == ' ') {
        at++;
    }
    if (at < length && text[at] == '\t') {
        return "; indent with spaces, not tabs";
    }
    for (; at + 1 < length && text[at] != '\n'; at++) {
        if (memcmp(text + at, "\xC2\xA0", 2) == 0) {
            return "; the line holds a no-break space, which YAML does not count as a space";
        }
    }
    return "";
}

static mnqp_code refuse_syntax(const builder *build, const yaml_parser_t *parser, const char *text,
                               size_t length)
{
    if (parser->error == YAML_MEMORY_ERROR || parser->problem == NULL) {
        return error_memory(build->error);
    }
    yaml_mark_t mark = parser->problem_mark;
    if (parser->error == YAML_READER_ERROR) {
        mark = mark_of_offset(text, parser->problem_offset < length ? parser->problem_offset : 0);
    }
    char context[128] = "";
    const char *cause = parser->error == YAML_READER_ERROR
                            ? "; if the file is in a legacy code page, save it as UTF-8"
                            : likely_cause(text, length, mark.line);
    if (parser->context != NULL) {
        snprintf(context, sizeof context, " %s from line %zu", parser->context,
                 parser->context_mark.line + 1);
        cause = *cause != '\0' ? cause : likely_cause(text, length, parser->context_mark.line);
    }
    if (*cause == '\0' && mark.line > 0) {
        cause = likely_cause(text, length, mark.line - 1);
    }
    return error_at(build->error, build->path, (long)mark.line + 1, (long)mark.column + 1,
                    "invalid YAML: %s%s%s", parser->problem, context, cause);
}

static mnqp_code take_events(builder *build, yaml_parser_t *parser, const char *text, size_t length)
{
    for (bool more = true; more;) {
        yaml_event_t event;
        if (yaml_parser_parse(parser, &event) == 0) {
            return refuse_syntax(build, parser, text, length);
        }
        more = event.type != YAML_STREAM_END_EVENT;
        mnqp_code code = take_event(build, &event);
        yaml_event_delete(&event);
        TRY(code);
    }
    return build->node_count > 0
               ? MNQP_OK
               : error_at(build->error, build->path, 0, 0, "the YAML document is empty");
}

static mnqp_code parse_text(document *doc, const char *text, size_t length, bool joined,
                            const char *path, mnqp_error *error)
{
    *doc = (document){0};
    yaml_parser_t parser;
    if (yaml_parser_initialize(&parser) == 0) {
        return error_memory(error);
    }
    yaml_parser_set_input_string(&parser, (const unsigned char *)text, length);
    builder build = {.doc = doc, .path = path, .error = error, .joined = joined};
    mnqp_code code = take_events(&build, &parser, text, length);
    yaml_parser_delete(&parser);
    names_free(&build.anchor_names);
    free(build.anchors);
    return code;
}

/* Pairs are rewritten only after a failure, since outside double quotes they are plain text. */
mnqp_code doc_parse(document *doc, const char *text, size_t length, const char *path,
                    mnqp_error *error)
{
    mnqp_code code = parse_text(doc, text, length, false, path, error);
    if (code != MNQP_ERROR_INPUT || !surrogates_are_present((text_span){text, length})) {
        return code;
    }
    doc_free(doc);
    char *joined = malloc(length + 1);
    if (joined == NULL) {
        return error_memory(error);
    }
    length = surrogates_join((text_span){text, length}, joined);
    code = parse_text(doc, joined, length, true, path, error);
    free(joined);
    return code;
}

void doc_free(document *doc)
{
    free(doc->nodes);
    free(doc->text);
    *doc = (document){0};
}

const doc_node *doc_child(const doc_node *node, int index)
{
    doc_cursor cursor = doc_children(node);
    for (int k = 0; k < index; k++) {
        doc_next(&cursor);
    }
    return doc_next(&cursor);
}
