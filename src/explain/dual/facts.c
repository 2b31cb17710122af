/* What only the data can tell of an expression: whether load("b.csv") is a vector, for one. */
#include "src/explain/dual/reader.h"

static int facts_of_value(const Value *value)
{
    int facts = FACT_SEEN;
    if (value->kind == VALUE_LIST)
        return facts | FACT_LIST | FACT_TALL | FACT_WIDE |
               (value->list->count > 0 ? facts_of_value(value->list->items) & FACT_VARIABLE : 0);
    if (value->kind != VALUE_EXPR && !value_is_constant(value))
        return facts | FACT_TEXT | FACT_TALL | FACT_WIDE;
    facts |= value_rows(value) != 1 || value->times_identity ? FACT_TALL : 0;
    facts |= value_cols(value) != 1 || value->times_identity ? FACT_WIDE : 0;
    facts |= value->times_identity ? FACT_IDENTITY : 0;
    facts |= value->is_mask ? FACT_MASK : 0;
    facts |= value->is_table ? FACT_TABLE : 0;
    if (value->kind == VALUE_EXPR)
        return facts | FACT_VARIABLE | (value->expr->is_complex ? FACT_COMPLEX : 0);
    return facts | (value_is_complex(value) ? FACT_COMPLEX : 0);
}

static lmi_error see(void *user, const Node *node, const Value *value)
{
    Reader *r = user;
    Index key = address_key(node);
    int facts = facts_of_value(value);
    if (index_map_find(&r->facts, key) == NO_INDEX)
        return index_map_add(r->algebra->arena, &r->facts, key, facts);
    index_map_probe(&r->facts, key)->value |= facts;
    return LMI_OK;
}

lmi_error learn_facts(Reader *r)
{
    return model_observe(r->algebra->arena, r->model, &(Observer){see, r});
}

int facts_of(const Reader *r, const Node *node)
{
    return (int)index_max(index_map_find(&r->facts, address_key(node)), 0);
}

bool was_vector(const Reader *r, const Node *node)
{
    int facts = facts_of(r, node);
    return (facts & FACT_SEEN) && !((facts & FACT_TALL) && (facts & FACT_WIDE));
}

bool was_scalar(const Reader *r, const Node *node)
{
    return (facts_of(r, node) & (FACT_SEEN | FACT_TALL | FACT_WIDE)) == FACT_SEEN;
}
