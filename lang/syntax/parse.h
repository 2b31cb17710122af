/* Text to tree. */
#ifndef LMI_LANG_SYNTAX_PARSE_H
#define LMI_LANG_SYNTAX_PARSE_H

#include "lang/syntax/budget.h"
#include "lang/syntax/fault.h"

typedef struct {
    const Source *source;
    const Node *root;
} ImportedFile;

typedef struct {
    const Node *root;
    Index symbol_count, name_room;
    const char **names;  /* of each symbol; imported files share the model's symbols */
    ImportedFile *files; /* each once, and after those that it imports */
    Index file_count, file_room;
} Script;

/* Both read faults->source. The root is a NODE_BLOCK, or the one expression. */
lmi_error parse_model(Arena *arena, Faults *faults, Script *out);
lmi_error parse_expression(Arena *arena, Faults *faults, Script *out);

/* Parses faults->source, and adds its names to those of the script. */
lmi_error parse_another_file(Arena *arena, Faults *faults, Script *script, const Node **root);

/* Reads the files that a parsed model imports. `library` is the folder to look in last, or NULL. */
lmi_error parse_imports(Arena *arena, Faults *faults, const char *library, Budget *budget, Script *script);

#endif
