/* The sections QUADOBJ, QMATRIX and QSECTION. */
#include "read/mps/reader.h"

#include "base/grow.h"
#include "intent/symmetry.h"
#include "read/repeats.h"

#include <math.h>

static mnqp_code add_term(mps_reader *reader, int first, const mps_record *record, int at)
{
    int second = 0;
    double value = 0;
    TRY(mps_coefficient(reader, record->field[at + 1], &value));
    TRY(mps_column_number(reader, record->field[at], &second));
    size_t position = (size_t)reader->quadratic.count;
    int *lines = grow_array(reader->quadratic_line, &reader->quadratic_line_capacity, position + 1,
                            sizeof *lines);
    if (lines == NULL) {
        return error_memory(reader->error);
    }
    reader->quadratic_line = lines;
    lines[position] = reader->line_number;
    triplets_add(&reader->quadratic, second, first, value);
    return reader->quadratic.failed ? error_memory(reader->error) : MNQP_OK;
}

mnqp_code mps_quadratic_record(mps_reader *reader, const mps_record *record)
{
    if (record->count != 3 && record->count != 5) {
        return mps_fail(reader, "a record of %s needs a column and one or two columns with values",
                        reader->quadratic_word);
    }
    int first = 0;
    TRY(mps_column_number(reader, record->field[0], &first));
    for (int at = 1; at < record->count; at += 2) {
        TRY(add_term(reader, first, record, at));
    }
    reader->column = first;
    return MNQP_OK;
}

static mnqp_code fail_at_term(const mps_reader *reader, int term, const char *verdict,
                              const char *fault)
{
    text_span first = span_of(names_get(&reader->column_names, reader->quadratic.column[term]));
    text_span second = span_of(names_get(&reader->column_names, reader->quadratic.row[term]));
    return error_at(reader->error, reader->path, reader->quadratic_line[term], 0,
                    "%s %s: the entry for '%.*s' and '%.*s' %s", reader->quadratic_word, verdict,
                    SHOW(first), SHOW(second), fault);
}

/* `listed` holds the sum of the terms of each ordered pair. It is Q itself unless the section
 * gives each off-diagonal pair once. */
static mnqp_code find_shape(mps_reader *reader, const csc_matrix *listed, bool *is_triangle)
{
    const triplet_list *terms = &reader->quadratic;
    bool must_mirror = strcmp(reader->quadratic_word, "QMATRIX") == 0;
    bool any_mirrored = false;
    int lone = -1; /* a term that has no mirror image, and is more than rounding */
    symmetry_allowance allowance = symmetry_allowance_of(listed);
    for (int p = 0; p < terms->count; p++) {
        double value = csc_entry(listed, terms->row[p], terms->column[p]);
        if (!isfinite(value)) {
            return fail_at_term(reader, p, "overflows", "adds up to an infinite value");
        }
        if (terms->row[p] == terms->column[p]) {
            continue;
        }
        double mirror = csc_entry(listed, terms->column[p], terms->row[p]);
        bool agrees = mirror == value ||
                      symmetry_allows_at(allowance, listed, terms->row[p], terms->column[p]);
        if (mirror != 0 && !agrees) {
            return fail_at_term(reader, p, "is not symmetric", "differs from its mirror image");
        }
        any_mirrored = any_mirrored || mirror != 0;
        lone = lone < 0 && !agrees ? p : lone;
    }
    *is_triangle = !must_mirror && !any_mirrored;
    if (lone >= 0 && !*is_triangle) {
        return fail_at_term(reader, lone,
                            must_mirror ? "is not symmetric" : "mixes one triangle with both",
                            "has no mirror image");
    }
    symmetry_warn(*is_triangle ? 0 : symmetry_excess(listed), reader->quadratic_word, reader->path,
                  reader->header_line[SECTION_QUADRATIC], reader->options);
    if (any_mirrored && !must_mirror) {
        mps_warn(reader, WARN_BOTH_TRIANGLES, reader->header_line[SECTION_QUADRATIC],
                 span_of(reader->quadratic_word));
    }
    return MNQP_OK;
}

static void add_mirror_images(triplet_list *terms)
{
    int stated = terms->count;
    for (int p = 0; p < stated; p++) {
        if (terms->row[p] != terms->column[p]) {
            triplets_add(terms, terms->column[p], terms->row[p], terms->value[p]);
        }
    }
}

mnqp_code mps_finish_quadratic(mps_reader *reader, mnqp_problem *problem)
{
    triplet_list *terms = &reader->quadratic;
    if (terms->count == 0) {
        return MNQP_OK;
    }
    int order = problem->numbers.columns;
    memory_pool scratch = {0};
    csc_matrix listed;
    bool is_triangle = false;
    mnqp_code code = repeats_add_up(terms, order, order) &&
                             csc_from_triplets(&listed, order, order, terms, &scratch)
                         ? find_shape(reader, &listed, &is_triangle)
                         : error_memory(reader->error);
    pool_release(&scratch);
    TRY(code);
    if (is_triangle) {
        add_mirror_images(terms);
    }
    csc_matrix *q = &problem->numbers.q;
    return csc_from_triplets(q, order, order, terms, &problem->pool) &&
                   (is_triangle || symmetry_impose(q, &problem->pool))
               ? MNQP_OK
               : error_memory(reader->error);
}
