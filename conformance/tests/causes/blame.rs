//! The summary of a run on an implementation that lacks something.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde_json::json;
use zhaba_conformance::Run;

use crate::half_built::Manner::{self, Curt, Helpful, Silent, Wrong};
use crate::half_built::{SLOWRACE, Subject, ZHABA};
use crate::support::{Cases, Exit, harness};

/// Ten implementations that each lack one feature.
static TEN: [(&LazyLock<Subject>, &str, Manner); 10] = [
    (&ZHABA, "type", Helpful),
    (&ZHABA, "generics", Curt),
    (&ZHABA, "lambda", Silent),
    (&ZHABA, "float", Wrong),
    (&ZHABA, "use", Curt),
    (&ZHABA, "operators", Silent),
    (&SLOWRACE, "struct", Curt),
    (&SLOWRACE, "array", Silent),
    (&SLOWRACE, "for", Helpful),
    (&SLOWRACE, "increment", Wrong),
];

/// The summary of each of those and of two more, by the runner's name.
static SUMMARIES: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| {
    let mut runs = Vec::from_iter(TEN.iter().map(|&(it, name, manner)| it.run(&[(name, manner)])));
    runs.push(ZHABA.run(&[("type", Curt), ("cast", Curt), ("match", Curt), ("use", Curt)]));
    runs.push(SLOWRACE.run(&[("big integer", Helpful)]));
    summaries(&runs)
});

/// One `report` serves them all, since it measures each corpus once.
fn summaries(runs: &[Run]) -> BTreeMap<String, String> {
    let folder = Cases::new(&[("all.json", &json!({"format": 1, "runs": runs}).to_string())]);
    let exit = Exit::of(harness().arg("report").arg(folder.path("all.json")));
    let (mut rest, mut summaries) = (&*exit.text, BTreeMap::new());
    for run in runs {
        let total = rest.find(&format!("{}: ", run.runner)).expect(rest);
        let end = total + rest[total..].find('\n').unwrap();
        summaries.insert(run.runner.clone(), rest[..end].to_owned());
        rest = rest[end..].trim_start();
    }
    summaries
}

fn first_line(summary: &str) -> &str {
    summary.lines().next().unwrap()
}

fn names(subject: &Subject, feature: &str, summary: &str) -> bool {
    let blamed = first_line(summary).split_once(": ").unwrap().1.split([' ', ':']).next().unwrap();
    let feature = subject.features.iter().find(|it| it.name == feature).unwrap();
    feature.rules.iter().any(|rule| format!("{blamed}.").starts_with(&format!("{rule}.")))
}

#[test]
fn the_first_line_names_the_missing_feature() {
    for &(subject, feature, manner) in &TEN {
        let summary = &SUMMARIES[&format!("{feature}/{manner:?}")];
        assert!(names(subject, feature, summary), "without {feature}:\n{summary}");
    }
}

#[test]
fn the_first_lines_have_the_chapter_the_message_and_a_way_round() {
    let summary = &SUMMARIES["type/Helpful"];
    let line = first_line(summary);
    assert!(line.contains("member.type (Declared types and methods): "), "{summary}");
    assert!(line.ends_with(" fail, 0 pass; \"not implemented: type\""), "{summary}");
    assert!(summary.lines().nth(1).unwrap().contains("`--without member.type"), "{summary}");
}

#[test]
fn several_causes_with_one_useless_message_are_told_apart() {
    let summary = &SUMMARIES["type/Curt+cast/Curt+match/Curt+use/Curt"];
    let table = summary.lines().skip_while(|line| !line.starts_with("failures")).skip(1);
    let causes: Vec<_> = table.take(4).map(|row| row.split_whitespace().nth(1).unwrap()).collect();
    for (cause, rule) in causes.iter().zip(["member", "type.cast", "module", "stmt.match"]) {
        assert!(cause.starts_with(rule), "{summary}");
    }
}

#[test]
fn a_gap_that_no_rule_marks_is_named_by_its_message_alone() {
    let line = first_line(&SUMMARIES["big integer/Helpful"]);
    assert!(line.ends_with("no rule in common; \"not implemented: big integer\""), "{line}");
}

#[test]
fn summaries_are_short_and_narrow_and_show_a_plain_program_first() {
    for summary in SUMMARIES.values() {
        assert!(summary.lines().count() <= 150, "{summary}");
        assert!(summary.lines().all(|line| line.chars().count() <= 100), "{summary}");
        assert!(summary.contains("  the program:\n") && !summary.contains("the twin"), "{summary}");
    }
}

#[test]
#[ignore = "prints the first line for every feature and manner, which takes minutes"]
fn survey() {
    let (mut named, mut all) = (0, 0);
    for subject in [&ZHABA, &SLOWRACE] {
        let each = subject
            .features
            .iter()
            .flat_map(|it| [Helpful, Curt, Silent, Wrong].map(|manner| (it.name, manner)));
        let lacks = Vec::from_iter(each);
        let runs = Vec::from_iter(lacks.iter().map(|&lack| subject.run(&[lack])));
        let summaries = summaries(&runs);
        for ((feature, _), run) in lacks.iter().zip(&runs) {
            let summary = &summaries[&run.runner];
            let is_named = names(subject, feature, summary);
            println!("{is_named:5} {:24} {}", run.runner, first_line(summary));
            (named, all) = (named + usize::from(is_named), all + 1);
        }
    }
    assert!(10 * named >= 8 * all, "{named} of {all} are named");
}
