//! Files that are saved oddly, very long or very deep.

use kit::{Language, TokenKind};
use kit_testing::{FINISHED, LONG, REJECTED, TRAP, many, utf16};

use crate::support::{SMUDGE, in_main, run_beside, run_main};

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    SMUDGE.reads_the_same_however_saved(&in_main("io << 'ж\n🖌'.bytes();"));
    SMUDGE.reads_the_same_however_saved(&in_main("io << 1;\nio << 'ж' + x;"));
}

#[test]
fn half_a_unit_of_utf16_is_rejected_where_it_is() {
    let saved = [utf16("func main;\n", u16::to_le_bytes), vec![b' ']].concat();
    SMUDGE.run(saved).says(REJECTED, &["E0101", "UTF-16", "a.sm:2:1"]);
}

#[test]
fn a_line_that_is_not_utf8_can_be_shown() {
    SMUDGE.run(b"func main '\xe9' / 2;").says(TRAP, &["func main '\u{FFFD}' / 2;"]);
}

#[test]
fn long_chains_run_and_are_emitted() {
    for (link, end, value) in [
        ("1 + ", "0", "50000"),
        ("1 && ", "0", "0"),
        ("x = ", "7", "7"),
        ("0 ? 1 : ", "7", "7"),
        ("null ?: ", "7", "7"),
        ("'' ", "'a'", "a"),
    ] {
        let program = in_main(&format!("var x; io.print({}{end});", link.repeat(LONG)));
        SMUDGE.run(&program).prints(value);
        SMUDGE.run_with(&["--emit", "ast", "a.sm"], &program).says(FINISHED, &[]);
    }
    run_main(&format!("io{}.print(1);", ".print()".repeat(LONG))).prints("1");
    run_main(&format!("var x = 0; x{};", "++".repeat(LONG))).says(TRAP, &["trap.not-a-place"]);
}

#[test]
fn wide_programs_run() {
    let variables = many(|n| format!("var v{n} = {n};\n"));
    run_main(&(variables.clone() + "io << w49999;")).says(TRAP, &["did you mean `v49999`?"]);
    run_beside("io << Wide().v49999;", &format!("class Wide {{ {variables} }}")).prints("49999");

    let classes = many(|n| format!("class C{} (C{n}) var f{n} = {n};\n", n + 1));
    run_beside("io << C50000().last();", &(classes + "class C0 func last return f49999;"))
        .prints("49999");

    let branches = many(|n| format!("if ({n} == 49999) io << {n}; else "));
    run_main(&(branches + ";")).prints("49999");
    let cases = many(|n| format!("case {n}: io << {n}; break;\n"));
    run_main(&format!("switch (49999) {{ {cases} }}")).prints("49999");
}

#[test]
fn a_lattice_of_bases_is_searched_once() {
    let classes: String = (0..200).map(|n| format!("class C{} (C{n}, C{n});", n + 1)).collect();
    run_beside("C200().missing;", &(classes + "class C0;")).says(TRAP, &["no member `missing`"]);
}

#[test]
fn nesting_is_accepted_up_to_its_limit() {
    // The body of `main` is one level.
    for (open, inside, close) in [
        ("(", "1", ")"),
        ("[", "", "]"),
        ("! ", "1", ""),
        ("1 ? ", "1", " : 0"),
        ("if (1) ", "", ""),
        ("if (1) {", "", "}"),
    ] {
        let nested = |levels| [&open.repeat(levels), inside, &close.repeat(levels), ";"].concat();
        run_main(&nested(255)).prints("");
        for too_many in [256, 100_000] {
            run_main(&nested(too_many)).says(REJECTED, &["E0402"]);
        }
    }
    run_main(&"var a = ".repeat(100_000)).says(REJECTED, &["E0402"]);
}

#[test]
fn the_tools_get_tokens_and_imports_from_any_bytes() {
    let expected: [(TokenKind, &[u8]); 7] = [
        (TokenKind::Word, b"$x"),
        (TokenKind::Other, b"<<="),
        (TokenKind::Other, b"08"),
        (TokenKind::String, b"'\xFF\\''"),
        (TokenKind::Comment, b"/* a\n*/"),
        (TokenKind::Other, b"/* open"),
        (TokenKind::Number, b"1."),
    ];
    assert_eq!(SMUDGE.tokens(b"$x<<=08'\xFF\\''/* a\n*/ /* open\n1."), expected);
    let imports = b"@ import a . /**/ b = c, d; 'import e;' import\n f";
    assert_eq!(smudge::Smudge::QUIET.modules_named(imports), ["a/b.sm", "d.sm", "f.sm"]);
}
