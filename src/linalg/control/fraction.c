/* y = N D⁻¹ w means: find the u with D u = w, and give N u.
 *
 * If D is biproper, that is a formula. Otherwise the states, u and its derivatives are the unknowns ξ of
 *
 *     (sE - A) ξ = B(s) w,    y = C ξ + D(s) w.
 *
 * A row in which E is zero gives one unknown from the others. That unknown is substituted, which raises the
 * degree of B where it has a derivative, until E is invertible. Only cancellation decides what is zero, so
 * the units of the states do not. */
#include <string.h>

#include "src/linalg/control/transfer.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/factor.h"

/* A - B D₂⁻¹ C₂, B D₂⁻¹, C₁ - D₁ D₂⁻¹ C₂, D₁ D₂⁻¹ */
static lmi_error divide_by_biproper(Arena *arena, const Transfer *n, const System *d, Transfer *out,
                                    bool *singular)
{
    Matrix inverse;
    TRY(matrix_inverse(arena, &d->d, &inverse, singular));
    if (*singular)
        return LMI_OK;
    TRY(transfer_between(arena, NULL, n, &inverse, out));
    TRY(accumulate_product(arena, -1, &out->proper.b, &d->c, &out->proper.a));
    return accumulate_product(arena, -1, &out->proper.d, &d->c, &out->proper.c);
}

typedef struct {
    double value, size; /* the second is that of its largest term so far */
} Entry;

/* A row for each equation and then for each output. The outputs' rows hold C in `a` and D in `b`. */
typedef struct {
    Arena *arena;
    Index unknowns, rows, inputs;
    Entry *e, *a; /* by rows */
    Entry **b;    /* one for each power of s */
    Index degree;
    bool *is_solved, *is_substituted; /* of an equation, and of an unknown */
    Index *derivative;                /* the unknown whose derivative an equation gives, or NO_INDEX */
} Pencil;

static void add_multiple(Entry *to, double factor, Entry from)
{
    if (from.value == 0)
        return;
    to->size = fmax(fmax(to->size, fabs(to->value)), fabs(factor * from.value));
    to->value += factor * from.value;
    if (fabs(to->value) < 4 * CANCELLED * to->size)
        *to = (Entry){0};
}

static void add_row(Entry *to, double factor, const Entry *from, Index count)
{
    for (Index k = 0; factor != 0 && k < count; k++)
        add_multiple(&to[k], factor, from[k]);
}

static Entry *row_of(const Pencil *p, Entry *matrix, Index row)
{
    return matrix + row * p->unknowns;
}

static void add_equation(Pencil *p, Index to, double factor, Index from)
{
    add_row(row_of(p, p->e, to), factor, row_of(p, p->e, from), p->unknowns);
    add_row(row_of(p, p->a, to), factor, row_of(p, p->a, from), p->unknowns);
    for (Index k = 0; k <= p->degree; k++)
        add_row(p->b[k] + to * p->inputs, factor, p->b[k] + from * p->inputs, p->inputs);
}

/* The place of a row's largest entry, or NO_INDEX if it has none. */
static Index largest_in(const Pencil *p, const Entry *row, Index *nonzeros)
{
    Index best = NO_INDEX;
    *nonzeros = 0;
    for (Index k = 0; k < p->unknowns; k++) {
        *nonzeros += row[k].value != 0;
        if (row[k].value != 0 && (best == NO_INDEX || fabs(row[k].value) > fabs(row[best].value)))
            best = k;
    }
    return best;
}

static void isolate_derivative(Pencil *p, Index row, Index col)
{
    p->derivative[row] = col;
    for (Index i = 0; i < p->unknowns; i++) {
        Entry *entry = &row_of(p, p->e, i)[col];
        if (i == row || entry->value == 0)
            continue;
        add_equation(p, i, -entry->value / row_of(p, p->e, row)[col].value, row);
        *entry = (Entry){0};
    }
}

/* Gauss-Jordan elimination on E. Rows with one derivative go first, so that they stay as they are. */
static void separate_derivatives(Pencil *p)
{
    for (Index i = 0; i < p->unknowns; i++)
        p->derivative[i] = NO_INDEX;
    for (int pass = 0; pass < 2; pass++) {
        for (Index i = 0; i < p->unknowns; i++) {
            Index nonzeros = 0;
            Index col =
                p->derivative[i] == NO_INDEX ? largest_in(p, row_of(p, p->e, i), &nonzeros) : NO_INDEX;
            if (col != NO_INDEX && (pass == 1 || nonzeros == 1))
                isolate_derivative(p, i, col);
        }
    }
}

static bool has_derivative(const Pencil *p, Index col)
{
    for (Index i = 0; i < p->unknowns; i++)
        if (row_of(p, p->e, i)[col].value != 0)
            return true;
    return false;
}

typedef struct {
    Index row, col;
    bool is_algebraic;
    double size;
} Pivot;

/* Among the rows without a derivative, the largest entry; first of the unknowns that have none either. */
static Pivot choose_pivot(const Pencil *p)
{
    Pivot best = {.row = NO_INDEX, .col = NO_INDEX};
    for (Index j = 0; j < p->unknowns; j++) {
        bool is_algebraic = !has_derivative(p, j);
        for (Index i = 0; i < p->unknowns && is_algebraic >= best.is_algebraic; i++) {
            if (p->is_solved[i] || p->derivative[i] != NO_INDEX)
                continue;
            double size = fabs(row_of(p, p->a, i)[j].value);
            if (best.row == NO_INDEX)
                best.row = i;
            if (size > (is_algebraic == best.is_algebraic ? best.size : 0))
                best = (Pivot){i, j, is_algebraic, size};
        }
    }
    return best;
}

/* ξ(col) = -(A(row, :) ξ + B(row, :) w) / A(row, col), without the term of ξ(col) itself. */
static lmi_error substitute(Pencil *p, Pivot pivot)
{
    Entry *source = row_of(p, p->a, pivot.row);
    double divisor = -source[pivot.col].value;
    Index degree = p->degree;
    if (!pivot.is_algebraic) {
        p->degree++;
        ALLOCATE(p->arena, p->b[p->degree], p->rows * p->inputs);
    }
    source[pivot.col] = (Entry){0};
    p->is_solved[pivot.row] = p->is_substituted[pivot.col] = true;
    for (Index i = 0; i < p->rows; i++) {
        double of_a = row_of(p, p->a, i)[pivot.col].value / divisor;
        double of_e = row_of(p, p->e, i)[pivot.col].value / divisor;
        row_of(p, p->a, i)[pivot.col] = row_of(p, p->e, i)[pivot.col] = (Entry){0};
        add_row(row_of(p, p->a, i), of_a, source, p->unknowns);
        add_row(row_of(p, p->e, i), of_e, source, p->unknowns);
        for (Index k = 0; k <= degree; k++) {
            const Entry *input = p->b[k] + pivot.row * p->inputs;
            add_row(p->b[k] + i * p->inputs, of_a, input, p->inputs);
            if (of_e != 0)
                add_row(p->b[k + 1] + i * p->inputs, -of_e, input, p->inputs);
        }
    }
    memset(source, 0, (size_t)p->unknowns * sizeof *source);
    return LMI_OK;
}

/* The rows of G that belong to D are the last equations, and those of N come after them. */
static void place_outputs(Pencil *p, const Matrix *m, Index first_col)
{
    Index outputs = p->rows - p->unknowns;
    FOR_NONZEROS (entry, m) {
        Index row = entry.row < outputs ? p->unknowns + entry.row : p->unknowns - m->rows + entry.row;
        row_of(p, p->a, row)[first_col + entry.col].value = creal(entry.value);
    }
}

static lmi_error pencil_new(Arena *arena, const Transfer *g, Pencil *p)
{
    Index n = transfer_order(g);
    Index m = transfer_cols(g);
    *p = (Pencil){.arena = arena, .unknowns = n + m * (g->degree + 1), .inputs = m};
    p->rows = p->unknowns + transfer_rows(g) - m;
    ALLOCATE(arena, p->e, p->rows * p->unknowns);
    ALLOCATE(arena, p->a, p->rows * p->unknowns);
    ALLOCATE(arena, p->b, p->unknowns + 1);
    ALLOCATE(arena, p->b[0], p->rows * m);
    ALLOCATE(arena, p->is_solved, p->unknowns);
    ALLOCATE(arena, p->is_substituted, p->unknowns);
    ALLOCATE(arena, p->derivative, p->unknowns);
    FOR_NONZEROS (entry, &g->proper.a)
        row_of(p, p->a, entry.row)[entry.col].value = creal(entry.value);
    FOR_NONZEROS (entry, &g->proper.b)
        row_of(p, p->a, entry.row)[n + entry.col].value = creal(entry.value);
    for (Index i = 0; i < p->unknowns - m; i++) {
        row_of(p, p->e, i)[i].value = 1;
        if (i >= n)
            row_of(p, p->a, i)[i + m].value = 1;
    }
    place_outputs(p, &g->proper.c, 0);
    for (Index k = 0; k <= g->degree; k++)
        place_outputs(p, transfer_coefficient(g, k), n + k * m);
    for (Index j = 0; j < m; j++)
        p->b[0][(p->unknowns - m + j) * m + j].value = -1;
    return LMI_OK;
}

/* Some rows of a part of the pencil that has this width, each equation over its entry of E. */
static lmi_error read_part(Arena *arena, const Pencil *p, const Entry *part, Index width,
                           const Selection *rows, const Selection *cols, Matrix *out)
{
    TRY(matrix_new(arena, rows->count, cols->count, false, out));
    for (Index i = 0; i < rows->count; i++) {
        Index row = selection_at(rows, i);
        double divisor = row < p->unknowns ? row_of(p, p->e, row)[p->derivative[row]].value : 1;
        for (Index j = 0; j < cols->count; j++)
            out->re[i + j * rows->count] = part[row * width + selection_at(cols, j)].value / divisor;
    }
    return matrix_settle(arena, out);
}

static lmi_error read_transfer(Arena *arena, const Pencil *p, Transfer *out)
{
    Index *unknowns = NULL;
    Index *equations = NULL;
    Index *equation_of = NULL;
    Index n = 0;
    ALLOCATE(p->arena, unknowns, p->unknowns);
    ALLOCATE(p->arena, equations, p->unknowns);
    ALLOCATE(p->arena, equation_of, p->unknowns);
    for (Index i = 0; i < p->unknowns; i++)
        if (!p->is_solved[i])
            equation_of[p->derivative[i]] = i;
    for (Index j = 0; j < p->unknowns; j++) {
        unknowns[n] = j;
        equations[n] = equation_of[j];
        n += !p->is_substituted[j];
    }
    Selection states = {.count = n, .items = unknowns};
    Selection rows = {.count = n, .items = equations};
    Selection outputs = {.count = p->rows - p->unknowns, .first = p->unknowns};
    Selection inputs = {.count = p->inputs};
    Matrix *b = NULL;
    Matrix *d = NULL;
    ALLOCATE(arena, b, p->degree + 1);
    ALLOCATE(arena, d, p->degree + 1);
    TRY(read_part(arena, p, p->a, p->unknowns, &rows, &states, &out->proper.a));
    TRY(read_part(arena, p, p->a, p->unknowns, &outputs, &states, &out->proper.c));
    for (Index k = 0; k <= p->degree; k++) {
        TRY(read_part(arena, p, p->b[k], p->inputs, &rows, &inputs, &b[k]));
        TRY(read_part(arena, p, p->b[k], p->inputs, &outputs, &inputs, &d[k]));
    }
    TRY(fold_input_powers(arena, &out->proper.a, &out->proper.c, b, p->degree, d));
    out->proper.b = b[0];
    transfer_set_polynomial(out, d, p->degree + 1);
    return LMI_OK;
}

static lmi_error divide_by_elimination(Arena *arena, const Transfer *g, Transfer *out, bool *singular)
{
    Arena *scratch = NULL;
    Pencil pencil;
    Pivot pivot;
    TRY(arena_child(arena, &scratch));
    TRY(pencil_new(scratch, g, &pencil));
    do {
        TRY(context_check(arena_context(arena)));
        separate_derivatives(&pencil);
        pivot = choose_pivot(&pencil);
        if (pivot.col != NO_INDEX)
            TRY(substitute(&pencil, pivot));
    } while (pivot.col != NO_INDEX);
    *singular = pivot.row != NO_INDEX;
    *out = (Transfer){.proper.is_discrete = g->proper.is_discrete, .has_given_states = g->has_given_states};
    if (!*singular)
        TRY(read_transfer(arena, &pencil, out));
    arena_free(scratch);
    return LMI_OK;
}

lmi_error transfer_fraction(Arena *arena, const Transfer *g, Transfer *out, bool *singular)
{
    Transfer whole = *g;
    Transfer numerator;
    Transfer denominator;
    Selection inputs = {.count = transfer_cols(g)};
    Selection outputs = {.count = transfer_rows(g) - inputs.count};
    TRY(transfer_select(arena, g, &outputs, &inputs, &numerator));
    TRY(transfer_select(arena, g, &(Selection){.count = inputs.count, .first = outputs.count}, &inputs,
                        &denominator));
    *singular = true;
    if (whole.degree == 0)
        TRY(divide_by_biproper(arena, &numerator, &denominator.proper, out, singular));
    return *singular ? divide_by_elimination(arena, &whole, out, singular) : LMI_OK;
}

/* u = (I - F G)⁻¹ inputs w */
lmi_error transfer_close_loop(Arena *arena, const Transfer *g, const Wiring *wiring, Transfer *out,
                              bool *singular)
{
    Index outputs = wiring->outputs.rows;
    Selection inputs = {.count = transfer_cols(g)};
    Index rows = outputs + inputs.count;
    Placement parts[] = {{.rows = {.count = rows}, .cols = inputs},
                         {.rows = {.count = inputs.count, .first = outputs}, .cols = inputs}};
    Matrix negated;
    Matrix matrix;
    const MatrixBlock blocks[] = {{&wiring->outputs, 0, 0}, {&negated, outputs, 0}};
    TRY(matrix_scale(arena, &wiring->feedback, -1, &negated));
    TRY(matrix_of_blocks(arena, blocks, 2, rows, transfer_rows(g), &matrix));
    TRY(transfer_between(arena, &matrix, g, NULL, &parts[0].part));
    TRY(matrix_identity(arena, inputs.count, inputs.count, &matrix));
    TRY(transfer_of_gain(arena, &matrix, g->proper.is_discrete, &parts[1].part));
    TRY(transfer_assemble(arena, parts, 2, rows, inputs.count, out));
    TRY(transfer_fraction(arena, out, out, singular));
    return *singular ? LMI_OK : transfer_between(arena, NULL, out, &wiring->inputs, out);
}
