"""The same traffic in every format and dialect gives the same bytes at the same times."""
import gzip
import struct
import zipfile

from recordings import (
    CaptureCase,
    DDRAM,
    I2C_LINES,
    I2C_NAMES,
    RATE,
    SPI_LINES,
    SPI_NAMES,
    STEP,
    archive,
    changes,
    chunks,
    floats,
    i2c_wave,
    logic2_csv,
    rewired,
    saleae_digital,
    samples,
    seconds,
    sigrok_members,
    spi_wave,
    table,
    vcd,
)

WAVE = spi_wave()
PLAIN = vcd(WAVE, SPI_NAMES)


class Vcd(CaptureCase):
    def test_a_scope_in_another_encoding_leaves_the_names_whole(self):
        self.decoded(PLAIN.replace("module top", "module größe").encode("cp1252"), "spi")
        self.assertIn("by name: csb=CS,scl=SCK,sd=MOSI", self.notices)
        wave = rewired(WAVE, lambda *levels: (*levels, 1))
        scoped = vcd(wave, ["CSB", "SCL", "SD", "TEST"]).replace("module top", "module größe")
        self.write("a.vcd", scoped.encode("cp1252"))
        self.assertIn("pin.test-high", self.diagnostics("a.vcd", "--chip", "bu9795afv", status=1))

    def test_dialects(self):
        dialects = {
            "changes on the time's line": vcd(WAVE, SPI_NAMES, joint=" "),
            "CRLF and digits as codes": vcd(WAVE, SPI_NAMES, codes="012").replace("\n", "\r\n"),
            "CR alone": PLAIN.replace("\n", "\r"),
            "long codes": vcd(WAVE, SPI_NAMES, codes=["aaaaa", "#$", "b1"]),
            "femtoseconds": vcd(WAVE, SPI_NAMES, timescale="1 fs", ticks=lambda ns: ns * 10**6),
            "an odd timescale": vcd(
                WAVE, SPI_NAMES, timescale="250 ns", ticks=lambda ns: ns // 250
            ),
            "fractional times": vcd(WAVE, SPI_NAMES, timescale="1us", ticks=lambda ns: ns / 1000),
            "weak VHDL levels": vcd(WAVE, SPI_NAMES, letters="LH"),
            "one-bit vectors": vcd(WAVE, SPI_NAMES, letters=["b0 ", "b1 "]),
            "reals": vcd(WAVE, SPI_NAMES, letters=["r0.1 ", "r3.3e0 "]).replace(
                "wire 1", "real 64"
            ),
            "a width glued to its code": PLAIN.replace("wire 1 ", "logic 1"),
            "no scope": PLAIN.replace("$scope module top $end", "").replace("$upscope $end", ""),
            "unknown sections": PLAIN.replace("$var", "$attrbegin misc 07 x 1 $end $var"),
            "x before any time": PLAIN.replace(
                "#0\n", '$dumpvars x! x" U# $end\n$comment #9 $end\n#0\n'
            ),
            "strings": PLAIN.replace("$upscope", "$var string 0 s state $end $upscope") + "sIDLE s",
            "a BOM": b"\xef\xbb\xbf" + PLAIN.encode(),
            "UTF-16": PLAIN.encode("utf-16"),
            "gzip": gzip.compress(PLAIN.encode()),
        }
        for name, content in dialects.items():
            with self.subTest(name):
                self.assert_holds_spi(content)

    def test_bits_of_a_port(self):
        body = "".join(
            f"#{time}\nb{cs << 2 | clock << 5 | data << 3:b} !\n"
            for time, (cs, clock, data) in WAVE
        )
        for indexes, pins in (("[7:0]", (2, 5, 3)), ("[0:7]", (5, 2, 4)), ("[5:-2]", (0, 3, 1))):
            port = f"$var wire 8 ! PORTB {indexes} $end $enddefinitions $end\n{body}"
            names = "csb=PORTB[{}],scl=PORTB[{}],sd=PORTB[{}]".format(*pins)
            self.assert_holds_spi(port, "--map", names)
            self.assertEqual(self.decoded(port, "spi"), SPI_LINES)
            self.assertIn(names, self.notices)
        self.assertIn("is 8 bits wide", self.refused(port, "spi", "--map", "csb=PORTB"))
        self.assertIn("has no bit 6", self.refused(port, "spi", "--map", "csb=PORTB[6]"))

    def test_floating_i2c_lines_are_high(self):
        self.assertEqual(self.decoded(vcd(i2c_wave(), I2C_NAMES, letters="0z"), "i2c"), I2C_LINES)

    def test_a_file_without_starting_values_keeps_its_first_edge(self):
        content = vcd(i2c_wave(), I2C_NAMES).replace('#0\n1!\n1"\n', "")
        self.assertEqual(self.decoded(content, "i2c"), I2C_LINES)

    def test_edges_within_a_nanosecond_stay_apart(self):
        content = vcd(WAVE, SPI_NAMES, timescale="1fs", ticks=lambda ns: ns // STEP)
        self.assertEqual(self.decoded(content, "spi"), SPI_LINES)

    def test_an_unknown_data_bit_is_a_warning(self):
        path = self.write("x.vcd", PLAIN.replace("1#", "x#", 1))
        self.assertIn(
            "bus.unknown-level", self.segsim("decode", path, "--chip", "bu9795afv").stdout
        )

    def test_tokens_across_blocks(self):
        transfers = [[number % 256, number * 7 % 256] for number in range(400)]
        lines = [f"spi {first:02X} {second:02X}" for first, second in transfers]
        for letters, end in (("01", "\r\n"), (["b0 ", "b1\n"], "\n")):
            content = vcd(spi_wave(transfers), SPI_NAMES, letters=letters).replace("\n", end)
            self.assertEqual(self.decoded(content, "spi"), lines)
            self.assertIn(
                f"capture:{content.count(end) + 1}: time runs backwards",
                self.refused(content + "#1\n", "spi"),
            )

    def test_damage_is_named(self):
        damage = {
            "it has no $enddefinitions": PLAIN[: PLAIN.index("$enddef")],
            "capture:3: the file is cut short: this section has no $end": PLAIN[
                : PLAIN.index("CS")
            ],
            "cut short: time runs backwards": PLAIN[:-3],
            "cut short after a value": PLAIN + "b10",
            "capture:12: this is a merge-conflict marker": PLAIN.replace(
                "#4000\n", "<<<<<<< HEAD\n#4000\n"
            ),
            "capture:1: this is a merge-conflict marker": "<<<<<<< HEAD\n" + PLAIN,
            '"?" is not a code that a $var declares': PLAIN + "1?\n",
            "is not a timescale": PLAIN.replace("1ns", "1 furlong"),
            "limit of 100 years": PLAIN + "#9000000000000000000\n",
            "limit of 256 levels": "$scope module a $end\n" * 257,
            "limit of 1 MiB": PLAIN + "b" + "0" * (2 << 20),
            "gzip data is cut short": gzip.compress(PLAIN.encode())[:-20],
        }
        for message, content in damage.items():
            with self.subTest(message):
                self.assertIn(message, self.refused(content, "spi"))


class Sessions(CaptureCase):
    def test_unit_sizes_and_chunks(self):
        for unit, first_bit, chunk in ((1, 0, 1 << 20), (2, 7, 101), (4, 22, 64), (5, 37, 1000)):
            with self.subTest(unit=unit):
                members = sigrok_members(WAVE, SPI_NAMES, unit, first_bit, chunk)
                self.assert_holds_spi(archive(dict(sorted(members.items()))))

    def test_version_1(self):
        members = sigrok_members(
            WAVE, SPI_NAMES, rate=" samplerate = 2.000000 mHz\nprobe32 = spare\n"
        )
        members["logic-1"] = members.pop("logic-1-1")
        self.assert_holds_spi(archive(members))

    def test_a_missing_rate_must_be_given(self):
        content = archive(sigrok_members(WAVE, SPI_NAMES, rate=""))
        self.assertIn("--sample-rate", self.refused(content, "spi"))
        self.assert_holds_spi(content, "--sample-rate", "2MHz")

    def test_analog_beside_logic(self):
        members = sigrok_members([(time, levels[:2]) for time, levels in WAVE], SPI_NAMES[:2])
        members["metadata"] += "analog9=MOSI\n"
        members.update(
            chunks("analog-1-9-", floats([5 * levels[2] for levels in samples(WAVE)]), 400)
        )
        self.assert_holds_spi(archive(members))

    def test_dsview(self):
        rows = samples(WAVE)
        members = {
            "header": f"[header]\ntotal samples = {len(rows)}\nsamplerate = 2 MHz\n"
        }
        for i, name in enumerate(SPI_NAMES):
            members["header"] += f"probe{i} = {name}\n"
            packed = sum(levels[i] << at for at, levels in enumerate(rows)).to_bytes(
                len(rows) // 8 + 8, "little"
            )
            members.update(chunks(f"L-{i}/", packed, 16, first=0))
        self.assert_holds_spi(archive(members))

    def test_from_a_pipe(self):
        for content in (
            archive(sigrok_members(WAVE, "abc")),
            gzip.compress(vcd(WAVE, "abc").encode()),
        ):
            state = self.state(
                "-", "--chip", "bu9795afv", input=content.decode("latin-1"), encoding="latin-1"
            )
            self.assertEqual(state["ddram"][:10], DDRAM)

    def test_damage_is_named(self):
        members = sigrok_members(WAVE, SPI_NAMES, chunk=100)
        whole = archive(members)
        self.assertIn("damaged or cut short", self.refused(whole[:-30], "spi"))
        del members["logic-1-2"]
        self.assertIn('lacks the samples "logic-1-2"', self.refused(archive(members), "spi"))
        self.assertIn(
            "no sigrok or DSView session", self.refused(archive({"notes.txt": "hello"}), "spi")
        )

    def test_archives_that_inflate_without_end(self):
        def restated(**claims):
            with zipfile.ZipFile(self.folder / "bomb", "w", zipfile.ZIP_DEFLATED) as out:
                for name, content in sigrok_members(WAVE, SPI_NAMES).items():
                    out.writestr(name, content)
                for field, value in claims.items():
                    setattr(out.getinfo("logic-1-1"), field, value)
            return (self.folder / "bomb").read_bytes()

        self.assertIn("over the limit of 32 GiB", self.refused(restated(file_size=1 << 50), "spi"))
        self.assertIn("members overlap", self.refused(restated(compress_size=1 << 20), "spi"))
        self.assertIn("damaged", self.refused(restated(file_size=100), "spi"))
        self.assertIn("damaged", self.refused(restated(CRC=1), "spi"))

    def test_closed_formats_are_refused_with_the_way_out(self):
        self.assertIn(
            "Export Raw Data",
            self.refused(archive({"meta.json": "{}", "digital-0.bin": ""}), "spi"),
        )
        self.assertIn("Export data", self.refused(b"\x7f\x01\x13\x01\x0aData save2\x01", "spi"))
        self.assertIn("fst2vcd", self.refused(struct.pack(">BQ", 0, 329) + bytes(321), "spi"))


class SaleaeBinary(CaptureCase):
    def export(self, files):
        for name, content in files.items():
            self.write(f"export/{name}.bin", content)
        return self.folder / "export"

    def test_digital(self):
        for version in (0, 1):
            folder = self.export(
                {f"digital_{2 * i}": saleae_digital(WAVE, i, version) for i in range(3)}
            )
            self.assert_holds_spi(folder)
            self.assert_holds_spi(folder / "digital_2.bin", "--map", "csb=0,scl=D2,sd=digital_4")

    def test_analog(self):
        rows = samples(WAVE)
        heads = [
            struct.pack("<iidQQQ", 0, 1, 1.5, 4 * RATE, 4, len(rows)),
            struct.pack("<iiQdddqQ", 1, 1, 1, 1.5, 0, RATE, 1, len(rows)),
        ]
        for head in heads:
            self.assert_holds_spi(
                self.export(
                    {
                        f"analog_{i}": b"<SALEAE>" + head + floats([3.3 * row[i] for row in rows])
                        for i in range(3)
                    }
                )
            )

    def test_damage_is_named(self):
        files = {f"digital_{i}": saleae_digital(WAVE, i) for i in range(3)}
        clock = files["digital_1"]
        damage = {
            "the file is cut short": clock[:-4],
            "time runs backwards": clock[:-8] + struct.pack("<d", -1),
            "this version of Saleae's binary export is too new": clock[:8] + b"\2" + clock[9:],
        }
        for message, content in damage.items():
            folder = self.export({**files, "digital_1": content})
            self.assertIn(
                f"digital_1.bin: {message}", self.refusal("decode", folder, "--bus", "spi")
            )
        self.assertIn("no digital_N.bin", self.refusal("decode", self.folder, "--bus", "spi"))


def stamped(heading, stamp, separator=","):
    return table(heading, ([stamp(time), *levels] for time, levels in WAVE), separator)


def in_volts(heading, stamp, end=()):
    rows = enumerate(samples(WAVE))
    return table(
        heading,
        (
            [stamp(at), *(f"{3.2 * level + 0.04:+.2e}" for level in levels), *end]
            for at, levels in rows
        ),
    )


class Tables(CaptureCase):
    def test_a_spreadsheets_error_is_no_comment(self):
        rows = logic2_csv(WAVE, SPI_NAMES).splitlines(keepends=True)
        rows[9] = "#N/A" + rows[9][rows[9].index(","):]
        self.assertIn('capture:10: "#N/A" is not a time', self.refused("".join(rows), "spi"))

    def test_times_rounded_to_nothing_are_refused(self):
        rounded = stamped("Time [s],CS,SCK,MOSI\n", lambda ns: "0.00")
        self.assertRegex(self.refused(rounded, "spi"), r"capture:2: .* the same time")

    def test_analysers(self):
        plain = logic2_csv(WAVE, SPI_NAMES)
        exports = {
            "Logic 2": plain,
            "before the trigger": stamped("Time [s],CS,SCK,MOSI\n", lambda ns: seconds(ns - 70000)),
            "ISO 8601 over a new year": stamped(
                "Time [s],CS,SCK,MOSI\n",
                lambda ns: (
                    f"2025-12-31T23:59:59.{999950000 + ns}+01:00"
                    if ns < 50000
                    else f"2025-12-31T23:00:00.{ns - 50000:09}Z"
                ),
            ),
            "epoch seconds": stamped("Time [s],CS,SCK,MOSI\n", lambda ns: f"1769781969.{ns:09}"),
            "Logic 1.x": stamped("Time[s], CS, SCK, MOSI\n", lambda ns: seconds(ns, 15), ", "),
            "no heading": stamped("", seconds),
            "one number": table(
                "Time[s], Data[Hex]\n",
                ([seconds(t), f"0x{a | b << 1 | c << 4:X}"] for t, (a, b, c) in WAVE),
            ),
            "sigrok": table(
                "; Channels (3/8): CS, SCK, MOSI\n; Samplerate: 2 MHz\nlogic,logic,logic\n",
                samples(WAVE),
            ),
            "sigrok with digits as names": table("; Samplerate: 2 MHz\n0,1,2\n", samples(WAVE)),
            "DSView": stamped(
                "; Channels (3/16)\n; Sample rate: 2 MHz\nTime(s), 0, 1, 2\n",
                lambda ns: f"{ns / 1e9:.15g}",
            ),
            "Digilent": table(
                "#Digilent WaveForms\n#Sample rate: 2e+06Hz\n\nTime (s)\tCS\tSCK\tMOSI\tSPI\n",
                ([at * STEP / 1e9, *row, "h00"] for at, row in enumerate(samples(WAVE))),
                "\t",
            ),
            "Ikalogic": stamped(
                "Times;CH1 CS#;CH2 CLK;CH3 MOSI\n",
                lambda ns: f"0.{ns // 1000:03} {ns % 1000:03} ms",
                ";",
            ),
            "time last": table(
                '"CS","SCK","MOSI","Time"\n',
                ([*levels, f"{time / 1000} us"] for time, levels in WAVE),
            ),
            "a unit in the heading": stamped("Time [ns],CS,SCK,MOSI\n", int),
            "a spreadsheet": (
                "Bench 3;;;\n;;;\n" + plain.replace(",", ";").replace(".", ",") + ";;;\n"
            ).encode("utf-16"),
        }
        for name, content in exports.items():
            with self.subTest(name):
                self.assert_holds_spi(content)

    def test_a_script_with_commas_is_no_table(self):
        script = self.write("a", "chip bu9795afv\nspi EA # reset, time\nspi C8, 00, 12, 34\n")
        self.assertEqual(self.state(script)["ddram"][:4], "1234")

    def test_whole_numbers_without_a_unit_are_samples(self):
        content = stamped("Time,CS,SCK,MOSI\n", lambda ns: ns // STEP)
        self.assertIn("no unit", self.refused(content, "spi"))
        self.assert_holds_spi(content, "--sample-rate", "2MHz")

    def test_oscilloscopes(self):
        def time(at):
            return f"{(at - 100) * STEP / 1e9:.5e}"

        exports = {
            "Rigol": in_volts(
                "X,CH1,CH2,CH3,Start,Increment,\nSequence,Volt,Volt,Volt,-1e-03,5e-07,\n",
                lambda at: at + 22,
                [""],
            ),
            "old Rigol": in_volts(
                '"Points =",8192,\n"Channel Data","CH1","CH2","CH3"\n"Inverted =","NO","NO","NO"\n'
                '"Time (s)","Voltage (V)","Voltage (V)","Voltage (V)"\n',
                time,
            ),
            "Siglent": in_volts(
                "Source,CH1,CH2,CH3\nVertical Scale,CH1:1,CH2:1,CH3:1\nSecond,Volt,Volt,Volt\n",
                time,
            ),
            "Tektronix": in_volts(
                "Model,MDO4104C\n\nVertical Units,V,V,V\n,,,\nLabel,,,\nTIME,CH1,CH2,CH3\n", time
            ),
            "Keysight": in_volts("x-axis,1,2,3\nsecond,Volt,Volt,Volt\n", time),
        }
        for name, content in exports.items():
            with self.subTest(name):
                self.assert_holds_spi(content, "--map", "csb=1,scl=2,sd=3")

    def test_damage_is_named(self):
        lines = logic2_csv(WAVE, SPI_NAMES).splitlines(keepends=True)

        def with_line(text):
            return "".join(lines[:29] + [text] + lines[29:])

        damage = {
            "capture:30: time runs backwards": with_line(lines[2]),
            "capture:30: this is a merge-conflict marker": with_line("<<<<<<< HEAD\n"),
            'capture:30: "2" under "SCK" is not a level': with_line(
                lines[29].split(",")[0] + ",0,2,0\n"
            ),
            'capture:30: "0.00004:000" is not a time': with_line("0.00004:000,0,0,0\n"),
            "the file is cut short": "".join(lines)[:-3],
            'capture:2: "n/a" is not a time': "".join([lines[0], "n/a,1,0,0\n", *lines[2:]]),
            "no row of samples": lines[0],
            "limit of 256 columns": "Time" + ",a" * 300 + "\n",
        }
        for message, content in damage.items():
            with self.subTest(message):
                self.assertIn(message, self.refused(content, "spi"))

    def test_short_cuts_read_what_the_full_reading_does(self):
        """Quotes keep every row off the fast path."""
        wave = spi_wave([[number % 256] * 3 for number in range(150)])
        for decimals in (7, 9, 12):
            rows = [
                [seconds(time * 1999 / 7 - 10**9, decimals), *levels] for time, levels in wave
            ]
            quoted = [[f'"{cell}"' for cell in row] for row in rows]
            fast, full = (
                self.timed_bytes(table("Time,CS,SCK,MOSI\n", each), "spi")
                for each in (rows, quoted)
            )
            self.assertEqual(fast, full)
            self.assertEqual(len(fast), sum((0, 0) in moved for _, moved in changes(wave)))


class Volts(CaptureCase):
    def scope(self, high, slope_samples=1):
        """I2C at 20 MS/s, whose edges are straight ramps."""
        volts, rows = [high, high], []
        for at, levels in enumerate(level for level in samples(i2c_wave()[:60]) for _ in range(10)):
            volts = [
                min(max(v + (2 * level - 1) * high / slope_samples, 0), high)
                for v, level in zip(volts, levels)
            ]
            rows.append([seconds(at * 50), *(f"{v:.3f}" for v in volts)])
        return self.write("scope.csv", table("Second,SCL (V),SDA (V)\n", rows))

    def test_slow_edges_break_the_limit_of_300_ns(self):
        # From 30% to 70% is 0.4 of the ramp: 200 ns, then 600 ns.
        self.assertNotIn("timing.tr", self.diagnostics(self.scope(3.3, 10), "--chip", "bu91797muf"))
        self.assertIn(
            "timing.tr", self.diagnostics(self.scope(3.3, 30), "--chip", "bu91797muf", status=1)
        )

    def test_levels_under_the_chips_threshold_are_pointed_out(self):
        done = self.segsim("decode", self.scope(1.8), "--chip", "bu91797muf")
        self.assertIn('"SCL" peaks at 1.8 V, and a high level needs 2.31 V', done.stderr)
        self.assertIn(
            "i2c 3E EA",
            self.segsim("decode", "scope.csv", "--bus", "i2c", "--threshold", "0.9V").stdout,
        )

    def test_noise_between_the_thresholds_makes_no_edges(self):
        rows = [
            [
                seconds(at * STEP),
                *(3.3 * level + (1 - 2 * level) * 1.8 * (at % 5 == 3) for level in levels),
            ]
            for at, levels in enumerate(samples(i2c_wave()))
        ]
        self.assertEqual(self.decoded(table("Time,SCL,SDA\n", rows), "i2c"), I2C_LINES)
