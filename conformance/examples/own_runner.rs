//! Judges an implementation that is a Rust library. The crate `zhaba` stands in for yours.
//!
//! Run it with `cargo run --example own_runner -- conformance/cases`.

use std::process::ExitCode;
use std::time::Duration;
use std::{env, io};

use zhaba_conformance::{Corpus, Error, Observation, Options, Outcome, Program, Runner, Verdict};

struct Mine;

impl Runner for Mine {
    fn name(&self) -> &str {
        "mine"
    }

    fn run(&self, program: &Program, timeout: Duration) -> io::Result<Observation> {
        let mut source = zhaba::Source::new(&program.name, &*program.source);
        for (path, module) in &program.modules {
            source = source.with_module(path, &**module);
        }
        let compiled = match source.compile() {
            Ok(compiled) => compiled,
            Err(rejection) => {
                let message = rejection.diagnostic().render(false);
                return Ok(Observation::new(Outcome::Rejected, []).with_message(message));
            }
        };

        // The harness cannot stop a call, so a runner keeps its own time: here, by counting steps.
        let mut limits = zhaba::Limits::default();
        limits.steps = Some((timeout.as_secs_f64() * 1e7) as u64);
        let mut output = Vec::new();
        let outcome = match compiled.run(limits, &mut &program.stdin[..], &mut output)?.outcome {
            zhaba::Outcome::Finished => Outcome::Finished,
            zhaba::Outcome::Trap(_) => Outcome::Trap,
            zhaba::Outcome::Undefined(_) => Outcome::Undefined,
            zhaba::Outcome::Limit(zhaba::Rule::LimitSteps) => Outcome::Timeout,
            zhaba::Outcome::Limit(_) => Outcome::Limit,
        };
        Ok(Observation::new(outcome, output))
    }

    fn detects_undefined(&self) -> bool {
        true
    }
}

fn main() -> Result<ExitCode, Error> {
    let folder = env::args().nth(1).unwrap_or_else(|| "conformance/cases".into());
    let run = Corpus::load(folder)?.run(&Mine, &Options::default())?;
    for case in &run.cases {
        if let Some(reason) = &case.reason {
            println!("{} {}: {reason}", case.verdict, case.id);
        }
    }
    let passed = run.cases.iter().filter(|case| case.verdict == Verdict::Pass).count();
    println!("{passed} of {} passed", run.cases.len());
    Ok(if run.succeeded() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
