/* stopwatch COUNT PROGRAM...: runs it COUNT times in turn, and prints the seconds and the peak KiB.
 * A process this small leaves no memory of its own in its children's peak. */
#include "tests/bench/workload.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>

extern char **environ;

int main(int argc, char **argv)
{
    if (argc < 3)
        return EXIT_FAILURE;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, 1, "/dev/null", O_WRONLY, 0);

    double start = seconds_now();
    for (long left = strtol(argv[1], NULL, 10); left > 0; left--) {
        pid_t child;
        int status;
        if (posix_spawnp(&child, argv[2], &actions, NULL, argv + 2, environ) != 0 ||
            waitpid(child, &status, 0) != child || status != 0) {
            fprintf(stderr, "%s failed\n", argv[2]);
            return EXIT_FAILURE;
        }
    }
    double seconds = seconds_now() - start;
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    printf("%.6f %ld\n", seconds, usage.ru_maxrss);
    return EXIT_SUCCESS;
}
