/* Skipped time, snapshots and settled pictures. */
#include "tests/support/bench.h"

struct tally {
    uint64_t frames_run;
    uint64_t frames_skipped;
    uint64_t samples;
    uint64_t pictures;
    struct picture picture;
};

static struct tally tally;

static void count_frame(void *context, int64_t time_ns, const struct frame *frame, bool whole)
{
    (void)context, (void)time_ns, (void)frame;
    tally.frames_run += whole;
}

static void count_repeat(void *context, int64_t until_ns, uint64_t pairs)
{
    (void)context, (void)until_ns;
    tally.frames_skipped += 2 * pairs;
}

static void count_sample(void *context, int64_t time_ns)
{
    (void)context;
    ck_assert_int_eq(time_ns, MS(100) * (int64_t)++tally.samples);
}

static void keep_picture(void *context, const struct picture *picture)
{
    (void)context;
    tally.pictures++;
    tally.picture = *picture;
}

static void start_listening(const char *transfers, struct listener listener)
{
    static struct listener kept;
    bench_start_clean(&bu9795afv);
    tally = (struct tally){0};
    kept = listener;
    simulation_listen(bench.simulation, &kept);
    transfer("%s", transfers);
}

static double contrast_of_seg4(const struct simulation *simulation)
{
    return simulation_glass(simulation)->contrast[0][4];
}

START_TEST(an_idle_year_is_all_accounted_for_but_hardly_run)
{
    start_listening("C8", (struct listener){.frame = count_frame, .repeat = count_repeat});
    pass(NS_PER_YEAR);
    ck_assert_uint_eq(tally.frames_run + tally.frames_skipped, UINT64_C(80) * 365 * 24 * 3600);
    ck_assert_uint_lt(tally.frames_run, 20);
}
END_TEST

START_TEST(a_listener_that_takes_no_repeats_gets_every_frame)
{
    start_listening("C8", (struct listener){.frame = count_frame});
    pass(10 * NS_PER_S);
    ck_assert_uint_eq(tally.frames_run, 800);
}
END_TEST

START_TEST(a_blink_keeps_its_phase_through_a_year)
{
    /* At 1 Hz, each second begins with the visible half. */
    start_listening("04 80 | F2 C8", (struct listener){0});
    pass(NS_PER_YEAR + MS(450));
    ck_assert_double_gt(contrast_of_seg4(bench.simulation), 0.99);
    pass(MS(500));
    ck_assert_double_lt(contrast_of_seg4(bench.simulation), 0.01);
    assert_text(faults(), "");
}
END_TEST

START_TEST(skipping_leaves_the_glass_as_running_does)
{
    int64_t duration_ns = MS(3000 + 37 * _i);
    start_listening("04 80 | B4 F3 C8", (struct listener){.frame = count_frame});
    struct simulation *skipping = simulation_clone(bench.simulation);
    simulation_wait(skipping, duration_ns);
    pass(duration_ns);
    assert_near(contrast_of_seg4(skipping), contrast_of_seg4(bench.simulation), 1e-3);
    simulation_destroy(skipping);
}
END_TEST

START_TEST(samples_come_on_time_through_skipped_stretches)
{
    start_listening("C8", (struct listener){.sample = count_sample, .sample_period_ns = MS(100)});
    simulation_run_until(bench.simulation, 5 * NS_PER_S);
    ck_assert_uint_eq(tally.samples, 50);
}
END_TEST

START_TEST(a_snapshot_is_untouched_by_what_follows)
{
    start_listening("04 80 | C8", (struct listener){0});
    struct simulation *snapshot = simulation_clone(bench.simulation);
    transfer("04 00");
    ck_assert(simulation_settle(bench.simulation) && simulation_settle(snapshot));
    ck_assert_double_lt(contrast_of_seg4(bench.simulation), 0.05);
    ck_assert_double_gt(contrast_of_seg4(snapshot), 0.95);
    simulation_destroy(snapshot);
}
END_TEST

START_TEST(half_written_pictures_do_not_settle)
{
    start_listening("C8 | 04 80", (struct listener){.picture = keep_picture});
    pass(MS(50));
    transfer("06 80");
    /* Sending the same again changes nothing, and so does not hold the picture up. */
    for (int refresh = 0; refresh < 10; refresh++) {
        pass(MS(20));
        transfer("C8 04 80 80");
    }
    ck_assert_uint_eq(tally.pictures, 1);
    ck_assert_uint_eq(tally.picture.steady.row[0], BIT(4) | BIT(6));
}
END_TEST

START_TEST(a_picture_drawn_in_the_dark_half_of_a_blink_is_still_seen)
{
    start_listening("F1 C8", (struct listener){.picture = keep_picture});
    pass(MS(1100));
    transfer("04 80");
    pass(MS(100));
    ck_assert_uint_eq(tally.picture.blinking.row[0], BIT(4));
    ck_assert_uint_eq(tally.picture.steady.row[0], 0);

    ck_assert(simulation_settle(bench.simulation));
    ck_assert_int_gt(simulation_now(bench.simulation), 2 * NS_PER_S);
    ck_assert_double_gt(contrast_of_seg4(bench.simulation), VISIBLE_CONTRAST);
}
END_TEST

START_TEST(time_stops_at_a_century)
{
    start_listening("C8", (struct listener){0});
    pass(LAST_NS);
    pass(LAST_NS);
    ck_assert_int_eq(simulation_now(bench.simulation), LAST_NS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_idle_year_is_all_accounted_for_but_hardly_run);
    tcase_add_test(tests, a_listener_that_takes_no_repeats_gets_every_frame);
    tcase_add_test(tests, a_blink_keeps_its_phase_through_a_year);
    tcase_add_loop_test(tests, skipping_leaves_the_glass_as_running_does, 0, 14);
    tcase_add_test(tests, samples_come_on_time_through_skipped_stretches);
    tcase_add_test(tests, a_snapshot_is_untouched_by_what_follows);
    tcase_add_test(tests, half_written_pictures_do_not_settle);
    tcase_add_test(tests, a_picture_drawn_in_the_dark_half_of_a_blink_is_still_seen);
    tcase_add_test(tests, time_stops_at_a_century);
}
