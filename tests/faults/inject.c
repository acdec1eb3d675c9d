/* A library for LD_PRELOAD that makes one call of the program, or of a library within it, go wrong.
 *
 * FAULT="KIND NUMBER FILE" picks the NUMBERth call of a kind, counted from 1, and makes FILE when it comes.
 *
 *   memory      an allocation fails
 *   read        a read fails with EIO
 *   write       a write fails with ENOSPC
 *   thread      a thread cannot be started
 *   interrupt   SIGINT arrives before a write
 *   kill        SIGKILL arrives before a write
 *
 * Standard error is spared, and so are the programs that it starts.
 */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Declares a function that takes the place of libc's `name`. */
#define STANDS_FOR(name) __asm__(#name)

void *libc_malloc(size_t size) __asm__("__libc_malloc");
void *libc_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *libc_realloc(void *block, size_t size) __asm__("__libc_realloc");
void *libc_memalign(size_t alignment, size_t size) __asm__("__libc_memalign");

int faulty_memalign(void **block, size_t alignment, size_t size) STANDS_FOR(posix_memalign);
void *faulty_malloc(size_t size) STANDS_FOR(malloc);
void *faulty_calloc(size_t count, size_t size) STANDS_FOR(calloc);
void *faulty_realloc(void *block, size_t size) STANDS_FOR(realloc);
ssize_t faulty_read(int descriptor, void *buffer, size_t size) STANDS_FOR(read);
ssize_t faulty_write(int descriptor, const void *buffer, size_t size) STANDS_FOR(write);
ssize_t faulty_pread(int descriptor, void *buffer, size_t size, off_t offset) STANDS_FOR(pread);
ssize_t faulty_pwrite(int descriptor, const void *buffer, size_t size, off_t offset) STANDS_FOR(pwrite);
ssize_t faulty_pread64(int descriptor, void *buffer, size_t size, off_t offset) STANDS_FOR(pread64)
    __attribute__((alias("pread")));
ssize_t faulty_pwrite64(int descriptor, const void *buffer, size_t size, off_t offset) STANDS_FOR(pwrite64)
    __attribute__((alias("pwrite")));
FILE *faulty_fopen(const char *path, const char *mode) STANDS_FOR(fopen);
int faulty_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *argument) STANDS_FOR(pthread_create);

static char chosen_kind[16], witness[4096];
static atomic_long calls_left;

__attribute__((constructor)) static void read_choice(void) {
    const char *choice = getenv("FAULT");
    long number = 0;
    if (!choice || sscanf(choice, "%15s %ld %4095[^\n]", chosen_kind, &number, witness) != 3)
        abort();
    unsetenv("LD_PRELOAD");
    calls_left = number;
}

static bool strikes(const char *kind, int cause) {
    if (strcmp(kind, chosen_kind) != 0 || --calls_left != 0)
        return false;
    close(creat(witness, 0600));
    errno = cause;
    return true;
}

static bool write_fails(int descriptor) {
    if (descriptor == STDERR_FILENO)
        return false;
    if (strikes("interrupt", 0))
        raise(SIGINT);
    if (strikes("kill", 0))
        raise(SIGKILL);
    return strikes("write", ENOSPC);
}

/* The C library and the loader do not always say that it was memory which they lacked. */
static bool allocation_fails(void *caller) {
    struct dl_find_object calling, libc;
    return calls_left > 0 && _dl_find_object(caller, &calling) == 0 && _dl_find_object(stdin, &libc) == 0 &&
           calling.dlfo_map_start != libc.dlfo_map_start &&
           (uintptr_t)calling.dlfo_map_start != getauxval(AT_BASE) && strikes("memory", ENOMEM);
}

void *faulty_malloc(size_t size) {
    return allocation_fails(__builtin_return_address(0)) ? NULL : libc_malloc(size);
}

void *faulty_calloc(size_t count, size_t size) {
    return allocation_fails(__builtin_return_address(0)) ? NULL : libc_calloc(count, size);
}

void *faulty_realloc(void *block, size_t size) {
    return allocation_fails(__builtin_return_address(0)) ? NULL : libc_realloc(block, size);
}

int faulty_memalign(void **block, size_t alignment, size_t size) {
    *block = allocation_fails(__builtin_return_address(0)) ? NULL : libc_memalign(alignment, size);
    return *block ? 0 : ENOMEM;
}

ssize_t faulty_read(int descriptor, void *buffer, size_t size) {
    return strikes("read", EIO) ? -1 : syscall(SYS_read, descriptor, buffer, size);
}

ssize_t faulty_write(int descriptor, const void *buffer, size_t size) {
    return write_fails(descriptor) ? -1 : syscall(SYS_write, descriptor, buffer, size);
}

ssize_t faulty_pread(int descriptor, void *buffer, size_t size, off_t offset) {
    return strikes("read", EIO) ? -1 : syscall(SYS_pread64, descriptor, buffer, size, offset);
}

ssize_t faulty_pwrite(int descriptor, const void *buffer, size_t size, off_t offset) {
    return write_fails(descriptor) ? -1 : syscall(SYS_pwrite64, descriptor, buffer, size, offset);
}

/* stdio does not call the functions above, so the stream gets a file that fails instead: the first page of a
 * process's memory is never mapped. */
FILE *faulty_fopen(const char *path, const char *mode) {
    FILE *(*libc_fopen)(const char *, const char *);
    *(void **)&libc_fopen = dlsym(RTLD_NEXT, "fopen");
    FILE *stream = libc_fopen(path, mode);
    const bool is_read = mode[0] == 'r';
    if (stream && (is_read ? strikes("read", 0) : write_fails(fileno(stream)))) {
        const int failing = is_read ? open("/proc/self/mem", O_RDONLY) : open("/dev/full", O_WRONLY);
        dup2(failing, fileno(stream));
        close(failing);
    }
    return stream;
}

int faulty_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *argument) {
    int (*libc_pthread_create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    *(void **)&libc_pthread_create = dlsym(RTLD_NEXT, "pthread_create");
    return strikes("thread", 0) ? EAGAIN : libc_pthread_create(thread, attributes, run, argument);
}
