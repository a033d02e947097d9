/* Errors and warnings of the MPS reader. */
#include "read/mps/reader.h"

#include "model/options.h"

#include <stdarg.h>

static bool holds_no_break_space(text_span line)
{
    while (line.length > 0 && !span_starts_with(line, "\xc2\xa0")) {
        line = span_after(line, 1);
    }
    return line.length > 0;
}

mnqp_code mps_fail(const mps_reader *reader, const char *format, ...)
{
    char cause[MNQP_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    const char *hint = holds_no_break_space(reader->line)
                           ? "; the line holds a no-break space, which does not separate fields"
                           : "";
    /* A line that starts in column 1 may have been meant as a header, so it is quoted. */
    if (reader->unindented_data) {
        text_span line = span_trim(reader->line);
        return error_at(reader->error, reader->path, reader->line_number, 0,
                        "%s (the line is '%.*s')%s", cause, SHOW(line), hint);
    }
    return error_at(reader->error, reader->path, reader->line_number, 0, "%s%s", cause, hint);
}

void mps_warn(mps_reader *reader, mps_warning kind, int line, text_span subject)
{
    tally_note(&reader->warnings[kind], line, subject);
}

void mps_send_warnings(const mps_reader *reader, const mnqp_options *options)
{
    static const warning_wording WORDING[WARNING_KINDS] = {
        [WARN_SENSE_COMMENT] = {"the comment", "is taken to mean that the objective is maximised"},
        [WARN_DROPPED_ROW] = {"the N row", "is not the objective and is dropped"},
        [WARN_RESUMED_COLUMN] = {"column", "resumes after another; it is read as one variable"},
        [WARN_RHS_SET] = {"a record of the RHS set", "is skipped; only the first set is used"},
        [WARN_RANGES_SET] = {"a record of the RANGES set",
                             "is skipped; only the first set is used"},
        [WARN_BOUNDS_SET] = {"a record of the BOUNDS set",
                             "is skipped; only the first set is used"},
        [WARN_RESTATED_BOUND] = {"a bound of column", "is stated again; the later record wins"},
        [WARN_NEGATIVE_UPPER] = {"column", "has a negative upper bound and no lower one; the lower "
                                           "bound is taken to be -inf"},
        [WARN_LATE_COLUMN] = {"column", "is not in COLUMNS; it is created with cost 0"},
        [WARN_BOTH_TRIANGLES] = {"the section", "lists both triangles and is read as QMATRIX"},
        [WARN_AFTER_ENDATA] = {"the line", "and all that follows stand after ENDATA and are not "
                                           "read; a second problem needs a file of its own"},
        [WARN_UNWRITTEN_SENSE] = {"the banner is that of",
                                  "(glpsol), which writes no sense; the objective is minimised, "
                                  "so give --sense max for a maximum, or --sense min to confirm"},
        [WARN_STRAY_SENSE] = {"the comment", "counts only on line 1; the objective is minimised, "
                                             "so give --sense max for a maximum"},
        [WARN_ORIGINAL_SENSE] = {"the comment",
                                 "marks a maximum, but there is no OBJSENSE; the objective is "
                                 "minimised, which is right if lp_solve negated it; give --sense "
                                 "max if it did not, or --sense min to confirm"},
        [WARN_CONSTANT_SIGN] = {"the banner is that of",
                                "and its writer may mean the objective's right-hand side as the "
                                "constant itself, which is read here as minus the constant; give "
                                "--constant-sign plus if so, or --constant-sign minus to confirm"},
    };
    for (int kind = 0; kind < WARNING_KINDS; kind++) {
        tally_send(&reader->warnings[kind], WORDING[kind], reader->path, options);
    }
}
