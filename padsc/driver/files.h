/* files.h: the driver's dealings with the file system. A failure sets errno. */
#ifndef PADSC_DRIVER_FILES_H
#define PADSC_DRIVER_FILES_H

#include "base/arena.h"

#include <sys/types.h>

const char *files_installation_prefix(Arena *arena);
const char *files_temporary_folder(void);

/* The path of a program, looked for as a shell would; NULL when there is none. */
const char *files_find_program(const char *name, Arena *arena);

bool files_write(const char *path, Bytes content);
bool files_make_folders(const char *path, mode_t mode, Arena *arena); /* With its missing parents. */

/* A new private folder, removed with its files when the arena is freed; NULL on failure. */
const char *files_make_work_folder(const char *parent, Arena *arena);

#endif
