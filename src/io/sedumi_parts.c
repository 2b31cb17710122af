#include "src/io/sedumi_parts.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A sparse matrix can claim any size. Far more rows or unknowns than numbers would only waste memory. */
enum { MOST_UNTOUCHED = 1000000 };

typedef struct {
    Arena *arena;
    const char *path;
    Dataset values;
    const char *owner; /* "", or "model." if the parts are fields of a struct */
    SedumiParts parts;
    Index cone_room;
    bool name_decides;
} Finder;

#define REFUSE(finder, ...) FAIL(arena_context((finder)->arena), (Place){.file = (finder)->path}, __VA_ARGS__)

static const Datum *find(const Finder *finder, const char *name)
{
    size_t length = strlen(finder->owner);
    for (Index k = finder->values.count - 1; k >= 0; k--) {
        const NamedDatum *item = &finder->values.items[k];
        if (strncmp(item->name, finder->owner, length) == 0 && strcmp(item->name + length, name) == 0)
            return &item->value;
    }
    return NULL;
}

/* YALMIP's export calls the cost C. */
static const char *cost_name(const Finder *finder)
{
    return !find(finder, "c") && find(finder, "C") ? "C" : "c";
}

static bool has_cones(const Finder *finder)
{
    return find(finder, "K.f") || find(finder, "K.l") || find(finder, "K.q") || find(finder, "K.r") ||
           find(finder, "K.s");
}

static const char *missing_part(const Finder *finder)
{
    if (!find(finder, "A") && !find(finder, "At"))
        return "A or At";
    if (!find(finder, "b"))
        return "b";
    return find(finder, cost_name(finder)) ? NULL : "c";
}

/* As in sedumi(A, b, c), a problem without K is a linear program. A system would have d or D, or a capital C.
 */
static bool is_problem(const Finder *finder)
{
    bool is_linear = !find(finder, "K") && find(finder, "c") && !find(finder, "d") && !find(finder, "D");
    return (has_cones(finder) || is_linear) && !missing_part(finder);
}

static lmi_error refuse_as_data(Finder *finder)
{
    const char *missing = has_cones(finder) ? missing_part(finder) : NULL;
    if (missing)
        return REFUSE(finder, "this has the cones K of a SeDuMi problem, but no %s", missing);
    return FAIL(
        arena_context(finder->arena), NOWHERE,
        "%s is not a model: name a model, and give it this file by --data. A SeDuMi problem would hold "
        "A or At, b and c, and any K would be a struct with a field f, l, q, r or s",
        finder->path);
}

/* The parts are variables, or else the fields of one struct. */
static lmi_error find_owner(Finder *finder)
{
    if (is_problem(finder))
        return LMI_OK;
    Finder trial = *finder;
    for (Index k = 0; k < finder->values.count; k++) {
        const char *name = finder->values.items[k].name;
        const char *dot = strrchr(name, '.');
        if (!dot || strcmp(dot, ".b") != 0)
            continue;
        trial.owner = arena_format(finder->arena, "%.*s", (int)(dot + 1 - name), name);
        if (!trial.owner)
            return LMI_NO_MEMORY;
        if (!is_problem(&trial))
            continue;
        if (finder->owner[0])
            return REFUSE(finder, "this holds two SeDuMi problems, with %sb and %sb: save one alone",
                          finder->owner, trial.owner);
        finder->owner = trial.owner;
    }
    return finder->owner[0] ? LMI_OK : refuse_as_data(finder);
}

/* What is missing is empty. */
static lmi_error take_matrix(const Finder *finder, const char *name, Matrix *out)
{
    const Datum *datum = find(finder, name);
    *out = datum ? datum->matrix : (Matrix){0};
    if (datum && datum->kind != DATUM_MATRIX)
        return REFUSE(finder, "%s must be a matrix of numbers, and is %s", name,
                      datum->kind == DATUM_UNUSABLE ? datum->text : "a cell array, a 3-D array or text");
    FOR_NONZEROS (entry, out) {
        double size = fabs(creal(entry.value)) + fabs(cimag(entry.value));
        if (!isfinite(creal(entry.value)) || !isfinite(cimag(entry.value)))
            return REFUSE(finder, "%s(%ld, %ld) is not a finite number", name, entry.row + 1, entry.col + 1);
        if (size > DBL_MAX / 2) /* a rotated cone adds two */
            return REFUSE(finder, "%s(%ld, %ld) is too large to compute with", name, entry.row + 1,
                          entry.col + 1);
        if (cimag(entry.value) != 0 && (*name == 'K' || !sedumi_is_complex(&finder->parts)))
            return REFUSE(finder,
                          "%s(%ld, %ld) is complex, which only A, b and c may be, and only with K.scomplex, "
                          "K.xcomplex or K.ycomplex",
                          name, entry.row + 1, entry.col + 1);
    }
    return LMI_OK;
}

static lmi_error take_vector(const Finder *finder, const char *name, Matrix *out)
{
    TRY(take_matrix(finder, name, out));
    if (out->rows > 1 && out->cols > 1)
        return REFUSE(finder, "%s must be a row or a column, and is %ld×%ld", name, out->rows, out->cols);
    FOR_NONZEROS (entry, out)
        if (cimag(entry.value) != 0 && out->cols > 1)
            return REFUSE(
                finder, "%s is a complex row, which may stand for its conjugate: save it as a column", name);
    return LMI_OK;
}

static lmi_error refuse_other_cones(const Finder *finder)
{
    static const struct {
        const char *name, *meaning;
    } others[] = {{"K.e", "exponential cones"},
                  {"K.ep", "exponential cones"},
                  {"K.ed", "exponential cones"},
                  {"K.p", "power cones"}};
    for (size_t k = 0; k < sizeof others / sizeof *others; k++) {
        const Datum *datum = find(finder, others[k].name);
        if (datum && (datum->kind == DATUM_MATRIX ? matrix_nonzeros(&datum->matrix) : datum->count) > 0)
            return REFUSE(finder, "%s asks for %s, which are not supported", others[k].name,
                          others[k].meaning);
    }
    return LMI_OK;
}

static lmi_error add_cone(Finder *finder, const char *name, Cone cone)
{
    SedumiParts *parts = &finder->parts;
    cone.first = parts->length;
    if (cone.kind == CONE_SECOND_ORDER && cone.order == 1)
        cone.kind = CONE_NONNEGATIVE;
    if (__builtin_add_overflow(parts->length, sedumi_length(&cone), &parts->length))
        return REFUSE(finder, "the sizes in %s are too large", name);
    RESERVE(finder->arena, parts->cones, finder->cone_room, parts->cone_count + 1);
    parts->cones[parts->cone_count++] = cone;
    return LMI_OK;
}

static lmi_error take_cones(Finder *finder, const char *name, Cone pattern)
{
    Matrix sizes;
    TRY(take_vector(finder, name, &sizes));
    FOR_NONZEROS (entry, &sizes) {
        double size = creal(entry.value);
        if (size != floor(size) || size < (pattern.rotated ? 2 : 1) || size > INT32_MAX)
            return REFUSE(finder, "%s(%ld) is %.15g, which is not the size of such a cone", name,
                          entry.row + entry.col + 1, size);
        pattern.order = (Index)size;
        TRY(add_cone(finder, name, pattern));
    }
    return LMI_OK;
}

static bool is_zero_of_any_length(const Matrix *vector)
{
    return matrix_size(vector) <= 1 && matrix_nonzeros(vector) == 0;
}

static bool fits(const SedumiParts *parts, Index constraints, Index length)
{
    return length == parts->length &&
           (constraints == matrix_size(&parts->b) || is_zero_of_any_length(&parts->b));
}

static bool is_hermitian(const Matrix *square)
{
    FOR_NONZEROS (entry, square)
        if (entry.value != conj(matrix_at(square, entry.col, entry.row)))
            return false;
    return true;
}

/* The shape says which way the matrix lies. SeDuMi takes a square one for At, whatever it is called. */
static lmi_error take_coefficients(Finder *finder, const char *name)
{
    SedumiParts *parts = &finder->parts;
    Matrix *A = &parts->A;
    TRY(take_matrix(finder, name, A));
    if (A->rows == 0 && A->cols == 0 && is_zero_of_any_length(&parts->b))
        return LMI_OK;
    bool upright = fits(parts, A->rows, A->cols);
    bool transposed = fits(parts, A->cols, A->rows);
    if (!upright && !transposed)
        return REFUSE(finder, "%s is %ld×%ld, but b has length %ld and K gives x length %ld", name, A->rows,
                      A->cols, matrix_size(&parts->b), parts->length);
    if (upright && transposed && !finder->name_decides && !find(finder, "At") && !is_hermitian(A))
        return REFUSE(
            finder,
            "A is square, so the equalities may be A*x = b or, as SeDuMi reads it, A'*x = b: save At = A' "
            "for the first, or At = A for the second, in place of A%s",
            has_cones(finder) ? "" : ". If this is a system, name a model, and give it this file by --data");
    parts->transposed = upright && transposed ? strcmp(name, "At") == 0 : transposed;
    parts->constraints = parts->transposed ? A->cols : A->rows;
    return LMI_OK;
}

static bool have_same_coefficients(const SedumiParts *first, const SedumiParts *second)
{
    if (first->constraints != second->constraints ||
        matrix_nonzeros(&first->A) != matrix_nonzeros(&second->A))
        return false;
    bool alike = first->transposed == second->transposed;
    FOR_NONZEROS (entry, &first->A)
        if (entry.value !=
            matrix_at(&second->A, alike ? entry.row : entry.col, alike ? entry.col : entry.row))
            return false;
    return true;
}

static lmi_error take_either_coefficients(Finder *finder)
{
    TRY(take_coefficients(finder, find(finder, "At") ? "At" : "A"));
    if (!find(finder, "At") || !find(finder, "A"))
        return LMI_OK;
    Finder other = *finder;
    if (take_coefficients(&other, "A") != LMI_OK || !have_same_coefficients(&finder->parts, &other.parts))
        return REFUSE(finder, "this holds both A and At, and they differ: save only the problem's own");
    return LMI_OK;
}

static lmi_error check_sizes(const Finder *finder)
{
    const SedumiParts *parts = &finder->parts;
    if (matrix_size(&parts->c) != parts->length && !is_zero_of_any_length(&parts->c))
        return REFUSE(finder, "%s has length %ld, but K gives x length %ld", cost_name(finder),
                      matrix_size(&parts->c), parts->length);
    Index numbers = matrix_stored(&parts->A) + matrix_stored(&parts->b) + matrix_stored(&parts->c);
    Index claimed = parts->constraints;
    for (Index k = 0; k < parts->cone_count; k++)
        claimed += parts->cones[k].order;
    if (claimed > 3 * numbers + MOST_UNTOUCHED)
        return REFUSE(finder, "A and K claim %ld rows and unknowns, but A, b and c hold only %ld numbers",
                      claimed, numbers);
    return LMI_OK;
}

Index sedumi_scalar_places(const SedumiParts *parts)
{
    for (Index k = 0; k < parts->cone_count; k++)
        if (parts->cones[k].kind == CONE_SEMIDEFINITE)
            return parts->cones[k].first;
    return parts->length;
}

Index sedumi_cone_at(const Cone *cones, Index count, Index place)
{
    Index low = 0;
    for (Index high = count; high - low > 1;) {
        Index middle = (low + high) / 2;
        *(cones[middle].first <= place ? &low : &high) = middle;
    }
    return low;
}

static lmi_error check_numbers(const Finder *finder, const char *name, const Matrix *numbers, Index most)
{
    FOR_NONZEROS (entry, numbers) {
        double number = creal(entry.value);
        if (number != floor(number) || number < 1 || number > (double)most)
            return REFUSE(finder, "%s(%ld) is %.15g, and must be a whole number from 1 to %ld", name,
                          entry.row + entry.col + 1, number, most);
    }
    return LMI_OK;
}

static lmi_error check_complex_lists(const Finder *finder)
{
    const SedumiParts *parts = &finder->parts;
    Index blocks = 0;
    for (Index k = 0; k < parts->cone_count; k++)
        blocks += parts->cones[k].kind == CONE_SEMIDEFINITE;
    TRY(check_numbers(finder, "K.scomplex", &parts->scomplex, blocks));
    TRY(check_numbers(finder, "K.xcomplex", &parts->xcomplex, sedumi_scalar_places(parts)));
    return check_numbers(finder, "K.ycomplex", &parts->ycomplex, parts->constraints);
}

lmi_error sedumi_find_parts(Arena *arena, const char *path, Dataset values, bool name_decides,
                            SedumiParts *out)
{
    Finder finder = {
        .arena = arena, .path = path, .values = values, .owner = "", .name_decides = name_decides};
    TRY(find_owner(&finder));
    TRY(refuse_other_cones(&finder));
    TRY(take_vector(&finder, "K.scomplex", &finder.parts.scomplex));
    TRY(take_vector(&finder, "K.xcomplex", &finder.parts.xcomplex));
    TRY(take_vector(&finder, "K.ycomplex", &finder.parts.ycomplex));
    TRY(take_vector(&finder, "b", &finder.parts.b));
    TRY(take_vector(&finder, cost_name(&finder), &finder.parts.c));
    if (!has_cones(&finder) && matrix_size(&finder.parts.c) > 0)
        TRY(add_cone(&finder, "c", (Cone){.kind = CONE_NONNEGATIVE, .order = matrix_size(&finder.parts.c)}));
    TRY(take_cones(&finder, "K.f", (Cone){.kind = CONE_FREE}));
    TRY(take_cones(&finder, "K.l", (Cone){.kind = CONE_NONNEGATIVE}));
    TRY(take_cones(&finder, "K.q", (Cone){.kind = CONE_SECOND_ORDER}));
    TRY(take_cones(&finder, "K.r", (Cone){.kind = CONE_SECOND_ORDER, .rotated = true}));
    TRY(take_cones(&finder, "K.s", (Cone){.kind = CONE_SEMIDEFINITE}));
    if (finder.parts.cone_count == 0)
        return REFUSE(&finder, "K has no cones: each of its fields f, l, q, r and s is empty or 0");
    TRY(take_either_coefficients(&finder));
    TRY(check_sizes(&finder));
    TRY(check_complex_lists(&finder));
    *out = finder.parts;
    return LMI_OK;
}
