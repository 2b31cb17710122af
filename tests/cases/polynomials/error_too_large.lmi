# expect status: error
# source: 202! / (200! 2!) is 20301.
# expect message: 20301
indeterminate x : vector(200)
sum(x.^4) + sum(x) + 100 is sos
