//! The parts of the summary, on small suites and made-up results.

use serde_json::{Value, json};

use crate::support::{ANSWER, Cases, Exit, harness};

fn result(id: &str, verdict: &str, rules: &[&str]) -> Value {
    json!({"id": id, "verdict": verdict, "outcome": "finished", "rules": rules})
}

fn with(mut case: Value, fields: &[(&str, &str)]) -> Value {
    fields.iter().for_each(|&(name, text)| case[name] = text.into());
    case
}

fn many(count: usize, name: &str, verdict: &str, rules: &[&str]) -> Vec<Value> {
    (0..count).map(|number| result(&format!("{name}/{number}"), verdict, rules)).collect()
}

fn saying(message: &str, cases: Vec<Value>) -> Vec<Value> {
    cases.into_iter().map(|case| with(case, &[("message", message)])).collect()
}

/// The summary of results in a language that has no reference.
fn report(cases: &[Vec<Value>]) -> String {
    let run = json!({"runner": "r", "language": "other", "cases": cases.concat()});
    let folder = Cases::new(&[("in", &json!({"format": 1, "runs": [run]}).to_string())]);
    Exit::of(harness().arg("report").arg(folder.path("in"))).text
}

#[track_caller]
fn assert_starts(text: &str, start: &str) {
    assert!(text.starts_with(start), "{text}");
}

#[test]
fn a_family_is_blamed_and_a_rule_that_all_cite_is_not() {
    let text = report(&[
        many(6, "a", "fail", &["print", "class.field"]),
        many(6, "b", "crash", &["print", "class.method"]),
        many(40, "c", "pass", &["print"]),
    ]);
    assert_starts(&text, "Likely cause: class: 12 fail, 0 pass\n");
    assert!(text.contains("`--without class`"), "{text}");
}

#[test]
fn known_failures_are_evidence_but_need_no_cause() {
    let text = report(&[
        many(2, "new", "fail", &["add", "class"]),
        many(30, "old", "known-failure", &["class"]),
        many(90, "older", "known-failure", &["loop"]),
        many(40, "c", "pass", &["print"]),
    ]);
    assert_starts(&text, "Likely cause: class: 2 fail, 0 pass\n");
    assert!(!text.contains("loop"), "{text}");
}

#[test]
fn a_message_that_names_a_gap_is_one_cause_whatever_the_cases_cite() {
    let text = report(&[
        saying("a.x:1: unsupported: class", many(6, "a", "fail", &["class"])),
        saying("b.x:7: unsupported: class", many(5, "b", "fail", &["sort"])),
        saying("unsupported: loop", many(7, "c", "fail", &["sort", "loop"])),
        many(40, "d", "pass", &["print"]),
    ]);
    assert_starts(&text, "Likely cause: class: 11 fail, 0 pass; \"unsupported: class\"\n");
}

#[test]
fn a_run_in_which_nothing_passes_blames_no_rule() {
    let cases = ["a", "b", "c"].map(|it| saying("no such flag", many(10, it, "crash", &[it])));
    let text = report(&cases);
    assert_starts(&text, "Likely cause: 30 fail and none passes; \"no such flag\"\n");
}

#[test]
fn one_failure_among_many_passes_of_its_rule_is_a_possible_cause() {
    let text = report(&[
        many(1, "a", "fail", &["print", "divide"]),
        many(9, "b", "pass", &["print", "divide"]),
        many(90, "c", "pass", &["print"]),
    ]);
    assert_starts(&text, "Possible cause: divide: 1 fail, 9 pass\n\nFAIL a/0\n");
}

#[test]
fn missing_checks_are_one_cause() {
    let rejected = |verdict, rule| {
        let cases = many(5, rule, verdict, &[rule]).into_iter();
        cases.map(|case| with(case, &[("outcome", "rejected")])).collect()
    };
    let mut cases = Vec::from(["a", "b", "c", "d"].map(|rule| rejected("fail", rule)));
    cases.push(many(40, "e", "pass", &["print"]));
    assert_starts(&report(&cases), "Likely cause: programs that must be rejected: 20 fail");
}

#[test]
fn the_simplest_finishing_program_comes_first_and_a_twin_last() {
    let failure = |id, fields: &[(&str, &str)]| with(result(id, "fail", &["x"]), fields);
    let twin = "the twin (the case without its `#~` line) is `crash`, not `finished`";
    let text = report(&[vec![
        failure("a", &[("source", "bad #~\nrest\n"), ("outcome", "rejected"), ("reason", twin)]),
        failure("b", &[("source", "bad #~\n"), ("outcome", "rejected")]),
        failure("c", &[("source", "1\n2\n3\n")]),
        failure("d", &[("source", "one\n\nthree\n")]),
    ]]);
    let order: Vec<_> = text.lines().filter_map(|it| it.strip_prefix("FAIL ")?.get(..1)).collect();
    assert_eq!(order, ["d", "c", "b", "a"]);
    assert!(text.contains("  the program:\n     1 | one\n     3 | three\n"), "{text}");
    assert!(text.contains("the program without its line 1:\n     1 | rest\n"), "{text}");
}

#[test]
fn a_variant_is_shown_once_alone_or_among_others() {
    for count in [1, 2] {
        let mut cases = many(count, "a", "fail", &[]);
        for case in &mut cases {
            (case["varied"], case["source"]) = (true.into(), "out 77\n".into());
        }
        let text = report(&[cases]);
        assert_eq!(text.matches("  the variant:\n     1 | out 77\n").count(), count, "{text}");
    }
}

#[test]
fn long_texts_are_cut_among_many_failures_and_whole_for_one() {
    let long = "word ".repeat(60) + "end";
    let fields =
        ["summary", "reason", "diff", "message", "command", "source"].map(|it| (it, &*long));
    let failures = |count| {
        vec![many(count, "a", "fail", &["x"]).into_iter().map(|it| with(it, &fields)).collect()]
    };
    let text = report(&failures(1000));
    assert!(text.lines().all(|line| line.chars().count() <= 100), "{text}");
    assert!(!text.contains("alone:") && text.lines().count() < 100, "{text}");
    assert!(text.ends_with("r: 0 passed, 1000 failed\n"), "{text}");
    assert_eq!(report(&failures(1)).matches(&long).count(), 5);
}

#[test]
fn each_reason_for_skipping_has_a_line() {
    let skips = |count, name, reason| {
        many(count, name, "skip", &[])
            .into_iter()
            .map(|it| with(it, &[("reason", reason)]))
            .collect()
    };
    let text = report(&[skips(2, "a", "it lacks `a`"), skips(12, "b", "it lacks `b`")]);
    assert!(
        text.contains("\n   12 skipped: it lacks `b`\n    2 skipped: it lacks `a`\n"),
        "{text}"
    );
}

#[cfg(unix)]
#[test]
fn run_blames_a_rule_that_no_case_cites_and_its_long_command_repeats_the_case() {
    let cases = Cases::new(&[]);
    for number in 0..6 {
        cases.write(&format!("plain-{number}.zh"), ANSWER);
        cases.write(&format!("hex-{number}.zh"), ANSWER.replace("out 42", "out 0x2a"));
    }
    let padding = "a word to make this command longer than one line";
    cases.write("fake.sh", "grep -q 0x \"$1\" && exit 1; echo 42");
    let script = cases.path("fake.sh");
    let command = shlex::try_join(["sh", script.to_str().unwrap()]).unwrap();
    let text = cases.run(&["--cmd", &format!("{command} {{file}} '{padding}'")]).text;
    assert_starts(&text, "Likely cause: lex.int.hex (Text and tokens): 6 fail, 0 pass");
    assert!(
        text.contains("  the program:\n     4 | fn main\n     5 |   out 0x2a  //> 42\n"),
        "{text}"
    );

    let repeat = text.split("  repeat: ").nth(1).unwrap().split("\n\n").next().unwrap();
    assert!(repeat.contains(" \\\n"), "{repeat}");
    let script = repeat.replacen("zhaba-conformance", "\"$0\"", 1);
    let mut shell = std::process::Command::new("sh");
    let again = Exit::of(shell.args(["-c", &script]).arg(harness().get_program()));
    again.assert(1, "0 passed, 1 failed");
    again.assert(1, "\n  alone:  ");
}
