/* The commands and pins of the BU97931FV and BU97941FV. */
#include "tests/support/bench.h"

static const struct chip_model *const siblings[] = {&bu97931fv, &bu97941fv};
static const char *const port_pins[] = {"SEG27", "SEG26", "SEG25", "SEG24", "SEG23"};

START_TEST(each_sibling_knows_its_own_opcodes_and_no_others)
{
    static const char *const known[] = {
        "\x81\x82\x83\x84\x87\x88\x8A\xA0\xC0\x91\x90\x93\x92\x98\x9A",
        "\x81\x82\x83\x85\xA0\x91\x90\x93\x92",
    };
    bench_start(siblings[_i]);
    for (unsigned opcode = 0; opcode <= 0xFF; opcode++) {
        uint64_t before = times_drawn(COMMAND_UNKNOWN);
        transfer("%02X", opcode);
        ck_assert_uint_eq(times_drawn(COMMAND_UNKNOWN) - before,
                          !memchr(known[_i], (int)opcode, strlen(known[_i])));
    }
}
END_TEST

START_TEST(ramwr_takes_data_until_csb_rises)
{
    bench_start_clean(siblings[_i]);
    transfer("83 05 A0 81 92 | A0 C3 | 81 08");
    assert_text(ram_at(RAM_DISPLAY, 4, 8), "08192c30");
    assert_text(shown("SEG5"), "1000");
    assert_text(shown("SEG10"), "0011");
    assert_text(faults(), "");
}
END_TEST

START_TEST(adset_reaches_every_address_and_ignores_those_past_the_end)
{
    bench_start_clean(siblings[_i]);
    unsigned last = bench.sheet->ram_size - 1;
    for (unsigned address = 0; address <= 0x1F; address++) {
        transfer("83 %02X", address);
        ck_assert_uint_eq(address_counter(), MIN_OF(address, last));
        ck_assert_uint_eq(times_drawn(RAM_ADDRESS_RANGE), MAX_OF(address, last) - last);
    }
    transfer("A0 12");
    assert_text(ram_at(RAM_DISPLAY, last, 1), "1");
    assert_text(ram_at(RAM_DISPLAY, 0, 1), "2");
    assert_text(notes(), "ram.wrapped");
}
END_TEST

static const struct {
    const struct chip_model *model;
    unsigned opcode;
    unsigned used;
} parameters[] = {
    {&bu97931fv, 0x81, 0x0F}, {&bu97931fv, 0x82, 0x0F}, {&bu97931fv, 0x83, 0x1F},
    {&bu97931fv, 0x84, 0x07}, {&bu97931fv, 0x87, 0x1F}, {&bu97931fv, 0x88, 0x07},
    {&bu97931fv, 0x98, 0x07}, {&bu97931fv, 0x9A, 0x1F}, {&bu97941fv, 0x83, 0x1F},
    {&bu97941fv, 0x85, 0x0F},
};

START_TEST(unused_bits_of_any_parameter_are_dropped_and_reported)
{
    bench_start(parameters[_i].model);
    transfer("%02X 03", parameters[_i].opcode);
    struct chip plain = *bench.chip;
    for (unsigned bit = parameters[_i].used + 1; bit <= 0x80; bit *= 2) {
        bench_start(parameters[_i].model);
        transfer("%02X %02X", parameters[_i].opcode, bit | 3);
        assert_text(faults(), "command.bad-parameter");
        ck_assert_mem_eq(bench.chip->registers, plain.registers, sizeof plain.registers);
        for (size_t bank = 0; bank < RAM_BANK_COUNT; bank++)
            ck_assert_uint_eq(bench.chip->ram[bank].address, plain.ram[bank].address);
    }
}
END_TEST

START_TEST(a_command_cut_short_is_cancelled)
{
    bench_start_clean(siblings[_i]);
    transfer("81 | 91");
    assert_text(faults(), "command.incomplete");
    assert_text(shown("SEG5"), "0000");
    transfer("81 08");
    assert_text(shown("SEG5"), "1111");
}
END_TEST

START_TEST(the_last_of_apon_apoff_and_noron_counts)
{
    bench_start_clean(siblings[_i]);
    transfer("83 05 A0 60 | 81 08 90 91");
    assert_text(shown("SEG5"), "1111");
    transfer("90");
    assert_text(shown("SEG5"), "0000");
    transfer("93");
    assert_text(shown("SEG5"), "0110");
}
END_TEST

START_TEST(spare_commons_mirror_another)
{
    bench_start_clean(siblings[_i]);
    transfer("83 05 A0 49 | 82 04 81 08");
    assert_text(shown("SEG5"), "0101");
    assert_text(shown("SEG6"), "1000");
    assert_near(rms_mv("COM3", "COM1"), 0, 1e-9);
    transfer("82 08");
    assert_text(shown("SEG5"), "0000");
    assert_text(shown("SEG6"), "1111");
}
END_TEST

START_TEST(swrst_restores_every_setting_and_keeps_ram)
{
    bool is_97931 = siblings[_i] == &bu97931fv;
    bench_start_clean(siblings[_i]);
    transfer("83 05 A0 60 | 82 07 81 0E 91");
    transfer(is_97931 ? "87 03 84 07 88 05 98 02 8A 03 3F 9A 1F" : "85 0F");
    transfer("92");
    ck_assert_uint_eq(address_counter() + bench.chip->ram[RAM_BLINK].address, 0);
    ck_assert_int_eq(level("COM1") | level("SEG25") | level(is_97931 ? "LED" : "LED1"), 0);
    ck_assert_uint_eq(bench.chip->settings.blink_clocks | bench.chip->settings.ports, 0);

    transfer("81 08");
    assert_text(shown("SEG5"), "0110");
    assert_near(chip_frame_hz(bench.chip), is_97931 ? 64 : 85.3, 0.05);
    assert_text(notes(), is_97931 ? "" : "datasheet.ambiguous");
}
END_TEST

START_TEST(display_off_takes_effect_at_the_frames_end)
{
    bench_start_clean(siblings[_i]);
    transfer("82 02 91 81 08");
    pass(MS(1));
    transfer("81 00");
    int64_t left_ns = bench.chip->drive.frame_start_ns + NS_PER_S / 64 - bench.chip->now_ns;
    record(MS(100));
    ck_assert_int_eq(peak_mv("SEG5", "COM3", 0, left_ns), 3300);
    ck_assert_int_eq(edge_ns("SEG5", edge_count("SEG5") - 1), left_ns);
    ck_assert_int_eq(level("SEG5") | level("COM0"), 0);
}
END_TEST

START_TEST(the_datasheets_sequence_draws_nothing)
{
    bench_start(siblings[_i]);
    fill_ram("92 81 00 82 01 83 00 A0", 0x5A, bench.sheet->ram_size / 2);
    transfer("81 08");
    pass(MS(3000));
    simulation_finish(bench.simulation);
    assert_text(shown("SEG4"), "0101");
    ck_assert_uint_eq(bench.chip->diagnostics.count, 0);
}
END_TEST

START_TEST(blink_ram_has_its_own_counter)
{
    bench_start_clean(&bu97931fv);
    transfer("83 07 87 1B C0 12 | 87 1C | C0 34");
    assert_text(ram_at(RAM_BLINK, 0, 28), "234xxxxxxxxxxxxxxxxxxxxxxxx1");
    ck_assert_uint_eq(address_counter(), 7);
    assert_text(faults(), "ram.address-range");
}
END_TEST

START_TEST(a_segment_blinks_where_both_its_bits_are_1)
{
    bench_start_clean(&bu97931fv);
    fill_ram("C0", 0, 14);
    transfer("83 05 A0 C0 | 87 05 C0 A0 | 84 04 81 08");
    assert_text(shown("SEG5"), "1100");
    pass(MS(250));
    assert_text(shown("SEG5"), "0100");
    transfer("91");
    assert_text(shown("SEG5"), "0101");
    for (unsigned rate = 0; rate < 4; rate++) {
        transfer("84 %02X", rate);
        ck_assert_uint_eq(bench.chip->settings.blink_clocks, 0);
    }
    assert_text(faults(), "");
}
END_TEST

START_TEST(unwritten_blink_ram_is_named_when_it_shows)
{
    bench_start_clean(&bu97931fv);
    transfer("83 05 A0 80 | 81 08");
    pass(MS(1000));
    assert_text(faults(), "");
    transfer("84 07");
    pass(MS(1000));
    assert_mentions(RAM_UNDEFINED_SHOWN, "SEG5/COM0 blinks by blink RAM address 05h");
}
END_TEST

START_TEST(outset_turns_segments_into_ports_from_seg27_down)
{
    bench_start_clean(&bu97931fv);
    transfer("81 08 91 9A 1F");
    for (unsigned count = 0; count <= 5; count++) {
        transfer("88 %02X", count);
        record(MS(40));
        for (unsigned port = 0; port < 5; port++)
            ck_assert_uint_eq(edge_count(port_pins[port]) == 0, port < count);
    }
    assert_text(faults(), "");
    transfer("88 06 88 07");
    ck_assert_uint_eq(times_drawn(COMMAND_BAD_PARAMETER), 2);
    ck_assert_uint_eq(chip_active_segments(bench.chip), BIT64(23) - 1);
    transfer("83 17 A0 FF");
    assert_text(notes(), "ram.dummy-write");
}
END_TEST

START_TEST(gposet_drives_the_ports_to_vlcd_with_the_display_off)
{
    bench_start_clean(&bu97931fv);
    set_supply(RAIL_VLCD, 5000, 0);
    for (unsigned levels = 0; levels <= 0x1F; levels++) {
        transfer("88 05 9A %02X", levels);
        for (unsigned port = 0; port < 5; port++)
            ck_assert_int_eq(level(port_pins[port]), levels & BIT(port) ? 5000 : 0);
    }
    transfer("9A 10");
    ck_assert_int_eq(level("GPO4"), 5000);
    ck_assert_int_eq(level("GPO0"), 0);
    assert_text(faults(), "");
}
END_TEST

START_TEST(nothing_is_a_command_after_gposet)
{
    bench_start_clean(&bu97931fv);
    transfer("9A 00 81 08");
    ck_assert(!bench.chip->settings.display_on);
    assert_text(faults(), "command.ignored");
}
END_TEST

START_TEST(ledctl_lights_each_led_and_wants_csb_high)
{
    static const char *const leds[] = {"LED1", "LED2", "LED3", "LED4"};
    bench_start_clean(&bu97941fv);
    for (unsigned lit = 0; lit <= 0x0F; lit++) {
        transfer("85 %02X", lit);
        for (unsigned led = 0; led < 4; led++) {
            ck_assert_int_eq(level(leds[led]), lit >> led & 1);
            assert_near(chip_brightness(bench.chip, pin_at(&bu97941fv, PIN_OUTPUT, led)),
                        lit >> led & 1, 1e-9);
        }
    }
    assert_text(faults(), "");
    transfer("85 00 81 08");
    ck_assert(bench.chip->settings.display_on);
    assert_text(faults(), "command.needs-csb-high");
}
END_TEST

static double led_brightness(void)
{
    return chip_brightness(bench.chip, pin_at(&bu97931fv, PIN_OUTPUT, OUTPUT_LED1));
}

/* The datasheet's example: at 125 kHz a count lasts 8 us, and a period 255 counts. */
START_TEST(pwm_is_lit_for_the_set_count_of_255)
{
    bench_start_clean(&bu97931fv);
    set_clock(125000);
    transfer("98 03");
    for (unsigned width = 0; width <= 255; width++) {
        transfer("8A %02X %02X", width >> 6, width & 0x3F);
        pass(US(8 * 255));
        record(US(8 * 255));
        assert_near(high_share("LED"), width / 255.0, 1e-9);
        assert_near(led_brightness(), width / 255.0, 1e-9);
    }
    assert_text(faults(), "");
}
END_TEST

START_TEST(internal_pwm_runs_with_the_display_off_and_changes_at_a_periods_start)
{
    const double count_ns = 1e9 / 20480;
    bench_start_clean(&bu97931fv);
    transfer("8A 01 00 98 02 8A 02 00");
    record(MS(30));
    assert_near(edge_ns("LED", 1) - edge_ns("LED", 0), (255 - 64) * count_ns, 2);
    assert_near(edge_ns("LED", 2) - edge_ns("LED", 1), 128 * count_ns, 2);
    assert_near(edge_ns("LED", 3) - edge_ns("LED", 1), 255 * count_ns, 2);
}
END_TEST

START_TEST(pwm_counts_edges_that_come_one_by_one)
{
    bench_start_clean(&bu97931fv);
    transfer("8A 00 0A 98 03");
    for (unsigned count = 0; count < 2 * 255; count++) {
        ck_assert_int_eq(level("LED"), count % 255 < 10);
        pulse_clock(1, US(4), US(4));
    }
    assert_text(faults(), "");
    pass(MS(20));
    assert_mentions(CLOCK_MISSING, "PWM");
    assert_near(led_brightness(), 1, 1e-9);
}
END_TEST

START_TEST(pwmset_is_cancelled_when_short_and_full_on_when_over_3fh)
{
    bench_start_clean(&bu97931fv);
    transfer("98 02 8A 05 00");
    assert_near(led_brightness(), 64 / 255.0, 1e-9);
    assert_text(notes(), "datasheet.ambiguous");
    transfer("8A 02");
    assert_near(led_brightness(), 64 / 255.0, 1e-9);
    transfer(_i ? "8A 40 00" : "8A 00 40");
    assert_near(led_brightness(), 1, 1e-9);
    assert_text(faults(), "command.incomplete command.bad-parameter");
}
END_TEST

START_TEST(oscset_0_is_dark_1_follows_clkin_and_4_to_7_are_refused)
{
    bench_start_clean(&bu97931fv);
    set_clock(1000);
    transfer("8A 03 3F");
    record(MS(10));
    assert_near(high_share("LED"), 0, 1e-9);
    transfer("98 01 98 04 98 05 98 06 98 07");
    record(MS(10));
    ck_assert_uint_eq(edge_count("LED"), 20);
    assert_near(led_brightness(), 0.5, 1e-9);
    ck_assert_uint_eq(times_drawn(COMMAND_BAD_PARAMETER), 4);
    assert_text(notes(), "datasheet.ambiguous");

    pulse_clock(5, US(200), US(800));
    ck_assert_int_eq(level("LED"), 0);
    assert_near(led_brightness(), 0.2, 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each(tests, each_sibling_knows_its_own_opcodes_and_no_others, siblings);
    add_for_each(tests, ramwr_takes_data_until_csb_rises, siblings);
    add_for_each(tests, adset_reaches_every_address_and_ignores_those_past_the_end, siblings);
    add_for_each(tests, unused_bits_of_any_parameter_are_dropped_and_reported, parameters);
    add_for_each(tests, a_command_cut_short_is_cancelled, siblings);
    add_for_each(tests, the_last_of_apon_apoff_and_noron_counts, siblings);
    add_for_each(tests, spare_commons_mirror_another, siblings);
    add_for_each(tests, swrst_restores_every_setting_and_keeps_ram, siblings);
    add_for_each(tests, display_off_takes_effect_at_the_frames_end, siblings);
    add_for_each(tests, the_datasheets_sequence_draws_nothing, siblings);
    tcase_add_test(tests, blink_ram_has_its_own_counter);
    tcase_add_test(tests, a_segment_blinks_where_both_its_bits_are_1);
    tcase_add_test(tests, unwritten_blink_ram_is_named_when_it_shows);
    tcase_add_test(tests, outset_turns_segments_into_ports_from_seg27_down);
    tcase_add_test(tests, gposet_drives_the_ports_to_vlcd_with_the_display_off);
    tcase_add_test(tests, nothing_is_a_command_after_gposet);
    tcase_add_test(tests, ledctl_lights_each_led_and_wants_csb_high);
    tcase_add_test(tests, pwm_is_lit_for_the_set_count_of_255);
    tcase_add_test(tests, internal_pwm_runs_with_the_display_off_and_changes_at_a_periods_start);
    tcase_add_test(tests, pwm_counts_edges_that_come_one_by_one);
    tcase_add_loop_test(tests, pwmset_is_cancelled_when_short_and_full_on_when_over_3fh, 0, 2);
    tcase_add_test(tests, oscset_0_is_dark_1_follows_clkin_and_4_to_7_are_refused);
}
