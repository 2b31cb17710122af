#include "src/ipm/structure/modal.h"

#include <math.h>

#include "src/base/random.h"
#include "src/linalg/matrix/scalar.h"
#include "src/linalg/modes.h"
#include "src/linalg/vector.h"

/* Of R's size: less than this outside the rows of L is rounding. */
#define NO_INPUT 1e-11

/* The digits that the form may lose, as a factor; and those above which feedback is tried. */
#define MOST_LOSS 1e13
#define FAIR_LOSS 1e9

enum { MOST_FEEDBACKS = 2 };

/* Solves (A + shift I) z = first + i second, where `second` is NULL for a real shift. */
void modal_solve_columns(const Modal *modal, double sign, Index j, double *first, double *second)
{
    double shift = -sign * modal->im[j];
    for (Index i = 0; i < modal->states; i += modal_width(modal, i)) {
        double a = modal->re[i] + modal->re[j];
        double b = sign * modal->im[i];
        Scalar diagonal = scalar_of(a, shift);
        Scalar divisor = b == 0 ? diagonal : scalar_of(a, shift + b) * scalar_of(a, shift - b);
        Scalar inverse = conj(divisor) / (creal(divisor) * creal(divisor) + cimag(divisor) * cimag(divisor));
        Scalar z[2] = {scalar_of(first[i], second ? second[i] : 0) * inverse};
        if (b != 0) {
            Scalar next = scalar_of(first[i + 1], second ? second[i + 1] : 0) * inverse;
            z[1] = b * z[0] + diagonal * next;
            z[0] = diagonal * z[0] - b * next;
        }
        for (Index k = 0; k < modal_width(modal, i); k++) {
            first[i + k] = creal(z[k]);
            if (second)
                second[i + k] = cimag(z[k]);
        }
    }
}

void modal_lyapunov(const Modal *modal, double sign, Dense x)
{
    for (Index j = 0; j < modal->states; j += modal_width(modal, j))
        modal_solve_columns(modal, sign, j, x.at + j * x.stride,
                            modal->im[j] != 0 ? x.at + (j + 1) * x.stride : NULL);
}

static lmi_error dense_duplicate(Arena *arena, Dense a, Dense *out)
{
    TRY(dense_new(arena, a.rows, a.cols, out));
    dense_copy(a, *out);
    return LMI_OK;
}

void keep_states(const bool *is_state, Dense all, Dense out)
{
    dense_copy(all, out);
    for (Index j = 0; j < out.cols && is_state; j++)
        if (!is_state[j])
            vector_zero(out.rows, out.at + j * out.stride);
}

/* R = A L + B C, where C is orthogonal to the states' part of L. `c` holds its transpose. */
typedef struct {
    Dense left, a, b, c;
} StateSpace;

/* The factor of L L', and about the condition of L with rows of length 1. */
static lmi_error factor_rows(Arena *arena, Dense left, Dense *gram, double *condition)
{
    double *squares = NULL;
    ALLOCATE(arena, squares, left.rows);
    TRY(dense_new(arena, left.rows, left.rows, gram));
    dense_gram(1, left, 0, *gram);
    for (Index i = 0; i < left.rows; i++)
        squares[i] = gram->at[i + i * gram->stride];
    *condition = dense_cholesky(*gram) ? 1 : INFINITY;
    for (Index i = 0; i < left.rows; i++)
        *condition = fmax(*condition, sqrt(squares[i]) / gram->at[i + i * gram->stride]);
    return LMI_OK;
}

/* Takes rows of the remainder, longest first, until nothing is left. */
static lmi_error split_inputs(Arena *arena, Dense rest, double size, StateSpace *out)
{
    Index n = rest.rows;
    Index most = index_min(n, rest.cols - n);
    Dense columns;
    TRY(dense_new(arena, rest.cols, n, &columns));
    TRY(dense_new(arena, rest.cols, most, &out->c));
    TRY(dense_new(arena, n, most, &out->b));
    dense_transpose(rest, columns);
    for (out->b.cols = 0; out->b.cols < most; out->b.cols++) {
        double *longest = columns.at;
        double *direction = out->c.at + out->b.cols * out->c.stride;
        double *input = out->b.at + out->b.cols * n;
        double length = 0;
        for (double *own = columns.at; own < columns.at + n * columns.stride; own += columns.stride) {
            double norm = vector_norm(columns.rows, own);
            longest = norm > length ? own : longest;
            length = fmax(length, norm);
        }
        if (length <= NO_INPUT * size)
            break;
        vector_add(columns.rows, 1 / length, longest, direction);
        dense_apply(1, dense_transposed(columns), direction, 0, input);
        dense_product(-1, dense_view(columns.rows, 1, direction), dense_view(1, n, input), 1, columns);
    }
    out->c.cols = out->b.cols;
    return LMI_OK;
}

/* L and R may change places. The better conditioned one has to be L. */
static lmi_error state_space(Arena *arena, Factors f, const bool *is_state, StateSpace *out)
{
    Dense grams[2];
    double conditions[2];
    Dense rest;
    Dense part;
    Dense on_states[2];
    for (int side = 0; side < 2; side++) {
        TRY(dense_new(arena, f.left.rows, f.left.cols, &on_states[side]));
        keep_states(is_state, side ? f.right : f.left, on_states[side]);
        TRY(factor_rows(arena, on_states[side], &grams[side], &conditions[side]));
    }
    bool swaps = conditions[1] < conditions[0];
    *out = (StateSpace){.left = swaps ? f.right : f.left};
    if (!(conditions[swaps] < 1e6))
        return LMI_OK;
    TRY(dense_duplicate(arena, swaps ? f.left : f.right, &rest));
    TRY(dense_new(arena, rest.rows, rest.rows, &out->a));
    TRY(dense_new(arena, rest.rows, rest.rows, &part));
    double size = vector_norm(rest.rows * rest.cols, rest.at);
    for (int pass = 0; pass < 2; pass++) { /* the second takes what rounding has left */
        dense_product(1, rest, dense_transposed(on_states[swaps]), 0, part);
        dense_solve_right(part, dense_transposed(grams[swaps]));
        dense_solve_right(part, grams[swaps]);
        dense_product(-1, part, out->left, 1, rest);
        vector_add(part.rows * part.cols, 1, part.at, out->a.at);
    }
    return split_inputs(arena, rest, size, out);
}

/* A + B F and C - F L describe the same R. That parts poles that are repeated, or add up to zero. */
static lmi_error add_feedback(Arena *arena, Random *random, StateSpace *system)
{
    Index n = system->a.rows;
    Dense f;
    TRY(dense_new(arena, system->b.cols, n, &f));
    double size = vector_norm(n * n, system->a.at) / vector_norm(n * f.rows, system->b.at) / sqrt((double)n);
    for (Index k = 0; k < f.rows * n; k++)
        f.at[k] = size * random_normal(random);
    dense_product(1, system->b, f, 1, system->a);
    dense_product(-1, dense_transposed(system->left), dense_transposed(f), 1, system->c);
    return LMI_OK;
}

/* The square of the eigenvectors' condition, times the largest pole over the least sum of two. */
static double loss_of(const Modal *modal, double condition)
{
    double least = INFINITY;
    double most = 0;
    for (Index j = 0; j < modal->states; j++) {
        most = fmax(most, hypot(modal->re[j], modal->im[j]));
        for (Index i = 0; i <= j; i++)
            least = fmin(least, fabs(modal->re[i] + modal->re[j]) + fabs(modal->im[i] + modal->im[j]));
    }
    double loss = condition * condition * most / least;
    return isnan(loss) ? INFINITY : loss;
}

static lmi_error diagonalize(Arena *arena, const StateSpace *system, Modal *out, double *loss)
{
    Index n = system->a.rows;
    Index inputs = system->b.cols;
    double condition = INFINITY;
    *out = (Modal){.states = n, .inputs = inputs, .is_stable = true};
    ALLOCATE(arena, out->re, n);
    ALLOCATE(arena, out->im, n);
    TRY(dense_new(arena, n, n, &out->s));
    TRY(dense_new(arena, n, inputs, &out->b));
    TRY(dense_new(arena, n + inputs, system->left.cols, &out->t));
    TRY(real_modes(arena, system->a, out->re, out->im, out->s, &condition));
    dense_product(1, out->s, system->b, 0, out->b);
    dense_product(1, out->s, system->left, 0, dense_part(out->t, 0, 0, n, out->t.cols));
    dense_transpose(system->c, dense_part(out->t, n, 0, inputs, out->t.cols));
    for (Index j = 0; j < n; j++)
        out->is_stable &= out->re[j] * out->re[0] > 0;
    *loss = loss_of(out, condition);
    return LMI_OK;
}

lmi_error modal_form(Arena *arena, Factors factors, const bool *is_state, Modal *out)
{
    Random random = {1};
    StateSpace system;
    double least = MOST_LOSS;
    *out = (Modal){0};
    TRY(state_space(arena, factors, is_state, &system));
    is_state = system.a.at ? is_state : NULL;
    if (!system.a.at)
        TRY(state_space(arena, factors, NULL, &system));
    for (int tried = 0; system.a.at && tried <= (system.b.cols > 0 ? MOST_FEEDBACKS : 0) && least > FAIR_LOSS;
         tried++) {
        Modal modal;
        double loss = INFINITY;
        if (tried > 0)
            TRY(add_feedback(arena, &random, &system));
        TRY(diagonalize(arena, &system, &modal, &loss));
        modal.is_stable &= tried == 0;
        modal.is_state = is_state;
        *out = loss < least ? modal : *out;
        least = fmin(least, loss);
    }
    return LMI_OK;
}
