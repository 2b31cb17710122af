/* Different values of the variables may give one system. Rounding its realization would hide that, and a
 * solver would then gain from the rounding errors by values without bound. So the coefficients J = U Σ V' of
 * the unknowns x are cut to their rank, where that is clear. The products V Σ (U'x) stay in the graph, which
 * keeps that rank exactly. */
#include "lang/graph/adjoint.h"
#include "lang/system/lti.h"
#include "lang/values/operators.h"
#include "src/linalg/control/balance.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/spectrum.h"

/* Shares of the largest singular value, once each unknown's coefficients are about 1. Below the first is
 * rounding. Using a direction of share σ multiplies rounding by 1/σ, so above the second seven digits stay.
 */
#define DEPENDENT 2e-15
#define INDEPENDENT 1e-9

/* The expression, as a column, is constant + J'diag(units) x. Row k of J belongs to slot k + 1. */
typedef struct {
    Walk walk;
    Adjoint adjoint;
    Matrix constant, j;
    Units units;
} Linearization;

static lmi_error linearize(Machine *m, const Expr *expr, Linearization *out)
{
    Adjoint *adjoint = &out->adjoint;
    Assembly assembly;
    double *sizes = NULL;
    out->walk = (Walk){.arena = m->scratch};
    TRY(adjoint_start(&out->walk, adjoint));
    TRY(adjoint_pull_all(adjoint, 0, expr));
    TRY(assembly_start(m->scratch, adjoint->slot_count - 1, expr_size(expr), expr_size(expr), &assembly));
    TRY(matrix_new(m->scratch, expr_size(expr), 1, false, &out->constant));
    for (Index place = 0; place < expr_size(expr); place++) {
        adjoint_clear(adjoint);
        TRY(adjoint_pull(adjoint, 0, expr, place % expr->rows, place / expr->rows, 1));
        TRY(spend(m, 100 * (double)adjoint->tally_count));
        out->constant.re[place] = tally_value(adjoint->tallies, 0);
        for (const Tally *tally = adjoint->tallies + 1; tally < adjoint->tallies + adjoint->tally_count;
             tally++)
            TRY(assembly_add(&assembly, tally->slot - 1, place, tally_value(tally, 0)));
    }
    TRY(assembly_finish(&assembly, &out->j));
    TRY(row_sizes(m->scratch, &out->j, &sizes));
    TRY(units_new(m->scratch, out->j.rows, &out->units));
    for (Index k = 0; k < out->j.rows; k++)
        units_set(&out->units, k, sizes[k]);
    return scale_sides(m->scratch, out->units.inverse, &out->j, NULL, &out->j);
}

static lmi_error give_unknowns(Machine *m, const Linearization *l, Value *out)
{
    Piece *pieces = NULL;
    ALLOCATE(m->scratch, pieces, l->j.rows);
    for (Index k = 0; k < l->j.rows; k++) {
        const Slot *slot = &l->adjoint.slots[k + 1];
        const Variable *v = slot->variable;
        Index place = slot->key - v->first_key;
        const Expr *whole = NULL;
        pieces[k].row = k;
        TRY(graph_add(m->graph, (Expr){EXPR_VARIABLE, .rows = v->rows, .cols = v->cols, .variable = v},
                      &whole));
        TRY(graph_select(m->graph, whole, &(Selection){1, place % v->rows, NULL},
                         &(Selection){1, place / v->rows, NULL}, &pieces[k].operand));
    }
    *out = value_expr(NULL);
    return graph_blocks(m->graph, pieces, l->j.rows, l->j.rows, 1, &out->expr);
}

static lmi_error multiply_from_left(Machine *m, const Matrix *matrix, Value *x)
{
    Value factor;
    TRY(give_matrix(m, matrix, &factor));
    return value_multiply(m, factor, *x, x);
}

/* Σ V' is taken as U'J, in which an entry that no unknown enters stays zero. */
static lmi_error give_cut(Machine *m, const Linearization *l, const Svd *svd, Index rank, Value *out)
{
    Matrix u;
    Matrix image;
    Value constant;
    TRY(matrix_select(m->scratch, &svd->u, &(Selection){.count = svd->u.rows}, &(Selection){.count = rank},
                      &u));
    TRY(matrix_transpose(m->scratch, &u, false, &u));
    TRY(matrix_multiply(m->scratch, &u, &l->j, &image));
    TRY(matrix_transpose(m->scratch, &image, false, &image));
    TRY(scale_sides(m->scratch, NULL, &u, l->units.size, &u));
    TRY(give_unknowns(m, l, out));
    TRY(multiply_from_left(m, &u, out));
    TRY(multiply_from_left(m, &image, out));
    TRY(give_matrix(m, &l->constant, &constant));
    return value_binary(m, OP_ADD, out, &constant, out);
}

static lmi_error decompose(Machine *m, const Expr *expr, Linearization *l, Svd *svd)
{
    TRY(linearize(m, expr, l));
    TRY(spend(m, steps_to_factor(&l->j, CUBIC_SINGULAR_VECTORS)));
    return matrix_svd(m->scratch, &l->j, SVD_THIN, svd);
}

static double length_of(const Matrix *column)
{
    double length = 0;
    FOR_NONZEROS (entry, column)
        length = hypot(length, creal(entry.value));
    return length;
}

/* |c - V V'c| / |c| */
static lmi_error measure_constant(Arena *arena, Matrix c, const Svd *svd, Dependence *out)
{
    Matrix v;
    Matrix matched;
    out->constant_size = length_of(&c);
    if (out->constant_size == 0)
        return LMI_OK;
    TRY(matrix_select(arena, &svd->v, &(Selection){.count = c.rows}, &(Selection){.count = out->rank}, &v));
    TRY(matrix_transpose(arena, &v, false, &matched));
    TRY(matrix_multiply(arena, &matched, &c, &matched));
    TRY(matrix_add_product(arena, -1, &v, &matched, &c));
    out->unmatched = length_of(&c) / out->constant_size;
    return LMI_OK;
}

/* Terms that are a share σ apart have second differences of σ², and those must not pass for rounding. */
lmi_error measure_dependence(Machine *m, const Value *value, Dependence *out)
{
    Linearization l;
    Svd svd;
    *out = (Dependence){.least = 1, .unmatched = 1, .is_clear = true};
    if (value->kind != VALUE_EXPR || value->expr->is_curved) /* a norm refuses that in its own words */
        return LMI_OK;
    TRY(decompose(m, value->expr, &l, &svd));
    if (matrix_nonzeros(&l.j) == 0)
        return LMI_OK;
    double largest = creal(matrix_entry(&svd.values, 0));
    out->rank = svd_rank(&svd, &l.j, DEPENDENT * largest);
    out->least = creal(matrix_entry(&svd.values, out->rank - 1)) / largest;
    out->is_redundant = out->rank < l.j.rows;
    out->is_clear = out->least > (out->is_redundant ? sqrt(DEPENDENT) : INDEPENDENT);
    return measure_constant(m->scratch, l.constant, &svd, out);
}

lmi_error restore_dependence(Machine *m, const Dependence *dependence, Value *value)
{
    const Expr *expr = value->expr;
    Linearization l;
    Svd svd;
    if (!dependence->is_redundant || value->kind != VALUE_EXPR)
        return LMI_OK;
    TRY(decompose(m, expr, &l, &svd));
    if (dependence->rank >= l.j.rows || dependence->rank > svd.values.rows)
        return LMI_OK;
    TRY(give_cut(m, &l, &svd, dependence->rank, value));
    return value_reshape(m, value, expr->rows, expr->cols, value);
}
