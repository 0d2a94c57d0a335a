"""Exports of bytes that an analyser has already decoded."""
from recordings import CaptureCase, DDRAM, I2C_LINES, SPI_LINES, TRANSFERS, table

I2C_HEADING = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n"
SPI_HEADING = "Time [s],Packet ID,MOSI,MISO\n"


def byte_rows():
    """(time, packet, index in it, byte) at 100 kHz, with the least pause between transfers."""
    slot = 0
    for packet, transfer in enumerate(TRANSFERS):
        slot += 1.2
        for index, byte in enumerate(transfer):
            slot += 1
            yield slot * 90e-6, packet, index, byte


def data_table(opening, data, closing):
    rows = []
    for time, packet, index, byte in byte_rows():
        rows += [["bus", kind, time, *cells] for kind, *cells in opening] if index == 0 else []
        rows += [
            ["bus", data[0], time, *data[1:], hex(byte)],
            ["UART", "data", time, "", "", "", "0x55"],
        ]
        rows += [["bus", closing, time]] if index == len(TRANSFERS[packet]) - 1 else []
    return rows


def results(show, address=0x7C):
    rows = []
    for time, _, index, byte in byte_rows():
        rows += [[time, "I2C", f"Setup Write to [{show(address)}] + ACK"]] * (index == 0)
        rows += [[time, "I2C", f"{show(byte)} + ACK"]]
    return table("Time [s], Analyzer Name, Decoded Protocol Result\n", rows)


def analyser(address, packet_id):
    return table(
        I2C_HEADING,
        (
            [t, packet_id(packet), address, hex(byte), "Write", "ACK"]
            for t, packet, _, byte in byte_rows()
        ),
    )


class I2c(CaptureCase):
    def test_layouts(self):
        exports = {
            "Logic 2's table": table(
                'name,type,start_time,"ack","address","read","data"\n',
                data_table(
                    [["start"], ["address", "true", "0x3E", "false"]],
                    ["data", "true", "", ""],
                    "stop",
                ),
            ),
            "results in hex": results(hex),
            "results in decimal": results(str),
            "results in ASCII": results(lambda byte: chr(byte) if 32 < byte < 127 else f"'{byte}'"),
            "results with 7-bit addresses": results(hex, 0x3E),
            "results with a remark and no heading": results(hex).split("\n", 1)[1] + "pause\n",
            "8-bit addresses": analyser("0x7C", int),
            "7-bit addresses": analyser("0x3E", int),
            "packet 0 throughout": analyser("0x3E", lambda packet: 0),
            "no packet numbers": analyser("0x3E", lambda packet: ""),
            "Kingst": table(
                "Time[s],Packet ID,Address,Read/Write,Data\n",
                (
                    [i / 100, i, "0x7C", "Write", " ".join(map(hex, transfer))]
                    for i, transfer in enumerate(TRANSFERS)
                ),
            ),
        }
        for name, content in exports.items():
            with self.subTest(name):
                self.assertEqual(self.decoded(content, "i2c"), I2C_LINES)
                self.assertIn("timing is not checked", self.notices)
                state = self.state("capture", "--chip", "bu91797muf")
                self.assertEqual(state["ddram"][:10], DDRAM)
                self.assertEqual(
                    [found for found in state["diagnostics"] if "timing" in found["id"]], []
                )

    def test_a_read_shows_the_width_of_addresses(self):
        for write, read in (("0x50", "0x50"), ("0xA0", "0xA1"), ("0x10", "0x11")):
            content = I2C_HEADING + f"0.1,0,{write},0x01,Write,ACK\n0.2,0,{read},0x02,Read,NAK\n"
            address = "08" if write == "0x10" else "50"
            self.assertEqual(
                self.decoded(content, "i2c"), [f"i2c {address} 01", f"i2c-read {address} 02"]
            )

    def test_a_driver_that_calls_7c_is_not_taken_for_an_8_bit_export(self):
        self.write("capture", I2C_HEADING + "0.1,,0x7C,,Write,NAK\n0.2,,0x7C,,Write,NAK\n")
        self.assertIn("bus.not-addressed", self.diagnostics("capture", "--chip", "bu91797muf"))

    def test_refusals(self):
        self.assertIn("its Data column", self.refused(I2C_HEADING.replace("Data,", ""), "i2c"))
        self.assertIn("no SPI rows; it holds I2C", self.refused(results(hex), "spi"))
        self.assertIn(
            'capture:3: "0x1EA" is not a byte',
            self.refused(results(hex).replace("0xea", "0x1EA"), "i2c"),
        )
        self.assertIn(
            "time runs backwards", self.refused(results(hex) + "0,I2C,0x00 + ACK\n", "i2c")
        )
        self.assertIn(
            "annotations", self.refused("Id,Time[ns],I2C: Address/Data\n1,100,Start\n", "i2c")
        )


class Spi(CaptureCase):
    HEADING = 'name,type,start_time,"a","b","c","mosi"\n'
    ROWS = data_table([["enable"]], ["result", "", "", ""], "disable")

    def numbered(self, packet_id):
        return table(
            SPI_HEADING,
            ([time, packet_id(packet), hex(byte), ""] for time, packet, _, byte in byte_rows()),
        )

    def test_layouts_that_keep_the_boundaries(self):
        for content in (
            table(self.HEADING, self.ROWS),
            self.numbered(int),
            self.numbered([0, 1, ""].__getitem__),
        ):
            self.assertEqual(self.decoded(content, "spi"), SPI_LINES)

    def test_layouts_that_lose_them(self):
        for content in (
            table(self.HEADING, [row for row in self.ROWS if "able" not in row[1]]),
            self.numbered(lambda packet: 0),
            self.numbered([0, "", 1].__getitem__),
            "Time [s], Analyzer Name, Decoded Protocol Result\n0.1,SPI,MOSI: 0x41\n",
        ):
            self.assertRegex(
                self.refused(content, "spi"), "lost its CSB boundaries.*Export Raw Data"
            )
