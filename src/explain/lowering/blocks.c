/* Which blocks each line of the model produced. */
#include "src/explain/lowering/steps.h"

enum { MOST_LINES = 24 };

/* All that one relation or function in the text produced, over the passes of its loops. */
typedef struct {
    const Node *node;
    Index constraint;         /* the first, or NO_INDEX for a function */
    Index first, last, count; /* of its cones */
    ConeTally tally;
} Product;

typedef struct {
    Arena *arena;
    Product *products;
    Index count, room;
    IndexMap place_of_node;
} Products;

static lmi_error find_product(Products *all, const Node *node, Index constraint, Product **out)
{
    Index key = address_key(node);
    Index place = index_map_find(&all->place_of_node, key);
    if (place == NO_INDEX) {
        place = all->count++;
        TRY(index_map_add(all->arena, &all->place_of_node, key, place));
        RESERVE(all->arena, all->products, all->room, all->count);
        all->products[place] = (Product){.node = node, .constraint = constraint};
    }
    *out = &all->products[place];
    return LMI_OK;
}

static void add_cone(Product *product, const Problem *problem, Index cone)
{
    product->first = product->count == 0 ? cone : index_min(product->first, cone);
    product->last = index_max(product->last, cone);
    product->count++;
    tally_cone(&product->tally, &problem->cones[cone]);
}

static lmi_error gather(const Model *model, Products *all)
{
    const Lowering *lowering = model->lowering;
    const Problem *problem = &lowering->program.problem;
    Product *product = NULL;
    for (Index k = 0; k < model->summary.constraint_count; k++) {
        Index cone = lowering->origins[k].cone;
        TRY(find_product(all, model->constraints[k].node, k, &product));
        if (problem->cones[cone].source == k)
            add_cone(product, problem, cone);
        else if (product->count == 0)
            product->first = cone;
    }
    for (Index k = 0; k < model->graph.use_count; k++) {
        const AddedCones *added = &lowering->added_cones[k];
        if (added->count == 0)
            continue;
        TRY(find_product(all, model->graph.uses[k]->node, NO_INDEX, &product));
        AddedCones further = lowering->quadrature_cones ? lowering->quadrature_cones[k] : (AddedCones){0};
        for (Index c = 0; c < added->count + further.count; c++)
            add_cone(product, problem,
                     c < added->count ? added->first + c : further.first + c - added->count);
    }
    return LMI_OK;
}

static Phrase block_numbers(const Product *product)
{
    if (product->count <= 1)
        return phrase("%ld", product->first + 1);
    if (product->count == 2)
        return phrase("%ld, %ld", product->first + 1, product->last + 1);
    if (product->count == product->last - product->first + 1)
        return phrase("%ld to %ld", product->first + 1, product->last + 1);
    return phrase("%ld among %ld to %ld", product->count, product->first + 1, product->last + 1);
}

static void write_product(Document *document, const Model *model, const Product *product)
{
    document_begin(document, PIECE_ROW);
    document_block(document, PIECE_CELL, "%s", line_of(model, product->node).text);
    document_begin(document, PIECE_CELL);
    if (product->constraint == NO_INDEX)
        quote_node(document, model, product->node);
    else
        name_constraint(document, model, product->constraint);
    document_begin(document, PIECE_CELL);
    if (product->count == 0)
        document_text(document, "nothing new");
    else
        describe_tally(document, &product->tally, SIDE_DUAL);
    if (product->count > 0 && product->constraint != NO_INDEX &&
        model->constraints[product->constraint].strict)
        document_text(document, ", strict");
    document_block(document, PIECE_CELL, "%s", block_numbers(product).text);
}

static bool has_whole_variable(const Model *model)
{
    for (Index k = 0; k < model->summary.constraint_count; k++)
        if (constraint_whole_variable(&model->constraints[k]))
            return true;
    return false;
}

lmi_error write_blocks(Document *document, const Model *model)
{
    Products all = {0};
    TRY(arena_child(document->arena, &all.arena));
    TRY(gather(model, &all));
    document_block(document, PIECE_SUBSECTION, "The blocks");
    if (all.count == 0) {
        document_block(document, PIECE_PARAGRAPH, "There are none: the model has no constraints.");
    } else {
        document_block(document, PIECE_PARAGRAPH, "Each constraint becomes a block of a matrix ");
        document_math(document, formula_name(document->arena, "Z"));
        document_text(document,
                      ": its larger side minus its smaller side, or the left minus the right for an "
                      "equality. A block of scalar constraints has a row for each.");
        if (has_whole_variable(model) && all.count > 1)
            document_text(document, " A block that is a whole variable comes after the others.");
        document_head_row(document, (const char *[]){"Line", "Source", "Became", "Block", NULL});
    }
    for (Index k = 0; k < index_min(all.count, MOST_LINES); k++)
        write_product(document, model, &all.products[k]);
    if (all.count > MOST_LINES)
        document_block(document, PIECE_PARAGRAPH, "The table leaves out %s.",
                       counted(all.count - MOST_LINES, "more source").text);
    arena_free(all.arena);
    return LMI_OK;
}
