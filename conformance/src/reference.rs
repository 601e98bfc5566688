//! The reference interpreter as a [`Runner`], in this process.
//!
//! A broken interpreter must not take the suite with it. So each program runs on a thread of its
//! own, with bounds on its steps, memory and output.

use std::any::Any;
use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use zhaba::{Limits, Source};

use crate::runner::{Detail, Observation, Outcome, Program, Runner};
use crate::shell;

const MAX_STEPS: u64 = 100_000_000;
const MAX_MEMORY: u64 = 512 << 20;
const MAX_OUTPUT: usize = 1 << 20;
/// What a main thread usually has, so that the interpreter goes as deep here as in `zhaba`.
pub(crate) const STACK_SIZE: usize = 8 << 20;

/// The reference interpreter, limited to 100 million steps, 512 MiB of memory and 1 MiB of output.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Reference {}

impl Runner for Reference {
    fn name(&self) -> &str {
        "reference"
    }

    fn run(&self, program: &Program, timeout: Duration) -> io::Result<Observation> {
        let program = program.clone();
        Ok(supervise(timeout, move || interpret(&program))?.unwrap_or_else(|stop| stop))
    }

    fn detects_undefined(&self) -> bool {
        true
    }

    fn command(&self, program: &Program) -> Option<String> {
        let file = shell::file(&program.name);
        Some(format!("zhaba --max-steps {MAX_STEPS} --max-memory {MAX_MEMORY} {file}"))
    }
}

/// Does `work` on a new thread. A thread cannot be killed, so one that is late is left to run into
/// its step limit, or to end with the process. That or a panic gives an observation instead.
pub(crate) fn supervise<T: Send + 'static>(
    timeout: Duration,
    work: impl FnOnce() -> T + Send + 'static,
) -> io::Result<Result<T, Observation>> {
    let (sender, receiver) = mpsc::channel();
    let builder = thread::Builder::new().name("reference".into()).stack_size(STACK_SIZE);
    let worker = builder.spawn(move || sender.send(work()).is_ok())?;
    Ok(receiver.recv_timeout(timeout).map_err(|error| match error {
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

/// A program as the interpreter takes it.
pub(crate) fn source(program: &Program) -> Source {
    let mut source = Source::new(&program.name, &*program.source);
    for (path, module) in &program.modules {
        source = source.with_module(path, &**module);
    }
    source
}

pub(crate) fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.steps, limits.memory) = (Some(MAX_STEPS), MAX_MEMORY);
    limits
}

fn interpret(program: &Program) -> Observation {
    match source(program).compile() {
        Ok(compiled) => execute(&compiled, &program.stdin),
        Err(rejection) => {
            let diagnostic = rejection.diagnostic();
            let detail = Detail {
                label: diagnostic.rule().code().map(String::from),
                line: (diagnostic.file() == program.name).then(|| diagnostic.line()),
            };
            let message = diagnostic.render(false);
            Observation {
                outcome: Outcome::Rejected,
                output: vec![],
                message,
                detail: Some(detail),
            }
        }
    }
}

fn execute(program: &zhaba::Program, mut stdin: &[u8]) -> Observation {
    let mut output = BoundedOutput(Vec::new());
    let (outcome, kind, message) = match program.run(limits(), &mut stdin, &mut output) {
        Ok(run) => {
            let (outcome, rule) = match run.outcome {
                zhaba::Outcome::Finished => (Outcome::Finished, None),
                zhaba::Outcome::Trap(rule) => (Outcome::Trap, Some(rule)),
                zhaba::Outcome::Undefined(rule) => (Outcome::Undefined, Some(rule)),
                zhaba::Outcome::Limit(rule) => (Outcome::Limit, Some(rule)),
            };
            let kind = rule.and_then(|rule| rule.id().split_once('.')).map(|(_, kind)| kind);
            let message = run.diagnostic.map(|diagnostic| diagnostic.render(false));
            (outcome, kind, message.unwrap_or_default())
        }
        // Of the two streams, only the output can fail.
        Err(error) => (Outcome::Limit, Some("output"), error.to_string()),
    };
    let detail = Detail { label: kind.map(String::from), line: None };
    Observation { outcome, output: output.0, message, detail: Some(detail) }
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

    fn run(source: &str) -> Observation {
        Reference::default().run(&Program::new("a.zh", source), Duration::MAX).unwrap()
    }

    fn label(observation: &Observation) -> Option<&str> {
        observation.detail.as_ref()?.label.as_deref()
    }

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

    #[test]
    fn an_endless_loop_meets_the_step_limit() {
        let observation = run("fn main\n  @ true\n    x := 1\n");
        assert_eq!((observation.outcome, label(&observation)), (Outcome::Limit, Some("steps")));
    }

    #[test]
    fn endless_output_is_cut_off() {
        let observation = run("fn main\n  @ true\n    out 1234567890\n");
        assert_eq!((observation.outcome, label(&observation)), (Outcome::Limit, Some("output")));
        assert_eq!(observation.output.len(), MAX_OUTPUT);
    }
}
