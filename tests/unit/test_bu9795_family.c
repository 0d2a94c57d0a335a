/* The commands and pins of the BU9795AFV and BU91797MUF. */
#include "tests/support/bench.h"

static const struct chip_model *const siblings[] = {&bu9795afv, &bu91797muf};

/* 512 clocks at 40.96 kHz. */
#define FRAME_NS US(12500)

START_TEST(data_goes_to_consecutive_addresses_first_common_first)
{
    bench_start_clean(siblings[_i]);
    transfer("04 81 2C | C8");
    assert_text(ram_at(RAM_DISPLAY, 3, 6), "0812c0");
    ck_assert_uint_eq(address_counter(), 8);
    assert_text(shown("SEG4"), "1000");
    assert_text(shown("SEG5"), "0001");
    assert_text(shown("SEG6"), "0010");
    assert_text(shown("SEG7"), "1100");
    assert_text(faults(), "");
}
END_TEST

START_TEST(data_follows_any_command_whose_c_bit_is_0)
{
    bench_start_clean(siblings[_i]);
    transfer("85 | 48 12 | 22 34 | 70 56 | 7C 78 | 68 EA");
    assert_text(ram_at(RAM_DISPLAY, 5, 10), "12345678ea");
    assert_text(faults(), "");
    transfer("60 9F");
    assert_text(ram_at(RAM_DISPLAY, 15, 2), "9f");
    transfer("6A BC");
    assert_text(ram_at(RAM_DISPLAY, 0, 2), "bc");
}
END_TEST

START_TEST(only_two_runs_of_opcodes_are_unknown)
{
    bench_start_clean(siblings[_i]);
    for (unsigned opcode = 0; opcode <= 0xFF; opcode++) {
        unsigned bits = opcode & 0x7F;
        uint64_t before = times_drawn(COMMAND_UNKNOWN);
        transfer("%02X", opcode);
        ck_assert_uint_eq(times_drawn(COMMAND_UNKNOWN) - before,
                          (bits >= 0x60 && bits <= 0x67) || (bits >= 0x78 && bits <= 0x7B));
    }
}
END_TEST

START_TEST(adset_takes_its_msb_from_the_icset_latch)
{
    bench_start_clean(siblings[_i]);
    for (unsigned address = 0; address < bench.sheet->ram_size; address++) {
        transfer("%02X %02X", address < 0x20 ? 0xE8 : 0xEC, 0x80 | (address & 0x1F));
        ck_assert_uint_eq(address_counter(), address);
    }
    transfer("E8 85 EC");
    ck_assert_uint_eq(address_counter(), 0x05);
    transfer("81");
    ck_assert_uint_eq(address_counter(), 0x21);
    assert_text(faults(), "");
}
END_TEST

START_TEST(an_address_past_the_end_sets_0)
{
    bench_start_clean(siblings[_i]);
    transfer("85 EC %02X", 0x80 | (bench.sheet->ram_size & 0x1F));
    ck_assert_uint_eq(address_counter(), 0);
    assert_text(faults(), "ram.address-range");
}
END_TEST

START_TEST(the_counter_carries_into_20h_and_wraps_after_the_last_address)
{
    bench_start(siblings[_i]);
    transfer("EA 1F 12 34");
    assert_text(ram_at(RAM_DISPLAY, 0x1F, 4), "1234");
    ck_assert_uint_eq(times_drawn(RAM_WRAPPED), 0);
    transfer("40 56");
    assert_text(ram_at(RAM_DISPLAY, 0, 3), siblings[_i] == &bu9795afv ? "56x" : "6xx");
    ck_assert_uint_eq(times_drawn(RAM_WRAPPED), 1);
}
END_TEST

START_TEST(the_bu9795afv_has_dummy_addresses_at_both_ends)
{
    bench_start(&bu9795afv);
    for (unsigned address = 0; address <= 0x22; address++) {
        uint64_t before = times_drawn(RAM_DUMMY_WRITE);
        transfer_and_bits("40", "1111");
        ck_assert_uint_eq(times_drawn(RAM_DUMMY_WRITE) - before, address < 4 || address > 30);
    }
    assert_text(faults(), "");
}
END_TEST

START_TEST(apctl_overrides_ram_and_off_beats_on)
{
    bench_start_clean(siblings[_i]);
    transfer("05 A0 | FE");
    assert_text(shown("SEG5"), "0000");
    transfer("C8");
    assert_text(shown("SEG5"), "1111");
    transfer("FD");
    assert_text(shown("SEG5"), "0000");
    transfer("FF");
    assert_text(shown("SEG5"), "0000");
    transfer("FC");
    assert_text(shown("SEG5"), "1010");
}
END_TEST

START_TEST(dont_care_bits_change_nothing)
{
    bench_start_clean(siblings[_i]);
    transfer("05 A0 | DB F4");
    assert_text(shown("SEG5"), "1010");
    ck_assert_uint_eq(bench.chip->settings.shape.bias, 3);
    ck_assert_uint_eq(bench.chip->settings.blink_clocks, 0);
    assert_text(faults(), "");
}
END_TEST

START_TEST(software_reset_restores_every_setting_and_keeps_ram)
{
    bench_start_clean(siblings[_i]);
    transfer("05 A0 | BC CC F3 FE ED");
    transfer("EA");
    ck_assert_uint_eq(address_counter(), 0);
    record(MS(50));
    ck_assert_uint_eq(edge_count("COM0"), 0);
    transfer("81");
    ck_assert_uint_eq(address_counter(), 1);

    transfer("C8");
    assert_text(shown("SEG5"), "1010");
    const struct settings *settings = &bench.chip->settings;
    assert_near(chip_frame_hz(bench.chip), 80, 1e-9);
    ck_assert(settings->shape.inversion == INVERSION_LINE && settings->blink_clocks == 0);
    assert_text(faults(), "");
}
END_TEST

START_TEST(p2_and_p0_beside_a_reset_are_ignored_and_the_bu91797muf_forbids_them)
{
    for (unsigned opcode = 0xEB; opcode <= 0xEE; opcode += 3) {
        bench_start(siblings[_i]);
        transfer("%02X 81", opcode);
        ck_assert_uint_eq(address_counter(), 1);
        assert_near(chip_frame_hz(bench.chip), 80, 1e-9);
        assert_text(faults(), siblings[_i] == &bu91797muf ? "command.bad-parameter" : "");
    }
}
END_TEST

START_TEST(half_bias_is_noted_where_it_was_withdrawn)
{
    bench_start(siblings[_i]);
    transfer("EA C4");
    assert_text(notes(), siblings[_i] == &bu91797muf ? "datasheet.ambiguous" : "");
}
END_TEST

START_TEST(display_off_ends_the_frame_then_drives_a_blank_one)
{
    bench_start_clean(siblings[_i]);
    transfer("FE C8");
    pass(MS(1));
    transfer("C0");
    int64_t left_ns = bench.chip->drive.frame_start_ns + FRAME_NS - bench.chip->now_ns;
    record(MS(100));
    ck_assert_int_eq(peak_mv("SEG5", "COM3", 0, left_ns), 3300);
    ck_assert_int_eq(peak_mv("SEG5", "COM3", left_ns, left_ns + FRAME_NS), 1100);
    ck_assert_int_eq(edge_ns("COM3", edge_count("COM3") - 1), left_ns + FRAME_NS);
    ck_assert_int_eq(level("COM3"), 0);
}
END_TEST

START_TEST(stopped_outputs_rest_at_vlcd_or_vss)
{
    bench_start_clean(siblings[_i]);
    set_supply(RAIL_VDD, 5000, 0);
    set_supply(RAIL_VLCD, 2000, 0);
    int32_t resting_mv = siblings[_i] == &bu9795afv ? 2000 : 0;
    ck_assert_int_eq(level("SEG5"), resting_mv);
    ck_assert_int_eq(level("COM0"), resting_mv);
    ck_assert_int_eq(level("COM1") | level("COM2") | level("COM3"), 0);

    transfer("C8");
    ck_assert_int_eq(level("COM0"), 2000);
    ck_assert_int_eq(level("SEG5"), 3000);
    ck_assert_int_eq(level("COM1"), 4000);
}
END_TEST

START_TEST(inhb_stops_the_outputs_at_once_and_keeps_all_state)
{
    bench_start_clean(&bu9795afv);
    transfer("05 A0 | C8");
    pass(MS(5));
    set_pin("INHb", false);
    ck_assert_int_eq(level("COM2"), 0);
    transfer("06 50");
    assert_text(shown("SEG5"), "0000");
    set_pin("INHb", true);
    assert_text(shown("SEG5"), "1010");
    assert_text(shown("SEG6"), "0101");
    assert_text(faults(), "");
}
END_TEST

/* ROHM's "start sequence example 1", then the four sequences of example 2. */
START_TEST(the_datasheets_sequences_draw_no_fault)
{
    bool i2c = siblings[_i] == &bu91797muf;
    bench_start(siblings[_i]);
    set_power(false);
    pass(MS(200));
    set_supply(RAIL_VDD, 5000, i2c ? MS(1) : US(100));
    pass(US(100));
    if (i2c) {
        set_pin("SCL", false);
        i2c_stop(&bench.master);
        set_clock(40960);
    }
    fill_ram(i2c ? "EA F0 A4 E9 00" : "EA F1 A6 E8 00", 0x5A, 18);
    transfer("C8");
    pass(MS(3000));
    ck_assert(bench.chip->drive.running);

    const char *icset = i2c ? "E8" : "";
    set_clock(0);
    fill_ram("EA C0 00", 0x00, 18);
    transfer("%s BF F0 FC C8", icset);
    pass(MS(100));
    transfer("%s BF F0 FC C8 00 12 34", icset);
    pass(MS(100));
    transfer("%s C0", icset);
    pass(MS(100));
    simulation_finish(bench.simulation);
    assert_text(ram_at(RAM_DISPLAY, 0, 5), "12340");
    ck_assert(!bench.chip->drive.running);
    assert_text(faults(), "");
}
END_TEST

/* The glass of the datasheet's figures: which strokes lie on COM0 to COM3 of SEG1 to SEG10. */
START_TEST(the_bu91797mufs_example_ram_reads_9_point_797)
{
    static const char *const strokes[] = {"f   ", "aged", " bc.", "afed", "bgc.",
                                          "f   ", "aged", " bc.", "afed", "bgc."};
    static const unsigned digit_of[] = {0, 0, 0, 1, 1, 2, 2, 2, 3, 3};
    static const char *const expected[] = {"fagdbc.", "afbc", "fagdbc", "afbc"};
    char lit[4][16] = {""};
    bench_start_clean(&bu91797muf);
    transfer("00 08 D7 CA 8D 6C A0 | C8");
    for (unsigned i = 0; i < COUNT_OF(strokes); i++) {
        const char *cells = shown(pin_at(&bu91797muf, PIN_SEGMENT, i + 1).name);
        char *digit = lit[digit_of[i]];
        for (unsigned common = 0; common < 4; common++)
            if (cells[common] == '1')
                digit[strlen(digit)] = strokes[i][common];
    }
    for (unsigned digit = 0; digit < 4; digit++)
        assert_text(lit[digit], expected[digit]);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each(tests, data_goes_to_consecutive_addresses_first_common_first, siblings);
    add_for_each(tests, data_follows_any_command_whose_c_bit_is_0, siblings);
    add_for_each(tests, only_two_runs_of_opcodes_are_unknown, siblings);
    add_for_each(tests, adset_takes_its_msb_from_the_icset_latch, siblings);
    add_for_each(tests, an_address_past_the_end_sets_0, siblings);
    add_for_each(tests, the_counter_carries_into_20h_and_wraps_after_the_last_address, siblings);
    tcase_add_test(tests, the_bu9795afv_has_dummy_addresses_at_both_ends);
    add_for_each(tests, apctl_overrides_ram_and_off_beats_on, siblings);
    add_for_each(tests, dont_care_bits_change_nothing, siblings);
    add_for_each(tests, software_reset_restores_every_setting_and_keeps_ram, siblings);
    add_for_each(tests, p2_and_p0_beside_a_reset_are_ignored_and_the_bu91797muf_forbids_them,
                 siblings);
    add_for_each(tests, half_bias_is_noted_where_it_was_withdrawn, siblings);
    add_for_each(tests, display_off_ends_the_frame_then_drives_a_blank_one, siblings);
    add_for_each(tests, stopped_outputs_rest_at_vlcd_or_vss, siblings);
    tcase_add_test(tests, inhb_stops_the_outputs_at_once_and_keeps_all_state);
    add_for_each(tests, the_datasheets_sequences_draw_no_fault, siblings);
    tcase_add_test(tests, the_bu91797mufs_example_ram_reads_9_point_797);
}
