#include "src/explain/render/characters.h"

#include <string.h>

#include "src/base/utf8.h"

static const Character characters[] = {
    {"+", "+", ROLE_BINARY},
    {"-", "-", ROLE_BINARY},
    {"−", "-", ROLE_BINARY},
    {"±", "\\pm", ROLE_BINARY},
    {"∓", "\\mp", ROLE_BINARY},
    {"×", "\\times", ROLE_BINARY},
    {"·", "\\cdot", ROLE_BINARY},
    {"⋅", "\\cdot", ROLE_BINARY},
    {"∘", "\\circ", ROLE_BINARY},
    {"⊗", "\\otimes", ROLE_BINARY},
    {"⊕", "\\oplus", ROLE_BINARY},
    {"⊙", "\\odot", ROLE_BINARY},
    {"⊘", "\\oslash", ROLE_BINARY},
    {"∪", "\\cup", ROLE_BINARY},
    {"∩", "\\cap", ROLE_BINARY},
    {"∖", "\\setminus", ROLE_BINARY},
    {"∧", "\\wedge", ROLE_BINARY},
    {"∨", "\\vee", ROLE_BINARY},
    {"÷", "\\div", ROLE_BINARY},
    {"•", "\\bullet", ROLE_BINARY},
    {"∙", "\\bullet", ROLE_BINARY},
    {"=", "=", ROLE_RELATION},
    {"<", "<", ROLE_RELATION},
    {">", ">", ROLE_RELATION},
    {"≤", "\\le", ROLE_RELATION},
    {"≥", "\\ge", ROLE_RELATION},
    {"⩽", "\\le", ROLE_RELATION},
    {"⩾", "\\ge", ROLE_RELATION},
    {"≦", "\\le", ROLE_RELATION},
    {"≧", "\\ge", ROLE_RELATION},
    {"≜", ":=", ROLE_RELATION},
    {"★", "{\\star}", ROLE_OPERAND},
    {"≠", "\\ne", ROLE_RELATION},
    {"≈", "\\approx", ROLE_RELATION},
    {"≡", "\\equiv", ROLE_RELATION},
    {"∼", "\\sim", ROLE_RELATION},
    {"≔", ":=", ROLE_RELATION},
    {"⪰", "\\succeq", ROLE_RELATION},
    {"⪯", "\\preceq", ROLE_RELATION},
    {"≽", "\\succeq", ROLE_RELATION},
    {"≼", "\\preceq", ROLE_RELATION},
    {"≻", "\\succ", ROLE_RELATION},
    {"≺", "\\prec", ROLE_RELATION},
    {"∈", "\\in", ROLE_RELATION},
    {"∉", "\\notin", ROLE_RELATION},
    {"⊂", "\\subset", ROLE_RELATION},
    {"⊆", "\\subseteq", ROLE_RELATION},
    {"≪", "\\ll", ROLE_RELATION},
    {"≫", "\\gg", ROLE_RELATION},
    {"→", "\\to", ROLE_RELATION},
    {"←", "\\leftarrow", ROLE_RELATION},
    {"↦", "\\mapsto", ROLE_RELATION},
    {"↔", "\\leftrightarrow", ROLE_RELATION},
    {"⇒", "\\Rightarrow", ROLE_RELATION},
    {"⇔", "\\Leftrightarrow", ROLE_RELATION},
    {"⟹", "\\Longrightarrow", ROLE_RELATION},
    {"⟺", "\\Longleftrightarrow", ROLE_RELATION},
    {"⊥", "\\perp", ROLE_RELATION},
    {"∣", "\\mid", ROLE_RELATION},
    {"¬", "\\neg", ROLE_PREFIX},
    {"∀", "\\forall", ROLE_PREFIX},
    {"∃", "\\exists", ROLE_PREFIX},
    {"∇", "\\nabla", ROLE_PREFIX},
    {"∂", "\\partial", ROLE_PREFIX},
    {"√", "\\surd", ROLE_PREFIX},
    {"′", "{}^\\prime", ROLE_POSTFIX},
    {"!", "!", ROLE_POSTFIX},
    {"°", "{}^\\circ", ROLE_POSTFIX},
    {"ᵀ", "{}^{\\mathsf{T}}", ROLE_POSTFIX},
    {"ᴴ", "{}^{\\mathsf{H}}", ROLE_POSTFIX},
    {"/", "/", ROLE_TIGHT},
    {":", "{:}", ROLE_TIGHT},
    {".", ".", ROLE_TIGHT},
    {"∑", "\\sum", ROLE_LARGE},
    {"∏", "\\prod", ROLE_LARGE},
    {",", ",", ROLE_COMMA},
    {";", ";", ROLE_COMMA},
    {"(", "(", ROLE_OPEN},
    {"[", "[", ROLE_OPEN},
    {"{", "\\{", ROLE_OPEN},
    {"⟨", "\\langle", ROLE_OPEN},
    {"⌊", "\\lfloor", ROLE_OPEN},
    {"⌈", "\\lceil", ROLE_OPEN},
    {")", ")", ROLE_CLOSE},
    {"]", "]", ROLE_CLOSE},
    {"}", "\\}", ROLE_CLOSE},
    {"⟩", "\\rangle", ROLE_CLOSE},
    {"⌋", "\\rfloor", ROLE_CLOSE},
    {"⌉", "\\rceil", ROLE_CLOSE},
    {"|", "|", ROLE_OPERAND},
    {"‖", "\\|", ROLE_OPERAND},
    {"∥", "\\|", ROLE_OPERAND},
    {"⋆", "{\\star}", ROLE_OPERAND},
    {"*", "{*}", ROLE_OPERAND},
    {"∗", "{*}", ROLE_OPERAND},
    {"†", "{\\dagger}", ROLE_OPERAND},
    {"⊤", "\\top", ROLE_OPERAND},
    {"∞", "\\infty", ROLE_OPERAND},
    {"∅", "\\emptyset", ROLE_OPERAND},
    {"…", "\\ldots", ROLE_OPERAND},
    {"⋯", "\\cdots", ROLE_OPERAND},
    {"⋮", "\\vdots", ROLE_OPERAND},
    {"⋱", "\\ddots", ROLE_OPERAND},
    {"ℓ", "\\ell", ROLE_OPERAND},
    {"ℜ", "\\Re", ROLE_OPERAND},
    {"ℑ", "\\Im", ROLE_OPERAND},
    {"ℝ", "\\mathbf{R}", ROLE_OPERAND},
    {"ℂ", "\\mathbf{C}", ROLE_OPERAND},
    {"ℕ", "\\mathbf{N}", ROLE_OPERAND},
    {"ℤ", "\\mathbf{Z}", ROLE_OPERAND},
    {"ℍ", "\\mathbf{H}", ROLE_OPERAND},
    {"𝕊", "\\mathbf{S}", ROLE_OPERAND},
    {"𝟏", "\\mathbf{1}", ROLE_OPERAND},
    {"𝟙", "\\mathbf{1}", ROLE_OPERAND},
    {"ℒ", "\\mathcal{L}", ROLE_OPERAND},
    {"ℋ", "\\mathcal{H}", ROLE_OPERAND},
    {"𝒜", "\\mathcal{A}", ROLE_OPERAND},
    {"𝒦", "\\mathcal{K}", ROLE_OPERAND},
    {"½", "\\tfrac12", ROLE_OPERAND},
    {"✓", "\\surd", ROLE_OPERAND},
    {"α", "\\alpha", ROLE_OPERAND},
    {"β", "\\beta", ROLE_OPERAND},
    {"γ", "\\gamma", ROLE_OPERAND},
    {"δ", "\\delta", ROLE_OPERAND},
    {"ε", "\\varepsilon", ROLE_OPERAND},
    {"ζ", "\\zeta", ROLE_OPERAND},
    {"η", "\\eta", ROLE_OPERAND},
    {"θ", "\\theta", ROLE_OPERAND},
    {"ι", "\\iota", ROLE_OPERAND},
    {"κ", "\\kappa", ROLE_OPERAND},
    {"λ", "\\lambda", ROLE_OPERAND},
    {"μ", "\\mu", ROLE_OPERAND},
    {"ν", "\\nu", ROLE_OPERAND},
    {"ξ", "\\xi", ROLE_OPERAND},
    {"π", "\\pi", ROLE_OPERAND},
    {"ρ", "\\rho", ROLE_OPERAND},
    {"σ", "\\sigma", ROLE_OPERAND},
    {"τ", "\\tau", ROLE_OPERAND},
    {"υ", "\\upsilon", ROLE_OPERAND},
    {"φ", "\\varphi", ROLE_OPERAND},
    {"χ", "\\chi", ROLE_OPERAND},
    {"ψ", "\\psi", ROLE_OPERAND},
    {"ω", "\\omega", ROLE_OPERAND},
    {"Γ", "\\Gamma", ROLE_OPERAND},
    {"Δ", "\\Delta", ROLE_OPERAND},
    {"Θ", "\\Theta", ROLE_OPERAND},
    {"Λ", "\\Lambda", ROLE_OPERAND},
    {"Ξ", "\\Xi", ROLE_OPERAND},
    {"Π", "\\Pi", ROLE_OPERAND},
    {"Σ", "\\Sigma", ROLE_OPERAND},
    {"Υ", "\\Upsilon", ROLE_OPERAND},
    {"Φ", "\\Phi", ROLE_OPERAND},
    {"Ψ", "\\Psi", ROLE_OPERAND},
    {"Ω", "\\Omega", ROLE_OPERAND},
    {"ϵ", "\\epsilon", ROLE_OPERAND},
    {"ϕ", "\\phi", ROLE_OPERAND},
    {"ϑ", "\\vartheta", ROLE_OPERAND},
    {"ς", "\\varsigma", ROLE_OPERAND},
    {"µ", "\\mu", ROLE_OPERAND},
    {"ο", "o", ROLE_OPERAND},
    {"⁰", "{}^0", ROLE_POSTFIX},
    {"¹", "{}^1", ROLE_POSTFIX},
    {"²", "{}^2", ROLE_POSTFIX},
    {"³", "{}^3", ROLE_POSTFIX},
    {"⁴", "{}^4", ROLE_POSTFIX},
    {"⁵", "{}^5", ROLE_POSTFIX},
    {"⁶", "{}^6", ROLE_POSTFIX},
    {"⁷", "{}^7", ROLE_POSTFIX},
    {"⁸", "{}^8", ROLE_POSTFIX},
    {"⁹", "{}^9", ROLE_POSTFIX},
    {"⁺", "{}^+", ROLE_POSTFIX},
    {"⁻", "{}^-", ROLE_POSTFIX},
    {"ⁿ", "{}^n", ROLE_POSTFIX},
    {"₀", "{}_0", ROLE_POSTFIX},
    {"₁", "{}_1", ROLE_POSTFIX},
    {"₂", "{}_2", ROLE_POSTFIX},
    {"₃", "{}_3", ROLE_POSTFIX},
    {"₄", "{}_4", ROLE_POSTFIX},
    {"₅", "{}_5", ROLE_POSTFIX},
    {"₆", "{}_6", ROLE_POSTFIX},
    {"₇", "{}_7", ROLE_POSTFIX},
    {"₈", "{}_8", ROLE_POSTFIX},
    {"₉", "{}_9", ROLE_POSTFIX},
    {"ᵢ", "{}_i", ROLE_POSTFIX},
    {"ⱼ", "{}_j", ROLE_POSTFIX},
    {"ₖ", "{}_k", ROLE_POSTFIX},
    {"ₘ", "{}_m", ROLE_POSTFIX},
    {"ₙ", "{}_n", ROLE_POSTFIX},
};

static const char *const greek[][2] = {
    {"alpha", "α"},   {"beta", "β"},  {"gamma", "γ"},  {"delta", "δ"}, {"epsilon", "ε"}, {"zeta", "ζ"},
    {"eta", "η"},     {"theta", "θ"}, {"iota", "ι"},   {"kappa", "κ"}, {"lambda", "λ"},  {"mu", "μ"},
    {"nu", "ν"},      {"xi", "ξ"},    {"pi", "π"},     {"rho", "ρ"},   {"sigma", "σ"},   {"tau", "τ"},
    {"upsilon", "υ"}, {"phi", "φ"},   {"chi", "χ"},    {"psi", "ψ"},   {"omega", "ω"},   {"Gamma", "Γ"},
    {"Delta", "Δ"},   {"Theta", "Θ"}, {"Lambda", "Λ"}, {"Xi", "Ξ"},    {"Pi", "Π"},      {"Sigma", "Σ"},
    {"Upsilon", "Υ"}, {"Phi", "Φ"},   {"Psi", "Ψ"},    {"Omega", "Ω"},
};

static bool spells(const char *word, const char *text, Index length)
{
    return word[0] == text[0] && strncmp(word, text, (size_t)length) == 0 && word[length] == '\0';
}

const Character *character_find(const char *text, Index length)
{
    for (size_t k = 0; k < sizeof characters / sizeof *characters; k++)
        if (spells(characters[k].text, text, length))
            return &characters[k];
    return NULL;
}

const char *greek_letter(const char *name, Index length)
{
    for (size_t k = 0; k < sizeof greek / sizeof *greek; k++)
        if (spells(greek[k][0], name, length) || spells(greek[k][1], name, length))
            return greek[k][1];
    return NULL;
}

uint32_t character_take(const char **text)
{
    int length = utf8_length(*text);
    uint32_t code = length > 0 ? utf8_code(*text, length) : REPLACEMENT_CHARACTER;
    *text += index_max(length, 1);
    return code;
}

/* Combining accents take none; East Asian scripts and emoji take two. */
static Index columns_of(uint32_t code)
{
    static const uint32_t wide[][2] = {{0x1100, 0x115F},  {0x2E80, 0xA4CF}, {0xAC00, 0xD7A3},
                                       {0xF900, 0xFAFF},  {0xFF00, 0xFF60}, {0x1F300, 0x1FAFF},
                                       {0x20000, 0x3FFFD}};
    if (code >= 0x300 && code < 0x370)
        return 0;
    for (size_t k = 0; k < sizeof wide / sizeof *wide && code >= wide[k][0]; k++)
        if (code <= wide[k][1])
            return 2;
    return 1;
}

Index text_columns(const char *text)
{
    Index columns = 0;
    while (*text)
        columns += columns_of(character_take(&text));
    return columns;
}
