/* The built-in functions, without silent rounding. One that the table does not name is taken as data. */
#include <string.h>

#include "lang/builtins/coefficients.h"
#include "lang/convex/matrix_valued.h"
#include "lang/values/draft.h"
#include "src/linalg/matrix/storage.h"
#include "src/verify/recorder.h"

typedef lmi_error Rule(Recorder *recorder, Call *call);

static bool any_argument(const Call *call, bool (*test)(const Value *))
{
    for (Index k = 0; k < call->count; k++)
        if (test(&call->arguments[k]))
            return true;
    return false;
}

static lmi_error operate(Recorder *recorder, Call *call, Operator op, const Value *a, const Value *b)
{
    return record_operation(&recorder->arithmetic, call->machine, op, a, b, call->results);
}

/* What the ordinary evaluation gave. */
static lmi_error in_floating_point(Recorder *recorder, Call *call)
{
    Machine *m = call->machine;
    Value *written = call->arguments;
    DUPLICATE(m->scratch, call->arguments, written, call->count);
    for (Index k = 0; k < call->count; k++)
        TRY(recorder->arithmetic.settle(&recorder->arithmetic, m, &call->arguments[k]));
    TRY(builtin_call(call));
    call->arguments = written;
    return LMI_OK;
}

/* On variables, these functions only add to the graph. */
static lmi_error as_data(Recorder *recorder, Call *call)
{
    if (any_argument(call, holds_unknowns))
        return builtin_call(call);
    TRY(take_as_data(recorder, call->machine, call->builtin->name));
    return in_floating_point(recorder, call);
}

/* It moves entries, or reads shapes, and takes expressions. */
static lmi_error moving(Recorder *recorder, Call *call)
{
    (void)recorder;
    return builtin_call(call);
}

/* It does not round, but takes only constants. */
static lmi_error exact_on_exact(Recorder *recorder, Call *call)
{
    return any_argument(call, is_rounded) ? as_data(recorder, call) : builtin_call(call);
}

/* It adds up entries of its first argument, so it is made to do that in the graph. */
static lmi_error adding(Recorder *recorder, Call *call)
{
    Machine *m = call->machine;
    Value x = call->arguments[0];
    Call lifted = *call;
    if (holds_unknowns(&x) || value_size(&x) == 0)
        return builtin_call(call);
    TRY(in_floating_point(recorder, call));
    TRY(add_step(m, STEP_ADD, &x, &(Value){.kind = VALUE_NUMBER}, lifted.arguments));
    lifted.arguments->times_identity = x.times_identity;
    TRY(builtin_call(&lifted));
    return bound_rounding(recorder, m, lifted.results, call->results);
}

static lmi_error sum(Recorder *recorder, Call *call)
{
    const List *list = &(List){.items = call->arguments, .count = call->count};
    if (!call->is_generated && call->arguments->kind != VALUE_LIST)
        return adding(recorder, call);
    if (!call->is_generated)
        list = call->arguments->list;
    call->results[0] = value_number(0);
    for (Index k = 0; k < list->count; k++) {
        Value term = list->items[k];
        TRY(value_finish(call->machine, &term));
        TRY(operate(recorder, call, OP_ADD, call->results, &term));
    }
    return LMI_OK;
}

static lmi_error mean(Recorder *recorder, Call *call)
{
    Index dimension = 0;
    TRY(call_dimension(call, 1, &dimension));
    Value count = value_number((double)(dimension == 1 ? value_rows : value_cols)(call->arguments));
    call->builtin = builtin_named("sum");
    TRY(adding(recorder, call));
    return operate(recorder, call, OP_DIVIDE, call->results, &count);
}

static lmi_error make_ones(Machine *m, const Value *like, Value *out)
{
    Matrix ones;
    TRY(matrix_filled(m->scratch, value_rows(like), value_cols(like), 1, &ones));
    return give_matrix(m, &ones, out);
}

/* kron(a, b) = kron(a, ones) .* kron(ones, b) */
static lmi_error kron(Recorder *recorder, Call *call)
{
    Machine *m = call->machine;
    const Value *a = &call->arguments[0];
    const Value *b = &call->arguments[1];
    Value left;
    Value right;
    if ((holds_unknowns(a) && value_is_constant(b)) || (holds_unknowns(b) && value_is_constant(a)))
        return builtin_call(call);
    TRY(make_ones(m, b, &left));
    TRY(make_ones(m, a, &right));
    TRY(value_kron(m, *a, left, &left));
    TRY(value_kron(m, right, *b, &right));
    return operate(recorder, call, OP_DOT_MULTIPLY, &left, &right);
}

/* vec(a)' * vec(b) */
static lmi_error inner_product(Recorder *recorder, Call *call, Value a, Value b)
{
    Machine *m = call->machine;
    TRY(match_identity(m, &a, &b));
    TRY(value_reshape(m, &a, 1, value_size(&a), &a));
    TRY(value_transform(m, EXPR_CONJUGATE, &a, &a));
    TRY(value_as_column(m, &b, &b));
    return operate(recorder, call, OP_MULTIPLY, &a, &b);
}

static lmi_error dot(Recorder *recorder, Call *call)
{
    return inner_product(recorder, call, call->arguments[0], call->arguments[1]);
}

static lmi_error quad_form(Recorder *recorder, Call *call)
{
    Value x;
    TRY(value_as_column(call->machine, call->arguments, &x));
    TRY(operate(recorder, call, OP_MULTIPLY, &call->arguments[1], &x));
    return inner_product(recorder, call, x, call->results[0]);
}

static lmi_error conv(Recorder *recorder, Call *call)
{
    return convolve(call, &recorder->arithmetic);
}

static lmi_error polyval(Recorder *recorder, Call *call)
{
    return evaluate_by_horner(call, &recorder->arithmetic);
}

/* In log(c*det(X)), the language takes log(c) in floating point. */
static lmi_error natural_logarithm(Recorder *recorder, Call *call)
{
    const Value *x = call->arguments;
    Scalar factor = 1;
    const Expr *core = holds_unknowns(x) ? without_factor(x->expr, &factor) : NULL;
    if (core && core != x->expr && take_determinant(core))
        TRY(take_as_data(recorder, call->machine, "log of a determinant's factor"));
    return as_data(recorder, call);
}

static lmi_error logarithm_to_base(Recorder *recorder, Call *call, double base)
{
    Value divisor;
    if (!holds_unknowns(call->arguments))
        return as_data(recorder, call);
    call->builtin = builtin_named("log");
    TRY(natural_logarithm(recorder, call));
    TRY(add_ball(call->machine, ball_log(ball_of(base)), &divisor));
    return operate(recorder, call, OP_DIVIDE, call->results, &divisor);
}

static lmi_error binary_logarithm(Recorder *recorder, Call *call)
{
    return logarithm_to_base(recorder, call, 2);
}

static lmi_error decimal_logarithm(Recorder *recorder, Call *call)
{
    return logarithm_to_base(recorder, call, 10);
}

static const struct {
    const char *names;
    Rule *rule;
} RULES[] = {
    {" blkdiag horzcat vertcat repmat real imag conj diag vec reshape tril triu full ", moving},
    {" toeplitz hankel partial_transpose ", moving},
    {" size rows cols length numel isempty ", moving},
    {" eye zeros ones round floor ceil any all nnz find complement edges load graph ", exact_on_exact},
    {" trace partial_trace cumsum diff He laplacian ", adding},
    {" sum ", sum},
    {" mean ", mean},
    {" kron ", kron},
    {" dot ", dot},
    {" quad_form ", quad_form},
    {" conv ", conv},
    {" polyval ", polyval},
    {" log ", natural_logarithm},
    {" log2 ", binary_logarithm},
    {" log10 ", decimal_logarithm},
};

static bool is_system(const Value *value)
{
    return value->kind == VALUE_SYSTEM;
}

lmi_error record_call(Arithmetic *self, Call *call)
{
    Takes takes = call->builtin->takes;
    if (takes == TAKES_SYSTEMS || takes == TAKES_CONSTRAINT ||
        (takes != TAKES_SHAPES && any_argument(call, is_system))) {
        TRY(take_as_data((Recorder *)self, call->machine, call->builtin->name));
        return in_floating_point((Recorder *)self, call);
    }
    Phrase name = phrase(" %s ", call->builtin->name);
    for (size_t k = 0; k < sizeof RULES / sizeof *RULES; k++)
        if (strstr(RULES[k].names, name.text))
            return RULES[k].rule((Recorder *)self, call);
    return as_data((Recorder *)self, call);
}
