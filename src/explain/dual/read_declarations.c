/* Parameters and variables as symbols. */
#include <string.h>

#include "src/explain/dual/reader.h"

/* Further variables are left to the standard form. */
enum { MOST_FAMILIES = 2000 };

static const Type *type_of(const Node *statement)
{
    return type_named(statement->left ? statement->left->left->text : "scalar");
}

static void read_shape(Reader *r, const Node *statement, const Sym **rows, const Sym **cols)
{
    Sizes sizes = type_of(statement)->sizes;
    const Node *first = sizes == SIZES_NONE ? NULL : statement->left->items.first;
    *rows = first ? read_constant(r, first) : &SYM_ONE;
    *cols = sizes == SIZES_SQUARE ? *rows : &SYM_ONE;
    if (first && sizes == SIZES_BOTH)
        *cols = read_constant(r, first->next);
}

static void bind_sizes(Reader *r, Nodes sizes)
{
    FOR_NODES (size, sizes)
        if (size->kind == NODE_NAME && !meaning_of(r, size)->is_bound)
            bind_plain(r, size, &SYM_ONE);
}

lmi_error read_parameters(Reader *r, const Node *node)
{
    TRY(add_passage(r, copied_text(r, node), NULL));
    r->position = node->span.end;
    FOR_NODES (declared, node->items) {
        Sym like = {.depth = declared->items.count};
        bind_sizes(r, declared->items);
        if (node->left) {
            bind_sizes(r, node->left->items);
            read_shape(r, node, &like.rows, &like.cols);
            like.is_symmetric = type_of(node)->structure == STRUCTURE_SYMMETRIC;
        }
        bool has_shape = (node->left || like.depth > 0) && !algebra_stopped(r->algebra);
        bind_plain(r, declared_name(declared), has_shape ? &like : NULL);
    }
    return LMI_OK;
}

static const Value *declared_value(const Reader *r, const Node *name)
{
    for (Index k = 0; k < r->model->declared_count; k++) {
        const Declared *declared = &r->model->declared[k];
        if (declared->name == name && is_same_path(r->path, declared->pass))
            return &declared->value;
    }
    return NULL;
}

static void read_dimension(Reader *r, const Node *dimension, Family *family)
{
    static const char *const INDICES[MOST_LIST_DEPTH] = {"k", "l", "m"};
    Algebra *a = r->algebra;
    if (dimension->kind == NODE_OVER)
        enter_loop(r, dimension);
    else
        r->clauses = clause_counting(a, r->clauses, free_index(r->primal, r->clauses, INDICES[family->depth]),
                                     read_constant(r, dimension));
    if (algebra_stopped(a) || !r->clauses->count) {
        algebra_refuse(a, "this kind of list");
        return;
    }
    family->indices[family->depth] = r->clauses->names[0];
    family->lengths[family->depth++] = r->clauses->count;
}

static void read_family(Reader *r, const Node *node, const Node *declared, Family *family)
{
    Algebra *a = r->algebra;
    const Type *type = type_of(node);
    Meaning saved[MOST_LIST_DEPTH];
    const Node *indices[MOST_LIST_DEPTH];
    Index count = 0;
    FOR_NODES (dimension, declared->items) {
        if (dimension->kind == NODE_OVER) {
            indices[count] = dimension->items.first;
            saved[count++] = *meaning_of(r, dimension->items.first);
        }
        read_dimension(r, dimension, family);
    }
    read_shape(r, node, &family->rows, &family->cols);
    if (type->takes_mask && node->left->items.count > (type->sizes == SIZES_BOTH ? 2 : 1)) {
        const Sym *mask = read_constant(r, node->left->items.last);
        family->mask = sym_sized(a, sym_with_shape(a, mask, family->rows, family->cols));
    }
    while (count-- > 0)
        *meaning_of(r, indices[count]) = saved[count];
    family->structure = type->structure;
    family->is_complex = type->is_complex;
    family->clauses = r->clauses;
}

static const Sym *variable_of(Algebra *a, Family *family)
{
    Sym form = {SYM_VARIABLE, LEVEL_ATOM, family->name, family->rows, family->cols, .has_variable = true};
    form.is_complex = family->is_complex;
    form.is_symmetric = family->structure == STRUCTURE_SYMMETRIC || family->structure == STRUCTURE_DIAGONAL;
    form.depth = family->depth;
    form.family = family;
    return sym_new(a, form);
}

/* `psd` is a constraint on each item. */
static lmi_error add_cone(Reader *r, const Node *name, const Family *family, const Sym *item)
{
    Statement *statement = NULL;
    for (Index k = 0; k < family->depth; k++)
        item = list_item(r, item, sym_scalar(r->algebra, family->indices[k]));
    r->clauses = family->clauses;
    return add_statement(r, name, item, &statement);
}

static lmi_error declare_family(Reader *r, const Node *node, const Node *declared)
{
    Algebra *a = r->algebra;
    const Node *name = declared_name(declared);
    Family *family = NULL;
    ALLOCATE(a->arena, family, 1);
    algebra_restart(a, STATEMENT_BUDGET);
    *meaning_of(r, name) = (Meaning){.is_bound = true, .is_absent = true};
    family->value = r->primal->family_count < MOST_FAMILIES ? declared_value(r, name) : NULL;
    if (!family->value || r->clauses || r->lost_loop || declared->items.count > MOST_LIST_DEPTH) {
        r->primal->is_partial = true;
        return LMI_OK;
    }
    family->name = r->path ? names_take(a, &r->primal->names, name->text) : name->text;
    read_family(r, node, declared, family);
    const Sym *variable = variable_of(a, family);
    if (!algebra_stopped(a)) {
        meaning_of(r, name)->value = variable;
        family->number = r->primal->family_count++;
        *r->last_family = family;
        r->last_family = &family->next;
        if (type_of(node)->is_semidefinite)
            TRY(add_cone(r, name, family, variable));
    }
    r->clauses = NULL;
    return LMI_OK;
}

lmi_error read_variables(Reader *r, const Node *node)
{
    Algebra *a = r->algebra;
    const Bisection *bisection = &r->model->summary.bisection;
    FOR_NODES (declared, node->items) {
        const Node *name = declared_name(declared);
        TRY(algebra_error(a));
        if (!bisection->name || r->path || strcmp(name->text, bisection->name) != 0) {
            TRY(declare_family(r, node, declared));
            continue;
        }
        TRY(add_passage(
            r, algebra_text(a, "param %s : scalar = %s", name->text, number_text(a, bisection->trial)),
            NULL));
        bind_plain(r, name, &SYM_ONE);
    }
    return LMI_OK;
}
