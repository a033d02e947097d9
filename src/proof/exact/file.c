#include "proof/exact/file.h"

#include "base/number.h"

typedef struct {
    exact_proof *proof;
    FILE *stream;
    mpq_t fraction, divisor;
} proof_writer;

static void put_double(const proof_writer *writer, double value)
{
    char text[NUMBER_SIZE];
    fprintf(writer->stream, " %s", number_format(value, text));
}

/* In lowest terms. `divisor` may be NULL. */
static void put_fraction(proof_writer *writer, const rational *number, const rational *divisor)
{
    exact_work *work = writer->proof->work;
    size_t limbs = number->bottom != NULL ? mpz_size(number->bottom) : 1;
    if (!work_spend(work, 40 * work_of_product(limbs, limbs))) {
        return;
    }
    rational_to_fraction(work, number, writer->fraction);
    mpq_canonicalize(writer->fraction);
    if (divisor != NULL) {
        rational_to_fraction(work, divisor, writer->divisor);
        mpq_canonicalize(writer->divisor);
        mpq_div(writer->fraction, writer->fraction, writer->divisor);
    }
    fputc(' ', writer->stream);
    (void)mpq_out_str(writer->stream, 10, writer->fraction);
}

static void put_limit(proof_writer *writer, const rational *limit)
{
    exact_work *work = writer->proof->work;
    double nearest = rational_nearest(work, limit);
    rational decimal = rational_of_double(nearest);
    if (rational_compare(work, limit, &decimal) == 0) {
        put_double(writer, nearest);
    } else {
        put_fraction(writer, limit, NULL);
    }
}

static void put_items(proof_writer *writer)
{
    const mnqp_problem *problem = writer->proof->model->problem;
    const exact_program *qp = &writer->proof->model->program;
    for (int k = 0, i = -qp->columns; i < qp->rows; k++, i++) {
        fprintf(writer->stream, "%s %d", i < 0 ? "column" : "row", i < 0 ? k : i);
        put_limit(writer, &qp->lower[k]);
        put_limit(writer, &qp->upper[k]);
        if (i < 0) {
            put_double(writer, problem->numbers.cost[k]);
            put_double(writer, problem->near[k]);
            put_double(writer, problem->weights[k]);
        }
        fputc(' ', writer->stream);
        mnqp_text_write(i < 0 ? names_get(&problem->column_names, k)
                              : names_get(&problem->row_names, i),
                        MNQP_TEXT, writer->stream);
        fputc('\n', writer->stream);
    }
}

static void put_matrix(const proof_writer *writer, const char *key, const csc_matrix *matrix)
{
    for (int j = 0; j < matrix->columns; j++) {
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            fprintf(writer->stream, "%s %d %d", key, matrix->index[p], j);
            put_double(writer, matrix->value[p]);
            fputc('\n', writer->stream);
        }
    }
}

static void put_entry(proof_writer *writer, const char *key, int index, rational number,
                      const rational *divisor)
{
    if (number.size != 0) {
        fprintf(writer->stream, "%s %d", key, index);
        put_fraction(writer, &number, divisor);
        fputc('\n', writer->stream);
    }
}

static void put_vector(proof_writer *writer, const char *key, int sign, const rational vector[],
                       int count)
{
    for (int k = 0; k < count && work_goes_on(writer->proof->work); k++) {
        put_entry(writer, key, k, sign > 0 ? vector[k] : rational_negated(vector[k]), NULL);
    }
}

static void put_optimum(proof_writer *writer)
{
    exact_proof *proof = writer->proof;
    const exact_program *qp = proof->program;
    const rational *on_face = proof->point[1].multiplier;
    int sense = proof->model->sense;
    rational objective = proof_objective(proof);
    fputs("objective", writer->stream);
    put_fraction(writer, &objective, NULL);
    fputc('\n', writer->stream);
    put_vector(writer, "x", 1, proof->point->value, qp->columns);
    put_vector(writer, "y", sense, proof->point->multiplier + qp->columns, qp->rows);
    put_vector(writer, "w", 1, on_face + qp->columns, qp->rows);
    put_vector(writer, "v", sense, on_face + program_items(qp), proof->program[1].rows - qp->rows);
    for (int j = 0; j < qp->columns; j++) {
        if (proof_fixes_by_curvature(proof, j)) {
            rational curvature =
                rational_of_double(csc_entry(&proof->model->problem->numbers.q, j, j));
            put_entry(writer, "v", j, on_face[j], &curvature);
        }
    }
}

void proof_write(exact_proof *proof, FILE *stream)
{
    const mnqp_problem *problem = proof->model->problem;
    const exact_program *qp = &proof->model->program;
    proof_writer writer = {.proof = proof, .stream = stream};
    mpq_inits(writer.fraction, writer.divisor, NULL);
    fprintf(stream, "mnqp-proof 1\nclaim %s\nsense %s\nconstant",
            mnqp_status_name(status_is_claim(proof->status) ? proof->status : MNQP_INFEASIBLE),
            problem->maximize ? "max" : "min");
    put_double(&writer, problem->constant);
    fputc('\n', stream);
    put_items(&writer);
    put_matrix(&writer, "a", &problem->numbers.a);
    put_matrix(&writer, "q", &problem->numbers.q);
    if (proof->status == MNQP_OPTIMAL) {
        put_optimum(&writer);
    } else if (proof->status == MNQP_INFEASIBLE) {
        put_vector(&writer, "y", 1, proof->point->multiplier + qp->columns, qp->rows);
    } else if (proof->status == MNQP_UNBOUNDED) {
        put_vector(&writer, "x", 1, proof->point[0].value, qp->columns);
        put_vector(&writer, "ray", 1, proof->point[1].value, qp->columns);
    }
    mpq_clears(writer.fraction, writer.divisor, NULL);
}
