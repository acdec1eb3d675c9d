/* temporary.h: files that must not outlast a run which is cut short.
 *
 * Between temporary_watch and temporary_forget, a path is removed if memory runs out or if a signal such as
 * Ctrl-C ends the process. A signal that the program ignores or handles itself is left alone. A path names a
 * file or a folder of files. Any thread may call these.
 */
#ifndef BASE_TEMPORARY_H
#define BASE_TEMPORARY_H

void temporary_watch(const char *path);  /* Borrows the path until it is forgotten. */
void temporary_forget(const char *path); /* The same pointer. It removes nothing. */

/* These allocate nothing, and are safe in a signal handler. */
void temporary_remove(const char *path);
void temporary_remove_all(void);

#endif
