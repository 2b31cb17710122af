#include "src/api/present/json_file.h"

#include <string.h>

static void put(const Output *output, const char *text)
{
    (void)fputs(text, output->stream);
}

static int append(const char *bytes, size_t count, void *user)
{
    const Output *output = user;
    (void)fwrite(bytes, 1, count, output->stream);
    return output_is_lost(output) ? -1 : 0;
}

static lmi_error put_value(Output *output, json_t *value)
{
    bool written = value && json_dump_callback(value, append, output, JSON_ENCODE_ANY) == 0;
    json_decref(value);
    return written || output_is_lost(output) ? LMI_OK : LMI_NO_MEMORY;
}

static lmi_error put_key(Output *output, Index number, const char *key)
{
    put(output, number > 0 ? ", " : "");
    TRY(put_value(output, json_of_text(key)));
    put(output, ": ");
    return LMI_OK;
}

static lmi_error put_rows(Output *output, const Matrix *matrix, double (*part)(Scalar))
{
    put(output, "[");
    for (Index i = 0; i < matrix->rows && !output_is_lost(output); i++) {
        put(output, i > 0 ? ", " : "");
        TRY(put_value(output, json_of_row(matrix, i, part)));
    }
    put(output, "]");
    return LMI_OK;
}

static lmi_error put_matrix(Output *output, const Matrix *matrix)
{
    if (!matrix->im)
        return put_rows(output, matrix, creal);
    put(output, "{\"re\": ");
    TRY(put_rows(output, matrix, creal));
    put(output, ", \"im\": ");
    TRY(put_rows(output, matrix, cimag));
    put(output, "}");
    return LMI_OK;
}

static lmi_error put_datum(Output *output, const Datum *datum)
{
    if (datum->kind == DATUM_MATRIX && datum->matrix.rows > 1)
        return put_matrix(output, &datum->matrix);
    if (datum->kind != DATUM_LIST || datum_is_record(datum))
        return put_value(output, json_of_datum(datum));
    put(output, "[");
    for (Index k = 0; k < datum->count && !output_is_lost(output); k++) {
        put(output, k > 0 ? ", " : "");
        TRY(put_datum(output, &datum->items[k]));
    }
    put(output, "]");
    return LMI_OK;
}

static lmi_error put_dataset(Output *output, const Dataset *values)
{
    put(output, "{");
    for (Index k = 0; k < values->count; k++) {
        TRY(put_key(output, k, values->items[k].name));
        TRY(put_datum(output, &values->items[k].value));
    }
    put(output, "}");
    return LMI_OK;
}

static const Dataset *values_under(const Answer *answer, const char *key)
{
    if (strcmp(key, "variables") == 0)
        return &answer->variables;
    if (strcmp(key, "reports") == 0)
        return &answer->reports;
    if (strcmp(key, "factors") == 0)
        return &answer->factors;
    return strcmp(key, "duals") == 0 ? &answer->duals : NULL;
}

static lmi_error put_result(Output *output, json_t *facts, const Answer *answer)
{
    const char *key = NULL;
    json_t *member = NULL;
    Index count = 0;
    put(output, "{");
    json_object_foreach(facts, key, member)
    {
        const Dataset *values = values_under(answer, key);
        TRY(put_key(output, count++, key));
        TRY(values ? put_dataset(output, values) : put_value(output, json_incref(member)));
    }
    put(output, "}\n");
    return LMI_OK;
}

lmi_error result_write_json(const lmi_result *result, const Answer *answer, Output *output)
{
    json_t *facts = json_of_result(result, &(Answer){.margins = answer->margins});
    if (answer->factors.count > 0)
        facts = json_with(facts, "factors", json_object());
    lmi_error error = facts ? put_result(output, facts, answer) : LMI_NO_MEMORY;
    json_decref(facts);
    return error;
}
