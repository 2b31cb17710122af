#include "src/io/problem_file.h"

#include "src/io/cbf_read.h"
#include "src/io/sdpa_read.h"
#include "src/io/sedumi.h"

static ProblemFormat format_of_path(const char *path)
{
    static const struct {
        const char *ending;
        ProblemFormat format;
    } formats[] = {{".dat-s", PROBLEM_SDPA},
                   {".dat", PROBLEM_SDPA},
                   {".sdpa", PROBLEM_SDPA},
                   {".mat", PROBLEM_SEDUMI},
                   {".cbf", PROBLEM_CBF}};
    for (size_t k = 0; k < sizeof formats / sizeof *formats; k++)
        if (path_has_format(path, formats[k].ending))
            return formats[k].format;
    return PROBLEM_UNKNOWN;
}

bool is_problem_path(const char *path)
{
    return format_of_path(path) != PROBLEM_UNKNOWN;
}

ProblemFormat problem_format_of_text(Context *context, const Text *text)
{
    if (begins_as_sdpa(context, text))
        return PROBLEM_SDPA;
    return begins_as_cbf(context, text) ? PROBLEM_CBF : PROBLEM_UNKNOWN;
}

lmi_error problem_parse(Arena *arena, const Text *text, ProblemFormat format, ProblemFile *out)
{
    *out = (ProblemFile){.format = format};
    return format == PROBLEM_SDPA ? sdpa_read(arena, text, &out->problem, &out->note)
                                  : cbf_read(arena, text, &out->problem, &out->logarithms, &out->note);
}

lmi_error problem_read(Arena *arena, const char *path, ProblemFile *out)
{
    Arena *scratch = NULL;
    Text text;
    *out = (ProblemFile){.format = format_of_path(path)};
    if (out->format == PROBLEM_UNKNOWN)
        return FAIL(arena_context(arena), NOWHERE,
                    "cannot read %s: a problem file must end in .dat-s, .dat, .mat or .cbf", path);
    if (out->format == PROBLEM_SEDUMI)
        return sedumi_read(arena, path, &out->problem, &out->real_form);
    TRY(arena_child(arena, &scratch));
    TRY(text_read(scratch, path, &text));
    TRY(problem_parse(arena, &text, out->format, out));
    arena_free(scratch);
    return LMI_OK;
}
