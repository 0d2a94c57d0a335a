// A bench in which small I2C masters, the design under test, show 12:34 on a BU91797MUF.

// Sends MESSAGE once when enabled, at a quarter of its clock's rate.
module i2c_writer #(
    parameter int COUNT = 1,
    parameter bit [8*COUNT-1:0] MESSAGE = 0
) (
    input  wire clock,
    input  wire enable,
    inout  wire scl,
    inout  wire sda,
    output bit  done = 0,
    output bit  refused = 0
);
    timeunit 1ns; timeprecision 1ps;

    localparam int Start = -1, Stop = 9 * COUNT;
    int slot = Start;
    bit [1:0] quarter = 0;
    bit scl_high = 1, released = 1;
    wire is_ack = slot % 9 == 8;

    assign scl = scl_high ? 1'bz : 1'b0;
    assign sda = released ? 1'bz : 1'b0;

    always @(posedge clock)
        if (enable && !done) begin
            quarter <= quarter + 1;
            case (quarter)
                0:
                if (slot == Stop) released <= 0;
                else if (slot != Start) released <= is_ack || MESSAGE[8*COUNT-1-slot+slot/9];
                1: scl_high <= 1;
                2:
                if (slot == Start || slot == Stop) released <= slot == Stop;
                else if (is_ack && sda) refused <= 1;
                3: begin
                    scl_high <= slot == Stop;
                    done <= slot == Stop;
                    slot <= slot + 1;
                end
            endcase
        end
endmodule

module bench;
    timeunit 1ns; timeprecision 1ps;

    parameter int CLOCK_NS = 2500;

    bit clock = 0;
    wire scl, sda;
    wire [1:0] done, refused;
    pullup (scl);
    pullup (sda);
    always #(CLOCK_NS / 2) clock = !clock;

    // To address 3Eh: a reset and the whole glass from address 04h, then display on.
    i2c_writer #(11, 88'h7C_EA_04_60_DB_F2_66_00_00_00_00) digits (
        .clock, .enable(1'b1), .scl, .sda, .done(done[0]), .refused(refused[0]));
    i2c_writer #(2, 16'h7C_C8) display_on (
        .clock, .enable(done[0]), .scl, .sda, .done(done[1]), .refused(refused[1]));

    segsim_chip #(.CHIP("bu91797muf"), .PANEL("clock"), .STRICT(1)) lcd (
        .csb(1'b1), .scl, .sd(sda), .inhb(1'b1), .resb(1'b1), .clock(1'b0), .dout());

    initial begin
        wait (done[1]);
        if (|refused) $fatal(1, "a byte was not acknowledged");
        lcd.script("expect text main 12:34");
        lcd.finish();
        $finish;
    end
endmodule
