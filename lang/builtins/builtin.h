/* Built-in functions, from the table in builtins.def. */
#ifndef LMI_LANG_BUILTINS_BUILTIN_H
#define LMI_LANG_BUILTINS_BUILTIN_H

#include "lang/syntax/spelling.h"
#include "lang/values/operators.h"

enum { MOST_RESULTS = 8 };

typedef enum {
    TAKES_AFFINE,     /* constants and expressions */
    TAKES_ENTRIES,    /* the same; it only moves entries about, so a comparison stays one */
    TAKES_SHAPES,     /* anything, drafts too: it reads no entry */
    TAKES_CONSTANTS,  /* and, in reports, expressions at their values */
    TAKES_CONVEX,     /* the same; it is convex or concave */
    TAKES_AT_POINT,   /* as TAKES_CONSTANTS, but it gets a large expression as it is */
    TAKES_SYSTEMS,    /* and gains, with or without variables; it checks them itself */
    TAKES_CONSTRAINT, /* the same, and it is a statement */
    TAKES_LABEL
} Takes;

typedef enum {
    GENERATOR_NONE,
    GENERATOR_SPREADS, /* the generated values are its arguments */
    GENERATOR_FOLDS    /* likewise, and its result on the first few may stand in for them */
} GeneratorUse;

typedef struct Builtin Builtin;

typedef struct {
    Machine *machine;
    const Builtin *builtin;
    Value *arguments;
    Index count;
    bool is_generated;
    Index wanted;
    Value results[MOST_RESULTS];
} Call;

struct Builtin {
    const char *name;
    Index least, most, results;
    Takes takes;
    GeneratorUse generator;
    lmi_error (*run)(Call *call);
    lmi_error (*run_on_variables)(Call *call); /* of TAKES_CONVEX */
    const char *usage;                         /* "lyap(A, Q)" */
};

/* NULL if there is none. */
const Builtin *builtin_named(const char *name);
void builtin_suggest(Spelling *spelling);

/* Checks the call against the table, and makes it. */
lmi_error builtin_call(Call *call);
lmi_error refuse_argument_count(Call *call);

/* The checks that the table makes for TAKES_CONSTANTS. */
lmi_error need_constant_arguments(Call *call);

#define BUILTIN(name, ...) lmi_error builtin_##name(Call *call), convex_##name(Call *call);
#define SPECIAL(name, takes, ...)
#include "lang/builtins/builtins.def"

#undef BUILTIN
#undef SPECIAL

static inline lmi_error call_matrix(Call *call, Index k, Matrix *out)
{
    TRY(as_matrix(call->machine, &call->arguments[k], out));
    return spend(call->machine, 2 * steps_to_read(out));
}

static inline lmi_error call_gives_matrix(Call *call, const Matrix *matrix)
{
    return give_matrix(call->machine, matrix, call->results);
}

static inline lmi_error call_gives_number(Call *call, Scalar number)
{
    call->results[0] = value_number(number);
    return LMI_OK;
}

/* A function that is not affine, with this polynomial among its arguments. Only a few give a polynomial. */
lmi_error call_on_polynomial(Call *call, const Value *polynomial);

/* f of each entry of the first argument. */
lmi_error call_gives_each(Call *call, UnaryFunction f);

/* Replaces the square matrix of argument k by its Hermitian part, which it must equal up to rounding. */
lmi_error call_symmetrize(Call *call, Index k, Matrix *matrix);

/* The place of the string in argument k among the names, which end in NULL. If it is absent, `out` stays. */
lmi_error call_choice(Call *call, Index k, const char *const *names, Index *out);

/* A shape from the arguments from `first` on: (n), (rows, cols) or ([rows, cols]). With none it is 1×1. */
lmi_error call_shape(Call *call, Index first, Index *rows, Index *cols);

/* Argument k as 1 (down the columns) or 2 (along the rows). If it is absent, 2 for a row and else 1. */
lmi_error call_dimension(Call *call, Index k, Index *dimension);

/* sum(A) or sum(A, dim), of a matrix or a system. */
lmi_error add_lines(Call *call);

#endif
