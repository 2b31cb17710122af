#include "lang/polynomial/polynomial.h"

#include <stdlib.h>

#include "lang/graph/keys.h"
#include "src/linalg/matrix/storage.h"

lmi_error polynomial_append(Machine *m, Polynomial *p, Summand term)
{
    if (p->count == MOST_TERMS)
        return REFUSE(m, TOO_MANY_TERMS, MOST_TERMS + 1.0, MOST_TERMS);
    TRY(spend(m, 30));
    RESERVE(m->scratch, p->terms, p->room, p->count + 1);
    p->terms[p->count++] = term;
    return LMI_OK;
}

static lmi_error append_pair(Machine *m, Polynomial *p, Index place, const Summand *a, const Summand *b)
{
    if (a->variable && b->variable)
        return REFUSE(m, PRODUCT_OF_POLYNOMIALS, a->variable->name, b->variable->name);
    Summand term = a->variable ? *a : *b;
    term.place = place;
    term.value = dd_product(a->is_imaginary && b->is_imaginary ? dd_negated(a->value) : a->value, b->value);
    term.is_imaginary = a->is_imaginary != b->is_imaginary;
    TRY(monomial_product(m->graph->ring, a->monomial, b->monomial, &term.monomial));
    return polynomial_append(m, p, term);
}

lmi_error polynomial_append_product(Machine *m, Polynomial *p, Index place, Polynomial a, Polynomial b)
{
    double count = (double)p->count + (double)a.count * (double)b.count;
    if (count > MOST_TERMS)
        return REFUSE(m, TOO_MANY_TERMS, count, MOST_TERMS);
    FOR_TERMS(left, &a)
    FOR_TERMS(right, &b)
    TRY(append_pair(m, p, place, left, right));
    return LMI_OK;
}

static int compare_terms(const void *first, const void *second)
{
    const Summand *a = first;
    const Summand *b = second;
    Index difference = a->place != b->place           ? a->place - b->place
                       : a->monomial != b->monomial   ? a->monomial - b->monomial
                       : !a->variable != !b->variable ? !b->variable - !a->variable
                       : a->key != b->key             ? a->key - b->key
                                                      : a->is_imaginary - b->is_imaginary;
    return (difference > 0) - (difference < 0);
}

lmi_error polynomial_combine(Machine *m, Polynomial *p, double share)
{
    Index kept = 0;
    TRY(spend(m, 100 * (double)p->count));
    if (p->count > 1)
        qsort(p->terms, (size_t)p->count, sizeof *p->terms, compare_terms);
    for (Index k = 0; k < p->count;) {
        Summand sum = p->terms[k];
        double least = sum.size = fabs(sum.value.high);
        for (k++; k < p->count && compare_terms(&sum, &p->terms[k]) == 0; k++) {
            sum.value = dd_sum(sum.value, p->terms[k].value);
            sum.size += fabs(p->terms[k].value.high);
            least = fmin(least, fabs(p->terms[k].value.high));
        }
        if (least > 0 && !sum.variable)
            m->graph->ring->most_outweighed = fmax(m->graph->ring->most_outweighed, sum.size / least);
        if (share < 0 || !isfinite(sum.size) || fabs(sum.value.high) > share * sum.size)
            p->terms[kept++] = sum;
    }
    p->count = kept;
    return LMI_OK;
}

lmi_error polynomial_times(Machine *m, Polynomial a, Polynomial b, Polynomial *out)
{
    *out = (Polynomial){.rows = 1, .cols = 1};
    TRY(polynomial_append_product(m, out, 0, a, b));
    return polynomial_combine(m, out, LONG_CANCELLATION);
}

static Index first_from(const Polynomial *p, Index place)
{
    Index low = 0;
    for (Index high = p->count; low < high;) {
        Index middle = (low + high) / 2;
        *(p->terms[middle].place < place ? &low : &high) = middle + (p->terms[middle].place < place);
    }
    return low;
}

Polynomial polynomial_entry(const Polynomial *p, Index place)
{
    Index first = first_from(p, place);
    Index count = first_from(p, place + 1) - first;
    return (Polynomial){1, 1, count > 0 ? p->terms + first : NULL, count, count};
}

lmi_error polynomial_keep(Arena *arena, Polynomial *p)
{
    DUPLICATE(arena, p->terms, p->terms, p->count);
    p->room = p->count;
    return LMI_OK;
}

Index polynomial_degree(const Ring *ring, const Polynomial *p)
{
    Index degree = 0;
    FOR_TERMS(term, p)
    degree = index_max(degree, monomial_degree(ring, term->monomial));
    return degree;
}

const Summand *polynomial_unknown(const Polynomial *p)
{
    FOR_TERMS(term, p)
    if (term->variable)
        return term;
    return NULL;
}

lmi_error polynomial_indeterminates(Arena *arena, const Ring *ring, const Polynomial *p, Index **out,
                                    Index *count)
{
    *count = 0;
    FOR_TERMS(term, p)
    *count += monomial_degree(ring, term->monomial);
    ALLOCATE(arena, *out, *count);
    Index *next = *out;
    FOR_TERMS(term, p)
    for (Index k = 0; k < monomial_degree(ring, term->monomial); k++)
        *next++ = monomial_factors(ring, term->monomial)[k];
    return keys_sort(arena, *out, count);
}

/* Leaves the result in the first of two buffers. */
static lmi_error substitute_term(Machine *m, Summand term, const IndexMap *places, const Polynomial *by,
                                 Polynomial buffers[2])
{
    Ring *ring = m->graph->ring;
    Index kept[MOST_DEGREE];
    Index replaced[MOST_DEGREE];
    Index kept_count = 0;
    Index replaced_count = 0;
    for (Index k = 0; k < monomial_degree(ring, term.monomial); k++) {
        Index factor = monomial_factors(ring, term.monomial)[k];
        Index place = index_map_find(places, factor);
        if (place == NO_INDEX)
            kept[kept_count++] = factor;
        else
            replaced[replaced_count++] = place;
    }
    TRY(monomial_of(ring, kept, kept_count, &term.monomial));
    buffers[0].count = 0;
    TRY(polynomial_append(m, &buffers[0], term));
    for (Index k = 0; k < replaced_count; k++) {
        Polynomial product = buffers[1];
        product.count = 0;
        TRY(polynomial_append_product(m, &product, term.place, buffers[0],
                                      polynomial_entry(by, replaced[k])));
        TRY(polynomial_combine(m, &product, LONG_CANCELLATION));
        buffers[1] = buffers[0];
        buffers[0] = product;
    }
    return LMI_OK;
}

lmi_error polynomial_substitute(Machine *m, const Polynomial *p, const IndexMap *places, const Polynomial *by,
                                Polynomial *out)
{
    Polynomial buffers[2] = {{0}};
    Polynomial result = {.rows = p->rows, .cols = p->cols};
    FOR_TERMS(term, p)
    {
        TRY(substitute_term(m, *term, places, by, buffers));
        FOR_TERMS(part, &buffers[0])
        TRY(polynomial_append(m, &result, *part));
    }
    *out = result;
    return LMI_OK;
}

/* The column of all unknowns that stand in some term. */
typedef struct {
    IndexMap row_of_key;
    const Expr *expr;
} Column;

static lmi_error stack_unknowns(Machine *m, const Polynomial *p, Column *out)
{
    Arena *lasting = m->graph->arena;
    IndexMap piece_of_variable = {0};
    Expr form = {.kind = EXPR_PATCH, .cols = 1};
    Piece *pieces = NULL;
    Index *places = NULL;
    Value zeros;
    ALLOCATE(m->scratch, pieces, p->count);
    FOR_TERMS(term, p)
    {
        const Variable *v = term->variable;
        if (!v || index_map_find(&out->row_of_key, term->key) != NO_INDEX)
            continue;
        Piece *piece = &pieces[form.rows];
        Index earlier = index_map_find(&piece_of_variable, v->first_key);
        *piece = (Piece){earlier == NO_INDEX ? NULL : pieces[earlier].operand,
                         (term->key - v->first_key) % v->rows, (term->key - v->first_key) / v->rows};
        if (earlier == NO_INDEX) {
            TRY(graph_add(m->graph, (Expr){EXPR_VARIABLE, .rows = v->rows, .cols = v->cols, .variable = v},
                          &piece->operand));
            TRY(index_map_add(m->scratch, &piece_of_variable, v->first_key, form.rows));
        }
        TRY(index_map_add(m->scratch, &out->row_of_key, term->key, form.rows++));
    }
    if (form.rows == 0)
        return LMI_OK;
    ALLOCATE(lasting, places, form.rows);
    for (form.count = 0; form.count < form.rows; form.count++)
        places[form.count] = form.count;
    DUPLICATE(lasting, form.pieces, pieces, form.rows);
    form.places = places;
    TRY(give_filled(m, form.rows, 1, 0, &zeros));
    TRY(as_expr(m, &zeros, &form.operand));
    return graph_add(m->graph, form, &out->expr);
}

/* Adds the high or the low parts of the terms with unknowns, or of those without, to a column of all entries.
 */
static lmi_error add_part(Machine *m, const Polynomial *p, const Column *unknowns, bool is_low,
                          const Expr **sum)
{
    Index size = p->rows * p->cols;
    Assembly assembly;
    Matrix *matrix = NULL;
    const Expr *part = NULL;
    bool is_zero = true;
    ALLOCATE(m->graph->arena, matrix, 1);
    TRY(assembly_start(m->graph->arena, unknowns ? unknowns->expr->rows : size, unknowns ? size : 1, p->count,
                       &assembly));
    FOR_TERMS(term, p)
    {
        double value = is_low ? term->value.low : term->value.high;
        if (!term->variable != !unknowns || value == 0)
            continue;
        is_zero = false;
        TRY(assembly_add(&assembly, unknowns ? index_map_find(&unknowns->row_of_key, term->key) : term->place,
                         unknowns ? term->place : 0, term->is_imaginary ? scalar_of(0, value) : value));
    }
    TRY(assembly_finish(&assembly, matrix));
    if (is_zero && *sum)
        return LMI_OK;
    TRY(unknowns ? graph_add(m->graph,
                             (Expr){EXPR_LEFT_PRODUCT, .rows = size, .cols = 1, .operand = unknowns->expr,
                                    .matrix = matrix},
                             &part)
                 : graph_constant(m->graph, matrix, &part));
    if (*sum)
        return graph_sum(m->graph, *sum, 1, part, sum);
    *sum = part;
    return LMI_OK;
}

lmi_error polynomial_as_affine(Machine *m, const Polynomial *p, const Expr **out)
{
    Column unknowns = {0};
    *out = NULL;
    TRY(spend(m, 200 * (double)p->count));
    TRY(stack_unknowns(m, p, &unknowns));
    for (int is_low = 0; is_low <= 1; is_low++) {
        if (unknowns.expr)
            TRY(add_part(m, p, &unknowns, is_low, out));
        TRY(add_part(m, p, NULL, is_low, out));
    }
    if (p->cols == 1)
        return LMI_OK;
    return graph_add(m->graph, (Expr){EXPR_RESHAPE, .rows = p->rows, .cols = p->cols, .operand = *out}, out);
}
