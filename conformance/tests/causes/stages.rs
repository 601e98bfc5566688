//! Holds the tables of `docs/stages.md` to the corpora.

use harness::judge::applied::Applied;
use zhaba_conformance::{Run, Verdict};

use crate::half_built::{LISAPET, METHAN0L, Manner, SLOWRACE, SMUDGE, Subject, ZHABA};

const PAGE: &str = include_str!("../../../docs/stages.md");

#[test]
fn the_stages_of_zhaba_are_true() {
    let additions: &[&[&str]] = &[
        &[],
        &["if", "else", "loop", "match"],
        &["float", "input"],
        &["pointers", "references", "malloc", "cast", "sizeof"],
        &["operators", "lambda"],
        &["type"],
        &["impl", "ctor", "dtor", "foreach", "pattern"],
        &["generics"],
        &["use"],
        &["library"],
        &[],
    ];
    check("Zhaba-script", &ZHABA, additions);
}

#[test]
fn the_stages_of_slowrace_are_true() {
    let additions: &[&[&str]] = &[
        &[],
        &["if", "elif", "while", "for", "increment"],
        &["array", "arguments", "len", "to_int", "random"],
        &["func"],
        &["struct"],
    ];
    check("Slowrace", &SLOWRACE, additions);
}

#[test]
fn the_stages_of_smudge_are_true() {
    check("Smudge", &SMUDGE, &[&[], &["list", "cast"], &["table"], &["class"], &["ref"]]);
}

#[test]
fn the_stages_of_lisapet_are_true() {
    let additions: &[&[&str]] = &[
        &[],
        &["control"],
        &["function"],
        &["struct"],
        &["match"],
        &["template"],
        &["regexp"],
        &["import"],
    ];
    check("LISAPET", &LISAPET, additions);
}

#[test]
fn the_stages_of_methan0l_are_true() {
    let additions: &[&[&str]] = &[
        &[],
        &["branch", "loop", "container", "format"],
        &["function", "box"],
        &["class"],
        &["module"],
    ];
    check("Methan0l", &METHAN0L, additions);
}

/// `additions` has the features that each row of the table under `heading` adds.
fn check(heading: &str, subject: &Subject, additions: &[&[&str]]) {
    let section = PAGE.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
    let rows: Vec<_> = section.lines().filter(|line| line.starts_with("| ")).skip(1).collect();
    assert_eq!(rows.len(), additions.len());
    let (applied, complete) = (Applied::measure(&subject.corpus).unwrap(), subject.run(&[]));
    let (mut right_rows, mut misplaced) = (Vec::new(), Vec::new());
    for (index, row) in rows.iter().enumerate() {
        let [stage, adds, _, list] = *row.split(" | ").collect::<Vec<_>>() else { panic!("{row}") };
        let prefixes: Vec<_> =
            list.split('`').nth(1).into_iter().flat_map(|it| it.split(',')).collect();
        for prefix in &prefixes {
            let left = applied.left_without(&subject.corpus, &[prefix]);
            assert!(left.len() < complete.cases.len(), "`{prefix}` skips nothing");
        }
        let left = applied.left_without(&subject.corpus, &prefixes);
        right_rows.push(format!("{stage} | {adds} | {} | {list}", left.len()));

        let later: Vec<_> = additions[index + 1..].concat();
        let lacks: Vec<_> = later.into_iter().map(|feature| (feature, Manner::Helpful)).collect();
        let run = subject.run(&lacks);
        for case in run.cases.iter().filter(|case| left.binary_search(&&*case.id).is_ok()) {
            if case.verdict != verdict(&complete, &case.id) {
                misplaced.push(format!("stage {}: {}: {:?}", index + 1, case.id, case.message));
            }
        }
    }
    let (misplaced, table) = (misplaced.join("\n"), right_rows.join("\n"));
    assert!(
        misplaced.is_empty() && rows == right_rows,
        "docs/stages.md should have these rows:\n{table}\n\nLeft too early:\n{misplaced}"
    );
}

fn verdict(run: &Run, id: &str) -> Verdict {
    run.cases[run.cases.binary_search_by_key(&id, |case| &case.id).unwrap()].verdict
}
