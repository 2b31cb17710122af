/* Operators, indices and loops as symbols. */
#include <string.h>

#include "src/explain/dual/reader.h"

static const char *const OPERATORS[] = {[OP_ADD] = " + ",
                                        [OP_SUBTRACT] = " - ",
                                        [OP_MULTIPLY] = "*",
                                        [OP_DIVIDE] = "/",
                                        [OP_LEFT_DIVIDE] = "\\",
                                        [OP_POWER] = "^",
                                        [OP_DOT_MULTIPLY] = " .* ",
                                        [OP_DOT_DIVIDE] = " ./ ",
                                        [OP_DOT_POWER] = " .^ ",
                                        [OP_AND] = " && ",
                                        [OP_OR] = " || ",
                                        [OP_EQUAL] = " == ",
                                        [OP_UNEQUAL] = " ~= ",
                                        [OP_LESS] = " < ",
                                        [OP_LESS_EQUAL] = " <= ",
                                        [OP_GREATER] = " > ",
                                        [OP_GREATER_EQUAL] = " >= ",
                                        [OP_DOT_LESS] = " .< ",
                                        [OP_DOT_LESS_EQUAL] = " .<= ",
                                        [OP_DOT_GREATER] = " .> ",
                                        [OP_DOT_GREATER_EQUAL] = " .>= "};

const Sym *operation(Reader *r, Sym form)
{
    Sym made = *sym_new(r->algebra, form);
    if (!made.has_variable && made.kind != SYM_NUMBER)
        made.kind = SYM_ATOM;
    return sym_new(r->algebra, made);
}

static const Sym *binary_operation(Reader *r, SymKind kind, Operator op, const Sym *s, const Sym *t)
{
    Algebra *a = r->algebra;
    Level level = op <= OP_SUBTRACT ? LEVEL_SUM : LEVEL_PRODUCT;
    if (op == OP_POWER || op == OP_DOT_POWER)
        level = LEVEL_POWER;
    if (op >= OP_AND)
        level = LEVEL_LOOSE;
    const Sym *wider = sym_is_scalar(s) || s->is_open ? t : s;
    const char *left = sym_text_at(a, s, level == LEVEL_LOOSE ? LEVEL_SUM : level);
    Sym form = {kind, level, NULL, wider->rows, wider->cols, .count = 2, .items = SYM_ITEMS(a, s, t)};
    form.text = algebra_text(a, "%s%s%s", left, OPERATORS[op], sym_text_at(a, t, level + 1));
    form.is_symmetric = s->is_symmetric && t->is_symmetric && op != OP_DIVIDE && op != OP_LEFT_DIVIDE;
    return operation(r, form);
}

const Sym *read_sum(Reader *r, const Sym *s, double sign, const Sym *t)
{
    Algebra *a = r->algebra;
    if (s->has_variable || t->has_variable) {
        rely_on_scalar(r, s);
        rely_on_scalar(r, t);
    }
    if (sym_is_scalar(s) == sym_is_scalar(t) || sym_is_zero(s) || sym_is_zero(t))
        return sym_add(a, s, sign, t);
    if (!s->has_variable && !t->has_variable)
        return binary_operation(r, SYM_ATOM, sign > 0 ? OP_ADD : OP_SUBTRACT, s, t);
    if (sym_is_scalar(s))
        return sym_add(a, sym_times(a, s, sym_ones(a, t->rows, t->cols)), sign, t);
    return sym_add(a, s, sign, sym_times(a, t, sym_ones(a, s->rows, s->cols)));
}

static const Sym *product(Reader *r, const Sym *s, const Sym *t)
{
    if (s->has_variable && t->has_variable)
        return algebra_refuse(r->algebra, "a quadratic form");
    if (s->has_variable || t->has_variable)
        rely_on_scalar(r, s->has_variable ? t : s);
    return sym_times(r->algebra, s, t);
}

/* A matrix that is 1×1 with these data, and fits the other factor in no other way, is a scalar. */
static const Sym *read_product(Reader *r, const Node *node, const Sym *s, const Sym *t)
{
    if (was_scalar(r, node->left) && (facts_of(r, node->right) & FACT_TALL) && !t->is_open)
        s = sym_with_shape(r->algebra, s, &SYM_ONE, &SYM_ONE);
    if (was_scalar(r, node->right) && (facts_of(r, node->left) & FACT_WIDE) && !s->is_open)
        t = sym_with_shape(r->algebra, t, &SYM_ONE, &SYM_ONE);
    return product(r, s, t);
}

static const Sym *inverse(Reader *r, const Sym *s)
{
    Algebra *a = r->algebra;
    if (s->kind == SYM_NUMBER)
        return sym_number(a, 1 / s->number);
    if (sym_is_scalar(s))
        return binary_operation(r, SYM_ATOM, OP_DIVIDE, &SYM_ONE, s);
    Sym form = {SYM_ATOM, LEVEL_ATOM, NULL, s->cols, s->rows, .is_complex = s->is_complex};
    form.text = algebra_text(a, "%s(%s)", sym_same(s->rows, s->cols) ? "inv" : "pinv", s->text);
    form.is_symmetric = s->is_symmetric;
    return sym_new(a, form);
}

static const Sym *read_quotient(Reader *r, Operator op, const Sym *s, const Sym *t)
{
    const Sym *divisor = op == OP_LEFT_DIVIDE ? s : t;
    if (s->has_variable || t->has_variable || divisor->kind == SYM_NUMBER || s->is_open || t->is_open)
        return op == OP_LEFT_DIVIDE ? product(r, inverse(r, s), t) : product(r, s, inverse(r, t));
    const Sym *quotient = binary_operation(r, SYM_ATOM, op, s, t);
    if (sym_is_scalar(divisor))
        return quotient;
    return op == OP_DIVIDE ? sym_with_shape(r->algebra, quotient, s->rows, t->rows)
                           : sym_with_shape(r->algebra, quotient, s->cols, t->cols);
}

static const Sym *read_entrywise(Reader *r, const Sym *s, const Sym *t)
{
    if (sym_is_scalar(s) || sym_is_scalar(t) || (s->has_variable && t->has_variable))
        return product(r, s, t);
    const Sym *shaped = t->has_variable || sym_is_number(t->cols, 1) ? t : s;
    return sym_with_shape(r->algebra, binary_operation(r, SYM_ENTRYWISE, OP_DOT_MULTIPLY, s, t), shaped->rows,
                          shaped->cols);
}

static const Sym *apply_binary(Reader *r, const Node *node, const Sym *s, const Sym *t)
{
    switch (node->op) {
    case OP_ADD:
    case OP_SUBTRACT:
        return read_sum(r, s, node->op == OP_ADD ? 1 : -1, t);
    case OP_MULTIPLY:
        return read_product(r, node, s, t);
    case OP_DIVIDE:
    case OP_LEFT_DIVIDE:
        return read_quotient(r, node->op, s, t);
    case OP_DOT_MULTIPLY:
        return read_entrywise(r, s, t);
    default:
        if (node->op == OP_DOT_DIVIDE && s->has_variable)
            return read_entrywise(r, s, binary_operation(r, SYM_ATOM, OP_DOT_DIVIDE, &SYM_ONE, t));
        if (s->has_variable || t->has_variable)
            return algebra_refuse(r->algebra, "a power");
        return binary_operation(r, SYM_ATOM, node->op, s, t);
    }
}

static bool may_be_one(const Sym *size)
{
    return size && (size->is_measured || sym_is_number(size, 1));
}

/* Whether the dual has this value under the node's name, or under one that was made from it. */
static bool is_name_of_constant(const Reader *r, const Node *node, const Sym *s)
{
    return node->kind == NODE_NAME && r->depth == 0 && !meaning_of(r, node)->is_absent && !s->has_variable &&
           s->kind == SYM_ATOM && strncmp(s->text, node->text, strlen(node->text)) == 0;
}

/* Adds what the data show, where the model does not say otherwise. */
static const Sym *with_facts(Reader *r, const Node *node, const Sym *s)
{
    Algebra *a = r->algebra;
    int facts = facts_of(r, node);
    if (s->depth == 0 && was_scalar(r, node) && !sym_is_scalar(s) && may_be_one(s->rows) &&
        may_be_one(s->cols)) {
        s = sym_with_shape(a, s, &SYM_ONE, &SYM_ONE);
        if (is_name_of_constant(r, node, s))
            names_add(a, &r->guesses, s->text);
    }
    bool becomes_list = (facts & FACT_LIST) && s->depth == 0;
    bool becomes_complex = (facts & FACT_COMPLEX) && !s->is_complex && s->kind == SYM_ATOM;
    if (!becomes_list && !becomes_complex)
        return s;
    Sym form = *s;
    form.is_complex |= becomes_complex;
    form.is_symmetric &= !(becomes_complex && sym_is_scalar(s));
    if (becomes_list)
        form = (Sym){SYM_ATOM, LEVEL_ATOM, s->text, .depth = 1};
    return sym_new(a, form);
}

/* A chain such as a + b + c is as deep as it is long, so it is walked in a loop. */
static const Sym *read_chain(Reader *r, const Node *root)
{
    const Node *node = root;
    while (node->left->kind == NODE_BINARY)
        node = node->left;
    const Sym *s = read_expression(r, node->left);
    for (; node != root && !algebra_stopped(r->algebra); node = node->outer)
        s = with_facts(r, node, apply_binary(r, node, s, read_expression(r, node->right)));
    return apply_binary(r, root, s, read_expression(r, root->right));
}

static const Sym *read_unary(Reader *r, const Node *node)
{
    Algebra *a = r->algebra;
    const Sym *s = read_expression(r, node->left);
    if (node->op == OP_ADD || node->op == OP_SUBTRACT)
        return sym_scale(a, node->op == OP_ADD ? 1 : -1, s);
    if (node->op == OP_NOT)
        return binary_operation(r, SYM_ATOM, OP_EQUAL, s, &SYM_ZERO);
    s = sym_transpose(a, s);
    if (node->op == OP_TRANSPOSE || !s->is_complex)
        return s;
    return operation(r, (Sym){SYM_SELF_ADJOINT, LEVEL_ATOM, algebra_text(a, "conj(%s)", s->text), s->rows,
                              s->cols, .count = 1, .items = SYM_ITEMS(a, s), .function = "conj"});
}

static const Sym *read_range(Reader *r, const Node *node)
{
    Algebra *a = r->algebra;
    const Sym *first = read_constant(r, node->left);
    const Sym *last = read_constant(r, node->right);
    const char *step =
        node->third ? algebra_text(a, "%s:", sym_text_at(a, read_constant(r, node->third), LEVEL_SUM)) : "";
    Sym form = {SYM_ATOM, LEVEL_LOOSE, NULL, .rows = &SYM_ONE};
    form.text =
        algebra_text(a, "%s:%s%s", sym_text_at(a, first, LEVEL_SUM), step, sym_text_at(a, last, LEVEL_SUM));
    form.cols =
        node->third ? measure(r, "numel", &form) : sym_add(a, sym_add(a, last, -1, first), 1, &SYM_ONE);
    return sym_new(a, form);
}

/* An index as a scalar or a row, or NULL for all. */
static const Sym *read_index(Reader *r, const Node *node, const Sym *extent)
{
    if (node->kind == NODE_ALL)
        return NULL;
    const Sym *outer = r->end;
    r->end = extent;
    const Sym *index = read_constant(r, node);
    r->end = outer;
    if (facts_of(r, node) & FACT_MASK)
        return sym_with_shape(r->algebra, index, &SYM_ONE, measure(r, "nnz", index));
    if (sym_is_number(index->rows, 1))
        return index;
    return sym_with_shape(r->algebra, index, &SYM_ONE, measure(r, "numel", index));
}

static const Sym *part_of(Reader *r, const Sym *s, const Sym *rows, const Sym *cols, const char *indices)
{
    Algebra *a = r->algebra;
    Sym form = {SYM_INDEX, LEVEL_ATOM, NULL, rows ? rows->cols : s->rows, cols ? cols->cols : s->cols,
                .count = 3};
    form.text = algebra_text(a, "%s(%s)", sym_text_at(a, s, LEVEL_ATOM), indices);
    form.items = SYM_ITEMS(a, s, rows, cols);
    form.is_symmetric = s->is_symmetric && sym_same(rows, cols);
    return operation(r, form);
}

static const Sym *read_linear_part(Reader *r, const Node *node, const Sym *s)
{
    Algebra *a = r->algebra;
    const Sym *size = sym_times(a, s->rows, s->cols);
    const Sym *index = read_index(r, node->items.first, size);
    if (index && sym_is_number(s->rows, 1))
        return part_of(r, s, NULL, index, index->text);
    Sym column = {SYM_RESHAPE, s->level, s->text, size, &SYM_ONE, .count = 1, .items = SYM_ITEMS(a, s)};
    bool is_column = sym_is_number(s->cols, 1);
    const Sym *part =
        part_of(r, is_column ? s : operation(r, column), index, NULL, index ? index->text : ":");
    if (!index || is_column || sym_is_scalar(index) || !(facts_of(r, node) & FACT_WIDE))
        return part;
    return operation(r, (Sym){SYM_RESHAPE, LEVEL_ATOM, part->text, &SYM_ONE, index->cols, .count = 1,
                              .items = SYM_ITEMS(a, part)});
}

static const Sym *read_part(Reader *r, const Node *node)
{
    const Sym *s = read_expression(r, node->left);
    if (s->depth > 0 || !s->rows || node->items.count == 0)
        return algebra_refuse(r->algebra, "this kind of index");
    if (node->items.count == 1)
        return read_linear_part(r, node, s);
    const Sym *rows = read_index(r, node->items.first, s->rows);
    const Sym *cols = read_index(r, node->items.last, s->cols);
    return part_of(r, s, rows, cols,
                   algebra_text(r->algebra, "%s, %s", rows ? rows->text : ":", cols ? cols->text : ":"));
}

const Sym *list_length(Reader *r, const Sym *list)
{
    if (list->kind == SYM_VARIABLE && list->depth > 0)
        return list->family->lengths[list->count];
    return sym_scalar(r->algebra, algebra_text(r->algebra, "length(%s)", list->text));
}

const Sym *list_item(Reader *r, const Sym *list, const Sym *index)
{
    Algebra *a = r->algebra;
    Sym form = *list;
    form.text = algebra_text(a, "%s{%s}", sym_text_at(a, list, LEVEL_ATOM), index->text);
    form.depth--;
    if (list->kind != SYM_VARIABLE || list->depth == 0) {
        if (list->has_variable)
            return algebra_refuse(a, "a list of expressions");
        return list->depth > 0 && list->rows ? sym_new(a, form) : shapeless(r, form.text);
    }
    Syms indices = {0};
    for (Index k = 0; k <= list->count; k++)
        syms_add(a, &indices, k < list->count ? list->items[k] : index);
    const char *name = list->family->indices[list->count];
    form.rows = sym_rename(a, list->rows, name, sym_text_at(a, index, LEVEL_ATOM));
    form.cols = sym_rename(a, list->cols, name, sym_text_at(a, index, LEVEL_ATOM));
    form.items = indices.items;
    form.count = indices.count;
    return sym_new(a, form);
}

static const Sym *read_item(Reader *r, const Node *node)
{
    const Sym *s = read_expression(r, node->left);
    FOR_NODES (item, node->items) {
        const Sym *index = read_index(r, item, list_length(r, s));
        s = list_item(r, s, index ? index : &SYM_ONE);
    }
    return s;
}

static const Sym *read_list(Reader *r, const Node *node)
{
    Algebra *a = r->algebra;
    if (node->items.count == 1 && node->items.first->kind == NODE_GENERATOR)
        return read_generator(r, NULL, node->items.first);
    Syms items = {0};
    FOR_NODES (item, node->items)
        syms_add(a, &items, read_constant(r, item));
    return sym_new(
        a, (Sym){SYM_ATOM, LEVEL_ATOM, algebra_text(a, "{%s}", syms_text(a, &items, ", ")), .depth = 1});
}

static const Sym *read_use(Reader *r, const Node *use, bool is_lmi_side)
{
    const Node *body = definition_of(r, use)->right;
    if (!mentions_absent(r, use) && use->kind == NODE_NAME)
        return shapeless(r, use->text);
    if (body->kind != NODE_BLOCK && r->depth == 0 && !mentions_absent(r, use))
        return read_builtin(r, use);
    Reader outside = *r;
    if (body->kind == NODE_BLOCK || !enter_definition(r, use))
        return algebra_refuse(r->algebra, "a def");
    const Sym *s = (is_lmi_side ? read_lmi_side : read_expression)(r, body->right);
    leave_definition(r, &outside);
    return s;
}

static const Sym *read_name(Reader *r, const Node *node)
{
    if (meaning_of(r, node)->is_bound)
        return value_of(r, node);
    return strcmp(node->text, "I") == 0 ? sym_identity(r->algebra, NULL) : sym_scalar(r->algebra, node->text);
}

static const Sym *read_by_kind(Reader *r, const Node *node)
{
    Algebra *a = r->algebra;
    switch (node->kind) {
    case NODE_NUMBER:
        return sym_number(a, node->number);
    case NODE_IMAGINARY:
        return sym_new(a, (Sym){SYM_ATOM, LEVEL_ATOM, algebra_text(a, "%si", number_text(a, node->number)),
                                &SYM_ONE, &SYM_ONE, .is_complex = true});
    case NODE_STRING:
        return sym_scalar(a, algebra_text(a, "\"%s\"", node->text));
    case NODE_END:
        return r->end ? r->end : algebra_refuse(a, "this use of end");
    case NODE_NAME:
        return definition_of(r, node) ? read_use(r, node, false) : read_name(r, node);
    case NODE_UNARY:
        return read_unary(r, node);
    case NODE_BINARY:
        return read_chain(r, node);
    case NODE_RANGE:
        return read_range(r, node);
    case NODE_CALL:
        if (definition_of(r, node))
            return read_use(r, node, false);
        return node->left->kind == NODE_NAME && !meaning_of(r, node->left)->is_bound ? read_builtin(r, node)
                                                                                     : read_part(r, node);
    case NODE_ITEM:
        return read_item(r, node);
    case NODE_MATRIX:
        return read_matrix(r, node, false);
    case NODE_LIST:
        return read_list(r, node);
    default:
        return algebra_refuse(a, "this kind of expression");
    }
}

const Sym *read_expression(Reader *r, const Node *node)
{
    return algebra_stopped(r->algebra) ? &SYM_ZERO : with_facts(r, node, read_by_kind(r, node));
}

const Sym *read_lmi_side(Reader *r, const Node *node)
{
    if (definition_of(r, node))
        return with_facts(r, node, read_use(r, node, true));
    return node->kind == NODE_MATRIX ? with_facts(r, node, read_matrix(r, node, true))
                                     : read_expression(r, node);
}

const Sym *read_constant(Reader *r, const Node *node)
{
    const Sym *s = read_expression(r, node);
    return s->has_variable ? algebra_refuse(r->algebra, "a list of expressions") : s;
}

/* A loop over items or columns becomes one over their numbers. */
static void enter_counted_loop(Reader *r, const Node *over, const Sym *source)
{
    Algebra *a = r->algebra;
    const Sym *index = sym_scalar(a, free_index(r->primal, r->clauses, "k"));
    if (over->items.count > 1 || (source->depth == 0 && !source->cols)) {
        algebra_refuse(a, "this kind of loop");
        return;
    }
    const Sym *count = source->depth > 0 ? list_length(r, source) : source->cols;
    const Sym *item = NULL;
    if (source->depth > 0)
        item = list_item(r, source, index);
    else
        item = part_of(r, source, NULL, index, algebra_text(a, ":, %s", index->text));
    r->clauses = clause_counting(a, r->clauses, index->text, count);
    bind_local(r, over->items.first, item);
}

void enter_loop(Reader *r, const Node *over)
{
    Algebra *a = r->algebra;
    const Node *range = over->right;
    const Sym *source = read_expression(r, range);
    FOR_NODES (name, over->items)
        bind_local(r, name, NULL);
    bool has_numbers = range->kind == NODE_RANGE || over->items.count > 1 || was_vector(r, range);
    if (source->depth > 0 || (!has_numbers && !(facts_of(r, range) & FACT_TABLE))) {
        enter_counted_loop(r, over, source);
        return;
    }
    if (source->has_variable || !has_numbers)
        algebra_refuse(a, "this kind of loop");
    Clause form = {.source = source};
    form.names = (const char **)algebra_allocate(a, over->items.count, sizeof *form.names);
    if (algebra_stopped(a))
        return;
    if (range->kind == NODE_RANGE && !range->third && strncmp(source->text, "1:", 2) == 0)
        form.count = source->cols;
    FOR_NODES (name, over->items) {
        form.names[form.name_count] = free_index(r->primal, r->clauses, name->text);
        bind_local(r, name, sym_scalar(a, form.names[form.name_count++]));
    }
    r->clauses = clause_add(a, r->clauses, form);
}
