//! Implementations that lack features. Each looks at a program's tokens, as a parser would, and
//! knows nothing of rules. What it can read, it runs as the reference does.

use std::collections::HashMap;
use std::io;
use std::path::Path;
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

use harness::implementation::reference::Reference;
use harness::judge::schedule;
use harness::suite::corpus::Corpus;
use harness::suite::language::Suite;
use harness::suite::tree::Folder;
use kit::Language;
use zhaba_conformance::{Observation, Options, Outcome, Program, Run, Runner};

use crate::features::{self, Feature, Text};

pub static ZHABA: LazyLock<Subject> =
    LazyLock::new(|| Subject::load("zhaba", "cases", features::ZHABA));
pub static SLOWRACE: LazyLock<Subject> =
    LazyLock::new(|| Subject::load("slowrace", "../languages/slowrace/cases", features::SLOWRACE));
pub static SMUDGE: LazyLock<Subject> =
    LazyLock::new(|| Subject::load("smudge", "../languages/smudge/cases", features::SMUDGE));
pub static LISAPET: LazyLock<Subject> =
    LazyLock::new(|| Subject::load("lisapet", "../languages/lisapet/cases", features::LISAPET));
pub static METHAN0L: LazyLock<Subject> =
    LazyLock::new(|| Subject::load("methan0l", "../languages/methan0l/cases", features::METHAN0L));

/// What an implementation does with a program that needs what it lacks.
#[derive(Clone, Copy, Debug)]
pub enum Manner {
    /// It rejects it with `not implemented: FEATURE`.
    Helpful,
    /// It rejects it with `syntax error`.
    Curt,
    /// It crashes with no word.
    Silent,
    /// It runs it, and prints a line too many.
    Wrong,
}

/// A language with its corpus, and what is known of each program that was run.
pub struct Subject {
    language: &'static dyn Language,
    pub corpus: Corpus,
    pub features: &'static [Feature],
    seen: Mutex<HashMap<Key, Seen>>,
}

/// A program's name, text and input.
type Key = (String, Vec<u8>, Vec<u8>);

#[derive(Clone)]
struct Seen {
    by_reference: Observation,
    features: Vec<&'static str>,
}

impl Subject {
    fn load(name: &str, folder: &str, features: &'static [Feature]) -> Subject {
        let language = *languages::ALL.iter().find(|it| it.description().name == name).unwrap();
        let folder = Folder(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder));
        let corpus = Corpus::load(&Suite::of(language), &folder).unwrap();
        Subject { language, corpus, features, seen: Mutex::default() }
    }

    /// Runs the corpus on an implementation that lacks these features.
    pub fn run(&self, lacks: &[(&str, Manner)]) -> Run {
        for (name, _) in lacks {
            assert!(self.features.iter().any(|it| it.name == *name), "no feature `{name}`");
        }
        let features: Vec<_> =
            lacks.iter().map(|(it, manner)| format!("{it}/{manner:?}")).collect();
        let runner = HalfBuilt { subject: self, name: features.join("+"), lacks };
        schedule::run(&self.corpus, &runner, &Options::default()).unwrap()
    }

    fn see(&self, program: &Program) -> io::Result<Seen> {
        let key = (program.name.clone(), program.source.clone(), program.stdin.clone());
        if let Some(seen) = self.seen.lock().unwrap().get(&key) {
            return Ok(seen.clone());
        }
        let observed = Reference(self.language).run(program, Duration::MAX)?;
        let by_reference =
            Observation::new(observed.outcome, observed.output).with_message(observed.message);
        let texts: Vec<_> = program.files().map(|(_, bytes)| kit::decode_text(bytes)).collect();
        let texts: Vec<_> =
            texts.iter().map(|text| Text::new(self.language, program, text)).collect();
        let used = self.features.iter().filter(|feature| texts.iter().any(feature.is_in));
        let seen = Seen { by_reference, features: used.map(|feature| feature.name).collect() };
        self.seen.lock().unwrap().insert(key, seen.clone());
        Ok(seen)
    }
}

struct HalfBuilt<'a> {
    subject: &'a Subject,
    name: String,
    lacks: &'a [(&'a str, Manner)],
}

impl Runner for HalfBuilt<'_> {
    fn name(&self) -> &str {
        &self.name
    }

    fn run(&self, program: &Program, _timeout: Duration) -> io::Result<Observation> {
        let Seen { mut by_reference, features } = self.subject.see(program)?;
        let Some((feature, manner)) = self.lacks.iter().find(|(it, _)| features.contains(it))
        else {
            return Ok(by_reference);
        };
        let stop = |outcome, message: &str| Observation::new(outcome, []).with_message(message);
        let place = format!("(exit status 1)\n{}:{}", program.name, program.source.len() % 9 + 1);
        Ok(match manner {
            Manner::Helpful => {
                stop(Outcome::Rejected, &format!("{place}: error: not implemented: {feature}"))
            }
            Manner::Curt => stop(Outcome::Rejected, &format!("{place}: syntax error")),
            Manner::Silent => stop(Outcome::Crash, ""),
            Manner::Wrong if by_reference.outcome == Outcome::Rejected => by_reference,
            Manner::Wrong => {
                by_reference.output.extend(b"?\n");
                by_reference
            }
        })
    }

    fn detects_undefined(&self) -> bool {
        true
    }
}
