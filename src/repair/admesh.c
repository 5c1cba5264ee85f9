#include "repair/admesh.h"

#include <admesh/stl.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/// Gaps are closed up to this share of the part's size. Wider ones are holes.
static const double WIDEST_GAP = 1e-3;

/// Processor time for a repair. admesh needs about 13 s for a million facets that share no corner.
static int seconds_allowed(const tc_surface *surface) {
    return 2 + facet_count(surface) / 10000;
}

static void load(stl_file *stl, const tc_surface *surface) {
    stl_initialize(stl);
    stl->stats.type = inmemory;
    stl->stats.number_of_facets = stl->stats.original_num_facets = facet_count(surface);
    stl_allocate(stl);
    for (int facet = 0; facet < facet_count(surface); facet++) {
        for (int k = 0; k < 3; k++) {
            // admesh compares bytes, so -0 has to become 0.
            tc_vec3 p = facet_point(surface, facet, k);
            stl->facet_start[facet].vertex[k] =
                (stl_vertex){(float)p.x + 0.0F, (float)p.y + 0.0F, (float)p.z + 0.0F};
        }
        stl_facet_stats(stl, stl->facet_start[facet], facet == 0);
    }
    stl_get_size(stl);
}

static bool is_open(const stl_file *stl) {
    return stl->stats.connected_facets_3_edge < stl->stats.number_of_facets;
}

// admesh is not asked to orient the facets: it follows one facet of each shell, and so can turn a
// body inside out.
static tc_admesh_result repair(stl_file *stl, double size, double tolerance) {
    tc_admesh_result result = {0};
    stl_check_facets_exact(stl);
    double gap = fmax(tolerance, 1e-7 * size);
    while (is_open(stl) && gap <= fmax(tolerance, WIDEST_GAP * size)) {
        stl_check_facets_nearby(stl, (float)gap);
        if (stl->stats.edges_fixed > result.joined_edges)
            result.widest_gap = sqrt(3) * gap; // it joins within a cube of this side
        result.joined_edges = stl->stats.edges_fixed;
        gap *= 3.1;
    }
    if (is_open(stl))
        stl_remove_unconnected_facets(stl);
    if (is_open(stl))
        stl_fill_holes(stl);
    result.removed_facets = stl->stats.facets_removed;
    result.added_facets = stl->stats.facets_added;
    result.corners.count = 3 * stl->stats.number_of_facets;
    return result;
}

static bool send_all(int channel, const void *data, size_t size) {
    for (const char *at = data; size > 0;) {
        ssize_t sent = write(channel, at, size);
        if (sent < 0 && errno != EINTR)
            return false;
        at += sent > 0 ? sent : 0;
        size -= sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

/// Gives up after `patience` seconds of silence, which catches a child that is stuck but idle.
static bool receive_all(int channel, void *data, size_t size, int patience) {
    for (char *at = data; size > 0;) {
        int ready = poll(&(struct pollfd){.fd = channel, .events = POLLIN}, 1, 1000 * patience);
        ssize_t received = ready > 0 ? read(channel, at, size) : ready;
        if (received == 0 || (received < 0 && errno != EINTR))
            return false;
        at += received > 0 ? received : 0;
        size -= received > 0 ? (size_t)received : 0;
    }
    return true;
}

static _Noreturn void run_child(int channel, const tc_surface *surface, double tolerance) {
    channel = fcntl(channel, F_DUPFD, STDERR_FILENO + 1);
    close(STDOUT_FILENO);
    close(STDERR_FILENO);
    rlim_t seconds = (rlim_t)seconds_allowed(surface);
    setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});

    stl_file stl = {0};
    load(&stl, surface);
    tc_admesh_result result = repair(&stl, tc_diagonal(surface->points), tolerance);
    bool sent =
        !stl.error && send_all(channel, &result, sizeof result) &&
        send_all(channel, stl.facet_start, (size_t)stl.stats.number_of_facets * sizeof(stl_facet));
    _exit(sent ? 0 : 1);
}

static bool receive_result(tc_arena *arena, int channel, int patience, tc_admesh_result *result) {
    if (!receive_all(channel, result, sizeof *result, patience) || result->corners.count < 0)
        return false;
    int count = result->corners.count;
    stl_facet *facets = TC_NEW(arena, stl_facet, count / 3);
    result->corners.at = TC_NEW(arena, tc_vec3, count);
    if (tc_exhausted(arena) ||
        !receive_all(channel, facets, (size_t)(count / 3) * sizeof *facets, patience))
        return false;
    for (int side = 0; side < count; side++) {
        stl_vertex corner = facets[side / 3].vertex[side % 3];
        result->corners.at[side] = (tc_vec3){corner.x, corner.y, corner.z};
    }
    return true;
}

const char *tc_run_admesh(tc_arena *arena, const tc_surface *surface, double tolerance,
                          tc_admesh_result *result) {
    int ends[2];
    if (pipe(ends) != 0)
        return "no process could be started to repair it";
    pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        run_child(ends[1], surface, tolerance);
    }
    close(ends[1]);
    bool received =
        child > 0 && receive_result(arena, ends[0], 10 * seconds_allowed(surface), result);
    close(ends[0]);
    if (child < 0)
        return "no process could be started to repair it";
    if (!received)
        kill(child, SIGKILL);
    while (waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;
    return received ? NULL : "it is too tangled for the repair to finish";
}
