/* From what the user names to the text of a model, or to a standard-form problem. */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/api/compilation.h"
#include "src/api/library.h"
#include "src/api/value.h"
#include "src/base/clock.h"
#include "src/io/problem_file.h"
#include "src/io/read_files.h"
#include "src/io/sedumi.h"
#include "src/io/text.h"

/* The source and the problem live in the store. */
static void replace_source(lmi_model *model, Store *store, Source source, const ProblemFile *file)
{
    compilation_forget(model);
    store_release(model->source_store);
    model->source_store = store_share(store);
    model->source = source;
    model->file = file;
}

/* 1 for a line that opens a block comment, -1 for one that closes it, else 0. */
static int block_comment_step(const char *at)
{
    if ((*at != '#' && *at != '%') || (at[1] != '{' && at[1] != '}'))
        return 0;
    char next = at[2 + strspn(at + 2, " \t")];
    if (next != '\n' && next != '\0')
        return 0;
    return at[1] == '{' ? 1 : -1;
}

static bool has_statements(const char *text)
{
    Index depth = 0;
    for (const char *at = text; *at; at += strcspn(at, "\n")) {
        at += strspn(at, " \t\f\v\n;");
        if (depth == 0 && *at && *at != '#' && *at != '%')
            return true;
        depth = index_max(depth + block_comment_step(at), 0);
    }
    return depth > 0; /* the parser names an unclosed comment */
}

static lmi_error open_problem(lmi_model *model, Store *store, const char *path)
{
    ProblemFile *file = NULL;
    ALLOCATE(store->arena, file, 1);
    TRY(problem_read(store->arena, path, file));
    replace_source(model, store, (Source){.name = path}, file);
    return LMI_OK;
}

static lmi_error open_problem_text(lmi_model *model, Store *store, const Text *text, ProblemFormat format)
{
    ProblemFile *file = NULL;
    ALLOCATE(store->arena, file, 1);
    TRY(problem_parse(store->arena, text, format, file));
    replace_source(model, store, (Source){.name = text->name}, file);
    return LMI_OK;
}

static lmi_error open_bytes(lmi_model *model, Store *store, Bytes bytes)
{
    Text text;
    TRY(text_decode(store->arena, bytes, &text));
    ProblemFormat format = problem_format_of_text(&model->context, &text);
    if (format != PROBLEM_UNKNOWN)
        return open_problem_text(model, store, &text, format);
    if (!has_statements(text.data))
        return FAIL(&model->context, ((Place){text.name, 1, 1}), "the model is empty: it has no statements");
    replace_source(model, store, (Source){text.name, text.data, text.size}, NULL);
    return LMI_OK;
}

/* A file of that name wins over the library. */
static lmi_error find_model(Arena *arena, const char *input, const char **path)
{
    struct stat status;
    *path = input;
    if (strchr(input, '/') || (stat(input, &status) == 0 && !S_ISDIR(status.st_mode)))
        return LMI_OK;
    TRY(library_find(arena, input, path));
    if (*path)
        return LMI_OK;
    return library_refuse(
        arena, arena_format(arena, "cannot read %s: there is no such file or library model", input), input);
}

static lmi_error open_input(lmi_model *model, Store *store, const char *input)
{
    Bytes bytes;
    const char *path = arena_format(store->arena, "%s", input);
    if (!path)
        return LMI_NO_MEMORY;
    if (is_problem_path(path))
        return open_problem(model, store, path);

    if (strcmp(path, "-") == 0) {
        TRY(bytes_read_descriptor(store->arena, STDIN_FILENO, "<stdin>", &bytes));
    } else {
        TRY(find_model(store->arena, path, &path));
        TRY(bytes_read(store->arena, path, &bytes));
    }
    return open_bytes(model, store, bytes);
}

static lmi_error open_and_time(Call *call, const char *input)
{
    double started = clock_seconds();
    TRY(read_files_start(call->model->arena));
    Store *store = NULL;
    TRY(call_new_store(call, &store));
    TRY(open_input(call->model, store, input));
    call->model->read_seconds += clock_seconds() - started;
    return LMI_OK;
}

lmi_error lmi_open(lmi_model *model, const char *input)
{
    REFUSE_NULL(model, input);
    RETURN_CALL(model, open_and_time(&call, input));
}

static lmi_error open_text(Call *call, const char *name, const char *text)
{
    Store *store = NULL;
    TRY(call_new_store(call, &store));
    Bytes bytes = {.name = arena_format(store->arena, "%s", name), .size = (Index)strlen(text)};
    TRY(read_files_start(call->model->arena));
    DUPLICATE(store->arena, bytes.data, text, bytes.size + 1);
    return bytes.name ? open_bytes(call->model, store, bytes) : LMI_NO_MEMORY;
}

lmi_error lmi_open_text(lmi_model *model, const char *name, const char *text)
{
    REFUSE_NULL(model, name);
    REFUSE_NULL(model, text);
    RETURN_CALL(model, open_text(&call, name, text));
}

static lmi_error open_given_problem(Call *call, const lmi_problem *given)
{
    static const char name[] = "<problem>";
    Store *store = NULL;
    ProblemFile *file = NULL;
    Dataset parts;
    TRY(value_import_problem(call->arena, given, &parts));
    TRY(call_new_store(call, &store));
    ALLOCATE(store->arena, file, 1);
    file->format = PROBLEM_SEDUMI;
    TRY(sedumi_from_values(store->arena, name, parts, &file->problem));
    replace_source(call->model, store, (Source){.name = name}, file);
    return LMI_OK;
}

lmi_error lmi_open_problem(lmi_model *model, const lmi_problem *problem)
{
    REFUSE_NULL(model, problem);
    RETURN_CALL(model, open_given_problem(&call, problem));
}
