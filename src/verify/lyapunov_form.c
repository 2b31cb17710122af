#include "src/verify/lyapunov_form.h"

#include "lang/graph/use.h"

enum { MOST_VISITS = 200 };

/* What is zero, for every v with P v = 0: E v, v' E, or v' E v. An expression with any of them is linear. */
enum { ON_RIGHT = 1, ON_LEFT = 2, IN_FORM = 4, ON_ALL = 7 };

static unsigned vanishing(LyapunovForm *form, const Expr *expr);

static unsigned on_side(unsigned found, unsigned side)
{
    return found & side ? side | IN_FORM : 0;
}

static unsigned vanishing_of_step(LyapunovForm *form, const Step *step)
{
    bool is_left = expr_holds_unknowns(step->b);
    const Expr *factor = is_left ? step->a : step->b;
    if (expr_holds_unknowns(factor))
        return 0;
    unsigned found = vanishing(form, is_left ? step->b : step->a);
    if (step->kind == STEP_PRODUCT)
        return on_side(found, is_left ? ON_RIGHT : ON_LEFT);
    bool scales = step->kind == STEP_MULTIPLY || (step->kind == STEP_DIVIDE && !is_left);
    return scales && expr_size(factor) == 1 ? found : 0;
}

static unsigned vanishing(LyapunovForm *form, const Expr *expr)
{
    unsigned found = ON_ALL;
    if (++form->visits > MOST_VISITS || expr->is_complex || !expr_holds_unknowns(expr))
        return 0;
    switch (expr->kind) {
    case EXPR_VARIABLE:
        if (expr_step(expr))
            return vanishing_of_step(form, expr_step(expr));
        return expr->variable == form->p ? ON_ALL : 0;
    case EXPR_LEFT_PRODUCT:
        return on_side(vanishing(form, expr->operand), ON_RIGHT);
    case EXPR_RIGHT_PRODUCT:
        return on_side(vanishing(form, expr->operand), ON_LEFT);
    case EXPR_TRANSPOSE:
        found = vanishing(form, expr->operand);
        return (found & IN_FORM) | (found & ON_LEFT ? ON_RIGHT : 0) | (found & ON_RIGHT ? ON_LEFT : 0);
    case EXPR_SUM:
        for (Index k = 0; found && k < expr->count; k++)
            found &= vanishing(form, expr->addends->items[k].operand);
        return found;
    default:
        return 0;
    }
}

static bool is_p(const LyapunovForm *form, const Expr *expr)
{
    return expr->kind == EXPR_VARIABLE && expr->variable == form->p;
}

/* The graph keeps the factor of a left product transposed. */
static bool is_exact_congruence(LyapunovForm *form, const Expr *outer)
{
    if (!expr_is_two_sided(outer))
        return false;
    const Expr *inner = outer->operand;
    if (!is_p(form, inner->operand) || !matrices_are_equal(outer->matrix, inner->matrix))
        return false;
    form->matrix = outer->matrix;
    form->rounded = NULL;
    return true;
}

static const Step *product_step(const Expr *expr)
{
    const Step *step = expr_step(expr);
    return step && step->kind == STEP_PRODUCT ? step : NULL;
}

static bool is_transpose_of(const Expr *a, const Expr *b)
{
    return a->kind == EXPR_TRANSPOSE && a->operand == b;
}

/* Equal boxes need not hold equal numbers, so both factors must be one expression. */
static bool is_rounded_congruence(LyapunovForm *form, const Expr *expr)
{
    const Step *outer = product_step(expr);
    if (!outer)
        return false;
    bool starts_left = expr_holds_unknowns(outer->a);
    const Step *inner = product_step(starts_left ? outer->a : outer->b);
    if (!inner || !is_p(form, starts_left ? inner->b : inner->a))
        return false;
    const Expr *left = starts_left ? inner->a : outer->a;
    const Expr *right = starts_left ? outer->b : inner->b;
    if (expr_holds_unknowns(right) || !(is_transpose_of(left, right) || is_transpose_of(right, left)))
        return false;
    form->matrix = NULL;
    form->rounded = right;
    return true;
}

static bool has_order_of_p(const LyapunovForm *form, const Expr *expr)
{
    return expr->rows == form->p->rows && expr->cols == form->p->rows;
}

/* Only the sign of the weight matters to the proof. */
static bool take_terms(LyapunovForm *form, const Expr *expr, double weight)
{
    if (++form->visits > MOST_VISITS || expr->is_complex)
        return false;
    if (!expr_holds_unknowns(expr))
        return true;
    if (expr->kind == EXPR_SUM) {
        bool fits = true;
        for (const Addend *term = expr->addends->items; fits && term < expr->addends->items + expr->count;
             term++)
            fits = take_terms(form, term->operand, weight * creal(term->weight));
        return fits;
    }
    if (expr->kind == EXPR_BLOCKS) {
        const Piece *first = expr->pieces;
        return expr->count > 0 && first->row == 0 && first->col == 0 &&
               has_order_of_p(form, first->operand) && take_terms(form, first->operand, weight);
    }
    if (!has_order_of_p(form, expr))
        return false;
    if (weight < 0 && (is_exact_congruence(form, expr) || is_rounded_congruence(form, expr))) {
        form->weight = -weight;
        return true;
    }
    return vanishing(form, expr) != 0;
}

bool find_lyapunov_form(const Expr *expr, const Variable *p, LyapunovForm *out)
{
    *out = (LyapunovForm){.p = p};
    return expr_holds_unknowns(expr) && expr->rows >= p->rows && take_terms(out, expr, 1);
}

/* The one term with unknowns in a sum, if its weight is 1; or NULL. */
static const Expr *without_constants(const Expr *sum)
{
    const Expr *found = NULL;
    for (const Addend *term = sum->addends->items; term < sum->addends->items + sum->count; term++) {
        if (!expr_holds_unknowns(term->operand))
            continue;
        if (found || term->weight != 1)
            return NULL;
        found = term->operand;
    }
    return found;
}

const Variable *find_offset_variable(const Expr *expr)
{
    const Expr *p = expr->kind == EXPR_SUM ? without_constants(expr) : expr;
    if (!p || p->kind != EXPR_VARIABLE || expr_step(p) || expr_use(p))
        return NULL;
    bool is_symmetric = p->variable->structure == STRUCTURE_SYMMETRIC && !p->variable->mask;
    return is_symmetric || expr_size(p) == 1 ? p->variable : NULL;
}
