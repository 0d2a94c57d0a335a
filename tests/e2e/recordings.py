"""Bus traffic drawn edge by edge, and written as analysers, scopes and simulators write it.

A wave is a list of (time in ns, a level for each channel). Every time is a multiple of STEP.
"""
import io
import json
import struct
import zipfile

from harness import Case

STEP = 500
RATE = 10**9 // STEP
TRANSFERS = [[0xEA], [0xC8, 0x00, 0x12, 0x34], [0x04, 0xA5, 0x5A, 0x0F]]
DDRAM = "1234a55a0f"
SPI_LINES = ["spi EA", "spi C8 00 12 34", "spi 04 A5 5A 0F"]
I2C_LINES = ["i2c 3E EA", "i2c 3E C8 00 12 34", "i2c 3E 04 A5 5A 0F"]
SPI_NAMES = ["CS", "SCK", "MOSI"]
I2C_NAMES = ["SCL", "SDA"]


def bits(byte):
    return [byte >> shift & 1 for shift in range(7, -1, -1)]


def timed(states):
    """From levels and how many steps each lasts."""
    wave, now = [], 0
    for levels, steps in states:
        if not wave or wave[-1][1] != levels:
            wave.append((now, levels))
        now += steps * STEP
    return wave + [(now, wave[-1][1])]


def spi_wave(transfers=TRANSFERS):
    """CS, clock and data in mode 0 at 500 kHz."""
    states = [((1, 0, 0), 8)]
    for transfer in transfers:
        states.append(((0, 0, 0), 6))
        for bit in sum(map(bits, transfer), []):
            states += [((0, 0, bit), 2), ((0, 1, bit), 2)]
        states += [((0, 0, 0), 2), ((1, 0, 0), 20)]
    return timed(states)


def i2c_wave(transfers=TRANSFERS, address=0x3E):
    """Clock and data at 100 kHz, with every byte acknowledged."""
    states = [((1, 1), 20)]
    for transfer in transfers:
        states += [((1, 0), 10), ((0, 0), 5)]
        for bit in sum((bits(byte) + [0] for byte in [address << 1, *transfer]), []):
            states += [((0, bit), 5), ((1, bit), 10), ((0, bit), 5)]
        states += [((0, 0), 5), ((1, 0), 10), ((1, 1), 60)]
    return timed(states)


def samples(wave):
    return [
        levels
        for (start, levels), (end, _) in zip(wave, wave[1:])
        for _ in range((end - start) // STEP)
    ]


def rewired(wave, function):
    return [(time, tuple(function(*levels))) for time, levels in wave]


def changes(wave):
    """Each time with its list of (channel, level)."""
    before = [None] * len(wave[0][1])
    for time, levels in wave:
        yield time, [(i, level) for i, level in enumerate(levels) if level != before[i]]
        before = levels


def vcd(
    wave, names, codes="!\"#$%&'(", timescale="1ns", ticks=lambda ns: ns, joint="\n", letters="01"
):
    head = f"$timescale {timescale} $end\n$scope module top $end\n"
    head += "".join(f"$var wire 1 {code} {name} $end\n" for code, name in zip(codes, names))
    body = (
        joint.join([f"#{ticks(time)}", *(letters[level] + codes[i] for i, level in moved)]) + "\n"
        for time, moved in changes(wave)
    )
    return head + "$upscope $end\n$enddefinitions $end\n" + "".join(body)


def table(heading, rows, separator=","):
    return heading + "".join(separator.join(map(str, row)) + "\n" for row in rows)


def seconds(ns, decimals=9):
    return f"{ns / 1e9:.{decimals}f}"


def logic2_csv(wave, names):
    return table(
        ",".join(["Time [s]", *names]) + "\n", ([seconds(time), *levels] for time, levels in wave)
    )


def archive(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as out:
        for name, content in members.items():
            out.writestr(name, content)
    return data.getvalue()


def chunks(stem, data, size, first=1):
    return {f"{stem}{first + at // size}": data[at:at + size] for at in range(0, len(data), size)}


def sigrok_members(wave, names, unit=1, first_bit=0, chunk=1 << 20, rate="samplerate=2 MHz\n"):
    data = b"".join(
        sum(level << first_bit + i for i, level in enumerate(levels)).to_bytes(unit, "little")
        for levels in samples(wave)
    )
    probes = "".join(f"probe{first_bit + i + 1}={name}\n" for i, name in enumerate(names))
    metadata = f"[device 1]\ncapturefile=logic-1\n{rate}{probes}unitsize={unit}\n"
    return {"version": "2", "metadata": metadata, **chunks("logic-1-", data, chunk)}


def floats(values):
    return struct.pack(f"<{len(values)}f", *values)


def saleae_digital(wave, channel, version=0, begin=-0.25):
    flips = [
        begin + time / 1e9 for time, moved in list(changes(wave))[1:] if channel in dict(moved)
    ]
    head = struct.pack("<8sii", b"<SALEAE>", version, 0) + struct.pack("<Q", 1) * version
    head += struct.pack("<I", wave[0][1][channel]) + struct.pack("<d", RATE) * version
    return head + struct.pack(
        f"<ddQ{len(flips)}d", begin, begin + wave[-1][0] / 1e9, len(flips), *flips
    )


def bus_lines(script):
    lines = (line.split("#")[0].strip() for line in script.splitlines())
    return [line for line in lines if line.startswith(("spi", "i2c"))]


class CaptureCase(Case):
    def decode(self, content, bus, *options):
        """Content is saved under a name that says nothing of its format."""
        path = self.write("capture", content) if isinstance(content, (str, bytes)) else content
        done = self.segsim("decode", path, "--bus", bus, *options)
        self.notices = done.stderr
        return done.stdout

    def decoded(self, content, bus, *options):
        return bus_lines(self.decode(content, bus, "--script", *options))

    def refused(self, content, bus, *options):
        return self.refusal("decode", self.write("capture", content), "--bus", bus, *options)

    def timed_bytes(self, content, bus, *options):
        listing = json.loads(self.decode(content, bus, "--json", *options))
        return [(each["time_ns"], each["bytes"]) for each in listing["transactions"]]

    def assert_holds_spi(self, content, *options):
        """The bytes of TRANSFERS, at the times at which spi_wave() lowers CS."""
        falls = [time for time, moved in changes(spi_wave()) if (0, 0) in moved]
        self.assertEqual(self.timed_bytes(content, "spi", *options), list(zip(falls, TRANSFERS)))

    def diagnostics(self, *arguments, **options):
        return [found["id"] for found in self.state(*arguments, **options)["diagnostics"]]
