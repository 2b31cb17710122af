#include "tests/unit/lang/models.h"

#include <string.h>

#include "src/chordal/completion.h"

static Solution zero_point(const Problem *problem)
{
    Solution point = {test_allocate(problem_constraints(problem), sizeof(double)),
                      test_allocate(problem->cone_count, sizeof(Block)), NULL};
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        Block *block = &point.blocks[k];
        *block = (Block){.order = cone->order, .count = cone->count};
        block->row = problem->row + cone->first;
        block->col = problem->col + cone->first;
        block->x = test_allocate(cone->count, sizeof(double));
        block->z = test_allocate(cone->count, sizeof(double));
    }
    return point;
}

lmi_error try_lower(const char *text, const Input *inputs, Index input_count, Lowered *out)
{
    Source source = {"test.lmi", text, (Index)strlen(text)};
    TRY(model_compile(test_arena, &source, &(Givens){.inputs = inputs, .input_count = input_count},
                      &out->model));
    TRY(model_lower(out->model, false, &out->program));
    out->problem = &out->program->problem;
    out->point = zero_point(out->problem);
    return LMI_OK;
}

Lowered lower(const char *text)
{
    Lowered lowered = {0};
    const Diagnostic *diagnostic = &arena_context(test_arena)->diagnostic;
    lmi_error error = try_lower(text, NULL, 0, &lowered);
    ck_assert_msg(error == LMI_OK, "%s\n%s", diagnostic->message, diagnostic->detail);
    return lowered;
}

const Diagnostic *refusal(const char *text, const Input *inputs, Index input_count)
{
    Lowered lowered;
    ck_assert_msg(try_lower(text, inputs, input_count, &lowered) == LMI_BAD_INPUT, "accepted: %.200s", text);
    return &arena_context(test_arena)->diagnostic;
}

const char *repeat(const char *start, const char *part, Index count, const char *end)
{
    char *text = test_allocate((Index)(strlen(start) + strlen(end)) + count * (Index)strlen(part) + 1, 1);
    char *next = stpcpy(text, start);
    for (Index k = 0; k < count; k++)
        next = stpcpy(next, part);
    stpcpy(next, end);
    return text;
}

void make_whole(Block *block)
{
    block->count = triangle_count(block->order);
    Index *rows = test_allocate(block->count, sizeof *rows);
    Index *cols = test_allocate(block->count, sizeof *cols);
    for (Index col = 0; col < block->order; col++) {
        for (Index row = col; row < block->order; row++) {
            rows[triangle_position(block->order, row, col)] = row;
            cols[triangle_position(block->order, row, col)] = col;
        }
    }
    block->row = rows;
    block->col = cols;
    block->x = test_allocate(block->count, sizeof(double));
    block->z = test_allocate(block->count, sizeof(double));
}

Answer answer_within(const Lowered *lowered, Index largest)
{
    Answer result = {0};
    AnswerRequest request = {.complete = complete_block, .largest = largest};
    ASSERT_OK(model_answer(test_arena, lowered->model, &lowered->point, &request, &result));
    return result;
}

Answer answer(const Lowered *lowered)
{
    return answer_within(lowered, 250000);
}

const Datum *named(const Dataset *dataset, const char *name)
{
    Index k = 0;
    while (k < dataset->count && strcmp(dataset->items[k].name, name) != 0)
        k++;
    ck_assert_msg(k < dataset->count, "nothing is named %s", name);
    return &dataset->items[k].value;
}

double real_named(const Dataset *dataset, const char *name)
{
    const Datum *datum = named(dataset, name);
    ck_assert(datum->kind == DATUM_MATRIX && matrix_size(&datum->matrix) == 1 && !datum->matrix.im);
    return datum->matrix.re[0];
}

double coefficient(const Problem *problem, Index entry, Index unknown)
{
    for (Index place = problem->A.start[entry]; place < problem->A.start[entry + 1]; place++)
        if (problem->A.row[place] == unknown)
            return -problem->A.value[place];
    return 0;
}

double slack_at(const Problem *problem, Index entry, const double *y)
{
    double slack = problem->c[entry];
    for (Index place = problem->A.start[entry]; place < problem->A.start[entry + 1]; place++)
        slack -= problem->A.value[place] * y[problem->A.row[place]];
    return slack;
}

void assert_matrices_close(const Matrix *got, const Matrix *wanted, double tolerance, const char *what)
{
    ck_assert_msg(got->rows == wanted->rows && got->cols == wanted->cols, "%s is %ld×%ld", what, got->rows,
                  got->cols);
    for (Index k = 0; k < matrix_size(got); k++) {
        Scalar a = matrix_entry(got, k);
        Scalar b = matrix_entry(wanted, k);
        if (a != b && !(cabs(a - b) <= tolerance))
            ck_abort_msg("%s: entry %ld is %.17g%+gi, not %.17g%+gi", what, k + 1, creal(a), cimag(a),
                         creal(b), cimag(b));
    }
}
