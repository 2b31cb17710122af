/* Text to tokens. Spaces and comments leave only a gap between spans, which layout.c reads. */
%option reentrant prefix="lang_" outfile="lex.yy.c" extra-type="Scanning *" 8bit never-interactive
%option noyywrap nounput noinput nodefault noyyalloc noyyrealloc noyyfree warn

%top{
#include <setjmp.h>

#include "lang/syntax/characters.h"
#include "lang/syntax/grammar.h"

/* Flex's own code mixes signed and unsigned sizes. */
#pragma GCC diagnostic ignored "-Wconversion"
#pragma GCC diagnostic ignored "-Wsign-conversion"
#pragma GCC diagnostic ignored "-Wsign-compare"

typedef struct {
    Parser *parser;
    Token token;
    int line;
    jmp_buf no_memory;
} Scanning;
}

%{
enum { STRAY_CHARACTER = -1, STRAY_BYTE = -2, OPEN_STRING = -3, OPEN_COMMENT = -4, SINGLE_QUOTE = -5 };

#define YY_FATAL_ERROR(message) ((void)yy_fatal_error, longjmp(lang_get_extra(yyscanner)->no_memory, 1))
#define YY_USER_ACTION advance(yyextra, yytext, yyleng);
#define OPERATOR(kind, which) return (yyextra->token.op = (which), TOKEN_##kind)

static void advance(Scanning *scanning, const char *text, int length)
{
    int begin = scanning->token.span.end;
    scanning->token = (Token){.span = {begin, begin + length}, .line = scanning->line};
    scanning->line += text[length - 1] == '\n';
}
%}

%x BLOCK_COMMENT

DIGITS   [0-9]+
NUMBER   ({DIGITS}\.?[0-9]*|\.{DIGITS})([eE][-+]?{DIGITS})?
GREEK    \xCE[\x91-\xBF]|\xCF[\x80-\xB5]|\xC2\xB5|\xE2\x84\xA6|\xE2\x88\x86
LETTER   [A-Za-z_]|{GREEK}
MORE     [\x80-\xBF]
WIDE     [\xC2-\xDF]{MORE}|[\xE0-\xEF]{MORE}{2}|[\xF0-\xF4]{MORE}{3}
SUB      \xE2\x82[\x80-\x89]
SUPER    \xC2[\xB2\xB3\xB9]|\xE2\x81[\xB0\xB4-\xB9]
SPACE    \xC2\xA0|\xE2\x80[\x80-\x8A\xAF]|\xE2\x81\x9F|\xE3\x80\x80
BLANKS   [ \t\r]*

%%

^{BLANKS}[#%]\{{BLANKS}\n                   BEGIN(BLOCK_COMMENT);
<BLOCK_COMMENT>{BLANKS}[#%]\}{BLANKS}\n?    BEGIN(INITIAL);
<BLOCK_COMMENT>.+\n?|\n                     ;
<BLOCK_COMMENT><<EOF>>                      return OPEN_COMMENT;

[ \t\r]+|{SPACE}|\xEF\xBB\xBF   ;
[#%].*                          ;
"...".*\n?                      ;
\n                              return TOKEN_NEWLINE;

param          return TOKEN_PARAM;
var            return TOKEN_VAR;
minimize       return TOKEN_MINIMIZE;
maximize       return TOKEN_MAXIMIZE;
within         return TOKEN_WITHIN;
subject        return TOKEN_SUBJECT;
report         return TOKEN_REPORT;
example        return TOKEN_EXAMPLE;
for            return TOKEN_FOR;
in             return TOKEN_IN;
if             return TOKEN_IF;
elseif         return TOKEN_ELSEIF;
else           return TOKEN_ELSE;
end            return TOKEN_END;
by             return TOKEN_BY;
def            return TOKEN_DEF;
import         return TOKEN_IMPORT;

{LETTER}({LETTER}|[0-9]|{SUB}|"∞")*  return TOKEN_NAME;

"∞"                         return TOKEN_NUMBER;
{DIGITS}/\.[*/^'<>.]        return TOKEN_NUMBER;
{NUMBER}                    return TOKEN_NUMBER;
{NUMBER}[ij]                return TOKEN_IMAGINARY;
\"[^"\n]*\"                 return TOKEN_STRING;
\"                          return OPEN_STRING;

"+"            OPERATOR(SIGN, OP_ADD);
"-"|"−"|"–"    OPERATOR(SIGN, OP_SUBTRACT);
"*"|"∗"|"×"    OPERATOR(TIMES, OP_MULTIPLY);
"·"|"⋅"|"∙"    OPERATOR(TIMES, OP_MULTIPLY);
"⋆"|"★"        return TOKEN_STAR;
"⁻"?({SUPER})+ OPERATOR(SUPERSCRIPT, OP_POWER);
"/"            OPERATOR(TIMES, OP_DIVIDE);
"\\"           OPERATOR(TIMES, OP_LEFT_DIVIDE);
".*"           OPERATOR(TIMES, OP_DOT_MULTIPLY);
"./"           OPERATOR(TIMES, OP_DOT_DIVIDE);
"^"            OPERATOR(POWER, OP_POWER);
".^"           OPERATOR(POWER, OP_DOT_POWER);
"'"|"′"|"’"|"ᴴ"     OPERATOR(TRANSPOSE, OP_TRANSPOSE);
".'"|"ᵀ"|"⊤"|"^⊤"   OPERATOR(TRANSPOSE, OP_DOT_TRANSPOSE);
"~"|"!"        OPERATOR(NOT, OP_NOT);
"&&"           OPERATOR(AND, OP_AND);
"||"           OPERATOR(OR, OP_OR);
"=="           OPERATOR(RELATION, OP_EQUAL);
"~="|"!="|"≠"  OPERATOR(RELATION, OP_UNEQUAL);
"<"|"≺"        OPERATOR(RELATION, OP_LESS);
"<="|"≤"|"⪯"   OPERATOR(RELATION, OP_LESS_EQUAL);
"⩽"|"≦"|"≼"    OPERATOR(RELATION, OP_LESS_EQUAL);
">"|"≻"        OPERATOR(RELATION, OP_GREATER);
">="|"≥"|"⪰"   OPERATOR(RELATION, OP_GREATER_EQUAL);
"⩾"|"≧"|"≽"    OPERATOR(RELATION, OP_GREATER_EQUAL);
".<"           OPERATOR(RELATION, OP_DOT_LESS);
".<="|".≤"     OPERATOR(RELATION, OP_DOT_LESS_EQUAL);
".>"           OPERATOR(RELATION, OP_DOT_GREATER);
".>="|".≥"     OPERATOR(RELATION, OP_DOT_GREATER_EQUAL);
[][(){}:;,=]   return yytext[0];

[!-~]|{WIDE}   return STRAY_CHARACTER;
.              return STRAY_BYTE;

%%

void *lang_alloc(yy_size_t size, yyscan_t scanner)
{
    return arena_allocate(lang_get_extra(scanner)->parser->scratch, 1, size);
}

/* Flex grows only its stack of buffers and buffers that it reads into; it has one buffer here, and is given it. */
void *lang_realloc(void *old, yy_size_t size, yyscan_t scanner)
{
    return old ? NULL : lang_alloc(size, scanner);
}

void lang_free(void *room, yyscan_t scanner)
{
    (void)room;
    (void)scanner;
}

static lmi_error refuse_character(Faults *faults, const Node *place)
{
    const char *text = faults->source->text + place->span.begin;
    uint32_t code = read_character(&text, faults->source->text + place->span.end);
    const char *advice = character_advice(code);
    return FAULT(faults, place, UNEXPECTED_CHARACTER, quote(faults, place).text,
                 code < 0x80 ? "" : phrase(" (U+%04X)", code).text, advice ? phrase("; %s", advice).text : "");
}

static lmi_error refuse(Faults *faults, const Token *token)
{
    Node place = token_place(token);
    if (token->kind == OPEN_STRING)
        return FAULT(faults, &place, UNCLOSED_STRING);
    if (token->kind == OPEN_COMMENT)
        return FAULT(faults, &place, UNCLOSED_COMMENT);
    if (token->kind == SINGLE_QUOTE)
        return FAULT(faults, &place, SINGLE_QUOTES);
    if (token->kind == STRAY_BYTE)
        return FAULT(faults, &place, UNEXPECTED_BYTE, (unsigned char)faults->source->text[token->span.begin]);
    return refuse_character(faults, &place);
}

__attribute__((noinline)) static lmi_error read_tokens(Scanning *scanning, char *text, Index size)
{
    Parser *parser = scanning->parser;
    yyscan_t scanner = NULL;
    if (lang_lex_init_extra(scanning, &scanner) != 0)
        return LMI_NO_MEMORY;
    lang__scan_buffer(text, (yy_size_t)size + 2, scanner);
    for (int kind = 1; kind != TOKEN_YYEOF;) {
        bool awaits_value = kind == '(' || kind == ',' || kind == '=' || kind == TOKEN_IMPORT;
        kind = lang_lex(scanner);
        if (awaits_value && scanning->token.op == OP_TRANSPOSE)
            kind = SINGLE_QUOTE;
        Token token = scanning->token;
        token.kind = kind;
        if (kind < 0)
            return refuse(parser->faults, &token);
        if (kind == TOKEN_YYEOF)
            token.span.begin = token.span.end;
        TRY(parser_add_token(parser, token));
    }
    return LMI_OK;
}

/* Flex leaves by longjmp, so nothing that changes may live in this frame. */
__attribute__((noinline)) static lmi_error read_tokens_or_starve(Scanning *scanning, char *text, Index size)
{
    if (setjmp(scanning->no_memory) != 0)
        return LMI_NO_MEMORY;
    return read_tokens(scanning, text, size);
}

/* At each zero byte flex reads its token again from the start, so it is given another stray byte instead. */
lmi_error scan(Parser *parser)
{
    const Source *source = parser->faults->source;
    Scanning scanning = {.parser = parser, .line = 1};
    char *text = NULL;
    ALLOCATE(parser->scratch, text, source->size + 2); /* flex wants two zeros at the end */
    for (Index k = 0; k < source->size; k++)
        text[k] = source->text[k] ? source->text[k] : '\1';
    return read_tokens_or_starve(&scanning, text, source->size);
}
