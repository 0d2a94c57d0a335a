"""The glass never reads RAM, so each of these follows from the volts on the pins alone."""
import json
import math

from harness import Case

ON, OFF = math.sqrt(1 / 3), 1 / 3  # RMS over supply at 1/4 duty and 1/3 bias
FIRST_LIT = "chip bu9795afv\nspi EA 04 80\nspi C8"


class FromVolts(Case):
    def column(self, script, *options, glass=None, status=0):
        """The state of four icons on SEG4, from COM0 down, and the diagnostics' ids."""
        icons = [{"name": f"c{n}", "cell": f"SEG4/COM{n}"} for n in range(4)]
        panel = self.write("column.json", json.dumps({"glass": glass or {}, "icons": icons}))
        state = self.state(self.write("run.seq", script), "--panel", panel, *options, status=status)
        self.icons = state["icons"]
        return state["elements"], {found["id"] for found in state["diagnostics"]}

    def test_the_design_supply_gives_full_contrast_and_no_complaint(self):
        (lit, unlit, _, _), ids = self.column(FIRST_LIT)
        self.assertAlmostEqual(lit["rms_v"], 3.3 * ON, delta=0.003)
        self.assertAlmostEqual(unlit["rms_v"], 3.3 * OFF, delta=0.003)
        self.assertGreater(lit["contrast"], 0.99)
        self.assertLess(unlit["contrast"], 0.01)
        self.assertEqual((lit["dc_v"], ids), (0, set()))

    def test_too_high_a_supply_ghosts(self):
        (_, unlit, _, _), ids = self.column(FIRST_LIT, "--vdd", "5")
        ghost = (5 - 3.3) * OFF / (3.3 * (ON - OFF))
        self.assertAlmostEqual(unlit["contrast"], ghost, delta=0.01)
        self.assertEqual(self.icons, ["c0", "c1", "c2", "c3"])
        self.assertEqual(ids, {"glass.ghosting"})

    def test_too_low_a_supply_fades(self):
        (lit, _, _, _), ids = self.column(FIRST_LIT, "--vdd", "2.5")
        faded = (2.5 * ON - 3.3 * OFF) / (3.3 * (ON - OFF))
        self.assertAlmostEqual(lit["contrast"], faded, delta=0.01)
        self.assertEqual((self.icons, ids), ([], {"glass.faint"}))

    def test_com3_follows_com1_at_a_third_duty(self):
        for nibble, icons in ("4", ["c1", "c3"]), ("1", []):
            script = f"chip bu97931fv\nspi 92\nspi 82 05\nspi 83 04\nspi A0 {nibble}0\nspi 81 0E"
            cells, ids = self.column(script, glass={"duty": 4})
            self.assertEqual(self.icons, icons)
            self.assertEqual(cells[3]["rms_v"], cells[1]["rms_v"])
            self.assertIn("glass.mismatch", ids)

    def test_at_half_bias_an_unlit_cell_feels_its_lit_neighbours(self):
        """Off, it has half the supply in its own slot and in that of each lit neighbour."""
        for nibble, neighbours in ("0", 0), ("8", 1), ("C", 2), ("E", 3):
            cells, _ = self.column(f"chip bu9795afv\nspi EA 04 {nibble}0\nspi CC")
            rms = 3.3 * math.sqrt((1 + neighbours) * 0.25 / 4)
            self.assertAlmostEqual(cells[3]["rms_v"], rms, delta=0.003)

    def test_a_stopped_clock_leaves_dc_on_the_glass(self):
        running = "chip bu9795afv\nclock 32768Hz\nspi EA E9 04 F0\nspi C8\nwait 3s\n"
        self.assertEqual(self.column(running)[1], set())
        cells, ids = self.column(running + "clock off\nwait 5s", status=1)
        volts = sorted(round(abs(cell["dc_v"]), 2) for cell in cells)
        self.assertEqual(volts, [1.1, 1.1, 1.1, 3.3])
        self.assertIn("glass.dc", ids)

    def test_cold_glass_is_slow(self):
        """A lag reaches 8/9 in the stated 10-to-90% time; 30 degrees colder takes 1.8^3 as long."""
        glass = {"threshold": 0.2, "saturation": 0.4, "rise": "1s"}
        script = "chip bu9795afv\nspi EA 04 F0\nspi C8"
        for celsius, tail in ("25", "1s"), ("-5", "5832ms"):
            cells, _ = self.column(script, "--temperature", celsius, "--tail", tail, glass=glass)
            self.assertAlmostEqual(cells[0]["contrast"], 8 / 9, delta=0.01)

    def test_blinking_updates_and_switching_off_raise_no_alarm(self):
        script = ("chip bu9795afv\nspi EA 04 80\nspi C8\nspi F3\nwait 5s\nspi F0\n"
                  "repeat 300\nspi 04 A0\nwait 7ms\nspi 04 50\nwait 9ms\nend\nspi C0\nwait 5s")
        self.assertEqual(self.column(script)[1], set())
