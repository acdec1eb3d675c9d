/* read_files.h: which files the process has read, so that a command never replaces one with its output.
 *
 * Any thread may call these. Until a program asks for it, nothing is remembered.
 */
#ifndef BASE_READ_FILES_H
#define BASE_READ_FILES_H

#include <stdbool.h>
#include <sys/stat.h>

void read_files_remember(void);
void read_files_add(int descriptor);
bool read_files_include(const struct stat *file);

#endif
