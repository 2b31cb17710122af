#include "src/io/dataset.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "src/io/bytes.h"
#include "src/io/json_read.h"
#include "src/io/market.h"
#include "src/io/mat/read.h"
#include "src/io/npy.h"
#include "src/io/octave/text.h"
#include "src/io/table/read.h"
#include "src/linalg/matrix/entries.h"

typedef struct {
    const char *ending;
    lmi_error (*read)(Arena *arena, const char *path, Dataset *out);
} Format;

static bool has_market_banner(const Text *text)
{
    static const char banner[] = "%%MatrixMarket";
    return strncasecmp(text->data + strspn(text->data, " \t\n"), banner, strlen(banner)) == 0;
}

/* Octave and Matrix Market files often have a table's ending, and would pass for tables with comments. */
static lmi_error read_table(Arena *arena, const char *path, Dataset *out)
{
    Arena *scratch = NULL;
    Text text;
    TRY(arena_child(arena, &scratch));
    TRY(text_read(scratch, path, &text));
    Bytes bytes = {.name = path, .data = (char *)text.data, .size = text.size};
    Datum table;
    if (is_octave_text(&bytes)) {
        TRY(octave_text_read(arena, bytes, out));
    } else if (has_market_banner(&text)) {
        TRY(market_parse(arena, &text, out));
    } else {
        TRY(table_parse(arena, &text, &table));
        TRY(dataset_of_value(arena, table, out));
    }
    arena_free(scratch);
    return LMI_OK;
}

static const Format formats[] = {
    {".mat", mat_read},   {".json", json_read}, {".mtx", market_read},
    {".npy", npy_read},   {".csv", read_table}, {".tsv", read_table},
    {".txt", read_table}, {".dat", read_table}, {".tab", read_table},
};

enum { MOST_ENDINGS = 6 };

static const struct {
    const char *endings[MOST_ENDINGS];
    const char *advice;
} substitutes[] = {
    {{".xlsx", ".xls", ".xlsm", ".xlsb", ".ods", ".numbers"}, "save the sheet as CSV, one matrix to a file"},
    {{".npz", ".pkl", ".pickle", ".pt"},
     "save the arrays as .mat with scipy.io.savemat, or each as .npy with numpy.save"},
    {{".h5", ".hdf5", ".jld", ".jld2", ".nc"}, "save the arrays as .mat, or each as .npy or .csv"},
    {{".rds", ".rda", ".rdata", ".parquet", ".feather"}, "save each matrix as .csv"},
    {{".slx", ".mdl", ".mlx", ".fig"}, "save the matrices from MATLAB, as in save plant.mat A B C D"},
    {{".yaml", ".yml", ".toml", ".xml"}, "save the values as .json, as in {\"A\": [[1, 2], [3, 4]]}"},
    {{".zip", ".tar", ".tgz", ".bz2", ".xz", ".7z"},
     "unpack it first; only gzipped files are read as they are"},
    {{".col", ".clq", ".gset", ".edges"}, "give a graph by --graph NAME=FILE, or graph() in a model"},
};

static const char *advice_for(const char *path)
{
    for (size_t k = 0; k < sizeof substitutes / sizeof *substitutes; k++)
        for (int j = 0; j < MOST_ENDINGS && substitutes[k].endings[j]; j++)
            if (path_has_format(path, substitutes[k].endings[j]))
                return substitutes[k].advice;
    return "a data file must end in .mat, .m, .json, .npy, .mtx, .csv, .tsv, .txt, .dat or .tab";
}

lmi_error dataset_read(Arena *arena, const char *path, Dataset *out)
{
    for (size_t k = 0; k < sizeof formats / sizeof *formats; k++)
        if (path_has_format(path, formats[k].ending))
            return formats[k].read(arena, path, out);
    return FAIL(arena_context(arena), NOWHERE, "cannot read %s: %s", path, advice_for(path));
}

lmi_error dataset_of_value(Arena *arena, Datum value, Dataset *out)
{
    *out = (Dataset){.count = 1};
    ALLOCATE(arena, out->items, 1);
    out->items[0] = (NamedDatum){"", value};
    return LMI_OK;
}

const Datum *dataset_find(const Dataset *dataset, const char *name)
{
    for (Index k = dataset->count - 1; k >= 0; k--)
        if (dataset->items[k].name && strcmp(dataset->items[k].name, name) == 0)
            return &dataset->items[k].value;
    return NULL;
}

double datum_real_scalar(const Datum *datum)
{
    if (!datum || datum->kind != DATUM_MATRIX)
        return NAN;
    const Matrix *matrix = &datum->matrix;
    return matrix->rows == 1 && matrix->cols == 1 && !matrix->im ? creal(matrix_at(matrix, 0, 0)) : NAN;
}
