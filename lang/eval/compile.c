/* Text and data to a model. */
#include "lang/eval/compiler.h"
#include "lang/eval/reports.h"
#include "lang/polynomial/relaxed.h"

static void add_notes(Compiler *c)
{
    Evaluator *e = &c->evaluator;
    note_origins(e);
    if (c->tried && e->varies)
        diagnostic_add_line(&e->machine.faults.context->diagnostic, NOTE_TRIAL, c->tried->text, c->trial);
}

/* Either may be NULL. */
typedef struct {
    const Observer *observer;
    Arithmetic *arithmetic;
} Hooks;

/* Starts the model afresh from its script. Gives the number of variables that took the trial value. */
static lmi_error run_script(Model *model, const Givens *givens, Hooks hooks, bool *takes_trial,
                            Index *trial_count)
{
    Arena *arena = model->arena;
    Arena *work = NULL;
    *model = (Model){.arena = arena,
                     .source = model->source,
                     .script = model->script,
                     .graph = {.arena = arena, .budget = model->graph.budget}};
    model->givens = (Givens){givens->inputs, givens->input_count, givens->library, NULL};
    ALLOCATE(arena, model->label_of_symbol, model->script.symbol_count);
    Compiler c = {.model = model, .inputs = givens->inputs, .input_count = givens->input_count};
    c.trial = givens->trial ? *givens->trial : FIRST_TRIAL;
    c.takes_trial = takes_trial;
    TRY(arena_child(arena, &work));
    TRY(evaluator_start(work, &model->source, &model->script, &model->graph, &c.evaluator));
    c.evaluator.compiler = &c;
    c.evaluator.observer = hooks.observer;
    c.evaluator.arithmetic = hooks.arithmetic;
    TRY(check_inputs(&c));
    TRY(define_imported_files(&c));
    lmi_error error = run_block(&c.evaluator, model->script.root);
    if (error == LMI_BAD_INPUT)
        add_notes(&c);
    *trial_count = c.trial_count;
    arena_free(work);
    return error;
}

static void mark_trial(const Model *model, bool *takes_trial)
{
    bool bisects = model->summary.bisection.name != NULL;
    for (Index symbol = 0; symbol < model->script.symbol_count; symbol++)
        takes_trial[symbol] = bisects && symbol == model->objective_node->left->symbol;
}

/* A variable is declared before it is known which objective an `if` picks. So at first all that any objective
 * bisects on are constants, and the script runs again if those were too many. */
static lmi_error evaluate_model(Model *model, const Givens *givens)
{
    bool *takes_trial = NULL;
    Index trial_count = 0;
    ALLOCATE(model->arena, takes_trial, model->script.symbol_count);
    TRY(mark_bisected_names(&model->script, takes_trial));
    TRY(run_script(model, givens, (Hooks){0}, takes_trial, &trial_count));
    bool bisects = model->summary.bisection.name != NULL;
    if (trial_count == (bisects ? 1 : 0))
        return LMI_OK;
    mark_trial(model, takes_trial);
    return run_script(model, givens, (Hooks){0}, takes_trial, &trial_count);
}

/* The bracket too is known only once the script has run that far. */
static lmi_error evaluate_in_bracket(Model *model, const Givens *givens)
{
    lmi_error error = evaluate_model(model, givens);
    const Bisection *bisection = &model->summary.bisection;
    if (givens->trial || !bisection->name || (error != LMI_OK && error != LMI_BAD_INPUT) ||
        model->graph.budget.is_exceeded)
        return error;
    double trial = value_in_bracket(bisection);
    Givens inside = *givens;
    inside.trial = &trial;
    return trial == bisection->trial ? error : evaluate_model(model, &inside);
}

lmi_error model_compile(Arena *arena, const Source *source, const Givens *givens, Model **out)
{
    Model *model = NULL;
    *out = NULL;
    ALLOCATE(arena, model, 1);
    *model = (Model){.arena = arena, .source = *source, .graph.budget = budget_start(arena_context(arena))};
    Faults faults = {.context = arena_context(arena), .source = &model->source};
    TRY(parse_model(arena, &faults, &model->script));
    TRY(parse_imports(arena, &faults, givens->library, &model->graph.budget, &model->script));
    TRY(budget_review(&model->graph.budget, faults.context));
    TRY(evaluate_in_bracket(model, givens));
    if (model->claim_count > 0)
        TRY(model_certify(arena, model, &model));
    TRY(reports_check(arena, model));
    *out = model;
    return LMI_OK;
}

static lmi_error run_again(Arena *arena, const Model *model, Hooks hooks, Model *again)
{
    *again = (Model){.arena = arena, .source = model->source, .script = model->script};
    Givens givens = model->givens;
    bool *takes_trial = NULL;
    Index trial_count = 0;
    givens.trial = &model->summary.bisection.trial;
    ALLOCATE(arena, takes_trial, model->script.symbol_count);
    mark_trial(model, takes_trial);
    return run_script(again, &givens, hooks, takes_trial, &trial_count);
}

lmi_error model_observe(Arena *arena, const Model *model, const Observer *observer)
{
    Model again;
    Arena *scratch = NULL;
    TRY(arena_child(arena, &scratch));
    TRY(run_again(scratch, model, (Hooks){.observer = observer}, &again));
    arena_free(scratch);
    return LMI_OK;
}

lmi_error model_reevaluate(Arena *arena, const Model *model, Arithmetic *arithmetic, Model *out)
{
    return run_again(arena, model, (Hooks){.arithmetic = arithmetic}, out);
}

const ModelSummary *model_summary(const Model *model)
{
    return &model_as_stated(model)->summary;
}

Index model_stated_constraint(const Model *model, Index constraint)
{
    const Claim *claim = model->constraints[constraint].claim;
    return claim ? claim->constraint : constraint;
}

bool model_has_polynomials(const Model *model)
{
    return model->graph.ring != NULL;
}

lmi_error model_constraint_pass(Arena *arena, const Model *model, Index constraint, const char **out)
{
    const Pass *pass = model->constraints[constraint].pass;
    *out = pass ? arena_format(arena, "%s", pass_indices(pass).text) : NULL;
    return pass && !*out ? LMI_NO_MEMORY : LMI_OK;
}
