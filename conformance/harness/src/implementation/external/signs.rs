//! Reads an [`Observation`] from the status and the streams of a process.
//!
//! A stop is a rejection or a trap only if nothing points to a crash, and any stop that no sign
//! explains is a crash.

use std::process::ExitStatus;
use std::time::Duration;

use regex::bytes::{Regex, RegexBuilder};
use serde::{Deserialize, Deserializer, de};

use super::breakdowns::tells_of_breakdown;
use crate::implementation::process::capture::{Capture, End, MAX_STREAM};
use crate::implementation::reading::Reading;
use crate::implementation::runner::Observation;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

const MAX_MESSAGE_BYTES: usize = 4096;
const MAX_MESSAGE_LINES: usize = 30;

/// A regular expression over bytes, in which `^` and `$` match at each line.
#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Pattern(Regex);

impl TryFrom<String> for Pattern {
    type Error = String;

    fn try_from(source: String) -> Result<Pattern, String> {
        let regex = RegexBuilder::new(&source).multi_line(true).unicode(false).build();
        let regex = regex.map_err(|error| {
            let text = error.to_string();
            let cause = text.lines().last().unwrap_or_default().trim_start_matches("error: ");
            format!("`{source}` is not a regular expression: {cause}")
        })?;
        if regex.is_match(b"") {
            return Err(format!("the pattern `{source}` matches even where nothing is printed"));
        }
        Ok(Pattern(regex))
    }
}

/// One way in which an implementation tells of an outcome. All that is given must hold.
#[derive(Debug, Default, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields, expecting = "a table such as `{ status = 1 }`")]
pub(super) struct Sign {
    #[serde(default, deserialize_with = "super::several::statuses")]
    status: Vec<i32>,
    stdout: Option<Pattern>,
    stderr: Option<Pattern>,
    /// For either stream.
    pattern: Option<Pattern>,
}

impl<'de> Deserialize<'de> for Sign {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Sign, D::Error> {
        let sign = Sign::deserialize(input)?;
        if sign.status.is_empty() && !sign.has_pattern() {
            return Err(de::Error::custom(
                "a sign needs `status`, `stdout`, `stderr` or `pattern`",
            ));
        }
        Ok(sign)
    }
}

impl Sign {
    pub fn status(status: i32) -> Sign {
        Sign { status: vec![status], ..Sign::default() }
    }

    pub fn has_pattern(&self) -> bool {
        self.stdout.is_some() || self.stderr.is_some() || self.pattern.is_some()
    }

    /// If the sign is there, how much of standard output comes before the message.
    fn find(&self, status: i32, stdout: &[u8], stderr: &[u8]) -> Option<usize> {
        if !self.status.is_empty() && !self.status.contains(&status) {
            return None;
        }
        if self.stderr.as_ref().is_some_and(|pattern| !pattern.0.is_match(stderr)) {
            return None;
        }
        let either = self.pattern.as_ref().filter(|pattern| !pattern.0.is_match(stderr));
        let mut on_stdout = self.stdout.iter().chain(either);
        on_stdout
            .try_fold(stdout.len(), |end, pattern| Some(end.min(pattern.0.find(stdout)?.start())))
    }
}

/// The part that a command has in a run.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    /// It is the first, so it alone can reject. A later one that fails is a failed build.
    pub checks: bool,
    /// It is the last, so it alone can trap, and its output is the program's.
    pub runs: bool,
}

/// How an implementation tells what happened.
pub(super) struct Signs {
    pub crash: Vec<Sign>,
    /// The first that is there decides.
    pub stops: Vec<(Outcome, Sign)>,
    /// Whether the well-known messages of a crash count.
    pub common_crashes: bool,
    pub strip: Vec<Pattern>,
    pub crlf: bool,
}

/// The exit statuses of a reference.
pub(super) const STATUSES: [(Outcome, i32); 4] =
    [(Outcome::Rejected, 1), (Outcome::Trap, 3), (Outcome::Undefined, 4), (Outcome::Limit, 5)];

impl Default for Signs {
    fn default() -> Signs {
        let stops = STATUSES.map(|(outcome, status)| (outcome, Sign::status(status))).into();
        Signs { crash: Vec::new(), stops, common_crashes: true, strip: Vec::new(), crlf: false }
    }
}

impl Signs {
    /// A build that succeeds is [`Outcome::Finished`].
    pub fn read(
        &self,
        capture: Capture,
        stage: Stage,
        program: &Program,
        timeout: Duration,
    ) -> Observation {
        let Capture { end, stdout, stderr } = capture;
        let stderr = self.unfold(stderr);
        let read = |stdout| self.read_unfolded(end, stdout, &stderr, stage, program, timeout);
        // An implementation that leaves line ends alone prints CR LF only where its program does.
        let literal = (self.crlf && stdout.contains(&b'\r')).then(|| read(stdout.clone()));
        let mut observation = read(self.unfold(stdout));
        if let Some(literal) = literal.filter(|it| it.outcome == observation.outcome) {
            observation.readings.push(Reading::new(literal.output));
            observation.readings.extend(literal.readings);
        }
        observation
    }

    fn read_unfolded(
        &self,
        end: End,
        stdout: Vec<u8>,
        stderr: &[u8],
        stage: Stage,
        program: &Program,
        timeout: Duration,
    ) -> Observation {
        // What is stripped may be all that tells of a crash.
        let raw = (!self.strip.is_empty()).then(|| stdout.clone());
        let mut reading = self.strip.iter().fold(Reading::new(stdout), |reading, pattern| {
            reading.without(pattern.0.find_iter(&reading.kept).map(|found| found.range()))
        });
        let output = &reading.kept;
        let (outcome, length, note) = match end {
            End::TimedOut => {
                (Outcome::Timeout, output.len(), format!("no result after {timeout:?}"))
            }
            End::Flooded => {
                let note = format!("stopped after {} MiB on one stream", MAX_STREAM >> 20);
                (Outcome::Limit, output.len(), note)
            }
            End::Exited(status) => {
                self.explain(status, output, raw.as_deref(), stderr, stage, program)
            }
        };
        let said = reading.split_off(if stage.runs { length } else { 0 });
        let note = if stage.runs || note.is_empty() { note } else { format!("the build: {note}") };
        let readings = Vec::from_iter(reading.is_cut().then(|| reading.clone()));
        Observation { readings, ..Observation::new(outcome, reading.kept) }
            .with_message(message(&said, stderr, &note))
    }

    fn unfold(&self, text: Vec<u8>) -> Vec<u8> {
        if !self.crlf {
            return text;
        }
        let kept =
            text.iter().enumerate().filter(|(index, _)| !text[*index..].starts_with(b"\r\n"));
        kept.map(|(_, &byte)| byte).collect()
    }

    /// The outcome, how much of `stdout` is the program's, and a line on how the process ended.
    fn explain(
        &self,
        status: ExitStatus,
        stdout: &[u8],
        raw: Option<&[u8]>,
        stderr: &[u8],
        stage: Stage,
        program: &Program,
    ) -> (Outcome, usize, String) {
        let crash =
            |length, why: &str| (Outcome::Crash, length, format!("{}{why}", describe(status)));
        let Some(code) = status.code() else { return crash(stdout.len(), "") };
        let shown = self.crash.iter().find_map(|sign| {
            let stripped = || sign.find(code, raw?, stderr).map(|_| stdout.len());
            sign.find(code, stdout, stderr).or_else(stripped)
        });
        if let Some(length) = shown {
            return crash(length, ", and a `crash` sign of the runner file");
        }
        if self.common_crashes && !stderr.is_empty() && tells_of_breakdown(stderr, program) {
            return crash(
                stdout.len(),
                ", and standard error tells of a crash or a failed C build",
            );
        }
        for (outcome, sign) in &self.stops {
            let possible = match outcome {
                Outcome::Rejected => stage.checks,
                _ => stage.runs,
            };
            let credible = !is_ominous(code) || sign.status.contains(&code);
            if possible
                && credible
                && let Some(length) = sign.find(code, stdout, stderr)
            {
                return (*outcome, length, describe(status));
            }
        }
        match code {
            0 => (Outcome::Finished, stdout.len(), String::new()),
            _ => crash(stdout.len(), ", which means no outcome here"),
        }
    }
}

/// Whether a status is that of a Rust panic, of a shell whose child did not start or died by a
/// signal, or of an exception on Windows.
fn is_ominous(status: i32) -> bool {
    matches!(status, ..-1 | 101 | 126 | 127 | 129..=192)
}

fn describe(status: ExitStatus) -> String {
    match status.code() {
        Some(code) => format!("exit status {code}"),
        // Whether a core was dumped depends on the machine.
        None => format!("killed by {status}").replace(" (core dumped)", ""),
    }
}

/// The note, first since reports cut a message short, and the start and the end of what a process
/// said. A traceback has its cause at the end.
fn message(stdout: &[u8], stderr: &[u8], note: &str) -> String {
    let mut lines = Vec::from_iter((!note.is_empty()).then(|| format!("({note})")));
    for stream in [stdout, stderr] {
        let mut all = stream.split_inclusive(|&byte| byte == b'\n');
        lines.extend(first_lines(&mut all));
        let end = first_lines(&mut all.by_ref().rev());
        lines.extend(all.next().map(|_| "(cut short)".into()));
        lines.extend(end.into_iter().rev());
    }
    lines.join("\n")
}

/// As many lines as a message has room for, as plain text.
fn first_lines<'a>(lines: &mut impl Iterator<Item = &'a [u8]>) -> Vec<String> {
    let (mut taken, mut room) = (Vec::new(), MAX_MESSAGE_BYTES);
    while room > 0
        && taken.len() < MAX_MESSAGE_LINES
        && let Some(line) = lines.next()
    {
        let kept = &line[..line.len().min(room).min(MAX_MESSAGE_BYTES / 2)];
        room -= kept.len();
        let text = anstream::adapter::strip_str(&String::from_utf8_lossy(kept)).to_string();
        let mark = if kept.len() < line.len() { " (cut short)" } else { "" };
        taken.push(format!("{}{mark}", text.trim_end_matches(['\r', '\n'])));
    }
    taken
}
