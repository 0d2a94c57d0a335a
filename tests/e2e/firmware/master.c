/* Shows 12:34 on the `clock` panel through the means that a macro chooses, and prints what each
 * step returned. */
#define F_CPU 16000000UL

#include <avr/io.h>
#include <avr/wdt.h>
#include <util/delay.h>

static const uint8_t reset_and_digits[] = {0xEA, 0x04, 0x60, 0xDB, 0xF2, 0x66, 0, 0, 0, 0};
static const uint8_t display_on[] = {0xC8};

static void print_hex(uint8_t value)
{
    UCSR0B = _BV(TXEN0);
    for (int8_t shift = 4; shift >= 0; shift -= 4) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = "0123456789ABCDEF"[value >> shift & 15];
    }
}

#if defined(SPI_CONTROL)

static void send(const uint8_t *message, uint8_t size)
{
    PORTB = _BV(SS_BIT);
    DDRB = 0xFF;
    SPCR = _BV(SPE) | _BV(MSTR) | (SPI_CONTROL);
    SPSR = SPI_STATUS;
    _delay_us(1);
    PORTB = 0;
    for (uint8_t i = 0; i < size; i++) {
        SPDR = SPCR & _BV(DORD) ? __builtin_avr_insert_bits(0x01234567, message[i], 0) : message[i];
        if (i + 1 < size || size == 1 || !HASTY)
            loop_until_bit_is_set(SPSR, SPIF);
    }
    PORTB = _BV(SS_BIT);
}

#elif defined(TWI_RATE)

static void twi(uint8_t control)
{
    TWCR = _BV(TWINT) | _BV(TWEN) | control;
    loop_until_bit_is_set(TWCR, TWINT);
    print_hex(TWSR & 0xF8);
}

static void twi_send(uint8_t byte)
{
    TWDR = byte;
    twi(0);
}

static void send(const uint8_t *message, uint8_t size)
{
    TWBR = TWI_RATE;
    TWSR = TWI_PRESCALER;
    twi(_BV(TWSTA));
    twi_send(0x50 << 1);
    twi(_BV(TWSTA));
    twi_send(0x3E << 1 | 1);
    twi(_BV(TWSTO) | _BV(TWSTA));
    twi_send(0x3E << 1);
    for (uint8_t i = 0; i < size; i++)
        twi_send(message[i]);
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
    loop_until_bit_is_clear(TWCR, TWSTO);
}

#else /* I2C on PD2 (SDA) and PD3 (SCL), as open-drain port pins */

static void set(uint8_t pin, uint8_t high)
{
    DDRD = high ? DDRD & ~_BV(pin) : DDRD | _BV(pin);
    _delay_us(3);
}

static uint8_t clock_bit(uint8_t bit)
{
    set(PD2, bit);
    set(PD3, 1);
    loop_until_bit_is_set(PIND, PD3);
    bit = PIND >> PD2 & 1;
    set(PD3, 0);
    return bit;
}

static void send_byte(uint8_t byte)
{
    for (uint8_t mask = 0x80; mask; mask >>= 1)
        clock_bit(byte & mask);
    print_hex(clock_bit(1));
}

static void send(const uint8_t *message, uint8_t size)
{
    for (uint8_t address = 0x3D; address <= 0x3E; address++) {
        set(PD2, 0);
        set(PD3, 0);
        send_byte(address << 1);
        for (uint8_t i = 0; address == 0x3E && i < size; i++)
            send_byte(message[i]);
        set(PD2, 0);
        set(PD3, 1);
        set(PD2, 1);
    }
}

#endif

int main(void)
{
#ifdef AFTER_WATCHDOG
    if (bit_is_clear(MCUSR, WDRF)) {
        wdt_enable(WDTO_15MS);
        for (;;)
            continue;
    }
    MCUSR = 0;
    wdt_disable();
#endif
    send(reset_and_digits, sizeof reset_and_digits);
    _delay_us(100);
    send(display_on, sizeof display_on);
#ifdef CRASH
    *(volatile uint8_t *)0xF000 = 1;
#endif
    for (;;)
        continue;
}
