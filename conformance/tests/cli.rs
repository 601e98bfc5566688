//! `zhaba-conformance run` on the reference: its judgements, reports and exit statuses.

mod support;

use std::io;

use serde_json::{Value, json};
use support::{ANSWER, Cases, Exit, harness, rejected};

const DIVIDE: &str = "//@ outcome: trap division-by-zero\n//@ stdin: 0\n\
                      fn main\n  out 1  //> 1\n  out (1 / in_i64())\n";
const NULL: &str = "//@ outcome: undefined null\nfn main\n  p := 0 as intP\n  out *p\n";

fn wrong_answer() -> String {
    ANSWER.replace("out 42", "out 43")
}

#[test]
fn all_four_outcomes_pass_and_are_summed_by_chapter_and_origin() {
    let cases = Cases::new(&[
        ("io/answer.zh", &ANSWER.replace("io.print", "lex.bool")),
        ("io/deep/divide.zh", DIVIDE),
        ("memory/null.zh", NULL),
        ("unknown.zh", &rejected()),
        (".hidden/broken.zh", "//@ broken"),
    ]);
    let exit = cases.run(&[]);
    exit.assert(0, "4 passed");
    let expected = "\
chapter      pass    score
.               1     100%
io              2     100%
memory          1     100%

origin       pass    score
manual          1     100%

reference: 4 passed, 0 failed
";
    assert_eq!(exit.text, expected);
}

#[test]
fn a_failure_shows_its_sentence_rules_and_diff() {
    let expected = "\
FAIL io/a: the output differs
  shows:  Prints the answer.
  rules:  io.print
    --- expected
    +++ actual
    @@ -1,4 +1,4 @@
     outcome: finished
     output:
    -> 42
    +> 43
     end
  alone:  ";
    let exit = Cases::new(&[("io/a.zh", &wrong_answer())]).run(&[]);
    exit.assert(1, expected);
    exit.assert(1, "\n  repeat: zhaba-conformance run io/a --exact --cases ");
}

#[test]
fn the_printed_command_repeats_that_one_case() {
    for id in ["it's", "-a"] {
        let (failing, longer) = (format!("{id}.zh"), format!("{id} too.zh"));
        let cases = Cases::new(&[(&failing, &wrong_answer()), (&longer, ANSWER)]);
        let exit = cases.run(&["--timeout", "99.5"]);
        exit.assert(1, "--timeout 99.5");
        let command = exit.text.lines().find_map(|line| line.strip_prefix("  repeat: ")).unwrap();
        let words = shlex::split(command).unwrap();
        Exit::of(harness().args(&words[1..])).assert(1, "0 passed, 1 failed");
    }
}

#[test]
fn of_a_dozen_failures_all_are_named_and_five_are_shown_in_full() {
    let cases = Cases::new(&[]);
    (0..12).for_each(|number| cases.write(&format!("{number}.zh"), wrong_answer()));
    let text = cases.run(&[]).text;
    assert_eq!((text.matches("FAIL ").count(), text.matches("repeat: ").count()), (12, 5));
    assert!(text.contains("To see any one: zhaba-conformance run CASE --exact --cases "));
}

#[test]
fn the_reference_must_give_the_stated_code_kind_and_line() {
    let rejected = rejected();
    for (case, reason) in [
        (rejected.replace("rejected ", "rejected X"), ", not `rejected X"),
        (DIVIDE.replace("division-by-zero", "other"), "`trap division-by-zero`, not `trap other`"),
        (NULL.replace("null", "other"), "`undefined null`, not `undefined other`"),
        (
            rejected.replace("//~", "").replace("out 1", "out 1 //~"),
            "the error is on line 6, but `//~` marks line 5",
        ),
    ] {
        Cases::new(&[("a.zh", &case)]).run(&[]).assert(1, reason);
    }
}

#[test]
fn an_error_in_a_helper_may_be_on_any_line() {
    let case =
        rejected().replace("  out missing  //~\n", "").replace("fn", "use 'sub/bad' //~\nfn");
    let cases = Cases::new(&[("a.zh", &case), ("sub/bad.zh", "fn help\n  out missing\n")]);
    cases.run(&[]).assert(0, "1 passed");
}

#[test]
fn cases_and_twins_work_however_they_were_saved() {
    let cases = Cases::new(&[]);
    for (name, text) in [("answer", ANSWER), ("rejected", &rejected())] {
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let utf16 = |order: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(order).collect();
        let encodings: [Vec<u8>; 5] = [
            windows.clone().into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            text.replace('\n', "\r").into(),
            [b"// caf\xe9\n", text.as_bytes()].concat(),
        ];
        for (number, bytes) in encodings.iter().enumerate() {
            cases.write(&format!("{name}-{number}.zh"), bytes);
        }
    }
    cases.run(&[]).assert(0, "10 passed, 0 failed");
}

#[test]
fn json_lists_every_case_in_order_of_id() {
    let cases = Cases::new(&[("b.zh", &wrong_answer()), ("a/null.zh", NULL)]);
    cases.run(&["--json", cases.path("out.json").to_str().unwrap()]).assert(1, "1 failed");
    let mut report: Value = serde_json::from_str(&cases.read("out.json").unwrap()).unwrap();
    let command = report["runs"][0]["cases"][1].as_object_mut().unwrap().remove("command").unwrap();
    assert!(command.as_str().unwrap().contains("zhaba "), "{command}");
    let expected = json!({"format": 1, "runs": [{"runner": "reference", "language": "zhaba", "cases": [
        {"id": "a/null", "verdict": "pass", "outcome": "undefined", "rules": [], "summary": "",
         "source": NULL},
        {"id": "b", "verdict": "fail", "outcome": "finished", "rules": ["io.print"],
         "summary": "Prints the answer.", "reason": "the output differs", "source": wrong_answer(),
         "diff": "--- expected\n+++ actual\n@@ -1,4 +1,4 @@\n outcome: finished\n output:\n\
                  -> 42\n+> 43\n end\n"},
    ]}]});
    assert_eq!(report, expected);
}

#[test]
fn a_closed_pipe_changes_neither_the_status_nor_the_json() {
    let cases = Cases::new(&[("a.zh", &wrong_answer())]);
    let (_, writer) = io::pipe().unwrap();
    let mut command = harness();
    command.current_dir(cases.root()).args(["run", "--cases", ".", "--json", "out.json"]);
    let exit = Exit::of(command.stdout(writer));
    assert_eq!((exit.status, &*exit.text), (Some(1), ""));
    assert!(cases.read("out.json").unwrap().contains(r#""verdict": "fail""#));
}

#[test]
fn wrong_usage_is_status_2_with_the_cause() {
    let cases = Cases::new(&[("io/a.zh", ANSWER)]);
    let nowhere = cases.path("io/a.zh/out.json");
    let usages: [(&[&str], &str); 9] = [
        (&["io", "oi"], "the filter `oi` matches no case"),
        (&["io", "--exact"], "the filter `io` matches no case"),
        (&["--runner", "other"], "unknown runner `other`"),
        (&["--runner", "reference", "--runner", "reference"], "named twice"),
        (&["--jobs", "0"], "--jobs"),
        (&["--timeout", "0"], "above 0"),
        (&["--timeout", "nan"], "above 0"),
        (&["--timeout=-1"], "above 0"),
        (&["--json", nowhere.to_str().unwrap()], "cannot write"),
    ];
    for (args, cause) in usages {
        cases.run(args).assert(2, cause);
    }
    cases.run(&["--jobs", "1000000", "--timeout", "1e19"]).assert(0, "1 passed");
}

#[test]
fn a_folder_that_gives_no_cases_is_status_2() {
    let cases = Cases::new(&[("notes.txt", "")]);
    cases.run(&[]).assert(2, "there is no case in");
    for path in ["missing", "notes.txt"] {
        Exit::of(harness().args(["run", "--cases"]).arg(cases.path(path))).assert(2, "cannot read");
    }
}

#[test]
fn every_malformed_file_is_named_with_its_line() {
    let cases = Cases::new(&[("a.zh", "\n//@ outcom: finished"), ("b.zh", "\n\n//> 1")]);
    let exit = cases.run(&[]);
    exit.assert(2, &format!("{}:2: unknown directive `outcom`", cases.path("a.zh").display()));
    exit.assert(2, &format!("{}:3: ", cases.path("b.zh").display()));
}

#[cfg(unix)]
#[test]
fn links_are_followed_and_a_loop_is_an_error() {
    use std::os::unix::fs::symlink;

    let cases = Cases::new(&[("a.zh", ANSWER)]);
    symlink("a.zh", cases.path("b.zh")).unwrap();
    symlink("nowhere", cases.path(".#a.zh")).unwrap();
    cases.run(&[]).assert(0, "2 passed");
    symlink(".", cases.path("loop")).unwrap();
    cases.run(&[]).assert(2, "links to a folder that holds it");
}
