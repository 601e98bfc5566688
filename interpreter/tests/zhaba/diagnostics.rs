//! What diagnostics tell. Their exact wording is in the snapshots of the corpus.

use crate::support::{Folder, finish, run};

#[test]
fn the_usual_slips_get_a_hint() {
    let slips = [
        ("out \"hi\"", "`'text'`"),
        ("Box<Box<int>> b", "`> >`"),
        ("out 1 + 2", "`out(a + b)`"),
        ("add(1 -2)", "put a `,` before it"),
        ("put 1 put 2", "put a `,` or `;` before it"),
        ("add(1 2.0)", "add(int int)"),
        ("i := 0; i++; out i", "`++ ;`"),
        ("i := 0; i += 1", "use std"),
        ("return", "`<<<`"),
    ];
    for (slip, hint) in slips {
        let program = format!("type Box T: T v\nfn add int a int b: out(a + b)\nfn main\n  {slip}");
        run(&program).says(1, &["error[E", "a.zh:4:", slip, hint]);
    }
}

#[test]
fn what_is_declared_further_down_is_pointed_out() {
    let below = "type Later: int n\nimpl Later\n  lop twice int n:\nimpl int\n  fn show:\nop 5 ** int a int b:\nfn add str s:";
    let uses = [
        ("LaterP p", "type Later"),
        ("0 as Later", "type Later"),
        ("fn f Later l:", "type Later"),
        ("twice 1", "lop twice"),
        ("(1).show()", "fn show"),
        ("2 ** 3", "op 5 **"),
        ("add('a')", "fn add str"),
    ];
    for (early, declaration) in uses {
        let program = format!("fn add int n:\nfn main\n  {early}\n{below}");
        run(&program).says(1, &["further down", declaration]);
    }
    for unrelated in ["n", "show()", "add(1 2)", "'a'.show()"] {
        let ran = run(&format!("fn add int n:\nfn main\n  {unrelated}\n{below}"));
        ran.says(1, &["error[E"]);
        assert!(!ran.stderr.contains("further down"), "{}", ran.stderr);
    }
}

#[test]
fn a_bad_access_shows_the_stack_and_the_life_of_its_block() {
    let program =
        "fn int get intP p: <<< *p\nfn main\n  p := malloc(8)\n  free(p)\n  out get(p as intP)";
    run(program).says(
        4,
        &[
            "undefined.use-after-free",
            "3 |   p := malloc(8)",
            "allocated here",
            "4 |   free(p)",
            "freed here",
            "get at a.zh:1:24",
            "main at a.zh:5:7",
        ],
    );
}

#[test]
fn a_block_that_died_long_ago_is_still_known_to_be_dead() {
    let program = "fn main\n  p := malloc(8)\n  free(p)\n  @ i:=0 i<300000 i=i+1: free(malloc(8))\n  q := malloc(8)\n  out *(p as intP)";
    let ran = run(program);
    ran.says(4, &["undefined.use-after-free"]);
    assert!(!ran.stderr.contains("allocated here"), "{}", ran.stderr);
}

#[test]
fn a_fault_in_the_library_points_first_at_the_programs_own_line() {
    let faults = [
        ("v := Vec<Frog>(); v.sort()", 1),
        ("v := 1,,2,,3; out v[3]", 4),
        ("Vec<int>().pop_back()", 4),
    ];
    for (fault, status) in faults {
        let ran = run(&format!("use std\ntype Frog: int legs\nfn main\n  {fault}"));
        assert_eq!(ran.status, status);
        assert!(ran.stderr.lines().nth(1).unwrap().contains("--> a.zh:4:"), "{}", ran.stderr);
    }
}

#[test]
fn leaks_are_listed_by_the_programs_own_line_and_only_on_request() {
    let program = "use vec\nfn main\n  @ i 0..3: malloc(5)\n  free(malloc(7))\n  v := Vec<int>(2)\n  v = Vec<int>(9)";
    run(program).prints("");
    let ran = Folder::with(program).run(&["a.zh", "--report-leaks"]);
    ran.says(
        0,
        &[
            "15 bytes in 3 blocks allocated at a.zh:3:13",
            "16 bytes in 1 block allocated at a.zh:5:8",
        ],
    );
    assert_eq!(ran.stderr.lines().count(), 2);
}

#[test]
fn a_pasted_character_is_named_in_a_string_that_it_fails_to_close_and_in_input() {
    run("fn main: out 'a\u{2019}").says(1, &["E0105", "curly quote", "U+2019"]);
    let folder = Folder::with("fn main: out in_i64()");
    finish(&mut folder.command(&["a.zh"]), "\u{A0}1".as_bytes()).says(3, &["no-break space"]);
}

/// It is no case, since the audit cannot put its probe into the library.
#[test]
fn an_operator_of_the_library_cannot_change_the_precedence_of_the_programs() {
    let folder = Folder::with("use stars\nuse operators\nfn main: out 1");
    std::fs::write(folder.0.path().join("stars.zh"), "op 7 str ** str a str b: <<< b").unwrap();
    folder.run(&["a.zh"]).says(1, &["E0705", "`**` already has the precedence 7", "operators.zh"]);
}
