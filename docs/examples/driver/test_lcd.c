#include "lcd.h"

#include <check.h>
#include <segsim.h>

static segsim *chip;
static struct lcd lcd;

static bool simulated_write(void *board, uint8_t address, const uint8_t *bytes, size_t count)
{
    return segsim_i2c_write(board, address, bytes, count) == SEGSIM_OK;
}

static void simulated_delay(void *board, uint32_t microseconds)
{
    segsim_delay_ns(board, microseconds * UINT64_C(1000));
}

/* Starting from power-on lets the chip check the driver's first wait. */
static void switch_on(void)
{
    segsim_message why;
    chip = segsim_open("bu91797muf", "clock", NULL, &why);
    ck_assert_msg(chip != NULL, "%s", why.text);
    ck_assert_int_eq(segsim_script(chip, "power off\n wait 1s\n power on"), SEGSIM_OK);
    lcd = (struct lcd){chip, simulated_write, simulated_delay};
    ck_assert(lcd_start(&lcd));
}

/* Whatever else a test checks, the driver must not have broken a rule of the datasheet. */
static void judge(void)
{
    ck_assert_int_eq(segsim_finish(chip), SEGSIM_OK);
    ck_assert_msg(segsim_count(chip, SEGSIM_WARNING) == 0, "\n%s", segsim_report(chip));
    segsim_close(chip);
}

START_TEST(shows_the_time)
{
    ck_assert(lcd_show_time(&lcd, 12, 34, 56));
    segsim_settle(chip);
    ck_assert_str_eq(segsim_text(chip, "main"), "12:34");
    ck_assert_str_eq(segsim_text(chip, "seconds"), "56");
}
END_TEST

START_TEST(blanks_a_leading_zero)
{
    ck_assert(lcd_show_time(&lcd, 7, 8, 9));
    segsim_settle(chip);
    ck_assert_str_eq(segsim_text(chip, "main"), " 7:08");
}
END_TEST

START_TEST(shows_only_the_icons_asked_for)
{
    ck_assert(lcd_show_icons(&lcd, LCD_BELL | LCD_PM));
    segsim_settle(chip);
    ck_assert_int_eq(segsim_icon(chip, "bell"), 1);
    ck_assert_int_eq(segsim_icon(chip, "pm"), 1);
    ck_assert_int_eq(segsim_icon(chip, "am"), 0);
}
END_TEST

START_TEST(notices_a_chip_without_power)
{
    segsim_script(chip, "power off");
    ck_assert(!lcd_show_time(&lcd, 12, 34, 56));
    ck_assert_int_eq(segsim_script(chip, "expect diagnostic command.ignored"), SEGSIM_OK);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("lcd");
    tcase_add_checked_fixture(tests, switch_on, judge);
    tcase_add_test(tests, shows_the_time);
    tcase_add_test(tests, blanks_a_leading_zero);
    tcase_add_test(tests, shows_only_the_icons_asked_for);
    tcase_add_test(tests, notices_a_chip_without_power);
    Suite *suite = suite_create("lcd");
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failures > 0;
}
