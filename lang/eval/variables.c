/* The `var` statement. */
#include "lang/eval/compiler.h"
#include "lang/eval/definitions.h"
#include "lang/syntax/limits.h"
#include "lang/values/copy.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"

/* One declared name while its variables are being made. */
typedef struct {
    Compiler *compiler;
    const Node *name, *type_node;
    const Node *polynomial_node; /* then the other type is that of each coefficient; or NULL */
    List *coefficients;          /* of all its polynomials */
    const Type *type;
    Index order; /* of a square type that has no node */
    Index count;
    Variable first;
    bool sizes_differ;
    const Pass *pass;
    Phrase item; /* the one at hand: P, or P{2}{1} */
} Family;

static Scalar is_nonzero(Scalar z)
{
    return z != 0;
}

static lmi_error read_mask(Evaluator *e, const Node *node, Variable *variable)
{
    Value value;
    Matrix mask;
    Index row = 0;
    Index col = 0;
    TRY(evaluate(e, node, &value));
    Machine *m = machine_at(e, node);
    if (value.times_identity && variable->rows == variable->cols)
        TRY(size_identity(m, &value, variable->rows));
    TRY(as_known_matrix(m, &value, &mask));
    if (mask.rows != variable->rows || mask.cols != variable->cols)
        return REFUSE(m, MASK_SHAPE, describe(m, &value).text, variable->name, variable->rows,
                      variable->cols);
    TRY(matrix_map(m->scratch, &mask, is_nonzero, &mask));
    if (variable->structure == STRUCTURE_SYMMETRIC && matrix_find_asymmetry(&mask, 0, &row, &col))
        return REFUSE(m, NOT_SYMMETRIC, name_of(m, &value).text, row + 1, col + 1, col + 1, row + 1);
    TRY(give_matrix(m, &mask, &value));
    return as_coefficient(m, &value, false, &variable->mask);
}

static lmi_error read_type_arguments(Evaluator *e, const Family *family, Variable *variable)
{
    Sizes sizes = family->type->sizes;
    if (sizes == SIZES_NONE)
        return LMI_OK;
    if (!family->type_node) {
        variable->rows = variable->cols = family->order;
        return LMI_OK;
    }
    const Node *argument = family->type_node->items.first;
    TRY(evaluate_size(e, argument, &variable->rows));
    if (sizes == SIZES_SQUARE)
        variable->cols = variable->rows;
    if (sizes == SIZES_BOTH) {
        argument = argument->next;
        TRY(evaluate_size(e, argument, &variable->cols));
    }
    return argument->next ? read_mask(e, argument->next, variable) : LMI_OK;
}

/* Gives keys to a real variable of this form. `part` is "real" or "imag" for half of a complex one, else
 * NULL. */
static lmi_error add_unknowns(Family *family, const Variable *form, const char *part, Value *out)
{
    Model *model = family->compiler->model;
    Machine *m = machine_at(&family->compiler->evaluator, family->name);
    Variable *variable = NULL;
    if (form->rows * form->cols > INDEX_MAX / 2 - model->key_count)
        return REFUSE(m, TOO_MANY_UNKNOWNS);
    TRY(spend(m, 200));
    DUPLICATE(model->arena, variable, form, 1);
    variable->node = family->name;
    variable->pass = family->pass;
    variable->title = part ? arena_format(model->arena, "%s(%s)", part, family->item.text)
                           : arena_format(model->arena, "%s", family->item.text);
    if (!variable->title)
        return LMI_NO_MEMORY;
    variable->first_key = model->key_count;
    model->key_count += form->rows * form->cols;
    Expr whole = {.kind = EXPR_VARIABLE, .rows = form->rows, .cols = form->cols, .variable = variable};
    return give_expr(m, whole, out);
}

/* A Hermitian matrix is a symmetric one plus 1i times a skew one. */
static lmi_error add_imaginary_part(Family *family, Variable form, Value *value)
{
    Value imaginary;
    if (form.structure == STRUCTURE_SYMMETRIC)
        form.structure = STRUCTURE_SKEW;
    if (form.structure == STRUCTURE_SKEW && form.rows == 1)
        return LMI_OK;
    TRY(add_unknowns(family, &form, "imag", &imaginary));
    return graph_sum(&family->compiler->model->graph, value->expr, scalar_of(0, 1), imaginary.expr,
                     &value->expr);
}

static lmi_error make_matrix(Family *family, Value *out)
{
    Evaluator *e = &family->compiler->evaluator;
    Variable form = {.name = family->name->text,
                     .structure = family->type->structure,
                     .rows = 1,
                     .cols = 1,
                     .cone = NO_INDEX};
    TRY(read_type_arguments(e, family, &form));
    if (family->count++ == 0)
        family->first = form;
    family->sizes_differ |= form.rows != family->first.rows || form.cols != family->first.cols;
    TRY(add_unknowns(family, &form, family->type->is_complex ? "real" : NULL, out));
    if (out->kind != VALUE_EXPR)
        return value_copy(&e->machine, family->compiler->model->arena, out, out);
    if (family->type->is_complex)
        return add_imaginary_part(family, form, out);
    if (!family->type->is_semidefinite)
        return LMI_OK;
    Constraint cone = {.kind = form.rows > 1 ? CONSTRAINT_LMI : CONSTRAINT_INEQUALITY};
    cone.expr = out->expr;
    cone.node = family->name;
    return add_constraint(family->compiler, cone, NULL);
}

static lmi_error make_coefficient(void *user, Index number, Value *out)
{
    Family *family = user;
    List *list = family->coefficients;
    Phrase whole = family->item;
    family->item = phrase("%s[%ld]", whole.text, number + 1);
    TRY(make_matrix(family, out));
    family->item = whole;
    RESERVE(family->compiler->model->arena, list->items, list->room, list->count + 1);
    list->items[list->count++] = *out;
    return LMI_OK;
}

static lmi_error make_variable(Family *family, Value *out)
{
    Evaluator *e = &family->compiler->evaluator;
    if (!family->polynomial_node)
        return make_matrix(family, out);
    TRY(make_polynomial(e, family->polynomial_node, make_coefficient, family, out));
    return value_copy(&e->machine, family->compiler->model->arena, out, out);
}

/* One level of a list of variables. */
typedef struct {
    Family *family;
    const Node *rest;
    List *list;
} Level;

static lmi_error make_level(Family *family, const Node *dimension, Value *out);

static lmi_error add_item(Evaluator *e, void *user)
{
    Level *level = user;
    List *list = level->list;
    if (list->count == MOST_SIZE)
        return FAULT(&e->machine.faults, level->family->name, LIST_TOO_LONG, MOST_SIZE);
    RESERVE(level->family->compiler->model->arena, list->items, list->room, list->count + 1);
    TRY(spend(&e->machine, 300));
    Phrase whole = level->family->item;
    level->family->item = phrase("%s{%ld}", whole.text, list->count + 1);
    TRY(make_level(level->family, level->rest, &list->items[list->count++]));
    level->family->item = whole;
    return LMI_OK;
}

static lmi_error add_named_item(Evaluator *e, void *user)
{
    Level *level = user;
    const Pass *pass = e->machine.faults.pass;
    if (!pass->is_position && pass->value != (double)(level->list->count + 1))
        return FAULT(&e->machine.faults, level->family->name, LIST_NOT_FROM_ONE, level->family->name->text,
                     pass->name);
    return add_item(e, user);
}

static lmi_error make_level(Family *family, const Node *dimension, Value *out)
{
    if (!dimension)
        return make_variable(family, out);
    Evaluator *e = &family->compiler->evaluator;
    TRY(value_new_list(family->compiler->model->arena, 0, out));
    Level level = {family, dimension->next, out->list};
    if (dimension->kind == NODE_OVER)
        return run_loop(e, dimension, true, add_named_item, &level);
    Index count = 0;
    TRY(evaluate_size(e, dimension, &count));
    TRY(count_passes(e, dimension, count));
    for (Index k = 0; k < count; k++)
        TRY(add_item(e, &level));
    return LMI_OK;
}

static Phrase describe_family(const Family *family, const Value *value)
{
    const Variable *first = family->count > 0 ? &family->first : NULL;
    const Type *type = family->type;
    Phrase shape = phrase("%s", type->name);
    if (first && !family->sizes_differ && type->sizes == SIZES_BOTH)
        shape = phrase("%s(%ld, %ld)", type->name, first->rows, first->cols);
    else if (first && !family->sizes_differ && type->sizes != SIZES_NONE)
        shape = phrase("%s(%ld)", type->name, first->rows);
    if (first && first->mask)
        shape = phrase("%s with a pattern", shape.text);
    if (family->polynomial_node)
        return phrase("%s with %ld × %s", value->kind == VALUE_LIST ? "polynomials" : "polynomial",
                      family->count, shape.text);
    return value->kind == VALUE_LIST ? phrase("%ld × %s", family->count, shape.text) : shape;
}

static lmi_error bind_variable(Family *family, const Node *declared, Value *out)
{
    Compiler *c = family->compiler;
    bool is_scalar =
        declared->kind == NODE_NAME && family->type->sizes == SIZES_NONE && !family->polynomial_node;
    bool takes_trial = is_scalar && c->takes_trial[family->name->symbol] && !c->evaluator.machine.faults.pass;
    if (takes_trial) {
        *out = value_number(c->trial);
        c->trial_count++;
        c->tried = family->name;
    } else {
        TRY(make_level(family, declared->kind == NODE_ITEM ? declared->items.first : NULL, out));
    }
    TRY(declare_name(&c->evaluator, family->name, ROLE_VARIABLE, out));
    binding_of(&c->evaluator, family->name)->varies = takes_trial;
    announce_name(&c->evaluator, family->name->symbol);
    return LMI_OK;
}

static lmi_error list_declared(const Family *family, const Value *value)
{
    Model *model = family->compiler->model;
    RESERVE(model->arena, model->declared, model->room.declared, model->declared_count + 1);
    model->declared[model->declared_count++] = (Declared){family->name, family->pass, *value};
    return LMI_OK;
}

lmi_error declare_own_variable(Compiler *c, const Node *place, const char *name, const Type *type,
                               Index order, Value *out)
{
    Node *node = NULL;
    DUPLICATE(c->model->arena, node, place, 1);
    node->text = name;
    Family family = {.compiler = c, .name = node, .type = type, .order = order, .item = phrase("%s", name)};
    TRY(keep_passes(c->model->arena, c->evaluator.machine.faults.pass, &family.pass));
    TRY(make_matrix(&family, out));
    return list_declared(&family, out);
}

static lmi_error declare_variable(Family *family, const Node *declared)
{
    Model *model = family->compiler->model;
    ModelSummary *summary = &model->summary;
    Value value;
    Value coefficients;
    if (family->polynomial_node) {
        TRY(value_new_list(model->arena, 0, &coefficients));
        family->coefficients = coefficients.list;
    }
    TRY(bind_variable(family, declared, &value));
    TRY(list_declared(family, family->polynomial_node ? &coefficients : &value));
    if (family->compiler->evaluator.frame)
        return LMI_OK;
    const char *shape = arena_format(model->arena, "%s", describe_family(family, &value).text);
    if (!shape)
        return LMI_NO_MEMORY;
    RESERVE(model->arena, model->variables, model->room.variables, summary->variable_count + 1);
    RESERVE(model->arena, summary->variables, model->room.declarations, summary->variable_count + 1);
    model->variables[summary->variable_count] = value;
    summary->variables[summary->variable_count++] = (Declaration){family->name->text, shape, NULL};
    return LMI_OK;
}

lmi_error run_variable(Compiler *c, const Node *node)
{
    Faults *faults = &c->evaluator.machine.faults;
    const Type *type = NULL;
    if (faults->pass && !faults->pass->call)
        return FAULT(faults, node, DECLARES_IN_LOOP, "var", declared_name(node->items.first)->text);
    const Node *type_node = node->left;
    if (is_polynomial_type(node->left))
        TRY(find_coefficient_type(&c->evaluator, node->left, &type_node));
    TRY(find_type(&c->evaluator, type_node, false, &type));
    FOR_NODES (declared, node->items) {
        Family family = {
            .compiler = c, .name = declared_name(declared), .type_node = type_node, .type = type};
        family.polynomial_node = is_polynomial_type(node->left) ? node->left : NULL;
        family.item = phrase("%s", family.name->text);
        TRY(keep_passes(c->model->arena, faults->pass, &family.pass));
        TRY(declare_variable(&family, declared));
    }
    return LMI_OK;
}
