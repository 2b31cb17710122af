# Subsystems count from 1.
# expect status: error
# expect line: 6
# expect message: there is no subsystem 0
# source: doc/functions.md.
A = partial_trace(eye(4), [2 2], 0)
