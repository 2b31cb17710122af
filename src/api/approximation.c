#include "src/api/approximation.h"

#include "src/api/standard_file.h"
#include "src/judge/examine.h"

/* A few terms can afford to be accurate far from their centres, which mostly saves a second solve. */
static const struct {
    int nodes, roots;
    Index least_unknowns; /* in the arguments, from which it is the first to be tried */
} LEVELS[] = {{3, 0, 300}, {3, 2, 100}, {4, 3, 10}, {6, 4, 0}, {8, 6, 0}};

enum { LEVEL_COUNT = sizeof LEVELS / sizeof *LEVELS, LONG_ROW = 4 };

Quadrature quadrature_refined(Quadrature quadrature)
{
    int level = 0;
    while (level + 1 < LEVEL_COUNT && LEVELS[level].roots <= quadrature.roots)
        level++;
    quadrature.nodes = LEVELS[level].nodes;
    quadrature.roots = LEVELS[level].roots;
    return quadrature;
}

/* A matrix needs a root. With one, an x of many terms is also written only once. */
static int first_level(const Problem *exact, const LogTerm *terms, Index count)
{
    Index unknowns = 0;
    Index coefficients = 0;
    bool has_matrix = false;
    for (const LogTerm *term = terms; term < terms + count; term++) {
        unknowns += triangle_count(term->order);
        has_matrix |= term->x == NO_INDEX;
        coefficients += term->x == NO_INDEX ? 0 : exact->A.start[term->x + 1] - exact->A.start[term->x];
    }
    int level = has_matrix || coefficients > LONG_ROW * count;
    while (unknowns < LEVELS[level].least_unknowns)
        level++;
    return level;
}

static lmi_error approximate(Arena *arena, Compilation *compilation)
{
    Problem problem;
    compilation->arena = arena;
    TRY(approximate_logarithms(arena, compilation->exact, compilation->logarithms, &compilation->quadrature,
                               &problem));
    if (compilation->file)
        return standard_file_lower(compilation, &problem);
    Program program = *compilation->program;
    program.problem = problem;
    TRY(model_with_program(arena, compilation->model, &program, &compilation->quadrature, &compilation->model,
                           &compilation->program));
    compilation->problem = &compilation->program->problem;
    return LMI_OK;
}

lmi_error approximation_start(Arena *arena, Compilation *compilation, const Problem *exact,
                              const Logarithms *logarithms)
{
    double *scales = NULL;
    compilation->logarithms = logarithms->count > 0 ? logarithms : NULL;
    if (!compilation->logarithms)
        return LMI_OK;
    compilation->exact = exact;
    TRY(list_log_terms(arena, exact, logarithms, &compilation->terms, &compilation->term_count));
    ALLOCATE(arena, scales, compilation->term_count);
    for (Index k = 0; k < compilation->term_count; k++)
        scales[k] = 1 / (double)compilation->terms[k].order;
    int level = first_level(exact, compilation->terms, compilation->term_count);
    compilation->quadrature = (Quadrature){LEVELS[level].nodes, LEVELS[level].roots,
                                           .is_rounded = program_is_rounded(exact), .scales = scales};
    return approximate(arena, compilation);
}

lmi_error approximation_new(Arena *arena, const Compilation *first, Quadrature quadrature, Compilation **out)
{
    double *scales = NULL;
    DUPLICATE(arena, scales, quadrature.scales, first->term_count);
    DUPLICATE(arena, *out, first, 1);
    quadrature.scales = scales;
    (*out)->quadrature = quadrature;
    return approximate(arena, *out);
}
