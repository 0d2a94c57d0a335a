#include "sim/cli/program.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { NARROWEST_COLUMNS = 40, WIDEST_COLUMNS = 100, USUAL_COLUMNS = 80 };

/* Unfinished outputs have no name yet, so dying is all the clean-up that they need. */
static void end_with_message(int number)
{
    static const char interrupted[] = "\nsegsim: interrupted; no unfinished file was kept\n";
    static const char unread[] = "segsim: cannot write: the pipe was closed\n";
    signal(number, SIG_DFL);
    ssize_t written = number == SIGPIPE ? write(STDERR_FILENO, unread, sizeof unread - 1)
                                        : write(STDERR_FILENO, interrupted, sizeof interrupted - 1);
    (void)written;
    if (number == SIGPIPE)
        _exit(STATUS_REFUSED);
    raise(number);
}

/* The write then fails and is reported. Unlike SIG_IGN, a child does not inherit this. */
static void let_write_fail(int number)
{
    (void)number;
}

static void handle_unless_ignored(int number, void (*handler)(int))
{
    struct sigaction action;
    if (sigaction(number, NULL, &action) != 0 || action.sa_handler == SIG_IGN)
        return;
    action = (struct sigaction){.sa_handler = handler};
    sigaction(number, &action, NULL);
}

int program_main(int (*command)(int argc, char **argv), int argc, char **argv)
{
    handle_unless_ignored(SIGINT, end_with_message);
    handle_unless_ignored(SIGTERM, end_with_message);
    handle_unless_ignored(SIGPIPE, end_with_message);
    handle_unless_ignored(SIGXFSZ, let_write_fail);
    int status = command(argc, argv);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != STATUS_REFUSED)
        return refuse_with("cannot write standard output: %s", strerror(errno));
    return status;
}

void add_program_folder(struct text *path)
{
    char own[PATH_MAX];
    ssize_t length = readlink("/proc/self/exe", own, sizeof own);
    while (length > 0 && own[length - 1] != '/')
        length--;
    text_add(path, "%.*s", (int)MAX_OF(length, 0), own);
}

int refuse(const struct error *error)
{
    /* A message may quote a file's bytes, which must not steer the terminal. */
    struct error shown = *error;
    for (char *byte = shown.message; *byte; byte++)
        if ((unsigned char)*byte < ' ' && *byte != '\n' && *byte != '\t')
            *byte = '?';
    fflush(stdout);
    fprintf(stderr, "segsim: %s\n", shown.message);
    return STATUS_REFUSED;
}

int refuse_with(const char *format, ...)
{
    struct error error;
    struct text message = text_in(error.message, sizeof error.message);
    TEXT_ADD_ARGUMENTS(&message, format);
    return refuse(&error);
}

struct report_style terminal_style(FILE *stream)
{
    if (!isatty(fileno(stream)))
        return (struct report_style){0};
    const char *no_color = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    struct winsize size = {0};
    if (ioctl(fileno(stream), TIOCGWINSZ, &size) != 0 || size.ws_col < NARROWEST_COLUMNS)
        size.ws_col = USUAL_COLUMNS;
    return (struct report_style){
        .color = !(no_color && no_color[0]) && terminal && strcmp(terminal, "dumb") != 0,
        .columns = MIN_OF(size.ws_col, WIDEST_COLUMNS),
    };
}
