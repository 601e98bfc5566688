
/* Bytes that were taken from standard input and are not used yet, the next one last. */
static int zh_held[4], zh_held_count;
static enum { ZH_UNKNOWN, ZH_BYTES, ZH_UTF16_LE, ZH_UTF16_BE } zh_encoding;

static void zh_hold(int byte) { zh_held[zh_held_count++] = byte; }

static void zh_detect_encoding(void) {
    int first = getchar(), second = EOF, third = EOF;
    if (first == 0xEF || first == 0xFF || first == 0xFE) second = getchar();
    if (first == 0xEF && second == 0xBB) third = getchar();
    zh_encoding = first == 0xFF && second == 0xFE ? ZH_UTF16_LE
                : first == 0xFE && second == 0xFF ? ZH_UTF16_BE : ZH_BYTES;
    if (zh_encoding != ZH_BYTES || third == 0xBF) return;
    if (third != EOF) zh_hold(third);
    if (second != EOF) zh_hold(second);
    zh_hold(first);
}

static long zh_utf16_unit(void) {
    long first = getchar(), second = first == EOF ? EOF : getchar();
    if (second == EOF) return first == EOF ? EOF : 0xFFFD;
    return zh_encoding == ZH_UTF16_LE ? second << 8 | first : first << 8 | second;
}

static long zh_utf16_character(void) {
    static long ahead = EOF;
    long unit = ahead == EOF ? zh_utf16_unit() : ahead, high = unit - 0xD800;
    ahead = EOF;
    if (unit < 0xD800 || unit > 0xDFFF) return unit;
    if (unit < 0xDC00) ahead = zh_utf16_unit();
    if (ahead < 0xDC00 || ahead > 0xDFFF) return 0xFFFD;
    unit = 0x10000 + (high << 10) + (ahead - 0xDC00);
    ahead = EOF;
    return unit;
}

static int zh_byte(void) {
    long code;
    int lead = 0x80;
    if (zh_encoding == ZH_UNKNOWN) zh_detect_encoding();
    if (zh_held_count) return zh_held[--zh_held_count];
    if (zh_encoding == ZH_BYTES) return getchar();
    if ((code = zh_utf16_character()) < 0x80) return (int)code;
    for (int more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3; more > 0; more--, code >>= 6) {
        zh_hold(0x80 | (int)(code & 0x3F));
        lead = lead >> 1 | 0x80;
    }
    return lead | (int)code;
}

static int zh_is_space(int byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

static word zh_read_char_or_end(void) {
    int byte;
    fflush(stdout);
    while (zh_is_space(byte = zh_byte())) {}
    return (word)byte;
}

static inline word zh_read_char(void) {
    word byte = zh_read_char_or_end();
    return byte == (word)EOF ? 0 : byte;
}

/* The last word that was read, with a zero byte after it. */
static char *zh_word;
static size_t zh_word_length, zh_word_room;

static void zh_read_word(void) {
    word byte = zh_read_char_or_end();
    for (zh_word_length = 0;; byte = (word)zh_byte()) {
        if (zh_word_length == zh_word_room) {
            char *larger = zh_pointer(zh_malloc(zh_word_room = 2 * zh_word_room + 64));
            if (zh_word) memcpy(larger, zh_word, zh_word_length);
            free(zh_word);
            zh_word = larger;
        }
        if (byte == (word)EOF || zh_is_space((int)byte)) break;
        ((unsigned char *)zh_word)[zh_word_length++] = (unsigned char)byte;
    }
    zh_word[zh_word_length] = 0;
}

static void zh_require_input(int valid) {
    if (!valid || strlen(zh_word) != zh_word_length)
        zh_stop(ZH_TRAP, "trap[trap.bad-input]: not a value of the type: ", zh_word);
}

static inline word zh_read_str(void) {
    zh_read_word();
    return zh_address(memcpy(zh_pointer(zh_malloc(zh_word_length + 1)), zh_word, zh_word_length));
}

static inline int zh_word_is(const char *a, const char *b, const char *c) {
    return !strcmp(zh_word, a) || !strcmp(zh_word, b) || !strcmp(zh_word, c);
}

static inline word zh_read_bool(void) {
    zh_read_word();
    zh_require_input(!*zh_word || zh_word_is("1", "tru", "true") || zh_word_is("0", "fls", "false"));
    return (word)zh_word_is("1", "tru", "true");
}

static inline const char *zh_after_sign(const char *text) { return text + (*text == '+' || *text == '-'); }
static inline size_t zh_count_digits(const char *text) { return strspn(text, "0123456789"); }

/* Reads an integer from -least through most. The caller keeps the bits of its type. */
static inline word zh_read_int(word least, word most) {
    const char *digit;
    word value = 0, bound;
    zh_read_word();
    digit = zh_after_sign(zh_word);
    bound = *zh_word == '-' ? least : most;
    zh_require_input(!*zh_word || (*digit && !digit[zh_count_digits(digit)]));
    for (; *digit; digit++) {
        word next = (word)(*digit - '0');
        if (next > bound || value > (bound - next) / 10) zh_require_input(0);
        value = value * 10 + next;
    }
    return *zh_word == '-' ? 0 - value : value;
}

/* Reads a word and checks that it spells a float. */
static inline const char *zh_read_float(void) {
    const char *rest;
    size_t whole, fraction = 0;
    zh_read_word();
    rest = zh_after_sign(zh_word);
    zh_require_input(1);
    if (!*zh_word || !strcmp(rest, "inf") || !strcmp(rest, "nan")) return zh_word;
    rest += whole = zh_count_digits(rest);
    if (*rest == '.') rest += 1 + (fraction = zh_count_digits(rest + 1));
    if ((*rest == 'e' || *rest == 'E') && zh_count_digits(zh_after_sign(rest + 1))) {
        rest = zh_after_sign(rest + 1);
        rest += zh_count_digits(rest);
    }
    zh_require_input(whole + fraction > 0 && !*rest);
    return zh_word;
}
