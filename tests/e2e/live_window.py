"""Runs a command that opens the live window, on a display of its own, and quits the window."""
import unittest

from harness import BUILD

needs_window = unittest.skipUnless((BUILD / "segsim-view").exists(), "the window was not built")

SCRIPT = """
    title=$1 ready=$2; shift 2
    "$@" & command=$!
    until [[ -e $ready ]] && xdotool search --onlyvisible --name "$title" >/dev/null; do
        kill -0 $command || exit 99
        sleep 0.1
    done
    while kill -0 $command 2>/dev/null; do
        xdotool mousemove 200 200 key ctrl+q
        sleep 0.2
    done
    wait $command
"""


def watch_and_quit(case, title, *command, ready=".", **how):
    """Quits once a window has this title and the file `ready` exists. Returns the output."""
    return case.call("xvfb-run", "--auto-servernum", "bash", "-c", SCRIPT, "bash", title, ready,
                     *command, **how).stdout
