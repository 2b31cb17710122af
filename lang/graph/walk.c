#include "lang/graph/keys.h"
#include "lang/graph/rules.h"
#include "lang/syntax/limits.h"

/* A matrix this small is taken to be full, without a look at its operands. */
enum { SMALL_SIZE = 16 };

lmi_error walk_facts(Walk *walk, const Expr *expr, Facts **out)
{
    RESERVE(walk->arena, walk->facts, walk->fact_room, expr->id + 1);
    if (!walk->facts[expr->id])
        ALLOCATE(walk->arena, walk->facts[expr->id], 1);
    *out = walk->facts[expr->id];
    return LMI_OK;
}

lmi_error walk_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    Index before = walk->term_count;
    TRY(operation_of(expr)->terms(walk, expr, row, col));
    return walk_spend(walk, 30 + 15 * (double)(walk->term_count - before));
}

static bool is_known(const Walk *walk, const Expr *expr)
{
    if (!expr || expr_size(expr) <= SMALL_SIZE)
        return true;
    return expr->id < walk->fact_room && walk->facts[expr->id] && walk->facts[expr->id]->has_pattern;
}

static Pattern known_pattern(const Walk *walk, const Expr *expr)
{
    return expr_size(expr) <= SMALL_SIZE ? (Pattern){expr_size(expr), NULL} : walk->facts[expr->id]->pattern;
}

Pattern marks_known(const Marks *marks, const Expr *operand)
{
    return known_pattern(marks->walk, operand);
}

bool marks_expect(Marks *marks, double count)
{
    double most = fmin((double)expr_size(marks->expr) / 2, 2.0 * MOST_ENTRIES);
    marks->is_full |= (double)marks->count + count > most;
    return !marks->is_full;
}

lmi_error marks_add(Marks *marks, Index row, Index col)
{
    TRY(walk_spend(marks->walk, 20));
    RESERVE(marks->scratch, marks->places, marks->room, marks->count + 1);
    marks->places[marks->count++] = row + col * marks->expr->rows;
    return LMI_OK;
}

static lmi_error apply_pattern_rule(Walk *walk, const Expr *expr)
{
    Marks marks = {.walk = walk, .expr = expr};
    Facts *facts = NULL;
    TRY(walk_facts(walk, expr, &facts));
    TRY(walk_spend(walk, 200 + 20 * (double)expr_operand_count(expr)));
    TRY(arena_child(walk->arena, &marks.scratch));
    if (expr->operand)
        marks.operand = known_pattern(walk, expr->operand);
    TRY(operation_of(expr)->pattern(&marks));
    facts->pattern = (Pattern){expr_size(expr), NULL};
    if (!marks.is_full) {
        TRY(keys_sort(marks.scratch, marks.places, &marks.count));
        facts->pattern.count = marks.count;
        DUPLICATE(walk->arena, facts->pattern.places, marks.places, marks.count);
    }
    facts->has_pattern = true;
    arena_free(marks.scratch);
    return LMI_OK;
}

typedef struct {
    const Expr *expr;
    Index next_operand;
} Visit;

/* Operands first, on a stack of our own: a graph may be very deep. */
static lmi_error find_patterns(Walk *walk, const Expr *root)
{
    Arena *scratch = NULL;
    Visit *stack = NULL;
    Index room = 0;
    TRY(arena_child(walk->arena, &scratch));
    RESERVE(scratch, stack, room, 1);
    stack[0] = (Visit){root, 0};
    for (Index depth = 1; depth > 0;) {
        Visit *top = &stack[depth - 1];
        if (top->next_operand == expr_operand_count(top->expr)) {
            TRY(apply_pattern_rule(walk, top->expr));
            depth--;
            continue;
        }
        const Expr *operand = expr_operand(top->expr, top->next_operand++);
        if (!is_known(walk, operand)) {
            RESERVE(scratch, stack, room, depth + 1);
            stack[depth++] = (Visit){operand, 0};
        }
    }
    arena_free(scratch);
    return LMI_OK;
}

lmi_error walk_pattern(Walk *walk, const Expr *expr, Pattern *out)
{
    if (!is_known(walk, expr))
        TRY(find_patterns(walk, expr));
    *out = known_pattern(walk, expr);
    return LMI_OK;
}

lmi_error walk_transposed_pattern(Walk *walk, const Expr *expr, Pattern *out)
{
    TRY(walk_pattern(walk, expr, out));
    if (!out->places)
        return LMI_OK;
    Facts *facts = NULL;
    TRY(walk_facts(walk, expr, &facts));
    if (!facts->transposed.places) {
        Index *places = NULL;
        TRY(walk_spend(walk, 20 * (double)out->count));
        ALLOCATE(walk->arena, places, out->count);
        for (Index k = 0; k < out->count; k++)
            places[k] = out->places[k] / expr->rows + out->places[k] % expr->rows * expr->cols;
        TRY(keys_sort(walk->arena, places, &out->count));
        facts->transposed = (Pattern){out->count, places};
    }
    *out = facts->transposed;
    return LMI_OK;
}
