/* The choice between the two standard forms, and the margin problem. */
#include "src/prepare/form.h"

#include "src/explain/lowering/steps.h"
#include "src/linalg/vector.h"

static void write_size(Document *document, Form form, FormSize size)
{
    document_begin(document, PIECE_ROW);
    document_block(document, PIECE_CELL, "%s", form_name(form));
    document_block(document, PIECE_CELL, "%ld", size.constraints);
    document_block(document, PIECE_CELL, "%ld", size.free_variables);
    document_block(document, PIECE_CELL, "%ld", form_total(size));
}

static lmi_error write_choice(Document *document, const Options *options, const Links *links)
{
    Arena *arena = document->arena;
    FormSize primal;
    FormSize dual;
    Form form = links->formulation.form;
    TRY(count_forms(arena, links->presolved, &primal, &dual));
    document_begin(document, PIECE_HEAD_ROW);
    document_block(document, PIECE_CELL, "Form");
    document_block(document, PIECE_CELL, "Matrices ");
    document_math(document, formula_subscript(arena, NAME("A"), NAME("i")));
    document_block(document, PIECE_CELL, "Free variables");
    document_block(document, PIECE_CELL, "Total");
    write_size(document, FORM_PRIMAL, primal);
    write_size(document, FORM_DUAL, dual);
    document_block(document, PIECE_PARAGRAPH, "The %s form is used, ", form_name(form));
    if (options->form != FORM_AUTO) {
        document_text(document, "as ");
        document_code(document, form == FORM_PRIMAL ? "--form primal" : "--form dual");
        document_text(document, " asks.");
    } else {
        document_text(document, "%s",
                      form_total(primal) == form_total(dual) ? "as it is in a tie."
                      : form == FORM_DUAL && form_total(dual) > form_total(primal)
                          ? "since its open blocks split into small cliques."
                          : "since its total is smaller.");
    }
    return LMI_OK;
}

static void write_both_forms(Document *document)
{
    Arena *arena = document->arena;
    const Formula *a = formula_subscript(arena, NAME("A"), NAME("i"));
    const Formula *zero = notation_count(arena, 0);
    document_block(
        document, PIECE_PARAGRAPH,
        "A solver takes a problem in one of two forms. The dual form is the one above. The primal form is");
    document_display(document,
                     ROW(arena, WORD("minimize"),
                         formula_fenced(arena, "⟨", ROW(arena, NAME("C"), SYMBOL(","), NAME("X")), "⟩"),
                         WORD("subject to"),
                         formula_fenced(arena, "⟨", ROW(arena, a, SYMBOL(","), NAME("X")), "⟩"), SYMBOL("="),
                         formula_subscript(arena, NAME("b"), NAME("i")), SYMBOL(","), NAME("X"), SYMBOL("⪰"),
                         zero));
    document_block(document, PIECE_PARAGRAPH,
                   "with data of its own. This X is the form's, not a variable of the model: it holds all "
                   "the blocks. A block that only restates its unknowns, such as a semidefinite variable, "
                   "adds no equality; any other adds one for each entry, and each equality has a matrix ");
    document_math(document, a);
    document_text(document, ". In the dual form each unknown and each open entry adds a matrix ");
    document_math(document, a);
    document_text(document, ", and each equality a free variable.");
}

static void write_conversion(Document *document, const Reduction *link)
{
    const Problem *old = &link->origin->problem;
    Index added = problem_constraints(&link->problem) - problem_constraints(old);
    if (link->problem.cone_count > old->cone_count)
        document_block(
            document, PIECE_PARAGRAPH,
            "This form would make a sparse block dense, so such a block is split into its cliques first.");
    else
        document_block(document, PIECE_PARAGRAPH,
                       "Some entries that a sparse block leaves out need unknowns of their own here.");
    document_text(document, " That adds %s.", counted(added, "unknown").text);
}

static void write_solver_data(Document *document, const Model *model, const Links *links)
{
    const Problem *solved = &links->formulation.standard->problem;
    bool is_primal = links->formulation.form == FORM_PRIMAL;
    Index m = problem_constraints(solved);
    document_block(document, PIECE_SUBSECTION, "What the solver gets");
    if (is_primal)
        document_block(document, PIECE_PARAGRAPH, "It gets %s on an X with ", counted(m, "equality").text);
    else
        document_block(document, PIECE_PARAGRAPH, "It gets %s in ", counted(m, "unknown").text);
    describe_cones(document, solved->cones, solved->cone_count, is_primal ? SIDE_PRIMAL : SIDE_DUAL);
    document_text(document, ".");
    if (!is_primal && links->formulation.presolved == links->formulation.input) {
        document_text(document, " The data are exactly those above.");
        return;
    }
    if (is_primal)
        document_text(
            document,
            " The blocks of X are those of Z as presolve and balancing left them, without the equalities.");
    if (is_primal && solved->cone_count > 0 && solved->cones[solved->cone_count - 1].kind == CONE_FREE)
        document_text(document, " The unknowns that no block determines come last, as the free variables.");
    if (model->lowering->program.has_objective)
        write_objective_value(document, &model->lowering->program, solved);
    if (data_is_small(solved))
        write_data(document, model, solved);
    else
        summarize_data(document, solved);
}

lmi_error write_form(Document *document, const Subject *subject, const Links *links)
{
    document_block(document, PIECE_SUBSECTION, "The choice of form");
    write_both_forms(document);
    TRY(write_choice(document, subject->options, links));
    if (links->converted)
        write_conversion(document, links->converted);
    write_solver_data(document, subject->model, links);
    return LMI_OK;
}

void write_margin(Document *document, const Program *program, const Problem *balanced)
{
    Arena *arena = document->arena;
    bool has_constants = vector_largest(problem_entries(balanced), balanced->c) > 0;
    const Formula *one = notation_count(arena, 1);
    const Formula *t = NAME("t");
    const Formula *tau = NAME("tau");
    const Formula *slack = has_constants
                               ? ROW(arena, tau, NAME("C"), SYMBOL("−"), typeset_combination(arena, "u"))
                               : ROW(arena, SYMBOL("−"), typeset_combination(arena, "u"));
    document_block(document, PIECE_SUBSECTION, "Strict inequalities");
    document_block(document, PIECE_PARAGRAPH,
                   "A solver cannot tell ≻ from ⪰. So it first looks for the largest margin t, with the "
                   "blocks of Z as presolve and balancing left them:");
    document_display(document, ROW(arena, WORD("maximize"), t));
    document_display(document, ROW(arena, slack, SYMBOL("⪰"), t, NAME("I")));
    document_text(document, "in the strict blocks; with 0 for t in the others");
    document_display(document,
                     ROW(arena, has_constants ? ROW(arena, t, SYMBOL("≤"), tau) : t, SYMBOL("≤"), one,
                         SYMBOL(","),
                         formula_fenced(arena, "|", formula_subscript(arena, NAME("u"), NAME("i")), "|"),
                         SYMBOL("≤"), one));
    document_text(document, "to keep t finite");
    document_block(document, PIECE_PARAGRAPH, "If t is positive, then ");
    document_math(document, ROW(arena, NAME("y"), SYMBOL("="),
                                has_constants ? ROW(arena, NAME("u"), SYMBOL("/"), tau) : NAME("u")));
    document_text(
        document, " satisfies the model strictly. If not, the multipliers prove that no point does. %s",
        program->has_objective
            ? "The objective is optimized afterwards, and that point keeps the answer strictly feasible."
            : "The model has no objective, so this is the problem that is solved.");
}
