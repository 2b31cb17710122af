/* Cones and their sources in words. */
#include <string.h>

#include "lang/polynomial/claim.h"
#include "src/explain/lowering/steps.h"

Phrase counted(Index count, const char *noun)
{
    int length = (int)strlen(noun);
    if (count != 1 && noun[length - 1] == 'y')
        return phrase("%ld %.*sies", count, length - 1, noun);
    return phrase("%ld %s%s", count, noun, plural(count));
}

void tally_cone(ConeTally *tally, const Cone *cone)
{
    Index *count = &tally->count[cone->kind];
    bool is_first = *count == 0;
    tally->least[cone->kind] = is_first ? cone->order : index_min(tally->least[cone->kind], cone->order);
    tally->most[cone->kind] = index_max(tally->most[cone->kind], cone->order);
    *count += cone->kind == CONE_FREE || cone->kind == CONE_NONNEGATIVE ? cone->order : 1;
}

static Phrase kind_in_words(const ConeTally *tally, ConeKind kind, Side side)
{
    static const char *const OF_DUAL[] = {"equality", "inequality", "second-order cone", "LMI"};
    static const char *const OF_PRIMAL[] = {"free variable", "nonnegative variable", "second-order cone",
                                            "semidefinite block"};
    Phrase count = counted(tally->count[kind], (side == SIDE_DUAL ? OF_DUAL : OF_PRIMAL)[kind]);
    if (kind == CONE_FREE || kind == CONE_NONNEGATIVE)
        return count;
    const char *measure = kind == CONE_SEMIDEFINITE ? "order" : "length";
    if (tally->least[kind] == tally->most[kind])
        return phrase("%s of %s %ld", count.text, measure, tally->most[kind]);
    return phrase("%s of %ss %ld to %ld", count.text, measure, tally->least[kind], tally->most[kind]);
}

void describe_tally(Document *document, const ConeTally *tally, Side side)
{
    int left = 0;
    for (int kind = 0; kind < CONE_KINDS; kind++)
        left += tally->count[kind] > 0;
    if (left == 0)
        document_text(document, "nothing");
    for (int kind = CONE_KINDS - 1; kind >= 0; kind--) {
        if (tally->count[kind] == 0)
            continue;
        document_text(document, "%s", kind_in_words(tally, (ConeKind)kind, side).text);
        if (--left > 0)
            document_text(document, "%s", left == 1 ? " and " : ", ");
    }
}

void describe_cones(Document *document, const Cone *cones, Index count, Side side)
{
    ConeTally tally = {0};
    for (Index k = 0; k < count; k++)
        tally_cone(&tally, &cones[k]);
    describe_tally(document, &tally, side);
}

void quote_node(Document *document, const Model *model, const Node *node)
{
    document_code(document,
                  arena_format(document->arena, "%s", quote(&(Faults){.source = &model->source}, node).text));
}

Phrase line_of(const Model *model, const Node *node)
{
    if (node->source == model->script.root->source)
        return phrase("%d", node->line);
    return phrase("%d of %s", node->line, last_in_path(node->source->name));
}

void name_constraint(Document *document, const Model *model, Index constraint)
{
    const Constraint *own = &model->constraints[constraint];
    const char *label = model->summary.constraints[constraint].label;
    if (label) {
        document_code(document, label);
    } else if (own->claim && !own->claim->quantifier) {
        document_code(document, arena_format(document->arena, "%s is sos",
                                             quote(&(Faults){.source = &model->source}, own->node).text));
    } else if (own->node->kind == NODE_NAME) {
        document_code(document, arena_format(document->arena, "%s : psd", own->node->text));
    } else {
        Node link = *own->node; /* of a chain such as a <= b <= c */
        if (node_is_relation(link.left))
            link.span.begin = link.left->right->span.begin;
        quote_node(document, model, &link);
    }
}

/* A cone of the program itself. */
static const Use *use_bounded_by(const Model *model, Index cone)
{
    for (Index k = 0; k < model->graph.use_count; k++) {
        const AddedCones *added = &model->lowering->added_cones[k];
        if (cone >= added->first && cone < added->first + added->count)
            return model->graph.uses[k];
    }
    return NULL;
}

void name_source(Document *document, const Model *model, const Problem *problem, Index cone)
{
    Index source = problem->cones[cone].source;
    bool is_program = problem->cones == model->lowering->program.problem.cones;
    const Use *use = is_program ? use_bounded_by(model, cone) : NULL;
    if (use) {
        quote_node(document, model, use->node);
    } else if (source == NO_INDEX) {
        document_text(document, "the free unknowns");
    } else if (source >= model->summary.constraint_count) {
        document_text(document, "%s",
                      problem->cones[cone].kind == CONE_FREE ? "the steps of a recursion"
                                                             : "the bound on a function");
    } else {
        name_constraint(document, model, source);
        const Constraint *constraint = &model->constraints[source];
        if (constraint->pass)
            document_text(document, " with %s", pass_indices(constraint->pass).text);
        else if (constraint->node->kind == NODE_NAME &&
                 constraint->expr->variable->title[strlen(constraint->node->text)])
            document_text(document, " for %s", constraint->expr->variable->title);
    }
}
