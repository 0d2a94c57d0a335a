"""`segsim diff`."""
import harness
from clock_drivers import BU9795AFV, digits

FIRST = """$timescale 1ns $end $scope module top $end
$var wire 1 ! clk $end $var real 64 " COM0 $end $var wire 2 # bus [1:0] $end
$upscope $end $enddefinitions $end
#0 0! r0 " b00 #
#1000 1! r1.1 "
#2000 0! b10 #
#3000
"""
# The same signals as another writer might put them.
SECOND = """$timescale 100ps $end $scope module tb $end $scope module dut $end
$var wire 1 a bus [0] $end $var wire 1 b bus [1] $end
$var real 1 volts com0 $end $var reg 1 c CLK $end
$upscope $end $upscope $end $enddefinitions $end
#0 $dumpvars 0a 0b r0.0 volts 1c 0c $end
#5000 0c
#10000 r1.10000002 volts 1c
#20000 1b 0c
#30000
"""


class Diff(harness.Case):
    def diff(self, second, *options, status=0, first=FIRST):
        self.write("a.vcd", first)
        self.write("b.vcd", second)
        done = self.segsim("diff", "a.vcd", "b.vcd", *options, status=status)
        return done.stdout + done.stderr

    def test_scopes_order_identifiers_and_timescales_do_not_matter(self):
        self.assertIn("4 signals alike", self.diff(SECOND))

    def test_a_level_that_differs_is_located(self):
        self.assertIn("at 1 us, COM0 is 1.1 in a.vcd and 2.2 in b.vcd",
                      self.diff(SECOND.replace("r1.10000002", "r2.2"), status=1))
        self.assertIn("at 2 us, bus[1] is 1 in a.vcd and z in b.vcd",
                      self.diff(SECOND.replace("1b", "zb"), status=1))

    def test_an_edge_may_move_by_the_tolerance_and_no_more(self):
        late = SECOND.replace("#20000", "#20500")
        self.diff(late, "--tolerance", "50ns")
        self.assertIn("50 ns late", self.diff(late, "--tolerance", "49ns", status=1))

    def test_a_pulse_shorter_than_the_tolerance_still_counts(self):
        self.diff(SECOND.replace("#5000 0c", "#5000 1a #5010 0a"), "--tolerance", "50ns", status=1)

    def test_an_edge_at_the_last_instant_counts(self):
        self.diff(SECOND + "1a\n", "--tolerance", "50ns", status=1)

    def test_renamed_signals_are_paired_by_their_waveforms(self):
        renamed = SECOND.replace("CLK", "D0").replace("com0", "A0")
        self.assertIn("clk=D0, COM0=A0", self.diff(renamed))
        self.diff(renamed.replace("#20000", "#20500"), status=1)
        self.diff(renamed, "--map", "clk=A0,COM0=D0", status=1)

    def test_signals_that_swap_names_differ(self):
        self.diff(SECOND.replace("a bus [0]", "a bus [1]").replace("b bus [1]", "b bus [0]"),
                  status=1)

    def test_a_signal_in_one_file_only_differs_unless_excused(self):
        more = SECOND.replace("$var reg", "$var wire 1 e extra $end $var reg")
        self.assertIn("only in b.vcd: extra", self.diff(more, status=1))
        self.diff(more, "--common")
        self.diff(more, "--ignore", "ext*")

    def test_bad_input_is_refused(self):
        self.assertIn("not a VCD", self.diff("chip bu9795afv\n", status=2))
        self.assertIn("b.vcd:10", self.diff(SECOND + "#5 1a\n", status=2))
        self.assertIn("nothing", self.diff(SECOND, "--map", "clk=nothing", status=2))
        self.assertIn("4096", self.diff(SECOND.replace("1 a bus [0]", "20000 a bus"), status=2))

    def test_two_runs_differ_on_the_pin_that_changed(self):
        for name, text in ("a", "1034"), ("b", "1834"):
            self.segsim("run", "-", "--vcd", f"{name}.vcd", input=BU9795AFV.start(digits(text)))
        self.segsim("diff", "a.vcd", "-", input=(self.folder / "a.vcd").read_text())
        said = self.segsim("diff", "a.vcd", "b.vcd", "--ignore", "SD", status=1).stdout
        self.assertIn("SEG7 is 1.1 in a.vcd and 3.3 in b.vcd", said)
        self.assertIn("FAIL: 1 of", said)
