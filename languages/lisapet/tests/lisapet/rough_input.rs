//! Files that are saved oddly, very long or very deep.

use kit::{Language, TokenKind};
use kit_testing::{LONG, REJECTED, many};

use crate::support::{LISAPET, run};

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    LISAPET.reads_the_same_however_saved("if true\n  print('''ж\n''')\n\n  1 / 0\n");
    LISAPET.run(b"\xFF\xFE1\0\n\0\0\xD8").says(REJECTED, &["E0101", "UTF-16", "a.et:2:1"]);
}

#[test]
fn long_chains_run() {
    let long = format!("{LONG}\n");
    run(&format!("print(0{})", " + 1".repeat(LONG)), &[]).prints(&long);
    run(&format!("f = () -> f\nprint(f{} == f)", "()".repeat(LONG)), &[]).prints("True\n");
    let branches = many(|n| format!("else if n == {n} /: print(n + 1)\n"));
    run(&format!("n = {LONG} - 1\nif false\n{branches}"), &[]).prints(&long);
    let cases = many(|n| format!("  {n} !- print({n} + 1)\n"));
    run(&format!("match {LONG} - 1\n{cases}"), &[]).prints(&long);
    let (fields, values) = (many(|n| format!("f{n},")), many(|n| format!("{n} + 1,")));
    run(&format!("struct S {fields}\nprint(S({values}).f49999)"), &[]).prints(&long);
}

#[test]
fn nesting_runs_to_the_bound_of_the_book_and_is_rejected_far_beyond() {
    for (open, close) in
        [("(", ")"), ("[", "]"), ("{0: ", "}"), ("- ", ""), ("x -> ", ""), ("0 ? 0 : ", "")]
    {
        let nested = |depth| format!("{}1{}", open.repeat(depth), close.repeat(depth));
        run(&nested(200), &[]).prints("");
        run(&nested(100_000), &[]).says(REJECTED, &["E0502"]);
    }
    let blocks = |depth| (0..depth).map(|n| " ".repeat(n) + "if true\n").collect::<String>();
    run(&blocks(200), &[]).prints("");
    for deep in
        [blocks(1000), "if 1 /: ".repeat(100_000), format!("match 1\n {}", "[".repeat(100_000))]
    {
        run(&deep, &[]).says(REJECTED, &["E0502"]);
    }
}

#[test]
fn the_tools_get_tokens_and_modules_of_any_bytes() {
    use TokenKind::{Comment, Number, Other, String, Word};
    let expected: [(_, &[u8]); 6] = [
        (Word, b"n"),
        (Comment, b"#@\n@#"),
        (Number, b"0x1F"),
        (String, b"'\xFF'"),
        (Other, b"re`a`i"),
        (Other, b"'open # no"),
    ];
    assert_eq!(LISAPET.tokens(b"n #@\n@# 0x1F '\xFF' re`a`i 'open # no"), expected);
    let named = lisapet::Lisapet.modules_named(b"import a . b > c\n# import d\nimport e");
    assert_eq!(named, ["a/b.et", "e.et"]);
}
