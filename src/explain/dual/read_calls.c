/* Calls of built-in functions as symbols. */
#include <string.h>

#include "src/explain/dual/reader.h"

#define SCALAR_FUNCTIONS "rows cols length numel trace det rank norm dot nnz"
#define ENTRYWISE_FUNCTIONS "abs sqrt exp log sin cos tan round floor ceil sign mod real imag conj full"
#define SYMMETRY_KEEPERS "inv expm sqrtm laplacian complement"

typedef struct {
    Reader *reader;
    const Node *node;
    const char *name, *text;
    Syms arguments;
    const Sym *first, *last;
} Invocation;

static bool is_called(const Invocation *call, const char *names)
{
    return text_mentions(names, call->name);
}

static Sym applied(const Invocation *call, SymKind kind, const Sym *rows, const Sym *cols)
{
    Sym form = {kind,
                LEVEL_ATOM,
                call->text,
                rows,
                cols,
                .count = call->arguments.count,
                .items = call->arguments.items,
                .function = call->name,
                .node = call->node};
    bool reads_diagonal = kind == SYM_TRACE || (kind == SYM_DIAG && sym_is_number(cols, 1));
    form.is_real =
        kind == SYM_CURVED || is_called(call, "real imag") || (reads_diagonal && call->first->is_symmetric);
    return form;
}

static bool is_vector(const Invocation *call)
{
    const Sym *s = call->first;
    if (sym_is_number(s->rows, 1) || sym_is_number(s->cols, 1))
        return true;
    const Node *argument = call->node->items.first;
    return was_vector(call->reader, argument) && !was_scalar(call->reader, argument);
}

static const Sym *size_of(Algebra *a, const Sym *s)
{
    return s->rows ? sym_times(a, s->rows, s->cols) : algebra_refuse(a, "an I without a size");
}

static const Sym *read_diag(const Invocation *call)
{
    const Sym *s = call->first;
    if (!is_vector(call))
        return operation(call->reader, applied(call, SYM_DIAG, s->rows, &SYM_ONE));
    const Sym *order = facts_of(call->reader, call->node->items.first) & FACT_WIDE ? s->cols : s->rows;
    if (sym_is_number(order, 1))
        order = size_of(call->reader->algebra, s);
    Sym form = applied(call, SYM_DIAG, order, order);
    form.is_symmetric = !s->is_complex;
    return operation(call->reader, form);
}

static const Sym *read_total(const Invocation *call)
{
    Reader *r = call->reader;
    Algebra *a = r->algebra;
    const Sym *s = call->first;
    if (s->kind == SYM_VARIABLE && s->depth > 0) {
        const Sym *index = sym_scalar(a, free_index(r->primal, r->clauses, "k"));
        return sym_over(a, list_item(r, s, index), clause_counting(a, NULL, index->text, list_length(r, s)));
    }
    if (call->arguments.count == 1 && is_vector(call)) {
        Sym form = applied(call, SYM_TOTAL, &SYM_ONE, &SYM_ONE);
        if (s->kind == SYM_PRODUCT && s->count == 2 && s->items[0]->kind == SYM_ONES &&
            sym_is_number(s->rows, 1)) {
            form.items = &s->items[1];
            form.text = algebra_text(a, "sum(sum(%s))", s->items[1]->text);
        }
        return operation(r, form);
    }
    if (call->arguments.count == 1 || sym_is_number(call->last, 1))
        return sym_times(a, sym_ones(a, &SYM_ONE, s->rows), s);
    return sym_is_number(call->last, 2) ? sym_times(a, s, sym_ones(a, s->cols, &SYM_ONE)) : NULL;
}

static const Sym *kronecker(const Invocation *call, const Sym *s, const Sym *t)
{
    Algebra *a = call->reader->algebra;
    if (!s->rows || !t->rows)
        return NULL;
    Sym form = applied(call, SYM_KRON, sym_times(a, s->rows, t->rows), sym_times(a, s->cols, t->cols));
    form.count = 2;
    form.items = SYM_ITEMS(a, s, t);
    form.is_symmetric = s->is_symmetric && t->is_symmetric;
    return sym_is_scalar(s) || sym_is_scalar(t) ? sym_times(a, s, t) : operation(call->reader, form);
}

/* diag(sum(W, 2)) - W */
static const Sym *read_laplacian(const Invocation *call)
{
    Algebra *a = call->reader->algebra;
    const Sym *s = call->first;
    const Sym *degrees = sym_times(a, s, sym_ones(a, s->cols, &SYM_ONE));
    Sym form = applied(call, SYM_DIAG, s->rows, s->rows);
    form.items = SYM_ITEMS(a, degrees);
    form.text = algebra_text(a, "diag(%s)", degrees->text);
    form.is_symmetric = !s->is_complex;
    return sym_add(a, operation(call->reader, form), -1, s);
}

static const Sym *read_size(const Invocation *call)
{
    const Sym *s = call->first;
    if (s->depth > 0)
        return is_called(call, "length numel") ? list_length(call->reader, s) : NULL;
    if (is_called(call, "numel") || (is_called(call, "length") && is_vector(call)))
        return size_of(call->reader->algebra, s);
    if (is_called(call, "rows") || (is_called(call, "size") && sym_is_number(call->last, 1)))
        return s->rows;
    if (is_called(call, "cols") || (is_called(call, "size") && sym_is_number(call->last, 2)))
        return s->cols;
    return is_called(call, "length") && sym_same(s->rows, s->cols) ? s->rows : NULL;
}

static const Sym *read_curved(const Invocation *call)
{
    Sym form = applied(call, SYM_CURVED, &SYM_ONE, &SYM_ONE);
    bool is_frobenius = call->arguments.count == 2 && strcmp(call->last->text, "\"fro\"") == 0;
    if (call->arguments.count == 2 && !is_frobenius && !sym_is_number(call->last, 2))
        return algebra_refuse(call->reader->algebra, "this kind of norm");
    if (is_called(call, "norm") && (is_frobenius || is_vector(call)))
        form.function = "fro";
    form.count = 1;
    return operation(call->reader, form);
}

static const Sym *read_unary_call(const Invocation *call)
{
    Reader *r = call->reader;
    const Sym *s = call->first;
    if (is_called(call, "He")) {
        Sym form = applied(call, SYM_HE, s->rows, s->cols);
        form.is_symmetric = true;
        form.is_open = s->is_open;
        return operation(r, form);
    }
    if (is_called(call, "diag"))
        return read_diag(call);
    if (is_called(call, "vec"))
        return operation(r, applied(call, SYM_RESHAPE, size_of(r->algebra, s), &SYM_ONE));
    if (is_called(call, "real conj tril triu imag"))
        return operation(
            r, applied(call, is_called(call, "imag") ? SYM_IMAGINARY : SYM_SELF_ADJOINT, s->rows, s->cols));
    if (!s->has_variable)
        return NULL;
    if (is_called(call, "trace"))
        return operation(r, applied(call, SYM_TRACE, &SYM_ONE, &SYM_ONE));
    if (is_called(call, "laplacian"))
        return read_laplacian(call);
    return is_called(call, "full sparse") ? s : NULL;
}

/* NULL for a function with no rule. */
static const Sym *read_linear_call(const Invocation *call, bool has_variable)
{
    Reader *r = call->reader;
    Index count = call->arguments.count;
    const Sym **all = call->arguments.items;
    if (has_variable && is_called(call, "rows cols size length numel"))
        return read_size(call);
    if (has_variable && is_called(call, "sum"))
        return read_total(call);
    if (call->first->depth > 0)
        return NULL;
    if (is_called(call, "blkdiag horzcat vertcat"))
        return joined_blocks(r, call->name, &call->arguments, call->text);
    if (has_variable && is_called(call, "norm nuclear_norm lambda_max lambda_min logdet"))
        return read_curved(call);
    if (count == 1)
        return read_unary_call(call);
    if (count == 2 && is_called(call, "kron"))
        return kronecker(call, all[0], all[1]);
    if (count == 2 && is_called(call, "dot") && all[0]->has_variable != all[1]->has_variable)
        return operation(r, applied(call, SYM_DOT, &SYM_ONE, &SYM_ONE));
    if (count != 3 || !sym_is_scalar(all[1]) || !sym_is_scalar(all[2]))
        return NULL;
    if (is_called(call, "repmat"))
        return kronecker(call, sym_ones(r->algebra, all[1], all[2]), all[0]);
    return is_called(call, "reshape") ? operation(r, applied(call, SYM_RESHAPE, all[1], all[2])) : NULL;
}

static const Sym *read_constant_call(const Invocation *call)
{
    Algebra *a = call->reader->algebra;
    const Sym *s = call->first;
    bool takes_sizes = call->arguments.count <= 2 && sym_is_scalar(s) && sym_is_scalar(call->last);
    if (takes_sizes && is_called(call, "zeros ones"))
        return (is_called(call, "ones") ? sym_ones : sym_zeros)(a, s, call->last);
    if (takes_sizes && is_called(call, "eye") && sym_same(s, call->last))
        return sym_eye(a, s);
    if (is_called(call, SCALAR_FUNCTIONS))
        return sym_scalar(a, call->text);
    Sym form = *shapeless(call->reader, call->text);
    if (is_called(call, ENTRYWISE_FUNCTIONS " " SYMMETRY_KEEPERS " chol") && s->rows && !s->is_open) {
        form.rows = s->rows;
        form.cols = s->cols;
        form.is_symmetric = s->is_symmetric && is_called(call, SYMMETRY_KEEPERS);
    }
    return sym_new(a, form);
}

const Sym *read_builtin(Reader *r, const Node *call)
{
    Algebra *a = r->algebra;
    Invocation own = {r, call, .name = call->left->text};
    bool has_variable = false;
    if (call->items.count == 1 && call->items.first->kind == NODE_GENERATOR)
        return read_generator(r, own.name, call->items.first);
    FOR_NODES (node, call->items) {
        bool is_path = node == call->items.first && node->kind == NODE_STRING && is_file_call(r, call);
        own.last = is_path ? sym_scalar(a, rooted_path(r->primal, node->text)) : read_expression(r, node);
        has_variable |= own.last->has_variable;
        syms_add(a, &own.arguments, own.last);
    }
    own.text = algebra_text(a, "%s(%s)", own.name, syms_text(a, &own.arguments, ", "));
    if (own.arguments.count == 0 || algebra_stopped(a) || meaning_of(r, call->left)->is_bound)
        return shapeless(r, own.text);
    own.first = own.arguments.items[0];
    const Sym *s = read_linear_call(&own, has_variable);
    if (s)
        return s;
    return has_variable ? algebra_refuse(a, own.name) : read_constant_call(&own);
}

static const Sym *stack_of(Reader *r, const char *function, const Sym *s, const Clause *clauses)
{
    Algebra *a = r->algebra;
    const char *text = algebra_text(a, "%s(%s %s)", function, s->text, clauses_text(a, clauses));
    bool is_stack = text_mentions("blkdiag horzcat vertcat", function);
    if (!is_stack || clauses->outer || !clauses->count || !s->rows)
        return s->has_variable ? algebra_refuse(a, algebra_text(a, "%s over these clauses", function))
                               : shapeless(r, text);
    Sym form = {SYM_STACK, LEVEL_ATOM, text, s->rows, s->cols, .count = 1, .items = SYM_ITEMS(a, s)};
    if (strcmp(function, "horzcat") != 0)
        form.rows = sym_over(a, s->rows, clauses);
    if (strcmp(function, "vertcat") != 0)
        form.cols = sym_over(a, s->cols, clauses);
    form.function = function;
    form.clauses = clauses;
    form.is_symmetric = s->is_symmetric && strcmp(function, "blkdiag") == 0;
    return operation(r, form);
}

/* The generator's names are its own. */
static const Sym *read_clauses(Reader *r, const Node *clause, const Node *body, const Clause **inner)
{
    Algebra *a = r->algebra;
    *inner = r->clauses;
    if (!clause)
        return read_expression(r, body);
    if (clause->kind != NODE_OVER) {
        r->clauses = clause_add(a, r->clauses, (Clause){.source = read_constant(r, clause)});
        return read_clauses(r, clause->next, body, inner);
    }
    Meaning *saved = algebra_allocate(a, clause->items.count, sizeof *saved);
    if (!saved)
        return &SYM_ZERO;
    Index k = 0;
    FOR_NODES (name, clause->items)
        saved[k++] = *meaning_of(r, name);
    enter_loop(r, clause);
    const Sym *s = read_clauses(r, clause->next, body, inner);
    k = 0;
    FOR_NODES (name, clause->items)
        *meaning_of(r, name) = saved[k++];
    return s;
}

/* With no function it makes a list. */
const Sym *read_generator(Reader *r, const char *function, const Node *generator)
{
    Algebra *a = r->algebra;
    const Clause *outer = r->clauses;
    const Clause *inner = NULL;
    const Sym *s = read_clauses(r, generator->items.first, generator->left, &inner);
    const Clause *clauses = clauses_join(a, NULL, inner, outer);
    r->clauses = outer;
    if (algebra_stopped(a) || !clauses)
        return &SYM_ZERO;
    if (function)
        return strcmp(function, "sum") == 0 ? sym_over(a, s, clauses) : stack_of(r, function, s, clauses);
    if (s->has_variable)
        return algebra_refuse(a, "a list of expressions");
    return sym_new(a, (Sym){SYM_ATOM, LEVEL_ATOM,
                            algebra_text(a, "{%s %s}", s->text, clauses_text(a, clauses)), .depth = 1});
}
