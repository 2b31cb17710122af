#include "src/solve/formulation.h"

#include "src/admm/admm.h"
#include "src/prepare/as_program.h"
#include "src/prepare/components.h"
#include "src/prepare/exposed.h"
#include "src/prepare/form.h"
#include "src/prepare/redundant.h"
#include "src/prepare/sieve.h"
#include "src/sdp/expand.h"
#include "src/solve/solve.h"

/* Each round copies the program. */
enum { MOST_SIEVE_ROUNDS = 40 };

/* `ray` may be NULL. */
static lmi_error reduce_by_rows(Arena *arena, Side side, const Solution *ray, const Reduction **chain,
                                SieveProof *proof)
{
    const Problem *program = &(*chain)->problem;
    Finding finding = {0};
    Face *face = NULL;
    FaceKind kind = FACE_UNKNOWN;
    if (!ray)
        return LMI_OK;
    TRY(chain_expand(arena, *chain));
    TRY(examine(arena, program, (Hypothesis){side, OFFER_RAY, false}, ray, &finding));
    if (finding.proves)
        *proof = (SieveProof){*chain, ray, finding};
    if (finding.proves || !finding.exposes)
        return LMI_OK;
    ALLOCATE(arena, face, 1);
    TRY(exposed_face(arena, program, side, ray, ROUND_NOT, face, &kind));
    return kind == FACE_OF_ROWS ? reduce_to_face(arena, face, chain) : LMI_OK;
}

lmi_error sieve_faces(Arena *arena, Side side, const Reduction **chain, SieveProof *proof)
{
    Side other = side == SIDE_DUAL ? SIDE_PRIMAL : SIDE_DUAL;
    const Reduction *before = NULL;
    *proof = (SieveProof){0};
    for (int round = 0; round < MOST_SIEVE_ROUNDS && *chain != before; round++) {
        Solution *ray = NULL;
        before = *chain;
        TRY(context_check(arena_context(arena)));
        TRY(sieve(arena, &before->problem, other, &ray));
        TRY(reduce_by_rows(arena, other, ray, chain, proof));
    }
    return LMI_OK;
}

/* Only the dual form takes unexpanded products, and only without open cones or equalities. */
static lmi_error settle_form(Arena *arena, const CliquePolicy *policy, Formulation *f)
{
    const Problem *program = &f->presolved->problem;
    Form asked = f->form;
    if (asked == FORM_AUTO)
        TRY(choose_form(arena, program, policy, &f->form));
    bool fits = f->form == FORM_DUAL;
    for (Index k = 0; k < program->cone_count; k++)
        fits &= !program->cones[k].open && program->cones[k].kind != CONE_FREE;
    if (fits || !problem_is_unexpanded(program))
        return LMI_OK;
    TRY(chain_expand(arena, f->presolved));
    return asked == FORM_AUTO ? choose_form(arena, program, policy, &f->form) : LMI_OK;
}

lmi_error formulation_finish(Arena *arena, const Options *options, Formulation *f)
{
    CliquePolicy policy = admm_clique_policy(options);
    f->presolved = f->scaled;
    TRY(context_check(arena_context(arena)));
    TRY(drop_redundant(arena, true, &f->presolved));
    TRY(context_check(arena_context(arena)));
    TRY(settle_form(arena, &policy, f));
    TRY(fit_to_form(arena, f->form, &policy, &f->presolved));
    f->standard = f->presolved;
    TRY(context_check(arena_context(arena)));
    return lower_to_form(arena, f->form, &f->standard);
}

lmi_error formulate(Arena *arena, const Problem *problem, bool is_model, const Options *options,
                    Formulation *out, SieveProof *proof)
{
    SieveProof found = {0};
    bool has_forms = problem_has_forms(problem); /* which the sieve would take for scalars */
    bool keeps_cones_whole = has_forms;
    for (Index k = 0; k < problem->cone_count; k++)
        keeps_cones_whole |=
            problem->cones[k].open && options->method == METHOD_LOWRANK && options->form == FORM_AUTO;
    *out = (Formulation){.arena = arena,
                         .form = problem->asked == SIDE_PRIMAL || keeps_cones_whole ? FORM_PRIMAL
                                 : is_model                                         ? options->form
                                                                                    : FORM_DUAL};
    TRY(reduction_start(arena, problem, &out->given));
    out->input = out->given;
    if (problem->asked == SIDE_PRIMAL)
        TRY(primal_as_program(arena, &out->input));
    out->program = out->input;
    Solution *pairs = NULL;
    if (!has_forms)
        TRY(sieve_pairs(arena, &out->program->problem, &pairs));
    TRY(reduce_by_rows(arena, SIDE_PRIMAL, pairs, &out->program, &found));
    if (is_model && !found.link && !has_forms)
        TRY(sieve_faces(arena, SIDE_DUAL, &out->program, &found));
    if (proof)
        *proof = found;
    TRY(context_check(arena_context(arena)));
    TRY(split_components(arena, &out->program));
    out->scaled = out->program;
    TRY(context_check(arena_context(arena)));
    TRY(balance(arena, BALANCE_BEST, &out->scaled));
    return formulation_finish(arena, options, out);
}

lmi_error standard_form_of(Arena *arena, const Program *program, const Options *options, Problem *out)
{
    Formulation formulation;
    if (problem_has_forms(&program->problem))
        return FAIL(
            arena_context(arena), NOWHERE,
            "this result was found without a standard form; to get one, solve with --method admm or ipm");
    TRY(formulate(arena, &program->problem, true, options, &formulation, NULL));
    *out = formulation.standard->problem;
    return problem_expand(arena, out);
}
