//! The variants of each whole corpus: they are new, and they still find bugs.

use std::collections::{BTreeSet, HashMap};
use std::io;
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

use harness::implementation::reference::Reference;
use harness::judge::schedule;
use harness::search::vary::variants;
use harness::suite::corpus::Corpus;
use harness::suite::language::Suite;
use harness::suite::tree::Folder;
use kit::host::Feature;
use kit::{Language, Limits, Setup, TokenKind, decode_text};
use zhaba_conformance::{CaseResult, Observation, Options, Outcome, Program, Runner, Verdict};

/// A runner that is given programs as any implementation is, without their answers.
struct Outsider<F>(F);

impl<F: Fn(&Program) -> Observation + Sync> Runner for Outsider<F> {
    fn name(&self) -> &str {
        "outsider"
    }

    fn run(&self, program: &Program, _: Duration) -> io::Result<Observation> {
        Ok(self.0(program))
    }

    fn detects_undefined(&self) -> bool {
        true
    }
}

/// A runner with no files, shell or clock, which gets nothing right.
struct Hostless;

impl Runner for Hostless {
    fn name(&self) -> &str {
        "hostless"
    }

    fn run(&self, _: &Program, _: Duration) -> io::Result<Observation> {
        Ok(Observation::new(Outcome::Crash, []))
    }

    fn detects_undefined(&self) -> bool {
        true
    }

    fn has_feature(&self, name: &str) -> bool {
        Feature::ALL.iter().all(|feature| feature.name() != name)
    }
}

fn interpret(language: &'static dyn Language, program: &Program) -> Observation {
    let observed = Reference(language).run(program, Duration::MAX).unwrap();
    Observation::new(observed.outcome, observed.output)
}

/// What a program does, if it ends soon. A planted fault makes many loops endless.
fn briefly(language: &dyn Language, program: &Program) -> Option<Observation> {
    let Ok(compiled) = language.compile(&program.to_source()) else {
        return Some(Observation::new(Outcome::Rejected, []));
    };
    let (mut limits, mut output) = (Limits::default(), Vec::new());
    (limits.steps, limits.memory) = (Some(20_000), 1 << 24);
    let (input, arguments) = (&mut &program.stdin[..], &program.args);
    let run = compiled.run(Setup { limits, arguments, input, output: &mut output }).unwrap();
    let outcome = match run.outcome {
        kit::Outcome::Finished => Outcome::Finished,
        kit::Outcome::Trap(_) => Outcome::Trap,
        kit::Outcome::Undefined(_) => Outcome::Undefined,
        kit::Outcome::Limit(_) => return None,
    };
    Some(Observation::new(outcome, output))
}

fn judge(corpus: &Corpus, runner: impl Fn(&Program) -> Observation + Sync) -> Vec<CaseResult> {
    schedule::run(corpus, &Outsider(runner), &Options::default()).unwrap().cases
}

/// A corpus that an honest implementation has passed.
struct Passed {
    corpus: Corpus,
    /// Each program that it was given, with what that did.
    answers: Vec<(Program, Observation)>,
    cases: usize,
    variants: usize,
}

impl Passed {
    fn new(language: &'static dyn Language, seed: Option<u64>) -> Passed {
        let folder = match language.description().name {
            "zhaba" => "cases".into(),
            name => format!("../languages/{name}/cases"),
        };
        let mut corpus = Corpus::load(&Suite::of(language), &Folder(folder.into())).unwrap();
        if let Some(seed) = seed {
            variants::replace_cases(&mut corpus, seed, Options::default().jobs).unwrap();
        }
        let answers = Mutex::new(Vec::new());
        let results = judge(&corpus, |program| {
            let answer = interpret(language, program);
            answers.lock().unwrap().push((program.clone(), answer.clone()));
            answer
        });
        assert!(results.iter().all(|case| case.verdict == Verdict::Pass));
        let entries = results.iter().map(|case| serde_json::to_value(case).unwrap());
        let variants = entries.filter(|case| case["varied"] == true).count();
        Passed { corpus, answers: answers.into_inner().unwrap(), cases: results.len(), variants }
    }

    fn answers_by_program(&self) -> HashMap<(&str, &[u8]), &Observation> {
        self.answers.iter().map(|(program, answer)| (identity(program), answer)).collect()
    }

    /// What each finishing case prints, in the order of the ids.
    fn outputs(&self) -> Vec<Option<String>> {
        // A result holds no output, but it does hold the message of a crash.
        let honest = self.answers_by_program();
        let results = judge(&self.corpus, |program| {
            let output = honest[&identity(program)].output.escape_ascii().to_string();
            Observation::new(Outcome::Crash, []).with_message(output)
        });
        let finishing = results.into_iter().filter(|case| case.outcome == Outcome::Finished);
        finishing.map(|case| case.message).collect()
    }

    /// The ids of the cases that a runner does not pass.
    fn failures(&self, runner: impl Fn(&Program) -> Observation + Sync) -> BTreeSet<String> {
        let results = judge(&self.corpus, runner).into_iter();
        results.filter(|case| case.verdict != Verdict::Pass).map(|case| case.id).collect()
    }

    /// The cases that catch an implementation which reads the token `from` as `to`.
    fn catching(&self, language: &'static dyn Language, from: &str, to: &str) -> BTreeSet<String> {
        let honest = self.answers_by_program();
        self.failures(|program| {
            let mut text = decode_text(&program.source).into_owned();
            let tokens = language.tokens(&text).into_iter();
            let places = tokens.filter(|it| it.spelling == from.as_bytes()).map(|it| it.range());
            let places: Vec<_> = places.collect();
            if places.is_empty() {
                return honest[&identity(program)].clone();
            }
            places.into_iter().rev().for_each(|place| drop(text.splice(place, to.bytes())));
            let mut misread = program.clone();
            misread.source = text;
            briefly(language, &misread).unwrap_or_else(|| honest[&identity(program)].clone())
        })
    }
}

fn identity(program: &Program) -> (&str, &[u8]) {
    (&program.name, &program.source)
}

/// Each language, with its corpus as it is and under one seed.
static CORPORA: LazyLock<Vec<(&dyn Language, Passed, Passed)>> = LazyLock::new(|| {
    let both = |&it: &&'static dyn Language| (it, Passed::new(it, None), Passed::new(it, Some(1)));
    languages::ALL.iter().map(both).collect()
});

#[test]
fn nine_cases_in_ten_get_a_variant() {
    for (language, _, varied) in CORPORA.iter() {
        let (name, all) = (language.description().name, varied.cases);
        println!("{name}: {} of {all} cases have a variant", varied.variants);
        assert!(varied.variants * 100 >= all * 90);
    }
}

#[test]
fn six_finishing_cases_in_ten_get_another_output() {
    for (language, plain, varied) in CORPORA.iter() {
        let (old, new) = (plain.outputs(), varied.outputs());
        let changed = old.iter().zip(&new).filter(|(old, new)| old != new).count();
        let (name, all) = (language.description().name, old.len());
        println!("{name}: {changed} of {all} finishing cases have another output");
        assert!(changed * 100 >= all * 60);
    }
}

/// The tokens of a program, without its layout and comments.
fn tokens(language: &dyn Language, program: &Program) -> Vec<u8> {
    let text = decode_text(&program.source);
    let mut tokens = language.tokens(&text);
    tokens.retain(|token| !matches!(token.kind, TokenKind::Line | TokenKind::Comment));
    tokens.iter().map(|token| token.spelling).collect::<Vec<_>>().join(&b' ')
}

#[test]
fn a_table_of_remembered_answers_passes_the_cases_and_fails_their_variants() {
    type Key = fn(&dyn Language, &Program) -> Vec<u8>;
    let keys: [(&str, Key, usize); 3] = [
        ("source", |_, program| program.source.clone(), 5),
        ("file name", |_, program| program.name.clone().into(), 5),
        ("tokens", tokens, 20),
    ];
    for (&(language, ref plain, ref varied), (what, key, most)) in
        CORPORA.iter().flat_map(|corpora| keys.map(|key| (corpora, key)))
    {
        let mut table: HashMap<_, Vec<_>> = HashMap::new();
        for (program, answer) in &plain.answers {
            table.entry(key(language, program)).or_default().push((program.source.len(), answer));
        }
        // Its length tells a twin from its case, which has the same name.
        let pretender = |program: &Program| {
            let known = table.get(&key(language, program)).into_iter().flatten();
            let nearest = known.min_by_key(|(length, _)| length.abs_diff(program.source.len()));
            nearest.map_or(Observation::new(Outcome::Crash, []), |it| it.1.clone())
        };
        let (name, all) = (language.description().name, plain.cases);
        let [before, after] = [plain, varied].map(|it| all - it.failures(pretender).len());
        // A case that uses the host is never changed.
        let hostless = schedule::run(&plain.corpus, &Hostless, &Options::default()).unwrap().cases;
        let after = after - hostless.iter().filter(|case| case.verdict == Verdict::Skip).count();
        println!("{name}: of {all}, a table by {what} passes {before} cases and {after} variants");
        assert!(before * 100 >= all * 95 && after * 100 <= all * most);
    }
}

#[test]
fn variants_catch_the_planted_faults_that_their_cases_catch() {
    for &(language, ref plain, ref varied) in CORPORA.iter() {
        for (from, to) in
            [("<=", "<"), (">=", ">"), (">", ">="), ("%", "/"), ("/", "*"), ("&&", "||")]
        {
            let [cases, variants] = [plain, varied].map(|it| it.catching(language, from, to));
            let (name, lost) = (language.description().name, &cases - &variants);
            println!("{name}: `{to}` for `{from}` fails {} cases; lost: {lost:?}", cases.len());
            assert!(!cases.is_empty() && lost.len() * 20 <= cases.len());
        }
    }
}
