/* Finding, reading and parsing the files that a model imports. */
#include <string.h>
#include <sys/stat.h>

#include "lang/syntax/limits.h"
#include "lang/syntax/parse.h"
#include "src/io/text.h"

/* Parsing a file begins by hashing all names so far. */
enum { STEPS_OF_A_KNOWN_NAME = 400 };

typedef struct {
    Arena *arena;
    Faults *faults;
    const char *library;
    Script *script;
    Budget *budget;
    struct stat *identities; /* of each of the script's files */
    Index identity_room;
} Reader;

/* A file whose imports are being read, and the one that imports it. */
typedef struct Importer {
    const struct Importer *outer;
    const char *name;
    struct stat identity;
    int depth;
} Importer;

static bool find_file(const char *path, struct stat *identity)
{
    return stat(path, identity) == 0 && S_ISREG(identity->st_mode);
}

static bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static lmi_error find_import(const Reader *reader, const Node *node, Importer *file)
{
    const char *wanted = node->left->text;
    const char *importer = node->source->name;
    const char *slash = importer && wanted[0] != '/' ? strrchr(importer, '/') : NULL;
    file->name = arena_format(reader->arena, "%.*s%s", slash ? (int)(slash + 1 - importer) : 0,
                              slash ? importer : "", wanted);
    if (!file->name)
        return LMI_NO_MEMORY;
    if (find_file(file->name, &file->identity))
        return LMI_OK;
    if (reader->library && wanted[0] != '/') {
        file->name = arena_format(reader->arena, "%s/%s", reader->library, wanted);
        if (!file->name)
            return LMI_NO_MEMORY;
        if (find_file(file->name, &file->identity))
            return LMI_OK;
    }
    return FAULT(reader->faults, node->left, IMPORT_NOT_FOUND, wanted,
                 path_has_ending(wanted, ".lmi") ? "" : HINT_LMI_ENDING);
}

static lmi_error refuse_cycle(Faults *faults, const Node *node, const Importer *file)
{
    Phrase cycle = phrase("%s", file->name);
    for (const Importer *outer = file->outer; outer; outer = outer->outer) {
        cycle = phrase("%s imports %s", outer->name, cycle.text);
        if (is_same_file(&outer->identity, &file->identity))
            return FAULT(faults, node->left, IMPORT_CYCLE, cycle.text);
    }
    return file->depth > MOST_NESTING ? FAULT(faults, node, NESTED_TOO_DEEPLY) : LMI_OK;
}

static lmi_error read_imports(Reader *reader, const Node *root, const Importer *importer);

/* A file is listed after those that it imports. */
static lmi_error add_file(Reader *reader, const Importer *file, const Text *text)
{
    Script *script = reader->script;
    Source *source = NULL;
    const Node *root = NULL;
    ALLOCATE(reader->arena, source, 1);
    *source = (Source){file->name, text->data, text->size};
    Faults faults = {.context = reader->faults->context, .source = source};
    TRY(parse_another_file(reader->arena, &faults, script, &root));
    TRY(read_imports(reader, root, file));
    RESERVE(reader->arena, script->files, script->file_room, script->file_count + 1);
    RESERVE(reader->arena, reader->identities, reader->identity_room, script->file_count + 1);
    reader->identities[script->file_count] = file->identity;
    script->files[script->file_count++] = (ImportedFile){source, root};
    return LMI_OK;
}

static lmi_error read_import(Reader *reader, Node *node, const Importer *importer)
{
    Importer file = {.outer = importer, .depth = importer->depth + 1};
    Text text;
    TRY(find_import(reader, node, &file));
    TRY(refuse_cycle(reader->faults, node, &file));
    for (node->symbol = 0; reader->identities && node->symbol < reader->script->file_count; node->symbol++)
        if (is_same_file(&reader->identities[node->symbol], &file.identity))
            return LMI_OK;
    double steps = STEPS_OF_A_KNOWN_NAME * (double)reader->script->symbol_count;
    TRY(fault_locate(reader->faults, node, budget_spend(reader->budget, reader->arena, steps)));
    TRY(fault_locate(reader->faults, node->left, text_read(reader->arena, file.name, &text)));
    lmi_error error = add_file(reader, &file, &text);
    if (error == LMI_BAD_INPUT)
        diagnostic_add_line(&reader->faults->context->diagnostic, NOTE_IMPORTED, node->source->name,
                            node->line);
    node->symbol = reader->script->file_count - 1;
    return error;
}

static lmi_error refuse_inner_import(const Node *node, void *user)
{
    return node->kind == NODE_IMPORT ? FAULT(user, node, IMPORT_IN_BLOCK) : LMI_OK;
}

static lmi_error read_imports(Reader *reader, const Node *root, const Importer *importer)
{
    for (Node *node = root->items.first; node; node = node->next) {
        if (node->kind == NODE_IMPORT)
            TRY(read_import(reader, node, importer));
        else
            TRY(node_visit(node, refuse_inner_import, reader->faults));
    }
    return LMI_OK;
}

lmi_error parse_imports(Arena *arena, Faults *faults, const char *library, Budget *budget, Script *script)
{
    Reader reader = {
        .arena = arena, .faults = faults, .library = library, .script = script, .budget = budget};
    Importer model = {.name = faults->source->name};
    if (!model.name || !find_file(model.name, &model.identity))
        model.identity = (struct stat){0};
    return read_imports(&reader, script->root, &model);
}
