# kyp has no value.
# expect status: error
# expect line: 7
# expect message: is a constraint
# source: doc/systems.md.
s = tf("s")
x = kyp(1/(s + 1), eye(2))
