#include "src/linalg/matrix/storage.h"

#include <string.h>

enum { ALWAYS_DENSE_SIZE = 64, SPARSE_ONE_IN = 4, SIZE_WORTH_A_CHECK = 4096 };

static bool suits_sparse(Index size, Index nonzeros)
{
    return size > ALWAYS_DENSE_SIZE && nonzeros < size / SPARSE_ONE_IN;
}

static lmi_error too_large(Arena *arena, Index rows, Index cols)
{
    return FAIL(arena_context(arena), NOWHERE, "a %ld×%ld matrix is too large to store", rows, cols);
}

lmi_error matrix_check_shape(Arena *arena, Index rows, Index cols)
{
    return rows > MATRIX_LONGEST_SIDE || cols > MATRIX_LONGEST_SIDE ? too_large(arena, rows, cols) : LMI_OK;
}

static lmi_error check_storage(Arena *arena, Index rows, Index cols, Index stored)
{
    return stored > MATRIX_MOST_STORED || cols > MATRIX_MOST_STORED ? too_large(arena, rows, cols) : LMI_OK;
}

/* Every long computation on matrices makes new ones as it goes, so this is where it can be stopped. */
static lmi_error allocate_values(Arena *arena, Matrix *m, Index count, bool is_complex)
{
    if (count >= SIZE_WORTH_A_CHECK)
        TRY(context_check(arena_context(arena)));
    ALLOCATE(arena, m->re, count);
    if (is_complex)
        ALLOCATE(arena, m->im, count);
    return LMI_OK;
}

lmi_error matrix_new(Arena *arena, Index rows, Index cols, bool is_complex, Matrix *out)
{
    TRY(matrix_check_shape(arena, rows, cols));
    TRY(check_storage(arena, rows, cols, rows * cols));
    *out = (Matrix){.rows = rows, .cols = cols};
    return allocate_values(arena, out, rows * cols, is_complex);
}

lmi_error matrix_new_sparse(Arena *arena, Index rows, Index cols, Index count, bool is_complex, Matrix *out)
{
    *out = (Matrix){.rows = rows, .cols = cols};
    ALLOCATE(arena, out->start, cols + 1);
    ALLOCATE(arena, out->row, count);
    return allocate_values(arena, out, count, is_complex);
}

static void store(Matrix *m, Index place, Scalar value)
{
    m->re[place] = creal(value);
    if (m->im)
        m->im[place] = cimag(value);
}

lmi_error matrix_dense_copy(Arena *arena, const Matrix *m, Matrix *out)
{
    Matrix dense;
    TRY(matrix_new(arena, m->rows, m->cols, m->im != NULL, &dense));
    FOR_NONZEROS (entry, m)
        store(&dense, entry.row + entry.col * m->rows, entry.value);
    *out = dense;
    return LMI_OK;
}

static lmi_error compress(Arena *arena, Matrix *m, Index nonzeros)
{
    Matrix sparse;
    TRY(matrix_new_sparse(arena, m->rows, m->cols, nonzeros, m->im != NULL, &sparse));
    Index place = 0;
    FOR_NONZEROS (entry, m) {
        sparse.start[entry.col]++;
        sparse.row[place] = entry.row;
        store(&sparse, place++, entry.value);
    }
    index_accumulate(sparse.start, m->cols);
    *m = sparse;
    return LMI_OK;
}

static bool has_imaginary_part(const Matrix *m)
{
    for (Index place = 0; m->im && place < matrix_stored(m); place++)
        if (m->im[place] != 0)
            return true;
    return false;
}

/* Without a branch, which random zeros would defeat. */
static int nonzero_bits(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits << 1 != 0;
}

lmi_error matrix_settle(Arena *arena, Matrix *m)
{
    if (!has_imaginary_part(m))
        m->im = NULL;
    Index nonzeros = 0; /* counted only until the matrix is known to be dense */
    for (Index place = 0; place < matrix_stored(m) && suits_sparse(matrix_size(m), nonzeros); place++)
        nonzeros += nonzero_bits(m->re[place]) | (m->im && nonzero_bits(m->im[place]));
    if (!suits_sparse(matrix_size(m), nonzeros))
        return m->start ? matrix_dense_copy(arena, m, m) : LMI_OK;
    return m->start && nonzeros == matrix_stored(m) ? LMI_OK : compress(arena, m, nonzeros);
}

/* In parts, since the first touch of gigabytes can take seconds. */
static lmi_error copy_values(Arena *arena, const double *from, Index count, double **out)
{
    ALLOCATE(arena, *out, count);
    for (Index first = 0; first < count; first += SIZE_WORTH_A_CHECK) {
        if (first > 0)
            TRY(context_check(arena_context(arena)));
        Index length = index_min(count - first, SIZE_WORTH_A_CHECK);
        memcpy(*out + first, from + first, (size_t)length * sizeof *from);
    }
    return LMI_OK;
}

lmi_error matrix_copy(Arena *arena, const Matrix *m, Matrix *out)
{
    Matrix copy = {.rows = m->rows, .cols = m->cols};
    Index stored = matrix_stored(m);
    TRY(copy_values(arena, m->re, stored, &copy.re));
    if (m->im)
        TRY(copy_values(arena, m->im, stored, &copy.im));
    if (m->start) {
        DUPLICATE(arena, copy.start, m->start, m->cols + 1);
        DUPLICATE(arena, copy.row, m->row, stored);
    }
    *out = copy;
    return LMI_OK;
}

lmi_error matrix_filled(Arena *arena, Index rows, Index cols, Scalar value, Matrix *out)
{
    if (value == 0) {
        Assembly nothing;
        TRY(assembly_start(arena, rows, cols, 0, &nothing));
        return assembly_finish(&nothing, out);
    }
    TRY(matrix_new(arena, rows, cols, !scalar_is_real(value), out));
    for (Index place = 0; place < rows * cols; place++) {
        if ((place + 1) % SIZE_WORTH_A_CHECK == 0)
            TRY(context_check(arena_context(arena)));
        store(out, place, value);
    }
    return LMI_OK;
}

lmi_error matrix_identity(Arena *arena, Index rows, Index cols, Matrix *out)
{
    Assembly identity;
    TRY(assembly_start(arena, rows, cols, index_min(rows, cols), &identity));
    for (Index k = 0; k < index_min(rows, cols); k++)
        TRY(assembly_add(&identity, k, k, 1));
    return assembly_finish(&identity, out);
}

lmi_error assembly_start(Arena *arena, Index rows, Index cols, Index expected, Assembly *assembly)
{
    TRY(matrix_check_shape(arena, rows, cols));
    *assembly = (Assembly){.arena = arena, .result = {.rows = rows, .cols = cols}};
    if (!suits_sparse(rows * cols, expected))
        return matrix_new(arena, rows, cols, false, &assembly->result);
    TRY(check_storage(arena, rows, cols, expected));
    TRY(arena_child(arena, &assembly->scratch));
    RESERVE(assembly->scratch, assembly->triplets, assembly->room, expected);
    return LMI_OK;
}

static lmi_error add_dense(Arena *arena, Matrix *m, Index place, Scalar value)
{
    m->re[place] += creal(value);
    if (scalar_is_real(value))
        return LMI_OK;
    if (!m->im)
        ALLOCATE(arena, m->im, matrix_size(m));
    m->im[place] += cimag(value);
    return LMI_OK;
}

lmi_error assembly_add(Assembly *assembly, Index row, Index col, Scalar value)
{
    Matrix *m = &assembly->result;
    if (++assembly->additions % SIZE_WORTH_A_CHECK == 0)
        TRY(context_check(arena_context(assembly->arena)));
    if (value == 0)
        return LMI_OK;
    if (m->re)
        return add_dense(assembly->arena, m, row + col * m->rows, value);
    TRY(check_storage(assembly->arena, m->rows, m->cols, assembly->count + 1));
    RESERVE(assembly->scratch, assembly->triplets, assembly->room, assembly->count + 1);
    assembly->triplets[assembly->count++] = (Triplet){row, col, value};
    return LMI_OK;
}

/* Orders the triplets by column, row and arrival. A key is row << 32 | the triplet's number. */
static lmi_error order_triplets(const Assembly *assembly, Index **keys, Index **column_end)
{
    Index cols = assembly->result.cols;
    ALLOCATE(assembly->scratch, *keys, assembly->count);
    ALLOCATE(assembly->scratch, *column_end, cols + 1);
    Index *next = *column_end;
    for (Index k = 0; k < assembly->count; k++)
        next[assembly->triplets[k].col]++;
    index_accumulate(next, cols);
    for (Index k = 0; k < assembly->count; k++)
        (*keys)[next[assembly->triplets[k].col]++] = assembly->triplets[k].row << 32 | k;
    for (Index col = 0, first = 0; col < cols; first = next[col++])
        if (next[col] - first > 1)
            index_sort(*keys + first, next[col] - first);
    return LMI_OK;
}

static lmi_error compress_triplets(Assembly *assembly)
{
    Matrix *m = &assembly->result;
    Index *keys = NULL;
    Index *column_end = NULL;
    TRY(order_triplets(assembly, &keys, &column_end));
    bool is_complex = false;
    for (Index k = 0; k < assembly->count; k++)
        is_complex |= !scalar_is_real(assembly->triplets[k].value);
    TRY(matrix_new_sparse(assembly->arena, m->rows, m->cols, assembly->count, is_complex, m));

    Index count = 0;
    for (Index col = 0, k = 0; col < m->cols; col++) {
        for (; k < column_end[col]; k++) {
            const Triplet *triplet = &assembly->triplets[keys[k] & UINT32_MAX];
            if (count == m->start[col] || m->row[count - 1] != triplet->row)
                m->row[count++] = triplet->row;
            store(m, count - 1, matrix_stored_value(m, count - 1) + triplet->value);
        }
        m->start[col + 1] = count;
    }
    return LMI_OK;
}

lmi_error assembly_finish(Assembly *assembly, Matrix *out)
{
    if (!assembly->result.re)
        TRY(compress_triplets(assembly));
    arena_free(assembly->scratch);
    *out = assembly->result;
    return matrix_settle(assembly->arena, out);
}
