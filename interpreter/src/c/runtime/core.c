/* A Zhaba-script program, translated to C11 by zhaba.
 *
 * Every value is one or more 64-bit words, and memory is only touched through memcpy. So arithmetic
 * wraps, casts keep their bits, and no rule on aliasing or alignment can be broken. */

#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __linux__
#include <sys/resource.h>
#endif

typedef uint64_t word;

enum { ZH_HOST = 2, ZH_TRAP = 3, ZH_LIMIT = 5, ZH_MAX_DEPTH = 1000000 };

/* A fault of the program's, even on a path that it never takes, must not fail the build. GCC would
 * warn of it, so it is not shown where an address comes from. */
static inline void *zh_pointer(word address) {
#if defined __GNUC__ && !defined __clang__
    __asm__("" : "+r"(address));
#endif
    return (void *)(uintptr_t)address;
}

static inline word zh_address(const void *pointer) { return (word)(uintptr_t)pointer; }

static void zh_stop(int status, const char *message, const char *detail) {
    fflush(stdout);
    fprintf(stderr, "%s%s\n", message, detail);
    exit(status);
}

/* Ends the run if a write has failed. A reader that closed its pipe has all that it wants. */
static void zh_check_output(void) {
    if (!ferror(stdout)) return;
    if (errno == EPIPE) exit(0);
    zh_stop(ZH_HOST, "error: cannot write the output: ", strerror(errno));
}

/* Calls are counted, and the stack is measured, so that endless recursion ends as a limit. */
static long zh_depth;
static word zh_stack_start, zh_stack_room = 900 << 10;

#if defined __GNUC__ || defined __TINYC__
#define ZH_STACK_HERE zh_address(__builtin_frame_address(0))
#else
#define ZH_STACK_HERE zh_address(&(char){0})
#endif
#define ZH_TOO_DEEP (++zh_depth > ZH_MAX_DEPTH || zh_stack_start - ZH_STACK_HERE > zh_stack_room)

/* The test is always true, but a compiler that knew it would warn of each endless recursion. */
static void zh_stop_deep(void) {
    volatile int stops = 1;
    if (stops) zh_stop(ZH_LIMIT, "limit[limit.depth]: too many calls are in progress", "");
}

static void zh_start(word stack_here) {
    word one = 1;
    if (*(unsigned char *)&one != 1) zh_stop(ZH_HOST, "a little-endian host is needed", "");
    zh_stack_start = stack_here + 4096;
#ifdef SIGPIPE
    signal(SIGPIPE, SIG_IGN);
#endif
#ifdef SIGXFSZ
    signal(SIGXFSZ, SIG_IGN);
#endif
#ifdef __linux__
    /* Linux keeps 128 MiB free below the stack, so a running process can grow it this far. */
    struct rlimit stack;
    if (getrlimit(RLIMIT_STACK, &stack) == 0) {
        struct rlimit raised = {120 << 20, stack.rlim_max};
        if (stack.rlim_cur < raised.rlim_cur && setrlimit(RLIMIT_STACK, &raised) == 0) stack = raised;
        zh_stack_room = stack.rlim_cur - stack.rlim_cur / 8;
    }
#endif
}

/* The number that the low bits of a word stand for in two's complement. */
static inline int64_t zh_signed(word bits, int width) {
    word sign = (word)1 << (width - 1), extended = (bits ^ sign) - sign;
    int64_t value;
    memcpy(&value, &extended, 8);
    return value;
}

static inline word zh_divisor(word bits) {
    if (bits == 0) zh_stop(ZH_TRAP, "trap[trap.division-by-zero]: integer division by zero", "");
    return bits;
}

static inline word zh_div(int64_t a, int64_t b) { return b == -1 ? 0 - (word)a : (word)(a / b); }
static inline word zh_rem(int64_t a, int64_t b) { return b == -1 ? 0 : (word)(a % b); }

static inline word zh_malloc(word size) {
    void *block = NULL;
    if (size >> 63) zh_stop(ZH_TRAP, "trap[trap.negative-size]: malloc of a negative size", "");
    if (size < (word)1 << 31) block = calloc(size ? (size_t)size : 1, 1);
    if (!block) zh_stop(ZH_LIMIT, "limit[limit.memory]: out of memory", "");
    return zh_address(block);
}

static inline void zh_end_line(void) { putchar('\n'); zh_check_output(); }

static inline void zh_missing_return(const char *name) {
    printf("reached function end without returning anything %s\n", name);
    zh_stop(ZH_TRAP, "trap[trap.missing-return]: no value was returned from ", name);
}
