//! A diagnostic names the manual's kind of error, and helps with the usual slips.

use kit_testing::{REJECTED, TRAP};

use crate::support::{in_main, run};

const DECLARATIONS: &str = "struct Lap { int time; }\nfunc int total() { return 0; }\n";

/// Each `main` is rejected, and the diagnostic has the text beside it.
#[track_caller]
fn rejected_with(slips: &[(&str, &str)]) {
    for (statements, hint) in slips {
        run(in_main(statements) + DECLARATIONS).says(REJECTED, &[hint]);
    }
}

#[test]
fn the_kind_of_error_is_named() {
    rejected_with(&[
        ("int x", "Syntax Error: "),
        ("@", "Syntax Error: "),
        ("int x = true;", "Type Error: "),
        ("x;", "error[E0401]: unknown variable `x`"),
    ]);
    run("func int f() {}".to_owned() + &in_main("")).says(REJECTED, &["Return Error: "]);
    run(in_main("argv[0];")).says(TRAP, &["Index Error: "]);
    run(in_main("to_int(\" 1\");")).says(TRAP, &["Type Error: `\" 1\"` is not an integer"]);
}

#[test]
fn syntax_of_other_languages_is_recognised() {
    rejected_with(&[
        ("if (true) {} else if (true) {}", "write `elif`"),
        ("if (true) return;", "has braces"),
        ("argc += 1;", "no `+=`"),
        ("/* plain */", "no `/* */`"),
        ("/* isn't code */", "no `/* */`"),
        ("int a[3];", "`array int a[3];`"),
        ("int[] a;", "`array int a[3];`"),
        ("array int a = {1};", "square brackets"),
        ("array array int a[2][3];", "only the outer array"),
        ("int a = 1, b = 2;", "a declaration of its own"),
        ("Lap lap = new Lap();", "no `new`"),
        ("float x = (float) argc;", "no cast"),
        ("argv.size();", "no methods"),
        ("println(1e3);", "no exponent"),
        ("println(.5);", "both sides"),
        ("println(\"a\\\"b\");", "no escapes"),
        ("println(“a”);", "straight double quotes"),
        ("int while;", "`while` is a keyword"),
    ]);
}

#[test]
fn slips_at_the_top_of_a_file_are_recognised() {
    for (text, hint) in [
        ("int f() { return 1; }", "starts with `func`"),
        ("func f() {}", "result type comes first"),
        ("int count = 0;", "no global variables"),
        ("println(1);", "must stand in a function"),
        ("struct S {};", "no `;` follows a `}`"),
        ("int main() {}", "`main(int argc, array string argv[])`"),
        ("main() {}", "`main(int argc, array string argv[])`"),
        ("", "`main(int argc, array string argv[]) { … }`"),
    ] {
        run(text).says(REJECTED, &[hint]);
    }
}

#[test]
fn line_ends_of_cr_alone_are_named() {
    let program = format!("// Nothing.\n{}", in_main("")).replace('\n', "\r");
    run(program).says(REJECTED, &["a CR alone ends no line"]);
}

#[test]
fn what_was_left_open_is_shown() {
    rejected_with(&[
        ("println((1);", "this is still open"),
        ("if (true) {", "is a `}` missing?"),
        ("println(\"a);\nprintln(\"\");", "does it lack a `\"`?"),
    ]);
}

#[test]
fn an_unknown_name_gets_its_likely_meaning() {
    rejected_with(&[
        ("while (true) { break; }", "no `break`"),
        ("while (true) { continue; }", "no `continue`"),
        ("Lap lap = null;", "no null"),
        ("int count; cuont++;", "did you mean `count`?"),
        ("totl();", "did you mean `total`?"),
        ("printn(1);", "did you mean `print`?"),
        ("lap first;", "did you mean `Lap`?"),
        ("Lap lap; lap.tiem;", "did you mean `time`?"),
        ("for (int i = 0; i < 1; i++) {} i;", "the scope of `i` has ended"),
        ("int n = total;", "can only be called"),
        ("time = 1;", "is a field"),
        ("double x;", "a `float` is a double"),
    ]);
}

#[test]
fn a_wrong_type_gets_the_way_round_it() {
    rejected_with(&[
        ("float x = 1;", "write `1.0`"),
        ("float x = argc;", "multiply it by `1.0`"),
        ("println(\"n = \" + argc);", "`print` each part"),
        ("if (argc & 1 == 0) {}", "`(x & 1) == 0`"),
        ("if (argc = 1) {}", "`==` compares"),
        ("if (argc) {}", "`n != 0`"),
        ("if (0 < argc < 9) {}", "do not chain"),
        ("argv.length;", "`len(a)`"),
        ("argv[0][0];", "`array string`"),
        ("println();", "`println(\"\")`"),
        ("total(1);", "it is declared here"),
    ]);
}

#[test]
fn a_bad_index_is_shown_with_the_length() {
    let reading = |index: &str| run(in_main(&format!("array int a[3]; a[{index}];")));
    reading("3")
        .says(TRAP, &["index 3 is out of bounds for an array of length 3", "the last is 2"]);
    reading("-1").says(TRAP, &["index -1 ", "`a[len(a) - 1]`"]);
    reading(&"9".repeat(1000)).says(TRAP, &["<an integer of 416 bytes>", "from 0 to 2"]);
}
