#include "cli/fields.h"

void fields_write(const record_field fields[], mnqp_answer_format format, bool first, FILE *stream)
{
    if (format == MNQP_JSON) {
        fputs("{\"format\":1", stream);
    } else if (first) {
        for (const record_field *field = fields; field->key != NULL; field++) {
            fprintf(stream, "%s%c", field->key, field[1].key != NULL ? ',' : '\n');
        }
    }
    for (const record_field *field = fields; field->key != NULL; field++) {
        if (format == MNQP_JSON) {
            fprintf(stream, ",\"%s\":", field->key);
        } else if (field != fields) {
            fputc(',', stream);
        }
        if (field->text != NULL) {
            mnqp_text_write(field->text, format, stream);
        } else {
            mnqp_number_write(field->number, format, stream);
        }
    }
    fputs(format == MNQP_JSON ? "}\n" : "\n", stream);
}
