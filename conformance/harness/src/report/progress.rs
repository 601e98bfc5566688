//! Shows on standard error how far a run is: as a bar in a terminal, and else in a line now and then.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::style::visible;
use crate::judge::results::CaseResult;

/// A short run prints no line.
const FIRST_PAUSE: Duration = Duration::from_secs(5);
const LATER_PAUSE: Duration = Duration::from_secs(10);

/// Shows nothing more once it is dropped, and erases the bar.
pub(crate) struct Progress {
    /// It counts the cases even where it is not drawn.
    bar: ProgressBar,
    failures: Arc<AtomicUsize>,
    /// The thread that prints lines, which ends when the sender is dropped.
    printer: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn new(runner: &str, cases: usize) -> Progress {
        let style = ProgressStyle::with_template("{prefix} [{bar:40}] {pos}/{len} {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(cases as u64)
            .with_style(style.progress_chars("=> "))
            .with_prefix(visible(runner))
            .with_finish(ProgressFinish::AndClear);
        let mut progress = Progress { bar, failures: Arc::default(), printer: None };
        if progress.bar.is_hidden() {
            progress.print_lines(FIRST_PAUSE, LATER_PAUSE, |line| {
                // There is nowhere left to report a failure of standard error.
                let _ = io::stderr().write_all(line.as_bytes());
            });
        }
        progress
    }

    pub fn advance(&self, result: &CaseResult) {
        if result.verdict.is_failure() {
            let failures = self.failures.fetch_add(1, Ordering::Relaxed) + 1;
            self.bar.set_message(format!("{failures} failed"));
        }
        self.bar.inc(1);
    }

    /// The lines come from a thread of their own, so that they go on while a case hangs.
    fn print_lines(
        &mut self,
        first: Duration,
        later: Duration,
        print: impl Fn(String) + Send + 'static,
    ) {
        let (bar, failures) = (self.bar.clone(), self.failures.clone());
        let (stop, stopped) = mpsc::channel();
        let work = move || {
            let mut pause = first;
            while stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                print(format!(
                    "{}: {} of {} cases, {} failed, after {} s\n",
                    bar.prefix(),
                    bar.position(),
                    bar.length().unwrap_or(0),
                    failures.load(Ordering::Relaxed),
                    bar.elapsed().as_secs()
                ));
                pause = later;
            }
        };
        // A run can do without these lines.
        self.printer = thread::Builder::new().spawn(work).ok().map(|thread| (stop, thread));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.printer.take() {
            drop(stop);
            // Otherwise a last line could land in the middle of the summary.
            let _ = thread.join();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::Receiver;

    use serde_json::json;

    use super::*;

    /// A run of three cases, of which one has passed and one has failed.
    fn stuck(first: Duration, later: Duration) -> (Progress, Receiver<String>) {
        let bar = ProgressBar::hidden().with_prefix("mine");
        bar.set_length(3);
        let mut progress = Progress { bar, failures: Arc::default(), printer: None };
        for verdict in ["pass", "crash"] {
            let case = json!({"id": "a", "verdict": verdict, "outcome": "finished", "rules": []});
            progress.advance(&serde_json::from_value(case).unwrap());
        }
        let (sender, lines) = mpsc::channel();
        progress.print_lines(first, later, move |line| sender.send(line).unwrap());
        (progress, lines)
    }

    #[test]
    fn lines_keep_coming_while_a_case_hangs() {
        let (progress, lines) = stuck(Duration::ZERO, Duration::from_millis(1));
        for _ in 0..3 {
            assert!(lines.recv().unwrap().starts_with("mine: 2 of 3 cases, 1 failed, after "));
        }
        drop(progress);
    }

    #[test]
    fn a_run_that_ends_within_the_first_pause_prints_nothing() {
        let (progress, lines) = stuck(Duration::MAX, Duration::ZERO);
        drop(progress);
        assert_eq!(lines.iter().count(), 0);
    }
}
