#include "lang/values/costs.h"

#include "src/linalg/matrix/spectrum.h"

enum { STEPS_OF_A_MATRIX = 100, PADE_TERMS = 13 };

static double complex_factor(const Matrix *a, const Matrix *b)
{
    return a->im || b->im ? 4 : 1;
}

static double if_storable(double entries, double steps)
{
    return entries <= MATRIX_MOST_STORED ? steps : 0;
}

static double weigh(const Matrix *matrix, double dense, double sparse)
{
    double entries = (double)matrix_stored(matrix) * (matrix->im ? 2 : 1);
    return (matrix->start ? sparse : dense) * entries + dense * (double)matrix->cols;
}

double steps_to_read(const Matrix *matrix)
{
    return weigh(matrix, 2, 6);
}

double steps_to_read_value(const Value *value)
{
    return value->kind == VALUE_MATRIX ? steps_to_read(&value->constant->matrix) : 0;
}

double steps_to_make(const Matrix *matrix)
{
    return STEPS_OF_A_MATRIX + weigh(matrix, 5, 50);
}

double steps_to_move(const Matrix *matrix)
{
    return steps_to_read(matrix) + 2 * STEPS_OF_ARITHMETIC * (double)matrix_stored(matrix);
}

double steps_to_map(const Matrix *matrix, UnaryFunction f)
{
    double entries = (double)(f(0) == 0 ? matrix_stored(matrix) : matrix_size(matrix));
    return if_storable(entries, entries * STEPS_OF_A_FUNCTION * complex_factor(matrix, matrix));
}

double steps_to_zip(const Matrix *a, const Matrix *b, BinaryFunction f)
{
    double entries = (double)index_max(a->rows, b->rows) * (double)index_max(a->cols, b->cols);
    if (a->start || b->start)
        entries = (double)(matrix_stored(a) + matrix_stored(b));
    double each = f == scalar_power ? STEPS_OF_A_FUNCTION : STEPS_OF_ARITHMETIC;
    return if_storable(entries, entries * each * complex_factor(a, b)) + steps_to_read(a) + steps_to_read(b);
}

/* A sparse product keeps each term until the end, unless they are enough to fill the result. */
double steps_to_multiply(const Matrix *a, const Matrix *b)
{
    double size = (double)a->rows * (double)b->cols;
    if (!a->start && !b->start) {
        double terms = size * (double)a->cols * complex_factor(a, b);
        return if_storable(size, CUBIC_PRODUCT * terms + (double)(matrix_size(a) + matrix_size(b)) / 4);
    }
    double terms = 0;
    if (b->start) {
        FOR_NONZEROS (entry, b)
            terms += (double)(matrix_column_start(a, entry.row + 1) - matrix_column_start(a, entry.row));
    } else {
        terms = (double)matrix_stored(a) * (double)b->cols;
        if (!a->im && !b->im && matrix_stored(a) >= a->rows)
            return if_storable(size, terms) + 3 * steps_to_read(b);
    }
    double each = 4 * terms < size ? 40 : STEPS_OF_ARITHMETIC;
    return if_storable(fmin(size, terms), each * terms) + 3 * steps_to_read(b);
}

double steps_of_kron(const Matrix *a, const Matrix *b)
{
    double copies = (double)matrix_nonzeros(a);
    return if_storable(copies * (double)matrix_nonzeros(b), copies * steps_to_move(b)) + steps_to_read(a);
}

double steps_to_factor(const Matrix *matrix, double cubic)
{
    double size = (double)matrix_size(matrix);
    double order = (double)index_min(matrix->rows, matrix->cols);
    if (!matrix_is_finite(matrix))
        return steps_to_read(matrix);
    /* Small matrices do not reach the speed of large ones. */
    double steps = size * (cubic * order + STEPS_OF_A_FUNCTION + 50 * cubic);
    return 10 * STEPS_OF_A_MATRIX + if_storable(size, steps * complex_factor(matrix, matrix));
}

double steps_to_solve(const Matrix *a, Index columns)
{
    if (matrix_is_diagonal(a))
        return steps_to_read(a);
    double share = (double)columns / (double)a->rows;
    return steps_to_factor(a, CUBIC_FACTORIZATION + CUBIC_PRODUCT * share);
}

double steps_of_eigen(const Matrix *matrix, bool with_vectors)
{
    if (!matrix_is_hermitian(matrix, HERMITIAN_ROUNDING))
        return steps_to_factor(matrix, with_vectors ? 1 : 0.7);
    double of_vectors = matrix->im ? 1 : 0.25;
    return steps_to_factor(matrix, with_vectors ? of_vectors : 0.12);
}

/* A term of the approximant costs about two products, and each doubling of the norm one more. */
double steps_of_exponential(const Matrix *matrix, double factor)
{
    double norm = factor * matrix_largest_entry(matrix) * (double)matrix->rows;
    double squarings = isfinite(norm) && norm > 1 ? log2(norm) : 0;
    return (2 * PADE_TERMS + squarings) * steps_to_factor(matrix, CUBIC_PRODUCT);
}
