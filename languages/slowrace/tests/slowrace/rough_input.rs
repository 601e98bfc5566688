//! Files that are saved oddly, very long, very deep or damaged.

use kit::TokenKind;
use kit_testing::{FINISHED, LONG, REJECTED, many, utf16};

use crate::support::{SLOWRACE, in_main, run, run_with};

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    SLOWRACE.reads_the_same_however_saved(&in_main("println(\"ж\n🐌\");"));
    SLOWRACE.reads_the_same_however_saved(&in_main("println(1);\nprintln(\"ж\" + x);"));
}

#[test]
fn half_a_unit_of_utf16_is_rejected_where_it_is() {
    let mut saved = utf16(&in_main(""), u16::to_le_bytes);
    saved.push(b' ');
    run(saved).says(REJECTED, &["E0101", "UTF-16", "a.sr:4:1"]);
}

#[test]
fn long_chains_run_and_are_emitted() {
    let declarations = "struct P { int v; P n; array P a[1]; }\n";
    for (expression, value) in [
        ("1 + ".repeat(LONG) + "0", "50000"),
        ("true && ".repeat(LONG) + "false", "false"),
        ("x = ".repeat(LONG) + "7", "7"),
        (format!("p{}.v", ".n".repeat(LONG)), "0"),
        (format!("p{}.v", ".a[0]".repeat(LONG)), "0"),
    ] {
        let program = in_main(&format!("int x; P p; println({expression});")) + declarations;
        run(&program).prints(&format!("{value}\n"));
        run_with(&["--emit", "ast", "a.sr"], &program).says(FINISHED, &[]);
    }
}

#[test]
fn long_chains_that_are_wrong_are_rejected() {
    run(in_main(&format!("argv{};", "[0]".repeat(LONG)))).says(REJECTED, &["E1003"]);
    run(in_main(&format!("argc{};", "++".repeat(LONG)))).says(REJECTED, &["E0205"]);
    run(in_main(&"argc = ".repeat(LONG))).says(REJECTED, &["E0201"]);
}

#[test]
fn wide_programs_run() {
    let variables = many(|n| format!("int v{n} = {n};\n"));
    run(in_main(&(variables.clone() + "println(v49999);"))).prints("49999\n");
    run(in_main(&(variables + "println(w49999);"))).says(REJECTED, &["did you mean `v49999`?"]);

    let functions = many(|n| format!("struct S{n} {{}} func int f{n}() {{ S{n} s; return {n}; }}"));
    run(functions + &in_main("println(f49999());")).prints("49999\n");

    let elements = many(|n| format!("{n}, "));
    run(in_main(&format!("println([{elements}0][49999]);"))).prints("49999\n");

    let elifs = many(|n| format!("elif ({n} == 49999) {{ println({n}); }}\n"));
    run(in_main(&format!("if (false) {{}} {elifs}"))).prints("49999\n");
}

#[test]
fn nesting_is_accepted_up_to_its_limit() {
    // The body of `main` is one level of brackets.
    for (most, open, inside, close, end) in [
        (255, "(", "1", ")", ";"),
        (255, "[", "", "]", ";"),
        (255, "if (true) {", "", "}", ""),
        (256, "!", "true", "", ";"),
        (256, "array ", "int a", "", ";"),
    ] {
        let nested = |levels| [&open.repeat(levels), inside, &close.repeat(levels), end].concat();
        run(in_main(&nested(most))).prints("");
        run(in_main(&nested(most + 1))).says(REJECTED, &["E1302"]);
        run(in_main(&nested(100_000))).says(REJECTED, &["E1302"]);
    }
}

#[test]
fn the_tools_get_tokens_from_any_bytes() {
    let found = SLOWRACE.tokens(b"x<=1.5 2e5 \xFF \"a\nb\" // c\n\"open\nif");
    let expected: [(TokenKind, &[u8]); 9] = [
        (TokenKind::Word, b"x"),
        (TokenKind::Other, b"<="),
        (TokenKind::Number, b"1.5"),
        (TokenKind::Other, b"2e5"),
        (TokenKind::Other, b"\xFF"),
        (TokenKind::String, b"\"a\nb\""),
        (TokenKind::Comment, b"// c"),
        (TokenKind::Other, b"\"open"),
        (TokenKind::Word, b"if"),
    ];
    assert_eq!(found, expected);
}
