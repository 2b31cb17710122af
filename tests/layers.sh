#!/bin/sh
# Includes go one way: a folder includes itself, src/lmi.h, and folders of a lower layer.
set -eu
cd "${srcdir:-.}"

layers='src/base
src/linalg
src/sdp
src/io src/chordal src/judge
src/prepare src/restore src/admm src/ipm src/lowrank lang
src/solve src/verify
src/explain
src/api
src/cli'

find src lang -name '*.[chly]' ! -name 'grammar.[ch]' ! -name scanner.c -exec grep -Hn '^ *# *include *"' {} + |
    LAYERS=$layers awk -F'"' '
    function folder(path, parts) {
        split(path, parts, "/")
        return parts[1] == "src" ? "src/" parts[2] : parts[1]
    }
    function fault(reason) {
        print $1 "\"" $2 "\": " reason
        faults++
    }
    BEGIN {
        count = split(ENVIRON["LAYERS"], lines, "\n")
        for (level = 1; level <= count; level++)
            for (k = split(lines[level], names, " "); k > 0; k--)
                layer[names[k]] = level
    }
    $2 == "src/lmi.h" { next }
    {
        from = folder($1)
        to = folder($2)
        if (!(from in layer) || !(to in layer))
            fault("not spelled from the root, or in no layer")
        else if (from != to && layer[to] >= layer[from])
            fault(from " may not include " to)
        else if (from == "src/cli" && from != to)
            fault("the command uses only src/lmi.h")
    }
    END { exit faults > 0 || NR == 0 }'
