/* What a reader must be told about a dual, for the section and for the heading of the written model. */
#include <string.h>

#include "lang/polynomial/relaxed.h"
#include "src/explain/dual/dual.h"
#include "src/explain/render/escape.h"

enum { MOST_NAMED = 6, COMMENT_WIDTH = 98 };

const char *statement_title(Algebra *a, const Statement *statement)
{
    if (statement->label)
        return statement->label;
    if (!statement->node)
        return statement->count > 0 ? "the other constraints" : "the convex functions";
    if (statement->node->kind == NODE_MINIMIZE || statement->node->kind == NODE_MAXIMIZE)
        return "the objective";
    const Node *node = statement->node;
    for (const Path *path = statement->path; path; path = path->outer)
        node = path->call;
    return algebra_text(a, "line %d", node->line);
}

static void note(const Dual *d, Syms *notes, const char *text)
{
    syms_add(d->algebra, notes, sym_scalar(d->algebra, text));
}

static void note_fallback(const Dual *d, Syms *notes, const Statement *statement, Index *count)
{
    Algebra *a = d->algebra;
    if (!is_in_standard_form(d, statement) || ++*count > MOST_NAMED)
        return;
    const char *cause = statement->refusal ? algebra_text(a, ", because of %s", statement->refusal) : "";
    note(d, notes,
         algebra_text(a, "No matrix form was found for %s%s.", statement_title(a, statement), cause));
}

static void note_fallbacks(const Dual *d, Syms *notes)
{
    Index count = 0;
    if (d->primal->is_bare) {
        note(d, notes,
             "The whole model is dualized in the standard form, with the solver's numbers. So this dual "
             "holds for these data only.");
        return;
    }
    note_fallback(d, notes, &d->primal->objective, &count);
    for (const Statement *statement = d->primal->statements; statement; statement = statement->next)
        note_fallback(d, notes, statement, &count);
    if (count > MOST_NAMED)
        note(d, notes, algebra_text(d->algebra, "Nor was one found for %ld more.", count - MOST_NAMED));
    if (count > 0)
        note(
            d, notes,
            "That part is dualized in the standard form: each name that ends in _rest is a sum of "
            "multipliers with the solver's numbers as coefficients. So this dual holds for these data only.");
    else if (d->primal->is_partial)
        note(d, notes, "These data skip a part of the model, so this dual holds for these data only.");
}

static void note_alternative(const Dual *d, Syms *notes, bool has_strict, bool has_others)
{
    const Bisection *bisection = &d->primal->model->summary.bisection;
    if (bisection->name)
        note(d, notes,
             algebra_text(
                 d->algebra,
                 "A bisection has no one dual. This is for the step with %s = %s, which is now a parameter.",
                 bisection->name, number_text(d->algebra, bisection->trial)));
    note(d, notes,
         "With no objective, the dual is a theorem of alternatives: any solution of it proves that the model "
         "is infeasible.");
    if (has_strict && !has_others)
        note(d, notes, "As all constraints are strict, exactly one of the two has a solution.");
    else
        note(d, notes,
             "If it has no solution, the model is feasible, or an arbitrarily small change of its constant "
             "terms makes it so.");
}

Syms dual_notes(const Dual *d)
{
    const Model *model = d->primal->model;
    Syms notes = {0};
    bool has_strict = false;
    bool has_others = false;
    for (Index k = 0; k < model->summary.constraint_count; k++) {
        has_strict |= model->constraints[k].strict;
        has_others |= !model->constraints[k].strict || model->constraints[k].expr->is_curved;
    }
    if (model_has_for_all(model))
        note(d, &notes,
             "Here \"the model\" is the program that stands in for it, in which each \"for all\" has been "
             "replaced.");
    if (!model->objective)
        note_alternative(d, &notes, has_strict, has_others);
    else
        note(d, &notes,
             algebra_text(
                 d->algebra,
                 "Every solution of its constraints bounds the model's optimum from %s. The best bound "
                 "is that optimum if some point of the model meets every inequality strictly.",
                 model_maximizes(model) ? "above" : "below"));
    if (model->objective && has_strict)
        note(d, &notes,
             "Strict inequalities are dualized as if they were not strict, which leaves the optimum as it is "
             "if the model is feasible.");
    if (model->objective && model->within > 0)
        note(d, &notes, "The model's \"within\" plays no part: the multipliers are those of the optimum.");
    if (d->logarithm && d->scale)
        note(d, &notes,
             algebra_text(d->algebra,
                          "What is dualized is the root of the determinant that the solver maximizes. Its "
                          "weight %s turns the value back into a logarithm.",
                          d->scale));
    else if (d->logarithm)
        note(d, &notes,
             "The logarithm itself is dualized, and the multipliers are scaled so that the rest of the bound "
             "cancels.");
    note_fallbacks(d, &notes);
    return notes;
}

static void write_comment(Page *page, const char *text)
{
    int column = 0;
    for (text += strspn(text, " \r\n"); *text; text += strspn(text, " \r\n")) {
        int length = (int)strcspn(text, " \r\n");
        if (column > 0 && column + length >= COMMENT_WIDTH) {
            page_print(page, "\n");
            column = 0;
        }
        page_print(page, "%s %.*s", column == 0 ? "#" : "", length, text);
        column += length + 1;
        text += length;
    }
    page_print(page, "\n");
}

void write_heading(const Dual *d, Page *page)
{
    Syms notes = dual_notes(d);
    Page title = {.arena = d->algebra->arena};
    page_print(&title, "The dual of ");
    escape_text(&title, MEDIUM_TEXT, last_in_path(d->primal->model->source.name));
    write_comment(page, algebra_page_text(d->algebra, &title));
    note(d, &notes,
         "Its variables are the model's multipliers, and each of the model's variables labels the condition "
         "that it gives.");
    if (d->primal->needs_its_folder)
        note(d, &notes, "Keep this file beside the model, since it loads files from there.");
    if (d->numbers != NUMBERS_WRITTEN && !d->primal->is_complex)
        note(d, &notes, "It takes the same parameters, with real data.");
    write_comment(page, syms_text(d->algebra, &notes, " "));
    page_print(page, "\n");
}
