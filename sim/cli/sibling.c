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

int command_sibling(int argc, char **argv)
{
    (void)argc;
    const char *command = argv[0];
    char path[PATH_MAX];
    struct text text = text_in(path, sizeof path);
    add_program_folder(&text);
    text_add(&text, "segsim-%s", command);
    argv[0] = path;
    execvp(path, argv);
    if (errno != ENOENT)
        return refuse_with("cannot start %s: %s", path, strerror(errno));
    return refuse_with("`segsim %s` needs %s, which was not built; install %s and build again",
                       command, path, package_for(command));
}
