//! One program over a set of data: `-l`, and `Script`.

use kit::{Limits, Outcome, Program, Setup, Source};
use kit_testing::{FINISHED, TRAP, USAGE, utf16};
use lisapet::{Data, Script};

use crate::support::{LISAPET, run, run_among};

#[test]
fn all_runs_share_the_top_scope() {
    let items = r#"[{"sum": 0, "n": 1}, {"n": 2, "no name": 0}, {}]"#;
    run("sum += n; print(n)", &["-l", "-j", items, "-r", "sum"]).prints("1\n2\n2\n>> 5\n");
}

#[test]
fn an_item_makes_a_new_variable_of_any_type() {
    run("print(x); x:int = 0", &["-l", "-s", "(1, 'a', [2], {'x': 3.5, 1: 2})"])
        .prints("1\na\n[2]\n3.5\n");
}

#[test]
fn json_keeps_long_integers_and_the_order_of_keys() {
    let items = r#"[[{"b": 1, "a": -0, "b": 2}, 1e2, 1E999, -0.0, 100000000000000000001, "é\u00e9", null, true]]"#;
    run("print(x)", &["-l", "-j", items])
        .prints("[{'b': 2, 'a': 0}, 100.0, inf, -0.0, 100000000000000000001, 'éé', null, True]\n");
}

#[test]
fn the_first_source_that_is_given_counts_and_only_with_the_flag() {
    let run = |words: &[&str]| run_among(&[&["-c", "print(x)"], words].concat(), &[("d", "[3]")]);
    run(&["-l", "-f", "d", "-s", "[2]", "-j", "[1]"]).prints("1\n");
    run(&["-l", "-f", "d", "-s", "'ab'"]).prints("a\nb\n");
    run(&["--multirun", "--json-file", "d"]).prints("3\n");
    run(&["-l"]).prints("");
    run(&["-j", "no JSON"]).says(TRAP, &["`x` is not bound"]);
}

#[test]
fn data_without_the_flag_is_not_read_and_gets_a_warning() {
    for flag in ["-j", "-s", "-f"] {
        let ran = run("print(1)", &[flag, "[bad"]);
        let warning = format!("warning: the data of `{flag}` is unused without `-l`\n");
        assert_eq!((ran.status, &*ran.stdout, ran.stderr), (FINISHED, "1\n", warning));
    }
}

#[test]
fn a_module_runs_once_and_a_trap_ends_all_runs() {
    let files = [("m.et", "print('m')"), ("a.et", "import m\nprint(6 / x)")];
    let ran = run_among(&["a.et", "-l", "-j", "[3, 2, 0, 1]"], &files);
    assert_eq!((ran.status, &*ran.stdout), (TRAP, "m\n2.0\n3.0\n"));
}

#[test]
fn a_file_of_data_may_be_saved_as_utf16() {
    let saved = utf16("[\r\n\"ж\"]", u16::to_le_bytes);
    LISAPET.run_among(&["-c", "print(x)", "-l", "-f", "d"], &[("d", &saved)], b"").prints("ж\n");
}

#[test]
fn bad_json_is_a_usage_error_that_names_the_place() {
    let deep = "[".repeat(2000) + &"]".repeat(2000);
    for (text, said) in [
        ("[1,\n {\"é\": nope}]", "d:2:9: bad JSON"),
        ("[1,\n [\"\\ud800\"]]", "d:2:10: bad JSON"),
        ("[1] 2", "d:1:5: bad JSON: trailing characters"),
        ("", "d:1:1: bad JSON: EOF"),
        ("\n {}", "d:2:2: bad JSON: expected an array"),
        (&deep, "d:1:129: bad JSON: nested more than 128 deep"),
    ] {
        let ran = run_among(&["-c", "print(1)", "-l", "-f", "d"], &[("d", text)]);
        ran.says(USAGE, &[said]);
        assert_eq!(ran.stdout, "");
    }
    run("1", &["-l", "-j", "[1,]"]).says(USAGE, &["--json-source:1:4"]);
    run("1", &["-l", "-f", "none"]).says(USAGE, &["cannot read `none`"]);
}

#[test]
fn a_bad_expression_is_a_usage_error_too() {
    run("1", &["-l", "-s", "[1 2]"]).says(USAGE, &["E0201", "<datasource>:1:4"]);
    run("n = [1]", &["-l", "-s", "n"]).says(USAGE, &["`n` is not bound"]);
    run("1", &["-l", "-s", "7"]).says(USAGE, &["a sequence or a string"]);
}

#[test]
fn a_script_keeps_nothing_from_one_call_to_the_next() {
    let script = Script::compile(&Source::new("a.et", "seen <- 1; print(seen)")).unwrap();
    let items = [Data::dict([("seen", Data::List(Vec::new()))]), Data::Null];
    let run = |items| {
        let (input, mut output) = (&mut std::io::empty(), Vec::new());
        let setup = Setup { limits: Limits::default(), arguments: &[], input, output: &mut output };
        (script.over(items).run(setup).unwrap().outcome == Outcome::Finished, output)
    };
    assert_eq!(run(&items), (true, b"[1]\n[1, 1]\n".to_vec()));
    assert_eq!(run(&items[..1]), (true, b"[1]\n".to_vec()));
    assert_eq!(run(&items[1..]), (false, Vec::new()));
}
