/* Standard-form files, by their ending or their content. */
#ifndef LMI_IO_PROBLEM_FILE_H
#define LMI_IO_PROBLEM_FILE_H

#include "src/io/sedumi_complex.h"
#include "src/io/text.h"
#include "src/sdp/logarithms.h"

typedef enum { PROBLEM_UNKNOWN, PROBLEM_SDPA, PROBLEM_SEDUMI, PROBLEM_CBF } ProblemFormat;

typedef struct {
    ProblemFormat format;
    Problem problem;           /* of CBF, a program that is not yet a standard form: see cbf_read.h */
    Logarithms logarithms;     /* CBF's exponential cones */
    const RealForm *real_form; /* of a complex SeDuMi problem, or else NULL */
    const char *note;          /* what the user should know of the file, or NULL */
} ProblemFile;

/* Whether the path has the ending of a standard-form file. */
bool is_problem_path(const char *path);

lmi_error problem_read(Arena *arena, const char *path, ProblemFile *out);

/* The format of a text under any other name. No model begins as SDPA or CBF does. */
ProblemFormat problem_format_of_text(Context *context, const Text *text);

lmi_error problem_parse(Arena *arena, const Text *text, ProblemFormat format, ProblemFile *out);

#endif
