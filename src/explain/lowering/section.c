/* From the model to the solver's data, along the path that a solve takes. */
#include "src/explain/lowering/steps.h"
#include "src/prepare/components.h"
#include "src/prepare/face.h"
#include "src/prepare/redundant.h"
#include "src/prepare/scaling.h"

static lmi_error find_links(Arena *arena, const Subject *subject, Links *out)
{
    *out = (Links){0};
    TRY(formulate(arena, &subject->program->problem, true, subject->options, &out->formulation, NULL));
    for (const Reduction *link = out->formulation.presolved; link->origin; link = link->origin) {
        if (components_of(link))
            out->split = link;
        else if (face_of(link))
            out->face = out->face ? out->face : link;
        else if (scaling_of(link))
            out->scaled = link;
        else if (unknowns_kept_by(link))
            out->reduced = link;
        else
            out->converted = link;
    }
    out->presolved = &(out->converted ? out->converted->origin : out->formulation.presolved)->problem;
    return LMI_OK;
}

/* The program as it is can be checked against the model by hand. Where the primal form is used, its own data
 * come later, and these would only repeat the blocks. */
static void write_program(Document *document, const Model *model, Form form)
{
    Arena *arena = document->arena;
    const Program *program = &model->lowering->program;
    const Problem *problem = &program->problem;
    document_block(document, PIECE_SUBSECTION, "The standard form");
    document_block(document, PIECE_PARAGRAPH,
                   "Every block is affine in the unknowns, so the model has become");
    document_display(document,
                     ROW(arena, WORD("maximize"), formula_superscript(arena, NAME("b"), SYMBOL("⊤")),
                         NAME("y"), WORD("subject to"), NAME("Z"), SYMBOL("="), NAME("C"), SYMBOL("−"),
                         typeset_combination(arena, "y"), SYMBOL("⪰"), notation_count(arena, 0)));
    document_block(document, PIECE_PARAGRAPH,
                   "where ⪰ stands for each block's own condition. C holds the constant terms, and ");
    document_math(document, formula_subscript(arena, NAME("A"), NAME("i")));
    document_text(document, " the coefficients of ");
    document_math(document, formula_subscript(arena, NAME("y"), NAME("i")));
    document_text(document, " with their signs changed. These letters belong to the form, not to the model.");
    if (program->has_objective)
        write_objective_value(document, program, problem);
    else
        document_text(document, " With nothing to optimize, b is zero.");
    if (form == FORM_PRIMAL)
        return;
    if (data_is_small(problem))
        write_data(document, model, problem);
    else
        summarize_data(document, problem);
}

lmi_error explain_lowering(Document *document, const Subject *subject)
{
    const Model *model = subject->model;
    Arena *scratch = NULL;
    Links links;
    TRY(arena_child(document->arena, &scratch));
    TRY(find_links(scratch, subject, &links));

    write_unknowns(document, model);
    TRY(write_blocks(document, model));
    write_rewrites(document, model);
    write_slacks(document, model);
    write_program(document, model, links.formulation.form);
    TRY(write_presolve(document, model, &links));
    TRY(write_form(document, subject, &links));
    if (problem_has_strict_cone(&links.formulation.presolved->problem))
        write_margin(document, subject->program, &links.formulation.presolved->problem);
    arena_free(scratch);
    return LMI_OK;
}
