/* What presolve and balancing did, read from the links that they made. */
#include <math.h>

#include "src/explain/lowering/steps.h"
#include "src/prepare/components.h"
#include "src/prepare/face.h"
#include "src/prepare/redundant.h"
#include "src/prepare/scaling.h"

enum { MOST_BLOCKS = 6, MOST_DROPPED = 4 };

static void write_split(Document *document, const Model *model, const Reduction *link, Index k)
{
    const Problem *old = &link->origin->problem;
    const Components *split = components_of(link) + k;
    Index end = k + 1 < old->cone_count ? split[1].first_cone : link->problem.cone_count;
    document_block(document, PIECE_ITEM, "Block %ld, from ", k + 1);
    name_source(document, model, old, k);
    if (end == split->first_cone) {
        document_text(document, ", has no unknown and holds, so it is dropped.");
        return;
    }
    document_text(document, ", becomes ");
    describe_cones(document, link->problem.cones + split->first_cone, end - split->first_cone, SIDE_DUAL);
    document_text(document, ".");

    if (old->cones[k].kind == CONE_SEMIDEFINITE && split->parts.count + split->scalar_count > 1)
        document_text(document, " No entry joins these parts, so each can hold by itself.");
    Index kept = split->scalar_count + (split->parts.start ? split->parts.start[split->parts.count] : 0);
    if (kept < old->cones[k].order)
        document_text(document, " Presolve drops %s that no unknown is in.",
                      counted(old->cones[k].order - kept, "row").text);
}

/* Earlier faces come first. Returns how many blocks were named. */
static Index write_faces(Document *document, const Model *model, const Reduction *link)
{
    const Face *face = face_of(link);
    if (!face)
        return 0;
    const Problem *old = &link->origin->problem;
    Index named = write_faces(document, model, link->origin);
    for (Index k = 0; k < old->cone_count && named < MOST_BLOCKS; k++) {
        Index removed = 0;
        for (Index i = 0; i < old->cones[k].order && face->cones[k].is_removed; i++)
            removed += face->cones[k].is_removed[i];
        if (removed == 0)
            continue;
        named++;
        document_block(document, PIECE_ITEM, "Block %ld, from ", k + 1);
        name_source(document, model, old, k);
        document_text(document, ", loses %s. %s", counted(removed, "row").text,
                      old->cones[k].kind == CONE_SEMIDEFINITE
                          ? "A diagonal entry is always zero, which forces the rest of its row to zero."
                          : "The other constraints leave no slack there, so it is an equality.");
    }
    return named;
}

static void write_splitting(Document *document, const Model *model, const Reduction *link)
{
    const Components *plan = components_of(link);
    Index changed = 0;
    for (Index k = 0; k < link->origin->problem.cone_count; k++)
        if (!plan[k].unchanged && changed++ < MOST_BLOCKS)
            write_split(document, model, link, k);
    if (changed > MOST_BLOCKS)
        document_block(document, PIECE_ITEM, "Presolve splits or trims %s.",
                       counted(changed - MOST_BLOCKS, "more block").text);
}

static void write_dropped_unknowns(Document *document, const Model *model, const Reduction *link)
{
    const Index *kept = unknowns_kept_by(link);
    Index count = problem_constraints(&link->origin->problem);
    Index dropped = count - problem_constraints(&link->problem);
    if (dropped == 0)
        return;
    document_block(document, PIECE_ITEM, "%s can do nothing that the others cannot, and %s set to 0: ",
                   counted(dropped, "unknown").text, dropped == 1 ? "is" : "are");
    for (Index j = 0, shown = 0; j < count && shown < MOST_DROPPED; j++) {
        if (kept[j] != NO_INDEX)
            continue;
        if (shown++ > 0)
            document_text(document, "; ");
        name_unknown(document, model, j);
    }
    document_text(document, "%s.", dropped > MOST_DROPPED ? "; and more" : "");
}

static void write_reduction(Document *document, const Model *model, const Reduction *link)
{
    Index equalities = problem_entries(&link->origin->problem) - problem_entries(&link->problem);
    if (equalities > 0)
        document_block(
            document, PIECE_ITEM, "%s from the others, and %s dropped.",
            phrase("%s follow%s", counted(equalities, "equality").text, equalities == 1 ? "s" : "").text,
            equalities == 1 ? "is" : "are");
    write_dropped_unknowns(document, model, link);
}

static void write_rule(Document *document)
{
    Arena *arena = document->arena;
    const Formula *a = formula_subscript(arena, NAME("A"), NAME("i"));
    const Formula *b = formula_subscript(arena, NAME("b"), NAME("i"));
    const Formula *s = formula_subscript(arena, NAME("s"), NAME("i"));
    const Formula *y = formula_subscript(arena, NAME("y"), NAME("i"));
    const Formula *d = NAME("D");
    document_display(document, ROW(arena, ROW(arena, NAME("C"), SYMBOL("←"), NAME("sigma"), d, NAME("C"), d),
                                   SYMBOL(","), ROW(arena, a, SYMBOL("←"), s, d, a, d), SYMBOL(","),
                                   ROW(arena, b, SYMBOL("←"), NAME("omega"), s, b)));
    document_block(document, PIECE_PARAGRAPH, "with a diagonal matrix D. So the old ");
    document_math(document, y);
    document_text(document, " is the new one times ");
    document_math(document, ROW(arena, s, SYMBOL("/"), NAME("sigma")));
    document_text(document, ". Each number is multiplied by a power of two, so nothing is rounded.");
}

/* The factors of some exponents: each if they are few, else their range. */
static lmi_error write_factors(Document *document, const Formula *name, const double *exponents, Index count,
                               bool is_small)
{
    Arena *arena = document->arena;
    double *factors = NULL;
    double least = INFINITY;
    double most = 0;
    ALLOCATE(arena, factors, count);
    for (Index k = 0; k < count; k++) {
        factors[k] = exp2(exponents[k]);
        least = fmin(least, factors[k]);
        most = fmax(most, factors[k]);
    }
    if (count == 0)
        return LMI_OK;
    document_begin(document, PIECE_ITEM);
    document_math(document, name);
    document_text(document, ": ");
    if (least == most)
        document_text(document, "%s%.6g", count > 1 ? "all " : "", most);
    else if (is_small)
        document_math(document, typeset_column(arena, factors, count));
    else
        document_text(document, "from %.6g to %.6g", least, most);
    return LMI_OK;
}

/* A second-order cone has one factor for all its rows. */
static lmi_error row_exponents(Arena *arena, const Problem *problem, const Scaling *scaling, double **out,
                               Index *count)
{
    Index room = 0;
    *out = NULL;
    *count = 0;
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        RESERVE(arena, *out, room, *count + cone->order);
        for (Index i = 0; i < cone->order; i++)
            (*out)[(*count)++] =
                scaling->exponent[scaling->first_line[k] + (cone->kind == CONE_SECOND_ORDER ? 0 : i)];
    }
    return LMI_OK;
}

static lmi_error write_balancing(Document *document, const Reduction *link)
{
    Arena *arena = document->arena;
    const Scaling *scaling = scaling_of(link);
    const Problem *problem = &link->problem;
    bool is_small = data_is_small(problem);
    double *rows = NULL;
    Index row_count = 0;
    TRY(row_exponents(arena, problem, scaling, &rows, &row_count));
    document_block(document, PIECE_PARAGRAPH,
                   "Balancing brings the numbers near 1, so that the model's units do not matter. It sets");
    write_rule(document);
    TRY(write_factors(document, ROW(arena, WORD("diag"), notation_parentheses(arena, NAME("D"))), rows,
                      row_count, is_small));
    TRY(write_factors(document, NAME("s"), scaling->exponent + scaling->line_count,
                      problem_constraints(problem), is_small));
    TRY(write_factors(document, NAME("sigma"), &scaling->exponent[scaling->count - 1], 1, true));
    return write_factors(document, NAME("omega"), &scaling->objective, 1, true);
}

lmi_error write_presolve(Document *document, const Model *model, const Links *links)
{
    document_block(document, PIECE_SUBSECTION, "Presolve and balancing");
    if (links->face)
        write_faces(document, model, links->face);
    if (links->split)
        write_splitting(document, model, links->split);
    if (links->scaled)
        TRY(write_balancing(document, links->scaled));
    else
        document_block(document, PIECE_PARAGRAPH,
                       "The numbers are well scaled, so balancing leaves them alone.");
    if (links->reduced) {
        document_block(document, PIECE_PARAGRAPH, "Then presolve removes what is redundant.");
        write_reduction(document, model, links->reduced);
    }
    if (links->face || links->split || links->reduced)
        document_block(document, PIECE_PARAGRAPH, "What is left keeps its order, and is numbered anew.");
    else
        document_block(document, PIECE_PARAGRAPH, "Presolve finds nothing to split or to drop.");
    return LMI_OK;
}
