/* The rules that make up the table of operations. */
#ifndef LMI_LANG_GRAPH_RULES_H
#define LMI_LANG_GRAPH_RULES_H

#include "lang/graph/walk.h"

/* A pattern in the making. It gives up and holds everything once that is no worse. */
typedef struct {
    Walk *walk;
    Arena *scratch;
    const Expr *expr;
    Pattern operand; /* of expr->operand */
    bool is_full;
    Index *places;
    Index count, room;
} Marks;

typedef lmi_error TermRule(Walk *walk, const Expr *expr, Index row, Index col);
typedef lmi_error PatternRule(Marks *marks);

typedef struct {
    TermRule *terms;
    PatternRule *pattern;
} Operation;

const Operation *operation_of(const Expr *expr);

TermRule sum_terms, product_terms, entrywise_terms, kron_terms, inner_product_terms, trace_terms,
    transpose_terms, conjugate_terms, part_terms, reshape_terms, select_terms, band_terms, diagonal_of_terms,
    from_diagonal_terms, blocks_terms, patch_terms;

PatternRule constant_pattern, variable_pattern, sum_pattern, product_pattern, entrywise_pattern, kron_pattern,
    same_pattern, transpose_pattern, select_pattern, band_pattern, diagonal_of_pattern, from_diagonal_pattern,
    blocks_pattern, patch_pattern;

static inline lmi_error push_term(Walk *walk, const Expr *operand, Index row, Index col, Scalar factor)
{
    if (factor == 0)
        return LMI_OK;
    RESERVE(walk->arena, walk->terms, walk->term_room, walk->term_count + 1);
    walk->terms[walk->term_count++] = (Term){operand, row, col, factor, false};
    return LMI_OK;
}

/* The pattern of an operand of the expression being marked. */
Pattern marks_known(const Marks *marks, const Expr *operand);

/* Announces this many more marks. False if the pattern is full, so that there is no need to make them. */
bool marks_expect(Marks *marks, double count);
lmi_error marks_add(Marks *marks, Index row, Index col);

#endif
