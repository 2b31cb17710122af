#include "src/io/cbf_read.h"

#include <math.h>

#include "src/io/cbf_parse.h"
#include "src/io/places.h"
#include "src/sdp/builder.h"

typedef struct {
    Arena *scratch;
    Cbf *file;
    Builder builder;
    Logarithms *logarithms;
    Index unknowns;
    Places places;

    /* The expression that is being summed: its constant, then a coefficient for each unknown. */
    double *sum;
    bool *is_listed;
    Index *listed, listed_count;
} Assembler;

static lmi_error refuse_repeats(Assembler *assembler, Coordinates place)
{
    TRY(check_at_step(assembler->file->cursor.context, assembler->places.visits));
    const Coordinate *first = NULL;
    const Coordinate *again = places_find_repeat(&assembler->places, place, &first);
    if (!again)
        return LMI_OK;
    TextCursor *cursor = &assembler->file->cursor;
    cursor_go_to_line(cursor, again->line);
    return CURSOR_FAIL(cursor, "this entry is given twice, first on line %d%s", first->line,
                       again->row == again->col ? "" : "; one entry sets both triangles");
}

static lmi_error add_diagonal_term(Assembler *assembler, Index row, Index unknown, double value)
{
    Coordinate term = {
        .row = (int32_t)row, .col = (int32_t)row, .matrix = (int32_t)(1 + unknown), .value = value};
    return cbf_add_term(assembler->scratch, &assembler->file->terms, term);
}

static lmi_error add_matrix_unknown(Assembler *assembler, Index row, Index col)
{
    TRY(builder_entry(&assembler->builder, row, col, 0));
    return builder_coefficient(&assembler->builder, assembler->unknowns++, -1);
}

/* An entry off the diagonal counts twice in <F,X>. */
static lmi_error add_matrix_column(Assembler *assembler, const CbfCone *cone, Index col)
{
    Coordinates place;
    TRY(add_matrix_unknown(assembler, col, col));
    places_enter_column(&assembler->places, cone->start + col);
    while (places_next(&assembler->places, &place)) {
        Index row = place.items->row - cone->start;
        TRY(refuse_repeats(assembler, place));
        if (place_is_zero(place))
            continue;
        if (row != col)
            TRY(add_matrix_unknown(assembler, row, col));
        for (const Coordinate *term = place.items; term < place.items + place.count; term++)
            TRY(add_diagonal_term(assembler, term->matrix, assembler->unknowns - 1,
                                  (row == col ? 1 : 2) * term->value));
    }
    return LMI_OK;
}

/* Each semidefinite variable is an open cone. Its terms become those of the new unknowns. */
static lmi_error add_matrices(Assembler *assembler)
{
    Cbf *file = assembler->file;
    const CbfGroup *group = &file->matrices;
    TRY(places_start(assembler->scratch, &file->matrix_terms.list, group->size, cbf_first_lmi(file),
                     &assembler->places));
    for (Index k = 0; k < group->count; k++) {
        const CbfCone *cone = &group->cones[k];
        Cone open = {.kind = CONE_SEMIDEFINITE, .order = cone->order, .open = true, .source = cone->line};
        TRY(builder_cone(&assembler->builder, open));
        for (Index col = 0; col < cone->order; col++)
            TRY(add_matrix_column(assembler, cone, col));
    }
    return LMI_OK;
}

static lmi_error sum_place(Assembler *assembler, Coordinates place, double factor)
{
    for (const Coordinate *term = place.items; term < place.items + place.count; term++) {
        if (term->matrix > 0 && !assembler->is_listed[term->matrix])
            assembler->listed[assembler->listed_count++] = term->matrix;
        assembler->is_listed[term->matrix] = true;
        assembler->sum[term->matrix] += factor * term->value;
    }
    return refuse_repeats(assembler, place);
}

static lmi_error sum_row(Assembler *assembler, Index row, double factor)
{
    Coordinates place;
    places_enter_column(&assembler->places, row);
    return places_next(&assembler->places, &place) ? sum_place(assembler, place, factor) : LMI_OK;
}

/* The sum becomes an entry of Z = C - A*(y), and starts again from zero. */
static lmi_error emit_sum(Assembler *assembler, Index row, Index col)
{
    TRY(builder_entry(&assembler->builder, row, col, assembler->sum[0]));
    assembler->sum[0] = 0;
    for (Index k = 0; k < assembler->listed_count; k++) {
        Index number = assembler->listed[k];
        TRY(builder_coefficient(&assembler->builder, number - 1, -assembler->sum[number]));
        assembler->sum[number] = 0;
        assembler->is_listed[number] = false;
    }
    assembler->listed_count = 0;
    return LMI_OK;
}

static ConeKind kind_of(const CbfCone *cone)
{
    if (cone->kind == CBF_ZERO)
        return CONE_FREE;
    if (cone->kind == CBF_SEMIDEFINITE)
        return CONE_SEMIDEFINITE;
    return cone->kind >= CBF_QUADRATIC && !cbf_is_exponential(cone->kind) && cone->order > 1
               ? CONE_SECOND_ORDER
               : CONE_NONNEGATIVE;
}

/* In a rotated cone, 2pq = u^2 - v^2 for u = (p + q)/sqrt(2) and v = (p - q)/sqrt(2). */
static lmi_error add_vector(Assembler *assembler, const CbfCone *cone, Index first)
{
    for (Index k = 0; k < cone->order; k++) {
        if (cone->kind == CBF_ROTATED && k < 2) {
            TRY(sum_row(assembler, first, M_SQRT1_2));
            TRY(sum_row(assembler, first + 1, k == 0 ? M_SQRT1_2 : -M_SQRT1_2));
        } else {
            TRY(sum_row(assembler, first + k, cone->kind == CBF_NONPOSITIVE ? -1 : 1));
        }
        TRY(emit_sum(assembler, k, k));
    }
    return LMI_OK;
}

/* EXP has a >= b exp(c/b), which is b log(a/b) - c >= 0. EXP* has a >= -c exp(b/c - 1), which is
 * -c log(a/-c) + b - c >= 0. */
static lmi_error add_exponential(Assembler *assembler, const CbfCone *cone, Index first)
{
    static const double FACTORS[2][3][3] = {{{1, 0, 0}, {0, 1, 0}, {0, 0, -1}},
                                            {{1, 0, 0}, {0, 0, -1}, {0, 1, -1}}};
    Builder *builder = &assembler->builder;
    for (Index k = 0; k < 3; k++) {
        for (Index j = 0; j < 3; j++)
            TRY(sum_row(assembler, first + j, FACTORS[cone->kind == CBF_DUAL_EXPONENTIAL][k][j]));
        TRY(emit_sum(assembler, k, k));
    }
    return logarithms_add(builder->arena, assembler->logarithms,
                          (LogCone){.cone = builder->problem.cone_count - 1});
}

static lmi_error add_lmi(Assembler *assembler, const CbfCone *cone, Index first)
{
    Coordinates place;
    for (Index col = 0; col < cone->order; col++) {
        places_enter_column(&assembler->places, first + col);
        while (places_next(&assembler->places, &place)) {
            if (place_is_zero(place)) {
                TRY(refuse_repeats(assembler, place));
                continue;
            }
            TRY(sum_place(assembler, place, 1));
            TRY(emit_sum(assembler, place.items->row - first, col));
        }
    }
    return LMI_OK;
}

/* A free cone constrains nothing. */
static lmi_error add_group(Assembler *assembler, const CbfGroup *group, Index first)
{
    for (Index k = 0; k < group->count; k++) {
        const CbfCone *cone = &group->cones[k];
        if (cone->kind == CBF_FREE || cone->order == 0)
            continue;
        TRY(builder_cone(&assembler->builder, (Cone){.kind = kind_of(cone),
                                                     .order = cone->order,
                                                     .rotated = cone->kind == CBF_ROTATED,
                                                     .source = cone->line}));
        TRY((cone->kind == CBF_SEMIDEFINITE   ? add_lmi
             : cbf_is_exponential(cone->kind) ? add_exponential
                                              : add_vector)(assembler, cone, first + cone->start));
    }
    return LMI_OK;
}

static lmi_error start_expressions(Assembler *assembler)
{
    Cbf *file = assembler->file;
    Index numbers = 1 + assembler->unknowns;
    for (Index j = 0; j < file->scalars.size; j++)
        TRY(add_diagonal_term(assembler, CBF_FIRST_SCALAR + j, j, 1));
    ALLOCATE(assembler->scratch, assembler->sum, numbers);
    ALLOCATE(assembler->scratch, assembler->is_listed, numbers);
    ALLOCATE(assembler->scratch, assembler->listed, numbers);
    return places_start(assembler->scratch, &file->terms.list, cbf_first_lmi(file) + file->lmis.size, numbers,
                        &assembler->places);
}

static lmi_error assemble(Arena *arena, Arena *scratch, Cbf *file, Problem *out, Logarithms *logarithms)
{
    Assembler assembler = {
        .scratch = scratch, .file = file, .logarithms = logarithms, .unknowns = file->scalars.size};
    TRY(builder_start(arena, &assembler.builder));
    TRY(add_matrices(&assembler));
    TRY(start_expressions(&assembler));
    TRY(add_group(&assembler, &file->scalars, CBF_FIRST_SCALAR));
    TRY(add_group(&assembler, &file->lmis, cbf_first_lmi(file)));
    TRY(add_group(&assembler, &file->rows, cbf_first_row(file)));
    TRY(builder_finish(&assembler.builder, assembler.unknowns, out));

    TRY(sum_row(&assembler, CBF_OBJECTIVE, 1));
    out->scale = file->maximizes ? 1 : -1;
    out->offset = assembler.sum[0];
    for (Index j = 0; j < assembler.unknowns; j++)
        out->b[j] = out->scale * assembler.sum[1 + j];
    return LMI_OK;
}

bool begins_as_cbf(Context *context, const Text *text)
{
    TextCursor cursor;
    cursor_start(&cursor, context, text, "", "#");
    return cursor_find_field(&cursor) && cursor_take_word(&cursor, "ver") && !cursor_has_field(&cursor);
}

lmi_error cbf_read(Arena *arena, const Text *text, Problem *out, Logarithms *logarithms, const char **note)
{
    Arena *scratch = NULL;
    Cbf file;
    TRY(arena_child(arena, &scratch));
    TRY(cbf_parse(scratch, text, &file));
    *note = file.note;
    TRY(assemble(arena, scratch, &file, out, logarithms));
    arena_free(scratch);
    return LMI_OK;
}
