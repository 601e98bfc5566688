//! An implementation that is run as one command, or as several in a row.

use std::io;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use super::attempt::{Attempt, Bench};
use super::elsewhere::{Probe, Tries};
use super::recipe::Recipe;
use crate::implementation::runner::{Observation, Runner};
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

/// The runner of `--cmd` and of runner files.
pub(crate) struct External {
    pub name: String,
    /// The language that its file names, if it does.
    pub language: Option<String>,
    /// What shows whether its commands can start any program.
    pub trivial: Program,
    /// How long its file gives one program.
    pub timeout: Option<Duration>,
    /// The rules that its file says it lacks, by their ids or the starts of those.
    pub without: Vec<String>,
    /// With no list, it has them all.
    pub features: Option<Vec<String>>,
    pub(super) detects_undefined: bool,
    recipe: Recipe,
    bench: Bench,
    /// The first program that it finished.
    witness: OnceLock<Program>,
    tries: Mutex<Tries>,
}

impl External {
    pub(super) fn new(name: String, recipe: Recipe) -> External {
        External {
            name,
            language: None,
            trivial: Program::new("trivial", ""),
            timeout: None,
            without: Vec::new(),
            features: None,
            detects_undefined: false,
            recipe,
            bench: Bench::new(),
            witness: OnceLock::new(),
            tries: Mutex::default(),
        }
    }

    fn attempt<'a>(&'a self, program: &'a Program, timeout: Duration) -> io::Result<Attempt<'a>> {
        let attempt = Attempt::new(self.bench.workspace.folder(program)?, program, timeout);
        self.recipe.follow(attempt, self.recipe.cd.as_deref())
    }

    /// Gives an error if a file of the implementation is no longer what it was.
    fn check_files(&self, timeout: Duration) -> io::Result<()> {
        for file in self.recipe.files().filter(|file| file.has_changed()) {
            // A build may pass its result on in a file of the user's.
            let is_rewritten = || {
                let before = file.stamp();
                self.attempt(&self.trivial, timeout).is_ok() && file.stamp() != before
            };
            if !(self.recipe.has_build() && self.bench.alone(is_rewritten)) {
                return Err(file.error());
            }
            file.take_for_output();
        }
        Ok(())
    }

    /// Gives an error if what the attempt missed is missed by every program. A miscompiled one may
    /// end in any way, so one case proves nothing.
    fn check_parts(&self, attempt: &Attempt<'_>, timeout: Duration) -> io::Result<()> {
        if let Some(witness) = self.witness.get() {
            return match self.attempt(witness, timeout)?.missing() {
                Some(said) => Err(io::Error::other(format!(
                    "it no longer finishes a program that it did, so a part of it has vanished or \
                     changed in mid-run: {said}"
                ))),
                None => Ok(()),
            };
        }
        let suspect = attempt.unstarted && attempt.observation.outcome == Outcome::Crash;
        if suspect && self.attempt(&self.trivial, timeout)?.unstarted {
            self.check_setup(attempt.program, &attempt.observation, timeout)?;
            let said = attempt.message();
            return Err(io::Error::other(format!("its command cannot start a program: {said}")));
        }
        Ok(())
    }
}

impl Runner for External {
    fn name(&self) -> &str {
        &self.name
    }

    fn run(&self, program: &Program, timeout: Duration) -> io::Result<Observation> {
        self.check_files(timeout)?;
        let control = || self.attempt(self.witness.get().unwrap_or(&self.trivial), timeout);
        let attempt = self.bench.run(|| self.attempt(program, timeout), control)?;
        // A script that is half written may finish too, but will hardly print.
        if !attempt.is_finished() || attempt.observation.output.is_empty() {
            self.check_files(timeout)?;
        }
        if attempt.is_finished() {
            self.witness.get_or_init(|| program.clone());
        } else if attempt.missing().is_some() {
            self.check_parts(&attempt, timeout)?;
        }
        Ok(attempt.observation)
    }

    fn check_setup(
        &self,
        program: &Program,
        failure: &Observation,
        timeout: Duration,
    ) -> io::Result<()> {
        let has_run =
            matches!(failure.outcome, Outcome::Finished | Outcome::Timeout | Outcome::Limit);
        if has_run || self.recipe.cd.is_some() {
            return Ok(());
        }
        let (recipe, workspace) = (&self.recipe, &self.bench.workspace);
        let probe = |program, is_trivial| Probe { recipe, workspace, program, is_trivial, timeout };
        let mut tries = self.tries.lock().unwrap_or_else(PoisonError::into_inner);
        if self.witness.get().is_none() && !tries.has_tried_trivial {
            tries.has_tried_trivial = true;
            tries.finding = probe(&self.trivial, true).finding()?;
        }
        if tries.finding.is_none() && tries.is_new_lead(&failure.message, recipe) {
            tries.finding = probe(program, false).finding()?;
        }
        tries.finding.clone().map_or(Ok(()), |finding| Err(io::Error::other(finding)))
    }

    fn detects_undefined(&self) -> bool {
        self.detects_undefined
    }

    fn has_feature(&self, feature: &str) -> bool {
        self.features.as_ref().is_none_or(|features| features.iter().any(|has| has == feature))
    }

    fn command(&self, program: &Program) -> Option<String> {
        Some(self.recipe.shell(program))
    }
}
