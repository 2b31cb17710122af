/* The section on the dual: the multipliers, the Lagrangian, stationarity, and the problem that they give. */
#include <string.h>

#include "src/explain/dual/dual.h"
#include "src/explain/explain.h"
#include "src/explain/model/typeset.h"

enum { MOST_SHOWN = 12, LONGEST_SHOWN = 2000 };

typedef struct {
    Document *document;
    Arena *arena;
    const Dual *dual;
    Algebra *algebra;
    Typesetter typesetter;
    const char *unit; /* the name of a matrix with a single 1 */
    bool has_shown_unit;
} Section;

static const Formula *symbol(const Section *s, const char *text)
{
    return formula_symbol(s->arena, text);
}

/* The end of the argument that begins here. */
static const char *end_of_argument(const char *text)
{
    for (int depth = 0; *text && (depth > 0 || (*text != ',' && *text != ')')); text++)
        depth += (strchr("([{", *text) != NULL) - (strchr(")]}", *text) != NULL);
    return text;
}

/* Shows sparse(i, j, y, m, n) as y*E(i, j), unless the model itself calls sparse. */
static const char *with_unit_matrices(Section *s, const char *text)
{
    static const char CALL[] = "sparse(";
    Algebra *a = s->algebra;
    Index length = 0;
    const char *call = text;
    while ((call = text_next_name(call + length, &length)) && strncmp(call, CALL, strlen(CALL)) != 0)
        continue;
    if (!call || names_have(&s->dual->primal->names, "sparse"))
        return text;
    const char *ends[6] = {call + strlen(CALL) - 1};
    for (int k = 1; k < 6; k++)
        ends[k] = *ends[k - 1] ? end_of_argument(ends[k - 1] + 1) : ends[k - 1];
    const char *value = algebra_text(a, "%.*s*", (int)(ends[3] - ends[2] - 1), ends[2] + 1);
    s->has_shown_unit = true;
    return algebra_text(a, "%.*s%s%s%.*s)%s", (int)(call - text), text,
                        strcmp(value, " 1*") == 0 ? "" : value, s->unit, (int)(ends[2] - ends[0]), ends[0],
                        *ends[5] ? with_unit_matrices(s, ends[5] + 1) : "");
}

static const Formula *formula_from(Section *s, const char *text)
{
    if (strlen(text) > LONGEST_SHOWN)
        return symbol(s, "⋯");
    text = with_unit_matrices(s, text);
    Source source = {"", text, (Index)strlen(text)};
    Faults faults = {.context = arena_context(s->arena), .source = &source};
    Script script;
    lmi_error error = parse_expression(s->arena, &faults, &script);
    if (error == LMI_OK)
        return typeset(&s->typesetter, script.root);
    return error == LMI_NO_MEMORY ? NULL : symbol(s, "⋯");
}

static const Formula *relation_of(Section *s, const Line *line)
{
    const char *sign = "=";
    if (strcmp(line->relation, "<=") == 0)
        sign = "≤";
    else if (strchr(line->relation, '>'))
        sign = line->is_lmi ? "⪰" : "≥";
    return ROW(s->arena, formula_from(s, line->left), symbol(s, sign), formula_from(s, line->right));
}

/* The multipliers */

static const Formula *in_blocks(Section *s, const Multiplier *multiplier)
{
    Algebra *a = s->algebra;
    const Partition *partition = multiplier->sym->partition;
    const char *text = "[";
    for (Index row = 1; row <= partition->count; row++) {
        for (Index col = 1; col <= partition->count; col++) {
            const char *block = algebra_text(a, "%s%ld%ld%s", partition->stem, row, col, partition->item);
            text =
                algebra_text(a, "%s%s%s", text, col < row ? "*" : block, col < partition->count ? ", " : "");
        }
        text = algebra_text(a, "%s%s", text, row < partition->count ? "; " : "]");
    }
    return ROW(s->arena, formula_from(s, multiplier->sym->text), symbol(s, "="), formula_from(s, text));
}

static void add_row(Section *s, const Statement *statement, const Formula *multiplier, const char *kind)
{
    document_begin(s->document, PIECE_ROW);
    document_block(s->document, PIECE_CELL, "%s", statement_title(s->algebra, statement));
    document_begin(s->document, PIECE_CELL);
    document_math(s->document, multiplier);
    document_block(s->document, PIECE_CELL, "%s", kind);
}

static void add_multiplier_row(Section *s, const Multiplier *multiplier)
{
    Algebra *a = s->algebra;
    const char *kind = multiplier->type;
    if (multiplier->clause && multiplier->function)
        kind = algebra_text(a, "a list of %s", kind);
    else if (multiplier->clause)
        kind = algebra_text(a, "%ld × %s", multiplier->statement->count, kind);
    if (multiplier->function)
        kind = algebra_text(a, "%s, for %s", kind, multiplier->function->left->text);
    add_row(s, multiplier->statement, formula_from(s, multiplier->sym->text), kind);
}

static void add_multipliers(Section *s)
{
    Index count = 0;
    document_block(s->document, PIECE_PARAGRAPH,
                   "Each constraint gets a multiplier of its own shape, which is "
                   "semidefinite for an LMI, nonnegative for other inequalities, and free for an equality.");
    if (s->dual->multipliers || s->dual->groups)
        document_head_row(s->document, (const char *[]){"For", "Multiplier", "Shape", NULL});
    for (const Multiplier *multiplier = s->dual->multipliers; multiplier; multiplier = multiplier->next)
        if (count++ < MOST_SHOWN)
            add_multiplier_row(s, multiplier);
    for (const Group *group = s->dual->groups; group; group = group->next)
        if (count++ < MOST_SHOWN)
            add_row(s, group->statement, formula_name(s->arena, group->name),
                    algebra_text(s->algebra, "that of %ld cone%s of the standard form", group->count,
                                 plural(group->count)));
    if (count > MOST_SHOWN)
        document_block(s->document, PIECE_PARAGRAPH, "There are %ld more.", count - MOST_SHOWN);
}

static void add_block_multipliers(Section *s)
{
    Index count = 0;
    for (const Multiplier *multiplier = s->dual->multipliers; multiplier; multiplier = multiplier->next) {
        if (!multiplier->sym->partition || count >= MOST_SHOWN / 2)
            continue;
        if (count++ == 0)
            document_block(s->document, PIECE_PARAGRAPH,
                           "The multiplier of a block LMI has the same blocks:");
        document_display(s->document, in_blocks(s, multiplier));
    }
}

static void add_domains(Section *s)
{
    Index count = 0;
    for (const Family *family = s->dual->primal->families; family && count < MOST_SHOWN;
         family = family->next) {
        if (!family->domain)
            continue;
        if (count++ == 0)
            document_block(s->document, PIECE_PARAGRAPH,
                           "A sign on a whole variable is kept as that variable's range: ");
        else
            document_text(s->document, ", ");
        document_math(s->document, ROW(s->arena, formula_name(s->arena, family->name),
                                       symbol(s, family->domain->kind == CONSTRAINT_LMI ? "⪰" : "≥"),
                                       formula_number(s->arena, 0, 1)));
    }
    if (count > 0)
        document_text(s->document,
                      ". The left side of that variable's condition below is the sign's multiplier.");
}

/* The Lagrangian */

static const Formula *with_term(Section *s, const Formula *sum, bool is_first, double sign,
                                const Formula *term)
{
    if (is_first && sign > 0)
        return ROW(s->arena, sum, term);
    return ROW(s->arena, sum, symbol(s, sign > 0 ? "+" : "−"), term);
}

static const Formula *pairing(Section *s, const Multiplier *multiplier)
{
    Algebra *a = s->algebra;
    const Sym *z = multiplier->sym;
    const Sym *written = multiplier->statement->written;
    const char *text = sym_is_scalar(z) && !z->is_complex
                           ? algebra_text(a, "%s*%s", z->text, sym_text_at(a, written, LEVEL_PRODUCT))
                           : algebra_text(a, "dot(%s, %s)", z->text, written->text);
    if (z->is_complex)
        text = algebra_text(a, "real(%s)", text);
    if (multiplier->clause)
        text = algebra_text(a, "sum(%s %s)", text, clauses_text(a, multiplier->clause));
    return formula_from(s, text);
}

static void add_lagrangian(Section *s)
{
    const Dual *d = s->dual;
    const Statement *objective = &d->primal->objective;
    double sense = objective_sign(d->primal->model);
    const Formula *sum = ROW(s->arena, formula_symbol(s->arena, "ℒ"), symbol(s, "="));
    Index count = objective->count;
    if (count > 0)
        sum = ROW(s->arena, sum, typeset(&s->typesetter, objective->node->left));
    for (const Multiplier *multiplier = d->multipliers; multiplier && count <= MOST_SHOWN;
         multiplier = multiplier->next) {
        const Statement *statement = multiplier->statement;
        double sign = statement->kind == CONSTRAINT_EQUALITY ? -1 : -sense * statement->orientation;
        if (!multiplier->function)
            sum = with_term(s, sum, count++ == 0, sign, pairing(s, multiplier));
    }
    if (d->groups || count > MOST_SHOWN)
        sum = with_term(s, sum, count++ == 0, 1, symbol(s, "⋯"));
    document_block(s->document, PIECE_SUBSECTION, "The Lagrangian");
    document_display(s->document, count > 0 ? sum : ROW(s->arena, sum, formula_number(s->arena, 0, 1)));
    if (objective->count > 0)
        document_block(s->document, PIECE_PARAGRAPH,
                       "Wherever the constraints hold, this is at %s the objective.",
                       sense > 0 ? "most" : "least");
    else
        document_block(s->document, PIECE_PARAGRAPH,
                       "Wherever the constraints hold, this is at most 0, and below 0 if a strict "
                       "inequality has a multiplier other than 0.");
    if (d->groups)
        document_text(s->document,
                      " The dots stand for the blocks that have no matrix form. A convex function "
                      "among those is replaced by its new unknowns, as in the lowering.");
    for (const Multiplier *multiplier = d->multipliers; multiplier; multiplier = multiplier->next) {
        if (multiplier->function) {
            document_text(
                s->document,
                " A convex or concave function is the extreme of linear ones, so it is replaced by the inner "
                "product of its argument with one more multiplier.");
            break;
        }
    }
}

/* The conditions */

static void add_remark(Section *s, const Line *line, const char *opening)
{
    const char *clauses = clauses_text(s->algebra, line->clauses);
    if (*opening || *clauses)
        document_text(s->document, "%s%s%s", opening, *opening && *clauses ? ", " : "", clauses);
}

static void add_stationarity(Section *s)
{
    const Dual *d = s->dual;
    Index count = 0;
    if (count_lines(d, LINE_STATIONARY, LINE_STATIONARY) == 0)
        return;
    document_block(s->document, PIECE_SUBSECTION, "Stationarity");
    document_block(s->document, PIECE_PARAGRAPH,
                   "The Lagrangian is affine in the variables. It has a finite %s only if what multiplies "
                   "each variable is zero, "
                   "or has the right sign where the variable has a sign. Of a symmetric variable's "
                   "coefficient only the symmetric part counts.",
                   model_maximizes(d->primal->model) ? "maximum" : "minimum");
    for (const Line *line = d->lines; line; line = line->next) {
        if (line->role != LINE_STATIONARY || count++ >= MOST_SHOWN)
            continue;
        document_display(s->document, relation_of(s, line));
        add_remark(s, line,
                   line->label == d->auxiliary ? "from the other unknowns"
                                               : algebra_text(s->algebra, "from %s", line->label));
    }
    if (count > MOST_SHOWN)
        document_block(s->document, PIECE_PARAGRAPH, "There are %ld more.", count - MOST_SHOWN);
}

static void add_definitions(Section *s, const Line *line)
{
    Index count = 0;
    for (; line && count < MOST_SHOWN; line = line->next) {
        if (line->role != LINE_NAME && line->role != LINE_SELECTOR)
            continue;
        if (count++ == 0)
            document_block(s->document, PIECE_PARAGRAPH,
                           "These abbreviations are used, each computed in turn:");
        document_display(s->document, relation_of(s, line));
        add_remark(s, line, "");
    }
    if (s->has_shown_unit) {
        document_begin(s->document, PIECE_PARAGRAPH);
        document_math(s->document, formula_from(s, algebra_text(s->algebra, "%s(i, j)", s->unit)));
        document_text(s->document, " has a 1 in row i and column j, and 0 elsewhere.");
    }
    for (const Table *table = s->dual->tables; table && count++ < MOST_SHOWN; table = table->next) {
        document_begin(s->document, PIECE_PARAGRAPH);
        document_code(s->document, table->clause->source->text);
        document_text(s->document, " lists the passes of ");
        document_code(s->document, table->text);
        document_text(s->document, ", and its first index numbers them.");
    }
}

static const Formula *quantified(Section *s, const Line *line)
{
    const Formula *relation = relation_of(s, line);
    if (!line->clauses)
        return relation;
    return ROW(s->arena, relation,
               formula_word(s->arena, algebra_text(s->algebra, "for each %s", line->clauses->names[0])));
}

static void add_problem(Section *s)
{
    const Formula *cells[2 * (MOST_SHOWN + 2)] = {0};
    const Formula *blank = formula_of(s->arena, FORMULA_ROW, cells, 0);
    bool has_objective = s->dual->primal->model->objective != NULL;
    Index count = 0;
    Index shown = 0;
    for (LineRole role = LINE_OBJECTIVE; role <= LINE_CONE; role++) {
        for (const Line *line = s->dual->lines; line && shown <= MOST_SHOWN; line = line->next) {
            if (line->role == role && role == LINE_OBJECTIVE) {
                cells[count++] = formula_word(s->arena, line->left);
                cells[count++] = formula_from(s, line->right);
            } else if (line->role == role) {
                cells[count++] =
                    shown++ == 0 ? formula_word(s->arena, has_objective ? "subject to" : "solve") : blank;
                cells[count++] = shown > MOST_SHOWN ? symbol(s, "⋮") : quantified(s, line);
            }
        }
    }
    document_block(s->document, PIECE_SUBSECTION, has_objective ? "The dual problem" : "The alternative");
    document_block(
        s->document, PIECE_PARAGRAPH,
        has_objective ? "What is left of the Lagrangian is a bound, and the dual makes it as tight as it can."
                      : "What is left of the Lagrangian must contradict that sign. Multipliers can be scaled "
                        "at will, so their size is fixed.");
    document_display(s->document, formula_grid(s->arena, cells, count / 2, 2));
}

static void add_notes(Section *s)
{
    Syms notes = dual_notes(s->dual);
    document_block(s->document, PIECE_PARAGRAPH, "%s ", syms_text(s->algebra, &notes, " "));
    document_code(s->document, "lmi explain --dual");
    document_text(s->document, " writes it as a model, in which a label is the name of its multiplier.");
}

lmi_error explain_dual(Document *document, const Subject *subject)
{
    Dual dual;
    const char *text = NULL;
    lmi_error error = dual_derive(document->arena, subject->model, NUMBERS_NAMED, &dual, &text);

    if (error == LMI_BAD_INPUT)
        document_block(document, PIECE_PARAGRAPH, "No dual of this model could be derived and checked.");
    if (error != LMI_OK)
        return error == LMI_BAD_INPUT ? LMI_OK : error;
    Section s = {document, document->arena, &dual, .algebra = dual.algebra};
    s.unit = names_take(s.algebra, &dual.names, name_is_free(&dual.names, "E") ? "E" : "Delta");
    s.typesetter.arena = s.arena;
    s.typesetter.is_complex = dual.primal->is_complex;
    add_multipliers(&s);
    add_block_multipliers(&s);
    add_domains(&s);
    add_lagrangian(&s);
    add_stationarity(&s);
    add_definitions(&s, dual.lines);
    add_problem(&s);
    add_notes(&s);
    return algebra_error(s.algebra);
}

lmi_error write_dual_model(Arena *arena, const Subject *subject, const char **out)
{
    Dual dual;
    return dual_derive(arena, subject->model, NUMBERS_WRITTEN, &dual, out);
}
