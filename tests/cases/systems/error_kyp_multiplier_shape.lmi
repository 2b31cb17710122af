# Pi lacks the second output.
# expect status: error
# expect line: 7
# expect message: a Pi that is 3×3
# source: doc/systems.md.
s = tf("s")
kyp([1/(s + 1); 1], eye(2))
