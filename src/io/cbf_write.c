/* On the primal side the cones are VAR and PSDVAR, and A(X) - b = 0 is CON. On the dual side y is VAR, and
 * the cones of C - A*(y) are CON and PSDCON. */
#include "src/io/cbf_write.h"

/* One section of coefficients, of the matrix cones or of the vector cones. */
typedef struct {
    const Problem *problem;
    const Output *output; /* NULL while the lines are only counted */
    bool of_matrices;
    double factor;
    Index lines;
} Listing;

/* An entry of a cone, as the file numbers it. */
typedef struct {
    Index entry;
    Index number; /* of its matrix, or of the scalar itself */
} Spot;

static bool belongs(const Cone *cone, bool of_matrices)
{
    return cone->order > 0 && (cone->kind == CONE_SEMIDEFINITE) == of_matrices;
}

static void write_cones(const Problem *problem, bool of_matrices, const char *keyword, FILE *stream)
{
    const char *const names[] = {problem->asked == SIDE_PRIMAL ? "F " : "L= ", "L+ ", "Q ", ""};
    const Cone *end = problem->cones + problem->cone_count;
    Index count = 0;
    Index size = 0;
    for (const Cone *cone = problem->cones; cone < end; cone++) {
        count += belongs(cone, of_matrices);
        size += belongs(cone, of_matrices) ? cone->order : 0;
    }
    if (count == 0)
        return;
    if (of_matrices)
        (void)fprintf(stream, "\n%s\n%ld\n", keyword, count);
    else
        (void)fprintf(stream, "\n%s\n%ld %ld\n", keyword, size, count);
    for (const Cone *cone = problem->cones; cone < end; cone++)
        if (belongs(cone, of_matrices))
            (void)fprintf(stream, "%s%ld\n", names[cone->kind], cone->order);
}

static void write_one_cone(const char *keyword, const char *name, Index size, FILE *stream)
{
    if (size > 0)
        (void)fprintf(stream, "\n%s\n%ld 1\n%s %ld\n", keyword, size, name, size);
}

/* An index that the section does not have is NO_INDEX. */
static void list_line(Listing *listing, Index first, Index second, Index entry, double value)
{
    listing->lines += value != 0;
    if (!listing->output || value == 0 || output_is_lost(listing->output))
        return;
    FILE *stream = listing->output->stream;
    (void)fprintf(stream, "%ld ", first);
    if (second != NO_INDEX)
        (void)fprintf(stream, "%ld ", second);
    if (listing->of_matrices)
        (void)fprintf(stream, "%ld %ld ", listing->problem->row[entry], listing->problem->col[entry]);
    output_number(stream, listing->factor * value);
    (void)fputc('\n', stream);
}

static void list_c_at(Listing *listing, Spot spot)
{
    list_line(listing, spot.number, NO_INDEX, spot.entry, listing->problem->c[spot.entry]);
}

static void list_a_at(Listing *listing, Spot spot)
{
    const Sparse *a = &listing->problem->A;
    for (Index p = a->start[spot.entry]; p < a->start[spot.entry + 1]; p++) {
        if (listing->problem->asked == SIDE_PRIMAL)
            list_line(listing, a->row[p], spot.number, spot.entry, a->value[p]);
        else
            list_line(listing, spot.number, a->row[p], spot.entry, a->value[p]);
    }
}

static void list_spots(Listing *listing, void (*list_at)(Listing *, Spot))
{
    const Problem *problem = listing->problem;
    Index number = 0;
    for (const Cone *cone = problem->cones; cone < problem->cones + problem->cone_count; cone++) {
        if (!belongs(cone, listing->of_matrices))
            continue;
        for (Index k = 0; k < cone->count; k++)
            list_at(listing, (Spot){cone->first + k, listing->of_matrices ? number : number + k});
        number += listing->of_matrices ? 1 : cone->count;
    }
}

static void list_c(Listing *listing)
{
    list_spots(listing, list_c_at);
}

static void list_a(Listing *listing)
{
    list_spots(listing, list_a_at);
}

static void list_b(Listing *listing)
{
    for (Index i = 0; i < problem_constraints(listing->problem); i++)
        list_line(listing, i, NO_INDEX, NO_INDEX, listing->problem->b[i]);
}

typedef struct {
    const char *keyword;
    void (*list)(Listing *listing);
    bool of_matrices;
    double factor;
} Section;

static void write_section(const Problem *problem, Section section, const Output *output)
{
    Listing listing = {.problem = problem, .of_matrices = section.of_matrices, .factor = section.factor};
    section.list(&listing);
    if (listing.lines == 0)
        return;
    (void)fprintf(output->stream, "\n%s\n%ld\n", section.keyword, listing.lines);
    listing.output = output;
    section.list(&listing);
}

static void write_constant(const Problem *problem, const Output *output)
{
    (void)fputs("\nOBJBCOORD\n", output->stream);
    output_number(output->stream, problem->offset);
    (void)fputc('\n', output->stream);
}

static void write_primal(const Problem *problem, const Output *output)
{
    write_cones(problem, true, "PSDVAR", output->stream);
    write_cones(problem, false, "VAR", output->stream);
    write_one_cone("CON", "L=", problem_constraints(problem), output->stream);
    write_section(problem, (Section){"OBJFCOORD", list_c, true, problem->scale}, output);
    write_section(problem, (Section){"OBJACOORD", list_c, false, problem->scale}, output);
    write_constant(problem, output);
    write_section(problem, (Section){"FCOORD", list_a, true, 1}, output);
    write_section(problem, (Section){"ACOORD", list_a, false, 1}, output);
    write_section(problem, (Section){"BCOORD", list_b, false, -1}, output);
}

static void write_dual(const Problem *problem, const Output *output)
{
    write_one_cone("VAR", "F", problem_constraints(problem), output->stream);
    write_cones(problem, true, "PSDCON", output->stream);
    write_cones(problem, false, "CON", output->stream);
    write_section(problem, (Section){"OBJACOORD", list_b, false, problem->scale}, output);
    write_constant(problem, output);
    write_section(problem, (Section){"ACOORD", list_a, false, -1}, output);
    write_section(problem, (Section){"BCOORD", list_c, false, 1}, output);
    write_section(problem, (Section){"HCOORD", list_a, true, -1}, output);
    write_section(problem, (Section){"DCOORD", list_c, true, 1}, output);
}

void cbf_write(const Problem *problem, const Output *output)
{
    bool primal = problem->asked == SIDE_PRIMAL;
    (void)fprintf(output->stream, "VER\n1\n\nOBJSENSE\n%s\n", (problem->scale > 0) == primal ? "MIN" : "MAX");
    (primal ? write_primal : write_dual)(problem, output);
}
