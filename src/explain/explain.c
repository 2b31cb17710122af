/* Puts the parts of an explanation together. */
#include "src/explain/explain.h"

#include <math.h>

#include "lang/eval/model.h"

/* After a solve that used up the time, the parts before the solve get this much more, and so does the solve.
 */
static const double grace_seconds = 0.25;

static const struct {
    const char *title;
    lmi_error (*add)(Document *document, const Subject *subject);
    bool needs_model, needs_claims;
} PARTS[] = {{"The model", explain_model, true, false},
             {"The sums of squares", explain_squares, true, true},
             {"The lowering", explain_lowering, true, false},
             {"The dual", explain_dual, true, false},
             {"The sparsity", explain_sparsity, false, false}};

static void add_trial_note(Document *document, const Bisection *bisection, const Solved *solved)
{
    Arena *arena = document->arena;
    const Formula *name = formula_name(arena, bisection->name);
    document_block(document, PIECE_PARAGRAPH, "This model is solved by bisection: each step fixes ");
    document_math(document, name);
    document_text(document, " and asks whether the constraints can hold. What follows is the step with ");
    document_math(document,
                  ROW(arena, name, formula_symbol(arena, "="), formula_number(arena, bisection->trial, 8)));
    if (!solved)
        document_text(document, ", a trial value.");
    else if (isnan(solved->outcome->objective))
        document_text(document, "; no step was feasible.");
    else
        document_text(document, ", the last that was feasible.");
}

static void grant_grace(Context *context)
{
    if (context->deadline > 0)
        context->deadline = fmax(context->deadline, clock_seconds() + grace_seconds);
}

/* The deadline must not lose a solve, so it only cuts the explanation of one short. */
static bool only_cuts_short(const Document *document, const Solved *solved, lmi_error error)
{
    return error == LMI_STOPPED && solved && !arena_context(document->arena)->stop_requested;
}

static lmi_error add_parts(Document *document, const Subject *subject, const Solved *solved)
{
    for (size_t k = 0; k < sizeof PARTS / sizeof *PARTS; k++) {
        if (subject->model ? PARTS[k].needs_claims && subject->model->claim_count == 0 : PARTS[k].needs_model)
            continue;
        document_block(document, PIECE_SECTION, "%s", PARTS[k].title);
        Index start = document->count;
        lmi_error error = context_check(arena_context(document->arena));
        if (!error)
            error = PARTS[k].add(document, subject);
        if (only_cuts_short(document, solved, error)) {
            document->count = start;
            document_block(document, PIECE_PARAGRAPH, "No time was left for this part.");
        } else {
            TRY(error);
        }
    }
    return LMI_OK;
}

static lmi_error add_solve(Document *document, const Subject *subject, const Solved *solved)
{
    document_block(document, PIECE_SECTION, "The solve");
    lmi_error error = explain_solve(document, subject, solved);
    if (!only_cuts_short(document, solved, error))
        return error;
    document_block(document, PIECE_PARAGRAPH, "No time was left for the rest.");
    return LMI_OK;
}

static lmi_error add_body(Document *document, const Subject *subject, const Solved *solved)
{
    Context *context = arena_context(document->arena);
    if (!subject->model)
        document_block(document, PIECE_PARAGRAPH,
                       "This file is in standard form already, so it has no model to show or to lower.");
    if (subject->summary->bisection.name)
        add_trial_note(document, &subject->summary->bisection, solved);
    if (!solved)
        return add_parts(document, subject, NULL);
    grant_grace(context);
    TRY(add_parts(document, subject, solved));
    grant_grace(context);
    return add_solve(document, subject, solved);
}

static void add_early_stop(Document *document, const Solved *solved)
{
    document_block(document, PIECE_PARAGRAPH, "The status is ");
    document_code(document, lmi_status_name(solved->outcome->status));
    document_text(document,
                  ". The solve was stopped before there was a point, so there is nothing to explain.");
}

lmi_error write_explanation(Arena *arena, const Subject *subject, const Solved *solved, Medium medium,
                            const char **out)
{
    Document document = {.medium = medium};
    TRY(arena_child(arena, &document.arena));
    document_block(&document, PIECE_TITLE, "%s", last_in_path(subject->source->name));
    if (solved && !subject->problem)
        add_early_stop(&document, solved);
    else
        TRY(add_body(&document, subject, solved));
    if (solved)
        arena_context(arena)->deadline = 0;
    TRY(document_render(arena, &document, out));
    arena_free(document.arena);
    return LMI_OK;
}
