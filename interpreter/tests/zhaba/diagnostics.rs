//! What diagnostics tell. Their exact wording is in the snapshots of the corpus.

use crate::support::run;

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
