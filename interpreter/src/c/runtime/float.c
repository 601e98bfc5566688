
static inline double zh_f64(word bits) { double x; memcpy(&x, &bits, 8); return x; }
static inline float zh_f32(word bits) { float x; memcpy(&x, &bits, 4); return x; }
/* Every NaN becomes the same one, as on the machine. */
static inline word zh_from_f64(double x) { word bits; memcpy(&bits, &x, 8); return x != x ? 0x7ff8ull << 48 : bits; }
static inline word zh_from_f32(float x) { word bits = 0; memcpy(&bits, &x, 4); return x != x ? 0x7fc00000u : bits; }

static inline double zh_parse_float(const char *text, int width) {
    return width == 32 ? (double)strtof(text, NULL) : strtod(text, NULL);
}
