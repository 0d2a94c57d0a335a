// A ROHM segment-LCD driver with its glass, for Icarus Verilog (VPI) and Verilator (DPI).
// Call finish() at the end of the bench: it prints the report, and fails the bench if the run did.

`ifdef __ICARUS__
`define SEGSIM(name) $segsim_hdl_``name
`else
`define SEGSIM(name) segsim_hdl_``name
`endif

module segsim_chip #(
    parameter CHIP = "bu9795afv",
    parameter PANEL = "",    // a built-in name or a JSON file
    parameter OPTIONS = "",  // as for segsim_open(): "vdd=5V seed=7"
    parameter VCD = "",      // a file for every pin's waveform
    parameter PICTURE = "",  // a .png or .svg file for the glass at the end
    parameter GOLDEN = "",   // a file to compare with; +segsim_update writes it
    parameter bit MATCH_DISPLAY = 0,  // compare the settled pictures, not every edge
    parameter bit STRICT = 0          // warnings fail too
) (
    // Tie what the chip lacks, or the board does not use, to its idle level.
    input  wire csb,    // 1
    input  wire scl,
    inout  wire sd,     // SDA on I2C, where the bench supplies the pull-up
    input  wire inhb,   // 1
    input  wire resb,   // 1
    input  wire clock,  // 0
    output wire dout    // DO
);
    timeunit 1ns; timeprecision 1ps;

`ifndef __ICARUS__
    import "DPI-C" function int segsim_hdl_open(
        string chip, string panel, string options, string vcd, string golden, int recording,
        int view);
    import "DPI-C" function int segsim_hdl_step(int chip, real elapsed_ns, int levels, int unknown);
    import "DPI-C" function int segsim_hdl_script(int chip, string lines);
    import "DPI-C" function int segsim_hdl_finish(int chip, string picture, int strict);
`endif

    localparam int GoldenWaveform = 1, GoldenDisplay = 2, GoldenUpdate = 3;
    localparam int SdaLow = 1, DoLow = 2, DoHigh = 3;
    localparam real PollNs = 10000;

    wire [5:0] pins = {clock, resb, inhb, sd, scl, csb};
    int handle = 0;
    int drives = 0;
    bit finished = 0;
    real stepped_at = 0;

    assign sd   = drives == SdaLow ? 1'b0 : 1'bz;
    assign dout = drives >= DoLow ? drives == DoHigh : 1'bz;

    task automatic step;
        int levels, unknown, recording;
        if (handle == 0) begin
            recording = MATCH_DISPLAY ? GoldenDisplay : GoldenWaveform;
            if ($test$plusargs("segsim_update")) recording = GoldenUpdate;
            handle = `SEGSIM(open)(CHIP, PANEL, OPTIONS, VCD, GOLDEN, recording,
                                   $test$plusargs("segsim_view"));
            if (handle == 0) $fatal(1, "the chip could not be set up");
        end
        levels  = 0;
        unknown = 0;
        for (int i = 0; i < $bits(pins); i++) begin
            if (pins[i] === 1'b1) levels |= 1 << i;
            else if (pins[i] !== 1'b0) unknown |= 1 << i;
        end
        drives = `SEGSIM(step)(handle, $realtime - stepped_at, levels, unknown);
        stepped_at = $realtime;
    endtask

    // Plays script statements, such as "key 12 down" or an `expect`. They take no bench time.
    task automatic script(input string lines);
        step();
        if (`SEGSIM(script)(handle, lines) != 0) $error("a script statement failed");
    endtask

    task automatic finish;
        step();
        finished = 1;
        if (`SEGSIM(finish)(handle, PICTURE, int'(STRICT)) != 0) $fatal(1, "the run failed");
    endtask

    final if (!finished) $display("segsim: %m was not judged: call its finish() before $finish");

    // The delay gathers the changes of one instant, which the chip then takes in its own order.
    always @(pins) #1ps step();

    // DO falls by itself when a key scan ends.
    initial begin
        #1ps;
        while (!finished) begin
            step();
            #PollNs;
        end
    end
endmodule

`undef SEGSIM
