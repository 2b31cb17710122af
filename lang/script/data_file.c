#include "lang/script/data_file.h"

#include "lang/script/workspace.h"
#include "src/io/fields.h"
#include "src/io/text.h"
#include "src/linalg/matrix/storage.h"

static lmi_error give_text(Arena *arena, DatumKind kind, const char *text, Datum *out)
{
    *out = (Datum){.kind = kind, .text = arena_format(arena, "%s", text)};
    return out->text ? LMI_OK : LMI_NO_MEMORY;
}

static lmi_error give_cause(Arena *arena, const Cause *cause, Datum *out)
{
    Place place = cause->place;
    place.file = arena_format(arena, "%s", place.file);
    TRY(give_text(arena, DATUM_UNUSABLE, cause->message, out));
    DUPLICATE(arena, out->fault, &place, 1);
    return place.file ? LMI_OK : LMI_NO_MEMORY;
}

static lmi_error start_list(Arena *arena, Index count, Datum *out)
{
    *out = (Datum){.kind = DATUM_LIST, .count = count};
    ALLOCATE(arena, out->items, count);
    return LMI_OK;
}

/* As in a MAT-file, a table of cells is the list of its rows. */
static lmi_error value_to_datum(Arena *arena, Machine *m, Value value, Datum *out)
{
    TRY(spend(m, 100 + steps_to_read_value(&value)));
    if (value.kind == VALUE_TEXT)
        return give_text(arena, DATUM_TEXT, value.text, out);
    if (value.kind != VALUE_LIST) {
        *out = (Datum){.kind = DATUM_MATRIX};
        TRY(value_finish(m, &value));
        TRY(as_matrix(m, &value, &out->matrix));
        return matrix_copy(arena, &out->matrix, &out->matrix);
    }
    const List *list = value.list;
    bool is_table = list->rows > 1 && list->cols > 1;
    TRY(start_list(arena, is_table ? list->rows : list->count, out));
    for (Index row = 0; is_table && row < list->rows; row++)
        TRY(start_list(arena, list->cols, &out->items[row]));
    for (Index k = 0; k < list->count; k++)
        TRY(value_to_datum(arena, m, list->items[k],
                           is_table ? &out->items[k % list->rows].items[k / list->rows] : &out->items[k]));
    return LMI_OK;
}

static lmi_error collect_variables(Arena *arena, Workspace *w, Dataset *out)
{
    Fields fields = {.arena = arena};
    for (Index symbol = 0; symbol < w->name_count; symbol++) {
        const Name *name = &w->names[symbol];
        Datum datum = {.kind = DATUM_UNUSABLE, .text = "a struct; ask for one of its fields by name"};
        if (!is_variable(w, symbol))
            continue;
        if (name->cause)
            TRY(give_cause(arena, name->cause, &datum));
        else if (!name->is_struct)
            TRY(value_to_datum(arena, machine_at(&w->evaluator, name->node),
                               w->evaluator.bindings[symbol].value, &datum));
        TRY(fields_add(&fields, arena_format(arena, "%s", name->node->text), datum));
    }
    return fields_finish(&fields, out);
}

static lmi_error script_read(Arena *arena, const char *path, Budget *budget, Dataset *out)
{
    Arena *scratch = NULL;
    Statement *statements = NULL;
    Text text;
    TRY(arena_child(arena, &scratch));
    TRY(text_read(scratch, path, &text));
    Source source = {text.name, text.data, text.size};
    Graph graph = {.arena = scratch, .budget = *budget};
    Parser parser = {.arena = scratch, .scratch = scratch};
    Workspace w = {.parser = &parser};
    TRY(evaluator_start(scratch, &source, &parser.script, &graph, &w.evaluator));
    w.evaluator.dialect = &OCTAVE_DIALECT;
    w.evaluator.machine.is_octave = true;
    w.evaluator.bindings = NULL; /* they grow with the names */
    parser.faults = &w.evaluator.machine.faults;
    TRY(parse_statements(&parser, &statements));
    TRY(parser_symbol(&parser, "ans", sizeof "ans" - 1, &w.answer));
    TRY(add_new_names(&w));
    TRY(run_statements(&w, statements));
    TRY(collect_variables(arena, &w, out));
    *budget = graph.budget;
    arena_free(scratch);
    return LMI_OK;
}

lmi_error data_read_within(Arena *arena, const char *path, Budget *budget, Dataset *out)
{
    return path_has_format(path, ".m") ? script_read(arena, path, budget, out)
                                       : dataset_read(arena, path, out);
}

lmi_error data_read(Arena *arena, const char *path, Dataset *out)
{
    Budget budget = budget_start(arena_context(arena));
    return data_read_within(arena, path, &budget, out);
}
