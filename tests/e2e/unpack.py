"""Goldens and VCD files as {pin: [(ns, volts), ...]}, read as the manual describes them."""
import re
from collections import defaultdict
from fractions import Fraction

NS_PER = {"ns": 1, "us": 10**3, "ms": 10**6, "s": 10**9}


def nanoseconds(word):
    number, unit = re.fullmatch(r"([\d.]+)(\w+)", word).groups()
    return int(Fraction(number) * NS_PER[unit])


def add_level(edges, time, level):
    if edges and edges[-1][0] == time:
        edges.pop()
    if not edges or edges[-1][1] != level:
        edges.append((time, level))


def pin_names(words):
    for word in words:
        prefix, first, last = re.fullmatch(r"(\D+)(\d+)(?:-\D+(\d+))?", word).groups()
        yield from (f"{prefix}{n}" for n in range(int(first), int(last or first) + 1))


def unpack_golden(text):
    """The COM and SEG pins."""
    waves = {}
    for number, volts, rows in re.findall(r"^wave (\d+) volts (.*)\n((?:  .*\n)+)", text, re.M):
        levels = [float(word) for word in volts.split()]
        waves[number] = {pin: [levels[int(digit)] for digit in row.split()[0]]
                         for row in rows.splitlines() for pin in pin_names(row.split()[1:])}
    runs = re.findall(r"^  (\S+) +wave (\d+)(?: and (\d+))?(?: frames (\d+))?(?: steps (.*))?$",
                      text, re.M)
    times = [nanoseconds(run[0]) for run in runs] + [nanoseconds(text.split()[-1])]
    pins = defaultdict(list)
    for (_, even, odd, frames, steps), start, end in zip(runs, times, times[1:]):
        length = (end - start) / int(frames or 1)
        offsets = [0, *map(nanoseconds, steps.split())]
        for frame in range(int(frames or 1)):
            for pin, levels in waves[odd if odd and frame % 2 else even].items():
                for step, level in enumerate(levels):
                    offset = offsets[step] if steps else length * step / len(levels)
                    add_level(pins[pin], start + frame * length + offset, level)
    return pins


def unpack_vcd(text):
    """The real variables."""
    edges = defaultdict(list)
    for time, level, code in re.findall(r"^#(\d+)|^r(\S+) (\S+)", text, re.M):
        if time:
            now = int(time)
        else:
            add_level(edges[code], now, float(level))
    return {name: edges[code] for code, name in re.findall(r"\$var real \d+ (\S+) (\S+)", text)}
