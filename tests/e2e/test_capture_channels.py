"""Finding the bus in a capture, and captures that start or end in the middle of things."""
import re
import shlex

from recordings import (
    CaptureCase,
    DDRAM,
    I2C_LINES,
    I2C_NAMES,
    SPI_LINES,
    SPI_NAMES,
    STEP,
    TRANSFERS,
    archive,
    i2c_wave,
    rewired,
    samples,
    sigrok_members,
    spi_wave,
    timed,
    vcd,
)

WAVE = spi_wave()
ANONYMOUS = ["D0", "D1", "D2", "D3", "D4"]


def beside_a_clock(wave):
    return timed(((*levels, at // 3 % 2), 1) for at, levels in enumerate(samples(wave)))


def cut(wave, start_ns):
    return timed((levels, 1) for levels in samples(wave)[start_ns // STEP:])


class Channels(CaptureCase):
    def test_common_names(self):
        for names in (
            ["CS#", "CLK", "MOSI"],
            ["nCS", "SCLK", "SDI"],
            ["ss", "sck", "din"],
            ["lcd_cs_n", "lcd_clk", "lcd_sda"],
        ):
            self.assertEqual(self.decoded(vcd(WAVE, names), "spi"), SPI_LINES)
            self.assertIn("by name: csb={},scl={},sd={}".format(*names), self.notices)

    def test_the_datasheets_names_need_no_remark(self):
        self.assertEqual(
            self.decoded(vcd(beside_a_clock(WAVE), ["CSB", "SCL", "SD", "clk"]), "spi"), SPI_LINES
        )
        self.assertEqual(self.notices, "")

    def test_jtag_is_taken_for_a_bus_only_when_asked(self):
        capture = self.write("jtag.vcd", vcd(WAVE, ["TMS", "TCK", "TDI"]))
        self.assertIn("no 3-wire (SPI) bus", self.refusal("decode", capture, "--bus", "spi"))
        self.segsim("decode", capture, "--bus", "spi", "--map", "scl=TCK")

    def test_behaviour(self):
        wave = rewired(
            beside_a_clock(WAVE), lambda cs, clock, data, free: (free, data, 1, cs, clock)
        )
        self.assertEqual(self.decoded(vcd(wave, ANONYMOUS), "spi"), SPI_LINES)
        self.assertIn("by behaviour: csb=D3,scl=D4,sd=D1", self.notices)
        wave = rewired(
            beside_a_clock(i2c_wave()), lambda clock, data, free: (free, data, clock, clock)
        )
        self.assertEqual(self.decoded(vcd(wave, ANONYMOUS), "i2c"), I2C_LINES)
        self.assertIn("by behaviour: scl=D2,sda=D1", self.notices)

    def test_a_doubt_lists_edges_and_maps_to_copy(self):
        content = vcd(
            rewired(WAVE, lambda cs, clock, data: (cs, clock, data, 1 - data)),
            ["a#", "b", "c", "d"],
        )
        message = self.refused(content, "spi")
        self.assertRegex(message, rf"{16 * sum(map(len, TRANSFERS))}  b\n")
        maps = re.findall("--map .*", message)
        self.assertEqual(len(maps), 2)
        self.assertEqual(self.decoded(content, "spi", *shlex.split(maps[0])), SPI_LINES)
        self.assertEqual(self.decoded(content, "spi", "--map", "sd=c"), SPI_LINES)

    def test_the_wrong_bus_is_named(self):
        self.assertIn(
            "no I2C bus was found in it; it seems to hold SPI",
            self.refused(vcd(WAVE, SPI_NAMES), "i2c"),
        )
        self.assertIn("it seems to hold I2C", self.refused(vcd(i2c_wave(), I2C_NAMES), "spi"))

    def test_a_counter_is_no_bus(self):
        counter = timed((tuple(count >> bit & 1 for bit in range(5)), 1) for count in range(500))
        for bus in ("spi", "i2c"):
            self.assertIn("bus was found in it", self.refused(vcd(counter, ANONYMOUS), bus))

    def test_scopes_and_aliases(self):
        content = vcd(WAVE, SPI_NAMES).replace(
            "$upscope",
            '$scope task dut $end $var wire 1 " SCK $end $var reg 1 % CS $end '
            "$upscope $end $upscope",
        )
        self.assertEqual(self.decoded(content, "spi"), SPI_LINES)
        self.assertEqual(
            self.decoded(content, "spi", "--map", "CS = top.CS, sck=dut.sck"), SPI_LINES
        )
        self.assertIn(
            'name one of "top.CS", "top.dut.CS"', self.refused(content, "spi", "--map", "csb=CS")
        )

    def test_mistakes_in_a_map(self):
        mistakes = {
            "csb=MOSY": 'did you mean "MOSI"',
            "led=CS": "the pins are csb scl sd",
            "csb": "is not PIN=CHANNEL",
            "csb=CS,scl=CS": "two lines of the bus",
        }
        for names, message in mistakes.items():
            self.assertIn(message, self.refused(vcd(WAVE, SPI_NAMES), "spi", "--map", names))

    def test_other_pins_are_taken_by_name_unless_refused(self):
        self.write("a.vcd", vcd(rewired(WAVE, lambda *bus: (*bus, 0)), [*SPI_NAMES, "inh_b"]))
        self.assertIn("init.display-never-on", self.diagnostics("a.vcd", "--chip", "bu9795afv"))
        self.assertNotIn(
            "init.display-never-on",
            self.diagnostics("a.vcd", "--chip", "bu9795afv", "--map", "inhb=none"),
        )


class MidRun(CaptureCase):
    REFRESHES = spi_wave([[0x00, 0xEA, 0x99], [0x04, 0x56]])

    def ddram(self, wave):
        self.write("a.sr", archive(sigrok_members(wave, SPI_NAMES)))
        return self.state("a.sr", "--chip", "bu9795afv")["ddram"][:6]

    def test_a_capture_triggered_on_csb_keeps_its_first_transfer(self):
        self.assertEqual(self.ddram(cut(self.REFRESHES, 8 * STEP)), "ea9956")

    def test_the_rest_of_a_transfer_is_not_taken_for_commands(self):
        for bits_lost in (3, 8):
            self.assertEqual(self.ddram(cut(self.REFRESHES, (14 + 4 * bits_lost) * STEP)), "xxxx56")

    def test_i2c_waits_for_a_start(self):
        for start_ns in (20 * STEP, 100 * STEP):
            self.assertEqual(
                self.decoded(vcd(cut(i2c_wave(), start_ns), I2C_NAMES), "i2c"), I2C_LINES[1:]
            )

    def test_a_cut_end_is_listed_and_not_blamed(self):
        content = vcd(WAVE[:-10], SPI_NAMES)
        self.assertRegex(self.decoded(content, "spi")[-1], "^spi 04 A5 5A 0b0000")
        self.assertNotIn("bus.partial-byte", self.diagnostics("capture", "--chip", "bu9795afv"))

    def test_an_init_script_goes_first(self):
        self.write("late.vcd", vcd(spi_wave([[0x00, 0x12, 0x34], TRANSFERS[2]]), SPI_NAMES))
        self.assertIn(
            "segsim run init.seq late.vcd",
            self.segsim("run", "late.vcd", "--chip", "bu9795afv").stdout,
        )
        state = self.state(self.write("init.seq", "chip bu9795afv\nspi EA\nspi C8\n"), "late.vcd")
        self.assertEqual((state["display_on"], state["ddram"][:10]), (True, DDRAM))

    def test_the_sample_period_excuses_what_it_cannot_resolve(self):
        """At 10 MS/s SCL cycles in 400 ns, the limit. At 12.5 MS/s one more sample covers the
        shortfall, and at 20 MS/s it does not."""
        self.write("a.sr", archive(sigrok_members(WAVE, SPI_NAMES)))
        for rate, wanted, status in (
            ("10MHz", set(), 0),
            ("12.5MHz", {"timing.unresolved"}, 0),
            ("20MHz", {"timing.tSCYC"}, 1),
        ):
            found = self.diagnostics(
                "a.sr", "--chip", "bu9795afv", "--sample-rate", rate, status=status
            )
            self.assertEqual(
                {"timing.tSCYC", "timing.unresolved" if status == 0 else ""} & set(found), wanted
            )
        self.segsim(
            "run",
            "a.sr",
            "--chip",
            "bu9795afv",
            "--sample-rate",
            "12.5MHz",
            "--resolution",
            "1ns",
            status=1,
        )
