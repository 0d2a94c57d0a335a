/* The commands of segsim. argv[0] is the command's name, and the result is the exit status. */
#pragma once

enum exit_status {
    STATUS_PASSED = 0,
    STATUS_FAILED = 1,  /* an error diagnostic, a failed expectation or a golden mismatch */
    STATUS_REFUSED = 2, /* bad usage, unreadable input or unwritable output */
};

int command_run(int argc, char **argv);
int command_decode(int argc, char **argv);
int command_test(int argc, char **argv);
int command_diff(int argc, char **argv);
int command_panel(int argc, char **argv);
int command_chips(int argc, char **argv);
int command_explain(int argc, char **argv);
/* Starts segsim-view, segsim-exec or segsim-avr in place of this process. */
int command_sibling(int argc, char **argv);
