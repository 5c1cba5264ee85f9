// NOLINTNEXTLINE(bugprone-reserved-identifier): the C library's name for the switch to closefrom()
#define _DEFAULT_SOURCE
#include "platform/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/// A child that gets less than this share of a processor counts as stuck.
enum {
    SLOWEST = 10
};

void tc_lower_limit(int resource, size_t limit) {
    struct rlimit now;
    if (getrlimit(resource, &now) == 0 && now.rlim_cur > limit)
        setrlimit(resource, &(struct rlimit){limit, limit});
}

static void leave_host(int channel, int seconds) {
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, NULL);
    dup2(channel, STDIN_FILENO);
    dup2(channel, STDOUT_FILENO);
    closefrom(STDERR_FILENO);
    tc_lower_limit(RLIMIT_CPU, (size_t)seconds);
    tc_lower_limit(RLIMIT_CORE, 0);
}

// Signals are held back across the fork, so that none finds a handler of the host's in the child.
bool tc_child_start(tc_child *child, int seconds, tc_child_work *work, const void *context) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return false;
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    *child = (tc_child){fork(), ends[0], SLOWEST * seconds};
    if (child->id == 0) {
        leave_host(fcntl(ends[1], F_DUPFD, STDERR_FILENO), seconds);
        work(context);
        _exit(0);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    close(ends[1]);
    if (child->id < 0)
        close(ends[0]);
    return child->id > 0;
}

static bool await(const tc_child *child, short event) {
    struct pollfd channel = {.fd = child->channel, .events = event};
    int ready;
    while ((ready = poll(&channel, 1, 1000 * child->patience)) < 0 && errno == EINTR)
        continue;
    return ready > 0;
}

/// Adds what a send or a receive has `moved` to `done`, and returns whether to go on.
static bool advance(ssize_t moved, size_t *done) {
    *done += moved > 0 ? (size_t)moved : 0;
    return moved > 0 || (moved < 0 && (errno == EINTR || errno == EAGAIN));
}

bool tc_child_send(const tc_child *child, const void *data, size_t size) {
    const char *bytes = data;
    size_t done = 0;
    while (done < size && await(child, POLLOUT) &&
           advance(send(child->channel, bytes + done, size - done, MSG_NOSIGNAL | MSG_DONTWAIT),
                   &done))
        continue;
    return done == size;
}

/// Returns how many of `size` bytes came.
static size_t receive(const tc_child *child, unsigned char *bytes, size_t size) {
    size_t done = 0;
    while (done < size && await(child, POLLIN) &&
           advance(recv(child->channel, bytes + done, size - done, MSG_DONTWAIT), &done))
        continue;
    return done;
}

bool tc_child_receive(const tc_child *child, void *data, size_t size) {
    return receive(child, data, size) == size;
}

tc_bytes tc_child_receive_rest(tc_arena *arena, const tc_child *child) {
    unsigned char *bytes = NULL;
    size_t count = 0;
    for (size_t room = 1 << 16;; room *= 2) {
        unsigned char *larger = TC_NEW(arena, unsigned char, room);
        if (!larger)
            return (tc_bytes){0};
        if (bytes)
            memcpy(larger, bytes, count);
        tc_release(arena, bytes);
        bytes = larger;
        count += receive(child, bytes + count, room - count);
        if (count < room)
            return (tc_bytes){bytes, count};
    }
}

// If the host ignores SIGCHLD or reaps all its children, the number of one that has ended may be
// given out again. So only a child that is still there is killed.
void tc_child_stop(const tc_child *child) {
    close(child->channel);
    if (waitpid(child->id, NULL, WNOHANG) != 0)
        return;
    kill(child->id, SIGKILL);
    while (waitpid(child->id, NULL, 0) < 0 && errno == EINTR)
        continue;
}
