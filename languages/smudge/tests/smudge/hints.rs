//! A diagnostic helps with the usual slips.

use kit_testing::{REJECTED, TRAP};

use crate::support::{SMUDGE, in_main, run_beside};

const DECLARATIONS: &str = "class Pot { var colour; func fill; func to_string 1; }\nfunc total;\n";

/// Each `main` ends with this status, and the diagnostic has the text beside it.
#[track_caller]
fn each_says(status: i32, slips: &[(&str, &str)]) {
    for (statements, hint) in slips {
        run_beside(statements, DECLARATIONS).says(status, &[hint]);
    }
}

#[test]
fn syntax_of_other_languages_is_recognised() {
    each_says(
        REJECTED,
        &[
            ("let x = 1;", "declared with `var`"),
            ("var p = new Pot();", "no `new`"),
            ("for (var x : []) {}", "`for (x : items)`"),
            ("for (x in []) {}", "`for (x : items)`"),
            ("if (1) {} elif (2) {}", "write `else if`"),
            ("if 1 {}", "round brackets follow"),
            ("1 === 1;", "compare with `==`"),
            ("1 and 2;", "`&&`, `||` and `!`"),
            ("var t = {};", "`lang.Table()`"),
            ("var f = func (x) {};", "no anonymous functions"),
            ("args[1:2];", "`slice` or `substr`"),
            ("[1, 2,];", "no `,` after its last item"),
            ("try {} catch {}", "no exceptions"),
            ("super(1, 2);", "expected `)`"),
            ("super(1);", "`super.new(…)`"),
            ("import std.io;", "outside all functions"),
            ("var box;", "`box` is a keyword"),
            ("1e3;", "`1.e3`"),
            ("09;", "octal"),
            ("'C:\\dir';", "`\\\\`"),
            ("io << “a”;", "straight double quotes"),
        ],
    );
}

#[test]
fn slips_outside_functions_are_recognised() {
    for (text, hint) in [
        ("function main() {}", "starts with `func`"),
        ("int count = 0;", "declared with `var`"),
        ("io.println(1);", "must stand in a function"),
        ("class B : A {}", "`class B (A) { … }`"),
        ("import std.io as out;", "`import std.io = out;`"),
        ("import io; func main;", "did you mean `std.io`?"),
        ("", "`func main { … }`"),
        ("// Nothing.\rfunc main;\r", "end in a CR alone"),
    ] {
        SMUDGE.run(text).says(REJECTED, &[hint]);
    }
}

#[test]
fn what_was_left_open_is_shown() {
    each_says(
        REJECTED,
        &[
            ("io.println((1);", "this is still open"),
            ("if (1) {", "is a `}` missing?"),
            ("io << 'a;\nio << '';", "does it lack a quote?"),
        ],
    );
}

#[test]
fn an_unknown_name_or_member_gets_its_likely_meaning() {
    each_says(
        TRAP,
        &[
            ("var count; cuont++;", "did you mean `count`?"),
            ("totl();", "did you mean `total`?"),
            ("for (var i = 0; i < 1; i++); i;", "its scope has ended"),
            ("fresh = 1;", "assigning declares nothing"),
            ("Table();", "`lang.Table`"),
            ("println(1);", "`io.println(…)`"),
            ("Pot().color;", "did you mean `colour`?"),
            ("Pot.fill();", "make an instance"),
            ("io.printn(1);", "did you mean `print`?"),
            ("'a'.uper();", "did you mean `upper`?"),
            ("[].len();", "write `size()`"),
            ("'a'.size();", "`len()` counts its bytes"),
            ("[][0].size();", "null for a bad index"),
            ("io.open('a');", "`open` of the box `std.io` is not supported"),
        ],
    );
    SMUDGE.run(in_main("io << 1;").replace("std.io, ", "")).says(TRAP, &["add `import std.io;`"]);
}

#[test]
fn a_wrong_type_gets_the_way_round_it() {
    each_says(
        TRAP,
        &[
            ("1 + 'a';", "start with a string"),
            ("null == null;", "`null(x)`"),
            ("1 != null;", "`null(x)`"),
            ("2.0 ^ 3;", "not a power"),
            ("'a'[0];", "`.get(i)`"),
            ("Pot() != 1;", "declare `func !=`"),
            ("[][0] = 1;", "use `push` or `resize`"),
            ("for (x : 3);", "to count"),
            ("for (x : lang.Table());", "`keys()`"),
            ("lang.Table()[[1]];", "use its `tuple()`"),
            ("io << Pot();", "still needs `return`"),
            ("var args;", "parameters share the scope"),
            ("var l = [1], r = ref(l[0]); l.pop(); +r;", "element 0 of a list whose size is now 0"),
        ],
    );
}
