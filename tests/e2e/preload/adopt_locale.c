/* For LD_PRELOAD: takes the environment's locale, as a program that embeds the library may. */
#include <locale.h>
#include <stdio.h>

__attribute__((constructor)) static void adopt_locale(void)
{
    setlocale(LC_ALL, "");
    fprintf(stderr, "one half is %.1f\n", 0.5);
}
