//! Runs commands in turn, checks every run, and keeps the best time of each.

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};

use super::meter::{self, Cost, Ending};

const FEWEST_ROUNDS: u32 = 2;
const MOST_ROUNDS: u32 = 30;
/// Quick commands are the noisiest, so they get more rounds, until this time is spent.
const BUDGET: Duration = Duration::from_secs(2);
/// How much of a wrong run's output is shown.
const SHOWN_LINES: usize = 15;

/// A command, and how to tell that a run of it did its work.
pub struct Job {
    command: Command,
    /// What `is_right` asks for, in words.
    wanted: String,
    is_right: Box<dyn Fn(&Ending) -> bool>,
}

impl Job {
    pub fn new(
        command: Command,
        wanted: impl Into<String>,
        is_right: impl Fn(&Ending) -> bool + 'static,
    ) -> Job {
        Job { command, wanted: wanted.into(), is_right: Box::new(is_right) }
    }

    /// It must succeed, and print just this.
    pub fn printing(command: Command, output: &str) -> Job {
        let output = output.to_owned();
        Job::new(command, format!("status 0 and the output {output:?}"), move |ending| {
            ending.status == Some(0) && ending.stdout == output
        })
    }

    /// It must succeed, and print this among lines of its own.
    pub fn including(command: Command, output: &str) -> Job {
        let output = output.to_owned();
        Job::new(command, format!("status 0 and {output:?} in the output"), move |ending| {
            ending.status == Some(0) && ending.stdout.contains(&output)
        })
    }

    pub fn run(&self, scratch: &Path) -> Result<Cost> {
        let (cost, ending) = meter::measure(&self.command, scratch)?;
        if !(self.is_right)(&ending) {
            let status = ending.status.map_or("a signal".into(), |code| format!("status {code}"));
            let (stdout, stderr) = (tail(&ending.stdout), tail(&ending.stderr));
            let Job { command, wanted, .. } = self;
            bail!("expected {wanted} from {command:?}\nit ended with {status}:\n{stdout}{stderr}");
        }
        Ok(cost)
    }
}

fn tail(text: &str) -> String {
    let skipped = text.lines().count().saturating_sub(SHOWN_LINES);
    text.lines().skip(skipped).flat_map(|line| ["  ", line, "\n"]).collect()
}

/// The least time and the highest peak of each job. The jobs take turns, so that a change in the
/// machine's load falls on all of them.
pub fn race(jobs: &[Job], rounds: Option<u32>, scratch: &Path) -> Result<Vec<Cost>> {
    let mut best = vec![Cost { time: Duration::MAX, peak: 0 }; jobs.len()];
    let start = Instant::now();
    for round in 1..=rounds.unwrap_or(MOST_ROUNDS) {
        for (job, best) in jobs.iter().zip(&mut best) {
            let cost = job.run(scratch).with_context(|| format!("in round {round}"))?;
            *best = Cost { time: best.time.min(cost.time), peak: best.peak.max(cost.peak) };
        }
        if rounds.is_none() && round >= FEWEST_ROUNDS && start.elapsed() >= BUDGET {
            break;
        }
    }
    Ok(best)
}
