#include "lang/polynomial/moments.h"

#include "src/linalg/matrix/storage.h"

lmi_error moments_read(Arena *arena, const Point *point, const Claim *claim, Moments *out)
{
    const Certificate *certificate = &point->model->certificates[claim->number];
    const Row *rows = point->model->lowering->rows + point_origin(point, claim->constraint)->first_row;
    const Block *block = point_block(point, claim->constraint);
    *out = (Moments){point->model->graph.ring, claim, certificate, NULL};
    ALLOCATE(arena, out->values, certificate->equations.rows);
    for (Index k = 0; k < block->order; k++)
        if (rows[k].row != NO_INDEX)
            out->values[rows[k].row] = block->x[k];
    return LMI_OK;
}

/* An entry below the diagonal has one equation for itself and its mirror. */
static double moment_at(const Moments *moments, Index place, Monomial monomial)
{
    Index order = claim_order(moments->claim);
    Index equation = index_map_find(&moments->certificate->equation_of_key,
                                    coefficient_key(moments->claim, place, monomial));
    return equation == NO_INDEX ? 0 : moments->values[equation] / (place % order == place / order ? 1 : 2);
}

lmi_error moment_of(const Moments *moments, Monomial a, Monomial b, Index indeterminate, double *out)
{
    Index order = claim_order(moments->claim);
    Monomial factor = MONOMIAL_ONE;
    TRY(monomial_of(moments->ring, &indeterminate, indeterminate != NO_INDEX, &factor));
    TRY(monomial_product(moments->ring, a, b, &a));
    TRY(monomial_product(moments->ring, a, factor, &a));
    *out = 0;
    for (Index i = 0; i < order; i++)
        *out += moment_at(moments, i + i * order, a);
    return LMI_OK;
}

static Index basis_count(const Certificate *certificate)
{
    Index count = 0;
    for (Index k = 0; k < certificate->gram_count; k++)
        count += certificate->grams[k].count;
    return count;
}

lmi_error certificate_basis(Arena *arena, const Ring *ring, const Certificate *certificate, Element **out,
                            Index *count)
{
    ALLOCATE(arena, *out, basis_count(certificate));
    Element *sorted = *out;
    *count = 0;
    for (Index k = 0; k < certificate->gram_count; k++) {
        for (Index a = 0; a < certificate->grams[k].count; a++) {
            Element own = certificate->grams[k].basis[a];
            Index place = (*count)++;
            for (; place > 0 && (sorted[place - 1].row != own.row
                                     ? sorted[place - 1].row > own.row
                                     : monomial_compare(ring, sorted[place - 1].monomial, own.monomial) > 0);
                 place--)
                sorted[place] = sorted[place - 1];
            sorted[place] = own;
        }
    }
    return LMI_OK;
}

void multiplier_shape(const Model *model, Index constraint, Index *rows, Index *cols)
{
    const Constraint *own = &model->constraints[constraint];
    const Claim *claim = own->claim && own->claim->constraint == constraint ? own->claim : NULL;
    *rows = !claim              ? own->expr->rows
            : claim->quantifier ? claim->rows
                                : basis_count(&model->certificates[claim->number]);
    *cols = !claim ? own->expr->cols : claim->quantifier ? claim->cols : *rows;
}

/* A monomial in x is this times the same in u, since an `is sos` is never moved. */
static double scale_of(const Moments *moments, Monomial monomial)
{
    const Index *factors = monomial_factors(moments->ring, monomial);
    double scale = 1;
    for (Index k = 0; k < monomial_degree(moments->ring, monomial); k++)
        scale *= moments->claim->coordinates.scale[claim_place(moments->claim, factors[k])];
    return scale;
}

static lmi_error give_moment_matrix(Arena *scratch, const Moments *moments, Assembly *out)
{
    Element *basis = NULL;
    Index count = 0;
    TRY(certificate_basis(scratch, moments->ring, moments->certificate, &basis, &count));
    for (Index b = 0; b < count; b++) {
        for (Index a = 0; a < count; a++) {
            Monomial product = 0;
            TRY(monomial_product(moments->ring, basis[a].monomial, basis[b].monomial, &product));
            double moment = moment_at(moments, element_place(moments->claim, basis[a], basis[b]), product);
            TRY(assembly_add(out, a, b, moment * scale_of(moments, product)));
        }
    }
    return LMI_OK;
}

/* Entry (i, j) of the multiplier of F, to its place in the constraint as it was written. */
static lmi_error add_mass(const Claim *claim, Index i, Index j, double mass, Assembly *out)
{
    Index n = claim->rows;
    if (claim->is_diagonal)
        return assembly_add(out, i % n, i / n, mass);
    return assembly_add(out, i % n, j % n, (i < n) == (j < n) ? mass : scalar_of(0, i < n ? -mass : mass));
}

static lmi_error give_mass(const Moments *moments, Assembly *out)
{
    const Claim *claim = moments->claim;
    Index order = claim_order(claim);
    for (Index j = 0; j < order; j++)
        for (Index i = claim->is_diagonal ? j : 0; i < (claim->is_diagonal ? j + 1 : order); i++)
            FOR_TERMS(term, &moments->certificate->weight)
    TRY(add_mass(claim, i, j,
                 term->value.high *
                     moment_at(moments, index_max(i, j) + index_min(i, j) * order, term->monomial),
                 out));
    return LMI_OK;
}

static lmi_error sum_over_points(Arena *scratch, const Point *point, const Claim *claim, Assembly *out)
{
    const Model *model = point->model;
    for (Index k = model->stated->summary.constraint_count; k < model->summary.constraint_count; k++) {
        Matrix own;
        if (model->constraints[k].claim != claim)
            continue;
        TRY(point_multiplier(scratch, point, k, &own));
        FOR_NONZEROS (entry, &own)
            TRY(add_mass(claim, entry.row, entry.col, creal(entry.value), out));
    }
    return LMI_OK;
}

lmi_error claim_multiplier(Arena *arena, const Point *point, const Claim *claim, Matrix *out)
{
    Arena *scratch = NULL;
    Moments moments;
    Assembly assembly;
    Index rows = 0;
    Index cols = 0;
    multiplier_shape(point->model, claim->constraint, &rows, &cols);
    TRY(assembly_start(arena, rows, cols, rows * cols, &assembly));
    TRY(arena_child(arena, &scratch));
    if (certificate_exists(&point->model->certificates[claim->number])) {
        TRY(moments_read(scratch, point, claim, &moments));
        TRY(claim->quantifier ? give_mass(&moments, &assembly)
                              : give_moment_matrix(scratch, &moments, &assembly));
    } else {
        TRY(sum_over_points(scratch, point, claim, &assembly));
    }
    arena_free(scratch);
    return assembly_finish(&assembly, out);
}
