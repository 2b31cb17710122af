#include "tests/unit/io/reading.h"

#include <zlib.h>

#include "lang/script/data_file.h"
#include "src/io/bytes.h"
#include "src/io/mat/library.h"
#include "src/io/problem_file.h"

void assert_fault(lmi_error error, const TextFault *fault)
{
    ck_assert_msg(error == LMI_BAD_INPUT, "this was not refused: %s", fault->text);
    ASSERT_CONTAINS(test_diagnostic()->message, fault->message);
    ck_assert_msg(test_diagnostic()->line == fault->line, "line %ld was blamed in: %s",
                  test_diagnostic()->line, fault->text);
    ck_assert(test_diagnostic()->file[0]);
}

lmi_error read_any(Arena *arena, const void *path)
{
    Dataset data;
    Matrix graph;
    Problem problem;
    if (path_has_format(path, ".col"))
        return graph_read(arena, path, &graph);
    bool is_problem = is_problem_path(path) && !path_has_format(path, ".mat");
    return is_problem ? read_problem(arena, path, &problem) : data_read(arena, path, &data);
}

const char *gzipped_copy(const char *path)
{
    Bytes bytes;
    const char *copy = scratch_path(arena_format(test_arena, "%s.gz", strrchr(path, '/') + 1));
    ASSERT_OK(bytes_read(test_arena, path, &bytes));
    gzFile file = gzopen(copy, "wb");
    ck_assert_int_eq(gzwrite(file, bytes.data, (unsigned)bytes.size), bytes.size);
    ck_assert_int_eq(gzclose(file), Z_OK);
    return copy;
}

const char *packed_repeats(const char *name, const char *unit, int megabytes)
{
    const char *path = scratch_path(name);
    gzFile packer = gzopen(path, "wb");
    for (size_t size = 0; size < 1000000; size += strlen(unit))
        gzputs(packer, unit);
    ck_assert_int_eq(gzclose(packer), Z_OK);

    char member[1 << 14];
    FILE *file = fopen(path, "r+");
    size_t size = fread(member, 1, sizeof member, file);
    ck_assert(feof(file));
    for (int k = 1; k < megabytes; k++)
        ck_assert_uint_eq(fwrite(member, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

const char *version_7_3_copy(const char *path)
{
    const char *copy = scratch_path("a.mat");
    Arena *arena = NULL;
    Matio matio;
    ASSERT_OK(arena_child(test_arena, &arena));
    ASSERT_OK(matio_acquire(arena, &matio));
    mat_t *from = matio.Mat_Open(path, MAT_ACC_RDONLY);
    mat_t *to = matio.Mat_CreateVer(copy, NULL, MAT_FT_MAT73);
    ck_assert(from && to);
    for (matvar_t *variable = NULL; (variable = matio.Mat_VarReadNextInfo(from));
         matio.Mat_VarFree(variable)) {
        ck_assert_int_eq(matio.Mat_VarReadDataAll(from, variable), 0);
        ck_assert_int_eq(matio.Mat_VarWrite(to, variable, MAT_COMPRESSION_ZLIB), 0);
    }
    ck_assert(matio.Mat_Close(from) == 0 && matio.Mat_Close(to) == 0);
    arena_free(arena);
    return copy;
}
