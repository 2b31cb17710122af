#include "src/solve/facial.h"

#include <math.h>

#include "src/prepare/components.h"
#include "src/prepare/exposed.h"
#include "src/prepare/form.h"
#include "src/prepare/margin.h"

#include "src/solve/feasibility.h"
#include "src/solve/fractions.h"
#include "src/solve/rays.h"
#include "src/solve/reformulate.h"

enum { MOST_FACES = 24 };

/* A ray that is this near an exact one gives its face as it stands. */
#define ACCURATE 1e-24

/* A margin below minus this shows that there is no ray. */
#define NO_RAY 1e-5

/* Extends the chain if the ray's face can be trusted. */
static lmi_error reduce_by_ray(Arena *arena, Side side, const Certified *found, const Reduction **chain)
{
    Solution *ray = NULL;
    Face *face = NULL;
    FaceKind kind = FACE_UNKNOWN;
    RoundedRay rounded;
    DUPLICATE(arena, ray, &found->solution, 1);
    TRY(round_to_fractions(arena, *chain, side, ray, &rounded));
    if (rounded.finding.exposes)
        return reduce_to_face(arena, rounded.face, chain);
    if (!(found->accuracy <= ACCURATE))
        return LMI_OK;
    ALLOCATE(arena, face, 1);
    TRY(exposed_face(arena, &(*chain)->problem, side, ray, ROUND_NOT, face, &kind));
    return kind == FACE_UNKNOWN ? LMI_OK : reduce_to_face(arena, face, chain);
}

typedef struct {
    const Formulation *f;
    const Reduction *problem, *solved;
    RayWatch rays;
} Recession;

static lmi_error receive_recession(void *data, const Solution *offered, Offer offer, bool *accepted)
{
    Recession *r = data;
    Arena *scratch = NULL;
    Solution solution;
    Assessment assessment;
    *accepted = offer == OFFER_RAY; /* the equality cannot be met */
    if (*accepted)
        return LMI_OK;
    TRY(arena_child(r->rays.search->run->work, &scratch));
    TRY(assess(scratch, &r->solved->problem, offered, &assessment));
    TRY(reduction_undo(scratch, r->solved, r->problem, offered, offer, &solution));
    double t = solution.y[problem_constraints(&r->problem->problem) - 1];
    double error = fmax(residuals_worst(assessment.residuals), assessment.value_error);
    TRY(reduction_undo(scratch, r->f->presolved, r->f->scaled, &solution, OFFER_RAY, &solution));
    TRY(watch_ray(scratch, &r->rays, &solution, fmax(error, -t)));
    *accepted = ray_is_settled(&r->rays) || (t < -NO_RAY && error < -t / 10);
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error seek_recession(Search *search, const Formulation *f, Certified *face)
{
    Recession r = {.f = f, .rays = ray_watch(search, f, SIDE_DUAL)};
    Arena *scratch = NULL;
    Problem problem;
    bool is_affordable = false;
    r.rays.wants_face = true;
    TRY(arena_child(search->run->work, &scratch));
    TRY(recession_problem(scratch, &f->presolved->problem, &problem));
    TRY(reduction_start(scratch, &problem, &r.problem));
    r.solved = r.problem;
    TRY(lower_to_form(scratch, f->form, &r.solved));
    Task task = {.problem = &r.solved->problem,
                 .stage = "margin",
                 .method = search->method,
                 .is_quad = f->is_quad,
                 .eager = true,
                 .receive = receive_recession,
                 .receiver_data = &r,
                 .budget = search->budget};
    TRY(run_task(search->run, &task, &is_affordable));
    TRY(ray_watch_finish(&r.rays));
    *face = r.rays.face;
    arena_free(scratch);
    return LMI_OK;
}

static bool is_settled(Search *search, Side side)
{
    const Evidence *evidence = &search->evidence;
    if (!search_is_open(search))
        return true;
    return side == SIDE_DUAL ? search->has_room : evidence->direction.proves || evidence->bound.is_interior;
}

/* The feasible points' face is also where the multipliers start from. */
static void move_to(Search *search, Side side, const Reduction *link)
{
    if (side == SIDE_DUAL)
        search->face = link;
    search->relaxation = link;
}

static lmi_error sieve_side(Search *search, Side side)
{
    const Reduction *link = search->relaxation;
    SieveProof proof;
    TRY(sieve_faces(search->run->work, side, &link, &proof));
    if (proof.link)
        return record_ray(search->run->work, search, proof.link, side == SIDE_DUAL ? SIDE_PRIMAL : SIDE_DUAL,
                          proof.ray, proof.finding);
    TRY(split_components(search->run->work, &link));
    move_to(search, side, link);
    return LMI_OK;
}

static lmi_error reduce_side(Search *search, Side side, bool is_quad)
{
    for (int count = 0; count < MOST_FACES && !is_settled(search, side); count++) {
        Formulation f;
        Feasibility found = {0};
        TRY(sieve_side(search, side));
        if (is_settled(search, side))
            break;
        const Reduction *link = search->relaxation;
        TRY(reformulate(search, link, is_quad ? COORDINATES_ORTHONORMAL : COORDINATES_BALANCED, is_quad, &f));
        TRY(side == SIDE_DUAL ? seek_interior(search, &f, true, &found)
                              : seek_recession(search, &f, &found.face));
        if (found.face.is_found)
            TRY(reduce_by_ray(search->run->work, side == SIDE_DUAL ? SIDE_PRIMAL : SIDE_DUAL, &found.face,
                              &link));
        if (link == search->relaxation)
            break;
        move_to(search, side, link);
    }
    return LMI_OK;
}

lmi_error reduce_facially(Search *search, bool is_quad)
{
    const Evidence *evidence = &search->evidence;
    TRY(make_cones_whole(search));
    TRY(reduce_within_rounding(search));
    if (search->relaxation == search->face)
        TRY(reduce_side(search, SIDE_DUAL, is_quad));
    if (evidence->program->has_objective && evidence->has_interior)
        TRY(reduce_side(search, SIDE_PRIMAL, is_quad));
    return LMI_OK;
}
