#include "src/io/sedumi_complex.h"

#include "src/linalg/matrix/entries.h"
#include "src/linalg/matrix/storage.h"

struct RealForm {
    Index cone_count, length, constraints; /* of the complex problem */
    Cone *cones, *real_cones;              /* the second may have one more, of free imaginary parts */
    Index *imaginary_place;                /* of each place before the blocks, or NO_INDEX */
    Index *imaginary_row;                  /* of each constraint, or NO_INDEX */
};

/* An entry of the complex x is the sum of weight * x(place) over the real one. */
typedef struct {
    int count;
    Index place[4];
    Scalar weight[4];
    bool is_hermitian;
} Split;

static Split split_place(const RealForm *form, Index place)
{
    Index k = sedumi_cone_at(form->cones, form->cone_count, place);
    const Cone *cone = &form->cones[k];
    const Cone *real = &form->real_cones[k];
    Index within = place - cone->first;
    Scalar i = scalar_of(0, 1);
    if (cone->kind != CONE_SEMIDEFINITE) {
        Index other = form->imaginary_place[place];
        return (Split){1 + (other != NO_INDEX), {real->first + within, other}, {1, i}, false};
    }
    if (real->order == cone->order)
        return (Split){1, {real->first + within}, {1}, false};
    Index n = cone->order;
    Index corner = real->first + within % n + within / n * 2 * n;
    Index right = 2 * n * n;
    return (Split){4, {corner, corner + n + right, corner + n, corner + right}, {1, 1, i, -i}, true};
}

static lmi_error mark(Arena *arena, const Matrix *numbers, Index count, bool **out)
{
    ALLOCATE(arena, *out, count);
    FOR_NONZEROS (entry, numbers)
        (*out)[(Index)creal(entry.value) - 1] = true;
    return LMI_OK;
}

static bool is_under_norm(const Cone *cone, Index within)
{
    return cone->kind == CONE_SECOND_ORDER && within > cone->rotated;
}

static lmi_error lay_out_cones(Arena *arena, Arena *scratch, RealForm *form, SedumiParts *parts)
{
    Index scalars = sedumi_scalar_places(parts);
    Index blocks = 0;
    bool *is_complex = NULL;
    bool *is_hermitian = NULL;
    TRY(mark(scratch, &parts->xcomplex, scalars, &is_complex));
    TRY(mark(scratch, &parts->scomplex, form->cone_count, &is_hermitian));
    DUPLICATE(arena, form->cones, parts->cones, form->cone_count);
    ALLOCATE(arena, form->real_cones, form->cone_count + 1);
    ALLOCATE(arena, form->imaginary_place, scalars);
    parts->length = 0;
    for (Index k = 0; k < form->cone_count; k++) {
        const Cone *cone = &form->cones[k];
        Cone *real = &form->real_cones[k];
        *real = *cone;
        real->first = parts->length;
        if (cone->kind == CONE_SEMIDEFINITE)
            real->order *= is_hermitian[blocks++] ? 2 : 1;
        for (Index p = 0; p < cone->order && cone->kind != CONE_SEMIDEFINITE; p++)
            form->imaginary_place[cone->first + p] = is_complex[cone->first + p] && is_under_norm(cone, p)
                                                         ? real->first + real->order++
                                                         : NO_INDEX;
        parts->length += sedumi_length(real);
    }
    Cone *rest = &form->real_cones[form->cone_count];
    *rest = (Cone){.kind = CONE_FREE, .first = parts->length};
    for (Index place = 0; place < scalars; place++)
        if (is_complex[place] && form->imaginary_place[place] == NO_INDEX)
            form->imaginary_place[place] = rest->first + rest->order++;
    parts->length += rest->order;
    parts->cones = form->real_cones;
    parts->cone_count += rest->order > 0;
    return LMI_OK;
}

/* Adds the coefficients of real(factor * x(place)) to a column. */
static lmi_error add_real_part(Assembly *assembly, const RealForm *form, Index place, Index col,
                               Scalar factor)
{
    Split split = split_place(form, place);
    for (int k = 0; k < split.count; k++)
        TRY(assembly_add(assembly, split.place[k], col, creal(factor * split.weight[k])));
    return LMI_OK;
}

static lmi_error make_coefficients_real(Arena *scratch, const RealForm *form, SedumiParts *parts)
{
    Assembly assembly;
    TRY(assembly_start(scratch, parts->length, parts->constraints, matrix_stored(&parts->A), &assembly));
    FOR_NONZEROS (entry, &parts->A) {
        Index place = parts->transposed ? entry.row : entry.col;
        Index row = parts->transposed ? entry.col : entry.row;
        Scalar factor = parts->transposed ? conj(entry.value) : entry.value;
        TRY(add_real_part(&assembly, form, place, row, factor));
        if (form->imaginary_row[row] != NO_INDEX)
            TRY(add_real_part(&assembly, form, place, form->imaginary_row[row], scalar_of(0, -1) * factor));
    }
    parts->transposed = true;
    TRY(assembly_finish(&assembly, &parts->A));
    TRY(assembly_start(scratch, parts->length, 1, matrix_stored(&parts->c), &assembly));
    FOR_NONZEROS (entry, &parts->c)
        TRY(add_real_part(&assembly, form, entry.row + entry.col, 0, conj(entry.value)));
    return assembly_finish(&assembly, &parts->c);
}

static lmi_error add_imaginary_rows(Arena *arena, Arena *scratch, RealForm *form, SedumiParts *parts)
{
    bool *is_complex = NULL;
    Matrix b;
    TRY(mark(scratch, &parts->ycomplex, form->constraints, &is_complex));
    ALLOCATE(arena, form->imaginary_row, form->constraints);
    for (Index i = 0; i < form->constraints; i++)
        form->imaginary_row[i] = is_complex[i] ? parts->constraints++ : NO_INDEX;
    TRY(matrix_new(scratch, parts->constraints, 1, false, &b));
    FOR_NONZEROS (entry, &parts->b) {
        Index i = entry.row + entry.col;
        b.re[i] = creal(entry.value);
        if (is_complex[i])
            b.re[form->imaginary_row[i]] = cimag(entry.value);
    }
    parts->b = b;
    return LMI_OK;
}

lmi_error sedumi_make_real(Arena *arena, Arena *scratch, SedumiParts *parts, const RealForm **out)
{
    RealForm *form = NULL;
    *out = NULL;
    if (!sedumi_is_complex(parts))
        return LMI_OK;
    ALLOCATE(arena, form, 1);
    *form = (RealForm){
        .cone_count = parts->cone_count, .length = parts->length, .constraints = parts->constraints};
    TRY(lay_out_cones(arena, scratch, form, parts));
    TRY(add_imaginary_rows(arena, scratch, form, parts));
    *out = form;
    return make_coefficients_real(scratch, form, parts);
}

/* A block of the real z holds the real part twice, and so the imaginary one: it takes a share of 1/2. */
static lmi_error join_places(Arena *arena, const RealForm *form, double block_share, Matrix *vector)
{
    Matrix real;
    TRY(matrix_dense_copy(arena, vector, &real));
    TRY(matrix_new(arena, form->length, 1, true, vector));
    for (Index place = 0; place < form->length; place++) {
        Split split = split_place(form, place);
        Scalar sum = 0;
        for (int k = 0; k < split.count; k++)
            sum += (split.is_hermitian ? block_share : 1) * split.weight[k] * real.re[split.place[k]];
        vector->re[place] = creal(sum);
        vector->im[place] = cimag(sum);
    }
    return LMI_OK;
}

lmi_error sedumi_make_complex(Arena *arena, const RealForm *form, NamedDatum values[3])
{
    Matrix *y = &values[1].value.matrix;
    if (y->rows > form->constraints)
        ALLOCATE(arena, y->im, form->constraints);
    y->rows = form->constraints;
    for (Index i = 0; i < y->rows && y->im; i++)
        y->im[i] = form->imaginary_row[i] == NO_INDEX ? 0 : y->re[form->imaginary_row[i]];
    TRY(join_places(arena, form, 1, &values[0].value.matrix));
    return join_places(arena, form, 0.5, &values[2].value.matrix);
}
