#include "lang/answer/given.h"

#include <string.h>

#include "lang/answer/point.h"
#include "lang/values/data.h"
#include "src/linalg/matrix/arrange.h"

/* A value may break its variable's symmetry by this share of its largest entry. */
#define ROUNDING 1e-9

/* The values of one matrix of unknowns. */
typedef struct {
    Matrix matrix;
    bool is_imaginary;
} Part;

typedef struct {
    Arena *arena;
    const char *path;
    IndexMap part_of_first_key;
    Part *parts;
    Index count, room;
    Point point;
    bool is_inexact;    /* some value read so far is of its type only up to rounding */
    const char *misfit; /* the first such variable */
} Given;

const Datum *given_variable(const Dataset *values, const char *name)
{
    static const char saved[] = "variables.";
    for (Index k = 0; k < values->count; k++) {
        const NamedDatum *item = &values->items[k];
        if (strncmp(item->name, saved, strlen(saved)) == 0 && strcmp(item->name + strlen(saved), name) == 0)
            return &item->value;
    }
    return dataset_find(values, name);
}

#define REFUSE_POINT(given, ...) \
    FAIL(arena_context((given)->arena), (Place){.file = (given)->path}, __VA_ARGS__)

static lmi_error read_unknown(void *user, const Variable *variable, Index key, double *value)
{
    const Given *given = user;
    Index number = index_map_find(&given->part_of_first_key, variable->first_key);
    *value = NAN;
    if (number == NO_INDEX)
        return LMI_OK;
    Scalar entry = matrix_entry(&given->parts[number].matrix, key - variable->first_key);
    *value = given->parts[number].is_imaginary ? cimag(entry) : creal(entry);
    return LMI_OK;
}

static lmi_error add_part(Given *given, const Expr *expr, const Matrix *matrix, bool is_imaginary)
{
    RESERVE(given->arena, given->parts, given->room, given->count + 1);
    given->parts[given->count] = (Part){*matrix, is_imaginary};
    return index_map_add(given->arena, &given->part_of_first_key, expr->variable->first_key, given->count++);
}

/* The variable, read back from its unknowns, must be the matrix that was given. */
static lmi_error check_structure(Given *given, const char *name, const Expr *expr, const Matrix *matrix)
{
    double largest = 0;
    FOR_NONZEROS (entry, matrix)
        largest = fmax(largest, cabs(entry.value));
    for (Index k = 0; k < matrix_size(matrix); k++) {
        Reading reading = {0};
        Index row = k % matrix->rows;
        Index col = k / matrix->rows;
        TRY(forward_entry(given->point.forward, expr, row, col, &reading));
        given->is_inexact |= reading.value != matrix_at(matrix, row, col);
        if (cabs(reading.value - matrix_at(matrix, row, col)) > ROUNDING * largest)
            return REFUSE_POINT(given,
                                "%s(%ld, %ld) does not fit the variable's type: it breaks its symmetry or "
                                "pattern, or is not real",
                                name, row + 1, col + 1);
    }
    return LMI_OK;
}

/* A complex variable is the sum of its real part and 1i times its imaginary part. */
static lmi_error bind_matrix(Given *given, const char *name, const Expr *expr, const Datum *datum)
{
    Matrix matrix = datum->matrix;
    if (datum->kind != DATUM_MATRIX)
        return REFUSE_POINT(given, "%s must be a matrix, and is %s", name,
                            datum->kind == DATUM_UNUSABLE ? datum->text : "a list or a text");
    if (matrix.rows != expr->rows || matrix.cols != expr->cols)
        return REFUSE_POINT(given, "%s is %ld×%ld here, and %ld×%ld in the model", name, matrix.rows,
                            matrix.cols, expr->rows, expr->cols);
    if (!matrix_is_finite(&matrix))
        return REFUSE_POINT(given, "%s has an entry that is not a finite number", name);
    if (expr->kind == EXPR_VARIABLE)
        TRY(add_part(given, expr, &matrix, false));
    for (Index k = 0; expr->kind == EXPR_SUM && k < expr->count; k++)
        TRY(add_part(given, expr->addends->items[k].operand, &matrix, k > 0));
    return check_structure(given, name, expr, &matrix);
}

/* A list of scalars comes as a vector, and one with two indices as a matrix. */
static lmi_error item_of(Arena *arena, const Datum *datum, Index count, Index k, Datum *out)
{
    const Matrix *matrix = &datum->matrix;
    if (datum->kind == DATUM_LIST) {
        *out = datum->items[k];
        return LMI_OK;
    }
    Index length = matrix_size(matrix) / count;
    *out = (Datum){.kind = DATUM_MATRIX};
    TRY(matrix_new(arena, length, 1, matrix->im != NULL, &out->matrix));
    for (Index j = 0; j < length; j++) {
        Scalar entry = matrix_entry(matrix, k + j * count);
        out->matrix.re[j] = creal(entry);
        if (matrix->im)
            out->matrix.im[j] = cimag(entry);
    }
    return LMI_OK;
}

static bool has_items(const Datum *datum, Index count)
{
    const Matrix *matrix = &datum->matrix;
    if (datum->kind != DATUM_MATRIX)
        return datum->kind == DATUM_LIST && datum->count == count;
    return matrix->rows == count || (matrix->rows == 1 && matrix->cols == count);
}

static lmi_error bind_value(Given *given, const char *name, const Value *value, const Datum *datum)
{
    if (value->kind == VALUE_EXPR)
        return bind_matrix(given, name, value->expr, datum);
    if (value->kind != VALUE_LIST)
        return LMI_OK;
    Index count = value->list->count;
    if (!has_items(datum, count))
        return REFUSE_POINT(given, "%s must be a list of %ld", name, count);
    for (Index k = 0; k < count; k++) {
        Datum item;
        TRY(item_of(given->arena, datum, count, k, &item));
        TRY(bind_value(given, phrase("%s{%ld}", name, k + 1).text, &value->list->items[k], &item));
    }
    return LMI_OK;
}

static lmi_error bind_variables(Given *given, const Model *model, const Dataset *values)
{
    for (Index k = 0; k < model->summary.variable_count; k++) {
        const char *name = model->summary.variables[k].name;
        const Datum *datum = given_variable(values, name);
        if (!datum)
            return REFUSE_POINT(given, "the point has no %s; the file holds %s", name,
                                dataset_names(values).text);
        TRY(bind_value(given, name, &model->variables[k], datum));
        if (given->is_inexact && !given->misfit)
            given->misfit = name;
    }
    return LMI_OK;
}

static lmi_error start_given(Given *given, const Model *model, const Dataset *values)
{
    if (model_has_polynomials(model))
        return REFUSE_POINT(given, "a point of a model with polynomials cannot be checked, since that takes "
                                   "a solve; solve it with --verify");
    given->point = (Point){.arena = given->arena, .model = model};
    TRY(forward_new(given->arena, read_unknown, given, &given->point.forward));
    return bind_variables(given, model, values);
}

lmi_error model_forward_at(Arena *arena, const Model *model, const char *path, const Dataset *values,
                           Forward **out, const char **misfit)
{
    Given *given = NULL;
    ALLOCATE(arena, given, 1);
    *given = (Given){.arena = arena, .path = path};
    TRY(start_given(given, model, values));
    *out = given->point.forward;
    *misfit = given->misfit;
    return LMI_OK;
}

lmi_error model_margins_at(Arena *arena, const Model *model, const char *path, const Dataset *values,
                           double tolerance, Margins *out)
{
    Given given = {.path = path};
    Reading objective = {.value = NAN};
    ALLOCATE(arena, out->margins, model->summary.constraint_count);
    ALLOCATE(arena, out->holds, model->summary.constraint_count);
    TRY(arena_child(arena, &given.arena));
    TRY(start_given(&given, model, values));
    for (Index k = 0; k < model->summary.constraint_count; k++) {
        TRY(point_margin(&given.point, k, &out->margins[k]));
        TRY(point_meets(&given.point, k, tolerance, &out->holds[k]));
    }
    if (model->objective)
        TRY(forward_entry(given.point.forward, model->objective, 0, 0, &objective));
    out->objective = creal(objective.value);
    arena_free(given.arena);
    return LMI_OK;
}
