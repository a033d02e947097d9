/* The sense and the constant of the objective, on which the writers of MPS disagree. The comments
 * that open a file often tell which program wrote it. */
#include "read/mps/reader.h"

#include <math.h>

/* The line of each sign, or 0. */
typedef struct {
    int glpk_class, glpk_format, lp_solve, lp_solve_maximum, sense_comment;
} banner;

static void note_comment(banner *found, text_span comment, int line)
{
    comment = span_trim(span_after(comment, 1));
    if (span_starts_with(comment, "Class:")) {
        found->glpk_class = line;
    } else if (span_starts_with(comment, "Format:") || span_starts_with(comment, "Non-zeros:")) {
        found->glpk_format = line;
    } else if (span_starts_with(comment, "<meta creator='lp_solve")) {
        found->lp_solve = line;
    } else if (span_starts_with(comment, "<meta origsense='MAX")) {
        found->lp_solve_maximum = line;
    } else if (span_is_keyword(comment, "SENSE:MAXIMIZE")) {
        found->sense_comment = line;
    }
}

static banner read_banner(const mps_reader *reader, text_span text)
{
    banner found = {0};
    char line_end = span_line_end(text);
    for (int line = 1; line < reader->header_line[SECTION_ROWS]; line++) {
        text_span comment = span_take_until(&text, line_end);
        if (span_starts_with(comment, "*")) {
            note_comment(&found, comment, line);
        }
    }
    found.glpk_class = found.glpk_format > 0 ? found.glpk_class : 0;
    return found;
}

static bool is_maximum(mps_reader *reader, const banner *found)
{
    if (reader->options->sense != SENSE_AUTO) {
        return reader->options->sense == SENSE_MAXIMIZE;
    }
    if (reader->sense.length > 0) {
        return reader->maximize;
    }
    if (found->sense_comment == 1) { /* where PuLP writes it */
        mps_warn(reader, WARN_SENSE_COMMENT, 1, span_of("*SENSE:Maximize"));
        return true;
    }
    if (found->sense_comment > 1) {
        mps_warn(reader, WARN_STRAY_SENSE, found->sense_comment, span_of("*SENSE:Maximize"));
    } else if (found->lp_solve_maximum > 0) {
        mps_warn(reader, WARN_ORIGINAL_SENSE, found->lp_solve_maximum, span_of("origsense"));
    } else if (found->glpk_class > 0 && reader->objective >= 0) {
        mps_warn(reader, WARN_UNWRITTEN_SENSE, found->glpk_class, span_of("GLPK"));
    }
    return false;
}

static double constant_of(mps_reader *reader, const banner *found)
{
    if (isnan(reader->objective_rhs) || reader->objective_rhs == 0) {
        return 0;
    }
    sign_choice sign = reader->options->constant_sign;
    if (sign == SIGN_AUTO && found->lp_solve > 0) {
        mps_warn(reader, WARN_CONSTANT_SIGN, found->lp_solve, span_of("lp_solve"));
    } else if (sign == SIGN_AUTO && found->glpk_class > 0) {
        mps_warn(reader, WARN_CONSTANT_SIGN, found->glpk_class, span_of("GLPK"));
    }
    return sign == SIGN_PLUS ? reader->objective_rhs : -reader->objective_rhs;
}

void mps_finish_objective(mps_reader *reader, text_span text, mnqp_problem *problem)
{
    banner found = read_banner(reader, text);
    problem->maximize = is_maximum(reader, &found);
    problem->constant = constant_of(reader, &found);
}
