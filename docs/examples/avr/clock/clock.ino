// A clock on an Arduino Uno: a BU91797MUF with the `clock` panel, on A4 (SDA) and A5 (SCL).
#include <Wire.h>

const uint8_t ADDRESS = 0x3E;
const uint8_t RESET = 0xEA, DISPLAY_ON = 0xC8, ADSET_DIGITS = 0x04;
const uint8_t NUMERALS[] = {0xFC, 0x60, 0xDA, 0xF2, 0x66, 0xB6, 0xBE, 0xE0, 0xFE, 0xF6};
const uint8_t COLON = 0x01;

unsigned long seconds = (12 * 60UL + 34) * 60 + 56;

void writePair(uint8_t value, uint8_t mark)
{
    Wire.write(NUMERALS[value / 10]);
    Wire.write(NUMERALS[value % 10] | mark);
}

void setup()
{
    Serial.begin(115200);
    Wire.begin();
    delayMicroseconds(100);

    Wire.beginTransmission(ADDRESS);
    Wire.write(RESET);
    Wire.write(ADSET_DIGITS);
    for (int i = 0; i < 8; i++)
        Wire.write(0);
    Serial.println(Wire.endTransmission() == 0 ? "LCD found" : "LCD missing");

    Wire.beginTransmission(ADDRESS);
    Wire.write(DISPLAY_ON);
    Wire.endTransmission();
}

void loop()
{
    Wire.beginTransmission(ADDRESS);
    Wire.write(ADSET_DIGITS);
    writePair(seconds / 3600 % 24, COLON);
    writePair(seconds / 60 % 60, 0);
    writePair(seconds % 60, 0);
    Wire.endTransmission();
    seconds++;
    delay(1000);
}
