/* The dual's variables: their names, their lists, and their blocks. */
#include <ctype.h>
#include <string.h>

#include "lang/lower/lowering.h"
#include "src/explain/dual/dual.h"

enum { MOST_NAMED_BLOCKS = 9 };

typedef enum { FOR_LMI, FOR_MATRIX, FOR_VECTOR, PURPOSES } Purpose;

static Purpose purpose_of(const Primal *primal, const Statement *statement)
{
    const Expr *expr = primal->model->constraints[statement->constraints[0]].expr;
    if (statement->kind == CONSTRAINT_LMI)
        return FOR_LMI;
    return expr->rows > 1 && expr->cols > 1 && statement->written ? FOR_MATRIX : FOR_VECTOR;
}

static const char *free_letter(const Primal *primal, Purpose purpose)
{
    static const char *const LETTERS[PURPOSES][4] = {
        {"Z", "U", "V", "Lambda"}, {"Y", "M", "N", "Gamma"}, {"y", "u", "v", "lambda"}};
    int k = 0;
    while (k < 3 && !name_is_free(&primal->names, LETTERS[purpose][k]))
        k++;
    return LETTERS[purpose][k];
}

static bool shares_label(const Statement *statement, const Statement *other)
{
    return other->label && strcmp(other->label, statement->label) == 0;
}

static void name_after_label(Primal *primal, Statement *statement, const char *letter, bool needs_letter)
{
    Algebra *a = primal->algebra;
    const char *name = statement->label;
    Index count = 0;
    Index place = 0;
    for (const Statement *other = primal->statements; other; other = other->next) {
        count += shares_label(statement, other);
        place = other == statement ? count : place;
    }
    if (count > 1)
        name = algebra_text(a, "%s_%ld", name, place);
    if (needs_letter || !name_is_free(&primal->names, name))
        name = algebra_text(a, "%s_%s", letter, name);
    statement->name = names_take(a, &primal->names, name);
}

void name_multipliers(Primal *primal, bool is_for_reading)
{
    Algebra *a = primal->algebra;
    Index counts[PURPOSES] = {0};
    Index numbers[PURPOSES] = {0};
    const char *letters[PURPOSES];
    for (Purpose purpose = 0; purpose < PURPOSES; purpose++)
        letters[purpose] = free_letter(primal, purpose);
    for (const Statement *statement = primal->statements; statement != primal->pool;
         statement = statement->next)
        counts[purpose_of(primal, statement)] +=
            !statement->absorbed_by && (is_for_reading || !statement->label);
    for (Statement *statement = primal->statements; statement != primal->pool; statement = statement->next) {
        Purpose purpose = purpose_of(primal, statement);
        bool is_alone = counts[purpose] == 1 && !statement->absorbed_by;
        if (statement->label && !(is_for_reading && is_alone))
            name_after_label(primal, statement, letters[purpose], is_for_reading);
        else if (is_alone)
            statement->name = names_take(a, &primal->names, letters[purpose]);
        else if (!statement->absorbed_by)
            statement->name =
                names_take(a, &primal->names, algebra_text(a, "%s%ld", letters[purpose], ++numbers[purpose]));
    }
}

static void list_names(Algebra *a, const Clause *clause, Syms *names)
{
    if (!clause)
        return;
    list_names(a, clause->outer, names);
    for (Index k = 0; k < clause->name_count; k++)
        syms_add(a, names, sym_scalar(a, clause->names[k]));
}

static const Clause *tabulate(Dual *d, const Clause *clauses, const char *stem)
{
    Algebra *a = d->algebra;
    const char *name = names_take(a, &d->names, algebra_text(a, "%s_passes", stem));
    Syms indices = {0};
    list_names(a, clauses, &indices);
    add_line(d, (Line){.role = LINE_TABLE,
                       name,
                       "=",
                       algebra_text(a, "vertcat([%s] %s)", syms_text(a, &indices, ", "),
                                    clauses_text(a, clauses))});
    add_line(d, (Line){.role = LINE_TABLE, name, "=", algebra_text(a, "[(1:rows(%s))', %s]", name, name)});
    Clause form = {.name_count = indices.count + 1, .source = sym_scalar(a, name)};
    form.count = sym_scalar(a, algebra_text(a, "rows(%s)", name));
    form.names = (const char **)algebra_allocate(a, form.name_count, sizeof *form.names);
    for (Index k = 0; form.names && k < form.name_count; k++)
        form.names[k] = k == 0 ? free_index(d->primal, clauses, "k") : indices.items[k - 1]->text;
    return clause_add(a, NULL, form);
}

/* One clause with the same passes and names, whose first name counts them. */
static const Clause *numbered(Dual *d, const Clause *clauses, const char *stem)
{
    if (!clauses || (!clauses->outer && clauses->count))
        return clauses;
    const char *text = clauses_text(d->algebra, clauses);
    for (const Table *table = d->tables; table; table = table->next)
        if (strcmp(table->text, text) == 0)
            return table->clause;
    Table *table = algebra_allocate(d->algebra, 1, sizeof *table);
    if (!table)
        return NULL;
    *table = (Table){d->tables, text, tabulate(d, clauses, stem)};
    d->tables = table;
    return table->clause;
}

static const char *type_text(Algebra *a, const Sym *s)
{
    if (s->is_symmetric && !sym_is_scalar(s))
        return algebra_text(a, "%s(%s)", s->is_complex ? "hermitian" : "symmetric", s->rows->text);
    if (!s->is_complex && sym_is_number(s->cols, 1))
        return sym_is_scalar(s) ? "scalar" : algebra_text(a, "vector(%s)", s->rows->text);
    return algebra_text(a, "%s(%s, %s)", s->is_complex ? "complex" : "matrix", s->rows->text, s->cols->text);
}

static void declare(Dual *d, const Multiplier *multiplier)
{
    Algebra *a = d->algebra;
    const Clause *clause = multiplier->clause;
    const Sym *type = sym_scalar(a, multiplier->type);
    const char *declared = multiplier->name;
    for (Index k = 1; clause && k < clause->name_count; k++)
        type = sym_rename(a, type, clause->names[k],
                          algebra_text(a, "%s(%s, %ld)", clause->source->text, clause->names[0], k + 1));
    if (clause && text_mentions(type->text, clause->names[0]))
        declared = algebra_text(a, "%s{%s in 1:%s}", declared, clause->names[0], clause->count->text);
    else if (clause)
        declared = algebra_text(a, "%s{%s}", declared, clause->count->text);
    bool is_scalar = strcmp(type->text, "scalar") == 0;
    add_line(d,
             (Line){.role = LINE_VARIABLE, declared, is_scalar ? NULL : ":", is_scalar ? NULL : type->text});
}

static const char *item_text(Algebra *a, const Clause *clause)
{
    return clause ? algebra_text(a, "{%s}", clause->names[0]) : "";
}

Multiplier *add_multiplier(Dual *d, const char *name, const Sym *like, const Clause *clauses)
{
    Algebra *a = d->algebra;
    Multiplier *multiplier = algebra_allocate(a, 1, sizeof *multiplier);
    if (!multiplier)
        return NULL;
    *multiplier = (Multiplier){.name = name, .clause = numbered(d, clauses, name), .statement = d->statement};
    Sym form = {SYM_ATOM, LEVEL_ATOM, NULL, like->rows, like->cols, .has_multiplier = true};
    form.text = algebra_text(a, "%s%s", name, item_text(a, multiplier->clause));
    form.is_symmetric = like->is_symmetric;
    form.is_complex = like->is_complex && !(like->is_symmetric && sym_is_scalar(like));
    multiplier->sym = sym_new(a, form);
    multiplier->type = type_text(a, multiplier->sym);
    declare(d, multiplier);
    *(d->last_multiplier ? &d->last_multiplier->next : &d->multipliers) = multiplier;
    d->last_multiplier = multiplier;
    return multiplier;
}

/* The blocks in which an LMI is written, or NULL. */
static const Grid *grid_of(Algebra *a, const Sym *s)
{
    if (s->kind == SYM_BLOCKS)
        return s->grid->rows == s->grid->cols && s->grid->rows > 1 && s->grid->rows <= MOST_NAMED_BLOCKS
                   ? s->grid
                   : NULL;
    bool keeps_blocks = s->kind == SYM_SUM || s->kind == SYM_NAMED || s->kind == SYM_HE || s->body;
    for (Index k = 0; keeps_blocks && k < s->count && algebra_spend(a, sizeof *s); k++) {
        const Grid *grid = grid_of(a, s->items[k]);
        if (grid)
            return grid;
    }
    return NULL;
}

static bool is_free_stem(Dual *d, const char *stem, Index count)
{
    for (Index row = 1; row <= count; row++)
        for (Index col = row; col <= count; col++)
            if (!name_is_free(&d->names, algebra_text(d->algebra, "%s%ld%ld", stem, row, col)))
                return false;
    return true;
}

static void part_into_blocks(Dual *d, Multiplier *multiplier, const Grid *grid)
{
    Algebra *a = d->algebra;
    const char *stem = multiplier->name;
    const Sym *offset = &SYM_ZERO;
    Syms ranges = {0};
    for (Index k = 0; k < grid->rows; k++) {
        syms_add(a, &ranges, sym_range(a, offset, grid->heights[k]));
        offset = sym_add(a, offset, 1, grid->heights[k]);
    }
    Partition *partition = algebra_allocate(a, 1, sizeof *partition);
    while (!algebra_stopped(a) &&
           (isdigit((unsigned char)stem[strlen(stem) - 1]) || !is_free_stem(d, stem, grid->rows)))
        stem = algebra_text(a, "%s_", stem);
    if (!partition || algebra_stopped(a))
        return;
    *partition = (Partition){stem, item_text(a, multiplier->clause), ranges.count, ranges.items};
    Sym form = *multiplier->sym;
    form.partition = partition;
    multiplier->sym = sym_new(a, form);
}

static bool has_mirrored_rows(const Model *model, Index constraint)
{
    const Origin *origin = &model->lowering->origins[constraint];
    const Row *rows = model->lowering->rows + origin->first_row;
    for (Index k = 0; k < model->lowering->program.problem.cones[origin->cone].order; k++)
        if (rows[k].row != rows[k].col && rows[k].row != NO_INDEX && !rows[k].is_mirrored)
            return false;
    return true;
}

/* The constant of an equality need be symmetric only with these data: with others there is no solution. */
static bool is_symmetric(const Dual *d, const Statement *statement)
{
    const Sym *s = statement->written;
    if (!sym_same(s->rows, s->cols))
        return false;
    const Sym *skew = sym_symmetric_part(d->algebra, s, -1);
    if (sym_is_zero(skew))
        return true;
    bool holds = statement->kind == CONSTRAINT_EQUALITY && !skew->has_variable && !s->is_complex;
    for (Index k = 0; holds && k < statement->count; k++)
        holds = has_mirrored_rows(d->primal->model, statement->constraints[k]);
    return holds;
}

const Multiplier *add_constraint_multiplier(Dual *d, const Statement *statement)
{
    bool is_lmi = statement->kind == CONSTRAINT_LMI;
    Sym like = *statement->written;
    like.is_symmetric = is_lmi || is_symmetric(d, statement);
    like.is_complex &= statement->kind != CONSTRAINT_INEQUALITY;
    Multiplier *multiplier = add_multiplier(d, statement->name, &like, statement->clauses);
    if (!multiplier || statement->kind == CONSTRAINT_EQUALITY)
        return multiplier;
    const Grid *grid = is_lmi ? grid_of(d->algebra, statement->written) : NULL;
    if (grid)
        part_into_blocks(d, multiplier, grid);
    bool is_vector = sym_is_number(like.rows, 1) || sym_is_number(like.cols, 1);
    add_line(d, (Line){.role = LINE_CONE,
                       multiplier->sym->text,
                       is_lmi || is_vector ? ">=" : ".>=",
                       "0",
                       multiplier->clause,
                       .is_lmi = is_lmi});
    return multiplier;
}

static void name_block(Dual *d, const Multiplier *multiplier, const Names *mentioned, Index row, Index col)
{
    Algebra *a = d->algebra;
    const Partition *partition = multiplier->sym->partition;
    const char *name = algebra_text(a, "%s%ld%ld", partition->stem, row + 1, col + 1);
    const char *part = algebra_text(a, "%s(%s, %s)", multiplier->sym->text, partition->ranges[row]->text,
                                    partition->ranges[col]->text);
    if (multiplier->clause)
        part = algebra_text(a, "{%s %s}", part, clauses_text(a, multiplier->clause));
    if (names_have(mentioned, name))
        add_line(d, (Line){.role = LINE_BLOCK, name, "=", part});
}

void name_blocks(Dual *d)
{
    Names mentioned = {0};
    for (const Line *line = d->lines; line; line = line->next) {
        names_add_mentioned(d->algebra, &mentioned, line->left);
        if (line->right && line->role != LINE_DATA)
            names_add_mentioned(d->algebra, &mentioned, line->right);
    }
    for (const Multiplier *multiplier = d->multipliers; multiplier; multiplier = multiplier->next) {
        const Partition *partition = multiplier->sym->partition;
        for (Index row = 0; partition && row < partition->count; row++)
            for (Index col = row; col < partition->count; col++)
                name_block(d, multiplier, &mentioned, row, col);
    }
}
