#!/bin/sh
# usage: man_page.sh SEGSIM OUTPUT
# Writes the manual page from the program's own help, so that the two cannot disagree.
set -eu
segsim=$1

# Turns one command's help into roff: its own part, or with "shared" the other groups of options.
to_roff() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/^[.']/\\\\\\&&/" | awk -v shared="${1:-}" '
        function end_example() { if (in_example) print ".fi\n.RE"; in_example = 0 }
        BEGIN { wanted = !shared }
        /^usage: / { if (wanted) print ".SS " substr($0, 8); next }
        /^[A-Z][a-z ]*:$/ {
            end_example()
            wanted = ($0 == "Options:" || $0 == "Examples:" || $0 == "Commands:") == !shared
            if (wanted && shared) print ".SS " substr($0, 1, length($0) - 1)
            if (wanted && $0 == "Examples:") { print ".PP\n.RS\n.nf"; in_example = 1 }
            next
        }
        !wanted || /^$/ { next }
        in_example { print substr($0, 3); next }
        /^  [^ ]/ {
            line = substr($0, 3)
            gap = index(line "  ", "  ")
            print ".TP\n.B " substr(line, 1, gap - 1)
            $0 = substr(line, gap)
        }
        { sub(/^ +/, ""); if ($0 != "") print }
        END { end_example() }
    '
}

{
    cat <<END
.TH SEGSIM 1 "" "$("$segsim" --version)"
.SH NAME
segsim \\- simulate ROHM segment\\-LCD drivers at their pins
.SH SYNOPSIS
.B segsim
.I COMMAND
.RI [ ARGUMENT ]...
.SH DESCRIPTION
.B segsim
plays scripts, logic\\-analyser captures, Linux programs and AVR firmware into a model of the
BU9795AFV, BU91797MUF, BU97931FV, BU97941FV or BU97501KV.
It shows what the glass would, writes waveforms and pictures, compares them with goldens,
and says what the driver does wrong.
.SH COMMANDS
END
    for command in $("$segsim" --help | sed -n 's/^  \([a-z][a-z]*\)  .*/\1/p'); do
        "$segsim" "$command" --help 2>/dev/null | to_roff
    done
    printf '.SH SHARED OPTIONS\nThe help of each command says which of these it takes.\n'
    "$segsim" run --help | to_roff shared
    cat <<'END'
.SH EXIT STATUS
.TP
.B 0
The run passed.
.TP
.B 1
An error diagnostic, a failed expectation, a golden mismatch, or a failure of the program under test.
Requested outputs are still written.
.TP
.B 2
Bad usage, or a file that cannot be read or written.
.SH ENVIRONMENT
.TP
.B NO_COLOR
Turns off colour on a terminal.
.SH SEE ALSO
The manual and its examples are installed in
.IR share/doc/segsim .
END
} >"$2"
