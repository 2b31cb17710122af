/* A quadratic form u'*X*u of a large semidefinite variable, such as sum(sum(X)), would touch all of its
 * entries. It gets one unknown instead, in a cone that follows the variable's own (src/sdp/problem.h). */
#include "lang/lower/lowerer.h"
#include "src/linalg/matrix/storage.h"

enum { LEAST_LENGTH = 700, MOST_FORMS = 32 };

static bool is_long_form(const Expr *expr)
{
    if (expr_size(expr) != 1 || !expr_is_two_sided(expr) || expr->is_complex)
        return false;
    const Expr *x = expr->operand->operand;
    bool is_form = x->kind == EXPR_VARIABLE && x->variable->cone != NO_INDEX &&
                   matrix_nonzeros(expr->matrix) >= LEAST_LENGTH;
    for (Index i = 0; i < x->rows && is_form; i++)
        is_form = matrix_at(expr->matrix, i, 0) == matrix_at(expr->operand->matrix, i, 0);
    return is_form;
}

lmi_error weigh_form(Lowerer *l, const Expr *expr)
{
    Lowering *lowering = l->lowering;
    Index slot = 0;
    if (lowering->form_count == MOST_FORMS || !is_long_form(expr))
        return LMI_OK;
    if (lowering->form_count == 0) {
        l->adjoint.sharing_count = l->model->graph.count;
        ALLOCATE(l->scratch, l->adjoint.sharing, l->adjoint.sharing_count);
        ALLOCATE(l->model->arena, lowering->forms, MOST_FORMS);
    }
    StandIn *form = &lowering->forms[lowering->form_count++];
    form->expr = expr;
    TRY(add_variable(l, (Variable){.name = "s", .rows = 1, .cols = 1}, expr->node, &form->unknown));
    l->adjoint.sharing[expr->id] = (Sharing){form->unknown, expr};
    TRY(adjoint_slot(&l->adjoint, form->unknown->variable, form->unknown->variable->first_key, &slot));
    l->adjoint.slots[slot].is_used = true;
    return LMI_OK;
}

lmi_error lower_forms(Lowerer *l, const Variable *variable)
{
    const Lowering *lowering = l->lowering;
    const StandIn *own[MOST_FORMS];
    Dense *vectors = NULL;
    Index count = 0;
    for (Index k = 0; k < lowering->form_count; k++)
        if (lowering->forms[k].expr->variable == variable)
            own[count++] = &lowering->forms[k];
    if (count == 0)
        return LMI_OK;
    ALLOCATE(l->model->arena, vectors, 1);
    *vectors = dense_view(variable->rows, count, NULL);
    ALLOCATE(l->model->arena, vectors->at, variable->rows * count);
    l->lowering->program.adds_cones = true;
    TRY(builder_cone(&l->builder, (Cone){.kind = CONE_NONNEGATIVE,
                                         .order = count,
                                         .source = objective_source(l) + 1,
                                         .forms = vectors}));
    for (Index k = 0; k < count; k++) {
        FOR_NONZEROS (entry, own[k]->expr->matrix)
            vectors->at[entry.row + k * vectors->stride] = creal(entry.value);
        TRY(builder_entry(&l->builder, k, k, 0));
        TRY(builder_coefficient(
            &l->builder, key_table_find(&lowering->unknown_of_key, own[k]->unknown->variable->first_key),
            -1));
    }
    return LMI_OK;
}
