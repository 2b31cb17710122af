# --set names no parameter.
# expect status: error
# expect message: did you mean alpha?
# args: --set alpah=2
# source: doc/language.md.
param alpha = 1
