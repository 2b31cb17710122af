#include "tests/fuzz/targets.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "lang/lang.h"
#include "lang/script/data_file.h"
#include "src/io/mat/survey.h"
#include "src/io/octave/text.h"
#include "src/io/problem_file.h"
#include "src/io/text.h"
#include "tests/fuzz/invariants.h"

enum { LARGEST_BLOCK = 4 << 20, ALL_BLOCKS = 64 << 20 };

/* A model can reach another file only through these words. With a capital they are ordinary names. */
static void rename_file_readers(char *text)
{
    static const char *const words[] = {"import", "load", "graph"};
    for (size_t k = 0; k < sizeof words / sizeof *words; k++)
        for (char *at = strstr(text, words[k]); at; at = strstr(at, words[k]))
            *at = (char)toupper(*at);
}

static lmi_error read_model(Arena *arena, const char *path, const char **flaw)
{
    Text text;
    char *copy = NULL;
    TRY(text_read(arena, path, &text));
    DUPLICATE(arena, copy, text.data, text.size + 1);
    rename_file_readers(copy);

    Source source = {path, copy, text.size};
    Givens givens = {0};
    Model *model = NULL;
    const Program *program = NULL;
    TRY(model_compile(arena, &source, &givens, &model));
    TRY(model_lower(model, false, &program));
    *flaw = flaw_of_problem(&program->problem);
    return LMI_OK;
}

static lmi_error read_data(Arena *arena, const char *path, const char **flaw)
{
    Dataset dataset;
    TRY(data_read(arena, path, &dataset));
    *flaw = flaw_of_dataset(&dataset);
    return LMI_OK;
}

static lmi_error read_graph(Arena *arena, const char *path, const char **flaw)
{
    Matrix adjacency;
    TRY(graph_read(arena, path, &adjacency));
    *flaw = flaw_of_graph(&adjacency);
    return LMI_OK;
}

static lmi_error read_problem(Arena *arena, const char *path, const char **flaw)
{
    ProblemFile file;
    TRY(problem_read(arena, path, &file));
    *flaw = flaw_of_problem(&file.problem);
    return LMI_OK;
}

static lmi_error read_octave_text(Arena *arena, const char *path, const char **flaw)
{
    Bytes bytes;
    Dataset dataset;
    TRY(bytes_read(arena, path, &bytes));
    if (!is_octave_text(&bytes))
        return LMI_OK;
    TRY(octave_text_read(arena, bytes, &dataset));
    *flaw = flaw_of_dataset(&dataset);
    return LMI_OK;
}

/* No code of ours looks into such a file before HDF5 does. */
static bool is_version_7_3(const Bytes *bytes)
{
    return bytes->size >= MAT_HEADER_SIZE && (memcmp(bytes->data + MAT_HEADER_SIZE - 4, "\0\2IM", 4) == 0 ||
                                              memcmp(bytes->data + MAT_HEADER_SIZE - 4, "\2\0MI", 4) == 0);
}

static lmi_error read_mat(Arena *arena, const char *path, const char **flaw)
{
    Bytes bytes;
    TRY(bytes_read(arena, path, &bytes));
    if (is_version_7_3(&bytes))
        return LMI_OK;
    TRY(read_data(arena, path, flaw));
    return *flaw ? LMI_OK : read_problem(arena, path, flaw);
}

const Target TARGETS[TARGET_COUNT] = {
    {"lmi", read_model},   {"m", read_data},      {"csv", read_data},           {"json", read_data},
    {"npy", read_data},    {"mtx", read_data},    {"col", read_graph},          {"dat-s", read_problem},
    {"dat", read_problem}, {"cbf", read_problem}, {"octave", read_octave_text}, {"mat", read_mat},
};

static void *allocate_sparingly(size_t size, void *user)
{
    size_t *used = user;
    if (size > LARGEST_BLOCK || *used + size > ALL_BLOCKS)
        return NULL;
    *used += size;
    return calloc(1, size);
}

const char *target_run(const Target *target, Context *context, const char *path)
{
    size_t used = 0;
    Arena *arena = NULL;
    const char *flaw = NULL;
    *context = (Context){.allocate = allocate_sparingly, .allocate_user = &used};
    lmi_error error = arena_new(context, &arena);
    if (!error)
        error = target->read(arena, path, &flaw);
    arena_free(arena);
    context->allocate = NULL;
    context->allocate_user = NULL;
    return !flaw && error == LMI_BAD_INPUT ? flaw_of_diagnostic(&context->diagnostic) : flaw;
}
