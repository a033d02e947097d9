#include "read/detect.h"

#include "read/lp/problem.h"
#include "read/mps/problem.h"

/* The trimmed text from the first line that is neither blank nor a comment of MPS or YAML. */
static text_span skip_comments(text_span text)
{
    char line_end = span_line_end(text);
    text = span_trim(text);
    while (text.length > 0 && (text.text[0] == '*' || text.text[0] == '#')) {
        (void)span_take_until(&text, line_end);
        text = span_trim(text);
    }
    return text;
}

static text_span first_line(text_span text)
{
    return span_trim(span_take_until(&text, span_line_end(text)));
}

static bool opens_section(text_span line)
{
    text_span word = span_take_word(&line);
    return mps_is_opening_word(word.text, word.length) && !span_starts_with(span_trim(line), ":");
}

/* "NAME :x" may be a key of YAML or a name that begins with a colon. The next line tells. */
static bool opens_mps(text_span body)
{
    text_span line = span_take_until(&body, span_line_end(body)), rest = line;
    return opens_section(line) || (span_is_keyword(span_take_word(&rest), "NAME") &&
                                   opens_section(first_line(skip_comments(body))));
}

content_kind detect_content(text_span text)
{
    text_span body = skip_comments(text), line = first_line(body);
    if (line.length == 0) {
        return CONTENT_OTHER;
    }
    if (lp_opens(text)) {
        return CONTENT_LP;
    }
    if (span_starts_with(span_trim(text), "*") || opens_mps(body)) {
        return CONTENT_MPS;
    }
    bool is_yaml = memchr(line.text, ':', line.length) != NULL || span_starts_with(line, "---") ||
                   strchr("{[%?&!", line.text[0]) != NULL;
    return is_yaml ? CONTENT_YAML : CONTENT_OTHER;
}

bool detect_text_report(text_span text)
{
    return span_starts_with(text, "problem     ") && (strstr(text.text, "\nstatus      ") != NULL ||
                                                      strstr(text.text, "\n\nvariable ") != NULL);
}

static bool is_answer(text_span text, text_span body)
{
    if (span_starts_with(body, "{")) {
        return strstr(text.text, "\"format\":") != NULL && strstr(text.text, "\"status\":") != NULL;
    }
    bool is_sol = (span_starts_with(text, "# name ") || span_starts_with(text, "# file ")) &&
                  strstr(text.text, "\n# status ") != NULL;
    return is_sol || span_starts_with(text, "name,value,") || detect_text_report(text);
}

const char *detect_other_format(text_span text)
{
    static const char *const MODEL_WORDS[] = {"VAR", "PARAM", "SET", NULL};
    text_span body = skip_comments(text);
    text_span line = first_line(body);
    bool has_semicolon = memchr(line.text, ';', line.length) != NULL;
    text_span word = span_take_word(&line);
    if (span_trim(text).length == 0) {
        return "the file is empty";
    }
    if (is_answer(text, body)) {
        return "this is an answer written by mnqp, not a problem";
    }
    if (body.length == 0) {
        return "the file holds only comments";
    }
    if (lp_is_lp_solve(text)) {
        return "this is an lp_solve, MathProg or AMPL model, which mnqp does not read; export it "
               "as MPS (a CPLEX LP file has no colon after its sense, and \\ before a comment)";
    }
    if (span_starts_with(body, "/*") || (has_semicolon && span_is_any_keyword(word, MODEL_WORDS))) {
        return "this is a MathProg or AMPL model, which mnqp does not read; export it as MPS";
    }
    if (span_starts_with(body, "%%MatrixMarket")) {
        return "this is a Matrix Market file, not a problem; name it in a YAML problem";
    }
    return NULL;
}
