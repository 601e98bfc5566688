//! Files that are saved oddly, very long, very deep or damaged.

use kit::{Language, TokenKind};
use kit_testing::{FINISHED, LONG, REJECTED, many};

use crate::{METHAN0L, run, run_with};

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    METHAN0L.reads_the_same_however_saved("<% \"ж\n🔥\"\n-1\n");
    METHAN0L.reads_the_same_however_saved("<% 1\n<% \"ж\" + 1\n");
}

#[test]
fn long_chains_run_and_are_emitted() {
    for (expression, value) in [
        ("1 + ".repeat(LONG) + "0", "50000"),
        ("true && ".repeat(LONG) + "false", "false"),
        (format!("(\"\"{}).size()", " :: 1".repeat(LONG)), "50000"),
        (format!("x{}", " += 1".repeat(LONG)), "50000"),
        (format!("x{}", ".abs()".repeat(LONG)), "0"),
        (format!("l{}[1]", "[0]".repeat(LONG)), "7"),
    ] {
        let program = format!("x = 0; l = $(0, 7); l[0] = **l\n<% {expression}");
        run(&program).prints(&format!("{value}\n"));
        run_with("--emit ast", &program).says(FINISHED, &[]);
    }
}

#[test]
fn wide_programs_run() {
    let variables = many(|n| format!("v{n} = {n}\n"));
    run(format!("{{ {variables} <% v49999 }}")).prints("49999\n");
    run(format!("<% (box {{ {variables} }}).v49999")).prints("49999\n");
    run(many(|n| format!("g{n} = func: () {{ {n}! }}\n")) + "<% g49999()").prints("49999\n");
    run(format!("<% @({})[\"k49999\"]", many(|n| format!("k{n} => {n}\n")))).prints("49999\n");
}

#[test]
fn nesting_is_accepted_up_to_its_limit() {
    for (open, close) in [("(", ")"), ("$(", ")"), ("{", "}"), ("~", ""), ("measure_time(", ")")] {
        let nested = |levels| [&open.repeat(levels), "x", &close.repeat(levels)].concat();
        run_with("--check", &nested(500)).prints("");
        run(nested(501)).says(REJECTED, &["E0302"]);
        run(nested(100_000)).says(REJECTED, &["E0302"]);
    }
    run(format!("<% {}1{}", "(".repeat(100), ")".repeat(100))).prints("1\n");
}

#[test]
fn the_tools_get_tokens_from_any_bytes() {
    let expected: [(TokenKind, &[u8]); 7] = [
        (TokenKind::Number, b"1 000"),
        (TokenKind::Other, b"$"),
        (TokenKind::String, b"\"\\\"\xFF\""),
        (TokenKind::Other, b"'\"'"),
        (TokenKind::Comment, b"/* a\n*/"),
        (TokenKind::Other, b"\"open"),
        (TokenKind::Word, b"if"),
    ];
    assert_eq!(METHAN0L.tokens(b"1 000 $\"\\\"\xFF\" '\"' /* a\n*/ \"open\nif"), expected);
}

#[test]
fn only_a_text_that_loads_names_modules() {
    let named = |text: &str| methan0l::Methan0l.modules_named(text.as_bytes());
    assert_eq!(
        named("p = \"lib/a\"; load(p); import: \"#:/b.mt0\"; \"{}?\""),
        ["lib/a.mt0", "b.mt0"]
    );
    assert!(named("<% \"a\"").is_empty());
}
