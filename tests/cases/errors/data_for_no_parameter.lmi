# A data file that sets nothing would leave the example in force.
# expect status: error
# expect line: 7
# expect message: holds no parameter
# args: --data ../files/mat_missing_name.mat
# source: doc/language.md.
param Aplant example 1
