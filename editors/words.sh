#!/bin/sh
# Checks that the editors' lists of words are those of the compiler. With --write, makes them so.
set -eu
cd "$(dirname "$0")/.."

# Prints "a|b|c" for the words that a sed script finds in the files that a pattern names.
words() {
    found=$(sed -n -E "$2" $1 | tr '| ' '\n\n' | grep . | LC_ALL=C sort -u | paste -s -d '|' -)
    if [ -z "$found" ]; then
        echo "$0: found no words in $1" >&2
        exit 1
    fi
    echo "$found"
}

reserved=$(words lang/syntax/scanner.l 's/^([a-z|]+) +return TOKEN_.*/\1/p')
types=$(words lang/eval/types.c 's/^ *(\{|spelling_consider\(&spelling, )"([a-z_]+)"(, SIZES_|\)).*/\2/p')
functions=$(words 'lang/builtins/*.def' 's/^[A-Z]+\(([A-Za-z0-9_]+),.*/\1/p')
constants=$(words lang/eval/names.c '/PREDEFINED\[\] =/ { s/[^"]*"([^"]*)"[^"]*/\1 /gp; }')

# A list is the first bracket on the line that names it.
replacement() {
    printf '%s\n' "/^let s:$1 =|^ *\"$1\":/ s/\\([A-Za-z0-9_|]*\\)/($2)/"
}

script=$(
    replacement reserved "$reserved"
    replacement types "$types"
    replacement functions "$functions"
    replacement constants "$constants"
)

for file in editors/vim/syntax/lmi.vim editors/vscode/syntaxes/lmi.tmLanguage.json; do
    if [ "${1:-}" = --write ]; then
        sed -i -E "$script" "$file"
    fi
    for list in "$reserved" "$types" "$functions" "$constants"; do
        if ! grep -q -F "($list)" "$file"; then
            echo "$file lacks the list ($list); run make editor-words" >&2
            exit 1
        fi
    done
done
