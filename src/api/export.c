/* Writes the standard form for another solver, and gives an account of it. */
#include "lang/polynomial/relaxed.h"
#include "src/api/hierarchy.h"
#include "src/api/present/json.h"
#include "src/api/present/page.h"
#include "src/chordal/split.h"
#include "src/io/bytes.h"
#include "src/io/cbf_write.h"
#include "src/io/output.h"
#include "src/io/sdpa_form.h"
#include "src/io/sdpa_write.h"
#include "src/io/sedumi.h"
#include "src/ipm/ipm.h"

enum { MOST_OWN_NOTES = 10 };

typedef struct {
    const char *path;
    const char *subject; /* "model", or "input" for a standard-form file */
    Index variables, blocks;
    bool decompose;
    CliqueSizes cliques; /* all semidefinite blocks, if it was asked to decompose */
    int sign;            /* the file's value over the model's; 0 without an objective, or with a logarithm */
    bool is_restriction; /* it holds the sums of squares of a `for all` */
    const Program *logarithm; /* the program, if its objective is one */
    Index note_count;
    const char **notes;
} Account;

typedef struct {
    const char *ending;
    lmi_error (*write)(Arena *arena, const Problem *problem, const Output *output, Account *account);
} Format;

static void note_if(Account *account, bool condition, const char *note)
{
    if (condition)
        account->notes[account->note_count++] = note;
}

static bool has_cone(const Problem *problem, ConeKind kind)
{
    for (Index k = 0; k < problem->cone_count; k++)
        if (problem->cones[k].kind == kind && problem->cones[k].order > 0)
            return true;
    return false;
}

static void note_constant(const Problem *problem, Account *account)
{
    note_if(account, problem->offset != 0, "one added scalar, fixed at 1, carries the objective's constant");
}

static lmi_error write_sdpa(Arena *arena, const Problem *problem, const Output *output, Account *account)
{
    SdpaForm form;
    TRY(sdpa_form_of(arena, problem, &form));
    account->variables = problem_constraints(&form.problem);
    account->blocks = form.problem.cone_count;
    account->sign = problem->scale < 0 ? 1 : -1;
    note_if(account, problem->asked == SIDE_PRIMAL,
            "the variables are in the matrix Y of SDPA's dual problem, so infeasible and unbounded change "
            "places");
    note_if(account, has_cone(problem, CONE_FREE), "each equality on SDPA's x is a pair of inequalities");
    note_if(account, has_cone(problem, CONE_SECOND_ORDER), "each second-order cone is an arrow matrix");
    note_constant(problem, account);
    note_if(account, form.empty_count > 0, "each matrix that would be zero has an entry in an added block");
    return sdpa_write(arena, &form.problem, output);
}

static lmi_error write_sedumi(Arena *arena, const Problem *problem, const Output *output, Account *account)
{
    account->variables = problem_constraints(problem) + sedumi_adds_unit(problem);
    account->blocks = problem->cone_count + sedumi_adds_unit(problem);
    account->sign = problem->scale < 0 ? -1 : 1;
    note_if(account, problem->asked == SIDE_DUAL,
            "the variables are in the y of SeDuMi's dual problem, so infeasible and unbounded change places");
    note_constant(problem, account);
    return sedumi_write(arena, problem, output);
}

static lmi_error write_cbf(Arena *arena, const Problem *problem, const Output *output, Account *account)
{
    (void)arena;
    account->variables = problem->asked == SIDE_DUAL ? problem_constraints(problem) : 0;
    for (Index k = 0; k < problem->cone_count && problem->asked == SIDE_PRIMAL; k++)
        account->variables += full_count(&problem->cones[k]);
    account->blocks = problem->cone_count;
    account->sign = 1;
    cbf_write(problem, output);
    return LMI_OK;
}

static const Format formats[] = {
    {".dat-s", write_sdpa},
    {".mat", write_sedumi},
    {".cbf", write_cbf},
};

static const Format *format_of(const char *path)
{
    for (size_t k = 0; k < sizeof formats / sizeof *formats; k++)
        if (path_has_format(path, formats[k].ending))
            return &formats[k];
    return NULL;
}

static bool has_sparse_block(const Problem *problem)
{
    for (Index k = 0; k < problem->cone_count; k++)
        if (problem->cones[k].count < full_count(&problem->cones[k]))
            return true;
    return false;
}

static CliqueSizes semidefinite_sizes(const Problem *problem)
{
    CliqueSizes sizes = {0};
    for (const Cone *cone = problem->cones; cone < problem->cones + problem->cone_count; cone++) {
        if (cone->kind != CONE_SEMIDEFINITE)
            continue;
        sizes.smallest = sizes.count++ == 0 ? cone->order : index_min(sizes.smallest, cone->order);
        sizes.largest = index_max(sizes.largest, cone->order);
    }
    return sizes;
}

/* Cliques merge by the costs of an interior-point method, to which such files are usually given. */
static lmi_error split_into_cliques(Arena *arena, const Options *options, Problem *problem, Account *account)
{
    CliquePolicy policy = {true, options->merge == SWITCH_ON, ipm_clique_cost};
    Problem whole = *problem;
    Index split_count = 0;
    TRY(split_problem(arena, &whole, &policy, problem, &split_count));
    note_if(
        account, split_count == 0,
        policy.merge && has_sparse_block(&whole)
            ? "no block was split, since the cliques would be nearly as large; --merge off keeps them apart"
            : "no block was split, since none has a pattern with more than one clique");
    account->cliques = semidefinite_sizes(problem);
    return LMI_OK;
}

static lmi_error start_account(Arena *arena, const ModelSummary *summary, Account *account)
{
    bool strict = false;
    for (Index k = 0; k < summary->constraint_count; k++)
        strict |= summary->constraints[k].strict;
    ALLOCATE(arena, account->notes, summary->note_count + MOST_OWN_NOTES);
    for (Index k = 0; k < summary->note_count; k++)
        account->notes[account->note_count++] = summary->notes[k];
    note_if(account, strict,
            "strict inequalities are written as non-strict ones, so the file may be feasible when the model "
            "is not");
    return LMI_OK;
}

static void print_cliques(Page *page, const CliqueSizes *cliques)
{
    page_print(page, "It has %ld clique%s, of order %ld", cliques->count, plural(cliques->count),
               cliques->smallest);
    if (cliques->largest > cliques->smallest)
        page_print(page, " to %ld", cliques->largest);
    page_print(page, ".\n");
}

static lmi_error account_as_text(Arena *arena, const Account *account, const char **out)
{
    Page page = {.arena = arena};
    page_print(&page, "Wrote %s, with %ld variable%s and %ld block%s.\n", visible(&page, account->path),
               account->variables, plural(account->variables), account->blocks, plural(account->blocks));
    if (account->cliques.count > 0)
        print_cliques(&page, &account->cliques);
    if (account->logarithm)
        page_print(&page, "If the file's optimal value is v, the model's is %.17g*log(abs(v)) %+.17g.\n",
                   account->logarithm->log_weight, account->logarithm->log_offset + 0.0);
    else if (account->sign == 0)
        page_print(&page, "The model has no objective, so the file's value means nothing.\n");
    else
        page_print(&page, "The file's optimal value is %s%s %s's.\n",
                   account->sign < 0 ? "the negative of " : "",
                   account->is_restriction ? "a bound on the" : "the", account->subject);
    page_notes(&page, account->notes, account->note_count);
    return page_finish(&page, out);
}

static lmi_error account_as_json(Arena *arena, const Account *account, const char **out)
{
    json_t *object = json_pack("{ss so}", "status", "ok", "file", json_of_text(account->path));
    object = json_with(object, "variables", json_integer(account->variables));
    object = json_with(object, "blocks", json_integer(account->blocks));
    if (account->decompose)
        object = json_with(object, "cliques", json_of_cliques(&account->cliques));
    object = json_with(object, "sign", account->sign ? json_integer(account->sign) : json_null());
    if (account->logarithm)
        object = json_with(object, "logarithm",
                           json_pack("{sf sf}", "weight", account->logarithm->log_weight, "offset",
                                     account->logarithm->log_offset));
    object = json_with(object, "notes", json_of_texts(account->notes, account->note_count));
    return json_to_text(arena, object, out);
}

static lmi_error write_file(Arena *arena, lmi_model *model, const Format *format, Account *account)
{
    Arena *scratch = NULL;
    Output *output = NULL;
    Compilation *compilation = NULL;
    Problem problem;
    TRY(arena_child(arena, &scratch));
    TRY(output_open(scratch, account->path, &output));
    TRY(compilation_get(model, &compilation));
    TRY(start_account(arena, &compilation->summary, account));
    const Compilation *raised = compilation;
    TRY(hierarchy_to_show(scratch, &model->options, &raised));
    account->is_restriction = raised->model && model_has_for_all(raised->model);
    note_if(account, account->is_restriction,
            "each `for all` is written as sums of squares of one degree, so the file may be infeasible, or "
            "have a worse optimum, when the model does not");
    note_if(account, raised->logarithms != NULL,
            "logarithms are approximated by LMIs around the solution, so the file holds for these data only");
    TRY(compilation_standard_form(scratch, raised, &model->options, &problem));
    if (account->decompose)
        TRY(split_into_cliques(scratch, &model->options, &problem, account));
    TRY(format->write(scratch, &problem, output, account));
    TRY(output_commit(output));
    if (compilation->program && compilation->program->log_weight != 0)
        account->logarithm = compilation->program;
    if (!compilation->summary.sense || account->logarithm)
        account->sign = 0;
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error export_model(Call *call, const char *path, bool decompose, lmi_format reply,
                              const char **out)
{
    const Format *format = format_of(path);
    Account account = {
        .path = path, .subject = call->model->file ? "input" : "model", .decompose = decompose};
    if (!format)
        return FAIL(&call->model->context, NOWHERE,
                    "cannot export to %s: the name must end in .dat-s, .mat or .cbf, with or without .gz",
                    path);
    if (decompose && call->model->options.chordal == SWITCH_OFF)
        return FAIL(&call->model->context, NOWHERE,
                    "--decompose splits blocks into cliques, which --chordal off forbids");
    call->takes_stop = true;
    TRY(write_file(call->arena, call->model, format, &account));
    TRY((reply == LMI_JSON ? account_as_json : account_as_text)(call->arena, &account, out));
    call_keep_as_reply(call);
    return LMI_OK;
}

lmi_error lmi_export(lmi_model *model, const char *path, lmi_format format, const char **account)
{
    REFUSE_NULL(model, path);
    REFUSE_NULL(model, account);
    RETURN_CALL(model, export_model(&call, path, false, format, account));
}

lmi_error lmi_export_decomposed(lmi_model *model, const char *path, lmi_format format, const char **account)
{
    REFUSE_NULL(model, path);
    REFUSE_NULL(model, account);
    RETURN_CALL(model, export_model(&call, path, true, format, account));
}
