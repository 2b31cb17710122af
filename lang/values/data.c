#include "lang/values/data.h"

#include <string.h>

#include "lang/system/calls.h"
#include "src/linalg/matrix/storage.h"

lmi_error value_from_datum(Machine *m, const Datum *datum, const char *name, Value *out)
{
    if (datum->is_system)
        return system_from_datum(m, datum, name, out);
    if (datum->kind == DATUM_MATRIX) {
        Matrix matrix = datum->matrix;
        TRY(matrix_check_shape(m->scratch, matrix.rows, matrix.cols));
        TRY(matrix_settle(m->scratch, &matrix));
        return give_matrix(m, &matrix, out);
    }
    if (datum->kind == DATUM_TEXT) {
        *out = (Value){.kind = VALUE_TEXT, .text = arena_format(m->graph->arena, "%s", datum->text)};
        return out->text ? LMI_OK : LMI_NO_MEMORY;
    }
    if (datum->fault)
        return FAIL(m->faults.context, *datum->fault, UNUSABLE_DATA, name, datum->text);
    if (datum->kind != DATUM_LIST)
        return REFUSE(m, UNUSABLE_DATA, name, datum->text ? datum->text : "only its shape is given");
    TRY(value_new_list(m->scratch, datum->count, out));
    for (Index k = 0; k < datum->count; k++)
        TRY(value_from_datum(m, &datum->items[k], name, &out->list->items[k]));
    return LMI_OK;
}

Phrase dataset_names(const Dataset *dataset)
{
    enum { LONGEST_LIST = 200 };
    Phrase names = {{0}};
    for (Index k = 0; k < dataset->count; k++) {
        if (strlen(names.text) > LONGEST_LIST)
            return phrase("%s, ...", names.text);
        if (dataset->items[k].name && dataset->items[k].name[0])
            names = phrase("%s%s%s", names.text, names.text[0] ? ", " : "", dataset->items[k].name);
    }
    return names.text[0] ? names : phrase("no names");
}
