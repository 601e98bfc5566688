//! The gist of what runtimes say when an implementation breaks down. The messages are as Python 3.11,
//! OpenJDK 17, Rust, Node 20 and GCC 12 print them, with fewer frames. Those of Go and of Rust before
//! 1.73 are written after their known forms.

use harness::search::reduce::gist::Gist;
use zhaba::Zhaba;
use zhaba_conformance::Program;

const NOTE: &str = "(exit status 1, and standard error tells of a crash or a failed C build)\n";

/// `NAME` and `NUMBER` stand for what comes from the program, and `SPOT` for the place of the bug.
const MESSAGES: [(&str, &str); 12] = [
    (
        "Traceback (most recent call last):\n  File \"/my/impl.py\", line NUMBER, in <module>\n    \
         main()\n  File \"/my/impl.py\", line 2, in lookupSPOT\n    return env[name]\n           \
         ~~~^^^^^^\nKeyError: 'NAME'",
        "KeyError: _ (in lookup1, `return env[name]`)",
    ),
    (
        "Traceback (most recent call last):\n  File \"/my/impl.py\", line 9, in store\n    \
         fail(SPOT)\n  File \"/usr/lib/python3.11/json/decoder.py\", line 355, in raw_decode\n    \
         raise it\nRuntimeError: cannot store NAME in slot NUMBER",
        "RuntimeError: cannot store apple in slot _ (in store, `fail(1)`)",
    ),
    (
        "Exception in thread \"main\" java.lang.IndexOutOfBoundsException: Index NUMBER out of \
         bounds for length 0\n\tat java.base/java.util.ArrayList.get(ArrayList.java:427)\n\t\
         at Impl.slot(Impl.java:SPOT)\n\tat Impl.main(Impl.java:NUMBER)",
        "java.lang.IndexOutOfBoundsException: Index _ out of bounds for length _ (in Impl.slot Impl.java:1)",
    ),
    (
        "Exception in thread \"main\" java.lang.IllegalStateException: in NAME\n\t\
         at Impl.main(Impl.java:7)\nCaused by: java.lang.NullPointerException\n\t\
         at Impl.slot(Impl.java:SPOT)\n\t... NUMBER more",
        "java.lang.NullPointerException (in Impl.slot Impl.java:1)",
    ),
    (
        "\nthread 'main' (NUMBER) panicked at src/eval.rs:SPOT:33:\nno type for NAME\n\
         note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace",
        "panicked: no type for apple (in src/eval.rs:1:33)",
    ),
    (
        "thread 'main' panicked at 'the index is NUMBER', src/eval.rs:SPOT:5\nnote: run with it",
        "panicked: the index is _ (in src/eval.rs:1:5)",
    ),
    (
        "panic: runtime error: index out of range [NUMBER] with length 0\n\ngoroutine 1 [running]:\n\
         main.(*Env).slot(0xNUMBER)\n\t/my/env.go:SPOT +0x1d\nmain.main()\n\t/my/main.go:8 +0x2a",
        "panic: runtime error: index out of range [_] with length _ (in main.(*Env).slot env.go:1)",
    ),
    (
        "/my/impl.js:SPOT\nfunction field(o){ return o[name]; }\n                           ^\n\n\
         TypeError: Cannot read properties of undefined (reading 'NAME')\n    \
         at field (/my/impl.js:SPOT:28)\n    at node:internal/main/run_main_module:28:49\n\n\
         Node.js v20.20.2",
        "TypeError: Cannot read properties of undefined (reading _) (in field impl.js:1)",
    ),
    (
        "terminate called after throwing an instance of 'FaultSPOT'\n  what():  no slot NUMBER",
        "Fault1: no slot _",
    ),
    (
        "impl: impl.cc:7: int main(int, char**): Assertion `n<SPOT' failed.",
        "assertion failed (in int main(int, char**): Assertion `n<1')",
    ),
    (
        "=====\n==NUMBER==ERROR: AddressSanitizer: heap-buffer-overflow on address 0xNUMBER at pc \
         0x55ab\nREAD of size 4 at 0x6020 thread T0\n    #0 0x55ab in slotSPOT(int) /my/impl.cc:5\n    \
         #1 0x55ac in main /my/impl.cc:7",
        "AddressSanitizer: heap-buffer-overflow (in slot1)",
    ),
    ("/my/impl.js:5\nthrow text;\n^\nno slot NUMBER\n\nNode.js v20.20.2", "no slot _"),
];

fn gist(message: &str, name: &str) -> Gist {
    Gist::of(message, &Zhaba, &Program::new("a.zh", format!("fn main: {name} := 1")))
}

fn filled(template: &str, name: &str, number: &str, spot: &str) -> Gist {
    let said = template.replace("NAME", name).replace("NUMBER", number).replace("SPOT", spot);
    gist(&format!("{NOTE}{said}"), name)
}

#[test]
fn a_bug_keeps_its_gist_while_names_and_numbers_change() {
    for (template, expected) in MESSAGES {
        let first = filled(template, "apple", "3", "1");
        assert_eq!(first.to_string(), expected);
        assert!(first.is_like(&filled(template, "pear", "4096", "1")), "{expected}");
    }
}

#[test]
fn another_place_or_another_message_is_another_bug() {
    for (index, (template, expected)) in MESSAGES.iter().enumerate() {
        let this = filled(template, "apple", "3", "1");
        assert_eq!(this.is_like(&filled(template, "apple", "3", "2")), !template.contains("SPOT"));
        for (other, _) in &MESSAGES[..index] {
            assert!(!this.is_like(&filled(other, "apple", "3", "1")), "{expected}");
        }
    }
    assert!(!gist("no rule for cast", "a").is_like(&gist("no rule for call", "a")));
}

#[test]
fn a_place_that_moves_is_left_out() {
    let overflow = "Exception in thread \"main\" java.lang.StackOverflowError\n\tat A.f(A.java:3)";
    assert_eq!(gist(overflow, "a").to_string(), "java.lang.StackOverflowError");
    let translated = "TypeError: no value\n    at f (a.js:3:9)";
    assert_eq!(gist(translated, "a").to_string(), "TypeError: no value");
}

#[test]
fn a_plain_message_has_no_place_name_or_number_and_the_note_comes_last() {
    for (message, expected) in [
        (
            "error :( -> a.zh:3:8\n3 |   out(x)\n  |   ^\n  | No 'f' for types: i64 Spot boolP",
            "No _ for types: _",
        ),
        ("t.c: In function ‘main’:\nt.c:4:2: error: ‘v12’ undeclared", "error: _ undeclared"),
        ("(exit status 0)\nerror -> unknown file:-1:0\n-1 | no source\n | no else", "no else"),
        (&format!("{NOTE}out of slots"), "out of slots"),
        (
            "(exit status 139)\nrun.sh: line 2:  811 Segmentation fault  ./impl a.zh",
            "Segmentation fault",
        ),
        ("(killed by signal: 11 (SIGSEGV))\nstarting up", "starting up (SIGSEGV)"),
        ("(killed by signal: 6 (SIGABRT))\n", "killed by signal: 6 (SIGABRT)"),
        ("(exit status 7, which means no outcome here)", "exit status 7"),
    ] {
        assert_eq!(gist(message, "a").to_string(), expected);
    }
}
