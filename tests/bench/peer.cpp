// Verilator's side. peer REFRESHES: prints the seconds that those edges take.
// Built with tracing, peer SECONDS FILE: idles that long with the display on, writing a VCD.
#include "Vpeer.h"
#include "workload.h"

#include <cstdio>
#include <cstdlib>
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

static void set(Vpeer &chip, CData &pin, bool high)
{
    if (pin != high) {
        pin = high;
        chip.eval();
    }
}

static void bang_refresh(Vpeer &chip, uint32_t *random)
{
    uint8_t bytes[REFRESH_BYTES];
    next_refresh(bytes, random);
    set(chip, chip.csb, false);
    for (int bit = 0; bit < 8 * REFRESH_BYTES; bit++) {
        set(chip, chip.sd, bytes[bit / 8] << bit % 8 & 0x80);
        set(chip, chip.scl, true);
        set(chip, chip.scl, false);
    }
    set(chip, chip.csb, true);
}

int main(int argc, char **argv)
{
    if (argc < 2)
        return EXIT_FAILURE;
    long amount = std::atol(argv[1]);
    uint32_t random = 1;
    Verilated::traceEverOn(VM_TRACE);
    Vpeer chip;
    set(chip, chip.csb, true);
#if VM_TRACE
    const long edges_per_second = 2 * 40960;
    VerilatedVcdC vcd;
    chip.trace(&vcd, 1);
    vcd.open(argv[2]);
    bang_refresh(chip, &random);
    for (long edge = 0; edge < amount * edges_per_second; edge++) {
        set(chip, chip.osc, !chip.osc);
        vcd.dump(static_cast<uint64_t>(edge * 1000000000 / edges_per_second));
    }
    vcd.close();
#else
    double start = seconds_now();
    while (amount--)
        bang_refresh(chip, &random);
    std::printf("%.9f\n", seconds_now() - start);
    set(chip, chip.osc, true);
#endif
    return chip.com ? EXIT_SUCCESS : EXIT_FAILURE;
}
