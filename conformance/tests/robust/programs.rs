//! Mutated programs of the corpus, through every phase of the interpreter.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::{fs, io, thread};

use proptest::prelude::*;
use proptest::sample::select;
use walkdir::WalkDir;
use zhaba::{Diagnostic, Limits, Outcome, Source, decode_text};

use crate::damage::{check, edits};

const MUTANTS: u32 = 3000;

/// Every program without its comments, where an edit would change nothing.
fn programs() -> Vec<Vec<u8>> {
    let files = WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/cases")).sort_by_file_name();
    let files = files.into_iter().map(|entry| entry.unwrap().into_path());
    let comment = regex::bytes::Regex::new(r"(?m-u)^ *//.*\n| +//[ >~].*| +//~").unwrap();
    files
        .filter(|path| path.extension().is_some_and(|extension| extension == "zh"))
        .map(|path| comment.replace_all(&decode_text(&fs::read(path).unwrap()), b"").into_owned())
        .collect()
}

fn render(diagnostic: &Diagnostic) {
    assert!(diagnostic.render(false).contains(diagnostic.file()));
    assert!(diagnostic.render(true).contains('\x1b'));
    assert!(serde_json::from_str::<serde_json::Value>(&diagnostic.to_json()).unwrap().is_object());
}

/// Takes a program as far as it goes, and tells how it ended.
fn exercise(text: &[u8]) -> &'static str {
    let program = match Source::new("mutant.zh", text).compile() {
        Ok(program) => program,
        Err(rejection) => {
            assert!(rejection.diagnostic().rule().code().is_some(), "{rejection}");
            render(rejection.diagnostic());
            return "rejected";
        }
    };
    assert!(program.core_text().contains("main"));
    assert!(program.c_text().contains("main("));
    let mut limits = Limits::default();
    (limits.steps, limits.memory) = (Some(20_000), 1 << 20);
    let run = program.run(limits, &mut &b"3 -4 5.5 frog\n"[..], &mut io::sink()).unwrap();
    assert!(run.steps <= 20_000);
    assert_eq!(run.diagnostic.is_none(), run.outcome == Outcome::Finished);
    run.diagnostic.iter().for_each(render);
    match run.outcome {
        Outcome::Finished => "finished",
        Outcome::Trap(_) => "trap",
        Outcome::Undefined(_) => "undefined",
        _ => "limit",
    }
}

fn try_mutants() {
    let programs = programs();
    let all: Vec<&[u8]> = programs.iter().map(Vec::as_slice).collect();
    let originals: BTreeSet<_> = all.iter().copied().collect();
    // An edit seldom repairs a program, so most start from one that is accepted.
    let accepted = (0..all.len()).filter(|at| Source::new("a.zh", all[*at]).compile().is_ok());
    let start = prop_oneof![7 => select(accepted.collect::<Vec<_>>()), 1 => 0..all.len()];
    let mutants = (start, 0..all.len(), edits(2))
        .prop_map(|(start, donor, edits)| edits.apply(all[start], all[donor]))
        .prop_filter("unchanged", |mutant| !originals.contains(&*mutant.0));
    let endings = RefCell::new(BTreeMap::new());
    check(MUTANTS, mutants, |mutant| {
        let ending = exercise(&mutant.0);
        *endings.borrow_mut().entry(ending).or_insert(0) += 1;
        Ok(())
    });
    let endings = endings.into_inner();
    println!("{endings:?}");
    assert!(
        MUTANTS - endings["rejected"] >= MUTANTS / 15,
        "too few reach the machine: {endings:?}"
    );
    assert_eq!(endings.len(), 5, "a way to end was never reached: {endings:?}");
}

#[test]
fn a_mutated_program_is_rejected_or_runs_to_an_outcome() {
    // The stack of a main thread, which is what `zhaba` has.
    thread::Builder::new().stack_size(8 << 20).spawn(try_mutants).unwrap().join().unwrap();
}
