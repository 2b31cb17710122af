# Writes doc/functions.md from the tables beside it; `make manual` runs it.
BEGIN {
    FS = "\""
    use["AFFINE"] = use["ENTRIES"] = "affine"
    use["SHAPES"] = "any"
    use["SYSTEMS"] = use["CONSTRAINT"] = "systems"
    use["CONVEX"] = "convex"
    print "# Built-in functions\n"
    print "A function means what it means in Octave, unless its line says otherwise. Your own names shadow these. An optional"
    print "`dim` is 1 to work down the columns, which is the default except for a row, or 2 to work along the rows.\n"
    print "Every function applies to constants, and to anything in a report. The last column says what it may do with variables"
    print "elsewhere:\n"
    print "- *affine*: it keeps an expression affine."
    print "- *convex*: it is convex or concave, and may stand where that keeps the model convex. See [the language](language.md)."
    print "- *systems*: see [systems with variables](systems.md#systems-with-variables)."
    print "- *any*: it reads only the shape.\n"
    print "`make manual` writes this page from the tables in `lang/builtins`."
}

function cell(text) {
    gsub(/\001/, "\"", text)
    gsub(/\\\\/, "\\", text)
    return text
}

/^(BUILTIN|SPECIAL)\(/ {
    gsub(/\\"/, "\001")
    split($1, columns, / *, */)
    takes = columns[/^BUILTIN/ ? 5 : 2]
    if (!($2 in rows))
        subjects[++count] = $2
    usage = cell($4)
    gsub(/ or /, "`<br>`", usage)
    rows[$2] = rows[$2] "| `" usage "` | " cell($6) " | " use[takes] " |\n"
}

END {
    for (k = 1; k <= count; k++)
        printf "\n## %s\n\n| Call | Gives | Variables |\n| --- | --- | --- |\n%s", subjects[k], rows[subjects[k]]
}
