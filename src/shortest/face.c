#include "shortest/face.h"

#include "base/products.h"
#include "model/noise.h"

static void add_constraint_rows(optimal_face *face, const int *place, triplet_list *entries)
{
    const scaled_program *scaled = face->optimum->scaled;
    const csc_matrix *at = &scaled->at;
    program *numbers = &face->numbers;
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        if (scaled_is_free(scaled, k)) {
            continue;
        }
        int before = entries->count;
        for (int p = at->start[i]; p < at->start[i + 1]; p++) {
            if (place[at->index[p]] >= 0) {
                triplets_add(entries, numbers->rows, place[at->index[p]], at->value[p]);
            }
        }
        if (entries->count > before) {
            face->origin[numbers->columns + numbers->rows++] = k;
        }
    }
    face->kept_rows = numbers->rows;
}

static double without_noise(wide value, double size)
{
    return fabs(value.hi) > NOISE_ONCE * size ? value.hi : 0;
}

/* The sides of every row are taken from x* itself, so that the face is consistent. */
static void set_row_bounds(optimal_face *face, const wide *moving)
{
    const polished_point *optimum = face->optimum;
    const scaled_program *scaled = optimum->scaled;
    program *numbers = &face->numbers;
    for (int i = 0; i < numbers->rows; i++) {
        int k = i < face->kept_rows ? face->origin[numbers->columns + i] : -1;
        if (k >= 0) {
            face->row_size[i] = 1 / optimum->weight[k];
        }
        numbers->row_lower[i] = numbers->row_upper[i] = without_noise(moving[i], face->row_size[i]);
        if (k >= 0 && optimum->side[k] == SIDE_NONE) {
            wide whole = column_dot_wide(&scaled->at, k - scaled->columns, optimum->state.solution);
            wide rest = wide_subtract(whole, moving[i]);
            double lower = scaled->lower[k];
            double upper = scaled->upper[k];
            double size = face->row_size[i];
            lower = lower > -INFINITY ? without_noise(wide_subtract(wide_of(lower), rest), size)
                                      : lower;
            upper =
                upper < INFINITY ? without_noise(wide_subtract(wide_of(upper), rest), size) : upper;
            numbers->row_lower[i] = smaller(lower, numbers->row_lower[i]);
            numbers->row_upper[i] = larger(upper, numbers->row_upper[i]);
        }
    }
}

static bool set_bounds(optimal_face *face, memory_pool *scratch)
{
    const scaled_program *scaled = face->optimum->scaled;
    program *numbers = &face->numbers;
    const csc_matrix *a = &numbers->a;
    wide *moving = POOL_ARRAY(scratch, wide, numbers->rows);
    if (moving == NULL) {
        return false;
    }
    for (int j = 0; j < numbers->columns; j++) {
        int k = face->origin[j];
        wide x = face->optimum->state.solution[k];
        numbers->lower[j] = scaled->lower[k];
        numbers->upper[j] = scaled->upper[k];
        face->start[j] = clamp(x.hi, scaled->lower[k], scaled->upper[k]);
        x = face->start[j] == x.hi ? x : wide_of(face->start[j]);
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            moving[a->index[p]] = wide_add_product(moving[a->index[p]], x, wide_of(a->value[p]));
            face->row_size[a->index[p]] += fabs(x.hi * a->value[p]);
        }
    }
    set_row_bounds(face, moving);
    return true;
}

static mnqp_code build(optimal_face *face, memory_pool *scratch, triplet_list *entries)
{
    const scaled_program *scaled = face->optimum->scaled;
    program *numbers = &face->numbers;
    int *place = POOL_ARRAY(scratch, int, scaled->columns);
    face->origin = POOL_ARRAY(&face->pool, int, scaled->items + scaled->columns);
    if (place == NULL || face->origin == NULL) {
        return error_memory(scaled->run->error);
    }
    for (int j = 0; j < scaled->columns; j++) {
        bool kept = face->unreduced ? face_may_move(face->optimum, j) : face->direction[j] != 0;
        place[j] = kept ? numbers->columns : -1;
        if (place[j] >= 0) {
            face->origin[numbers->columns++] = j;
        }
    }
    add_constraint_rows(face, place, entries);
    TRY(face_add_curvature_rows(face, place, entries, scratch));
    int rows = numbers->rows;
    int columns = numbers->columns;
    face->start = POOL_ARRAY(&face->pool, double, columns);
    face->row_size = POOL_ARRAY(&face->pool, double, rows);
    bool built = program_new(numbers, rows, columns, &face->pool) &&
                 csc_from_triplets(&numbers->a, rows, columns, entries, &face->pool) &&
                 csc_new(&numbers->q, columns, columns, columns, &face->pool) &&
                 !face->pool.failed && set_bounds(face, scratch);
    return built ? MNQP_OK : error_memory(scaled->run->error);
}

DISPATCHED mnqp_code face_new(optimal_face *face, polished_point *optimum, bool unreduced)
{
    *face = (optimal_face){.optimum = optimum, .unreduced = unreduced};
    TRY(face_probe(face));
    if (vector_largest(face->direction, optimum->scaled->columns) == 0) {
        return MNQP_OK;
    }
    memory_pool scratch = {0};
    triplet_list entries = {0};
    mnqp_code code = build(face, &scratch, &entries);
    triplets_free(&entries);
    pool_release(&scratch);
    RUN_LOG(optimum->scaled->run, "  the face has %d columns and %d rows", face->numbers.columns,
            face->numbers.rows);
    return code;
}

void face_free(optimal_face *face)
{
    pool_release(&face->pool);
}

void face_aim(optimal_face *face, const double *weight, const double *centre)
{
    csc_matrix *q = &face->numbers.q;
    int count = 0;
    for (int j = 0; j < q->columns; j++) {
        face->numbers.cost[j] = -weight[j] * centre[j];
        if (weight[j] > 0) {
            q->index[count] = j;
            q->value[count++] = weight[j];
        }
        q->start[j + 1] = count;
    }
}
