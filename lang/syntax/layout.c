/* Gives spaces and line ends their meaning, so that the grammar sees only commas, row ends and statement
 * ends. It also pairs brackets and blocks, so that one left open is reported where it opens. */
#include <string.h>

#include "lang/syntax/grammar.h"
#include "lang/syntax/limits.h"

typedef struct {
    const Token *opener;
    bool parts_by_spaces; /* a matrix or a list, not an index or a call */
} Bracket;

typedef struct {
    Parser *parser;
    Tokens out;
    Bracket brackets[MOST_NESTING];
    const Token *blocks[MOST_NESTING];
    int bracket_depth, block_depth;

    const Token *first; /* of the present statement, or NULL between two */
    bool has_relation, has_equals, has_for_all;
    bool begins_line;
    bool defines_return;     /* the text has a def of that name */
    const Token *assignment; /* the first token of the line before, if that is one */
} Layout;

static int last_kind(const Layout *layout)
{
    return layout->out.items[layout->out.count - 1].kind;
}

static lmi_error emit(Layout *layout, const Token *token, int kind)
{
    Token copy = *token;
    copy.kind = kind;
    return tokens_append(layout->parser->scratch, &layout->out, copy);
}

static bool ends_operand(int kind)
{
    return kind == TOKEN_NAME || kind == TOKEN_NUMBER || kind == TOKEN_IMAGINARY || kind == TOKEN_STRING ||
           kind == TOKEN_LAST || kind == TOKEN_SUPERSCRIPT || kind == TOKEN_TRANSPOSE || kind == ')' ||
           kind == ']' || kind == '}';
}

static bool begins_operand(int kind)
{
    return kind == TOKEN_NAME || kind == TOKEN_NUMBER || kind == TOKEN_IMAGINARY || kind == TOKEN_STRING ||
           kind == TOKEN_END || kind == TOKEN_STAR || kind == TOKEN_NOT || kind == '(' || kind == '[' ||
           kind == '{';
}

static bool awaits_operand(int kind)
{
    return kind == TOKEN_SIGN || kind == TOKEN_TIMES || kind == TOKEN_POWER || kind == TOKEN_RELATION ||
           kind == TOKEN_AND || kind == TOKEN_OR || kind == TOKEN_MINIMIZE || kind == TOKEN_MAXIMIZE ||
           kind == ':' || kind == '=';
}

static bool has_space_before(const Token *token)
{
    return token[-1].span.end < token->span.begin || token[-1].kind == TOKEN_NEWLINE;
}

/* MATLAB's rule: [a -b] and [a (b)] have two entries, [a - b] and [a(b)] one. */
static bool begins_entry(const Layout *layout, const Token *token)
{
    if (last_kind(layout) == TOKEN_STAR)
        return begins_operand(token->kind) || token->kind == TOKEN_SIGN || token->op == OP_MULTIPLY;
    if (!ends_operand(last_kind(layout)) || !has_space_before(token))
        return false;
    if (token->kind == TOKEN_SIGN)
        return !has_space_before(token + 1) && token[1].kind != TOKEN_NEWLINE;
    return begins_operand(token->kind);
}

static lmi_error refuse(const Layout *layout, const Token *token, const char *message)
{
    Node place = token_place(token);
    return FAULT(layout->parser->faults, &place, "%s", message);
}

static Phrase spell(const Layout *layout, const Token *token)
{
    Node place = token_place(token);
    return quote(layout->parser->faults, &place);
}

static lmi_error open_bracket(Layout *layout, const Token *token)
{
    if (layout->bracket_depth == MOST_NESTING)
        return refuse(layout, token, NESTED_TOO_DEEPLY);
    bool is_set = layout->has_for_all && layout->bracket_depth == 0;
    bool is_list = token->kind == '{' && !ends_operand(last_kind(layout)) && !is_set;
    layout->brackets[layout->bracket_depth++] = (Bracket){token, token->kind == '[' || is_list};
    return emit(layout, token, token->kind);
}

static lmi_error refuse_open_bracket(const Layout *layout)
{
    const Token *opener = layout->brackets[layout->bracket_depth - 1].opener;
    return refuse(layout, opener, phrase(UNCLOSED_BRACKET, opener->kind).text);
}

static void drop_separator(Layout *layout)
{
    if (last_kind(layout) == ',' || last_kind(layout) == ';')
        layout->out.count--;
}

static lmi_error close_bracket(Layout *layout, const Token *token)
{
    int wanted = token->kind == ')' ? '(' : token->kind - ']' + '[';
    int depth = layout->bracket_depth;
    while (depth > 0 && layout->brackets[depth - 1].opener->kind != wanted)
        depth--;
    if (depth == 0)
        return refuse(layout, token, phrase(UNOPENED_BRACKET, token->kind, wanted).text);
    if (depth < layout->bracket_depth)
        return refuse_open_bracket(layout);
    if (layout->brackets[--layout->bracket_depth].parts_by_spaces)
        drop_separator(layout);
    return emit(layout, token, token->kind);
}

static lmi_error take_plainly(Layout *layout, const Token *token)
{
    switch (token->kind) {
    case '(':
    case '[':
    case '{':
        return open_bracket(layout, token);
    case ')':
    case ']':
    case '}':
        return close_bracket(layout, token);
    default:
        return emit(layout, token, token->kind);
    }
}

static lmi_error end_row(Layout *layout, const Token *token)
{
    if (token->kind == TOKEN_NEWLINE && awaits_operand(last_kind(layout)))
        return LMI_OK;
    drop_separator(layout);
    return last_kind(layout) == '[' ? LMI_OK : emit(layout, token, ';');
}

/* Read as a product, a * that ends a row would join that row to the next. */
static bool looks_like_star_block(const Token *token)
{
    int next = token[1].kind;
    return token->op == OP_MULTIPLY && has_space_before(token) &&
           (next == TOKEN_NEWLINE || next == ';' || next == ',' || next == ']');
}

static lmi_error take_in_brackets(Layout *layout, const Token *token)
{
    const Bracket *bracket = &layout->brackets[layout->bracket_depth - 1];
    bool in_matrix = bracket->opener->kind == '[';
    if (token->kind == TOKEN_YYEOF)
        return refuse_open_bracket(layout);
    if (in_matrix && (token->kind == TOKEN_NEWLINE || token->kind == ';'))
        return end_row(layout, token);
    if (token->kind == TOKEN_NEWLINE)
        return LMI_OK;
    if (bracket->parts_by_spaces && token->kind == ';')
        return emit(layout, token, ',');
    if (bracket->parts_by_spaces && begins_entry(layout, token))
        TRY(emit(layout, token, ','));

    int last = last_kind(layout);
    bool at_entry = in_matrix && (last == '[' || last == ',' || last == ';');
    if (at_entry && token->op == OP_MULTIPLY)
        return emit(layout, token, TOKEN_STAR);
    if (in_matrix && looks_like_star_block(token))
        return refuse(layout, token, STAR_NEEDS_COMMA);
    if (at_entry && token->kind == TOKEN_NOT && (token[1].kind == ',' || token[1].kind == ']'))
        return emit(layout, token, TOKEN_SKIP);
    return token->kind == TOKEN_END ? emit(layout, token, TOKEN_LAST) : take_plainly(layout, token);
}

static lmi_error open_block(Layout *layout, const Token *token)
{
    if (layout->block_depth == MOST_NESTING)
        return refuse(layout, token, NESTED_TOO_DEEPLY);
    layout->blocks[layout->block_depth++] = token;
    return LMI_OK;
}

static int space_before(const Layout *layout, const Token *token)
{
    return token->span.begin - (token == layout->parser->tokens.items ? 0 : token[-1].span.end);
}

/* A line with a relation is a constraint, unless it is set out as the rest of an assignment: indented below
 * it, with a space after the minus. */
static bool looks_like_continuation(const Layout *layout, const Token *minus)
{
    return !layout->has_relation || (layout->assignment && has_space_before(minus + 1) &&
                                     space_before(layout, minus) > space_before(layout, layout->assignment));
}

static lmi_error end_statement(Layout *layout, const Token *token)
{
    const Token *first = layout->first;
    bool is_line_end = token->kind == TOKEN_NEWLINE || token->kind == TOKEN_YYEOF;
    if (first && first->op == OP_SUBTRACT && layout->begins_line && looks_like_continuation(layout, first))
        return refuse(layout, first, LINE_BEGINS_WITH_MINUS);
    if (first && first->kind == TOKEN_DEF && !layout->has_equals)
        TRY(open_block(layout, first));
    bool assigns = first && layout->has_equals &&
                   (first->kind == TOKEN_NAME || first->kind == '[' || first->kind == TOKEN_DEF);
    if (first || layout->begins_line)
        layout->assignment = assigns ? first : NULL;
    layout->first = NULL;
    layout->has_for_all = false;
    layout->begins_line = is_line_end;
    Token end = *token;
    if (is_line_end)
        end.span.end = end.span.begin;
    return first ? emit(layout, &end, TOKEN_BREAK) : LMI_OK;
}

static lmi_error pair_blocks(Layout *layout, const Token *token)
{
    if (token->kind == TOKEN_FOR || token->kind == TOKEN_IF)
        return open_block(layout, token);
    if (token->kind == TOKEN_END && layout->block_depth-- == 0)
        return refuse(layout, token, UNOPENED_BLOCK);
    return LMI_OK;
}

static bool is_word(const Layout *layout, const Token *token, const char *word)
{
    return token->kind == TOKEN_NAME && spells(layout->parser, token->span, word);
}

/* Whether the statement from this token on is an assignment or a constraint. */
static bool relates_or_assigns(const Layout *layout, const Token *token)
{
    for (int depth = 0; token->kind != TOKEN_YYEOF; token++) {
        int kind = token->kind;
        depth += (kind == '(' || kind == '[' || kind == '{') - (kind == ')' || kind == ']' || kind == '}');
        if (depth > 0)
            continue;
        if (kind == '=' || kind == TOKEN_RELATION || is_word(layout, token, "is"))
            return true;
        if (kind == ';' || kind == ',' || (kind == TOKEN_NEWLINE && !awaits_operand(token[-1].kind)))
            break;
    }
    return false;
}

/* `return` is a keyword only where it could not be a name. */
static bool is_return(const Layout *layout, const Token *token)
{
    int next = token[1].kind;
    if (!is_word(layout, token, "return"))
        return false;
    if (next == '(' || next == '{' || next == TOKEN_SIGN)
        return !relates_or_assigns(layout, token) && !(next == '(' && layout->defines_return);
    return begins_operand(next) && !(is_word(layout, token + 1, "is") && is_word(layout, token + 2, "sos"));
}

static lmi_error begin_statement(Layout *layout, const Token *token)
{
    if (layout->begins_line && (token->op == OP_ADD || token->kind == TOKEN_RELATION))
        return refuse(layout, token, phrase(LINE_BEGINS_WITH_OPERATOR, spell(layout, token).text).text);
    layout->first = token;
    layout->has_relation = false;
    layout->has_equals = false;
    TRY(pair_blocks(layout, token));
    if (is_word(layout, token, "indeterminate") && token[1].kind == TOKEN_NAME)
        return emit(layout, token, TOKEN_INDETERMINATE);
    if (is_return(layout, token))
        return emit(layout, token, TOKEN_RETURN);
    if (token->kind == TOKEN_NAME && token[1].kind == ':')
        return emit(layout, token, TOKEN_LABEL);
    TRY(take_plainly(layout, token));
    return token->kind == TOKEN_ELSE ? end_statement(layout, token) : LMI_OK;
}

/* Two words become one token. They are keywords only where two names could not stand. */
static lmi_error join_words(Layout *layout, const Token **token, int kind)
{
    Token both = **token;
    both.span.end = (++*token)->span.end;
    layout->has_relation |= kind == TOKEN_IS_SOS;
    layout->has_for_all |= kind == TOKEN_FOR_ALL;
    return emit(layout, &both, kind);
}

/* `for all in 1:n` is a loop. */
static bool is_for_all(const Layout *layout, const Token *token)
{
    return token->kind == TOKEN_FOR && is_word(layout, token + 1, "all") && token[2].kind != TOKEN_IN &&
           token[2].kind != '=';
}

static bool is_is_sos(const Layout *layout, const Token *token)
{
    return ends_operand(last_kind(layout)) && is_word(layout, token, "is") &&
           is_word(layout, token + 1, "sos");
}

static lmi_error join_by_bisection(Layout *layout, const Token **token)
{
    if (!layout->first || !is_word(layout, *token + 1, "bisection"))
        return refuse(layout, *token, BY_WITHOUT_BISECTION);
    return join_words(layout, token, TOKEN_BY);
}

/* `subject to`, with or without a colon, only ends the statement before it. */
static lmi_error skip_subject_to(Layout *layout, const Token **token)
{
    const Token *subject = *token;
    if (!is_word(layout, subject + 1, "to"))
        return refuse(layout, subject, SUBJECT_WITHOUT_TO);
    *token += subject[2].kind == ':' ? 2 : 1;
    TRY(end_statement(layout, subject));
    layout->assignment = NULL;
    return LMI_OK;
}

static bool ends_statement(const Layout *layout, const Token *token)
{
    bool declares =
        layout->first &&
        (layout->first->kind == TOKEN_VAR || layout->first->kind == TOKEN_PARAM ||
         (is_word(layout, layout->first, "indeterminate") && layout->first[1].kind == TOKEN_NAME));
    return token->kind == TOKEN_NEWLINE || token->kind == TOKEN_YYEOF || token->kind == ';' ||
           (token->kind == ',' && !declares);
}

static lmi_error take_outside_brackets(Layout *layout, const Token *token)
{
    if (token->kind == TOKEN_NEWLINE && (awaits_operand(last_kind(layout)) || last_kind(layout) == ',' ||
                                         (layout->first && is_for_all(layout, token + 1))))
        return LMI_OK;
    if (ends_statement(layout, token))
        return end_statement(layout, token);
    if (!layout->first)
        return begin_statement(layout, token);
    layout->has_relation |= token->kind == TOKEN_RELATION;
    layout->has_equals |= token->kind == '=';
    return take_plainly(layout, token);
}

lmi_error lay_out(Parser *parser, bool is_expression)
{
    Layout layout = {.parser = parser, .begins_line = !is_expression};
    const Token *last = &parser->tokens.items[parser->tokens.count - 1];
    TRY(emit(&layout, parser->tokens.items, is_expression ? TOKEN_EXPRESSION_TEXT : TOKEN_MODEL_TEXT));
    for (const Token *token = parser->tokens.items; token < last; token++)
        layout.defines_return |= token->kind == TOKEN_DEF && is_word(&layout, token + 1, "return");
    for (const Token *token = parser->tokens.items; token <= last; token++) {
        if (layout.bracket_depth > 0)
            TRY(take_in_brackets(&layout, token));
        else if (token->kind == TOKEN_SUBJECT)
            TRY(skip_subject_to(&layout, &token));
        else if (token->kind == TOKEN_BY)
            TRY(join_by_bisection(&layout, &token));
        else if (layout.first && is_for_all(&layout, token))
            TRY(join_words(&layout, &token, TOKEN_FOR_ALL));
        else if (layout.first && is_is_sos(&layout, token))
            TRY(join_words(&layout, &token, TOKEN_IS_SOS));
        else
            TRY(take_outside_brackets(&layout, token));
    }
    if (layout.block_depth > 0) {
        const Token *opener = layout.blocks[layout.block_depth - 1];
        return refuse(&layout, opener, phrase(UNCLOSED_BLOCK, spell(&layout, opener).text).text);
    }
    TRY(emit(&layout, last, TOKEN_YYEOF));
    parser->tokens = layout.out;
    return LMI_OK;
}
