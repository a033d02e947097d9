/* The lines of an MPS file: which are headers, and which section gets the others. */
#include "read/mps/reader.h"

#include "base/limits.h"
#include "read/mps/problem.h"

/* What may follow the word on a header line. A name may hold blanks in the fixed layout. */
typedef enum { TAKES_NOTHING, TAKES_NAME, TAKES_ANYTHING } header_argument;

typedef struct {
    const char *word;
    mps_section section;
    header_argument takes;
    const char *refused; /* what an unsupported section states */
} header;

static const header HEADERS[] = {
    {"NAME", SECTION_NAME, TAKES_ANYTHING, NULL},
    {"OBJSENSE", SECTION_OBJSENSE, TAKES_NAME, NULL},
    {"OBJSEN", SECTION_OBJSENSE, TAKES_NAME, NULL},
    {"OBJNAME", SECTION_OBJNAME, TAKES_NAME, NULL},
    {"ROWS", SECTION_ROWS, TAKES_NOTHING, NULL},
    {"COLUMNS", SECTION_COLUMNS, TAKES_NOTHING, NULL},
    {"RHS", SECTION_RHS, TAKES_NOTHING, NULL},
    {"RANGES", SECTION_RANGES, TAKES_NOTHING, NULL},
    {"BOUNDS", SECTION_BOUNDS, TAKES_NOTHING, NULL},
    {"QUADOBJ", SECTION_QUADRATIC, TAKES_NOTHING, NULL},
    {"QMATRIX", SECTION_QUADRATIC, TAKES_NOTHING, NULL},
    {"QSECTION", SECTION_QUADRATIC, TAKES_NAME, NULL},
    {"ENDATA", SECTION_ENDATA, TAKES_NOTHING, NULL},
    {"QCMATRIX", SECTION_REFUSED, TAKES_ANYTHING, "quadratic constraints"},
    {"CSECTION", SECTION_REFUSED, TAKES_ANYTHING, "cones"},
    {"SOS", SECTION_REFUSED, TAKES_NAME, "special ordered sets"},
    {"SETS", SECTION_REFUSED, TAKES_NAME, "special ordered sets"},
    {"INDICATORS", SECTION_REFUSED, TAKES_NOTHING, "indicator constraints"},
    {"GENCONS", SECTION_REFUSED, TAKES_NOTHING, "general constraints"},
    {"PWLOBJ", SECTION_REFUSED, TAKES_NOTHING, "piecewise-linear objectives"},
    {"LAZYCONS", SECTION_REFUSED, TAKES_NOTHING, "lazy constraints"},
    {"DELAYEDROWS", SECTION_REFUSED, TAKES_NOTHING, "lazy constraints"},
    {"USERCUTS", SECTION_REFUSED, TAKES_NOTHING, "cuts"},
    {"MODELCUTS", SECTION_REFUSED, TAKES_NOTHING, "cuts"},
};

static const header *find_word(text_span word)
{
    for (size_t k = 0; k < sizeof HEADERS / sizeof *HEADERS; k++) {
        if (span_is_keyword(word, HEADERS[k].word)) {
            return &HEADERS[k];
        }
    }
    return NULL;
}

bool mps_is_opening_word(const char *word, size_t length)
{
    const header *found = find_word((text_span){word, length});
    return found != NULL && found->section <= SECTION_ROWS;
}

/* The header that the current line is, or NULL for a line of data. */
static const header *find_header(const mps_reader *reader, text_span *argument)
{
    if (span_is_space(reader->line.text[0])) {
        return NULL;
    }
    text_span rest = reader->line;
    const header *found = find_word(span_take_word(&rest));
    *argument = span_trim(rest);
    if (found == NULL || argument->length == 0) {
        return found;
    }
    if (found->section == SECTION_NAME && reader->header_line[SECTION_ROWS] > 0) {
        return NULL;
    }
    bool one_name = span_take_word(&rest).length == argument->length ||
                    reader->layout != LAYOUT_FREE || reader->section == SECTION_ENDATA ||
                    reader->header_line[SECTION_ROWS] == 0;
    return found->takes == TAKES_ANYTHING || (found->takes == TAKES_NAME && one_name) ? found
                                                                                      : NULL;
}

/* The single value of OBJSENSE or OBJNAME, from the header's line or the next. */
static mnqp_code state_setting(mps_reader *reader, text_span value)
{
    bool is_sense = reader->section == SECTION_OBJSENSE;
    text_span *setting = is_sense ? &reader->sense : &reader->objective_name;
    if (setting->length > 0) {
        return mps_fail(reader, "%s has a second value, '%.*s'", is_sense ? "OBJSENSE" : "OBJNAME",
                        SHOW(value));
    }
    *setting = value;
    if (is_sense) {
        reader->maximize = span_is_keyword(value, "MAX") || span_is_keyword(value, "MAXIMIZE");
        if (!reader->maximize && !span_is_keyword(value, "MIN") &&
            !span_is_keyword(value, "MINIMIZE")) {
            return mps_fail(reader, "OBJSENSE must be MAX, MAXIMIZE, MIN or MINIMIZE, not '%.*s'",
                            SHOW(value));
        }
    }
    return MNQP_OK;
}

static mnqp_code check_order(const mps_reader *reader, const header *next)
{
    const int *met = reader->header_line;
    mps_section section = next->section;
    if (reader->section == SECTION_OBJSENSE && reader->sense.length == 0) {
        return mps_fail(reader, "OBJSENSE is not followed by MAX or MIN");
    }
    if (reader->section == SECTION_OBJNAME && reader->objective_name.length == 0) {
        return mps_fail(reader, "OBJNAME is not followed by a name");
    }
    if (met[section] > 0 && section == SECTION_QUADRATIC) {
        return mps_fail(reader, "%s is a second quadratic objective; the first is on line %d",
                        next->word, met[section]);
    }
    if (met[section] > 0 && section <= SECTION_COLUMNS) {
        return mps_fail(reader, "%s has appeared before, on line %d", next->word, met[section]);
    }
    if (section >= SECTION_COLUMNS && met[SECTION_ROWS] == 0) {
        return mps_fail(reader, "ROWS must come before %s", next->word);
    }
    if (section > SECTION_COLUMNS && met[SECTION_COLUMNS] == 0) {
        return mps_fail(reader, "COLUMNS must come before %s", next->word);
    }
    if (section == SECTION_OBJNAME && met[SECTION_COLUMNS] > 0) {
        return mps_fail(reader, "OBJNAME must come before COLUMNS");
    }
    return MNQP_OK;
}

static mnqp_code open_section(mps_reader *reader, const header *next, text_span argument)
{
    if (next->refused != NULL) {
        return mps_fail(reader, "the section %s states %s, which are not supported", next->word,
                        next->refused);
    }
    TRY(check_order(reader, next));
    reader->section = next->section;
    reader->header_line[next->section] = reader->line_number;
    reader->column = -1;
    switch (next->section) {
    case SECTION_NAME:
        reader->name = argument;
        return MNQP_OK;
    case SECTION_OBJSENSE:
    case SECTION_OBJNAME:
        return argument.length == 0 ? MNQP_OK : state_setting(reader, argument);
    case SECTION_COLUMNS:
        return mps_choose_objective(reader);
    case SECTION_QUADRATIC:
        reader->quadratic_word = next->word;
        if (argument.length > 0 && mps_find_row(reader, argument) != ROW_OBJECTIVE) {
            return mps_fail(reader,
                            "QSECTION names '%.*s', which is not the objective; quadratic "
                            "constraints are not supported",
                            SHOW(argument));
        }
        return MNQP_OK;
    default:
        return MNQP_OK;
    }
}

static mnqp_code read_data(mps_reader *reader)
{
    if (reader->section == SECTION_OBJSENSE || reader->section == SECTION_OBJNAME) {
        return state_setting(reader, span_trim(reader->line));
    }
    if (reader->section < SECTION_ROWS) {
        text_span rest = reader->line;
        text_span word = span_take_word(&rest);
        return mps_fail(reader,
                        "expected a section such as ROWS, alone and in column 1, not '%.*s'",
                        SHOW(word));
    }
    mps_record record;
    TRY(mps_split(reader, &record));
    switch (reader->section) {
    case SECTION_ROWS:
        return mps_row_record(reader, &record);
    case SECTION_COLUMNS:
        return mps_column_record(reader, &record);
    case SECTION_BOUNDS:
        return mps_bound_record(reader, &record);
    case SECTION_QUADRATIC:
        return mps_quadratic_record(reader, &record);
    default:
        return mps_rhs_or_range_record(reader, &record);
    }
}

static mnqp_code read_line(mps_reader *reader)
{
    if (reader->line.length > MOST_LINE_BYTES) {
        return mps_fail(reader, "the line is longer than the limit of %zu bytes", MOST_LINE_BYTES);
    }
    if (span_trim(reader->line).length == 0 || reader->line.text[0] == '*') {
        return MNQP_OK;
    }
    text_span argument = {0};
    const header *found = find_header(reader, &argument);
    reader->unindented_data = found == NULL && !span_is_space(reader->line.text[0]);
    if (reader->section != SECTION_ENDATA) {
        return found == NULL ? read_data(reader) : open_section(reader, found, argument);
    }
    if (found != NULL && found->word[0] == 'Q') {
        return mps_fail(reader, "the quadratic section %s stands after ENDATA; move it before",
                        found->word);
    }
    if (reader->warnings[WARN_AFTER_ENDATA].count == 0) {
        mps_warn(reader, WARN_AFTER_ENDATA, reader->line_number, span_trim(reader->line));
    }
    return MNQP_OK;
}

mnqp_code mps_read_sections(mps_reader *reader, text_span text)
{
    char line_end = span_line_end(text);
    text_span rest = text;
    while (rest.length > 0) {
        reader->line = span_take_until(&rest, line_end);
        reader->line_number++;
        TRY(read_line(reader));
    }
    if (reader->section != SECTION_ENDATA) {
        return error_at(reader->error, reader->path, reader->line_number, 0,
                        "the file ends without ENDATA; it may be truncated");
    }
    return MNQP_OK;
}
