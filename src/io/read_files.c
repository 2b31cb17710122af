#include "src/io/read_files.h"

/* A later file may be given the inode of one that was removed. The time tells them apart. */
typedef struct {
    dev_t device;
    ino_t inode;
    struct timespec written;
} Identity;

struct ReadFiles {
    Arena *arena;
    Identity *items;
    Index count, room;
};

static Identity identity_of(const struct stat *file)
{
#ifdef HAVE_STRUCT_STAT_ST_MTIM
    return (Identity){file->st_dev, file->st_ino, file->st_mtim};
#else
    return (Identity){file->st_dev, file->st_ino, {.tv_sec = file->st_mtime}};
#endif
}

lmi_error read_files_start(Arena *arena)
{
    Context *context = arena_context(arena);
    if (context->read_files)
        return LMI_OK;
    ALLOCATE(arena, context->read_files, 1);
    context->read_files->arena = arena;
    return LMI_OK;
}

lmi_error read_files_add(Context *context, const struct stat *file)
{
    ReadFiles *files = context->read_files;
    if (!files || read_files_hold(context, file))
        return LMI_OK;
    RESERVE(files->arena, files->items, files->room, files->count + 1);
    files->items[files->count++] = identity_of(file);
    return LMI_OK;
}

bool read_files_hold(const Context *context, const struct stat *file)
{
    const ReadFiles *files = context->read_files;
    Identity sought = identity_of(file);
    for (Index k = 0; files && k < files->count; k++) {
        const Identity *known = &files->items[k];
        if (known->device == sought.device && known->inode == sought.inode &&
            known->written.tv_sec == sought.written.tv_sec &&
            known->written.tv_nsec == sought.written.tv_nsec)
            return true;
    }
    return false;
}
