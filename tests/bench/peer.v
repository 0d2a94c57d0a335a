// The least that can be called a 35 x 4 driver: no timing checks, supplies, blink or glass.
module peer (input csb, input scl, input sd, input osc,
             output reg [7:0] com, output reg [53:0] seg);
    reg [3:0] ram[0:34];
    reg [6:0] shift;
    reg [2:0] count;
    reg [5:0] address;
    reg data, on;
    reg [8:0] divider;
    wire [1:0] slot = divider[8:7];
    wire [1:0] invert = {2{divider[6]}};

    always @(posedge scl or posedge csb)
        if (csb) {count, data} <= 0;
        else begin
            {shift, count} <= {shift[5:0], sd, count + 3'd1};
            if (data && count[1:0] == 3) begin
                ram[address] <= {shift[2:0], sd};
                address <= address == 34 ? 0 : address + 1;
            end else if (!data && count == 7) begin
                data <= !shift[6];
                if (shift[5:4] == 0) address <= {1'b0, shift[3:0], sd};
                if (shift[5:4] == 2) on <= shift[2];
            end
        end

    always @(posedge osc) if (on) begin
        divider <= divider + 1;
        if (divider[5:0] == 0) begin
            for (int i = 0; i < 4; i++) com[2*i+:2] <= (slot == 2'(i) ? 2'd0 : 2'd2) ^ invert;
            for (int i = 0; i < 27; i++) seg[2*i+:2] <= (ram[i+4][~slot] ? 2'd3 : 2'd1) ^ invert;
        end
    end
endmodule
