// A preloaded library that interrupts a program just before its Nth rename. $INTERRUPT is "N SIGNAL", where a signal of
// 0 makes that rename fail instead. The calls that give files their names are listed in the file $CALLS.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static pid_t first; // A batch renames in a child of the process that the user sees.
static int when, how;

__attribute__((constructor)) static void start(void) {
    first = getpid();
    sscanf(getenv("INTERRUPT"), "%d %d", &when, &how);
}

static void* note(const char* call) {
    FILE* list = fopen(getenv("CALLS"), "a");
    fprintf(list, "%s\n", call);
    fclose(list);
    return dlsym(RTLD_NEXT, call);
}

// On a thread of its own, so that it is no help to block the signal in the thread that renames.
static void* raiseHere(void* unused) {
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, NULL);
    raise(how);
    return unused;
}

int rename(const char* from, const char* to) {
    if (--when == 0) {
        if (how == 0) return errno = EIO, -1;
        if (getpid() != first) {
            kill(first, how);
            while (getppid() == first) usleep(1000);
        }
        pthread_t thread;
        if ((getpid() == first || how == SIGKILL) && pthread_create(&thread, NULL, raiseHere, NULL) == 0)
            pthread_join(thread, NULL);
    }
    return ((__typeof__(rename)*)note("rename"))(from, to);
}

int fsync(int file) {
    return ((__typeof__(fsync)*)note("fsync"))(file);
}

int linkat(int fromFolder, const char* from, int toFolder, const char* to, int flags) {
    return ((__typeof__(linkat)*)note("linkat"))(fromFolder, from, toFolder, to, flags);
}
