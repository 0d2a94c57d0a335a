"""A small driver for each chip, with command bytes from the datasheets, that writes scripts."""
from dataclasses import dataclass

DIGITS = dict(zip("0123456789", bytes.fromhex("FC 60 DA F2 66 B6 BE E0 FE F6")))


def digits(text):
    """A byte for each digit of the built-in `clock` panel, segment a first."""
    return [DIGITS[digit] for digit in text]


@dataclass
class Driver:
    chip: str
    reset: str
    configure: object  # (other rate, frame inversion) -> transfers, ending with display on
    write_from_04: str
    bus: str = "spi"

    def send(self, transfers):
        return "".join(f"{self.bus} {transfer}\n" for transfer in transfers)

    def write(self, data):
        return self.send([f"{self.write_from_04} {bytes(data).ljust(8, bytes(1)).hex(' ')}"])

    def start(self, data, other_rate=False, frame_inversion=False):
        return (f"chip {self.chip}\npanel clock\n" + self.send([self.reset]) + self.write(data)
                + self.send(self.configure(other_rate, frame_inversion)))


def bu9795(rate, frame):
    return [f"{0xA2 | rate << 3 | frame << 2:X}", "C8"]


def bu97931(rate, frame):
    return [f"82 {1 + rate:02X}", f"81 {0x0E ^ frame << 2:02X}"]


def bu97501(rate, frame):
    return [f"{0xC0 | rate << 1:X} {0xD4 | frame << 1:X}", "90 FA"]


BU9795AFV = Driver("bu9795afv", "EA", bu9795, "04")
DRIVERS = [
    BU9795AFV,
    Driver("bu91797muf", "EA", bu9795, "04", bus="i2c 3E"),
    Driver("bu97931fv", "92", bu97931, "83 04 A0"),
    Driver("bu97941fv", "92", bu97931, "83 04 A0"),
    Driver("bu97501kv", "F1", bu97501, "44 0A"),
]
