#!/usr/bin/python3
"""Counts seconds on a BU91797MUF with the `clock` panel, as it would on a Raspberry Pi."""
import itertools
import time

from smbus2 import SMBus

ADDRESS = 0x3E
RESET, DISPLAY_ON, ADSET_DIGITS = 0xEA, 0xC8, 0x04
NUMERALS = bytes.fromhex("FC 60 DA F2 66 B6 BE E0 FE F6")
COLON = 0x01


def digits(seconds: int) -> list[int]:
    text = time.strftime("%H%M%S", time.gmtime(seconds))
    patterns = [NUMERALS[int(digit)] for digit in text]
    patterns[1] |= COLON
    return patterns


with SMBus(1) as bus:
    bus.write_i2c_block_data(ADDRESS, RESET, [ADSET_DIGITS] + [0] * 8)
    bus.write_byte(ADDRESS, DISPLAY_ON)
    for second in itertools.count():
        bus.write_i2c_block_data(ADDRESS, ADSET_DIGITS, digits(second))
        time.sleep(1)
