"""segsim decode, replays of our own output, and agreement with sigrok."""
import json
import re

from harness import EXAMPLES, ROOT
from recordings import CaptureCase, SPI_NAMES, bus_lines, spi_wave, vcd

SCRIPTS = {
    "spi": "chip bu9795afv\nspi EA\nmode 3\nspi C8 00 12 34\nwait 1ms\nmode 0\nspi 04 A5 5A 0F\n",
    "i2c": "chip bu91797muf\ni2c 3E EA\ni2c 3E C8 00 12 34\nwait 1ms\ni2c-read 50 A5 5A\ni2c 3E\n",
}
BOARDS = [
    "chip bu9795afv\nsupply VDD 5V\nsupply VLCD 1.5V\nspi EA\nspi C8 00 12 34 0b1010\n"
    "wait 30ms\npin INHb 0\nwait 5ms\n",
    "chip bu9795afv\nclock 32000Hz\nspi EA\nspi E9 C8 00 12 34\nwait 40ms\n",
    "chip bu91797muf\ni2c 3E EA C8 00 12 34\nwait 20ms\npower off\nwait 50ms\npower on\n"
    "wait 1ms\ni2c 3E EA C8 02 56\n",
]
STATE = [
    "display_on",
    "duty",
    "bias",
    "inversion",
    "frame_hz",
    "address",
    "ddram",
    "blink_ram",
    "pixels",
]


class Listing(CaptureCase):
    def test_words(self):
        self.write(
            "a.seq", "chip bu91797muf\ni2c 3E EA\ni2c 3E C8 00 12 34\ni2c-read 50 AA\ni2c 3E 60\n"
        )
        listing = self.segsim("decode", "a.seq", status=1).stdout
        self.assertRegex(listing, r"0\.006 ms  i2c 3E EA\n +EA +ICSET +.*reset")
        self.assertRegex(listing, r"\n +00 +ADSET .*\n +12 34 +DDRAM +00h-03h = 1234\n")
        self.assertIn("i2c-read 50 AA  (another device)\n", listing)
        self.assertRegex(listing, r"i2c 3E 60\n(.*\n)? +error command.unknown")
        self.assertIn("FAIL: 4 transactions", listing)

    def test_the_manuals_example(self):
        command = "segsim decode docs/examples/blank.sr --chip bu91797muf"
        done = self.segsim(*command.split()[1:], cwd=ROOT)
        listing = done.stderr + done.stdout.split("\n\n")[0]
        self.assertIn(f"$ {command}\n{listing}", (ROOT / "docs" / "captures.md").read_text())

    def test_json(self):
        self.write("a.seq", "chip bu9795afv\nspi EA\nspi 82 04 12 0b101\n")
        listing = json.loads(self.segsim("decode", "a.seq", "--json").stdout)
        second = listing["transactions"][1]
        self.assertEqual(
            (second["bytes"], second["loose_bits"], second["time_ns"]),
            ([0x82, 4, 0x12], "101", 10000),
        )
        self.assertEqual(
            [step.get("name", step["kind"]) for step in second["steps"]],
            ["ADSET", "ADSET", "ddram", "diagnostic"],
        )
        self.assertEqual(
            [second["steps"][2][key] for key in ("address", "values", "bytes")], [4, "12", [0x12]]
        )
        self.assertEqual(listing["diagnostics"], self.state("a.seq")["diagnostics"])

    def test_a_diagnostic_after_a_year_keeps_its_nanoseconds(self):
        self.write("a.seq", "chip bu9795afv\nwait 1year\nwait 1ns\nspi E0\n")
        listing = json.loads(self.segsim("decode", "a.seq", "--json", status=1).stdout)
        self.assertEqual(listing["diagnostics"], self.state("a.seq", status=1)["diagnostics"])

    def test_a_long_transfer_loses_nothing(self):
        data = [0] + [number * 7 % 256 for number in range(1000)]
        line = "spi " + " ".join(f"{byte:02X}" for byte in data)
        self.write("a.seq", f"chip bu9795afv\n{line}\n")
        self.assertEqual(bus_lines(self.segsim("decode", "a.seq", "--script").stdout), [line])
        parts = json.loads(self.segsim("decode", "a.seq", "--json").stdout)["transactions"]
        self.assertEqual(sum((part["bytes"] for part in parts), []), data)
        written = "".join(step.get("values", "") for part in parts for step in part["steps"])
        self.assertEqual(written, bytes(data[1:]).hex())

    def test_usage(self):
        self.write("a.vcd", vcd(spi_wave(), SPI_NAMES))
        self.assertIn("--bus spi|i2c", self.refusal("decode", "a.vcd"))
        self.assertIn("neither spi nor i2c", self.refusal("decode", "a.vcd", "--bus", "uart"))
        self.assertIn(
            "has no i2c bus", self.refusal("decode", "a.vcd", "--bus", "i2c", "--chip", "bu9795afv")
        )


class Replays(CaptureCase):
    def assert_replays(self, script):
        """The script's VCD, and the script decoded from either, all end in the script's state."""
        first = self.state(script, "--vcd", "run.vcd", "--tail", "200ms")
        chip = ["--chip", first["chip"]]
        inputs = ["run.vcd"]
        for source in (script, "run.vcd"):
            inputs.append(
                self.write(
                    f"{len(inputs)}.seq", self.segsim("decode", source, *chip, "--script").stdout
                )
            )
        for source, tail in zip(inputs, ("0", "200ms", "0")):
            again = self.state(source, *chip, "--tail", tail)
            for key in STATE:
                self.assertEqual(again.get(key), first.get(key), f"{key} from {source}")
        self.assertEqual(again["time_ns"], first["time_ns"])

    def test_supplies_pins_and_clocks(self):
        for board in BOARDS:
            with self.subTest(board):
                self.assert_replays(self.write("board.seq", board))

    def test_rails_that_ramp_together_stay_together(self):
        lines = ["supply VDD 0V and VLCD 0V over 2ms", "wait 5ms", "supply VDD 3V", "pin INHb 0"]
        script = self.write("a.seq", "\n".join(["chip bu9795afv", *lines, "allow power.range"]))
        replay = self.segsim("decode", script, "--script").stdout
        self.assertEqual(replay.splitlines()[2:], lines)

    def test_a_key_read_in_a_capture_is_not_blamed_for_keys_that_it_cannot_hold(self):
        script = self.write("a.seq", "chip bu97501kv\nrate 250kHz\nspi 85 00 00 00 00\n")
        blame = "key.read-without-request"
        self.assertIn(blame, self.diagnostics(script, "--vcd", "a.vcd"))
        self.assertNotIn(blame, self.diagnostics("a.vcd", "--chip", "bu97501kv"))

    def test_the_reset_pin(self):
        example = (EXAMPLES / "bu97501kv.seq").read_text()
        lines = "\n".join(
            [
                "chip bu97501kv",
                *bus_lines(example),
                "wait 20ms",
                "pin RESB 0",
                "wait 2ms",
                "pin RESB 1",
            ]
        )
        self.assert_replays(self.write("reset.seq", lines))

    def test_every_chip(self):
        for chip in ("bu9795afv", "bu91797muf", "bu97931fv", "bu97941fv", "bu97501kv"):
            with self.subTest(chip):
                lines = bus_lines((EXAMPLES / f"{chip}.seq").read_text())
                self.assert_replays(self.write("start.seq", "\n".join([f"chip {chip}", *lines])))

    def test_a_script_keeps_the_times_of_transfers(self):
        for script in SCRIPTS.values():
            self.write("a.seq", script)
            self.write("b.seq", self.segsim("decode", "a.seq", "--script").stdout)
            first, again = (
                json.loads(self.segsim("decode", name, "--json").stdout)["transactions"]
                for name in ("a.seq", "b.seq")
            )
            self.assertEqual(
                [each["time_ns"] for each in again], [each["time_ns"] for each in first]
            )


class Sigrok(CaptureCase):
    DECODERS = {
        "spi": ["-P", "spi:cs=CSB:clk=SCL:mosi=SD", "-A", "spi=mosi-data"],
        "i2c": [
            "-P",
            "i2c:scl=SCL:sda=SDA",
            "-A",
            "i2c=address-read:address-write:data-read:data-write",
        ],
    }

    def sigrok(self, bus, *arguments):
        self.segsim("run", self.write("a.seq", SCRIPTS[bus]), "--vcd", "a.vcd", "--tail", "20us")
        return self.call("sigrok-cli", "-i", "a.vcd", "-I", "vcd:downsample=250", *arguments).stdout

    def test_its_decoders_agree_with_our_edges(self):
        for bus, script in SCRIPTS.items():
            sent = [word for line in bus_lines(script) for word in line.split()[1:]]
            self.assertEqual(
                re.findall(r": ([0-9A-F]{2})$", self.sigrok(bus, *self.DECODERS[bus]), re.M), sent
            )

    def test_we_read_its_conversions(self):
        for bus, script in SCRIPTS.items():
            self.sigrok(bus, "-o", "a.sr")
            files = [self.folder / "a.sr"]
            for form in (
                "vcd",
                "csv",
                "csv:time=true:label=channel:dedup=true",
                "csv:time=true:header=true:label=units",
            ):
                files.append(self.call("sigrok-cli", "-i", "a.sr", "-O", form).stdout)
            # Straight from a VCD, it states the rate on a line of its own and writes no times.
            files += [self.sigrok(bus, "-O", form) for form in ("csv", "csv:time=true")]
            ours = self.timed_bytes(self.folder / "a.vcd", bus)
            for content in files:
                self.assertEqual(self.decoded(content, bus), bus_lines(script))
                for (time, _), (wanted, _) in zip(self.timed_bytes(content, bus), ours):
                    self.assertAlmostEqual(time, wanted, delta=250)
