//! A reference interpreter as a [`Runner`], in this process.
//!
//! A broken interpreter must not take the suite with it. So each program runs on a thread of its
//! own, with bounds on its steps, memory and output.
//!
//! A program that somebody wrote runs on a confined host. One that a tool has changed is *measured*:
//! its host refuses everything, and if it asks for anything it ends as `limit`, which binds no other
//! implementation. So every search drops it.

use std::any::Any;
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use kit::host::{Feature, Host, Requests};
use kit::{Language, Limits, Rejection, Rule, Setup, Source};

use super::allowance::Allowance;
use super::runner::{Detail, Observation, Runner};
use super::shell;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

/// The name of the runner.
pub(crate) const NAME: &str = "reference";
pub(crate) const MAX_STEPS: u64 = 100_000_000;
const MAX_MEMORY: u64 = 512 << 20;
const MAX_OUTPUT: usize = 1 << 20;
/// What a main thread usually has, so that the interpreter goes as deep here as in its command.
const STACK_SIZE: usize = 8 << 20;

/// A reference interpreter, limited to 100 million steps, 512 MiB of memory and 1 MiB of output.
#[derive(Clone, Copy)]
pub struct Reference(pub &'static dyn Language);

/// How much a run may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub steps: u64,
    pub memory: u64,
}

impl Bounds {
    pub const WIDEST: Bounds = Bounds { steps: MAX_STEPS, memory: MAX_MEMORY };
}

/// A run on the reference, with all that the reference knows of it.
#[derive(Clone, Debug)]
pub(crate) struct Measurement {
    pub observation: Observation,
    /// The rules that were applied, if they were recorded.
    pub rules: BTreeSet<&'static Rule>,
    /// Whether it finished with blocks that it should have freed.
    pub leaked: bool,
    /// How many transitions the machine made.
    pub steps: u64,
    /// What it asked of its host.
    pub requests: Requests,
}

impl From<Observation> for Measurement {
    fn from(observation: Observation) -> Measurement {
        let (rules, requests) = Default::default();
        Measurement { observation, rules, leaked: false, steps: 0, requests }
    }
}

impl Reference {
    /// Runs a program that no tool has changed for at most so many steps, and records its rules.
    pub(crate) fn measure_as_written(
        self,
        program: &Program,
        steps: u64,
    ) -> io::Result<Measurement> {
        let bounds = Bounds { steps, ..Bounds::WIDEST };
        self.supervised(program, Duration::MAX, bounds, Record::Rules, Host::confined())
    }

    /// The same for any program, on the host that refuses everything.
    pub(crate) fn measure(self, program: &Program, steps: u64) -> io::Result<Measurement> {
        self.measure_within(program, Bounds { steps, ..Bounds::WIDEST })
    }

    /// Like [`Reference::measure`], with a bound on memory too.
    pub(crate) fn measure_within(
        self,
        program: &Program,
        bounds: Bounds,
    ) -> io::Result<Measurement> {
        let mut run =
            self.supervised(program, Duration::MAX, bounds, Record::Rules, Host::refusing())?;
        if let Some(feature) = run.requests.features.first() {
            let detail = Some(Detail { label: Some("host".into()), line: None });
            let message = format!("a changed program may not use `{}`", feature.name());
            run.observation =
                Observation { message, detail, ..Observation::new(Outcome::Limit, []) };
        }
        Ok(run)
    }

    fn supervised(
        self,
        program: &Program,
        timeout: Duration,
        bounds: Bounds,
        record: Record,
        host: Host,
    ) -> io::Result<Measurement> {
        let (program, source) = (program.clone(), program.to_source().with_host(host.clone()));
        let measured =
            supervise(timeout, move || interpret(self.0, &program, &source, bounds, record))?;
        Ok(Measurement { requests: host.requests(), ..measured.unwrap_or_else(Measurement::from) })
    }
}

impl Runner for Reference {
    fn name(&self) -> &str {
        NAME
    }

    fn run(&self, program: &Program, timeout: Duration) -> io::Result<Observation> {
        let run =
            self.supervised(program, timeout, Bounds::WIDEST, Record::Nothing, Host::confined())?;
        Ok(run.observation)
    }

    fn has_feature(&self, name: &str) -> bool {
        Feature::ALL.iter().all(|feature| feature.is_here() || feature.name() != name)
    }

    fn detects_undefined(&self) -> bool {
        true
    }

    fn is_built_in_reference(&self) -> bool {
        true
    }

    fn command(&self, program: &Program) -> Option<String> {
        let (name, file) = (self.0.description().name, shell::file(&program.name));
        let arguments: String =
            program.args.iter().map(|it| format!(" {}", shell::quote(it))).collect();
        Some(format!("{name} --max-steps {MAX_STEPS} --max-memory {MAX_MEMORY} {file}{arguments}"))
    }
}

/// Does `work` on a new thread. A thread cannot be killed, so one that is late is left to run into
/// its step limit, or to end with the process. That or a panic gives an observation instead.
pub fn supervise<T: Send + 'static>(
    timeout: Duration,
    work: impl FnOnce() -> T + Send + 'static,
) -> io::Result<Result<T, Observation>> {
    let (sender, receiver) = mpsc::channel();
    let builder = thread::Builder::new().name("reference".into()).stack_size(STACK_SIZE);
    let worker = builder.spawn(move || sender.send(work()).is_ok())?;
    let mut allowance = Allowance::new(timeout);
    let received = loop {
        let wait = allowance.next_wait();
        match receiver.recv_timeout(wait) {
            Err(RecvTimeoutError::Timeout) if !wait.is_zero() => {}
            received => break received,
        }
    };
    Ok(received.map_err(|error| match error {
        RecvTimeoutError::Timeout => Observation::new(Outcome::Timeout, [])
            .with_message(format!("no result after {timeout:?}")),
        RecvTimeoutError::Disconnected => {
            let panic = worker.join().err();
            let text = panic.as_deref().and_then(panic_text).unwrap_or("no message");
            Observation::new(Outcome::Crash, []).with_message(format!("panic: {text}"))
        }
    }))
}

fn panic_text(panic: &(dyn Any + Send)) -> Option<&str> {
    panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied())
}

#[derive(Clone, Copy)]
enum Record {
    Nothing,
    Rules,
}

fn interpret(
    language: &dyn Language,
    program: &Program,
    source: &Source,
    bounds: Bounds,
    record: Record,
) -> Measurement {
    let compiled = match language.compile(source) {
        Ok(compiled) => compiled,
        Err(Rejection { diagnostic, rules }) => {
            let line = (diagnostic.file() == program.name).then(|| diagnostic.line());
            let detail = Some(Detail { label: Some(diagnostic.rule().label().into()), line });
            let (outcome, message) = (Outcome::Rejected, diagnostic.render(false));
            let observation = Observation { message, detail, ..Observation::new(outcome, []) };
            return Measurement { rules, ..observation.into() };
        }
    };
    let (mut limits, mut output) = (Limits::default(), BoundedOutput(Vec::new()));
    (limits.steps, limits.memory) = (Some(bounds.steps), bounds.memory);
    let (input, arguments) = (&mut &program.stdin[..], &program.args);
    let setup = Setup { limits, arguments, input, output: &mut output };
    let ran = match record {
        Record::Nothing => compiled.run(setup).map(|run| (run, BTreeSet::new())),
        Record::Rules => compiled.run_covered(setup),
    };
    let observed = |outcome, kind: Option<&str>, message| {
        let detail = Some(Detail { label: kind.map(String::from), line: None });
        Observation { message, detail, ..Observation::new(outcome, output.0) }
    };
    let (run, rules) = match ran {
        Ok(ran) => ran,
        // Of the two streams, only the output can fail.
        Err(error) => return observed(Outcome::Limit, Some("output"), error.to_string()).into(),
    };
    let (outcome, kind) = match run.outcome {
        kit::Outcome::Finished => (Outcome::Finished, None),
        kit::Outcome::Trap(rule) => (Outcome::Trap, Some(rule.label())),
        kit::Outcome::Undefined(rule) => (Outcome::Undefined, Some(rule.label())),
        kit::Outcome::Limit(rule) => (Outcome::Limit, Some(rule.label())),
    };
    let message = run.diagnostic.map(|diagnostic| diagnostic.render(false)).unwrap_or_default();
    Measurement {
        rules,
        leaked: !run.leaks.is_empty(),
        steps: run.steps,
        ..observed(outcome, kind, message).into()
    }
}

/// Collects output, and fails once it is full.
struct BoundedOutput(Vec<u8>);

impl Write for BoundedOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = bytes.len().min(MAX_OUTPUT - self.0.len());
        if taken == 0 && !bytes.is_empty() {
            return Err(io::Error::other(format!("more than {MAX_OUTPUT} bytes of output")));
        }
        self.0.extend(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_a_crash_with_its_message() {
        let fixed = supervise::<()>(Duration::MAX, || panic!("broken")).unwrap().unwrap_err();
        assert_eq!((fixed.outcome, &*fixed.message), (Outcome::Crash, "panic: broken"));
        let formatted = supervise::<()>(Duration::MAX, move || panic!("{}", fixed.outcome));
        assert_eq!(formatted.unwrap().unwrap_err().message, "panic: crash");
    }

    #[test]
    fn work_that_never_ends_is_a_timeout() {
        let (_held, never) = mpsc::channel();
        let wait = move || never.recv().unwrap_or(Observation::new(Outcome::Finished, []));
        assert_eq!(supervise(Duration::ZERO, wait).unwrap().unwrap_err().outcome, Outcome::Timeout);
    }
}
