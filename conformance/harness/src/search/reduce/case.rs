//! Makes a case of a program on which a runner disagrees, and checks it as a run of the corpus would.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use super::disagreement::Disagreement;
use super::fairness;
use super::marking::{self, line_of, twin_of};
use super::search::Reducer;
use super::written::{Draft, Form, telling};
use crate::error::Error;
use crate::implementation::interrupt;
use crate::implementation::reference::{MAX_STEPS, Measurement};
use crate::suite::annotations::Annotations;
use crate::suite::language::Suite;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;
use crate::suite::tree::Tree;
use crate::suite::{answers, helpers};

/// A new case.
pub struct Written {
    /// Its file.
    pub text: Vec<u8>,
    /// The helper modules that must stand beside it, by their paths from its folder.
    pub modules: BTreeMap<String, Vec<u8>>,
    /// What its user should know.
    pub warnings: Vec<String>,
}

/// Why a program cannot be a case.
pub const UNWRITABLE: &str = "the program has text that a case would take for a marker";

impl Reducer<'_> {
    /// A case that the reference passes and the runner fails, with this sentence. `features` are
    /// those of the case that the program came from. Gives nothing for the reason [`UNWRITABLE`].
    pub fn case(
        self,
        program: &Program,
        way: &Disagreement,
        summary: &str,
        features: &[String],
    ) -> io::Result<Option<Written>> {
        let description = self.reference.0.description();
        let marked = match way.expected.outcome {
            Outcome::Rejected => marking::mark(self, program, way)?,
            _ => None,
        };
        let program = marked.as_ref().map_or(program, |marked| &marked.program);
        let fault = marked.as_ref().map(|marked| marked.line);
        // The program is as it was written, or else it has been measured and asks nothing of the host.
        let run = self.reference.measure_as_written(program, MAX_STEPS)?;
        let twin = fault.map(|line| self.fitted(&twin_of(program, line))).transpose()?;
        let runs = || [&run].into_iter().chain(twin.as_ref().map(|(_, run)| run));
        let asked = run.requests.features.iter().map(|feature| feature.name().to_owned());
        let features: Vec<_> = features.iter().cloned().chain(asked).collect();
        let features =
            self.features(&features, runs().any(|it| fairness::uses_library(description, it)));
        let (markers, rules) = (&description.markers, self.cited(program, &run)?);
        let draft = Draft { markers, program, run: &run, summary, rules, features, fault };

        let warn = |rule| format!("by the rule `{rule}` a correct implementation may differ here");
        let mut warnings: Vec<_> = self.open_rules(&run).into_iter().map(warn).collect();
        let mut unconfirmed = None;
        for form in [Form::Around, Form::Before, Form::After] {
            let Some((case, run)) =
                self.passing(Program { source: draft.text(form), ..program.clone() })?
            else {
                continue;
            };
            if self.fails(&case, &run, way)? {
                return Ok(Some(Written { text: case.source, modules: case.modules, warnings }));
            }
            unconfirmed.get_or_insert(case);
        }
        warnings.push("the case did not fail in the same way when it was run again".into());
        Ok(unconfirmed.map(|case| Written { text: case.source, modules: case.modules, warnings }))
    }

    /// Those that were given, but for the library's if it is not used, and the library if it is.
    fn features(self, given: &[String], uses_library: bool) -> Vec<String> {
        let library = self.reference.0.description().optional_library;
        let is_needed =
            |it: &&String| uses_library || library.is_none_or(|name| !it.starts_with(name));
        let mut features: Vec<_> = given.iter().filter(is_needed).cloned().collect();
        features.extend(library.filter(|_| uses_library).map(String::from));
        features.sort();
        features.dedup();
        features
    }

    /// The rule that stopped the program, or else those that it is most likely about.
    fn cited(self, program: &Program, run: &Measurement) -> io::Result<Vec<&'static str>> {
        let description = self.reference.0.description();
        let ending = run.observation.ending();
        let stop = ending.label.and_then(|label| {
            let book = description.book;
            book.rule(&format!("{}.{label}", ending.outcome)).or_else(|| book.find(&label))
        });
        if let Some(rule) = stop {
            return Ok(vec![rule.id]);
        }
        let plain = Program::new(&program.name, self.tactics.plain.unwrap_or(description.trivial));
        Ok(telling(&run.rules, &self.fitted(&plain)?.1.rules))
    }

    /// The case as it will be loaded, and the reference's run, if that does what the case says.
    fn passing(self, mut case: Program) -> io::Result<Option<(Program, Measurement)>> {
        let (suite, text) = (Suite::of(self.reference.0), kit::decode_text(&case.source));
        let Ok(says) = Annotations::parse(&text, &suite) else { return Ok(None) };
        let reached = helpers::reached(&suite, &Modules(&case.modules), "", &case.name, &text);
        case.modules = reached.map_err(io::Error::other)?;
        let run = self.reference.measure_as_written(&case, MAX_STEPS)?;
        let passes = says.ending == run.observation.ending()
            && says.output.unwrap_or_default() == run.observation.output
            && says
                .fault
                .zip(line_of(&run.observation))
                .is_none_or(|(marked, line)| marked == line)
            && (&says.stdin, &says.args) == (&case.stdin, &case.args);
        Ok(passes.then_some((case, run)))
    }

    /// Whether the runner disagrees on what it would get of the case. After an interrupt it cannot be
    /// asked.
    fn fails(self, case: &Program, run: &Measurement, way: &Disagreement) -> io::Result<bool> {
        let source = answers::removed(&Suite::of(self.reference.0), &case.source);
        let bare = Program { source, ..case.clone() };
        match self.runner.run(&bare, self.timeout) {
            _ if interrupt::requested() => Ok(true),
            actual => Ok(way.recurs(self.reference.0, &bare, &run.observation, &actual?)),
        }
    }
}

/// The modules of a program, as the folder that they will be in.
struct Modules<'a>(&'a BTreeMap<String, Vec<u8>>);

impl Tree for Modules<'_> {
    fn root(&self) -> &Path {
        Path::new(".")
    }

    fn files(&self) -> Result<Vec<String>, Error> {
        Ok(self.0.keys().cloned().collect())
    }

    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, Error> {
        Ok(self.0.get(path).cloned())
    }
}
