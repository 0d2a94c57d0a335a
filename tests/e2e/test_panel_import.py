"""segsim panel import"""
import json

from harness import EXAMPLES, Case

COLUMNS = [["PIN", "COM0", "COM1", "COM2", "COM3"],
           ["SEG4", "1F", "1G", "1E", "1D"],
           ["SEG5", "1A", "1B", "1C", "1DP"],
           ["SEG6", "°C", "-", "", "BAT"]]
ROWS = [list(row) for row in zip(*COLUMNS)]
SEGMENTS = {"f": "SEG4/COM0", "g": "SEG4/COM1", "e": "SEG4/COM2", "d": "SEG4/COM3",
            "a": "SEG5/COM0", "b": "SEG5/COM1", "c": "SEG5/COM2", "dp": "SEG5/COM3"}
ICONS = [{"name": "°C", "cell": "SEG6/COM0"}, {"name": "BAT", "cell": "SEG6/COM3"}]


def sheet(rows, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


class Import(Case):
    def panel(self, table, *options, chip="bu9795afv"):
        done = self.segsim("panel", "import", self.write("t.csv", table), "--chip", chip, *options)
        self.notes = done.stderr
        return json.loads(done.stdout)

    def test_a_table_gives_the_same_panel_however_it_is_saved(self):
        text = sheet(COLUMNS)
        forms = {
            "commons as columns": text,
            "commons as rows": sheet(ROWS),
            "tabs, UTF-16": sheet(ROWS, "\t", "\r\n").encode("utf-16"),
            "semicolons, Windows-1252": sheet(COLUMNS, ";", "\r\n").encode("cp1252"),
            "byte order mark": text.encode("utf-8-sig"),
            "lower case": text.lower(),
            "quotes and spaces": sheet([[f'"{cell}" ' for cell in row] for row in ROWS]),
            "titles and a footnote": f"Glass 12,rev,3\n\n,,,,\n{text}\nNote: 1/4 duty, 1/3 bias\n",
            "a margin": sheet([["", ""] + row for row in ROWS]),
            "empty columns": text.replace(",", ",,"),
            "no corner": text.replace("PIN", ""),
            "long dashes": text.replace("-", "——"),
            "a notes column": sheet([row + ["Notes"] for row in COLUMNS]),
            "blocks below": sheet([row[:2] for row in ROWS] + [row[:1] + row[2:] for row in ROWS]),
            "blocks beside": sheet([COLUMNS[0] * 2, COLUMNS[1] + COLUMNS[3], COLUMNS[2]]),
            "letter first": sheet([[c[1:] + "1" if c[:1] == "1" else c for c in r] for r in ROWS]),
        }
        for name, form in forms.items():
            with self.subTest(name):
                panel = self.panel(form)
                digit = {"type": "7seg", "segments": SEGMENTS}
                self.assertEqual(panel["fields"], [{"name": "main", "digits": [digit]}])
                self.assertEqual((panel["icons"], self.notes), (ICONS, ""))

    def test_the_manuals_table_lights_up(self):
        table = (EXAMPLES / "panels" / "pins.csv").read_text()
        panel = self.panel(table, "--map", "1..4=COM0..COM3,5..13=SEG4..SEG12")
        state = self.state(EXAMPLES / "panels" / "timer.seq",
                           "--panel", self.write("glass.json", json.dumps(panel)))
        self.assertEqual(state["text"], {"main": "12:34"})
        self.assertEqual(state["icons"], ["BAT", "BELL", "AUTO"])

    def test_a_common_is_the_pin_that_the_table_says_it_is(self):
        panel = self.panel("Pin,COM1,COM2\n1,-,COM2\n2,COM1,-\n3,X,Y\n",
                           "--map", "1=COM0,2=COM1,3=SEG9")
        self.assertEqual([icon["cell"] for icon in panel["icons"]], ["SEG9/COM1", "SEG9/COM0"])

    def test_digits_count_from_the_left_by_number_and_may_share_cells(self):
        panel = self.panel("PIN,COM1,COM2,COM3\nS1,10ADEG,2B/2C,P1\nS2,COL,COL,km/h\nS3,3g1,3NW\n",
                           chip="bu97501kv")
        digits = panel["fields"][0]["digits"]
        self.assertEqual([(digit["type"], *digit["segments"]) for digit in digits],
                         [("7seg", "b", "c"), ("14seg", "g1", "nw"), ("7seg", "a", "d", "e", "g")])
        self.assertEqual([icon["name"] for icon in panel["icons"]], ["P1", "COL", "COL#2", "KM/H"])
        self.assertEqual(panel["glass"], {"duty": 3})
        self.assertIn("S1/COM2 is shared", self.notes)

    def test_what_cannot_be_understood_is_named(self):
        text = sheet(COLUMNS)
        for table, message in [
            (text.replace("1E", "1Q"), 't.csv:2: cell D2, "1Q": digit 1 has no such segment'),
            (text.replace("1E", "#REF!"), 'cell D2, "#REF!"'),
            (text.replace("1A", "1:00 AM"), 'cell B3, "1:00 AM"'),
            (text.replace("1C", "1E"), "already at SEG4/COM2"),
            (text.replace("SEG6", "SEG5"), "an earlier cell is at SEG5/COM0"),
            (text.replace("SEG5", "SGE5"), 'its row is "SGE5"'),
            (text.replace("SEG6", "SEG 6a"), 'its row is "SEG 6a"'),
            (text.replace("SEG4", "SEG2"), "does not bond SEG2"),
            (text.replace("COM3", "COM4"), "--map COM1..COM4=COM0..COM3"),
            (text.replace("SEG", ""), "--map"),
            (text.replace("BAT", "1NW"), "mixes the names of two types"),
            (sheet(COLUMNS[1:]), "has no heading above it"),
            ("shopping,list\n", "no pin table is here"),
            (b"PK\3\4\0\0", "save the sheet as CSV"),
            (text + "\n" * 300000, "t.csv"),
        ]:
            with self.subTest(message):
                path = self.write("t.csv", table)
                self.assertIn(message, self.refusal("panel", "import", path, "--chip", "bu9795afv"))
