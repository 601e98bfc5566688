//! Decides the verdict of one case on one runner.
//!
//! Every runner must give the expected outcome and output, and must finish the twin of a case that
//! it rejects. A stop with neither a twin nor output counts only if the runner can finish something.
//! The reference must also give the stated code or kind, point at the marked line, and
//! match the diagnostic in the snapshot.

use std::io;
use std::time::Duration;

use super::diff;
use super::results::{CaseResult, Verdict};
use crate::implementation::runner::{Observation, Runner};
use crate::implementation::shell;
use crate::suite::case::Case;
use crate::suite::language::Suite;
use crate::suite::outcome::{Ending, Outcome};
use crate::suite::program::Program;
use crate::suite::snapshot::Snapshot;

/// Why a case did not pass.
#[derive(Debug)]
pub(crate) struct Finding {
    verdict: Verdict,
    reason: String,
    diff: Option<String>,
    /// What the implementation said.
    message: Option<String>,
    command: Option<String>,
}

impl Finding {
    fn new(verdict: Verdict, reason: impl Into<String>) -> Finding {
        Finding { verdict, reason: reason.into(), diff: None, message: None, command: None }
    }

    /// A run that went wrong. A crash or a timeout keeps its own verdict.
    fn of_run(observation: &Observation, reason: impl Into<String>) -> Finding {
        let verdict = match observation.outcome {
            Outcome::Crash => Verdict::Crash,
            Outcome::Timeout => Verdict::Timeout,
            _ => Verdict::Fail,
        };
        let message = Some(observation.message.clone()).filter(|text| !text.is_empty());
        Finding { message, ..Finding::new(verdict, reason) }
    }

    fn with_diff(self, expected: (&str, &Snapshot), actual: (&str, &Snapshot)) -> Finding {
        Finding { diff: Some(diff::between(expected, actual)), ..self }
    }

    /// Adds the command that repeats the run of `program`.
    fn on(self, program: &Program, runner: &dyn Runner) -> Finding {
        let command = runner.command(program).map(|command| shell::standalone(program, &command));
        Finding { command, ..self }
    }

    /// The entry of a report.
    pub fn about(self, case: &Case) -> CaseResult {
        let Finding { verdict, reason, diff, message, command } = self;
        CaseResult {
            verdict,
            reason: Some(reason),
            diff,
            message,
            command,
            ..CaseResult::pass(case)
        }
    }
}

/// One runner before the cases of one suite.
pub(crate) struct Trial<'a> {
    pub suite: &'a Suite,
    /// A runner that works at all finishes one of these.
    pub controls: &'a [Program],
    pub runner: &'a dyn Runner,
    pub timeout: Duration,
}

impl Trial<'_> {
    /// Judges a case by its own text and, if it has one, by its snapshot.
    pub fn judge(&self, case: &Case) -> io::Result<CaseResult> {
        let stored = match check_applicable(case, self.runner).and_then(|()| stored_snapshot(case))
        {
            Ok(stored) => stored,
            Err(finding) => return Ok(finding.about(case)),
        };
        let output = stored.as_ref().map(|stored| &*stored.output).or(case.predicted_output());
        let judged = self.try_case(case, output)?.and_then(|observation| {
            let stored = stored.as_ref().filter(|_| self.runner.is_built_in_reference());
            check_diagnostic(stored, &observation)
                .map_err(|finding| finding.on(&case.program, self.runner))
        });
        Ok(judged.map_or_else(|finding| finding.about(case), |()| CaseResult::pass(case)))
    }

    /// Runs a case and its twin, and gives the observation if all is as the case says. With no
    /// `output` any output will do.
    pub fn try_case(
        &self,
        case: &Case,
        output: Option<&[u8]>,
    ) -> io::Result<Result<Observation, Finding>> {
        let program = match self.runner.is_built_in_reference() {
            true => &case.program,
            false => &case.bare_program(self.suite),
        };
        let observation = self.runner.run(program, self.timeout)?;
        let marker = self.suite.marker('~');
        let checked = check_behaviour(case, output, &observation)
            .and_then(|()| check_line(case, &observation, &marker));
        if let Err(finding) = checked {
            self.runner.check_setup(program, &observation, self.timeout)?;
            return Ok(Err(finding.on(program, self.runner)));
        }
        let unfinished = match case.twin_of(program) {
            Some(twin) => {
                self.control(&[twin], &format!("the twin (the case without its `{marker}` line)"))?
            }
            None if is_bare_stop(&observation) => {
                self.control(self.controls, "even a trivial program")?
            }
            None => None,
        };
        Ok(unfinished.map_or(Ok(observation), Err))
    }

    /// What is wrong if the runner finishes none of these programs. It must finish, and not merely
    /// escape rejection: an implementation that cannot check without running may tell a rejection
    /// from other stops only by its status.
    fn control(&self, programs: &[Program], name: &str) -> io::Result<Option<Finding>> {
        let mut finding = None;
        for program in programs {
            let observation = self.runner.run(program, self.timeout)?;
            if observation.outcome == Outcome::Finished {
                return Ok(None);
            }
            self.runner.check_setup(program, &observation, self.timeout)?;
            let reason = format!("{name} is `{}`, not `finished`", observation.ending());
            finding = Some(Finding::of_run(&observation, reason).on(program, self.runner));
        }
        Ok(finding)
    }
}

/// Whether an implementation that stops on every program could have given this.
fn is_bare_stop(observation: &Observation) -> bool {
    let Observation { outcome, output, detail, .. } = observation;
    *outcome != Outcome::Finished && output.is_empty() && detail.is_none()
}

fn check_applicable(case: &Case, runner: &dyn Runner) -> Result<(), Finding> {
    if case.annotations.ending.outcome == Outcome::Undefined && !runner.detects_undefined() {
        return Err(Finding::new(Verdict::Skip, "the runner does not detect undefined behaviour"));
    }
    match case.annotations.features.iter().find(|feature| !runner.has_feature(feature)) {
        Some(feature) => {
            Err(Finding::new(Verdict::Skip, format!("the runner lacks the feature `{feature}`")))
        }
        None => Ok(()),
    }
}

/// The case's snapshot, once it is known to agree with the case. So to accept a snapshot cannot
/// bless a wrong implementation.
fn stored_snapshot(case: &Case) -> Result<Option<Snapshot>, Finding> {
    let Some(bytes) = &case.snapshot else { return Ok(None) };
    let stored = Snapshot::parse(bytes).map_err(|flaw| {
        let place = flaw.in_file(format!("{}.snap", case.id).as_ref());
        Finding::new(Verdict::Fail, format!("the snapshot is damaged: {place}"))
    })?;
    let predicted = Snapshot {
        ending: case.annotations.ending.clone(),
        output: case.predicted_output().unwrap_or(&stored.output).to_vec(),
        diagnostic: stored.diagnostic.clone(),
    };
    if stored != predicted {
        let finding = Finding::new(Verdict::Fail, "the snapshot contradicts its case");
        return Err(finding.with_diff(("case", &predicted), ("snapshot", &stored)));
    }
    Ok(Some(stored))
}

fn check_behaviour(
    case: &Case,
    output: Option<&[u8]>,
    observation: &Observation,
) -> Result<(), Finding> {
    let actual = Snapshot { diagnostic: Vec::new(), ..observation.snapshot() };
    let Ending { outcome, label } = case.annotations.ending.clone();
    let expected = Snapshot {
        ending: Ending { outcome, label: label.filter(|_| observation.detail.is_some()) },
        output: output.unwrap_or(&actual.output).to_vec(),
        diagnostic: Vec::new(),
    };
    let reason = if actual.ending != expected.ending {
        format!("the outcome is `{}`, not `{}`", actual.ending, expected.ending)
    } else if !observation.printed(&expected.output) {
        "the output differs".to_owned()
    } else {
        return Ok(());
    };
    Err(Finding::of_run(observation, reason)
        .with_diff(("expected", &expected), ("actual", &actual)))
}

fn check_line(case: &Case, observation: &Observation, marker: &str) -> Result<(), Finding> {
    let reported = observation.detail.as_ref().and_then(|detail| detail.line);
    match (reported, case.annotations.fault) {
        (Some(reported), Some(marked)) if reported != marked => {
            let reason =
                format!("the error is on line {reported}, but `{marker}` marks line {marked}");
            Err(Finding::of_run(observation, reason))
        }
        _ => Ok(()),
    }
}

fn check_diagnostic(stored: Option<&Snapshot>, observation: &Observation) -> Result<(), Finding> {
    let Some(stored) = stored.filter(|_| observation.detail.is_some()) else { return Ok(()) };
    let actual = observation.snapshot();
    if actual == *stored {
        return Ok(());
    }
    let finding = Finding::new(Verdict::Fail, "the diagnostic differs from the snapshot");
    Err(finding.with_diff(("snapshot", stored), ("actual", &actual)))
}
