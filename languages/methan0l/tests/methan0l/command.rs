//! The command line, and what only the real host shows.

use kit_testing::{FINISHED, LIMIT, REJECTED, TRAP};

use crate::{METHAN0L, run, run_with};

#[test]
fn the_program_gets_its_path_and_every_word_after_it() {
    METHAN0L
        .run_with(&["a.mt0", "--check", "ж ж"], "<% get_launch_args()")
        .prints("{a.mt0, --check, ж ж}\n");
}

#[test]
fn each_outcome_has_its_status() {
    run("7!").prints("");
    run("<% (1").says(REJECTED, &["error[E0201]", "this is still open"]);
    run("die($(1))").says(TRAP, &["trap[trap.thrown]", "a List"]);
    run("range(1 000 000 000 000)").says(LIMIT, &["limit[limit.memory]"]);
    run_with("--error-format json", "x = 1\ny = 2e5").is_rejected_in_json(
        "E0103",
        "lex.number-malformed",
        "a.mt0:2:5",
    );
}

#[test]
fn a_trap_in_a_module_shows_its_line_and_the_calls() {
    let main = "m = load(\"m\")\nouter = func: l -> l.map(#m.inverse)\n<% outer($(1))\nouter($(0))";
    let files: [(&str, &[u8]); 2] =
        [("a.mt0", main.as_bytes()), ("m.mt0", b"\ninverse = func: n -> 1 / n")];
    let ran = METHAN0L.run_among(&["a.mt0"], &files, b"");
    ran.says(
        TRAP,
        &["func: n -> 1 / n", "inverse at m.mt0:2:22", "outer at a.mt0:2:20", "main at a.mt0:4:1"],
    );
    assert_eq!(ran.stdout, "{1}\n");
    METHAN0L.run_among(&["--trace", "a.mt0"], &files, b"").says(TRAP, &["m.mt0:2: inverse ="]);
}

#[test]
fn err_writes_to_standard_error_alone() {
    let ran = run("err($(1, 2)); mem_info()");
    assert_eq!((ran.status, &*ran.stderr), (FINISHED, "{1, 2}\n"));
    assert!(ran.stdout.ends_with(" bytes are in use\n"), "{ran:?}");
}

#[test]
fn the_command_has_the_real_files_and_clock() {
    let program = r##"File@mkdirs("d"); File@cd("d"); File@write_contents("m.mt0", "<% 5")
        load("m"); <% File@size("#:/d/m.mt0") :: File@exists("../input")
        start = now(); pause(5); <% now() - start >= 5"##;
    run(program).prints("5\n4true\ntrue\n");
}

#[test]
fn a_generator_with_no_seed_differs_between_runs() {
    assert_ne!(run("<% new: Random().next_int()"), run("<% new: Random().next_int()"));
}

#[test]
fn emit_shows_tokens_and_brackets() {
    run_with("--emit tokens", "f: f /* no */ 1 2\n'c'")
        .prints("1:1 keyword f\n1:2 symbol :\n1:4 name f\n1:15 int 1 2\n2:1 string 'c'\n");
    run_with("--emit ast", "x = -a.b[0]++ * 2 :: c ? {1} d")
        .prints("(x = (((- ((a.b)[0]++)) * 2) :: (c ? {\n    1\n})))\nd\n");
}
