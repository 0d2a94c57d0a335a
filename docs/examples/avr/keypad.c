/* Shows the number of the key last pressed: an ATmega328P at 16 MHz, and a BU97501KV on its SPI
 * pins with the `clock` panel. */
#define F_CPU 16000000UL

#include <avr/io.h>
#include <util/delay.h>

enum { CSB = PB2, SD = PB3, DO = PB4, SCL = PB5 };

enum {
    SWRST = 0xF1,
    DRV_CTRL3_30_KEYS = 0xA0,
    SLP_CTRL_WAKE = 0x90,
    DISCTRL_ON = 0xFA,
    ADSET_MINUTES = 0x48,
    DATA_WR = 0x0A,
    KEY_RD = 0x85,
};

enum { KEY_COUNT = 30 };

static const uint8_t numerals[] = {0xFC, 0x60, 0xDA, 0xF2, 0x66, 0xB6, 0xBE, 0xE0, 0xFE, 0xF6};

/* Leaves the chip's answer in place of the bytes. */
static void transfer(uint8_t *bytes, uint8_t count)
{
    PORTB &= ~_BV(CSB);
    for (uint8_t i = 0; i < count; i++) {
        SPDR = bytes[i];
        loop_until_bit_is_set(SPSR, SPIF);
        bytes[i] = SPDR;
    }
    PORTB |= _BV(CSB);
}

/* The lowest key that is down, or 0. */
static uint8_t read_key(void)
{
    uint8_t bytes[5] = {KEY_RD};
    transfer(bytes, sizeof bytes);
    for (uint8_t key = 0; key < KEY_COUNT; key++)
        if (bytes[1 + key / 8] & 0x80 >> key % 8)
            return key + 1;
    return 0;
}

int main(void)
{
    PORTB = _BV(CSB) | _BV(DO); /* DO is open-drain, and needs the pull-up */
    DDRB = _BV(CSB) | _BV(SD) | _BV(SCL);
    SPCR = _BV(SPE) | _BV(MSTR) | _BV(SPR1); /* 250 kHz, since DO takes up to 1.5 us */
    _delay_ms(1);

    transfer((uint8_t[]){SWRST}, 1);
    transfer((uint8_t[]){DRV_CTRL3_30_KEYS, SLP_CTRL_WAKE, DISCTRL_ON}, 3);
    for (;;) {
        loop_until_bit_is_clear(PINB, DO);
        uint8_t key = read_key();
        transfer((uint8_t[]){ADSET_MINUTES, DATA_WR, numerals[key / 10], numerals[key % 10]}, 4);
    }
}
