#include "src/api/present/json.h"

#include <math.h>
#include <string.h>

#include "src/base/page.h"
#include "src/io/unicode.h"
#include "src/linalg/matrix/entries.h"

json_t *json_with(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) == 0)
        return object;
    json_decref(object);
    return NULL;
}

json_t *json_appended(json_t *list, json_t *value)
{
    if (json_array_append_new(list, value) == 0)
        return list;
    json_decref(list);
    return NULL;
}

json_t *json_of_number(double value)
{
    return isfinite(value) ? json_real(value + 0.0) : json_null();
}

json_t *json_of_position(Index number)
{
    return number > 0 ? json_integer(number) : json_null();
}

static json_t *json_of_repaired_text(const char *text)
{
    Context context = {0};
    Arena *arena = NULL;
    Bytes bytes = {.data = (char *)text, .size = (Index)strlen(text)};
    bool is_repaired =
        arena_new(&context, &arena) == LMI_OK && recode_mixed(arena, "UTF-8", &bytes) == LMI_OK;
    json_t *string = is_repaired ? json_string(bytes.data) : NULL;
    arena_free(arena);
    return string;
}

json_t *json_of_text(const char *text)
{
    json_t *string = text ? json_string(text) : json_null();
    return string || !text ? string : json_of_repaired_text(text);
}

json_t *json_of_texts(const char *const *texts, Index count)
{
    json_t *list = json_array();
    for (Index k = 0; list && k < count; k++)
        list = json_appended(list, json_of_text(texts[k]));
    return list;
}

json_t *json_of_row(const Matrix *matrix, Index i, double (*part)(Scalar))
{
    json_t *row = json_array();
    for (Index j = 0; row && j < matrix->cols; j++)
        row = json_appended(row, json_of_number(part(matrix_at(matrix, i, j))));
    return row;
}

static json_t *json_of_part(const Matrix *matrix, double (*part)(Scalar))
{
    if (matrix->rows == 1 && matrix->cols == 1)
        return json_of_number(part(matrix_at(matrix, 0, 0)));
    json_t *rows = json_array();
    for (Index i = 0; rows && i < matrix->rows; i++)
        rows = json_appended(rows, json_of_row(matrix, i, part));
    return rows;
}

json_t *json_of_rows(const Matrix *matrix)
{
    json_t *rows = json_array();
    for (Index i = 0; rows && i < matrix->rows; i++)
        rows = json_appended(rows, json_of_row(matrix, i, creal));
    return rows;
}

/* Exponents are always a list of rows, and coefficients a list with one value for each. */
static json_t *json_of_polynomial(const Datum *parts)
{
    const Matrix *exponents = &parts[POLYNOMIAL_EXPONENTS].matrix;
    const Datum *coefficients = &parts[POLYNOMIAL_COEFFICIENTS];
    json_t *values = coefficients->kind == DATUM_LIST ? json_of_datum(coefficients) : json_array();
    for (Index k = 0; coefficients->kind != DATUM_LIST && k < exponents->rows; k++) {
        Scalar value = matrix_entry(&coefficients->matrix, k);
        Matrix number = {1, 1, .re = &(double){creal(value)},
                         .im = coefficients->matrix.im ? &(double){cimag(value)} : NULL};
        values = json_appended(values, json_of_datum(&(Datum){DATUM_MATRIX, number, .count = 0}));
    }
    bool is_huge = (double)exponents->rows * (double)exponents->cols > MOST_JSON_ENTRIES;
    return json_pack("{so so so}", polynomial_part_name(POLYNOMIAL_INDETERMINATES),
                     json_of_datum(&parts[POLYNOMIAL_INDETERMINATES]),
                     polynomial_part_name(POLYNOMIAL_EXPONENTS),
                     is_huge ? json_of_datum(&parts[POLYNOMIAL_EXPONENTS]) : json_of_rows(exponents),
                     polynomial_part_name(POLYNOMIAL_COEFFICIENTS), values);
}

/* The matrices are always lists of rows. */
static json_t *json_of_system(const Datum *system)
{
    json_t *object = json_object();
    for (Index k = 0; object && k < system->count; k++) {
        const Matrix *matrix = &system->items[k].matrix;
        object = json_with(object, system_part_name(k),
                           k == SYSTEM_PERIOD ? json_of_datum(&system->items[k]) : json_of_rows(matrix));
    }
    return object;
}

json_t *json_of_datum(const Datum *datum)
{
    if (datum->is_system)
        return json_of_system(datum);
    if (datum->is_polynomial)
        return json_of_polynomial(datum->items);
    const Matrix *matrix = &datum->matrix;
    if (datum->kind == DATUM_TEXT || datum->kind == DATUM_UNUSABLE)
        return json_of_text(datum->text);
    if (datum->kind == DATUM_LIST) {
        json_t *list = json_array();
        for (Index k = 0; list && k < datum->count; k++)
            list = json_appended(list, json_of_datum(&datum->items[k]));
        return list;
    }
    if (datum->kind == DATUM_SHAPE || (double)matrix->rows * (double)matrix->cols > MOST_JSON_ENTRIES)
        return json_pack("{sI sI}", "rows", (json_int_t)matrix->rows, "cols", (json_int_t)matrix->cols);
    if (matrix->im)
        return json_pack("{so so}", "re", json_of_part(matrix, creal), "im", json_of_part(matrix, cimag));
    return json_of_part(matrix, creal);
}

json_t *json_of_dataset(const Dataset *values)
{
    json_t *object = json_object();
    for (Index k = 0; object && k < values->count; k++) {
        json_t *key = json_of_text(values->items[k].name);
        object = json_with(object, json_string_value(key), json_of_datum(&values->items[k].value));
        json_decref(key);
    }
    return object;
}

json_t *json_of_constraint(const ConstraintSummary *constraint)
{
    return json_pack("{so so so ss sb}", "label", json_of_text(constraint->label), "file",
                     json_of_text(constraint->file), "line", json_of_position(constraint->line), "kind",
                     constraint->kind, "strict", constraint->strict);
}

json_t *json_of_cliques(const CliqueSizes *cliques)
{
    return json_pack("{sI sI sI}", "count", (json_int_t)cliques->count, "largest",
                     (json_int_t)cliques->largest, "smallest", (json_int_t)cliques->smallest);
}

static int append_to_page(const char *bytes, size_t count, void *page)
{
    page_append(page, bytes, (Index)count);
    return ((Page *)page)->failed ? -1 : 0;
}

lmi_error json_to_text(Arena *arena, json_t *value, const char **out)
{
    Page page = {.arena = arena};
    bool written = value && json_dump_callback(value, append_to_page, &page, 0) == 0;
    json_decref(value);
    page_print(&page, "\n");
    return written ? page_finish(&page, out) : LMI_NO_MEMORY;
}
