" Syntax of lmikit's models. `make editor-words` rewrites the four lists of words.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

let s:reserved = '(by|def|else|elseif|end|example|for|if|import|in|maximize|minimize|param|report|subject|var|within)'
let s:types = '(complex|diagonal|hermitian|homogeneous|matrix|polynomial|psd|scalar|skew|symmetric|system|vector)'
let s:functions = '(He|abs|acos|all|angle|any|asin|atan|atan2|augw|blkdiag|c2d|care|ceil|chol|cols|complement|cond|conj|conv|cos|cosh|ctrb|cumprod|cumsum|dare|dcgain|degree|det|diag|diff|dlyap|dot|dual|edges|eig|entr|exp|expm|eye|factorial|feedback|find|floor|freqresp|full|geomean|gram_factor|graph|h2norm|hankel|hinfnorm|horzcat|imag|integral|inv|isempty|jacobian|kron|kyp|lambda_max|lambda_min|lambda_sum_largest|laplacian|length|lft|linspace|load|log|log10|log2|log_sum_exp|logdet|logspace|lyap|max|mean|min|minreal|mod|monomials|nchoosek|nnz|norm|nuclear_norm|null|numel|obsv|ones|orth|pade|partial_trace|partial_transpose|pinv|pole|poly|polyval|prod|qr|quad_form|quantum_entr|rand|randn|rank|real|rel_entr|repmat|reshape|roots|round|rows|schur|sign|sin|sinh|size|sort|sparse|sqrt|sqrtm|ss|ssdata|subs|sum|sum_squares|svd|tan|tanh|tf|tight|toeplitz|trace|tril|triu|vec|vertcat|zeros|zpk)'
let s:constants = '(I|inf|pi)'

" Vim counts ⪰ as a letter, so \< and \> cannot bound a word. Instead lmiName takes each name whole,
" unless a later rule matches at its start.
let s:letters = 'A-Za-z_\u00b5\u0391-\u03f5\u2126\u2206'
let s:more = '[0-9₀-₉∞' . s:letters . ']'
let s:name = '[' . s:letters . ']' . s:more . '*'
let s:ends = s:more . '@!'

function! s:Match(group, pattern, ...) abort
  execute 'syntax match' a:group '`\v' . a:pattern . '`' join(a:000)
endfunction

syntax case match
syntax sync fromstart

call s:Match('lmiName', s:name)
call s:Match('lmiFunction', s:functions . '\ze\s*\(')
call s:Match('lmiConstant', s:constants . s:ends)
call s:Match('lmiType', '%(:\s*)@20<=' . s:types . s:ends)
call s:Match('lmiLabel', '%(^\s*)@80<=' . s:name . '\ze\s*:')
call s:Match('lmiKeyword', s:reserved . s:ends)
call s:Match('lmiKeyword', '%(subject\s+to|by\s+bisection|is\s+sos|for\s+all%(\s+in>)@!)' . s:ends)
call s:Match('lmiKeyword', 'indeterminate\ze\s+' . s:name)
call s:Match('lmiDefined', '%(<def\s+)@20<=' . s:name)

syntax match lmiOperator `\v\.?[*/^']|[-+\\~!=−–∗×·⋅∙′’ᴴᵀ⊤]|\&\&|\|\|`
syntax match lmiRelation `\v[=~!]\=|\.?%([<>]\=?|[≤≥⪯⪰≺≻⩽⩾≦≧≼≽≠])`

" In 1./x and 1.<x the dot belongs to the operator.
syntax match lmiNumber `\v%(\d+%(\.[*/^'<>.]@!\d*)?|\.\d+)%([eE][-+]?\d+)?[ij]?|∞|[⁻⁰¹²³⁴-⁹]+`
syntax match lmiString `"[^"]*"`

" A * is a block where an entry may begin. After an operand and ..., it multiplies.
syntax match lmiStar `\v%(%(^|[[,;])\s*)@80<=[*∗]%(\s+[*∗])*|[⋆★]`
syntax match lmiContinuation `\.\.\..*`
syntax match lmiContinuation `\v%([^[,; \t]\s*)@80<=\.\.\..*` nextgroup=lmiTimes skipnl skipwhite
syntax match lmiTimes `\*` contained

syntax keyword lmiTodo TODO FIXME contained
syntax match lmiComment `[#%].*` contains=lmiTodo,@Spell
syntax region lmiComment start=`^\s*[#%]{\s*$` end=`^\s*[#%]}\s*$` contains=lmiTodo,@Spell

highlight default link lmiComment Comment
highlight default link lmiConstant Constant
highlight default link lmiContinuation Comment
highlight default link lmiDefined Function
highlight default link lmiFunction Function
highlight default link lmiKeyword Statement
highlight default link lmiLabel Label
highlight default link lmiNumber Number
highlight default link lmiOperator Operator
highlight default link lmiRelation Operator
highlight default link lmiStar Special
highlight default link lmiString String
highlight default link lmiTimes lmiOperator
highlight default link lmiTodo Todo
highlight default link lmiType Type

let b:current_syntax = 'lmi'
