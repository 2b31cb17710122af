/* Calculus on polynomials. */
#include <string.h>

#include "lang/builtins/builtin.h"
#include "lang/polynomial/values.h"
#include "lang/values/indexing.h"

static lmi_error read_polynomial_and_names(Call *call, Polynomial *p, Indeterminates *x)
{
    Machine *m = call->machine;
    *x = (Indeterminates){0};
    TRY(need_sized(m, call->arguments));
    TRY(as_polynomial(m, call->arguments, p));
    return as_indeterminates(m, m->scratch, &call->arguments[1], x);
}

static lmi_error give_sum(Call *call, Polynomial *p)
{
    TRY(polynomial_combine(call->machine, p, LONG_CANCELLATION));
    return give_polynomial(call->machine, p, call->results);
}

/* A matrix has a derivative by one indeterminate, in its own shape. */
lmi_error builtin_jacobian(Call *call)
{
    Machine *m = call->machine;
    Polynomial p;
    Indeterminates x;
    TRY(read_polynomial_and_names(call, &p, &x));
    Ring *ring = m->graph->ring;
    Index size = p.rows * p.cols;
    bool is_matrix = p.rows > 1 && p.cols > 1;
    if (is_matrix && x.count != 1)
        return REFUSE(m, JACOBIAN_OF_MATRIX, describe(m, call->arguments).text);
    Polynomial result = {.rows = is_matrix ? p.rows : size, .cols = is_matrix ? p.cols : x.count};
    FOR_TERMS(term, &p)
    {
        for (Index k = 0; k < monomial_degree(ring, term->monomial); k++) {
            Index factor = monomial_factors(ring, term->monomial)[k];
            Index col = index_map_find(&x.places, factor);
            Summand part = *term;
            if (col == NO_INDEX)
                continue;
            part.place += col * size;
            TRY(monomial_without(ring, term->monomial, factor, 1, &part.monomial));
            TRY(polynomial_append(m, &result, part));
        }
    }
    return give_sum(call, &result);
}

/* Argument k has an entry for each indeterminate, or one for all. */
static lmi_error read_for_each(Call *call, Index k, Index count, Polynomial *out)
{
    Machine *m = call->machine;
    Value value = call->arguments[k];
    Value ones;
    TRY(need_sized(m, &value));
    if (value_is_scalar(&value) && count != 1) {
        TRY(give_filled(m, count, 1, 1, &ones));
        TRY(value_kron(m, ones, value, &value));
    }
    if (value_size(&value) != count)
        return REFUSE_VALUE(m, &call->arguments[k], ONE_FOR_EACH, describe(m, &call->arguments[k]).text,
                            describe(m, &call->arguments[1]).text);
    return as_polynomial(m, &value, out);
}

lmi_error builtin_subs(Call *call)
{
    Polynomial p;
    Polynomial by;
    Indeterminates x;
    TRY(read_polynomial_and_names(call, &p, &x));
    TRY(read_for_each(call, 2, x.count, &by));
    TRY(polynomial_substitute(call->machine, &p, &x.places, &by, &p));
    return give_sum(call, &p);
}

static DoubleDouble divided(DoubleDouble a, Index divisor)
{
    return dd_of(quad_of(a) / divisor);
}

/* p becomes its antiderivative in one indeterminate, taken between two ends. */
static lmi_error integrate(Machine *m, Index indeterminate, const Polynomial ends[2], Polynomial *p)
{
    Ring *ring = m->graph->ring;
    IndexMap only = {0};
    Monomial factor = 0;
    Polynomial result = {.rows = p->rows, .cols = p->cols};
    TRY(index_map_add(m->scratch, &only, indeterminate, 0));
    TRY(monomial_of(ring, &indeterminate, 1, &factor));
    for (Index k = 0; k < p->count; k++) {
        Summand *term = &p->terms[k];
        term->value = divided(term->value, monomial_power(ring, term->monomial, indeterminate) + 1);
        TRY(monomial_product(ring, term->monomial, factor, &term->monomial));
    }
    for (int side = 0; side < 2; side++) {
        Polynomial end = {.rows = 1, .cols = 1};
        Polynomial value;
        TRY(polynomial_append_product(m, &end, 0, ends[side],
                                      (Polynomial){1, 1, &(Summand){.value = {1, 0}}, 1, 1}));
        TRY(polynomial_substitute(m, p, &only, &end, &value));
        for (Index k = 0; k < value.count; k++) {
            value.terms[k].value = side == 0 ? dd_negated(value.terms[k].value) : value.terms[k].value;
            TRY(polynomial_append(m, &result, value.terms[k]));
        }
    }
    *p = result;
    return polynomial_combine(m, p, LONG_CANCELLATION);
}

lmi_error builtin_integral(Call *call)
{
    Polynomial p;
    Polynomial low;
    Polynomial high;
    Indeterminates x;
    TRY(read_polynomial_and_names(call, &p, &x));
    TRY(read_for_each(call, 2, x.count, &low));
    TRY(read_for_each(call, 3, x.count, &high));
    for (Index k = 0; k < x.count; k++)
        TRY(integrate(call->machine, x.items[k],
                      (Polynomial[]){polynomial_entry(&low, k), polynomial_entry(&high, k)}, &p));
    return give_polynomial(call->machine, &p, call->results);
}

lmi_error builtin_monomials(Call *call)
{
    Monomials list;
    TRY(as_monomials(call->machine, &call->arguments[0], &call->arguments[1], false, &list));
    Polynomial column = {.rows = list.count, .cols = 1};
    for (Index k = 0; k < list.count; k++)
        TRY(polynomial_append(call->machine, &column, (Summand){k, list.items[k], .value = {1, 0}}));
    return give_polynomial(call->machine, &column, call->results);
}

lmi_error builtin_degree(Call *call)
{
    Polynomial p;
    TRY(as_polynomial(call->machine, call->arguments, &p));
    return call_gives_number(call, (double)polynomial_degree(call->machine->graph->ring, &p));
}

static lmi_error give_product_of_entries(Call *call)
{
    Machine *m = call->machine;
    call->results[0] = value_number(1);
    for (Index k = 1; k <= value_size(call->arguments); k++) {
        Value place = value_number((double)k);
        Value entry;
        TRY(value_index(m, call->arguments, &place, 1, &entry));
        TRY(value_multiply(m, call->results[0], entry, call->results));
    }
    return LMI_OK;
}

lmi_error call_on_polynomial(Call *call, const Value *polynomial)
{
    Machine *m = call->machine;
    const char *name = call->builtin->name;
    Value pair[] = {call->arguments[0], call->arguments[0]};
    if (strcmp(name, "prod") == 0 && call->count == 1 && value_is_vector(pair))
        return give_product_of_entries(call);
    if (strcmp(name, "quad_form") == 0) {
        TRY(need_vector(m, pair));
        TRY(value_as_column(m, pair, &pair[1]));
        pair[1].node = pair[0].node;
        TRY(value_multiply(m, call->arguments[1], pair[1], &pair[1]));
    } else if (strcmp(name, "sum_squares") != 0) {
        return REFUSE(m, NOT_A_POLYNOMIAL, name, value_indeterminate(polynomial));
    }
    call->arguments = pair;
    return builtin_dot(call);
}
