#include "base/read_files.h"

#include "base/memory.h"

#include <pthread.h>
#include <search.h>
#include <stdatomic.h>
#include <stdint.h>
#include <string.h>

typedef struct Identity {
    uint64_t device, inode;
} Identity;

static atomic_bool is_remembering;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void *identities;

static int compare_identities(const void *a, const void *b) { return memcmp(a, b, sizeof(Identity)); }

void read_files_remember(void) { is_remembering = true; }

void read_files_add(int descriptor) {
    struct stat file;
    if (!is_remembering || fstat(descriptor, &file) != 0 || !S_ISREG(file.st_mode))
        return;
    Identity *identity = memory_alloc(sizeof *identity);
    *identity = (Identity){file.st_dev, file.st_ino};
    pthread_mutex_lock(&lock);
    Identity *const *kept = tsearch(identity, &identities, compare_identities);
    const bool is_new = kept && *kept == identity;
    pthread_mutex_unlock(&lock);
    if (!kept)
        memory_exhausted();
    if (!is_new)
        memory_free(identity);
}

bool read_files_include(const struct stat *file) {
    pthread_mutex_lock(&lock);
    const bool is_included = tfind(&(Identity){file->st_dev, file->st_ino}, &identities, compare_identities);
    pthread_mutex_unlock(&lock);
    return is_included;
}
