#include "lang/polynomial/landscape.h"

#include "lang/polynomial/datum.h"
#include "src/linalg/vector.h"

static double power_product(const Table *t, Index k, const double *u)
{
    double product = 1;
    for (Index p = t->start[k]; p < t->start[k + 1]; p++)
        product *= u[t->factor[p]];
    return product;
}

void table_values(const Table *t, const double *u, double *out)
{
    vector_zero(t->outputs, out);
    for (Index k = 0; k < t->count; k++)
        out[t->output[k]] += t->value[k] * power_product(t, k, u);
}

void table_pull(const Table *t, const double *u, const double *weights, double *gradient)
{
    double before[MOST_DEGREE];
    for (Index k = 0; k < t->count; k++) {
        const Index *factor = t->factor + t->start[k];
        Index degree = t->start[k + 1] - t->start[k];
        double product = t->value[k] * weights[t->output[k]];
        if (product == 0)
            continue;
        for (Index p = 0; p < degree; p++) {
            before[p] = product;
            product *= u[factor[p]];
        }
        double after = 1;
        for (Index p = degree - 1; p >= 0; p--) {
            gradient[factor[p]] += before[p] * after;
            after *= u[factor[p]];
        }
    }
}

void table_push(const Table *t, const double *u, const double *direction, double *out)
{
    vector_zero(t->outputs, out);
    for (Index k = 0; k < t->count; k++) {
        double product = t->value[k];
        double slope = 0;
        for (Index p = t->start[k]; p < t->start[k + 1]; p++) {
            slope = slope * u[t->factor[p]] + product * direction[t->factor[p]];
            product *= u[t->factor[p]];
        }
        out[t->output[k]] += slope;
    }
}

static lmi_error table_start(Arena *arena, Index outputs, Index terms, Index degree, Table *out)
{
    *out = (Table){.outputs = outputs};
    ALLOCATE(arena, out->output, terms);
    ALLOCATE(arena, out->start, terms + 1);
    ALLOCATE(arena, out->factor, terms * degree);
    ALLOCATE(arena, out->value, terms);
    ALLOCATE(arena, out->varied, terms);
    return LMI_OK;
}

static void table_add(const Landscape *l, Table *t, Index output, Monomial monomial)
{
    Index degree = monomial_degree(l->ring, monomial);
    for (Index k = 0; k < degree; k++)
        t->factor[t->start[t->count] + k] = claim_place(l->claim, monomial_factors(l->ring, monomial)[k]);
    t->output[t->count] = output;
    t->start[t->count + 1] = t->start[t->count] + degree;
    t->count++;
}

static lmi_error tabulate_claim(Arena *arena, Landscape *l, Forward *point)
{
    const Polynomial *f = &l->claim->scaled;
    Index order = f->rows;
    Table *t = &l->f;
    TRY(table_start(arena, l->claim->is_diagonal ? order : order * order, f->count,
                    polynomial_degree(l->ring, f), t));
    FOR_TERMS(term, f)
    {
        double unknown = 1;
        if (term == f->terms || term[-1].place != term->place || term[-1].monomial != term->monomial)
            table_add(l, t, l->claim->is_diagonal ? term->place % order : term->place, term->monomial);
        if (point)
            TRY(summand_unknown(point, term, &unknown));
        t->value[t->count - 1] += unknown * term->value.high;
        t->varied[t->count - 1] += term->variable ? fabs(unknown * term->value.high) : 0;
        l->is_rigid &= !term->variable || term->monomial == MONOMIAL_ONE;
    }
    return LMI_OK;
}

static Index row_of(const Landscape *l, Index output)
{
    return output % claim_order(l->claim);
}

static Index col_of(const Landscape *l, Index output)
{
    return l->claim->is_diagonal ? output : output / claim_order(l->claim);
}

static void scale_claim(Landscape *l)
{
    Table *t = &l->f;
    double largest = 0;
    for (Index k = 0; k < t->count; k++) {
        Index row = row_of(l, t->output[k]);
        if (row == col_of(l, t->output[k]))
            l->row_scale[row] = fmax(l->row_scale[row], fmax(fabs(t->value[k]), t->varied[k]));
    }
    for (Index i = 0; i < claim_order(l->claim); i++)
        l->row_scale[i] = isnormal(l->row_scale[i]) ? 1 / sqrt(l->row_scale[i]) : 1;
    for (Index k = 0; k < t->count; k++) {
        double scale = l->row_scale[row_of(l, t->output[k])] * l->row_scale[col_of(l, t->output[k])];
        t->value[k] *= scale;
        t->varied[k] *= scale;
        largest = fmax(largest, t->start[k + 1] > t->start[k] ? fabs(t->value[k]) : 0);
    }
    l->gain = isnormal(largest) ? 1 / largest : 0;
}

static lmi_error tabulate_set(Arena *arena, Landscape *l)
{
    const Claim *claim = l->claim;
    Index terms = 0;
    Index degree = 0;
    for (Index j = 0; j < claim->relation_count; j++) {
        terms += claim->relations[j].g.count;
        degree = index_max(degree, polynomial_degree(l->ring, &claim->relations[j].g));
    }
    TRY(table_start(arena, claim->relation_count, terms, degree, &l->g));
    for (Index j = 0; j < claim->relation_count; j++) {
        double largest = 0;
        FOR_TERMS(term, &claim->relations[j].g)
        largest = fmax(largest, fabs(term->value.high));
        l->relation_scale[j] = isnormal(largest) ? 1 / largest : 1;
        FOR_TERMS(term, &claim->relations[j].g)
        {
            l->g.value[l->g.count] = term->value.high * l->relation_scale[j];
            table_add(l, &l->g, j, term->monomial);
        }
    }
    return LMI_OK;
}

lmi_error landscape_new(Arena *arena, const Ring *ring, const Claim *claim, Forward *point, Landscape *out)
{
    Index order = claim_order(claim);
    *out = (Landscape){ring, claim, claim->names.count, .is_rigid = true};
    ALLOCATE(arena, out->row_scale, order);
    ALLOCATE(arena, out->values, order);
    ALLOCATE(arena, out->relation_scale, claim->relation_count);
    TRY(tabulate_claim(arena, out, point));
    ALLOCATE(arena, out->entries, out->f.outputs);
    ALLOCATE(arena, out->weights, out->f.outputs);
    if (!claim->is_diagonal)
        TRY(eigen_new(arena, order, &out->eigen));
    scale_claim(out);
    if (!point && polynomial_unknown(&claim->f) && !(out->is_rigid && order == 1))
        out->gain = 0;
    return tabulate_set(arena, out);
}

/* Of the entries, which it destroys. It leaves the derivatives by them in the weights. */
static double least_eigenvalue(Landscape *l)
{
    Index order = claim_order(l->claim);
    const double *v = l->entries;
    Index least = 0;
    vector_zero(l->f.outputs, l->weights);
    if (!vector_is_finite(l->f.outputs, v))
        return NAN;
    if (l->claim->is_diagonal) {
        for (Index i = 1; i < order; i++)
            least = v[i] < v[least] ? i : least;
        l->weights[least] = 1;
        return v[least];
    }
    if (!eigen_decompose(l->eigen, order, l->entries, l->values))
        return NAN;
    l->work += 10 * (double)(order * order * order);
    for (Index j = 0; j < order; j++)
        for (Index i = j; i < order; i++)
            l->weights[i + j * order] = (i == j ? 1 : 2) * v[i] * v[j];
    return l->values[0];
}

double landscape_height(Landscape *l, const double *u, double *gradient)
{
    table_values(&l->f, u, l->entries);
    l->work += (double)(l->f.count + l->g.count + l->n);
    double height = least_eigenvalue(l);
    if (gradient)
        table_pull(&l->f, u, l->weights, gradient);
    return height;
}

Sounding landscape_sound(Landscape *l, const double *u)
{
    const Table *t = &l->f;
    Sounding s = {.height = landscape_height(l, u, NULL)};
    for (Index k = 0; k < t->count; k++) {
        double weight = fabs(l->weights[t->output[k]] * power_product(t, k, u));
        s.varied += weight * t->varied[k];
        s.size += weight * fmax(fabs(t->value[k]), t->varied[k]);
    }
    table_values(t, u, l->entries);
    for (Index k = 0; k < t->outputs; k++)
        l->entries[k] /= l->row_scale[row_of(l, k)] * l->row_scale[col_of(l, k)];
    s.margin = least_eigenvalue(l);
    return s;
}
