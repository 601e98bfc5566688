//! `list`, `show`, the choice of cases by rule and origin, and the corpus that the binary carries.

mod support;

use std::path::Path;

use support::{ANSWER, Cases, Exit, harness};

fn citing(rules: &str) -> String {
    ANSWER.replace("io.print", rules)
}

fn sample() -> Cases {
    Cases::new(&[
        ("a.zh", &citing("lex.bool")),
        ("b.zh", &citing("lex.bool.whole-word")),
        ("c/d.zh", &citing("lex.boolean lex.string.raw")),
    ])
}

fn command(cases: &Cases, args: &[&str]) -> Exit {
    Exit::of(harness().args(args).arg("--cases").arg(cases.root()))
}

#[test]
fn list_gives_id_outcome_and_sentence() {
    assert_eq!(command(&sample(), &["list", "c/"]).text, "c/d\tfinished\tPrints the answer.\n");
}

#[test]
fn rules_and_origins_choose_the_cases_to_list_and_to_run() {
    let cases = sample();
    let choices: [(&[&str], &[&str]); 7] = [
        (&["--rule", "lex.bool"], &["a", "b"]),
        (&["--rule", "lex.bool.whole-word", "--rule", "lex.string"], &["b", "c/d"]),
        (&["--rule", "lex.boolean"], &["c/d"]),
        (&["--origin", "manual"], &["a"]),
        (&["--origin", "decision", "--origin", "original"], &["b", "c/d"]),
        (&["--rule", "lex.bool", "--origin", "decision"], &["b"]),
        (&["b", "--rule", "lex"], &["b"]),
    ];
    for (args, ids) in choices {
        let listed = command(&cases, &[&["list"], args].concat()).text;
        let listed: Vec<_> = listed.lines().filter_map(|line| line.split('\t').next()).collect();
        assert_eq!(listed, ids, "{args:?}");
        cases.run(args).assert(0, &format!(" {} passed", ids.len()));
    }
}

#[test]
fn a_choice_of_nothing_is_status_2_with_the_cause() {
    let usages: [(&[&str], &str); 5] = [
        (&["list", "--rule", "lex", "--rule", "lex.boo"], "cites the rule `lex.boo`"),
        (&["list", "--origin", "folklore"], "manual, original, decision"),
        (&["run", "a", "--origin", "decision"], "of the origin `decision`"),
        (&["show", "c"], "`c` matches no case"),
        (&["show"], "<CASE>"),
    ];
    for (args, cause) in usages {
        command(&sample(), args).assert(2, cause);
    }
}

#[test]
fn show_prints_the_case_its_helpers_and_its_snapshot() {
    let text = format!("use lib\n{ANSWER}");
    let cases = Cases::new(&[("m/a.zh", &text), ("m/lib.zh", "x\r\ny"), ("m/a.snap", "end\n")]);
    let expected = format!(
        "==> m/a.zh <==\n{text}\n==> m/lib.zh (encoding or line ends converted) <==\nx\ny\n\n\
         ==> m/a.snap <==\nend\n"
    );
    assert_eq!(command(&cases, &["show", "m/a"]).text, expected);
    assert_eq!(command(&cases, &["show", "m/a.zh"]).text, expected);
}

#[test]
fn the_binary_carries_the_corpus() {
    let (elsewhere, folder) =
        (Cases::new(&[]), Path::new(env!("CARGO_MANIFEST_DIR")).join("cases"));
    let carried = |args: &[&str]| Exit::of(harness().current_dir(elsewhere.root()).args(args));
    let listed = carried(&["list"]).text;
    let first = listed.split('\t').next().unwrap();
    carried(&["show", first]).assert(0, ".snap <==");
    assert_eq!(listed, Exit::of(harness().args(["list", "--cases"]).arg(folder)).text);
    carried(&["run", "--rule", "lex.encoding", "--rule", "module"]).assert(0, " passed, 0 failed");
}
