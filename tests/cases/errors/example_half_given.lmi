# Example data must not mix with a user's.
# expect status: error
# expect line: 8
# expect message: example data is not used
# args: --set A=3
# source: doc/language.md.
param A example 1
param B example 2
