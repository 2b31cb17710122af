/* Checks of a design by classical methods. NaN in an argument gives NaN results of the right shapes. */
#include "lang/system/calls.h"
#include "src/linalg/control/lyapunov.h"
#include "src/linalg/control/riccati.h"
#include "src/linalg/control/system.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/factor.h"

/* Reads a call's arguments in their order. */
typedef struct {
    Call *call;
    const char *names; /* "A, B, Q, R" */
    bool takes_complex;
    Index next;
    bool has_nan;
} Reader;

static Phrase wanted_shape(Index rows, Index cols)
{
    if (rows != NO_INDEX && cols != NO_INDEX)
        return phrase("%ld×%ld", rows, cols);
    Index count = index_max(rows, cols);
    return phrase("a matrix with %ld %s%s", count, rows == NO_INDEX ? "column" : "row",
                  count == 1 ? "" : "s");
}

static bool has_shape(Index rows, Index cols, Index wanted_rows, Index wanted_cols)
{
    return (wanted_rows == NO_INDEX || rows == wanted_rows) &&
           (wanted_cols == NO_INDEX || cols == wanted_cols);
}

static lmi_error check_entries(Reader *reader, const Value *value, const Matrix *matrix)
{
    Machine *m = reader->call->machine;
    Index row = 0;
    Index col = 0;
    TRY(spend(m, steps_to_make(matrix)));
    if (matrix_find_nan(matrix, &row, &col)) {
        reader->has_nan = true;
        return LMI_OK;
    }
    if (!matrix_is_finite(matrix))
        return REFUSE_VALUE(m, value, NOT_FINITE, name_of(m, value).text);
    return reader->takes_complex ? LMI_OK : need_real_constant(m, value);
}

/* One of the two extents may be NO_INDEX, which allows any. I, 0 and [] take the shape that is wanted. */
static lmi_error read_matrix(Reader *reader, const char *name, Index rows, Index cols, Matrix *out)
{
    Machine *m = reader->call->machine;
    Value *value = &reader->call->arguments[reader->next++];
    TRY(need_arithmetic(m, value));
    if (value->times_identity)
        TRY(size_identity(m, value, rows == NO_INDEX ? cols : rows));
    TRY(as_matrix(m, value, out));
    bool is_blank = out->rows == 0 && out->cols == 0;
    if (rows != NO_INDEX && cols != NO_INDEX && (value_is_zero(value) || (is_blank && rows * cols == 0)))
        return matrix_filled(m->scratch, rows, cols, 0, out);
    if (!has_shape(out->rows, out->cols, rows, cols))
        return REFUSE_VALUE(m, value, SYSTEM_SHAPE, reader->call->builtin->name, reader->names, name,
                            wanted_shape(rows, cols).text, describe(m, value).text,
                            has_shape(out->cols, out->rows, rows, cols) ? HINT_TRANSPOSE : "");
    return check_entries(reader, value, out);
}

static lmi_error read_dynamics(Reader *reader, Matrix *a)
{
    const Value *value = reader->call->arguments;
    TRY(need_square(reader->call->machine, value));
    return read_matrix(reader, "A", value_rows(value), value_rows(value), a);
}

static lmi_error read_weight(Reader *reader, const char *name, Index order, Matrix *out)
{
    TRY(read_matrix(reader, name, order, order, out));
    return call_symmetrize(reader->call, reader->next - 1, out);
}

static lmi_error give_nan(Call *call, Index result, Index rows, Index cols)
{
    Matrix unknown;
    TRY(matrix_filled(call->machine->scratch, rows, cols, NAN, &unknown));
    return give_matrix(call->machine, &unknown, &call->results[result]);
}

/* A check that has no answer for the data says something about the plant, and is no mistake in the model. So
 * in a report it must wait, as a fault from NaN does, and become a note after the solve. */
static Machine *without_answer(Call *call)
{
    call->machine->faults.from_nan = true;
    return call->machine;
}

static lmi_error give_lyapunov(Call *call, bool is_discrete)
{
    Reader reader = {.call = call, .names = "A, Q", .takes_complex = true};
    Matrix a;
    Matrix q;
    Matrix x;
    double doubt = 0;
    TRY(read_dynamics(&reader, &a));
    TRY(read_matrix(&reader, "Q", a.rows, a.rows, &q));
    if (reader.has_nan)
        return give_nan(call, 0, a.rows, a.rows);
    TRY(spend(call->machine, steps_to_factor(&a, CUBIC_SCHUR_FORM)));
    TRY(lyapunov_solve(call->machine->scratch, &a, &q, is_discrete, &x, &doubt));
    if (doubt <= MOST_DOUBT)
        return call_gives_matrix(call, &x);
    Machine *m = without_answer(call);
    return REFUSE(m, LYAPUNOV_SINGULAR, call->builtin->name, name_of(m, call->arguments).text,
                  is_discrete ? CAUSE_MIRRORED_IN_CIRCLE : CAUSE_MIRRORED_IN_AXIS);
}

lmi_error builtin_lyap(Call *call)
{
    return give_lyapunov(call, false);
}

lmi_error builtin_dlyap(Call *call)
{
    return give_lyapunov(call, true);
}

static lmi_error read_riccati(Reader *reader, Riccati *e)
{
    TRY(read_dynamics(reader, &e->a));
    TRY(read_matrix(reader, "B", e->a.rows, NO_INDEX, &e->b));
    TRY(read_weight(reader, "Q", e->a.rows, &e->q));
    TRY(read_weight(reader, "R", e->b.cols, &e->r));
    if (reader->next < reader->call->count)
        return read_matrix(reader, "S", e->b.rows, e->b.cols, &e->s);
    return matrix_filled(reader->call->machine->scratch, e->b.rows, e->b.cols, 0, &e->s);
}

static lmi_error refuse_riccati(Call *call, const Riccati *e)
{
    Machine *m = without_answer(call);
    const Value *arguments = call->arguments;
    Matrix inverse;
    bool singular = false;
    if (!e->is_discrete)
        TRY(matrix_inverse(m->scratch, &e->r, &inverse, &singular));
    if (singular)
        return REFUSE_VALUE(m, &arguments[3], RICCATI_WEIGHT_SINGULAR, name_of(m, &arguments[3]).text);
    return REFUSE(m, RICCATI_UNSOLVABLE, call->builtin->name, name_of(m, &arguments[0]).text,
                  name_of(m, &arguments[1]).text, e->is_discrete ? "unit circle" : "imaginary axis");
}

static lmi_error give_riccati(Call *call, bool is_discrete)
{
    Machine *m = call->machine;
    Reader reader = {.call = call, .names = call->count == 5 ? "A, B, Q, R, S" : "A, B, Q, R"};
    Riccati e = {.is_discrete = is_discrete};
    RiccatiSolution solution;
    TRY(read_riccati(&reader, &e));
    if (reader.has_nan) {
        TRY(give_nan(call, 0, e.a.rows, e.a.rows));
        TRY(give_nan(call, 1, e.a.rows, 1));
        return give_nan(call, 2, e.b.cols, e.a.rows);
    }
    TRY(spend(m, steps_to_factor(&e.a, CUBIC_RICCATI) + steps_to_factor(&e.r, CUBIC_SCHUR_FORM)));
    TRY(riccati_solve(m->scratch, &e, &solution));
    if (!solution.found)
        return refuse_riccati(call, &e);
    TRY(give_matrix(m, &solution.poles, &call->results[1]));
    TRY(give_matrix(m, &solution.gain, &call->results[2]));
    return call_gives_matrix(call, &solution.x);
}

lmi_error builtin_care(Call *call)
{
    return give_riccati(call, false);
}

lmi_error builtin_dare(Call *call)
{
    return give_riccati(call, true);
}

/* The period is 0 in continuous time. */
static lmi_error read_system(Reader *reader, bool has_d, System *s, double *period)
{
    Call *call = reader->call;
    TRY(read_dynamics(reader, &s->a));
    Index n = s->a.rows;
    bool is_static = n == 0 && has_d && value_size(&call->arguments[3]) > 1;
    is_static |= n == 0 && has_d && value_cols(&call->arguments[1]) == 0;
    TRY(read_matrix(reader, "B", n, is_static ? value_cols(&call->arguments[3]) : NO_INDEX, &s->b));
    TRY(read_matrix(reader, "C", is_static ? value_rows(&call->arguments[3]) : NO_INDEX, n, &s->c));
    TRY(has_d ? read_matrix(reader, "D", s->c.rows, s->b.cols, &s->d)
              : matrix_filled(call->machine->scratch, s->c.rows, s->b.cols, 0, &s->d));
    *period = 0;
    if (reader->next < call->count)
        TRY(as_period(call->machine, &call->arguments[reader->next], true, period));
    s->is_discrete = *period != 0;
    return LMI_OK;
}

lmi_error call_state_space(Call *call, System *out, double *period)
{
    Reader reader = {.call = call, .names = "A, B, C, D"};
    Matrix known;
    TRY(read_system(&reader, call->count > 3, out, period));
    for (Index k = 0; reader.has_nan && k < call->count; k++)
        if (!call->arguments[k].times_identity)
            TRY(as_known_matrix(call->machine, &call->arguments[k], &known));
    return LMI_OK;
}

/* Of the form that takes three matrices or more. */
static lmi_error need_matrices(Call *call)
{
    bool has_form = call->count > 2 && call->arguments->kind != VALUE_SYSTEM;
    return has_form ? need_constant_arguments(call) : refuse_argument_count(call);
}

lmi_error builtin_hinfnorm(Call *call)
{
    Reader reader = {.call = call, .names = "A, B, C, D"};
    System system;
    double period = 0;
    double norm = NAN;
    double frequency = NAN;
    if (call->count == 1)
        return system_hinfnorm(call);
    TRY(need_matrices(call));
    TRY(read_system(&reader, call->count > 3, &system, &period));
    if (!reader.has_nan) {
        TRY(spend(call->machine,
                  steps_to_factor(&system.a, CUBIC_HINF_NORM) + steps_to_factor(&system.d, CUBIC_RICCATI)));
        TRY(system_hinf_norm(call->machine->scratch, &system, &norm, &frequency));
    }
    call->results[1] = value_number(system.is_discrete ? frequency / fabs(period) : frequency);
    return call_gives_number(call, norm);
}

lmi_error builtin_h2norm(Call *call)
{
    Machine *m = call->machine;
    Reader reader = {.call = call, .names = call->count == 5 ? "A, B, C, D, T" : "A, B, C"};
    System system;
    double period = 0;
    double norm = NAN;
    if (call->count == 1)
        return system_h2norm(call);
    TRY(need_matrices(call));
    if (call->count == 4 && call->arguments[3].kind == VALUE_MATRIX)
        return REFUSE_VALUE(m, &call->arguments[3], PERIOD_FOR_FEEDTHROUGH,
                            describe(m, &call->arguments[3]).text);
    TRY(read_system(&reader, call->count == 5, &system, &period));
    if (!reader.has_nan) {
        TRY(spend(m, steps_to_factor(&system.a, CUBIC_SCHUR_FORM)));
        TRY(system_h2_norm(m->scratch, &system, &norm));
    }
    return call_gives_number(call, norm);
}

lmi_error builtin_c2d(Call *call)
{
    Reader reader = {.call = call, .names = "A, B, T", .takes_complex = true};
    Matrix a;
    Matrix b;
    double period = 0;
    if (call->arguments->kind == VALUE_SYSTEM)
        return system_c2d(call);
    TRY(need_matrices(call));
    TRY(read_dynamics(&reader, &a));
    TRY(read_matrix(&reader, "B", a.rows, NO_INDEX, &b));
    TRY(as_period(call->machine, &call->arguments[2], false, &period));
    double growth = (double)(a.rows + b.cols) / (double)index_max(a.rows, 1);
    TRY(spend(call->machine, pow(growth, 3) * steps_of_exponential(&a, period)));
    TRY(system_sample(call->machine->scratch, period, &a, &b));
    if (!reader.has_nan && !(matrix_is_finite(&a) && matrix_is_finite(&b))) {
        Machine *m = without_answer(call);
        return REFUSE(m, SAMPLING_OVERFLOWS, name_of(m, call->arguments).text);
    }
    TRY(give_matrix(call->machine, &b, &call->results[1]));
    return call_gives_matrix(call, &a);
}

/* [B, A B, ..., A^(n-1) B] */
static lmi_error krylov_matrix(Machine *m, const Matrix *a, Matrix block, Matrix *out)
{
    Index n = a->rows;
    Assembly assembly;
    TRY(assembly_start(m->scratch, n, n * block.cols, n * matrix_stored(&block), &assembly));
    for (Index k = 0; k < n; k++) {
        if (k > 0)
            TRY(multiply_constants(m, a, &block, &block));
        TRY(assembly_place(&assembly, &block, 0, k * block.cols));
    }
    return assembly_finish(&assembly, out);
}

lmi_error builtin_ctrb(Call *call)
{
    Reader reader = {.call = call, .names = "A, B", .takes_complex = true};
    Matrix a;
    Matrix b;
    TRY(read_dynamics(&reader, &a));
    TRY(read_matrix(&reader, "B", a.rows, NO_INDEX, &b));
    TRY(krylov_matrix(call->machine, &a, b, &b));
    return call_gives_matrix(call, &b);
}

lmi_error builtin_obsv(Call *call)
{
    Arena *arena = call->machine->scratch;
    Reader reader = {.call = call, .names = "A, C", .takes_complex = true};
    Matrix a;
    Matrix c;
    TRY(read_dynamics(&reader, &a));
    TRY(read_matrix(&reader, "C", NO_INDEX, a.rows, &c));
    TRY(matrix_transpose(arena, &a, false, &a));
    TRY(matrix_transpose(arena, &c, false, &c));
    TRY(krylov_matrix(call->machine, &a, c, &c));
    TRY(matrix_transpose(arena, &c, false, &c));
    return call_gives_matrix(call, &c);
}
