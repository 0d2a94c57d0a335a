/* The commands that need SDL2, GLib or simavr are programs of their own, so that segsim starts
 * quickly and runs where those libraries are missing. */
#include "sim/cli/program.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

static const struct {
    const char *command;
    const char *package;
} needs[] = {
    {"view", "libsdl2-dev"},
    {"exec", "libumockdev-dev"},
    {"avr", "libsimavr-dev"},
};

static const char *package_for(const char *command)
{
    for (size_t i = 0; i < COUNT_OF(needs); i++)
        if (strcmp(needs[i].command, command) == 0)
            return needs[i].package;
    return "its libraries";
}

/* Where the system cannot say which file this program is, the bare name is left to PATH. */
static void locate_sibling(const char *command, struct text *path)
{
    char own[PATH_MAX];
    ssize_t length = readlink("/proc/self/exe", own, sizeof own);
    while (length > 0 && own[length - 1] != '/')
        length--;
    text_add(path, "%.*ssegsim-%s", (int)MAX_OF(length, 0), own, command);
}

int command_sibling(int argc, char **argv)
{
    (void)argc;
    const char *command = argv[0];
    char path[PATH_MAX];
    struct text text = text_in(path, sizeof path);
    locate_sibling(command, &text);
    argv[0] = path;
    execvp(path, argv);
    if (errno != ENOENT)
        return refuse_with("cannot start %s: %s", path, strerror(errno));
    return refuse_with("`segsim %s` needs %s, which was not built; install %s and build again",
                       command, path, package_for(command));
}
