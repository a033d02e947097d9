#include "read/yaml/symmetry.h"

#include "base/number.h"
#include "intent/symmetry.h"

typedef struct {
    int unequal;      /* an entry further from its mirror image than is allowed, or -1 */
    double image;     /* of that entry */
    bool any_doubled; /* some pair is given on both sides */
    double excess;    /* as symmetry_excess gives it, if such pairs agree */
} comparison;

/* An entry whose image is present is preferred to one whose image is absent. */
static mnqp_code compare_triangles(const yaml_reader *reader, int order,
                                   const triplet_list *entries, comparison *found)
{
    *found = (comparison){.unequal = -1};
    memory_pool pool = {0};
    csc_matrix matrix;
    bool ready = csc_from_triplets(&matrix, order, order, entries, &pool);
    symmetry_allowance allowance = ready ? symmetry_allowance_of(&matrix) : (symmetry_allowance){0};
    for (int k = 0; ready && k < entries->count; k++) {
        double image = csc_entry(&matrix, entries->column[k], entries->row[k]);
        found->any_doubled |= image != 0 && entries->row[k] != entries->column[k];
        if (image != entries->value[k] &&
            (found->unequal < 0 || (found->image == 0 && image != 0)) &&
            !symmetry_allows_at(allowance, &matrix, entries->row[k], entries->column[k])) {
            found->unequal = k;
            found->image = image;
        }
    }
    found->excess =
        ready && found->any_doubled && found->unequal < 0 ? symmetry_excess(&matrix) : 0;
    pool_release(&pool);
    return ready ? MNQP_OK : error_memory(reader->error);
}

static mnqp_code refuse(const yaml_reader *reader, const doc_node *node, const matrix_rule *rule,
                        const triplet_list *entries, const comparison *found, const char *hint)
{
    char text[4][NUMBER_SIZE];
    text_span row = axis_label(&rule->rows, entries->row[found->unequal], text[0]);
    text_span column = axis_label(&rule->rows, entries->column[found->unequal], text[1]);
    return REFUSE(reader, node, "%s is not symmetric: (%.*s, %.*s) is %s, but (%.*s, %.*s) is %s%s",
                  rule->what, SHOW(row), SHOW(column),
                  number_format(entries->value[found->unequal], text[2]), SHOW(column), SHOW(row),
                  number_format(found->image, text[3]), hint);
}

mnqp_code symmetry_check(const yaml_reader *reader, const doc_node *node, const matrix_rule *rule,
                         const triplet_list *entries)
{
    comparison found;
    TRY(compare_triangles(reader, rule->rows.count, entries, &found));
    if (found.unequal < 0) {
        symmetry_warn(found.excess, rule->what, reader->path, node->line, reader->options);
        return MNQP_OK;
    }
    const doc_node *place = node;
    if (node->kind == DOC_LIST) {
        place = doc_child(node, entries->row[found.unequal]);
        place = place->kind == DOC_LIST ? doc_child(place, entries->column[found.unequal]) : place;
    }
    return refuse(reader, place, rule, entries, &found, "");
}

mnqp_code symmetry_complete(const yaml_reader *reader, const doc_node *list,
                            const matrix_rule *rule, triplet_list *entries)
{
    comparison found;
    TRY(compare_triangles(reader, rule->rows.count, entries, &found));
    if (found.any_doubled && found.unequal >= 0) {
        return refuse(reader, doc_child(list, found.unequal), rule, entries, &found,
                      "; give each pair once, or both triangles in full");
    }
    symmetry_warn(found.excess, rule->what, reader->path, list->line, reader->options);
    for (int k = 0, given = entries->count; !found.any_doubled && k < given; k++) {
        if (entries->row[k] != entries->column[k] && entries->value[k] != 0) {
            triplets_add(entries, entries->column[k], entries->row[k], entries->value[k]);
        }
    }
    return MNQP_OK;
}
