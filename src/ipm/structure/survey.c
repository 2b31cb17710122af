#include "src/ipm/structure/survey.h"

#include "src/sdp/unexpanded.h"

/* Each other unknown costs some products of the cone's order, so there may be 1 for this many in products. */
enum { FEW_OTHERS = 4 };

/* A cone of this many times the order of its variables is better left to its sparsity. */
enum { MOST_ORDER_RATIO = 8 };

typedef struct {
    Arena *arena;
    const Problem *problem;
    Survey *survey;
    Index *variable_of; /* each unknown, or NO_INDEX */
    Index *marked_by;   /* the last cone that had the unknown, from 1 */
    Index *touched, touched_count;
    Index *column_of; /* each of the other unknowns of the cone at hand, from 1 */
} Surveyor;

static void list_unknowns(Surveyor *s, const Cone *cone)
{
    const Sparse *a = &s->problem->A;
    Index mark = cone - s->problem->cones + 1;
    const MatrixVariable *whole = cone->unexpanded ? &cone->unexpanded->variable : NULL;
    for (s->touched_count = 0; whole && s->touched_count < variable_unknowns(whole); s->touched_count++) {
        s->touched[s->touched_count] = whole->first + s->touched_count;
        s->marked_by[whole->first + s->touched_count] = mark;
    }
    for (Index p = a->start[cone->first]; p < a->start[cone->first + cone->count]; p++) {
        if (s->marked_by[a->row[p]] != mark)
            s->touched[s->touched_count++] = a->row[p];
        s->marked_by[a->row[p]] = mark;
    }
    index_sort(s->touched, s->touched_count);
}

/* Takes the touched unknowns from `first` to `end`, which are those of one variable, or one of none. */
static lmi_error take_unknowns(Surveyor *s, Index first, Index end, Inequality *out, Index *room)
{
    const Cone *cone = out->cone->cone;
    Index number = s->variable_of[s->touched[first]];
    const MatrixVariable *variable = number == NO_INDEX ? NULL : &s->survey->variables[number];
    Factors factors[MOST_PRODUCTS] = {0};
    if (variable && 2 * (end - first) > variable_unknowns(variable))
        TRY(find_factors(s->arena, s->problem, variable, cone, factors));
    Index count = factors->left.at != NULL;
    if (variable && count == 0)
        TRY(factors_of_terms(s->arena, s->problem, variable, cone, factors, &count));
    for (Index k = first; k < end && count == 0; k++)
        s->touched[out->coefficients.cols++] = s->touched[k];
    RESERVE(s->arena, out->products, *room, out->count + count);
    for (Index k = 0; k < count; k++) {
        out->products[out->count++] = (Product){number, factors[k], out->stacked_rows};
        out->stacked_rows += factors[k].left.rows + factors[k].right.rows;
    }
    return LMI_OK;
}

static lmi_error copy_others(Surveyor *s, Inequality *out)
{
    const Sparse *a = &s->problem->A;
    const Cone *cone = out->cone->cone;
    Sparse by_entry = {.rows = out->coefficients.cols, .cols = cone->count};
    Arena *scratch = NULL;
    Index rooms[2] = {0, 0};
    Index count = 0;
    DUPLICATE(s->arena, out->others, s->touched, by_entry.rows);
    TRY(arena_child(s->arena, &scratch));
    ALLOCATE(scratch, by_entry.start, cone->count + 1);
    for (Index k = 0; k < by_entry.rows; k++)
        s->column_of[out->others[k]] = k + 1;
    for (Index e = cone->first; e < cone->first + cone->count && by_entry.rows > 0; e++) {
        RESERVE(scratch, by_entry.row, rooms[0], count + by_entry.rows + 1);
        RESERVE(scratch, by_entry.value, rooms[1], count + by_entry.rows + 1);
        for (Index p = a->start[e]; p < a->start[e + 1]; p++) {
            by_entry.row[count] = s->column_of[a->row[p]] - 1;
            by_entry.value[count] = a->value[p];
            count += by_entry.row[count] >= 0;
        }
        by_entry.start[e - cone->first + 1] = count;
    }
    for (Index k = 0; k < by_entry.rows; k++)
        s->column_of[out->others[k]] = 0;
    TRY(sparse_transpose(s->arena, &by_entry, &out->coefficients));
    arena_free(scratch);
    return LMI_OK;
}

static void note_unstructured(Surveyor *s, const Index *unknowns, Index count)
{
    for (Index k = 0; k < count; k++)
        if (s->variable_of[unknowns[k]] != NO_INDEX)
            s->survey->is_in_products_only[s->variable_of[unknowns[k]]] = false;
}

static lmi_error survey_cone(Surveyor *s, IpmCone *c)
{
    Inequality found = {.cone = c};
    Index room = 0;
    list_unknowns(s, c->cone);
    bool is_matrix = c->cone->kind == CONE_SEMIDEFINITE;
    for (Index first = 0, end = 0; first < s->touched_count && is_matrix; first = end) {
        Index variable = s->variable_of[s->touched[first]];
        for (end = first + 1;
             end < s->touched_count && variable != NO_INDEX && s->variable_of[s->touched[end]] == variable;)
            end++;
        TRY(take_unknowns(s, first, end, &found, &room));
    }
    Index others = found.coefficients.cols;
    if (found.count > 0 && (FEW_OTHERS + 1) * others <= s->touched_count &&
        2 * c->cone->order <= MOST_ORDER_RATIO * found.stacked_rows) {
        TRY(copy_others(s, &found));
        note_unstructured(s, found.others, others);
        for (Index k = 0; k < others; k++)
            if (s->variable_of[found.others[k]] != NO_INDEX)
                s->survey->is_among_others[s->variable_of[found.others[k]]] = true;
        s->survey->inequalities[s->survey->count++] = found;
        return LMI_OK;
    }
    for (Index k = 0; k < found.count; k++)
        s->survey->is_in_products_only[found.products[k].variable] = false;
    note_unstructured(s, s->touched, is_matrix ? others : s->touched_count);
    return LMI_OK;
}

/* Unexpanded terms must all be among the products, since nothing else here would see them. */
static bool is_worthwhile(const Ipm *ipm, const Survey *survey)
{
    double work = 0;
    bool has_lyapunov = false;
    Index unseen = 0;
    for (const IpmCone *c = ipm->cones; c < ipm->cones + ipm->barrier_count; c++) {
        work -= c->cone->kind == CONE_SEMIDEFINITE ? c->seconds : 0;
        unseen += c->cone->unexpanded != NULL;
    }
    for (const Inequality *own = survey->inequalities; own < survey->inequalities + survey->count; own++) {
        work += 2 * own->cone->seconds;
        for (const Product *product = own->products; product < own->products + own->count; product++) {
            const MatrixVariable *variable = &survey->variables[product->variable];
            has_lyapunov |= variable->is_symmetric && !product->factors.is_congruence;
            unseen -= is_first_of_its_variable(own, product) &&
                      unexpanded_is_of(own->cone->cone->unexpanded, variable);
        }
    }
    return has_lyapunov && work > 0 && unseen == 0;
}

static lmi_error survey_cones(Arena *arena, Ipm *ipm, Survey *out)
{
    const Problem *problem = ipm->problem;
    Surveyor s = {.arena = arena, .problem = problem, .survey = out};
    Index in_variables = 0;
    *out = (Survey){.variable_count = problem->variable_count};
    for (Index v = 0; v < problem->variable_count; v++)
        in_variables += variable_unknowns(&problem->variables[v]);
    if (2 * in_variables < ipm->m)
        return LMI_OK;
    ALLOCATE(arena, out->variables, out->variable_count);
    ALLOCATE(arena, out->is_among_others, out->variable_count);
    ALLOCATE(arena, out->is_in_products, out->variable_count);
    ALLOCATE(arena, out->is_in_products_only, out->variable_count);
    ALLOCATE(arena, out->inequalities, ipm->barrier_count);
    ALLOCATE(arena, s.variable_of, ipm->m);
    ALLOCATE(arena, s.marked_by, ipm->m);
    ALLOCATE(arena, s.touched, ipm->m);
    ALLOCATE(arena, s.column_of, ipm->m);
    for (Index k = 0; k < ipm->m; k++)
        s.variable_of[k] = NO_INDEX;
    for (Index v = 0; v < out->variable_count; v++) {
        TRY(variable_balance(arena, &problem->variables[v], &out->variables[v]));
        out->is_in_products_only[v] = true;
        for (Index k = 0; k < variable_unknowns(&out->variables[v]); k++)
            s.variable_of[out->variables[v].first + k] = v;
    }
    for (Index k = 0; k < problem->cone_count; k++) {
        TRY(context_check(ipm->work.context));
        TRY(survey_cone(&s, &ipm->cones[k]));
    }
    return LMI_OK;
}

lmi_error survey_new(Ipm *ipm, const Survey **out)
{
    Survey *survey = NULL;
    ALLOCATE(ipm->arena, survey, 1);
    TRY(survey_cones(ipm->arena, ipm, survey));
    *out = is_worthwhile(ipm, survey) ? survey : NULL;
    for (Index k = 0; k < survey->count && *out; k++) {
        const Inequality *own = &survey->inequalities[k];
        own->cone->has_products = true;
        for (const Product *product = own->products; product < own->products + own->count; product++)
            survey->is_in_products[product->variable] = !survey->is_among_others[product->variable];
    }
    return LMI_OK;
}
