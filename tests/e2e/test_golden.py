"""Goldens through `segsim run`: the file, the two matches, and what a mismatch says."""
import random
import re
import shutil

import harness
from clock_drivers import BU9795AFV, DRIVERS, digits
from unpack import unpack_golden, unpack_vcd

START = BU9795AFV.start(digits("1034"))


class GoldenCase(harness.Case):
    def record(self, script, *options):
        self.write("a.seq", script)
        self.segsim("run", "a.seq", "--golden", "a.golden", "--update", *options)
        return (self.folder / "a.golden").read_text()

    def compare(self, script, *options, status=0):
        self.write("b.seq", script)
        done = self.segsim("run", "b.seq", "--golden", "a.golden", *options, status=status)
        return done.stdout + done.stderr


class PlantedChanges(GoldenCase):
    def test_waveform_catches_all_and_display_those_that_change_the_picture(self):
        chance = random.Random(6)
        wanted = {"waveform": {}, "display": {}}
        for driver in DRIVERS:
            for case in range(3):
                for name, changes_picture in self.plant(driver, chance, f"{driver.chip}-{case}"):
                    wanted["waveform"][name] = "PASS" if name.endswith("none.seq") else "FAIL"
                    wanted["display"][name] = "FAIL" if changes_picture else "PASS"
        self.segsim("test", *self.folder.glob("*-none.seq"), "--update")
        for match, results in wanted.items():
            out = self.segsim("test", ".", "--match", match, status=1).stdout
            found = re.findall(r"^(PASS|FAIL): \./(\S+)", out, re.M)
            self.assertEqual({name: result for result, name in found}, results)
            self.assertEqual(out.count(f"the {match} differs"), [*results.values()].count("FAIL"))

    def plant(self, driver, chance, name):
        first, second = (digits(f"{number}") for number in chance.sample(range(1000, 10000), 2))
        usual = {"data": second, "wait": chance.randrange(200, 400),
                 "other_rate": chance.random() < 0.5, "frame_inversion": chance.random() < 0.5}
        flipped = list(second)
        flipped[chance.randrange(4)] ^= 2 << chance.randrange(7)
        changes = {
            "none": {},
            "bit": {"data": flipped},
            "rate": {"other_rate": not usual["other_rate"]},
            "inversion": {"frame_inversion": not usual["frame_inversion"]},
            "late": {"wait": usual["wait"] + chance.randrange(20, 60)},
        }
        for kind, change in changes.items():
            plan = {**usual, **change}
            self.write(f"{name}-{kind}.seq",
                       driver.start(first, plan["other_rate"], plan["frame_inversion"])
                       + f"wait {plan['wait']}ms\n" + driver.write(plan["data"])
                       + f"wait {600 - plan['wait']}ms\ngolden {name}.golden\n")
            yield f"{name}-{kind}.seq", kind == "bit"


class File(GoldenCase):
    def test_holds_the_levels_and_the_frames_of_the_datasheet(self):
        golden = self.record(START, "--tail", "1.001s")
        self.assertTrue(golden.startswith("segsim golden 1\nchip bu9795afv\n"))
        self.assertIn('main "1034"', golden)
        self.assertIn("volts 0 1.1 2.2 3.3\n  03212121 COM0\n  21032121 COM1\n", golden)
        self.assertRegex(golden, r"wave \d frames 80\n")

    def test_unpacks_to_the_edges_of_the_vcd(self):
        upsets = ["supply VDD 3.1V over 7ms", "supply VDD 3.3V", "flip ddram 05 COM1", "wait 300ms"]
        extras = {
            "bu9795afv": ["spi C0", "spi C8", "spi CC", "spi F3", "spi A6", "pin INHb 0",
                          "pin INHb 1", "clock 32768Hz\nspi E9"],
            "bu97931fv": ["spi 82 09", "spi 82 04", "spi 81 0A", "spi 88 02 9A 03", "spi 84 07"],
            "bu97501kv": ["spi A0\nkey 7 down", "spi 85 00 00 00 00", "spi C8", "spi D2", "spi 91",
                          "spi 90"],
        }
        chance = random.Random(3)
        for driver in DRIVERS[::2]:
            for oscillator in "typ", "max":
                statements = 2 * (upsets + extras[driver.chip])
                chance.shuffle(statements)
                self.write("a.seq", driver.start(digits("1234")) + "".join(
                    f"wait {chance.randrange(1, 60000)}us\n{line}\n" for line in statements))
                options = ["--golden", "a.golden", "--oscillator", oscillator,
                           "--allow", "power.order,power.range"]
                self.segsim("run", "a.seq", "--update", "--vcd", "a.vcd", *options)
                self.segsim("run", "a.seq", *options)
                self.assert_same_edges(unpack_golden((self.folder / "a.golden").read_text()),
                                       unpack_vcd((self.folder / "a.vcd").read_text()))

    def assert_same_edges(self, golden, vcd):
        self.assertGreater(len(golden), 30)
        for pin, edges in golden.items():
            self.assertEqual([level for _, level in edges], [level for _, level in vcd[pin]], pin)
            self.assertLess(max(abs(a[0] - b[0]) for a, b in zip(edges, vcd[pin])), 5, pin)

    def test_is_100_times_smaller_than_the_vcd(self):
        for driver in DRIVERS:
            script = driver.start(digits("1234")) + "wait 5s\n" + driver.write(digits("1235"))
            golden = self.record(script + "wait 5s\n", "--vcd", "a.vcd")
            self.assertLess(100 * len(golden), (self.folder / "a.vcd").stat().st_size)

    def test_is_the_same_whether_or_not_steady_time_is_skipped(self):
        chance = random.Random(9)
        for driver in DRIVERS:
            for frame_inversion in False, True:
                script = driver.start(digits("0000"), chance.random() < 0.5, frame_inversion)
                for _ in range(8):
                    script += f"wait {chance.randrange(1, 200000)}us\n"
                    script += driver.write(digits(f"{chance.randrange(10000):04}"))
                options = ["--oscillator", chance.choice(["min", "max"])]
                self.assertEqual(self.record(script, *options),
                                 self.record(script, *options, "--vcd", "/dev/null"))
                self.compare(script, *options)

    def test_a_steady_year_is_stored_and_compared_as_one_line(self):
        script = "wait {}\n" + START + "wait 1year\n"
        self.assertIn(f"frames {80 * (365 * 86400 + 1)}\n",
                      self.record(script.format("1ms"), "--tail", "1.001s"))
        self.compare(script.format("1.5ms"), "--tail", "1.001s", "--tolerance", "500us")
        slower = script.format("1ms").replace("spi A2", "spi AA")
        self.assertRegex(self.compare(slower, status=1), r"over \d+ edges")

    def test_too_many_changes_are_refused(self):
        self.write("a.seq", START + "spi F3\nwait 1year\n")
        self.assertIn("100000", self.refusal("run", "a.seq", "--golden", "a.golden", "--update"))
        self.write("a.seq", DRIVERS[2].start([]) + "spi 8A 01 00 98 02\nwait 1year\n")
        self.assertIn("LED", self.refusal("run", "a.seq", "--golden", "a.golden", "--update"))
        self.assertFalse((self.folder / "a.golden").exists())

    def test_reads_as_a_checkout_or_an_editor_leaves_it(self):
        golden = self.record(START)
        for form in (golden.replace("\n", "\r\n").encode(), golden.encode("utf-8-sig"),
                     golden.encode("utf-16"), golden.replace("\n", " \n").encode(),
                     f"# approved\n{golden}".rstrip().encode()):
            self.write("a.golden", form)
            self.compare(START)

    def test_damage_is_refused_with_its_line(self):
        golden = self.record(START)
        for old, new, cause in [
            ("golden 1", "golden 2", "newer segsim"),
            ("segsim golden", "chip", "not a golden"),
            ("\ndrive", "\n<<<<<<< HEAD\ndrive", "conflict"),
            ("03212121 COM0", "03912121 COM0", "digits from 0 to 3"),
            ("03212121 COM0", "03212121 COM9", "COM9"),
            ("21032121 COM1", "210321 COM1", "one length"),
            ("wave 2 frames", "wave 9 frames", "no such wave"),
            ("frames 40", "frames 4000000000000", "no time"),
            ("\nend ", "\nend 0 #", "no time"),
            (golden[golden.index("\nend "):], "", "cut short"),
        ]:
            with self.subTest(new):
                self.assertIn(old, golden)
                self.write("a.golden", golden.replace(old, new, 1))
                self.assertRegex(self.compare(START, status=2), rf"a\.golden:\d+: .*{cause}")


class Updating(GoldenCase):
    def test_a_missing_golden_fails_with_the_command_that_makes_it(self):
        command = re.search(r"run: segsim (.*)", self.compare(START, "--vdd", "3V", status=1))[1]
        self.segsim(*command.split())
        self.compare(START, "--vdd", "3V")

    def test_replaces_whatever_was_there(self):
        for junk in b"", b"\0\xff", b"segsim golden 99\n":
            self.write("a.golden", junk)
            self.record(START)
            self.compare(START)

    def test_keeps_the_golden_when_the_input_is_unreadable(self):
        golden = self.record(START)
        self.compare(START + "spi 00 FF\nwait 1s\nplay absent.vcd\n", "--update", status=2)
        self.assertEqual((self.folder / "a.golden").read_text(), golden)


class Matching(GoldenCase):
    def test_tolerance_is_exact(self):
        self.record(START)
        late = "wait 5us\n" + START
        self.compare(late, "--tolerance", "5us")
        self.assertIn("5 us late", self.compare(late, "--tolerance", "4999ns", status=1))

    def test_drift_fails_where_it_outgrows_the_tolerance(self):
        # 1 Hz in 40960 drifts by 1 ms in 40.96 s.
        self.record(START + "wait 1h\n")
        options = ["--oscillator", "40961", "--tolerance"]
        self.assertRegex(self.compare(START + "wait 1h\n", *options, "1ms", status=1),
                         r"first +at 40\.9[56]")
        self.compare(START + "wait 1h\n", *options, "90ms")

    def test_traffic_that_changes_no_output_is_no_difference(self):
        self.record(START + "wait 100ms\n", "--oscillator", "40001")
        self.compare(START + "spi A1\nwait 100ms\n", "--oscillator", "40001")

    def test_a_longer_run_differs(self):
        self.record(START)
        self.assertRegex(self.compare(START + "wait 1s\n", status=1), r"lasts 1\.5.*expected 500")

    def test_half_written_pictures_do_not_count(self):
        self.record(START + "wait 1s\n" + BU9795AFV.write(digits("56")))
        self.compare(START + "wait 1s\nspi 04 00 00 00 00\nwait 30ms\nspi 04 B6\nwait 30ms\n"
                     "spi 06 BE\n", "--match", "display")

    def test_leds_ports_and_key_requests_are_compared(self):
        read_key = "spi A0\nkey 1 down\nwait 16ms\nkey 1 up\nwait {}ms\nspi 85"
        for driver, usual, changed, pin in [
            (DRIVERS[3], "spi 85 05", "spi 85 01", "LED3 is 0, expected 1"),
            (DRIVERS[2], "spi 8A 01 00 98 02", "spi 8A 01 01 98 02", "LED is 1, expected 0"),
            (DRIVERS[2], "spi 88 01 9A 01", "spi 88 01 9A 00", "SEG27/GPO0 is 0 V"),
            (DRIVERS[4], read_key.format(20), read_key.format(21), "DO is 0, expected 1"),
        ]:
            with self.subTest(pin):
                start = driver.start(digits("1234"))
                self.record(f"{start}{usual}\n")
                self.compare(f"{start}{usual}\n")
                self.assertIn(pin, self.compare(f"{start}{changed}\n", status=1))

    def test_another_chip_differs(self):
        self.record(START)
        self.assertIn("of a BU9795AFV", self.compare(DRIVERS[1].start(digits("1034")), status=1))


class Explaining(GoldenCase):
    def test_a_wrong_bit_is_traced_to_its_element_and_its_transfer(self):
        self.record(START)
        for match in "waveform", "display":
            said = self.compare(BU9795AFV.start(digits("1834")), "--match", match, status=1)
            self.assertEqual(said.count("main digit 2, segment g: lit, expected off"), 1)
            self.assertIn('shows main "1834"; expected main "1034"', said)
            self.assertRegex(said, r"address 07h, .* b\.seq:4: spi 04 60 FE")
            self.assertEqual("SEG7 is 3.3 V, expected 1.1 V" in said, match == "waveform")

    def test_a_wrong_setting_is_named_with_its_command(self):
        self.record(START)
        said = self.compare(BU9795AFV.start(digits("1034"), other_rate=True), status=1)
        self.assertRegex(said, r'DISCTL is "71 Hz.*expected "80 Hz.*\n.*b\.seq:5: spi AA')
        self.assertIn("display match would pass", said)

    def test_extra_and_missing_pictures_are_told_apart(self):
        more = START + "wait 1s\n" + BU9795AFV.write(digits("1035"))
        self.record(START)
        self.assertIn("one too many", self.compare(more, "--match", "display", status=1))
        self.record(more)
        self.assertIn("never comes", self.compare(START, "--match", "display", status=1))

    def test_the_actual_golden_and_a_picture_stay_until_the_next_pass(self):
        self.record(START)
        wrong = BU9795AFV.start(digits("1834"))
        self.compare(wrong, status=1)
        self.assertEqual((self.folder / "a.golden.png").read_bytes()[:4], b"\x89PNG")
        shutil.copy(self.folder / "a.golden.actual", self.folder / "a.golden")
        self.compare(wrong)
        self.assertEqual([*self.folder.glob("a.golden.*")], [])


class Examples(harness.Case):
    def test_every_example_matches_its_golden(self):
        shutil.copytree(harness.EXAMPLES, self.folder / "examples")
        self.segsim("test", "examples/goldens")

    def test_every_example_has_a_golden(self):
        guards = [*(harness.EXAMPLES / "goldens").glob("*.seq")]
        guarded = {(guard.parent / re.search(r"^include (\S+)", guard.read_text(), re.M)[1])
                   .resolve() for guard in guards}
        scripts = {path for path in harness.EXAMPLES.rglob("*.seq")
                   if re.search(r"^chip ", path.read_text(), re.M)}
        self.assertEqual(scripts - guarded, set(), "docs/ci.md says how to guard an example")
