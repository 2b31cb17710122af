/* What users of CVXPY, NumPy, YALMIP and MATLAB write from habit. None of these words is reserved, so they
 * are looked for only in a text that has failed to parse. */
#include <string.h>

#include "lang/syntax/grammar.h"

/* At the start of a statement, and before an operand. */
static const struct {
    const char *word, *advice;
} OPENINGS[] = {{"minimise", HABIT_MINIMIZE}, {"Minimize", HABIT_MINIMIZE}, {"min", HABIT_MINIMIZE},
                {"maximise", HABIT_MAXIMIZE}, {"Maximize", HABIT_MAXIMIZE}, {"max", HABIT_MAXIMIZE},
                {"while", HABIT_WHILE},       {"function", HABIT_FUNCTION}, {"variable", HABIT_VARIABLE}};

/* Two tokens with no space between them. */
static const struct {
    const char *text, *advice;
} PAIRS[] = {{">>", HABIT_SHIFT}, {"<<", HABIT_SHIFT}, {"**", HABIT_POWER}};

/* def [A, B] = f(a), which is an abbreviation here, and so has no `end`. */
static bool begins_function(const Token *token)
{
    if (token->kind != TOKEN_DEF || token[1].kind != '[')
        return false;
    while (token->kind != '=' && token->kind != TOKEN_NEWLINE && token->kind != TOKEN_YYEOF)
        token++;
    return token->kind == '=' && token[1].kind == TOKEN_NAME && token[2].kind == '(';
}

/* A habit that opens a block may fail only at its `end`. Any other must stand on the line of the error. */
static const char *advice_at(const Parser *parser, const Token *token, bool is_first, bool has_stray_end)
{
    bool is_at_fault = token->line == parser->faults->context->diagnostic.line;
    bool precedes_operand = token[1].kind == TOKEN_NAME || token[1].kind == TOKEN_NUMBER ||
                            token[1].kind == '[' ||
                            (token[1].kind == '(' && has_stray_end && spells(parser, token->span, "while"));
    for (size_t k = 0; k < sizeof OPENINGS / sizeof *OPENINGS && is_first && precedes_operand; k++)
        if (spells(parser, token->span, OPENINGS[k].word) && (is_at_fault || has_stray_end))
            return OPENINGS[k].advice;
    for (size_t k = 0; k < sizeof PAIRS / sizeof *PAIRS && is_at_fault; k++)
        if (spells(parser, (Span){token->span.begin, token[1].span.end}, PAIRS[k].text))
            return PAIRS[k].advice;
    return has_stray_end && begins_function(token) ? HABIT_FUNCTION : NULL;
}

lmi_error blame_habit(const Parser *parser, const Tokens *scanned)
{
    const Diagnostic *diagnostic = &parser->faults->context->diagnostic;
    bool has_stray_end = strcmp(diagnostic->message, UNOPENED_BLOCK) == 0;
    for (const Token *token = scanned->items; token->kind != TOKEN_YYEOF && token->line <= diagnostic->line;
         token++) {
        const char *advice = advice_at(
            parser, token, token == scanned->items || token[-1].kind == TOKEN_NEWLINE, has_stray_end);
        Node place = token_place(token);
        if (advice)
            return FAULT(parser->faults, &place, "%s", advice);
    }
    return LMI_BAD_INPUT;
}
