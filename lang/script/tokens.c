#include "lang/script/tokens.h"

#include <string.h>

#include "lang/syntax/characters.h"
#include "lang/syntax/grammar.h"
#include "src/base/number.h"
#include "src/base/utf8.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
#define BLANKS " \t\f"

static const struct {
    const char *word;
    Keyword keyword;
} KEYWORDS[] = {
    {"for", KEYWORD_FOR},           {"if", KEYWORD_IF},
    {"switch", KEYWORD_SWITCH},     {"break", KEYWORD_BREAK},
    {"continue", KEYWORD_CONTINUE}, {"return", KEYWORD_RETURN},
    {"elseif", KEYWORD_ELSEIF},     {"else", KEYWORD_ELSE},
    {"case", KEYWORD_CASE},         {"otherwise", KEYWORD_OTHERWISE},
    {"end", KEYWORD_END},           {"endfor", KEYWORD_ENDFOR},
    {"endif", KEYWORD_ENDIF},       {"endswitch", KEYWORD_ENDSWITCH},
    {"while", KEYWORD_REFUSED},     {"do", KEYWORD_REFUSED},
    {"try", KEYWORD_REFUSED},       {"function", KEYWORD_REFUSED},
    {"global", KEYWORD_REFUSED},    {"persistent", KEYWORD_REFUSED},
    {"parfor", KEYWORD_REFUSED},    {"unwind_protect", KEYWORD_REFUSED},
    {"classdef", KEYWORD_REFUSED},
};

/* Each comes before those that it begins with. */
static const struct {
    const char *text;
    int kind;
    Operator op;
} OPERATORS[] = {
    {".**", TOKEN_POWER, OP_DOT_POWER},
    {".*=", TOKEN_UPDATE, OP_DOT_MULTIPLY},
    {"./=", TOKEN_UPDATE, OP_DOT_DIVIDE},
    {".^=", TOKEN_UPDATE, OP_DOT_POWER},
    {".*", TOKEN_TIMES, OP_DOT_MULTIPLY},
    {"./", TOKEN_TIMES, OP_DOT_DIVIDE},
    {".^", TOKEN_POWER, OP_DOT_POWER},
    {".'", TOKEN_TRANSPOSE, OP_DOT_TRANSPOSE},
    {".\\", TOKEN_FOREIGN, OP_NONE},
    {"**", TOKEN_POWER, OP_POWER},
    {"++", TOKEN_STEP, OP_ADD},
    {"--", TOKEN_STEP, OP_SUBTRACT},
    {"+=", TOKEN_UPDATE, OP_ADD},
    {"-=", TOKEN_UPDATE, OP_SUBTRACT},
    {"*=", TOKEN_UPDATE, OP_MULTIPLY},
    {"/=", TOKEN_UPDATE, OP_DIVIDE},
    {"^=", TOKEN_UPDATE, OP_POWER},
    {"&=", TOKEN_UPDATE, OP_EACH_AND},
    {"|=", TOKEN_UPDATE, OP_EACH_OR},
    {"==", TOKEN_RELATION, OP_EQUAL},
    {"~=", TOKEN_RELATION, OP_UNEQUAL},
    {"!=", TOKEN_RELATION, OP_UNEQUAL},
    {"<=", TOKEN_RELATION, OP_LESS_EQUAL},
    {">=", TOKEN_RELATION, OP_GREATER_EQUAL},
    {"&&", TOKEN_AND, OP_AND},
    {"||", TOKEN_OR, OP_OR},
    {"+", TOKEN_SIGN, OP_ADD},
    {"-", TOKEN_SIGN, OP_SUBTRACT},
    {"*", TOKEN_TIMES, OP_MULTIPLY},
    {"/", TOKEN_TIMES, OP_DIVIDE},
    {"\\", TOKEN_TIMES, OP_LEFT_DIVIDE},
    {"^", TOKEN_POWER, OP_POWER},
    {"'", TOKEN_TRANSPOSE, OP_TRANSPOSE},
    {"~", TOKEN_NOT, OP_NOT},
    {"!", TOKEN_NOT, OP_NOT},
    {"<", TOKEN_RELATION, OP_LESS},
    {">", TOKEN_RELATION, OP_GREATER},
    {"&", TOKEN_EACH_AND, OP_EACH_AND},
    {"|", TOKEN_EACH_OR, OP_EACH_OR},
    {"@", TOKEN_FOREIGN, OP_NONE},
    {".", TOKEN_FOREIGN, OP_NONE},
};

static bool is_among(char character, const char *set)
{
    return character && strchr(set, character);
}

static bool begins_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static Token token_here(const Tokenizer *t, int kind, size_t length)
{
    return (Token){.kind = kind, .span = {t->at, t->at + (int)length}, .line = t->line};
}

static lmi_error refuse(const Tokenizer *t, Token token, const char *message)
{
    Node place = token_place(&token);
    return FAULT(t->parser->faults, &place, "%s", message);
}

static void skip_line(Tokenizer *t)
{
    t->at += (int)strcspn(t->text + t->at, "\n");
    if (t->text[t->at]) {
        t->at++;
        t->line++;
    }
}

/* Whether the rest of the line is only %{ or %}. */
static bool is_block_mark(const char *text, char brace)
{
    text += strspn(text, BLANKS);
    if (!is_among(text[0], "%#") || text[1] != brace)
        return false;
    text += 2 + strspn(text + 2, BLANKS);
    return !*text || *text == '\n';
}

static lmi_error skip_comment_lines(Tokenizer *t)
{
    Token opener = token_here(t, 0, 2);
    int depth = 0;
    do {
        if (!t->text[t->at])
            return refuse(t, opener, phrase(UNCLOSED_COMMENT).text);
        depth += is_block_mark(t->text + t->at, '{') - is_block_mark(t->text + t->at, '}');
        skip_line(t);
    } while (depth > 0);
    return LMI_OK;
}

static bool begins_line(const Tokenizer *t)
{
    int at = t->at;
    while (at > 0 && is_among(t->text[at - 1], BLANKS))
        at--;
    return at == 0 || t->text[at - 1] == '\n';
}

/* A line that is only a comment goes with its line end, so it does not end a continued statement. */
static lmi_error skip_space(Tokenizer *t)
{
    for (;;) {
        t->at += (int)strspn(t->text + t->at, BLANKS);
        const char *next = t->text + t->at;
        if (begins_with(next, "..."))
            skip_line(t);
        else if (!is_among(*next, "%#"))
            return LMI_OK;
        else if (begins_line(t))
            TRY(skip_comment_lines(t));
        else if (is_block_mark(next, '{'))
            return refuse(t, token_here(t, 0, 2), SCRIPT_LATE_COMMENT);
        else
            t->at += (int)strcspn(next, "\n");
    }
}

/* A field is part of its name: p.m is one word. */
static size_t word_length(const char *text)
{
    size_t length = is_among(*text, LETTERS) ? strspn(text, LETTERS DIGITS) : 0;
    while (length > 0 && text[length] == '.' && is_among(text[length + 1], LETTERS))
        length += 1 + strspn(text + length + 1, LETTERS DIGITS);
    return length;
}

static Keyword keyword_at(const char *text)
{
    size_t length = word_length(text);
    for (size_t k = 0; length > 1 && k < sizeof KEYWORDS / sizeof *KEYWORDS; k++)
        if (strlen(KEYWORDS[k].word) == length && begins_with(text, KEYWORDS[k].word))
            return KEYWORDS[k].keyword;
    return KEYWORD_NONE;
}

lmi_error find_statement(Tokenizer *t, Token *word, Keyword *keyword)
{
    TRY(skip_space(t));
    while (is_among(t->text[t->at], ",;\n")) {
        t->line += t->text[t->at++] == '\n';
        TRY(skip_space(t));
    }
    *word = token_here(t, t->text[t->at] ? TOKEN_NAME : TOKEN_YYEOF, word_length(t->text + t->at));
    *keyword = keyword_at(t->text + t->at);
    return LMI_OK;
}

bool is_command(const Tokenizer *t, const Token *word)
{
    const char *after = t->text + word->span.end;
    const char *next = after + strspn(after, BLANKS);
    if (word->span.end == word->span.begin || next == after || keyword_at(next) >= KEYWORD_END)
        return false;
    return is_among(*next, LETTERS DIGITS "'\"") || (is_among(*next, "-*/") && is_among(next[1], LETTERS));
}

static lmi_error scan_string(const Tokenizer *t, Token *out)
{
    const char *text = t->text + t->at;
    size_t length = 1;
    int kind = TOKEN_STRING;
    while (text[length] != text[0] || text[length + 1] == text[0]) {
        bool is_escape = text[0] == '"' && text[length] == '\\';
        if (is_escape && is_among(text[length + 1], DIGITS "x"))
            kind = TOKEN_FOREIGN;
        length += is_escape || text[length] == text[0];
        if (!text[length] || text[length] == '\n')
            return refuse(t, token_here(t, 0, 1), UNCLOSED_STRING);
        length++;
    }
    *out = token_here(t, kind, length + 1);
    return LMI_OK;
}

static Token scan_number(const Tokenizer *t)
{
    const char *text = t->text + t->at;
    double value = 0;
    const char *end = number_parse(text, t->text + t->parser->faults->source->size, &value);
    if (end[-1] == '.' && (is_among(*end, "*/\\^'") || (begins_with(end, "..") && end[2] != '.')))
        end--;
    size_t length = (size_t)(end - text);
    if (*end == '_' || (length == 1 && *text == '0' && is_among(*end, "xXbB")))
        return token_here(t, TOKEN_FOREIGN, length + strspn(end, LETTERS DIGITS));
    bool is_imaginary = is_among(*end, "ijIJ");
    return token_here(t, is_imaginary ? TOKEN_IMAGINARY : TOKEN_NUMBER, length + is_imaginary);
}

static lmi_error refuse_character(const Tokenizer *t)
{
    Index length = utf8_length_within(t->text + t->at, t->parser->faults->source->size - t->at);
    Token token = token_here(t, 0, (size_t)index_max(length, 1));
    Node place = token_place(&token);
    const char *text = t->text + t->at;
    uint32_t code = read_character(&text, t->text + token.span.end);
    return FAULT(t->parser->faults, &place, UNEXPECTED_CHARACTER, quote(t->parser->faults, &place).text,
                 code < 0x80 ? "" : phrase(" (U+%04X)", code).text, "");
}

static lmi_error scan_token(const Tokenizer *t, bool follows_operand, Token *out)
{
    const char *text = t->text + t->at;
    if (*text == '"' || (*text == '\'' && !follows_operand))
        return scan_string(t, out);
    if (is_among(text[*text == '.'], DIGITS)) {
        *out = scan_number(t);
        return LMI_OK;
    }
    *out = token_here(t, keyword_at(text) == KEYWORD_END ? TOKEN_LAST : TOKEN_NAME, word_length(text));
    if (out->span.end > out->span.begin)
        return LMI_OK;
    for (size_t k = 0; k < sizeof OPERATORS / sizeof *OPERATORS; k++) {
        bool is_two_signs = OPERATORS[k].kind == TOKEN_STEP && text[1] && is_among(text[2], DIGITS);
        if (begins_with(text, OPERATORS[k].text) && !is_two_signs) {
            *out = token_here(t, OPERATORS[k].kind, strlen(OPERATORS[k].text));
            out->op = OPERATORS[k].op;
            return LMI_OK;
        }
    }
    *out = token_here(t, *text, 1);
    return is_among(*text, "()[]{}:;,=\n") ? LMI_OK : refuse_character(t);
}

static int count_fields(const Tokenizer *t, Token name)
{
    int count = 0;
    for (int at = name.span.begin; at < name.span.end; at++)
        count += t->text[at] == '.';
    return count;
}

static lmi_error emit(Tokenizer *t, Token token, int kind)
{
    if (kind == TOKEN_NAME && count_fields(t, token) > MOST_NESTING)
        return refuse(t, token, NESTED_TOO_DEEPLY);
    token.kind = kind;
    return parser_add_token(t->parser, token);
}

static const Token *last_token(const Tokenizer *t)
{
    return &t->parser->tokens.items[t->parser->tokens.count - 1];
}

static bool is_in_rows(const Tokenizer *t)
{
    return t->depth > 0 && t->brackets[t->depth - 1].has_rows;
}

static bool begins_operand(const char *text)
{
    return is_among(*text, LETTERS DIGITS "\"[@") || (*text == '.' && is_among(text[1], DIGITS));
}

/* After an entry and a space: [a -b] and [a (b)] have two entries, [a - b] one. */
static bool begins_entry(const char *text)
{
    if (is_among(*text, "+-"))
        return !is_among(text[1], BLANKS);
    return begins_operand(text) || is_among(*text, "'({") || (is_among(*text, "~!") && text[1] != '=');
}

/* The grammar's lists have no rows, so a cell array {a; b} is given to it as {[a; b]}. */
static lmi_error open_bracket(Tokenizer *t, Token token, bool follows_operand)
{
    if (t->depth == MOST_NESTING)
        return refuse(t, token, NESTED_TOO_DEEPLY);
    bool is_cell = token.kind == '{' && !follows_operand;
    bool has_parameters = t->parser->tokens.count > 0 && t->text[last_token(t)->span.begin] == '@';
    t->brackets[t->depth++] = (OpenBracket){token, is_cell || token.kind == '[', has_parameters};
    TRY(emit(t, token, token.kind));
    return is_cell ? emit(t, token, '[') : LMI_OK;
}

static lmi_error refuse_open_bracket(const Tokenizer *t)
{
    Token opener = t->brackets[t->depth - 1].opener;
    return refuse(t, opener, phrase(UNCLOSED_BRACKET, opener.kind).text);
}

static void drop_separator(Tokenizer *t)
{
    if (last_token(t)->kind == ',' || last_token(t)->kind == ';')
        t->parser->tokens.count--;
}

static lmi_error close_bracket(Tokenizer *t, Token token)
{
    int wanted = token.kind == ')' ? '(' : token.kind - ']' + '[';
    if (t->depth == 0)
        return refuse(t, token, phrase(UNOPENED_BRACKET, token.kind, wanted).text);
    const OpenBracket *bracket = &t->brackets[t->depth - 1];
    if (bracket->opener.kind != wanted)
        return refuse_open_bracket(t);
    t->depth--;
    t->follows_operand = !bracket->has_parameters;
    if (bracket->has_rows)
        drop_separator(t);
    if (bracket->has_rows && token.kind == '}')
        TRY(emit(t, token, ']'));
    return emit(t, token, token.kind);
}

static lmi_error take_token(Tokenizer *t)
{
    Token token;
    bool follows_operand = t->follows_operand;
    TRY(scan_token(t, follows_operand, &token));
    int kind = token.kind;
    t->at = token.span.end;
    t->line += kind == '\n';
    if (kind == '\n' && !is_in_rows(t))
        return LMI_OK;
    t->follows_operand =
        kind == TOKEN_NAME || kind == TOKEN_NUMBER || kind == TOKEN_IMAGINARY || kind == TOKEN_STRING ||
        kind == TOKEN_LAST || kind == TOKEN_TRANSPOSE ||
        (kind == TOKEN_FOREIGN && t->text[token.span.begin] != '@' && t->text[token.span.begin] != '.');
    if (kind == '(' || kind == '[' || kind == '{')
        return open_bracket(t, token, follows_operand);
    if (kind == ')' || kind == ']' || kind == '}')
        return close_bracket(t, token);
    if (is_in_rows(t) && (kind == '\n' || kind == ';')) {
        drop_separator(t);
        return last_token(t)->kind == '[' ? LMI_OK : emit(t, token, ';');
    }
    const char *next = t->text + t->at;
    bool is_skip = kind == TOKEN_NOT && is_in_rows(t) && is_among(next[strspn(next, BLANKS)], ",]");
    return emit(t, token, is_skip ? TOKEN_SKIP : kind);
}

static bool ends_statement(const Tokenizer *t, bool is_head)
{
    const char *text = t->text + t->at;
    return !*text || is_among(*text, ",;\n") || keyword_at(text) != KEYWORD_NONE ||
           (is_head && t->follows_operand && begins_operand(text));
}

lmi_error read_statement_tokens(Tokenizer *t, bool is_head)
{
    t->parser->tokens.count = 0;
    t->follows_operand = false;
    for (;;) {
        int end = t->at;
        TRY(skip_space(t));
        if (t->depth == 0 && ends_statement(t, is_head))
            return LMI_OK;
        if (!t->text[t->at])
            return refuse_open_bracket(t);
        if (is_in_rows(t) && t->follows_operand && t->at > end && begins_entry(t->text + t->at)) {
            TRY(emit(t, token_here(t, 0, 1), ','));
            t->follows_operand = false;
        }
        TRY(take_token(t));
    }
}

lmi_error read_command_tokens(Tokenizer *t)
{
    t->parser->tokens.count = 0;
    for (;;) {
        TRY(skip_space(t));
        const char *text = t->text + t->at;
        Token word = token_here(t, TOKEN_NAME, strcspn(text, BLANKS ",;\n%#'\""));
        if (is_among(*text, "'\""))
            TRY(scan_string(t, &word));
        if (word.span.end == t->at)
            return LMI_OK;
        t->at = word.span.end;
        TRY(emit(t, word, word.kind));
    }
}
