/* Data that a model reads for itself. */
#include <string.h>
#include <sys/stat.h>

#include "lang/builtins/builtin.h"
#include "lang/script/data_file.h"
#include "lang/values/data.h"

enum { STEPS_TO_OPEN = 100000, STEPS_OF_A_BYTE = 8 };

/* A path is relative to the model's folder. */
static lmi_error read_path(Call *call, const char **out)
{
    Machine *m = call->machine;
    const char *path = NULL;
    TRY(as_text(m, call->arguments, &path));
    const char *model = m->faults.source->name;
    const char *slash = model && path[0] != '/' ? strrchr(model, '/') : NULL;
    *out = slash ? arena_format(m->scratch, "%.*s%s", (int)(slash + 1 - model), model, path) : path;
    if (!*out)
        return LMI_NO_MEMORY;
    struct stat file;
    double bytes = stat(*out, &file) == 0 ? (double)file.st_size : 0;
    return spend(m, STEPS_TO_OPEN + STEPS_OF_A_BYTE * bytes);
}

lmi_error builtin_load(Call *call)
{
    Machine *m = call->machine;
    const char *path = NULL;
    const char *name = NULL;
    Dataset dataset;
    TRY(read_path(call, &path));
    if (call->count == 2)
        TRY(as_text(m, &call->arguments[1], &name));
    TRY(data_read_within(m->scratch, path, &m->graph->budget, &dataset));
    if (!name && dataset.count != 1)
        return REFUSE(m, LOAD_NEEDS_NAME, path, dataset_names(&dataset).text);
    const Datum *datum = name ? dataset_find(&dataset, name) : &dataset.items[0].value;
    if (!datum)
        return REFUSE_VALUE(m, &call->arguments[1], LOAD_LACKS_NAME, path, name,
                            dataset_names(&dataset).text);
    return value_from_datum(m, datum, name ? name : path, call->results);
}

lmi_error builtin_graph(Call *call)
{
    const char *path = NULL;
    Datum datum = {.kind = DATUM_MATRIX};
    TRY(read_path(call, &path));
    TRY(graph_read(call->machine->scratch, path, &datum.matrix));
    return value_from_datum(call->machine, &datum, path, call->results);
}
