#include "src/verify/enclosure.h"

/* NULL until it is worked out. */
static const Box *value_of(const Enclosure *enclosure, const Expr *expr)
{
    Index place = index_map_find(&enclosure->place_of_id, expr->id);
    return place == NO_INDEX ? NULL : enclosure->values[place];
}

Box step_apply(StepKind kind, Box a, Box b)
{
    static Box (*const operations[])(Box, Box) = {box_add, box_subtract, box_multiply, box_divide};
    return operations[kind](a, b);
}

static Box spread_entry(const Expr *expr, const Box *entries, Index row, Index col)
{
    return entries[(expr->rows == 1 ? 0 : row) + (expr->cols == 1 ? 0 : col) * expr->rows];
}

static lmi_error multiply(Enclosure *enclosure, const Step *step, Box *out)
{
    const Box *a = value_of(enclosure, step->a);
    const Box *b = value_of(enclosure, step->b);
    Index rows = step->a->rows;
    for (Index place = 0; place < expr_size(step->b); place++) {
        if (box_is_zero(b[place]))
            continue;
        const Box *column = a + place % step->b->rows * rows;
        Box *sums = out + place / step->b->rows * rows;
        TRY(effort_spend(enclosure->effort, (double)rows));
        for (Index row = 0; row < rows; row++)
            if (!box_is_zero(column[row]))
                sums[row] = box_add(sums[row], box_multiply(column[row], b[place]));
    }
    return LMI_OK;
}

static lmi_error take_step(Enclosure *enclosure, const Expr *expr, Box *out)
{
    const Step *step = expr_step(expr);
    if (step->kind == STEP_PRODUCT)
        return multiply(enclosure, step, out);
    const Box *a = value_of(enclosure, step->a);
    const Box *b = value_of(enclosure, step->b);
    /* A division by variables implies that the divisor is not negative. */
    for (Index k = 0; step->kind == STEP_DIVIDE && expr_holds_unknowns(step->b) && k < expr_size(step->b);
         k++)
        if (!ball_is_positive(b[k].re))
            return FAIL(enclosure->effort->context, NOWHERE, "a divisor may not be positive at the point");
    for (Index col = 0; col < expr->cols; col++) {
        TRY(context_check(enclosure->effort->context));
        for (Index row = 0; row < expr->rows; row++)
            *out++ = step_apply(step->kind, spread_entry(step->a, a, row, col),
                                spread_entry(step->b, b, row, col));
    }
    return LMI_OK;
}

/* The factors of the terms are entries of the graph's constants, or 1, or halves, so they are exact. */
static Box add_terms(const Enclosure *enclosure, const Walk *walk)
{
    Box sum = {0};
    const Expr *operand = NULL;
    const Box *entries = NULL;
    for (const Term *term = walk->terms; term < walk->terms + walk->term_count; term++) {
        if (!entries || term->operand != operand) {
            operand = term->operand;
            entries = value_of(enclosure, operand);
        }
        Box entry = entries[term->row + term->col * operand->rows];
        if (box_is_zero(entry))
            continue;
        if (term->conjugated)
            entry = box_conjugate(entry);
        sum = box_add(sum, term->factor == 1 ? entry : box_multiply(box_of(term->factor), entry));
    }
    return sum;
}

static lmi_error combine(Enclosure *enclosure, const Expr *expr, Box *out)
{
    Walk *walk = enclosure->walk;
    for (Index col = 0; col < expr->cols; col++) {
        Index terms = 0;
        for (Index row = 0; row < expr->rows; row++) {
            walk->term_count = 0;
            TRY(walk_terms(walk, expr, row, col));
            terms += walk->term_count;
            Box sum = walk->term_count > 0 ? add_terms(enclosure, walk) : (Box){0};
            *out++ = expr->is_complex ? sum : (Box){.re = sum.re};
        }
        TRY(effort_spend(enclosure->effort, (double)terms));
    }
    return LMI_OK;
}

static lmi_error work_out(Enclosure *enclosure, const Expr *expr, Box *out)
{
    const Step *step = expr_step(expr);
    const Use *use = expr_use(expr);
    if (enclosure->is_affine &&
        (use || (step && expr_holds_unknowns(step->a) && expr_holds_unknowns(step->b))))
        return FAIL(enclosure->effort->context, NOWHERE,
                    "the conflict holds a convex or concave function of the variables");
    if (step)
        return take_step(enclosure, expr, out);
    if (use)
        return enclose_use(enclosure, use, value_of(enclosure, use->argument), out);
    if (expr->kind == EXPR_VARIABLE)
        return enclosure->reader.read(enclosure->reader.user, expr, out);
    if (expr->kind != EXPR_CONSTANT)
        return combine(enclosure, expr, out);
    FOR_NONZEROS (entry, expr->matrix)
        out[entry.row + entry.col * expr->rows] = box_of(entry.value);
    return LMI_OK;
}

static lmi_error find_value(Enclosure *enclosure, const Expr *expr, const Box **out)
{
    Box *entries = NULL;
    if (expr_step(expr) && expr_step(expr)->kind == STEP_CONSTANT) {
        *out = expr_step(expr)->boxes;
        return LMI_OK;
    }
    TRY(effort_hold(enclosure->effort, expr_size(expr)));
    ALLOCATE(enclosure->arena, entries, expr_size(expr));
    *out = entries;
    return work_out(enclosure, expr, entries);
}

static lmi_error keep_value(Enclosure *enclosure, const Expr *expr)
{
    RESERVE(enclosure->arena, enclosure->values, enclosure->room, enclosure->count + 1);
    TRY(find_value(enclosure, expr, &enclosure->values[enclosure->count]));
    return index_map_add(enclosure->arena, &enclosure->place_of_id, expr->id, enclosure->count++);
}

static lmi_error push(Enclosure *enclosure, const Expr *expr, Index *depth)
{
    if (!expr || value_of(enclosure, expr))
        return LMI_OK;
    RESERVE(enclosure->arena, enclosure->stack, enclosure->stack_room, *depth + 1);
    enclosure->stack[(*depth)++] = expr;
    return LMI_OK;
}

static lmi_error push_operands(Enclosure *enclosure, const Expr *expr, Index *depth)
{
    if (expr_use(expr))
        return push(enclosure, expr_use(expr)->argument, depth);
    if (expr_step(expr)) {
        TRY(push(enclosure, expr_step(expr)->a, depth));
        return push(enclosure, expr_step(expr)->b, depth);
    }
    for (Index k = 0; k < expr_operand_count(expr); k++)
        TRY(push(enclosure, expr_operand(expr, k), depth));
    return LMI_OK;
}

lmi_error enclose(Enclosure *enclosure, const Expr *expr, const Box **out)
{
    Index depth = 0;
    TRY(push(enclosure, expr, &depth));
    while (depth > 0) {
        const Expr *top = enclosure->stack[depth - 1];
        Index before = depth;
        TRY(push_operands(enclosure, top, &depth));
        if (depth > before)
            continue;
        if (!value_of(enclosure, top))
            TRY(keep_value(enclosure, top));
        depth--;
    }
    *out = value_of(enclosure, expr);
    return LMI_OK;
}
