/* Factorials, binomial coefficients, and the choices that those count. */
#include <float.h>

#include "lang/builtins/builtin.h"
#include "src/linalg/matrix/storage.h"

static lmi_error need_counts(Call *call, Index k)
{
    Machine *m = call->machine;
    const Value *x = &call->arguments[k];
    Matrix counts;
    TRY(need_real_constant(m, x));
    TRY(as_known_matrix(m, x, &counts));
    TRY(spend(m, steps_to_read(&counts)));
    FOR_NONZEROS (entry, &counts)
        if (creal(entry.value) < 0 || creal(entry.value) != floor(creal(entry.value)))
            return REFUSE_VALUE(m, x, NOT_A_COUNT, call->builtin->name, creal(entry.value));
    return LMI_OK;
}

static Scalar factorial(Scalar n)
{
    return round(tgamma(creal(n) + 1));
}

lmi_error builtin_factorial(Call *call)
{
    TRY(need_counts(call, 0));
    return call_gives_each(call, factorial);
}

static double common_divisor(double a, double b)
{
    return b == 0 ? a : common_divisor(b, fmod(a, b));
}

/* Each partial product is a binomial coefficient, and no larger number is formed, so a result below 2^53 is
 * exact. They at least double, so the loop is short. */
static double binomial(double n, Index k)
{
    double fewer = fmin((double)k, n - (double)k);
    double product = 1;
    for (int i = 1; i <= fewer && isfinite(product); i++) {
        double divisor = common_divisor(product, i);
        product = product / divisor * ((n - fewer + i) / (i / divisor));
    }
    return fewer < 0 ? 0 : product;
}

/* Ascending places among n become the next such in the order of a dictionary. */
static void next_choice(Index *places, Index k, Index n)
{
    Index moved = k - 1;
    while (moved > 0 && places[moved] == n - k + moved)
        moved--;
    places[moved]++;
    for (Index j = moved + 1; j < k; j++)
        places[j] = places[j - 1] + 1;
}

static lmi_error give_choices(Call *call, Index k)
{
    Machine *m = call->machine;
    Matrix items;
    Matrix choices;
    Index *places = NULL;
    TRY(need_vector(m, call->arguments));
    TRY(call_matrix(call, 0, &items));
    Index n = matrix_size(&items);
    double count = binomial((double)n, k);
    if (count * (double)k > MATRIX_MOST_STORED)
        return REFUSE(m, TOO_MANY_CHOICES, count, k, n);
    if (count == 0 || k == 0)
        return give_filled(m, (Index)count, k, 0, call->results);
    TRY(spend(m, 2 * STEPS_OF_ARITHMETIC * count * (double)k));
    TRY(matrix_new(m->scratch, (Index)count, k, items.im != NULL, &choices));
    ALLOCATE(m->scratch, places, k);
    for (Index j = 0; j < k; j++)
        places[j] = j;
    for (Index row = 0; row < choices.rows; row++, next_choice(places, k, n)) {
        for (Index j = 0; j < k; j++) {
            Scalar item = matrix_entry(&items, places[j]);
            choices.re[row + j * choices.rows] = creal(item);
            if (choices.im)
                choices.im[row + j * choices.rows] = cimag(item);
        }
    }
    TRY(matrix_settle(m->scratch, &choices));
    return call_gives_matrix(call, &choices);
}

lmi_error builtin_nchoosek(Call *call)
{
    Machine *m = call->machine;
    Index k = 0;
    TRY(need_counts(call, 1));
    TRY(as_whole(m, &call->arguments[1], &k));
    if (call->arguments->kind != VALUE_NUMBER)
        return give_choices(call, k);
    TRY(need_counts(call, 0));
    double n = creal(call->arguments->number);
    if ((double)k > n)
        return REFUSE(m, CHOOSES_TOO_MANY, k, n);
    TRY(spend(m, STEPS_OF_A_FUNCTION * fmin((double)k, DBL_MAX_EXP)));
    return call_gives_number(call, binomial(n, k));
}
