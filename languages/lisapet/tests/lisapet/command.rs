//! The command line: the manual's flags, the common ones, and exit statuses.

use kit_testing::{LIMIT, REJECTED, TRAP, USAGE};

use crate::support::{run, run_among};

#[test]
fn each_outcome_has_its_status() {
    run("1", &[]).prints("");
    run("", &[]).prints("");
    run("print(1)\nprint(1 +)", &[]).says(REJECTED, &["error[E0201]", "a.et:2:10"]);
    run("1 / 0", &[]).says(TRAP, &["trap[trap.arithmetic]"]);
    run("iter(10 ** 12)", &[]).says(LIMIT, &["limit[limit.memory]"]);
    run("1", &["another.et"]).says(USAGE, &["unexpected argument"]);
}

#[test]
fn flags_stand_on_either_side_of_a_code_line() {
    run_among(&["-c", "area = 12 * 12", "-r", "area"], &[]).prints(">> 144\n");
    run_among(&["--result", "s", "s = ['a']; print(1)", "--codeline"], &[]).prints("1\n>> ['a']\n");
    run("print(1 / 0)", &["--check"]).prints("");
}

#[test]
fn a_result_must_be_bound_and_needs_a_finished_run() {
    run("total = 1", &["-r", "totl"]).says(TRAP, &["`totl` is not bound", "did you mean `total`"]);
    assert_eq!(run("n = 1; n / 0", &["-r", "n"]).stdout, "");
    run("", &["-r", "len"]).prints(">> func len(???)\n");
}

#[test]
fn imports_come_before_the_first_line_and_move_no_line() {
    let files = [("m.et", "k = 2"), ("n.et", "f = x -> x + 1"), ("a.et", "print(f(m.k))\n1 / 0")];
    let ran = run_among(&["a.et", "-i", " m ;; n > f;"], &files);
    ran.says(TRAP, &["a.et:2:1"]);
    assert_eq!(ran.stdout, "3\n");
    run_among(&["-c", "print(k)", "--imports", "m > *"], &files).prints("2\n");
    run_among(&["-c", "1", "--import", "m; o"], &files).says(REJECTED, &["E0401", "<imports>:2:8"]);
}

#[test]
fn a_module_is_sought_below_the_root_and_then_beside_the_main_file() {
    let files = [
        ("app/a.et", "import m\nimport n\nprint(m.at, n.at)"),
        ("app/m.et", "at = 'app'"),
        ("app/n.et", "at = 'app'"),
        ("lib/n.et", "at = 'lib'"),
        ("m.et", "at = 'here'"),
    ];
    run_among(&["app/a.et"], &files).prints("here app\n");
    run_among(&["app/a.et", "-p", "lib"], &files).prints("app lib\n");
    run_among(&["-p", "lib", "-c", "import m"], &files).says(REJECTED, &["no file `m.et`"]);
}

#[test]
fn a_circle_through_the_main_file_is_rejected() {
    let files = [("a.et", "import b"), ("b.et", "print(1)\nimport a")];
    run_among(&["./a.et"], &files).says(REJECTED, &["E0402", "b.et:2:1"]);
}

#[test]
fn show_error_adds_the_rule_and_changes_nothing_else() {
    for (program, rule) in [("print(1); 1 / 0", "A divisor is zero"), ("return", "must stand in")] {
        let (plain, detailed) = (run(program, &[]), run(program, &["-e"]));
        assert_eq!((plain.status, &plain.stdout), (detailed.status, &detailed.stdout));
        assert!(detailed.stderr.strip_prefix(&plain.stderr).unwrap().contains(rule));
    }
}

#[test]
fn a_trap_shows_the_calls_through_built_ins_and_modules() {
    let files =
        [("m.et", "func inner(n)\n  1 / n\n[0].map(n -> inner(n))"), ("a.et", "\nimport m")];
    let calls =
        ["inner at m.et:2:3", "@lambda at m.et:3:14", "module m at m.et:3:1", "file at a.et:2:1"];
    run_among(&["a.et"], &files).says(TRAP, &calls);
}

#[test]
fn emit_gives_tokens_or_a_tree_with_each_operation_in_brackets() {
    run("if x # no\n  re`ж`i 1.", &["--emit", "tokens"])
        .prints("1:1 keyword if\n1:4 name x\n2:3 string re`ж`i\n2:10 float 1.\n");
    run("for k <- d /: a = list;\nf = x, y -> -x[0] ** 2 ?: y", &["--emit", "ast"])
        .prints("for k <- d\n    a = list;\nf = ((x, y) -> (((-x[0]) ** 2) ?: y))\n");
}

#[test]
fn a_diagnostic_can_be_one_line_of_json() {
    let ran = run("n = 1\n  n", &["--error-format", "json", "-e"]);
    ran.is_rejected_in_json("E0103", "lex.indent.wrong", "a.et:2:3");
}
