/* The functions of a script: those of the language, as far as they agree with Octave's, and a few more.
 * What gives a basis, an order or random numbers of its own is left out. */
#include <float.h>
#include <string.h>

#include "lang/script/workspace.h"
#include "lang/syntax/limits.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/spectrum.h"

enum { HALF_TURN = 180 };

/* Where a function of the language is the same as Octave's. */
enum {
    ANYWHERE = 0,
    FINITE = 1,    /* on finite numbers */
    NUMBERS = 2,   /* without NaN */
    OFF_CUT = 4,   /* away from branch cuts */
    HERMITIAN = 8, /* on a Hermitian matrix */
    VECTORS = 16,
    SEVERAL = 32, /* also with several results */
    FILLED = 64,  /* on a matrix that is not empty */
    REAL = 128,
    KEEPS_MASK = 256 /* the result is logical if all that it is made of is */
};

typedef struct {
    Builtin builtin;
    int domain;
    Scalar constant;
} Function;

static const Function *function_of(const Call *call)
{
    return (const Function *)call->builtin;
}

static lmi_error need_count(Call *call, Index least, Index most)
{
    if (call->count >= least && call->count <= most)
        return LMI_OK;
    return REFUSE(call->machine, SCRIPT_UNSUPPORTED,
                  phrase("%s with %ld arguments", call->builtin->name, call->count).text);
}

/* Why the function may differ from Octave's on this argument, or NULL. */
static const char *find_difference(int domain, const Value *x)
{
    if ((domain & FINITE) && !value_is_finite(x))
        return "with inf or NaN";
    if ((domain & NUMBERS) && value_holds_nan(x))
        return "for NaN";
    if (value_is_constant(x) && value_is_complex(x) && !value_is_finite(x))
        return "with inf or NaN";
    if ((domain & OFF_CUT) && touches_real_axis(x))
        return "on a branch cut";
    if ((domain & REAL) && value_is_constant(x) && value_is_complex(x))
        return "for complex numbers";
    if ((domain & FILLED) && value_size(x) == 0)
        return "for an empty matrix";
    if ((domain & VECTORS) && !value_is_vector(x))
        return "for a matrix";
    if ((domain & HERMITIAN) && x->kind == VALUE_MATRIX &&
        !(value_is_square(x) && matrix_is_hermitian(&x->constant->matrix, 0)))
        return "for a matrix that is not symmetric";
    return NULL;
}

static lmi_error call_language(Call *call, const char *name)
{
    Call inner = *call;
    inner.builtin = builtin_named(name);
    TRY(spend(call->machine, 150));
    TRY(builtin_call(&inner));
    memcpy(call->results, inner.results, sizeof call->results);
    return LMI_OK;
}

static lmi_error run_shared(Call *call)
{
    int domain = function_of(call)->domain;
    for (Index k = 0; k < call->count; k++) {
        const Value *x = &call->arguments[k];
        TRY(spend(call->machine, steps_to_read_value(x)));
        const char *difference = find_difference(domain, x);
        if (x->kind == VALUE_LIST)
            return REFUSE(call->machine, is_pages(x) ? SCRIPT_PAGES : SCRIPT_NOT_CELL_INDEX,
                          name_of(call->machine, x).text);
        if (difference)
            return refuse_difference(call->machine, difference);
    }
    if (call->wanted > 1 && !(domain & SEVERAL))
        return refuse_difference(call->machine, "with several results");
    bool is_mask = call->count > 0 && call->arguments->is_mask;
    TRY(call_language(call, call->builtin->name));
    if (domain & KEEPS_MASK)
        call->results->is_mask = is_mask;
    return LMI_OK;
}

static lmi_error run_numeric(Call *call)
{
    TRY(run_shared(call));
    call->results->is_mask = false;
    return LMI_OK;
}

static lmi_error run_extreme(Call *call)
{
    if (call->count == 3 && value_size(&call->arguments[1]) > 0)
        return need_count(call, 1, 2);
    TRY(run_shared(call));
    call->results->is_mask &= call->count != 2 || call->arguments[1].is_mask;
    return LMI_OK;
}

static lmi_error run_sparse(Call *call)
{
    if (call->count > 2 && call->arguments[2].is_mask)
        return refuse_difference(call->machine, "for logical values");
    return call->count == 4 ? need_count(call, 1, 3) : run_shared(call);
}

static lmi_error run_logspace(Call *call)
{
    bool ends_at_pi =
        call->count > 1 && call->arguments[1].kind == VALUE_NUMBER && call->arguments[1].number == M_PI;
    return ends_at_pi ? refuse_difference(call->machine, "when it ends at pi") : run_shared(call);
}

static lmi_error run_atan2(Call *call)
{
    TRY(run_shared(call));
    if (!value_holds_zero(call->arguments))
        return LMI_OK;
    Value is_right;
    Value zero = value_number(0);
    TRY(value_binary(call->machine, OP_GREATER, &call->arguments[1], &zero, &is_right));
    return value_holds_zero(&is_right) ? refuse_difference(call->machine, "on a branch cut") : LMI_OK;
}

/* size, rows, columns, numel, length and isempty. */
static lmi_error run_shape(Call *call)
{
    const char *name = strcmp(call->builtin->name, "columns") == 0 ? "cols" : call->builtin->name;
    Value *x = call->arguments;
    TRY(need_count(call, 1, 2));
    if (is_pages(x)) {
        Index dimension = 0;
        if (call->count == 1 || call->wanted > 1 || strcmp(name, "size") != 0)
            return REFUSE(call->machine, SCRIPT_UNSUPPORTED,
                          "the shape of a 3-D array, except as size(A, k),");
        TRY(as_whole(call->machine, &call->arguments[1], &dimension));
        if (dimension == 3)
            return call_gives_number(call, (double)x->list->count);
        *x = x->list->items[0];
    } else if (x->kind == VALUE_LIST) {
        Draft *alike = NULL;
        TRY(draft_zeros(call->machine->scratch, x->list->rows, x->list->cols, &alike));
        *x = (Value){.kind = VALUE_DRAFT, .draft = alike};
    }
    return call_language(call, name);
}

static lmi_error give_constant(Call *call)
{
    TRY(need_count(call, 0, 0));
    return call_gives_number(call, function_of(call)->constant);
}

static lmi_error give_copies(Call *call, Index count)
{
    Value *pages = NULL;
    ALLOCATE(call->machine->scratch, pages, count);
    for (Index k = 0; k < count; k++)
        pages[k] = call->results[0];
    return new_pages(call->machine, pages, count, call->results);
}

/* zeros(m, n), Inf(n), true, ones(m, n, pages) */
static lmi_error run_filled(Call *call)
{
    Matrix matrix = {0};
    Index pages = 1;
    TRY(need_count(call, 0, 3));
    if (call->count == 3)
        TRY(as_size(call->machine, &call->arguments[--call->count], &pages));
    TRY(call_shape(call, 0, &matrix.rows, &matrix.cols));
    if ((double)pages * (double)matrix_size(&matrix) > MATRIX_MOST_STORED && pages > 1)
        return REFUSE(call->machine, SCRIPT_UNSUPPORTED, "a 3-D array this large");
    TRY(matrix_filled(call->machine->scratch, matrix.rows, matrix.cols, function_of(call)->constant,
                      &matrix));
    TRY(call_gives_matrix(call, &matrix));
    call->results->is_mask = function_of(call)->domain & KEEPS_MASK;
    return pages == 1 ? LMI_OK : give_copies(call, pages);
}

static lmi_error run_cell(Call *call)
{
    Index rows = 0;
    Index cols = 0;
    TRY(need_count(call, 1, 2));
    TRY(call_shape(call, 0, &rows, &cols));
    return new_cells(call->machine, rows, cols, call->results);
}

static lmi_error run_cat(Call *call)
{
    Index dimension = 0;
    TRY(need_count(call, 2, INDEX_MAX));
    TRY(as_whole(call->machine, call->arguments, &dimension));
    if (dimension != 3)
        TRY(call_dimension(call, 0, &dimension));
    call->arguments++;
    call->count--;
    if (dimension == 3)
        return new_pages(call->machine, call->arguments, call->count, call->results);
    return call_language(call, dimension == 1 ? "vertcat" : "horzcat");
}

static lmi_error run_strcmp(Call *call)
{
    const char *texts[2] = {0};
    TRY(need_count(call, 2, 2));
    TRY(as_text(call->machine, &call->arguments[0], &texts[0]));
    TRY(as_text(call->machine, &call->arguments[1], &texts[1]));
    call->results[0] = value_number(strcmp(texts[0], texts[1]) == 0);
    call->results->is_mask = true;
    return LMI_OK;
}

static lmi_error run_transpose(Call *call)
{
    TRY(need_count(call, 1, 1));
    return value_unary(call->machine, OP_DOT_TRANSPOSE, call->arguments, call->results);
}

/* double, deg2rad and rad2deg */
static lmi_error give_scaled(Call *call)
{
    Value factor = value_number(function_of(call)->constant);
    TRY(need_count(call, 1, 1));
    return OCTAVE_DIALECT.operate(call->machine, OP_MULTIPLY, &factor, call->arguments, call->results);
}

static Scalar sine_of_degrees(Scalar angle, Scalar shift)
{
    double half_turns = creal(angle + shift) / HALF_TURN;
    return isfinite(half_turns) && half_turns == round(half_turns) ? 0 : sin(half_turns * M_PI);
}

/* sind and cosd */
static lmi_error give_sine(Call *call)
{
    Value shift = value_number(function_of(call)->constant);
    TRY(need_count(call, 1, 1));
    TRY(need_real_constant(call->machine, call->arguments));
    return value_zip(call->machine, sine_of_degrees, call->arguments, &shift, call->results);
}

/* Each checks its own arguments. */
#define ROW(name, results, takes, run, domain, constant)                                        \
    {                                                                                           \
        {name, 0, INDEX_MAX, results, takes, GENERATOR_NONE, run, NULL, NULL}, domain, constant \
    }
#define SHARED(name, run, domain) ROW(#name, MOST_RESULTS, TAKES_AFFINE, run, domain, 0)
#define SHAPE(name) ROW(#name, 2, TAKES_SHAPES, run_shape, ANYWHERE, 0)
#define OWN(name, run, constant) ROW(#name, 1, TAKES_AFFINE, run, ANYWHERE, constant)
#define LOGICAL(name, constant) ROW(#name, 1, TAKES_AFFINE, run_filled, KEEPS_MASK, constant)

static const Function FUNCTIONS[] = {
    OWN(pi, give_constant, M_PI),
    OWN(e, give_constant, M_E),
    OWN(i, give_constant, I),
    OWN(j, give_constant, I),
    OWN(eps, give_constant, DBL_EPSILON),
    OWN(realmax, give_constant, DBL_MAX),
    OWN(realmin, give_constant, DBL_MIN),
    OWN(zeros, run_filled, 0),
    OWN(ones, run_filled, 1),
    OWN(Inf, run_filled, INFINITY),
    OWN(inf, run_filled, INFINITY),
    OWN(NaN, run_filled, NAN),
    OWN(nan, run_filled, NAN),
    LOGICAL(true, 1),
    LOGICAL(false, 0),
    OWN(cell, run_cell, 0),
    OWN(cat, run_cat, 0),
    OWN(strcmp, run_strcmp, 0),
    OWN(transpose, run_transpose, 0),
    OWN(double, give_scaled, 1),
    OWN(deg2rad, give_scaled, M_PI / HALF_TURN),
    OWN(rad2deg, give_scaled, HALF_TURN / M_PI),
    OWN(sind, give_sine, 0),
    OWN(cosd, give_sine, HALF_TURN / 2.0),
    SHAPE(size),
    SHAPE(rows),
    SHAPE(columns),
    SHAPE(numel),
    SHAPE(length),
    SHAPE(isempty),
    SHARED(eye, run_numeric, ANYWHERE),
    SHARED(abs, run_numeric, ANYWHERE),
    SHARED(real, run_numeric, ANYWHERE),
    SHARED(imag, run_numeric, ANYWHERE),
    SHARED(conj, run_numeric, ANYWHERE),
    SHARED(round, run_numeric, ANYWHERE),
    SHARED(floor, run_numeric, ANYWHERE),
    SHARED(ceil, run_numeric, ANYWHERE),
    SHARED(exp, run_numeric, ANYWHERE),
    SHARED(sin, run_numeric, ANYWHERE),
    SHARED(cos, run_numeric, ANYWHERE),
    SHARED(tan, run_numeric, ANYWHERE),
    SHARED(sinh, run_numeric, ANYWHERE),
    SHARED(cosh, run_numeric, ANYWHERE),
    SHARED(tanh, run_numeric, ANYWHERE),
    SHARED(blkdiag, run_numeric, ANYWHERE),
    SHARED(nnz, run_numeric, ANYWHERE),
    SHARED(sqrt, run_numeric, OFF_CUT),
    SHARED(log, run_numeric, OFF_CUT),
    SHARED(log2, run_numeric, OFF_CUT),
    SHARED(log10, run_numeric, OFF_CUT),
    SHARED(angle, run_numeric, NUMBERS | OFF_CUT),
    SHARED(asin, run_numeric, OFF_CUT),
    SHARED(acos, run_numeric, OFF_CUT),
    SHARED(atan, run_numeric, OFF_CUT),
    SHARED(sign, run_numeric, FINITE),
    SHARED(mod, run_numeric, FINITE),
    SHARED(trace, run_numeric, FINITE),
    SHARED(sum, run_numeric, FINITE),
    SHARED(mean, run_numeric, FINITE),
    SHARED(cumsum, run_numeric, FINITE),
    SHARED(diff, run_numeric, FILLED | FINITE),
    SHARED(prod, run_numeric, FINITE),
    SHARED(cumprod, run_numeric, FINITE),
    SHARED(kron, run_numeric, FINITE),
    SHARED(linspace, run_numeric, FINITE),
    SHARED(norm, run_numeric, FINITE),
    SHARED(inv, run_numeric, FINITE),
    SHARED(pinv, run_numeric, FINITE),
    SHARED(det, run_numeric, FINITE),
    SHARED(rank, run_numeric, FINITE),
    SHARED(cond, run_numeric, FINITE),
    SHARED(svd, run_numeric, FILLED | FINITE),
    SHARED(sqrtm, run_numeric, FINITE),
    SHARED(expm, run_numeric, FINITE),
    SHARED(lyap, run_numeric, FINITE),
    SHARED(dlyap, run_numeric, FINITE),
    SHARED(care, run_numeric, FINITE),
    SHARED(dare, run_numeric, FINITE),
    SHARED(ctrb, run_numeric, FINITE),
    SHARED(obsv, run_numeric, FINITE),
    SHARED(dot, run_numeric, FINITE | VECTORS),
    SHARED(eig, run_numeric, FILLED | FINITE | HERMITIAN),
    SHARED(chol, run_numeric, FINITE | HERMITIAN),
    SHARED(find, run_numeric, NUMBERS | SEVERAL),
    SHARED(diag, run_shared, KEEPS_MASK),
    SHARED(vec, run_shared, KEEPS_MASK),
    SHARED(reshape, run_shared, KEEPS_MASK),
    SHARED(repmat, run_shared, KEEPS_MASK),
    SHARED(tril, run_shared, KEEPS_MASK),
    SHARED(triu, run_shared, KEEPS_MASK),
    SHARED(full, run_shared, KEEPS_MASK),
    SHARED(toeplitz, run_shared, FILLED | KEEPS_MASK),
    SHARED(horzcat, run_shared, ANYWHERE),
    SHARED(vertcat, run_shared, ANYWHERE),
    SHARED(any, run_shared, NUMBERS),
    SHARED(all, run_shared, NUMBERS),
    SHARED(sort, run_shared, REAL | NUMBERS | SEVERAL | KEEPS_MASK),
    SHARED(max, run_extreme, REAL | NUMBERS | KEEPS_MASK),
    SHARED(min, run_extreme, REAL | NUMBERS | KEEPS_MASK),
    SHARED(sparse, run_sparse, ANYWHERE),
    SHARED(logspace, run_logspace, FINITE),
    SHARED(atan2, run_atan2, FINITE),
};

const Builtin *script_function(const char *name)
{
    for (size_t k = 0; k < sizeof FUNCTIONS / sizeof *FUNCTIONS; k++)
        if (strcmp(FUNCTIONS[k].builtin.name, name) == 0)
            return &FUNCTIONS[k].builtin;
    return NULL;
}
