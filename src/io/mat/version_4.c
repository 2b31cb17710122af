#include "src/io/mat/version_4.h"

#include <math.h>
#include <string.h>

#include "src/linalg/matrix/storage.h"

/* A variable is these words, its name and its numbers. The second last digit of the type gives the precision,
 * and the last says whether it is sparse. */
enum { TYPE, ROWS, COLUMNS, IS_COMPLEX, NAME_SIZE, WORDS };
enum { HEADER_SIZE = WORDS * MAT_WORD_SIZE, LARGEST_TYPE = 4052, SPARSE = 2, MOST_EMPTY_COLUMNS = 10000000 };

bool mat_is_version_4(const Bytes *file)
{
    return file->size >= HEADER_SIZE && memchr(file->data, 0, MAT_WORD_SIZE);
}

/* Returns the variable's size in bytes. */
static double pass_variable(char *header, bool big_endian, SurveyedVariable *out)
{
    static const double number_sizes[10] = {8, 4, 4, 2, 2, 1};
    uint32_t words[WORDS];
    for (Index k = 0; k < WORDS; k++)
        words[k] = mat_word_at(header + k * MAT_WORD_SIZE, big_endian);
    out->is_triplets = words[TYPE] % 10 == SPARSE;
    if (out->is_triplets) {
        words[TYPE] -= SPARSE;
        words[IS_COMPLEX] = 0;
        for (Index k = 0; k < WORDS; k++)
            mat_set_word(header + k * MAT_WORD_SIZE, big_endian, words[k]);
    }
    double numbers = (double)words[ROWS] * words[COLUMNS] * (words[IS_COMPLEX] ? 2 : 1);
    return HEADER_SIZE + (double)words[NAME_SIZE] + numbers * number_sizes[words[TYPE] / 10 % 10];
}

lmi_error mat_check_version_4(Arena *arena, const Bytes *file, Survey *survey)
{
    bool big_endian = mat_word_at(file->data, false) > LARGEST_TYPE;
    double end = 0;
    survey->mended = *file;
    while (end + HEADER_SIZE <= (double)file->size) {
        SurveyedVariable variable = {0};
        TRY(check_at_step(arena_context(arena), survey->count));
        end += pass_variable(file->data + (Index)end, big_endian, &variable);
        survey->is_mended |= variable.is_triplets;
        TRY(survey_add(arena, survey, variable));
    }
    if (end != (double)file->size)
        return FAIL(arena_context(arena), (Place){.file = file->name},
                    "this is not a MAT-file, or is truncated");
    return LMI_OK;
}

static double number_at(const Matrix *table, Index row, Index col)
{
    return col < table->cols ? table->re[row + col * table->rows] : 0;
}

static bool is_whole_between(double number, double least, double most)
{
    return number >= least && number <= most && number == floor(number);
}

static bool has_sound_places(const Matrix *table)
{
    if (table->rows < 1 || table->cols < 3 || table->cols > 4)
        return false;
    double rows = number_at(table, table->rows - 1, 0);
    double cols = number_at(table, table->rows - 1, 1);
    for (Index k = 0; k < table->rows - 1; k++)
        if (!is_whole_between(number_at(table, k, 0), 1, rows) ||
            !is_whole_between(number_at(table, k, 1), 1, cols))
            return false;
    return is_whole_between(rows, 0, MATRIX_LONGEST_SIDE) && is_whole_between(cols, 0, INT32_MAX);
}

lmi_error mat_expand_triplets(Arena *arena, const char *path, Index *empty_columns, Datum *value)
{
    Context *context = arena_context(arena);
    Place place = {.file = path};
    const Matrix table = value->matrix;
    if (value->kind != DATUM_MATRIX || !has_sound_places(&table))
        return FAIL(context, place,
                    "the MAT-file is damaged: a sparse matrix's entries do not match its sizes");
    Index count = table.rows - 1;
    Index cols = (Index)number_at(&table, count, 1);
    *empty_columns += index_max(cols - count, 0);
    if (*empty_columns > MOST_EMPTY_COLUMNS)
        return FAIL(context, place, "a sparse matrix claims %ld columns for only %ld entries", cols, count);

    Assembly assembly;
    TRY(assembly_start(arena, (Index)number_at(&table, count, 0), cols, count, &assembly));
    for (Index k = 0; k < count; k++) {
        TRY(check_at_step(context, k));
        TRY(assembly_add(&assembly, (Index)number_at(&table, k, 0) - 1, (Index)number_at(&table, k, 1) - 1,
                         scalar_of(number_at(&table, k, 2), number_at(&table, k, 3))));
    }
    return assembly_finish(&assembly, &value->matrix);
}
