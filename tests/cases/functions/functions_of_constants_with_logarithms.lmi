# expect status: feasible
# expect report a: 0.34657359
# expect report b: 1.38629436
# expect report c: 1000.69314718
# expect report d: 0.56233514
# expect report e: 7
# source: closed forms.
var x
x >= 0
report a = sum(entr([0 0.5 1]))
report b = sum(rel_entr([0 2], 1))
report c = log_sum_exp([1000 1000])
report d = quantum_entr([0.5 0.25i; -0.25i 0.5])
report e = lambda_sum_largest(diag([3 -5 4]), 2)
