/* Transfer matrices, which may be improper, and their arithmetic. No operation here drops a mode. Results may
 * share storage with an operand, and `out` may be an operand. The caller sees to it that shapes agree. */
#ifndef LMI_LINALG_CONTROL_TRANSFER_H
#define LMI_LINALG_CONTROL_TRANSFER_H

#include "src/linalg/control/system.h"
#include "src/linalg/matrix/selection.h"

/* A sum below this share of its terms is zero. Degrees and integrators depend on such zeros. */
#define CANCELLED 0x1p-45

static inline Scalar scalar_real_size(Scalar z)
{
    return fabs(creal(z));
}

/* Of a real polynomial. One with an imaginary part, which is positive, also stands for its conjugate. */
typedef struct {
    Scalar *at;
    Index count;
} Roots;

/* gain × Π (s - zero) / Π (s - pole) */
typedef struct {
    Roots zeros, poles;
    double gain;
} Factors;

/* G(s) = C (sI - A)⁻¹ B + D + D₁ s + D₂ s² + ... */
typedef struct {
    System proper;
    Matrix *powers; /* D₁, D₂, ...; the last is not zero */
    Index degree;
    const Factors *factors; /* of a product of scalars, which so keeps its roots exactly; or NULL */
    bool has_given_states;  /* some of them are in coordinates that the user chose */
} Transfer;

static inline Index transfer_rows(const Transfer *g)
{
    return g->proper.d.rows;
}

static inline Index transfer_cols(const Transfer *g)
{
    return g->proper.d.cols;
}

static inline Index transfer_order(const Transfer *g)
{
    return g->proper.a.rows;
}

/* It is zero, and has no hidden mode. */
static inline bool transfer_is_empty(const Transfer *g)
{
    return transfer_order(g) == 0 && g->degree == 0 && matrix_nonzeros(&g->proper.d) == 0;
}

/* D for k = 0. */
static inline const Matrix *transfer_coefficient(const Transfer *g, Index k)
{
    return k == 0 ? &g->proper.d : &g->powers[k - 1];
}

/* transfer.c */

/* sum += factor A B, where what cancels is zero. */
lmi_error accumulate_product(Arena *arena, double factor, const Matrix *a, const Matrix *b, Matrix *sum);

/* So many matrices of zeros. */
lmi_error coefficients_new(Arena *arena, Index count, Index rows, Index cols, Matrix **out);

/* Sets D, D₁, ... from `count` coefficients, of which the last may be zero. */
void transfer_set_polynomial(Transfer *g, Matrix *coefficients, Index count);

/* For the input matrix b[0] + b[1] s + ... of this degree, leaves an equivalent constant one in b[0], and
 * adds the rest to the coefficients d of the feedthrough. */
lmi_error fold_input_powers(Arena *arena, const Matrix *a, const Matrix *c, Matrix *b, Index degree,
                            Matrix *d);

lmi_error transfer_of_gain(Arena *arena, const Matrix *gain, bool is_discrete, Transfer *out);
lmi_error transfer_copy(Arena *arena, const Transfer *g, Transfer *out);
bool transfer_is_finite(const Transfer *g);

/* G H, with the states of G and then those of H. */
lmi_error transfer_series(Arena *arena, const Transfer *g, const Transfer *h, Transfer *out);

/* left G right; either may be NULL. */
lmi_error transfer_between(Arena *arena, const Matrix *left, const Transfer *g, const Matrix *right,
                           Transfer *out);

/* A part, and the rows and columns of the whole that it is added to. */
typedef struct {
    Transfer part;
    Selection rows, cols;
} Placement;

/* The sum of at least one part, each with states of its own. */
lmi_error transfer_assemble(Arena *arena, const Placement *placements, Index count, Index rows, Index cols,
                            Transfer *out);

lmi_error transfer_select(Arena *arena, const Transfer *g, const Selection *rows, const Selection *cols,
                          Transfer *out);

lmi_error system_transpose(Arena *arena, const System *system, System *out);
lmi_error transfer_transpose(Arena *arena, const Transfer *g, Transfer *out);

/* G(-s) */
lmi_error transfer_mirror(Arena *arena, const Transfer *g, Transfer *out);

/* fraction.c */

/* N D⁻¹, where G = [N; D] and D is square. The two share their states, so no mode is doubled. */
lmi_error transfer_fraction(Arena *arena, const Transfer *g, Transfer *out, bool *singular);

/* The input of a system is F y + inputs w, for its output y, and the result is outputs y. */
typedef struct {
    Matrix feedback, inputs, outputs;
} Wiring;

lmi_error transfer_close_loop(Arena *arena, const Transfer *g, const Wiring *wiring, Transfer *out,
                              bool *singular);

/* transfer_response.c */

/* G(iw), or G(exp(iw)) in discrete time. An entry that has a pole there is infinite. */
lmi_error transfer_response(Arena *arena, const Transfer *g, double frequency, Matrix *out);

#endif
