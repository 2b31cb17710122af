/* The H∞ and H2 norms: numbers for a constant system, and convex functions of an affine one. */
#include "lang/convex/functions.h"
#include "lang/system/calls.h"
#include "src/linalg/control/reduction.h"
#include "src/linalg/control/response.h"
#include "src/linalg/matrix/arrange.h"

/* What a solve may leave of a feedthrough that the model keeps at zero. */
#define NO_FEEDTHROUGH 1e-9

/* The share by which fewer states may change a norm at worst. Near zero it is absolute, as in a solve. */
#define SAME_VALUE 1e-6
#define NEAR_ZERO 1e-4

static lmi_error leave_note(Machine *m, Phrase note)
{
    m->note = arena_format(m->graph->arena, "%s", note.text);
    return m->note ? LMI_OK : LMI_NO_MEMORY;
}

/* The pole that is farthest on the unstable side. */
static Phrase worst_pole(const Matrix *poles, bool is_discrete)
{
    Scalar worst = matrix_entry(poles, 0);
    for (Index k = 1; k < poles->rows; k++) {
        Scalar pole = matrix_entry(poles, k);
        worst = (is_discrete ? cabs(pole) > cabs(worst) : creal(pole) > creal(worst)) ? pole : worst;
    }
    return scalar_is_real(worst) ? phrase("%.6g", creal(worst) + 0.0)
                                 : phrase("%.6g±%.6gi", creal(worst) + 0.0, fabs(cimag(worst)));
}

typedef struct {
    bool is_stable;
    bool is_hidden; /* it would be stable after minreal */
    Phrase pole;
} Stability;

/* `visible` has the same poles, but for hidden ones. */
static lmi_error judge_stability(Machine *m, const System *s, const Transfer *visible, Stability *out)
{
    Matrix poles;
    Transfer minimal;
    *out = (Stability){0};
    TRY(spend(m, steps_of_eigen(&s->a, false)));
    TRY(system_is_stable(m->scratch, &s->a, s->is_discrete, &poles, &out->is_stable));
    if (out->is_stable)
        return LMI_OK;
    out->pole = worst_pole(&poles, s->is_discrete);
    TRY(spend(m, steps_to_factor(&s->a, CUBIC_SCHUR_FORM * 4)));
    TRY(transfer_minimal(m->scratch, visible, HIDDEN_MODE, &minimal));
    return system_is_stable(m->scratch, &minimal.proper.a, s->is_discrete, &poles, &out->is_hidden);
}

static lmi_error give_constant_norm(Call *call, const Lti *g, bool is_h2)
{
    Machine *m = call->machine;
    System s;
    Stability stability;
    double norm = NAN;
    double frequency = NAN;
    TRY(need_proper(m, g));
    TRY(system_lump(m->scratch, &g->transfer.proper, &s));
    TRY(spend(m, 1e4 + steps_to_factor(&s.a, is_h2 ? CUBIC_SCHUR_FORM : CUBIC_HINF_NORM)));
    TRY(is_h2 ? system_h2_norm(m->scratch, &s, &norm) : system_hinf_norm(m->scratch, &s, &norm, &frequency));
    call->results[1] = value_number(s.is_discrete ? frequency / fabs(g->period) : frequency);
    call->results[0] = value_number(norm);
    if (!isinf(norm))
        return LMI_OK;
    TRY(judge_stability(m, &s, &g->transfer, &stability));
    if (!stability.is_hidden)
        return LMI_OK;
    return leave_note(m, phrase(NOTE_HIDDEN_MODE, quote(&m->faults, m->graph->node).text,
                                m->graph->node->line, stability.pole.text));
}

/* A transpose has the same norms, and may need fewer states. */
static lmi_error choose_combination(Call *call, const Lti *g, Combination *out)
{
    Machine *m = call->machine;
    Lti turned;
    Combination other;
    System whole;
    Stability stability;
    if (call->wanted > 1)
        return REFUSE(m, NOT_AFFINE, "the frequency of the peak", lti_variable(g));
    TRY(lti_combination(m, g, out));
    TRY(lti_transpose(m, g, &turned));
    TRY(lti_combination(m, &turned, &other));
    Index saved = transfer_order(&out->basis) - transfer_order(&other.basis);
    if (saved > 0 || (saved == 0 && g->rows < g->cols))
        *out = other;
    TRY(need_proper(m, &(Lti){.transfer = out->basis, .period = g->period, .node = g->node}));
    TRY(system_lump(m->scratch, &g->transfer.proper, &whole));
    TRY(judge_stability(m, &whole, &out->basis, &stability));
    if (!stability.is_stable)
        return REFUSE(m, NORM_OF_UNSTABLE, call->builtin->name, lti_name(m, g).text, stability.pole.text,
                      stability.is_hidden ? HINT_MINREAL : "");
    return spend(m, steps_to_factor(&out->basis.proper.a, CUBIC_RICCATI));
}

/* Gives the basis with C L for C, where L L' is the Gramian. Those rows are as independent as their systems.
 */
static lmi_error need_clear_rank(Call *call, const Lti *g, Combination *c, System *factored, Dependence *out)
{
    Machine *m = call->machine;
    Value outputs;
    Matrix rows;
    double *terms = NULL;
    bool found = false;
    *factored = c->basis.proper;
    TRY(system_output_factor(m->scratch, factored, &factored->c, &terms, &found));
    if (!found)
        return REFUSE(m, NORM_OF_UNSTABLE, call->builtin->name, lti_name(m, g).text, "the edge of stability",
                      "");
    FOR_NONZEROS (entry, &factored->d)
        terms[entry.row] = fmax(terms[entry.row], cabs(entry.value));
    TRY(give_side_by_side(m, &factored->c, &factored->d, factored->c.cols + factored->d.cols, &outputs));
    TRY(as_known_matrix(m, &outputs, &rows));
    TRY(settle_dependence(m, &rows, terms, &c->weights, out));
    return out->is_clear ? LMI_OK : REFUSE(m, NEARLY_DEPENDENT, quote(&m->faults, m->graph->node).text);
}

/* The data of a use, whose argument is weights × [C, D], or for the H2 norm weights × [C L, D]. */
typedef struct {
    System dynamics; /* A and B */
    Index states;    /* the columns before D */
} Realization;

static lmi_error give_use(Call *call, const ConvexFunction *function, const Combination *c)
{
    Machine *m = call->machine;
    const System *s = &c->basis.proper;
    Realization *data = NULL;
    Value argument;
    Use *use = NULL;
    ALLOCATE(m->graph->arena, data, 1);
    data->states = s->c.cols;
    TRY(matrix_copy(m->graph->arena, &s->a, &data->dynamics.a));
    TRY(matrix_copy(m->graph->arena, &s->b, &data->dynamics.b));
    TRY(give_side_by_side(m, &s->c, &s->d, s->c.cols + s->d.cols, &argument));
    TRY(value_multiply(m, c->weights, argument, &argument));
    Use form = {.function = function, .data = data};
    TRY(as_expr(m, &argument, &form.argument));
    TRY(use_new(m->graph, &m->faults, form, &use));
    call->results[0] = value_expr(use->result);
    return LMI_OK;
}

static lmi_error read_argument(Arena *arena, const Use *use, const Matrix *part, System *out)
{
    const Realization *data = use->data;
    Selection rows = {.count = part->rows};
    *out = data->dynamics;
    TRY(matrix_select(arena, part, &rows, &(Selection){.count = data->states}, &out->c));
    return matrix_select(arena, part, &rows, &(Selection){part->cols - data->states, data->states, NULL},
                         &out->d);
}

static lmi_error value_of_hinf_norm(Arena *scratch, const Use *use, const Matrix *part, double *out)
{
    System s;
    double frequency = 0;
    TRY(read_argument(scratch, use, part, &s));
    return system_hinf_norm(scratch, &s, out, &frequency);
}

static lmi_error give_bound_block(Machine *m, const Expr *gamma, Index first, Index order, Tile *out)
{
    *out = (Tile){value_expr(gamma), first, first, order, order};
    return size_identity(m, &out->value, order);
}

/* A is stable, so P is semidefinite without being told. */
static lmi_error expand_hinf_norm(Graph *graph, Use *use)
{
    const Realization *data = use->data;
    const System *s = &data->dynamics;
    Machine m = {.scratch = graph->arena, .graph = graph, .faults.context = arena_context(graph->arena)};
    Index n = s->a.rows;
    Index inner = use->argument->cols;
    Index order = inner + use->argument->rows;
    Tile tiles[2];
    Value lmi;
    Value part = value_expr(use->argument);
    TRY(give_bound_block(&m, use->result, n, inner - n, &tiles[0]));
    TRY(give_bound_block(&m, use->result, inner, order - inner, &tiles[1]));
    TRY(value_from_tiles(&m, tiles, 2, order, order, &lmi));
    TRY(value_from_tiles(&m, &(Tile){part, inner, 0, order - inner, inner}, 1, order, order, &part));
    TRY(value_binary(&m, OP_SUBTRACT, &lmi, &part, &lmi));
    TRY(value_transform(&m, EXPR_TRANSPOSE, &part, &part));
    TRY(value_binary(&m, OP_SUBTRACT, &lmi, &part, &lmi));
    if (n > 0) {
        Value p = value_expr(NULL);
        Value phi;
        Variable form = {.name = "P", .structure = STRUCTURE_SYMMETRIC, .rows = n, .cols = n};
        TRY(use_add_variable(graph, use, form, &p.expr));
        TRY(give_side_by_side(&m, &s->a, &s->b, order, &part));
        TRY(give_boundary(&m, false, &phi));
        TRY(value_unary(&m, OP_SUBTRACT, &phi, &phi));
        TRY(add_storage_term(&m, &part, &phi, &p, &lmi));
    }
    return use_add_constraint(graph, use, (AddedConstraint){ADDED_LMI, lmi.expr, NULL, NULL});
}

static const ConvexFunction HINF_NORM = {
    .name = "hinfnorm",
    .curvature = CONVEX,
    .extent = OF_WHOLE,
    .monotony = NOT_MONOTONE,
    .degree = 1,
    .is_nonnegative = true,
    .value = value_of_hinf_norm,
    .expand = expand_hinf_norm,
    .rule =
        "The system is realized in continuous time with a stable A, and with the variables only in C and D. "
        "Its norm is at most t just when some P has [A'*P + P*A, P*B, C'; *, -t*I, D'; *, *, -t*I] <= 0, by "
        "the bounded real lemma."};

/* Where terms cancel, an error in one of them counts beside what is left. */
static double allowed_error(const Dependence *d)
{
    double left = fmax(d->unmatched, NEAR_ZERO / fmax(d->constant_size, 1));
    return SAME_VALUE * fmin(d->least, left);
}

lmi_error system_hinfnorm(Call *call)
{
    Machine *m = call->machine;
    Lti g;
    Combination c;
    System *s = &c.basis.proper;
    System factored;
    Dependence dependence;
    TRY(as_lti(m, call->arguments, &g));
    if (g.gain_count == 0)
        return give_constant_norm(call, &g, false);
    TRY(choose_combination(call, &g, &c));
    TRY(need_clear_rank(call, &g, &c, &factored, &dependence));
    if (s->a.rows > 0)
        TRY(response_make_continuous(m->scratch, false, s));
    TRY(system_input_normal(m->scratch, s, allowed_error(&dependence), s));
    return give_use(call, &HINF_NORM, &c);
}

static lmi_error value_of_h2_norm(Arena *scratch, const Use *use, const Matrix *part, double *out)
{
    System s;
    TRY(read_argument(scratch, use, part, &s));
    TRY(value_of_norm(scratch, use, part, out));
    if (use->function->implies && matrix_largest_entry(&s.d) > NO_FEEDTHROUGH * (1 + *out))
        *out = INFINITY;
    return LMI_OK;
}

static lmi_error expand_h2_norm(Graph *graph, Use *use)
{
    const Realization *data = use->data;
    const Expr *part = NULL;
    const Expr *zero = NULL;
    TRY(expand_norm(graph, use));
    if (!use->function->implies)
        return LMI_OK;
    TRY(graph_select(graph, use->argument, &(Selection){.count = use->argument->rows},
                     &(Selection){use->argument->cols - data->states, data->states, NULL}, &part));
    TRY(graph_number(graph, 0, &zero));
    TRY(use_add_constraint(graph, use, (AddedConstraint){ADDED_BOUND, part, zero, NULL}));
    return use_add_constraint(graph, use, (AddedConstraint){ADDED_BOUND, zero, part, NULL});
}

#define H2_NORM_ROW                                                                                         \
    .name = "h2norm", .curvature = CONVEX, .extent = OF_WHOLE, .monotony = NOT_MONOTONE, .degree = 1,       \
    .is_nonnegative = true, .value = value_of_h2_norm, .expand = expand_h2_norm,                            \
    .rule = "The system is realized with the variables only in C and D, and its Gramian is L*L'. Its norm " \
            "is norm([C*L, D], \"fro\"), which is a second-order cone. In continuous time D must be 0."

static const ConvexFunction H2_NORM = {H2_NORM_ROW};
static const ConvexFunction H2_NORM_WITH_FEEDTHROUGH = {H2_NORM_ROW, .implies = "strictly proper"};

static bool varies_feedthrough(const Combination *c)
{
    FOR_NONZEROS (entry, &c->basis.proper.d)
        if (entry.row >= value_rows(&c->weights))
            return true;
    return false;
}

lmi_error system_h2norm(Call *call)
{
    Machine *m = call->machine;
    Lti g;
    Combination c;
    System *s = &c.basis.proper;
    Dependence dependence;
    TRY(as_lti(m, call->arguments, &g));
    if (g.gain_count == 0)
        return give_constant_norm(call, &g, true);
    TRY(choose_combination(call, &g, &c));
    bool has_feedthrough = !s->is_discrete && matrix_nonzeros(&s->d) > 0;
    if (has_feedthrough && !varies_feedthrough(&c))
        return REFUSE(m, H2_OF_FEEDTHROUGH, lti_name(m, &g).text);
    TRY(need_clear_rank(call, &g, &c, s, &dependence));
    return give_use(call, has_feedthrough ? &H2_NORM_WITH_FEEDTHROUGH : &H2_NORM, &c);
}
