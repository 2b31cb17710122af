#include "lang/polynomial/values.h"

#include "lang/graph/adjoint.h"
#include "lang/syntax/limits.h"
#include "src/linalg/matrix/storage.h"

struct Expander {
    Walk walk;
    Adjoint adjoint;
};

static lmi_error start_expander(Graph *graph)
{
    if (!graph->ring)
        TRY(ring_new(graph->arena, &graph->ring));
    if (graph->expander)
        return LMI_OK;
    ALLOCATE(graph->arena, graph->expander, 1);
    graph->expander->walk.arena = graph->arena;
    return adjoint_start(&graph->expander->walk, &graph->expander->adjoint);
}

static lmi_error read_unknown(Machine *m, Summand *term)
{
    const Variable *v = term->variable;
    Selection row = {.count = 1, .first = (term->key - v->first_key) % v->rows};
    Selection col = {.count = 1, .first = (term->key - v->first_key) / v->rows};
    Value entry = value_expr(NULL);
    TRY(graph_add(m->graph, (Expr){EXPR_VARIABLE, .rows = v->rows, .cols = v->cols, .variable = v},
                  &entry.expr));
    TRY(graph_select(m->graph, entry.expr, &row, &col, &entry.expr));
    TRY(resolve(m, &entry));
    term->value = dd_product(term->value, (DoubleDouble){creal(entry.number), 0});
    term->variable = NULL;
    term->key = 0;
    return LMI_OK;
}

static lmi_error append_term(Machine *m, Summand term, Polynomial *out)
{
    if (term.variable && m->resolver)
        TRY(read_unknown(m, &term));
    return polynomial_append(m, out, term);
}

/* Lane 0 holds real parts, and lane 1 imaginary ones. */
static lmi_error append_tally(Machine *m, const Tally *tally, int lane, Index place, Polynomial *out)
{
    const Slot *slot = &m->graph->expander->adjoint.slots[tally->slot];
    Summand term = {place, .value = tally_long_value(tally, lane), .is_imaginary = lane == 1};
    const Variable *leaf = slot->variable;
    if (term.value.high == 0)
        return LMI_OK;
    if (!leaf || !leaf->polynomial) {
        term.variable = leaf;
        term.key = slot->key;
        return append_term(m, term, out);
    }
    Polynomial entry = polynomial_entry(leaf->polynomial, slot->key - leaf->first_key);
    FOR_TERMS(own, &entry)
    if (own->is_imaginary == leaf->is_imaginary)
        TRY(append_term(m,
                        (Summand){place, own->monomial, own->variable, own->key,
                                  dd_product(own->value, term.value), .is_imaginary = term.is_imaginary},
                        out));
    return LMI_OK;
}

static lmi_error expand(Machine *m, const Expr *expr, Polynomial *out)
{
    Adjoint *adjoint = &m->graph->expander->adjoint;
    Pattern pattern = {expr_size(expr), NULL};
    if (pattern.count > MOST_ENTRIES)
        return REFUSE(m, TOO_MANY_ENTRIES, pattern.count, MOST_ENTRIES);
    for (Index place = 0; place < pattern.count; place++) {
        adjoint_clear(adjoint);
        for (int lane = 0; lane <= expr->is_complex; lane++)
            TRY(adjoint_pull(adjoint, lane, expr, place % expr->rows, place / expr->rows,
                             lane == 0 ? 1 : scalar_of(0, -1)));
        TRY(spend(m, 100 * (double)adjoint->tally_count));
        for (Index k = 0; k < adjoint->tally_count; k++)
            for (int lane = 0; lane <= expr->is_complex; lane++)
                TRY(append_tally(m, &adjoint->tallies[k], lane, place, out));
    }
    return polynomial_combine(m, out, CANCELLATION);
}

lmi_error as_polynomial(Machine *m, const Value *value, Polynomial *out)
{
    const Expr *expr = NULL;
    TRY(need_arithmetic(m, value));
    TRY(start_expander(m->graph));
    *out = (Polynomial){.rows = value_rows(value), .cols = value_cols(value)};
    if (value_size(value) == 0)
        return LMI_OK;
    TRY(as_expr(m, value, &expr));
    return expand(m, expr, out);
}

static lmi_error give_constant(Machine *m, const Polynomial *p, Value *out)
{
    Assembly assembly;
    Matrix matrix;
    TRY(assembly_start(m->scratch, p->rows, p->cols, p->count, &assembly));
    FOR_TERMS(term, p)
    TRY(assembly_add(&assembly, term->place % p->rows, term->place / p->rows,
                     term->is_imaginary ? scalar_of(0, term->value.high) : term->value.high));
    TRY(assembly_finish(&assembly, &matrix));
    return give_matrix(m, &matrix, out);
}

static lmi_error add_leaf(Machine *m, Variable form, const Expr **out)
{
    Variable *leaf = NULL;
    form.first_key = m->graph->ring->next_key;
    m->graph->ring->next_key += form.rows * form.cols;
    DUPLICATE(m->graph->arena, leaf, &form, 1);
    return graph_add(m->graph, (Expr){EXPR_VARIABLE, .rows = form.rows, .cols = form.cols, .variable = leaf},
                     out);
}

lmi_error give_polynomial(Machine *m, const Polynomial *p, Value *out)
{
    const Ring *ring = m->graph->ring;
    Variable form = {.rows = p->rows, .cols = p->cols, .cone = NO_INDEX};
    Polynomial *kept = NULL;
    const Expr *imaginary = NULL;
    bool is_complex = false;
    FOR_TERMS(term, p)
    {
        is_complex |= term->is_imaginary;
        if (!form.name && term->monomial != MONOMIAL_ONE)
            form.name = ring->names[monomial_factors(ring, term->monomial)[0]];
    }
    *out = value_expr(NULL);
    if (!form.name)
        return polynomial_unknown(p) ? polynomial_as_affine(m, p, &out->expr) : give_constant(m, p, out);
    DUPLICATE(m->graph->arena, kept, p, 1);
    TRY(polynomial_keep(m->graph->arena, kept));
    form.polynomial = kept;
    TRY(add_leaf(m, form, &out->expr));
    form.is_imaginary = true;
    if (is_complex)
        TRY(add_leaf(m, form, &imaginary));
    return is_complex ? graph_sum(m->graph, out->expr, scalar_of(0, 1), imaginary, &out->expr) : LMI_OK;
}

lmi_error as_indeterminates(Machine *m, Arena *arena, const Value *value, Indeterminates *list)
{
    Polynomial p;
    Index *items = NULL;
    TRY(as_polynomial(m, value, &p));
    const Ring *ring = m->graph->ring;
    ALLOCATE(arena, items, list->count + p.count);
    for (Index k = 0; k < list->count; k++)
        items[k] = list->items[k];
    list->items = items;
    for (Index k = 0; k < index_max(p.count, value_size(value)); k++) {
        const Summand *term = k < p.count ? &p.terms[k] : NULL;
        if (!term || term->place != k || term->variable || term->is_imaginary || term->value.high != 1 ||
            monomial_degree(ring, term->monomial) != 1)
            return REFUSE_VALUE(m, value, NOT_INDETERMINATES, name_of(m, value).text);
        Index own = monomial_factors(ring, term->monomial)[0];
        if (index_map_find(&list->places, own) != NO_INDEX)
            return REFUSE_VALUE(m, value, INDETERMINATE_TWICE, ring->names[own]);
        TRY(index_map_add(arena, &list->places, own, list->count));
        items[list->count++] = own;
    }
    return LMI_OK;
}

static lmi_error read_degree(Machine *m, const Value *value, Scalar number, Index *out)
{
    double degree = creal(number);
    if (!scalar_is_real(number) || !(degree >= 0 && degree <= MOST_DEGREE) || degree != floor(degree))
        return REFUSE_VALUE(m, value, BAD_DEGREE, MOST_DEGREE, degree);
    *out = (Index)degree;
    return LMI_OK;
}

lmi_error as_monomials(Machine *m, const Value *x, const Value *degrees, bool is_list, Monomials *out)
{
    Indeterminates list = {0};
    Matrix listed;
    bool is_taken[MOST_DEGREE + 1] = {0};
    double count = 0;
    TRY(as_indeterminates(m, m->scratch, x, &list));
    TRY(as_known_matrix(m, degrees, &listed));
    is_list |= matrix_size(&listed) != 1 ||
               (degrees->node && (degrees->node->kind == NODE_RANGE || degrees->node->kind == NODE_MATRIX));
    for (Index k = 0, degree = 0; k < matrix_size(&listed); k++) {
        TRY(read_degree(m, degrees, matrix_entry(&listed, k), &degree));
        for (Index d = is_list ? degree : 0; d <= degree; d++) {
            count += is_taken[d] ? 0 : monomial_count(list.count, d);
            is_taken[d] = true;
        }
    }
    if (count > MOST_SIZE)
        return REFUSE(m, TOO_MANY_MONOMIALS, count, (int)MOST_SIZE);
    TRY(spend(m, 200 * count));
    *out = (Monomials){0};
    for (Index degree = 0; degree <= MOST_DEGREE; degree++)
        if (is_taken[degree])
            TRY(monomials_append(m->scratch, m->graph->ring, list.items, list.count, degree, out));
    return LMI_OK;
}

static lmi_error finish_product(Machine *m, Polynomial *product, Value *out)
{
    TRY(polynomial_combine(m, product, CANCELLATION));
    return give_polynomial(m, product, out);
}

#define FOR_ENTRIES(entry, p)                                    \
    for (Polynomial entry = entry_from(p, 0); (entry).count > 0; \
         (entry) = entry_from(p, (entry).terms - (p)->terms + (entry).count))

static Polynomial entry_from(const Polynomial *p, Index term)
{
    return term < p->count ? polynomial_entry(p, p->terms[term].place) : (Polynomial){0};
}

static lmi_error multiply(Machine *m, const Polynomial *a, const Polynomial *b, Polynomial *out)
{
    Polynomial product = {.rows = a->rows, .cols = b->cols};
    FOR_ENTRIES(right, b)
    {
        Index inner = right.terms->place % b->rows;
        TRY(spend(m, 20 * (double)a->rows));
        for (Index row = 0; row < a->rows; row++)
            TRY(polynomial_append_product(m, &product, row + right.terms->place / b->rows * a->rows,
                                          polynomial_entry(a, row + inner * a->rows), right));
    }
    *out = product;
    return polynomial_combine(m, out, CANCELLATION);
}

lmi_error polynomial_multiply(Machine *m, const Value *a, const Value *b, Value *out)
{
    Polynomial left;
    Polynomial right;
    TRY(as_polynomial(m, a, &left));
    TRY(as_polynomial(m, b, &right));
    TRY(multiply(m, &left, &right, &left));
    return give_polynomial(m, &left, out);
}

lmi_error polynomial_kron(Machine *m, const Value *a, const Value *b, Value *out)
{
    Polynomial left;
    Polynomial right;
    TRY(as_polynomial(m, a, &left));
    TRY(as_polynomial(m, b, &right));
    Polynomial product = {.rows = left.rows * right.rows, .cols = left.cols * right.cols};
    TRY(matrix_check_shape(m->scratch, product.rows, product.cols));
    FOR_ENTRIES(outer, &left)
    {
        FOR_ENTRIES(inner, &right)
        {
            Index row = outer.terms->place % left.rows * right.rows + inner.terms->place % right.rows;
            Index col = outer.terms->place / left.rows * right.cols + inner.terms->place / right.rows;
            TRY(polynomial_append_product(m, &product, row + col * product.rows, outer, inner));
        }
    }
    return finish_product(m, &product, out);
}

static Polynomial spread_shape(const Value *a, const Value *b)
{
    return (Polynomial){.rows = value_rows(value_rows(a) == 1 ? b : a),
                        .cols = value_cols(value_cols(a) == 1 ? b : a)};
}

static Index spread_place(const Value *value, const Polynomial *whole, Index place)
{
    return place % whole->rows % value_rows(value) +
           place / whole->rows % value_cols(value) * value_rows(value);
}

lmi_error polynomial_multiply_entries(Machine *m, const Value *a, const Value *b, Value *out)
{
    Polynomial left;
    Polynomial right;
    Polynomial product = spread_shape(a, b);
    TRY(as_polynomial(m, a, &left));
    TRY(as_polynomial(m, b, &right));
    for (Index place = 0; place < product.rows * product.cols; place++)
        TRY(polynomial_append_product(m, &product, place,
                                      polynomial_entry(&left, spread_place(a, &product, place)),
                                      polynomial_entry(&right, spread_place(b, &product, place))));
    return finish_product(m, &product, out);
}

static lmi_error read_exponent(Machine *m, const Value *base, Scalar number, Index *out)
{
    double exponent = creal(number);
    if (!scalar_is_real(number) || !(exponent >= 0) || exponent != floor(exponent))
        return REFUSE(m, POWER_OF_POLYNOMIAL, name_of(m, base).text, exponent);
    *out = (Index)fmin(exponent, MOST_DEGREE + 1);
    return *out > MOST_DEGREE ? REFUSE(m, DEGREE_TOO_HIGH, MOST_DEGREE) : LMI_OK;
}

/* One factor at a time, which forms fewer terms than squaring does. */
static lmi_error power_of(Machine *m, const Polynomial *base, Index exponent, Polynomial *out)
{
    *out = (Polynomial){.rows = base->rows, .cols = base->rows};
    for (Index k = 0; k < base->rows; k++)
        TRY(polynomial_append(m, out, (Summand){k + k * base->rows, .value = {1, 0}}));
    for (Index k = 0; k < exponent; k++) {
        if (base->rows == 1)
            TRY(polynomial_times(m, *out, *base, out));
        else
            TRY(multiply(m, out, base, out));
    }
    return LMI_OK;
}

lmi_error polynomial_raise_entries(Machine *m, const Value *a, const Value *exponents, Value *out)
{
    Polynomial bases;
    Polynomial powers = spread_shape(a, exponents);
    Matrix numbers;
    TRY(as_known_matrix(m, exponents, &numbers));
    TRY(as_polynomial(m, a, &bases));
    for (Index place = 0, exponent = 0; place < powers.rows * powers.cols; place++) {
        Polynomial base = polynomial_entry(&bases, spread_place(a, &powers, place));
        Polynomial power;
        TRY(read_exponent(m, a, matrix_entry(&numbers, spread_place(exponents, &powers, place)), &exponent));
        TRY(power_of(m, &base, exponent, &power));
        for (Index k = 0; k < power.count; k++) {
            power.terms[k].place = place;
            TRY(polynomial_append(m, &powers, power.terms[k]));
        }
    }
    return give_polynomial(m, &powers, out);
}

lmi_error polynomial_raise(Machine *m, const Value *a, const Value *exponent, Value *out)
{
    Polynomial base;
    Polynomial power;
    double number = 0;
    Index whole = 0;
    TRY(as_real(m, exponent, &number));
    TRY(read_exponent(m, a, number, &whole));
    TRY(as_polynomial(m, a, &base));
    TRY(power_of(m, &base, whole, &power));
    return give_polynomial(m, &power, out);
}
