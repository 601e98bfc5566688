
/* Finds the fewest digits that read back as the positive x, and their power of ten. At each length
 * only the numerals just below and just above x can, and the nearer is tried first. */
static word zh_shortest(double x, int width, int *power) {
    char exact[800], numeral[48];
    word below = 0;
    snprintf(exact, sizeof exact, "%.770e", x);
    exact[1] = exact[0];
    *power = atoi(strchr(exact, 'e') + 1);
    for (const char *digit = exact + 1;; digit++, --*power) {
        below = below * 10 + (word)(*digit - '0');
        for (int farther = 0; farther < 2; farther++) {
            word digits = below + (word)((digit[1] >= '5') != farther);
            snprintf(numeral, sizeof numeral, "%llue%d", (unsigned long long)digits, *power);
            if (zh_parse_float(numeral, width) == x) return digits;
        }
    }
}

static void zh_put_float(double x, int width) {
    char text[24];
    int power = 0, length;
    word digits = 0;
    if (x != x) { fputs("nan", stdout); return; }
    if (zh_from_f64(x) >> 63) { putchar('-'); x = -x; }
    if (zh_from_f64(x) >> 52 == 0x7ff) { fputs("inf", stdout); return; }
    if (x != 0) digits = zh_shortest(x, width, &power);
    for (; digits && digits % 10 == 0; digits /= 10) power++;
    length = snprintf(text, sizeof text, "%llu", (unsigned long long)digits);
    for (int place = length + power > 0 ? length + power - 1 : 0; place >= power || place >= -1; place--) {
        int index = length + power - 1 - place;
        putchar(index >= 0 && index < length ? text[index] : '0');
        if (place == 0) putchar('.');
    }
}
