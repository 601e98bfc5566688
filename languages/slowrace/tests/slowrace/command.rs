//! The command line: arguments, flags and exit statuses.

use kit_testing::{LIMIT, REJECTED, TRAP};

use crate::support::{in_main, run, run_with};

#[test]
fn every_word_after_the_file_reaches_the_program() {
    let echo = in_main("for (int i = 0; i < argc; i++) { println(argv[i]); }");
    run_with(&["a.sr", "-7", "--", "--check", "", "ж ж"], &echo).prints("-7\n--\n--check\n\nж ж\n");
    run_with(&["a.sr", "--", "--help"], &echo).prints("--\n--help\n");
    run_with(&["a.sr", "--check"], &echo).prints("--check\n");
}

#[test]
fn each_outcome_has_its_status() {
    run(in_main("return 7;")).prints("");
    run(in_main("println(1)")).says(REJECTED, &["error[E0202]", "a.sr:2:11"]);
    run(in_main("1 / 0;")).says(TRAP, &["trap[trap.division-by-zero]"]);
    run(in_main("array int a[1000000000000];")).says(LIMIT, &["limit[limit.memory]"]);
}

#[test]
fn check_runs_nothing() {
    run_with(&["--check", "a.sr"], in_main("println(1 / 0);")).prints("");
    run_with(&["--check", "a.sr"], in_main("println(x);")).says(REJECTED, &["E0401"]);
}

#[test]
fn a_trap_keeps_the_output_and_shows_the_calls() {
    let functions = "func int inner(int n) { return 1 / n; }\nfunc void outer() { inner(0); }\n";
    let ran = run(functions.to_owned() + &in_main("print(1);\nouter();"));
    ran.says(TRAP, &["inner at a.sr:1:32", "outer at a.sr:2:21", "main at a.sr:5:1"]);
    assert_eq!(ran.stdout, "1");
}

#[test]
fn explain_takes_a_code_or_an_id_and_shows_no_rust() {
    let by_code = run_with(&["--explain", "E0801"], "");
    assert!(by_code.stdout.starts_with("E0801: stmt.declare.type"), "{by_code:?}");
    let by_id = run_with(&["--explain", "op.divide"], "");
    assert!(by_id.stdout.contains("truncated toward zero"), "{by_id:?}");
    assert!(!by_id.stdout.contains("#include"), "{by_id:?}");
}

#[test]
fn emit_tokens_gives_places_and_kinds() {
    run_with(&["--emit", "tokens", "a.sr"], "if x++ // no\n \"ж\n\" 1.5 7").prints(
        "1:1 keyword if\n1:4 name x\n1:5 symbol ++\n2:2 string \"ж\\n\"\n3:3 float 1.5\n3:7 int 7\n",
    );
}

#[test]
fn emit_ast_brackets_each_operation_and_checks_no_names() {
    let ran = run_with(&["--emit", "ast", "a.sr"], in_main("for(;;){x=y=-a[0].f++*2+1<3||b;}"));
    ran.prints(&in_main(
        "    for (;;) {\n        (x = (y = (((((-(a[0].f++)) * 2) + 1) < 3) || b)));\n    }",
    ));
}

#[test]
fn a_diagnostic_can_be_one_line_of_json() {
    let ran = run_with(&["--error-format", "json", "a.sr"], in_main("float x = 1;"));
    ran.is_rejected_in_json("E0801", "stmt.declare.type", "a.sr:2:11");
}
