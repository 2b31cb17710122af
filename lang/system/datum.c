/* Systems in data and in results. */
#include "lang/system/calls.h"
#include "lang/values/data.h"
#include "src/linalg/matrix/arrange.h"

lmi_error system_to_datum(Arena *arena, const Lti *g, Datum *out)
{
    const System *s = &g->transfer.proper;
    const Matrix *matrices[] = {&s->a, &s->b, &s->c, &s->d};
    *out = (Datum){.kind = DATUM_LIST, .count = SYSTEM_PARTS, .is_system = true};
    ALLOCATE(arena, out->items, SYSTEM_PARTS);
    for (Index k = 0; k < SYSTEM_PERIOD; k++)
        out->items[k].matrix = *matrices[k];
    TRY(matrix_filled(arena, 1, 1, g->period, &out->items[SYSTEM_PERIOD].matrix));
    return system_poles(arena, &s->a, &out->matrix);
}

/* A flat list is read as a column, and may be meant as a row. */
static bool is_row(const Datum *parts, Index k)
{
    Index order = parts[SYSTEM_A].matrix.rows;
    if (parts[k].list_depth != 1)
        return false;
    if (k == SYSTEM_B || k == SYSTEM_C)
        return (order == 1) == (k == SYSTEM_B);
    return k == SYSTEM_D && (is_row(parts, SYSTEM_C) || parts[SYSTEM_C].matrix.rows == 1);
}

lmi_error system_from_datum(Machine *m, const Datum *datum, const char *name, Value *out)
{
    Value parts[SYSTEM_PARTS];
    Call call = {.machine = m, .builtin = builtin_named("ss"), .arguments = parts, .count = datum->count};
    for (Index k = 0; k < datum->count; k++) {
        Datum part = datum->items[k];
        if (part.kind == DATUM_MATRIX && is_row(datum->items, k))
            TRY(matrix_transpose(m->scratch, &part.matrix, false, &part.matrix));
        bool is_blank = part.kind == DATUM_MATRIX ? matrix_size(&part.matrix) == 0
                                                  : part.kind == DATUM_LIST && part.count == 0;
        if (is_blank)
            TRY(k == SYSTEM_PERIOD ? give_filled(m, 1, 1, 0, &parts[k]) : give_filled(m, 0, 0, 0, &parts[k]));
        else
            TRY(value_from_datum(m, &part, phrase("%s.%s", name, system_part_name(k)).text, &parts[k]));
    }
    lmi_error error = builtin_ss(&call);
    if (error == LMI_BAD_INPUT)
        diagnostic_add_line(&m->faults.context->diagnostic, NOTE_SYSTEM_DATA, name);
    TRY(error);
    *out = call.results[0];
    return LMI_OK;
}
