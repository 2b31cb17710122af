/* A file's constraints are those of the side that it asks. On the dual side each cone is one. On the primal
 * side each cone is a variable, and a constraint too unless it is free; A(X) = b comes last. */
#include "src/api/standard_file.h"

#include "src/admm/admm.h"
#include "src/prepare/form.h"

bool standard_file_constrains(const Problem *problem, const Cone *cone)
{
    return problem->asked == SIDE_DUAL || cone->kind != CONE_FREE;
}

static const char *describe_cone(Arena *arena, const Cone *cone)
{
    Index n = cone->order;
    if (cone->kind == CONE_SEMIDEFINITE)
        return arena_format(arena, "%s %ld×%ld", cone->open ? "semidefinite variable" : "LMI", n, n);
    if (cone->kind == CONE_SECOND_ORDER)
        return arena_format(arena, "%ssecond-order cone of size %ld", cone->rotated ? "rotated " : "", n);
    return arena_format(arena, "%ld %sequalit%s", n, cone->kind == CONE_FREE ? "" : "in",
                        n == 1 ? "y" : "ies");
}

static lmi_error add_constraint(Compilation *compilation, const Cone *cone, const char *label, Index line)
{
    ModelSummary *summary = &compilation->summary;
    const char *description = describe_cone(compilation->arena, cone);
    const char *kind = cone->kind == CONE_FREE ? "equality" : "inequality";
    summary->constraints[summary->constraint_count++] =
        (ConstraintSummary){.label = label,
                            .file = compilation->source.name,
                            .line = line,
                            .kind = cone->kind == CONE_SEMIDEFINITE ? "lmi" : kind,
                            .description = description};
    return label && description ? LMI_OK : LMI_NO_MEMORY;
}

static lmi_error add_variable(Compilation *compilation, const Cone *cone, const char *name)
{
    ModelSummary *summary = &compilation->summary;
    const char *shape = cone->kind == CONE_SEMIDEFINITE
                            ? arena_format(compilation->arena, "symmetric(%ld)", cone->order)
                            : arena_format(compilation->arena, "vector(%ld)%s", cone->order,
                                           cone->kind == CONE_FREE ? ", free" : "");
    summary->variables[summary->variable_count++] = (Declaration){.name = name, .shape = shape};
    compilation->unknowns += full_count(cone);
    return name && shape ? LMI_OK : LMI_NO_MEMORY;
}

static lmi_error summarize(Compilation *compilation, const Problem *problem, bool has_lines)
{
    ModelSummary *summary = &compilation->summary;
    bool primal = problem->asked == SIDE_PRIMAL;
    summary->sense = (problem->scale > 0) == primal ? "minimize" : "maximize";
    compilation->unknowns = primal ? 0 : problem_constraints(problem);
    ALLOCATE(compilation->arena, summary->constraints, problem->cone_count + 1);
    ALLOCATE(compilation->arena, summary->variables, primal ? problem->cone_count : 0);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        const char *name = arena_format(compilation->arena, "block %ld", k + 1);
        if (primal)
            TRY(add_variable(compilation, cone, name));
        if (standard_file_constrains(problem, cone))
            TRY(add_constraint(compilation, cone, name, has_lines ? cone->source : 0));
        if (is_log_cone(&compilation->file->logarithms, k))
            summary->constraints[k].description = "exponential cone";
    }
    Cone equalities = {.kind = CONE_FREE, .order = problem_constraints(problem)};
    return primal && equalities.order > 0 ? add_constraint(compilation, &equalities, "A*x == b", 0) : LMI_OK;
}

/* A CBF file is a program, and takes the smaller form as a model does. Sparse cones of the other side are
 * split into cliques. */
static lmi_error lower(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    CliquePolicy policy = admm_clique_policy(&(Options){0});
    Form form = FORM_AUTO;
    TRY(choose_form(arena, &compilation->stated->problem, &policy, &form));
    TRY(fit_to_form(arena, form, &policy, &compilation->lowered));
    return lower_to_form(arena, form, &compilation->lowered);
}

lmi_error standard_file_lower(Compilation *compilation, const Problem *problem)
{
    TRY(reduction_start(compilation->arena, problem, &compilation->stated));
    compilation->lowered = compilation->stated;
    if (compilation->file->format == PROBLEM_CBF)
        TRY(lower(compilation));
    compilation->problem = &compilation->lowered->problem;
    return LMI_OK;
}

lmi_error standard_file_adopt(Compilation *compilation, const ProblemFile *file)
{
    ModelSummary *summary = &compilation->summary;
    compilation->file = file;
    if (file->logarithms.count == 0)
        TRY(standard_file_lower(compilation, &file->problem));
    summary->note_count = file->note != NULL;
    DUPLICATE(compilation->arena, summary->notes, &file->note, summary->note_count);
    return summarize(compilation, &file->problem, file->format == PROBLEM_CBF);
}
