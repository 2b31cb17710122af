/* Different values of the variables may give one system. Rounding its realization would hide that, and a
 * solver would then gain from the rounding errors by values without bound. So where the rank of the terms is
 * clear, the weights are written in that many combinations of the unknowns. Those stay in the graph, which
 * keeps the rank exactly. */
#include "lang/graph/adjoint.h"
#include "lang/system/lti.h"
#include "lang/values/operators.h"
#include "src/linalg/control/balance.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/spectrum.h"

/* Singular values, once the numbers that are added up in each term are about 1. Below the first is rounding.
 * Using a direction of size σ multiplies rounding by 1/σ, so above the second seven digits stay. */
#define DEPENDENT 1e-14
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
    return assembly_finish(&assembly, &out->j);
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

static lmi_error choose_units(Arena *arena, const double *row_terms, Index outputs, Linearization *l)
{
    double *sizes = NULL;
    ALLOCATE(arena, sizes, l->j.rows);
    FOR_NONZEROS (entry, &l->j)
        sizes[entry.row] = fmax(sizes[entry.row], cabs(entry.value) * row_terms[entry.col / outputs]);
    TRY(units_new(arena, l->j.rows, &l->units));
    for (Index k = 0; k < l->j.rows; k++)
        units_set(&l->units, k, sizes[k]);
    return scale_sides(arena, l->units.inverse, &l->j, NULL, &l->j);
}

/* Gauss-Jordan elimination, which gives each row a column of I. */
static void reduce_rows(Matrix *r, Index *pivots)
{
    Index n = r->rows;
    for (Index i = 0; i < n; i++) {
        pivots[i] = 0;
        for (Index k = 1; k < r->cols; k++)
            pivots[i] = fabs(r->re[i + k * n]) > fabs(r->re[i + pivots[i] * n]) ? k : pivots[i];
        double *pivot = r->re + pivots[i] * n;
        for (double *column = r->re; column < r->re + r->cols * n; column += n) {
            if (column == pivot)
                continue;
            double factor = column[i] / pivot[i];
            for (Index k = 0; k < n; k++)
                column[k] = k == i ? factor : column[k] - factor * pivot[k];
        }
        for (Index k = 0; k < n; k++)
            pivot[k] = k == i;
    }
}

/* Each dependent unknown is added to the independent ones that it stands for. A share within `noise` is none:
 * a huge value could else use it to move an unknown that the model bounds. */
static lmi_error give_cut(Machine *m, const Linearization *l, const Svd *svd, Index rank, double noise,
                          Value *out)
{
    Matrix r;
    Matrix image;
    Index *pivots = NULL;
    Value constant;
    TRY(give_matrix(m, &l->constant, &constant));
    *out = constant;
    if (rank == 0)
        return LMI_OK;
    ALLOCATE(m->scratch, pivots, rank);
    TRY(matrix_new(m->scratch, rank, l->j.rows, false, &r));
    FOR_NONZEROS (entry, &svd->u)
        if (entry.col < rank)
            r.re[entry.col + entry.row * rank] = creal(entry.value);
    reduce_rows(&r, pivots);
    for (Index k = 0; k < matrix_size(&r); k++)
        r.re[k] = fabs(r.re[k]) > noise ? r.re[k] * l->units.size[k / rank] : 0;
    TRY(matrix_settle(m->scratch, &r));
    TRY(matrix_select(m->scratch, &l->j, &(Selection){.count = rank, .items = pivots},
                      &(Selection){.count = l->j.cols}, &image));
    TRY(matrix_transpose(m->scratch, &image, false, &image));
    TRY(give_unknowns(m, l, out));
    TRY(multiply_from_left(m, &r, out));
    TRY(multiply_from_left(m, &image, out));
    return value_binary(m, OP_ADD, out, &constant, out);
}

static double length_of(const Matrix *column)
{
    double length = 0;
    FOR_NONZEROS (entry, column)
        length = hypot(length, creal(entry.value));
    return length;
}

/* |c - V V'c| / |c| */
static lmi_error measure_constant(Arena *arena, Matrix c, const Svd *svd, Index rank, Dependence *out)
{
    Matrix v;
    Matrix matched;
    out->constant_size = length_of(&c);
    if (out->constant_size == 0 || rank == 0)
        return LMI_OK;
    TRY(matrix_select(arena, &svd->v, &(Selection){.count = c.rows}, &(Selection){.count = rank}, &v));
    TRY(matrix_transpose(arena, &v, false, &matched));
    TRY(matrix_multiply(arena, &matched, &c, &matched));
    TRY(matrix_add_product(arena, -1, &v, &matched, &c));
    out->unmatched = length_of(&c) / out->constant_size;
    return LMI_OK;
}

/* vec(W F)' = vec(W)' kron(F, I). Terms that are a share σ apart have second differences of σ², and those
 * must not pass for rounding. */
lmi_error settle_dependence(Machine *m, const Matrix *f, const double *row_terms, Value *weights,
                            Dependence *out)
{
    const Expr *expr = weights->expr;
    Linearization l;
    Matrix spread;
    Matrix terms;
    Svd svd;
    *out = (Dependence){.least = 1, .unmatched = 1, .is_clear = true};
    if (weights->kind != VALUE_EXPR || expr->is_curved) /* a norm refuses that in its own words */
        return LMI_OK;
    TRY(linearize(m, expr, &l));
    if (l.j.rows == 0)
        return LMI_OK;
    TRY(choose_units(m->scratch, row_terms, expr->rows, &l));
    TRY(matrix_identity(m->scratch, expr->rows, expr->rows, &spread));
    TRY(matrix_kron(m->scratch, f, &spread, &spread));
    TRY(matrix_multiply(m->scratch, &l.j, &spread, &terms));
    TRY(spend(m, steps_to_factor(&terms, CUBIC_SINGULAR_VECTORS)));
    TRY(matrix_svd(m->scratch, &terms, SVD_THIN, &svd));
    double largest = fmax(creal(matrix_entry(&svd.values, 0)), 1);
    Index rank = svd_rank(&svd, &terms, DEPENDENT * largest);
    out->least = rank > 0 ? creal(matrix_entry(&svd.values, rank - 1)) / largest : 1;
    out->is_clear = out->least > (rank < terms.rows ? sqrt(DEPENDENT) : INDEPENDENT);
    TRY(matrix_transpose(m->scratch, &spread, false, &spread));
    TRY(matrix_multiply(m->scratch, &spread, &l.constant, &spread));
    TRY(measure_constant(m->scratch, spread, &svd, rank, out));
    if (rank == terms.rows || !out->is_clear)
        return LMI_OK;
    TRY(give_cut(m, &l, &svd, rank, DEPENDENT / out->least, weights));
    return value_reshape(m, weights, expr->rows, expr->cols, weights);
}
