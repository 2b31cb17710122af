/* The `param` statement: finding a value, and holding it to its declared shape. */
#include "lang/eval/compiler.h"
#include "lang/eval/definitions.h"
#include "lang/eval/lists.h"
#include "lang/system/lti.h"
#include "lang/values/copy.h"
#include "src/linalg/matrix/storage.h"

typedef struct {
    Evaluator *evaluator;
    const Node *declared, *name;
    const Node *type_node; /* NULL if any shape will do */
    const Type *type;
    const char *origin;
    bool is_written; /* as an expression, where I and 0 may stand for matrices */
} Parameter;

/* The size that a node asks for. A name that is not yet bound becomes `actual`. */
static lmi_error wanted_size(Evaluator *e, const Node *node, Index actual, Index *out)
{
    Value size = value_number((double)actual);
    if (is_unbound_name(e, node)) {
        TRY(assign_name(e, node, &size));
        announce_name(e, node->symbol);
    }
    return evaluate_size(e, node, out);
}

static lmi_error refuse_shape(const Parameter *p, const char *item, const Value *value, const char *wanted,
                              const char *hint)
{
    return FAULT(&p->evaluator->machine.faults, p->name, PARAMETER_SHAPE, item, wanted, p->origin,
                 shape_of(value).text, hint);
}

static lmi_error check_entries(const Parameter *p, const char *item, const Value *value)
{
    Machine *m = machine_at(p->evaluator, p->name);
    TRY(spend(m, 300 + 2 * steps_to_read_value(value)));
    if (value->kind == VALUE_EXPR)
        return REFUSE(m, NOT_CONSTANT, value->expr->variable->name);
    if (value->kind == VALUE_SYSTEM && value->system->gain_count > 0)
        return REFUSE(m, NOT_CONSTANT, lti_variable(value->system));
    for (Index k = 0; value->kind == VALUE_LIST && k < value->list->count; k++)
        TRY(check_entries(p, phrase("%s{%ld}", item, k + 1).text, &value->list->items[k]));
    if (value->kind == VALUE_NUMBER && scalar_is_nan(value->number))
        return REFUSE(m, PARAMETER_NAN, item, p->origin);
    if (value->kind != VALUE_MATRIX)
        return LMI_OK;
    const Matrix *matrix = &value->constant->matrix;
    Index row = 0;
    Index col = 0;
    if (matrix_find_nan(matrix, &row, &col))
        return REFUSE(m, PARAMETER_NAN, phrase("%s(%ld, %ld)", item, row + 1, col + 1).text, p->origin);
    if (p->type->structure == STRUCTURE_SYMMETRIC && matrix_find_asymmetry(matrix, DATA_ROUNDING, &row, &col))
        return REFUSE(m, NOT_SYMMETRIC, phrase("%s from %s", item, p->origin).text, row + 1, col + 1, col + 1,
                      row + 1);
    return LMI_OK;
}

static lmi_error read_wanted_shape(const Parameter *p, const Value *value, Index *rows, Index *cols)
{
    const Nodes *sizes = &p->type_node->items;
    *rows = 1;
    *cols = 1;
    if (p->type->sizes != SIZES_NONE)
        TRY(wanted_size(p->evaluator, sizes->first, value_rows(value), rows));
    if (p->type->sizes == SIZES_SQUARE || p->type->sizes == SIZES_BOTH)
        TRY(wanted_size(p->evaluator, sizes->last, value_cols(value), cols));
    return LMI_OK;
}

static lmi_error fit_matrix(const Parameter *p, const char *item, Value *value)
{
    Evaluator *e = p->evaluator;
    Machine *m = machine_at(e, p->name);
    if (!value_is_constant(value))
        return refuse_shape(p, item, value, quote(&m->faults, p->type_node).text, "");
    if (p->type->sizes == SIZES_COLUMN && (value_rows(value) == 1 || value_size(value) == 0))
        TRY(value_as_column(m, value, value));
    FOR_NODES (size, p->type_node->items)
        if (value->times_identity && is_unbound_name(e, size))
            return REFUSE(m, IDENTITY_WITHOUT_SIZE);

    Index rows = 0;
    Index cols = 0;
    TRY(read_wanted_shape(p, value, &rows, &cols));
    if (value->times_identity && rows == cols)
        return size_identity(m, value, rows);
    if (value_is_zero(value) && p->is_written)
        return give_filled(m, rows, cols, 0, value);
    if (value_rows(value) == rows && value_cols(value) == cols && !value->times_identity)
        return LMI_OK;
    Phrase wanted = quote(&m->faults, p->type_node);
    if (p->type->sizes != SIZES_NONE)
        wanted = phrase("%s, here %ld×%ld", wanted.text, rows, cols);
    bool is_transposed = value_rows(value) == cols || (value_cols(value) == rows && rows != cols);
    return refuse_shape(p, item, value, wanted.text,
                        is_transposed && value_rows(value) != rows ? HINT_TRANSPOSE : "");
}

/* A matrix is a gain. An empty one stays as it is, for a weight that is left out. */
static lmi_error fit_system(const Parameter *p, const char *item, Value *value)
{
    Machine *m = machine_at(p->evaluator, p->name);
    Lti gain;
    if (value->kind == VALUE_SYSTEM || (value->kind == VALUE_MATRIX && value_size(value) == 0))
        return LMI_OK;
    if (!value_is_constant(value))
        return refuse_shape(p, item, value, "system", "");
    TRY(as_lti(m, value, &gain));
    return give_lti(m, &gain, value);
}

static lmi_error fit(const Parameter *p, const char *item, const Node *dimension, Value *value);

/* A lone matrix is a list of one: MATLAB saves an n×n×1 array as n×n. The list is made anew, as it may be
 * shared. */
static lmi_error fit_list(const Parameter *p, const char *item, const Node *dimension, Value *value)
{
    Value given = *value;
    Index count = given.kind == VALUE_LIST ? given.list->count : 1;
    Index wanted = 0;
    TRY(wanted_size(p->evaluator, dimension, count, &wanted));
    if (count != wanted)
        return refuse_shape(p, item, value, phrase("a list of %ld", wanted).text, "");
    TRY(value_new_list(p->evaluator->machine.scratch, count, value));
    for (Index k = 0; k < count; k++) {
        value->list->items[k] = given.kind == VALUE_LIST ? given.list->items[k] : given;
        TRY(fit(p, phrase("%s{%ld}", item, k + 1).text, dimension->next, &value->list->items[k]));
    }
    return LMI_OK;
}

static lmi_error fit(const Parameter *p, const char *item, const Node *dimension, Value *value)
{
    if (dimension)
        return fit_list(p, item, dimension, value);
    TRY(value_finish(machine_at(p->evaluator, p->name), value));
    if (p->type_node && value->kind != VALUE_EXPR)
        TRY((p->type->is_system ? fit_system : fit_matrix)(p, item, value));
    return check_entries(p, item, value);
}

static lmi_error refuse_missing(Compiler *c, const Node *node, const Node *name)
{
    Faults *faults = &c->evaluator.machine.faults;
    if (node->third)
        fault_raise(faults, name, EXAMPLE_IS_OFF, name->text, c->example_given->text);
    else
        fault_raise(faults, name, MISSING_PARAMETER, name->text, name->text);
    note_data_files(c);
    return LMI_BAD_INPUT;
}

static lmi_error note_default(Model *model, const Parameter *p)
{
    const char *note = arena_format(model->arena, NOTE_LEFT_AT_DEFAULT, p->name->text, p->origin);
    return note ? add_model_note(model, note) : LMI_NO_MEMORY;
}

static lmi_error find_value(Compiler *c, const Node *node, const Input *input, Parameter *p, Value *out)
{
    p->is_written = !input || input->expression;
    if (input) {
        p->origin = input->origin;
        machine_at(p->evaluator, p->name);
        return read_input(c, input, node, p->declared, out);
    }
    const Node *fallback = node->right ? node->right : node->third;
    if (!fallback || (node->third && c->example_given))
        return refuse_missing(c, node, p->name);
    p->origin = node->right ? "default" : "example";
    if (has_data_file(c))
        TRY(note_default(c->model, p));
    TRY(evaluate(p->evaluator, fallback, out));
    return value_copy(&p->evaluator->machine, p->evaluator->machine.scratch, out, out);
}

static Phrase describe_shape(const Value *value)
{
    if (value->kind == VALUE_SYSTEM)
        return phrase("%s of order %ld", shape_of(value).text, transfer_order(&value->system->transfer));
    if (value->kind != VALUE_LIST || value->list->count == 0)
        return shape_of(value);
    const Value *items = value->list->items;
    for (Index k = 0; k < value->list->count; k++)
        if (!same_shape(items, &items[k]) || items[k].kind == VALUE_SYSTEM)
            return shape_of(value);
    return phrase("%ld × %s", value->list->count, describe_shape(items).text);
}

static lmi_error summarize(Model *model, const Parameter *p, const Value *value)
{
    ModelSummary *summary = &model->summary;
    const char *shape = arena_format(model->arena, "%s", describe_shape(value).text);
    if (!shape)
        return LMI_NO_MEMORY;
    RESERVE(model->arena, summary->parameters, model->room.parameters, summary->parameter_count + 1);
    RESERVE(model->arena, model->parameters, model->room.parameter_values, summary->parameter_count + 1);
    model->parameters[summary->parameter_count] = *value;
    summary->parameters[summary->parameter_count++] = (Declaration){p->name->text, shape, p->origin};
    return LMI_OK;
}

static lmi_error declare_parameter(Compiler *c, const Node *node, const Node *declared, const Type *type)
{
    Evaluator *e = &c->evaluator;
    Parameter p = {.evaluator = e,
                   .declared = declared,
                   .name = declared_name(declared),
                   .type_node = node->left,
                   .type = type};
    const Input *input = find_input(c, p.name);
    Value value;
    TRY(find_value(c, node, input, &p, &value));
    Value written = value;
    TRY(settle(e, &value));
    TRY(fit(&p, p.name->text, declared->kind == NODE_ITEM ? declared->items.first : NULL, &value));
    if (e->arithmetic && !type->is_system)
        TRY(e->arithmetic->restore(machine_at(e, p.name), &written, &value));
    TRY(value_copy(machine_at(e, p.name), c->model->arena, &value, &value));
    TRY(declare_name(e, p.name, ROLE_PARAMETER, &value));
    binding_of(e, p.name)->origin = input ? input->origin : NULL;
    announce_name(e, p.name->symbol);
    return summarize(c->model, &p, &value);
}

lmi_error run_parameter(Compiler *c, const Node *node)
{
    Faults *faults = &c->evaluator.machine.faults;
    const Type *type = NULL;
    if (faults->pass)
        return FAULT(faults, node, DECLARES_IN_LOOP, "param", declared_name(node->items.first)->text);
    TRY(find_type(&c->evaluator, node->left, true, &type));
    FOR_NODES (declared, node->items)
        TRY(declare_parameter(c, node, declared, type));
    return LMI_OK;
}
