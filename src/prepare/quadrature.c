#include "src/prepare/quadrature.h"

#include <math.h>

#include "src/linalg/quad/double_double.h"
#include "src/sdp/builder.h"

enum { NEWTON_STEPS = 12 };

/* A share of a row's terms, well above what the judge allows for rounding. */
#define ROOM 0x1p-44

/* Legendre's polynomials of the degrees m - 1 and m. */
static void legendre(int m, long double x, long double *before, long double *last)
{
    *before = 1;
    *last = x;
    for (int k = 1; k < m; k++) {
        long double next = ((2 * k + 1) * x * *last - k * *before) / (k + 1);
        *before = *last;
        *last = next;
    }
}

/* On [-1, 1] the nodes are the roots of P(m - 1) + P(m), whose slope is m (P(m) - P(m - 1)) / (x - 1). */
RadauRule radau_rule(const Quadrature *q)
{
    RadauRule rule = {{0}, {0}};
    int m = q->nodes;
    for (int j = 0; j < m; j++) {
        long double x = -cos(2 * M_PI * j / (2 * m - 1));
        long double before = 1;
        long double last = 1;
        for (int step = 0; step < NEWTON_STEPS && j > 0; step++) {
            legendre(m, x, &before, &last);
            x -= (before + last) * (x - 1) / (m * (last - before));
        }
        rule.nodes[j] = (double)(q->is_inner ? 1 - x : 1 + x) / 2;
        rule.weights[j] = (double)((1 - x) / (2 * m * m * before * before));
    }
    return rule;
}

double radau_logarithm(const Quadrature *q, const RadauRule *rule, double z)
{
    double root = pow(z, ldexp(1, -q->roots));
    double sum = 0;
    for (int j = 0; j < q->nodes; j++)
        sum += rule->weights[j] * (root - 1) / (rule->nodes[j] * (root - 1) + 1);
    return ldexp(sum, q->roots);
}

/* A multiple of a Hermitian matrix, laid out as a LogCone's Y. */
typedef struct {
    enum { OF_ENTRIES, OF_UNKNOWNS, OF_IDENTITY } kind;
    Index first;
    double weight;
} Operand;

static Operand times(double weight, Operand a)
{
    a.weight *= weight;
    return a;
}

typedef struct {
    const Problem *program;
    const Quadrature *q;
    RadauRule rule;
    Builder builder;
    const LogTerm *term;
    double scale;
    Index next; /* the term's first new unknown */

    /* The entry of Z that is being summed. */
    DoubleDouble constant, *sum;
    Index *listed, listed_count;
    bool *is_listed;
} Writer;

static Index matrix_unknowns(const LogTerm *term)
{
    return hermitian_size(term->order, term->is_hermitian);
}

static Index new_unknowns(const Quadrature *q, const LogTerm *term)
{
    return (q->roots + q->nodes - !q->is_inner) * matrix_unknowns(term);
}

static Operand y_of(const Writer *w)
{
    return (Operand){OF_ENTRIES, w->term->y, 1};
}

static Operand new_matrix(const Writer *w, int number)
{
    return (Operand){OF_UNKNOWNS, w->next + number * matrix_unknowns(w->term), 1};
}

/* The geometric mean of y and the root before; before the first, s x. */
static Operand root_of(const Writer *w, int k)
{
    return k > 0 ? new_matrix(w, k - 1)
                 : (Operand){w->term->x == NO_INDEX ? OF_IDENTITY : OF_ENTRIES, w->term->x, w->scale};
}

/* It stays above y^2 / (t z + (1 - t) y). The node at 0 needs none. */
static Operand quotient_of(const Writer *w, int node)
{
    return new_matrix(w, w->q->roots + node - !w->q->is_inner);
}

static void add_coefficient(Writer *w, Index unknown, DoubleDouble value, double weight)
{
    if (!w->is_listed[unknown])
        w->listed[w->listed_count++] = unknown;
    w->is_listed[unknown] = true;
    w->sum[unknown] = dd_add_product(w->sum[unknown], value, (DoubleDouble){weight, 0});
}

static void add_entry(Writer *w, Index entry, double weight)
{
    const Sparse *a = &w->program->A;
    DoubleDouble c = {w->program->c[entry], problem_c_low(w->program, entry)};
    w->constant = dd_add_product(w->constant, c, (DoubleDouble){weight, 0});
    for (Index p = a->start[entry]; p < a->start[entry + 1]; p++)
        add_coefficient(w, a->row[p], (DoubleDouble){a->value[p], a->low ? a->low[p] : 0}, weight);
}

/* Entry (i, j) of [real(A), -imag(A); imag(A), real(A)], which for a real A is only the first block. */
static void add_part(Writer *w, Operand a, Index i, Index j)
{
    Index n = w->term->order;
    Index row = index_max(i % n, j % n);
    Index col = index_min(i % n, j % n);
    bool is_imaginary = i / n != j / n;
    if (a.weight == 0 || (is_imaginary && row == col) || (a.kind == OF_IDENTITY && i != j))
        return;
    double weight = is_imaginary && (i < n) == (i % n > j % n) ? -a.weight : a.weight;
    if (a.kind == OF_IDENTITY)
        w->constant = dd_sum(w->constant, (DoubleDouble){weight, 0});
    else if (a.kind == OF_ENTRIES)
        add_entry(w, a.first + is_imaginary * triangle_count(n) + triangle_position(n, row, col), weight);
    else
        add_coefficient(w,
                        a.first + (is_imaginary ? triangle_count(n) + triangle_position(n - 1, row - 1, col)
                                                : triangle_position(n, row, col)),
                        (DoubleDouble){-1, 0}, weight);
}

static void add_trace(Writer *w, Operand a)
{
    for (Index i = 0; i < w->term->order; i++)
        add_part(w, a, i, i);
}

static lmi_error emit(Writer *w, Index row, Index col)
{
    if (row != col && w->listed_count == 0 && w->constant.high == 0)
        return LMI_OK;
    TRY(builder_long_entry(&w->builder, row, col, w->constant.high, w->constant.low));
    w->constant = (DoubleDouble){0, 0};
    for (Index k = 0; k < w->listed_count; k++) {
        Index unknown = w->listed[k];
        TRY(builder_long_coefficient(&w->builder, unknown, w->sum[unknown].high, w->sum[unknown].low));
        w->sum[unknown] = (DoubleDouble){0, 0};
        w->is_listed[unknown] = false;
    }
    w->listed_count = 0;
    return LMI_OK;
}

/* [a, b; b, c + d] >= 0 */
static lmi_error write_lmi(Writer *w, Operand a, Operand b, Operand c, Operand d)
{
    Index n = w->term->order * (w->term->is_hermitian ? 2 : 1);
    TRY(builder_cone(&w->builder, (Cone){.kind = CONE_SEMIDEFINITE,
                                         .order = 2 * n,
                                         .source = w->program->cones[w->term->cone].source}));
    for (Index j = 0; j < 2 * n; j++) {
        for (Index i = j; i < 2 * n; i++) {
            add_part(w, i < n ? a : j < n ? b : c, i % n, j % n);
            if (j >= n)
                add_part(w, d, i % n, j % n);
            TRY(emit(w, i, j));
        }
    }
    return LMI_OK;
}

static lmi_error write_lmis(Writer *w)
{
    const Quadrature *q = w->q;
    Operand y = y_of(w);
    for (int k = 1; k <= q->roots; k++)
        TRY(write_lmi(w, root_of(w, k - 1), root_of(w, k), y, times(0, y)));
    for (int j = !q->is_inner; j < q->nodes; j++)
        TRY(write_lmi(w, quotient_of(w, j), y, times(w->rule.nodes[j], root_of(w, q->roots)),
                      times(1 - w->rule.nodes[j], y)));
    return LMI_OK;
}

/* y (z - y) / (t z + (1 - t) y) is (y - quotient) / t, or at t = 0 just z - y. With a root, the first LMI
 * keeps x and y from being negative. The row s x + y >= 0 then only tells the balancing that
 * the two are of one size.*/
static lmi_error write_rows(Writer *w)
{
    const Quadrature *q = w->q;
    Index first = w->program->cones[w->term->cone].first;
    double of_y = -log(w->scale);
    if (!q->is_rounded)
        of_y += (q->is_inner ? -ROOM : ROOM) * (fabs(of_y) + ldexp(q->nodes, q->roots));
    for (Index e = w->term->x == NO_INDEX ? w->term->y : w->term->x; e < w->term->r; e++) {
        if (q->roots == 0) {
            add_entry(w, e, 1);
        } else if (e + 1 == w->term->r) {
            add_trace(w, root_of(w, 0));
            add_trace(w, y_of(w));
        } else {
            w->constant.high = 1;
        }
        TRY(emit(w, e - first, e - first));
    }
    for (int j = 0; j < q->nodes; j++) {
        double t = w->rule.nodes[j];
        double weight = ldexp(w->rule.weights[j], q->roots) * (t == 0 ? -1 : 1 / t);
        of_y += weight;
        add_trace(w, times(-weight, t == 0 ? root_of(w, q->roots) : quotient_of(w, j)));
    }
    add_trace(w, times(of_y, y_of(w)));
    add_entry(w, w->term->r, 1);
    return emit(w, w->term->r - first, w->term->r - first);
}

static lmi_error write_domain(Writer *w)
{
    const Problem *program = w->program;
    const LogTerm *term = w->term;
    Index first = program->cones[term->cone].first;
    bool is_positive = term->x != NO_INDEX && program->A.start[term->y] == program->A.start[term->y + 1] &&
                       program->c[term->y] > 0;
    for (Index e = term->x == NO_INDEX ? term->y : term->x; e <= term->r; e++) {
        if (e == term->x && is_positive)
            add_entry(w, e, 1);
        else
            w->constant.high = 1;
        TRY(emit(w, e - first, e - first));
    }
    return LMI_OK;
}

/* Runs a step on each of the terms from `*place` on that belong to the cone, or to any if that is NO_INDEX.
 */
static lmi_error write_terms(Writer *w, lmi_error (*write)(Writer *w), const LogTerm *terms, Index count,
                             Index cone, Index *place)
{
    for (; *place < count && (cone == NO_INDEX || terms[*place].cone == cone); ++*place) {
        w->term = &terms[*place];
        w->scale = w->q->scales[*place];
        TRY(check_at_step(arena_context(w->builder.arena), *place));
        TRY(write(w));
        w->next += new_unknowns(w->q, w->term);
    }
    return LMI_OK;
}

static lmi_error write_cones(Writer *w, const LogTerm *terms, Index count)
{
    const Problem *program = w->program;
    Index place = 0;
    w->next = problem_constraints(program);
    for (Index k = 0; k < program->cone_count; k++) {
        bool has_terms = place < count && terms[place].cone == k;
        Cone cone = program->cones[k];
        cone.strict = w->q->is_domain;
        TRY(has_terms ? builder_cone(&w->builder, cone) : builder_copy_cone(&w->builder, program, k));
        TRY(write_terms(w, w->q->is_domain ? write_domain : write_rows, terms, count, k, &place));
    }
    place = 0;
    w->next = problem_constraints(program);
    return write_terms(w, write_lmis, terms, count, NO_INDEX, &place);
}

lmi_error approximate_logarithms(Arena *arena, const Problem *program, const Logarithms *all,
                                 const Quadrature *q, Problem *out)
{
    Writer w = {.program = program, .q = q, .rule = radau_rule(q)};
    Arena *scratch = NULL;
    LogTerm *terms = NULL;
    Index count = 0;
    Index own = problem_constraints(program);
    Index unknowns = own;
    TRY(arena_child(arena, &scratch));
    TRY(list_log_terms(scratch, program, all, &terms, &count));
    for (Index k = 0; k < count; k++)
        unknowns += new_unknowns(q, &terms[k]);
    ALLOCATE(scratch, w.sum, unknowns);
    ALLOCATE(scratch, w.listed, unknowns);
    ALLOCATE(scratch, w.is_listed, unknowns);
    TRY(builder_start(arena, &w.builder));
    TRY(builder_reserve(&w.builder, problem_entries(program), sparse_count(&program->A)));
    TRY(write_cones(&w, terms, count));
    TRY(builder_finish(&w.builder, unknowns, out));
    arena_free(scratch);
    ALLOCATE(arena, out->b_low, unknowns);
    for (Index j = 0; j < own && !q->lacks_objective; j++) {
        out->b[j] = program->b[j];
        out->b_low[j] = program->b_low ? program->b_low[j] : 0;
    }
    out->variables = program->variables;
    out->variable_count = program->variable_count;
    out->scale = program->scale;
    out->offset = program->offset;
    out->offset_low = program->offset_low;
    return LMI_OK;
}
