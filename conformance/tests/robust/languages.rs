//! Mutated programs of every other corpus, through all that the trait `Language` offers.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::{io, thread};

use kit::{
    Diagnostic, Language, Limits, Outcome, Rejection, Setup, Source, TokenKind, decode_text,
};
use proptest::prelude::*;
use proptest::sample::select;

use crate::damage::{check, edits};

const MUTANTS: u32 = 3000;
const STEPS: u64 = 5_000;

/// Every program without its comments, where an edit would change nothing.
fn programs(language: &dyn Language) -> Vec<Vec<u8>> {
    let description = language.description();
    let extension = format!(".{}", description.extension);
    let files = description.cases.iter().filter(|(path, _)| path.ends_with(&extension));
    let without_comments = |text: &[u8]| {
        let mut kept = text.to_vec();
        for comment in language.tokens(text).iter().rev().filter(|it| it.kind == TokenKind::Comment)
        {
            kept.drain(comment.range());
        }
        kept.trim_ascii_start().to_vec()
    };
    files.map(|(_, bytes)| without_comments(&decode_text(bytes))).collect()
}

fn source(language: &dyn Language, text: &[u8]) -> Source {
    Source::new(format!("mutant.{}", language.description().extension), text)
}

fn render(diagnostic: &Diagnostic) {
    assert!(diagnostic.render(false).contains(diagnostic.file()));
    assert!(diagnostic.render(true).contains('\x1b'));
    assert!(serde_json::from_str::<serde_json::Value>(&diagnostic.to_json()).unwrap().is_object());
}

fn render_rejection(rejection: &Rejection) {
    assert!(rejection.diagnostic.rule().code.is_some(), "{rejection}");
    render(&rejection.diagnostic);
}

/// Runs a program, traced or not, and gives its outcome, steps and output.
fn run(program: &dyn kit::Program, is_traced: bool) -> (Outcome, u64, Vec<u8>) {
    let (mut limits, mut output) = (Limits::default(), Vec::new());
    (limits.steps, limits.memory) = (Some(STEPS), 1 << 20);
    let (input, arguments) = (&mut &b"3 -4 5.5 frog\n"[..], &["3".into(), "frog".into()]);
    let setup = Setup { limits, arguments, input, output: &mut output };
    let run = match is_traced {
        true => program.run_traced(setup, &mut io::sink()).unwrap(),
        false => program.run(setup).unwrap(),
    };
    assert!(run.steps <= STEPS);
    assert_eq!(run.diagnostic.is_none(), run.outcome == Outcome::Finished);
    run.diagnostic.iter().for_each(render);
    (run.outcome, run.steps, output)
}

/// Takes a program as far as it goes, and tells how it ended.
fn exercise(language: &dyn Language, text: &[u8]) -> &'static str {
    let (source, decoded) = (source(language, text), decode_text(text));
    for token in language.tokens(&decoded) {
        assert_eq!(token.spelling, &decoded[token.range()]);
    }
    let forms = [language.tokens_text(&source), language.syntax_text(&source)];
    forms.iter().filter_map(|form| form.as_ref().err()).for_each(render_rejection);
    let program = match language.compile(&source) {
        Ok(program) => program,
        Err(rejection) => {
            render_rejection(&rejection);
            return "rejected";
        }
    };
    assert!(forms.iter().all(Result::is_ok));
    let plain = run(&*program, false);
    assert_eq!(run(&*program, true), plain, "tracing changed the run");
    match plain.0 {
        Outcome::Finished => "finished",
        Outcome::Trap(_) => "trap",
        Outcome::Undefined(_) => "undefined",
        Outcome::Limit(_) => "limit",
    }
}

fn try_mutants(language: &dyn Language) {
    let (name, all) = (language.description().name, programs(language));
    // An edit seldom repairs a program, so most start from one that is accepted.
    let accepted =
        (0..all.len()).filter(|at| language.compile(&source(language, &all[*at])).is_ok());
    let start = prop_oneof![7 => select(accepted.collect::<Vec<_>>()), 1 => 0..all.len()];
    let mutants = (start, 0..all.len(), edits(2))
        .prop_map(|(start, donor, edits)| (start, edits.apply(&all[start], &all[donor])))
        .prop_filter_map("unchanged", |(start, mutant)| (mutant.0 != all[start]).then_some(mutant));
    let endings = RefCell::new(BTreeMap::new());
    check(MUTANTS, mutants, |mutant| {
        *endings.borrow_mut().entry(exercise(language, &mutant.0)).or_insert(0) += 1;
        Ok(())
    });
    let endings = endings.into_inner();
    println!("{name}: {endings:?}");
    let ran = MUTANTS - endings["rejected"];
    assert!(ran >= MUTANTS / 15, "too few of {name} reach the machine: {endings:?}");
    for ending in ["finished", "trap", "limit"] {
        assert!(endings.contains_key(ending), "no mutant of {name} ends as {ending}");
    }
}

#[test]
fn a_mutated_program_of_each_language_is_rejected_or_runs_to_an_outcome() {
    // Zhaba-script has more phases than the trait shows, and so a test of its own.
    for &language in ::languages::ALL.iter().filter(|it| it.description().name != "zhaba") {
        // The stack of a main thread, which is what its command has.
        let thread = thread::Builder::new().stack_size(8 << 20);
        thread.spawn(move || try_mutants(language)).unwrap().join().unwrap();
    }
}
