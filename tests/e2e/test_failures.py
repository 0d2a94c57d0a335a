"""What goes wrong around segsim, for every command. test_run.py has more for `run` alone."""
import os
import re
import resource
import shutil
import signal
import subprocess

from harness import BUILD, EXAMPLES, SEGSIM, Case

SCRIPT = 'chip bu9795afv\npanel a.json\nspi EA C8 04 06 7D 5E C6 E0\nexpect text main "12:34"\n'
CSV = "Time [s],CSB,SCL,SD\n0,1,0,0\n0.5,0,0,1\n1.5,0,1,1\n2.25,1,0,1\n"
IMPORT = "panel import pins.csv --chip bu9795afv --map 1..4=COM0..COM3,5..13=SEG4..SEG12"

PRINTING = ["run a.seq --json", "run a.csv --chip bu9795afv", "decode a.vcd --bus spi --json",
            "decode a.seq --script", "diff a.vcd a.vcd", "test a.seq --jobs 1", IMPORT,
            "panel check a.json", "panel header a.json", "chips bu97931fv", "explain timing.tSCYC"]
# Each replaces the file "out".
WRITING = ["run a.seq --tail 50ms --vcd out", "run a.seq --golden out --update",
           "test a.seq --jobs 1 --junit out"]
DRAWING = ["run a.seq --png out", "run a.seq --svg out", "run a.seq --tail 0 --gif out",
           "panel check a.json --svg out"]


def preloading(name, **variables):
    return {**os.environ, "LD_PRELOAD": str(BUILD / "tests" / f"lib{name}.so"),
            "ASAN_OPTIONS": "verify_asan_link_order=0", **variables}


class FailureCase(Case):
    def setUp(self):
        super().setUp()
        shutil.copy(EXAMPLES / "panels" / "pins.csv", self.folder)
        self.write("a.json", self.segsim(*IMPORT.split()).stdout)
        self.write("a.seq", SCRIPT)
        self.write("a.csv", CSV)
        self.segsim("run", "a.seq", "--tail", "0", "--vcd", "a.vcd")
        self.out = self.write("out", "old")
        self.before = self.files()

    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}

    def attempt(self, command, **options):
        """Runs a command that may pass or fail, with "out" as it was at first."""
        self.out.write_text("old")
        options = {"stdout": subprocess.PIPE, "timeout": 240, **options}
        return subprocess.run([SEGSIM, *command.split()], cwd=self.folder, errors="replace",
                              stderr=subprocess.PIPE, **options)

    def results(self, done):
        """All that a command gave, but for how long it took."""
        return [re.sub(r'time="[\d.]+"|in [\d.]+ m?s', "", text)
                for text in (done.stdout, self.out.read_text("latin-1"))]

    def assert_refused(self, done, pattern):
        self.assertEqual(done.returncode, 2, done.stderr)
        self.assertRegex((done.stdout or "") + done.stderr, pattern)
        self.assertEqual(self.files(), self.before)


class Writing(FailureCase):
    def test_a_file_that_cannot_grow_leaves_the_old_one(self):
        def cap():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
        for command in WRITING + DRAWING:
            with self.subTest(command):
                self.assert_refused(self.attempt(command, preexec_fn=cap),
                                    "cannot write out: File too large")

    def test_standard_output_on_a_full_disk(self):
        for command in PRINTING:
            with self.subTest(command), open("/dev/full", "w") as full:
                self.assert_refused(self.attempt(command, stdout=full),
                                    "cannot write standard output: No space left")

    def test_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for command in PRINTING + ["run a.seq --vcd - --golden out --update"]:
            with self.subTest(command):
                self.assert_refused(self.attempt(command, stdout=writer), "pipe was closed")

    def test_a_signal_during_an_update_leaves_the_old_golden(self):
        self.write("a.seq", SCRIPT + "golden out\nplay pipe\n")
        self.before = self.files()
        os.mkfifo(self.folder / "pipe")
        for command, number in (("run", signal.SIGINT), ("test", signal.SIGINT),
                                ("test", signal.SIGTERM)):
            with self.subTest(command), subprocess.Popen(
                    [SEGSIM, command, "a.seq", "--update"], cwd=self.folder, stderr=subprocess.PIPE,
                    preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
                with open(self.folder / "pipe", "w"):  # returns once the script has got that far
                    run.send_signal(number)
                    self.assertIn(b"interrupted", run.stderr.read())
                self.assertEqual((run.wait(), self.files()), (-number, self.before))

    def test_an_input_is_never_an_output(self):
        os.link(self.folder / "a.seq", self.folder / "twin")
        self.write("digital_0.bin", "<SALEAE>")
        self.write("outer.seq", "include a.seq\n")
        self.write("golden.seq", SCRIPT + "golden a.json\n")
        self.before = self.files()
        for command in ("run a.seq --vcd twin", "run a.seq --svg a.json", "run golden.seq --update",
                        "run . --chip bu9795afv --vcd digital_0.bin",
                        "panel check a.json --png a.json",
                        "test a.seq --junit a.json", "test outer.seq --junit a.seq"):
            with self.subTest(command):
                self.assert_refused(self.attempt(command), "is an input|is the panel")


class Memory(FailureCase):
    SAMPLE = 6

    def check(self, command, callers, **more):
        def attempt(number):
            return self.attempt(command, env=preloading(
                "failing_allocation", ALLOCATIONS_OF=callers, FAIL_ALLOCATION=str(number), **more))

        done = attempt(0)
        wanted = self.results(done)
        count = int(re.search(r"allocations: (\d+)", done.stderr)[1])
        step = 1 if os.environ.get("SEGSIM_EVERY_ALLOCATION") else count // self.SAMPLE + 1
        for number in range(count, 0, -step):
            with self.subTest(command, allocation=number):
                done = attempt(number)
                if done.returncode == 0:  # as when a stream does without its buffer
                    self.assertEqual(self.results(done), wanted)
                    continue
                self.assertEqual(done.returncode, 2, done.stderr)
                self.assertRegex(done.stdout + done.stderr, "out of memory|allocate memory")
                self.assertEqual(self.files().keys(), self.before.keys())
                if "--junit" not in command:  # whose report tells of the failure
                    self.assertIn(self.results(done)[1], ("old", wanted[1]))

    def test_a_failed_allocation_is_reported_and_harms_nothing(self):
        self.segsim("run", "a.seq", "--golden", "a.golden", "--update")
        self.before = self.files()
        for command in PRINTING + WRITING + ["run a.seq --golden a.golden"]:
            self.check(command, "segsim libcjson libc.so libz.so")
        for command in DRAWING:
            # Fontconfig leaks, and the shim hides the frames by which that is excused elsewhere.
            self.check(command, "segsim", LSAN_OPTIONS="detect_leaks=0")


class Locale(FailureCase):
    def test_turkish_changes_nothing(self):
        """It has a decimal comma, and its capital I is not the i of ASCII."""
        (self.folder / "locales").mkdir()
        self.call("localedef", "-i", "tr_TR", "-f", "ISO-8859-9", "locales/tr")
        turkish = preloading("adopt_locale", LOCPATH=str(self.folder / "locales"), LC_ALL="tr")
        self.write("a.seq", SCRIPT.replace("chip", "CHIP") + "SUPPLY VDD 3.25V\nWAIT 1.5ms\n")
        self.write("a.csv", CSV.upper())
        for command in PRINTING + WRITING + DRAWING + ["run a.seq --panel radio --chip bu97501kv",
                                                       "panel check meter --svg out"]:
            with self.subTest(command):
                wanted = self.results(self.attempt(command))
                done = self.attempt(command, env=turkish)
                self.assertIn("one half is 0,5", done.stderr)
                self.assertEqual(self.results(done), wanted)
