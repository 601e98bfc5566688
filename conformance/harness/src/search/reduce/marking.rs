//! Lays out a rejected program as a case needs it: with its fault on one line, without which the
//! program finishes, and with something printed before that line.
//!
//! The output catches an implementation that notices the fault only when it gets there.

use std::collections::{HashSet, VecDeque};
use std::io;

use super::disagreement::Disagreement;
use super::edit::Edit;
use super::outline::{Bytes, Outline};
use super::search::Reducer;
use super::{layouts, statements};
use crate::implementation::interrupt;
use crate::implementation::reference::Bounds;
use crate::implementation::runner::Observation;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;
use crate::suite::twin;

/// The search ends after so many layouts, or so many runs on the runner.
const MOST_LAYOUTS: usize = 400;
const MOST_RUNS: usize = 30;
/// How many passes may be made one after the other.
const DEEPEST: usize = 3;
/// How many statements are tried as the one to print before.
const MOST_PLACES: usize = 40;
/// A twin runs where its case never does, so nothing tells how much it needs.
const TWIN_BOUNDS: Bounds = Bounds { steps: 1_000_000, memory: 8 << 20 };

/// A rejected program that has a twin.
pub(super) struct Marked {
    pub program: Program,
    /// The number of the faulty line.
    pub line: usize,
    /// A twin that the runner finishes counts for more than output.
    merit: (bool, bool),
}

struct Marking<'a> {
    reducer: Reducer<'a>,
    way: &'a Disagreement,
    best: Option<Marked>,
    runs: usize,
}

/// The best layout that has a twin and on which the runner still disagrees, if there is one.
pub(super) fn mark(
    reducer: Reducer<'_>,
    program: &Program,
    way: &Disagreement,
) -> io::Result<Option<Marked>> {
    let mut marking = Marking { reducer, way, best: None, runs: 0 };
    match marking.search(program) {
        Err(error) if !interrupt::requested() => Err(error),
        _ => Ok(marking.best),
    }
}

impl Marking<'_> {
    fn search(&mut self, program: &Program) -> io::Result<()> {
        let mut queue = VecDeque::from([(program.clone(), 0)]);
        let mut seen = HashSet::from([program.source.clone()]);
        while let Some((program, depth)) = queue.pop_front().filter(|_| !self.is_done()) {
            let Some(rejection) = self.rejection(&program)? else { continue };
            let text = kit::decode_text(&program.source);
            // A fault in a module is reported there, and its case marks whatever line leads to it.
            let reported = line_of(&rejection);
            let lines = reported.map_or(1..=lines(&text).count().min(MOST_PLACES), |it| it..=it);
            for line in lines {
                self.try_line(&program, line)?;
            }
            if depth == DEEPEST || seen.len() >= MOST_LAYOUTS {
                continue;
            }
            let fault = reported.and_then(|line| line_bytes(&text, line)).unwrap_or(0..text.len());
            for edit in self.layouts(&text, &fault, depth) {
                let source = edit.apply_to_saved(&program.source);
                if seen.len() < MOST_LAYOUTS && seen.insert(source.clone()) {
                    queue.push_back((Program { source, ..program.clone() }, depth + 1));
                }
            }
        }
        Ok(())
    }

    fn is_done(&self) -> bool {
        self.runs >= MOST_RUNS || self.best.as_ref().is_some_and(|best| best.merit == (true, true))
    }

    /// The edits that may give the fault a line of its own, the likeliest first.
    fn layouts(&self, text: &[u8], fault: &Bytes, depth: usize) -> Vec<Edit> {
        let outline = Outline::of(self.reducer.reference.0, text);
        let mut edits: Vec<_> =
            self.reducer.tactics.layouts.iter().flat_map(|it| it(&outline)).collect();
        edits.retain(|edit| edit.touches(fault));
        // What was reduced may be no whole program, and then a twin needs one beside it.
        let trivial = outline.description.trivial;
        if depth == 0 {
            edits.push(Edit::insert(0, trivial));
            edits.push(Edit::insert(text.len(), format!("\n{trivial}")));
            edits.push(
                layouts::on_one_line(&outline, 0..outline.tokens.len())
                    .and(Edit::insert(0, trivial)),
            );
            edits.extend(layouts::pieces(&outline).into_iter().filter(|edit| edit.touches(fault)));
        }
        edits
    }

    /// Tries a line as the faulty one: with a statement that prints at each place, and then with none.
    fn try_line(&mut self, program: &Program, line: usize) -> io::Result<()> {
        let text = kit::decode_text(&program.source);
        let has_code = |bytes: &Bytes| !text[bytes.clone()].trim_ascii().is_empty();
        let Some(fault) = line_bytes(&text, line).filter(has_code) else { return Ok(()) };
        let plain = self.twin_output(program, line)?;
        let outline = Outline::of(self.reducer.reference.0, &text);
        // Where the twin fails, only an empty block may be the cause. Where it prints, that serves
        // unless the fault can be reached before.
        let places = if plain.as_ref().is_some_and(Vec::is_empty) { MOST_PLACES } else { 1 };
        let mut prints = plain.as_ref().is_some_and(|output| !output.is_empty());
        for (at, statement) in printing(&outline, &fault).into_iter().take(places) {
            let source = Edit::insert(at, statement).apply_to_saved(&program.source);
            let (candidate, line) =
                (Program { source, ..program.clone() }, line + usize::from(at <= fault.start));
            let output = self.twin_output(&candidate, line)?;
            if output.is_some_and(|output| output.len() > plain.as_ref().map_or(0, Vec::len)) {
                self.offer(candidate, line, true)?;
                prints = false;
                break;
            }
        }
        match plain {
            Some(_) => self.offer(program.clone(), line, prints),
            None => Ok(()),
        }
    }

    /// Makes a layout whose twin finishes the best, if the runner disagrees on it and it is better.
    fn offer(&mut self, program: Program, line: usize, prints: bool) -> io::Result<()> {
        let to_beat = self.best.as_ref().map(|best| best.merit);
        if Some((true, prints)) <= to_beat {
            return Ok(());
        }
        let rejection = self.rejection(&program)?;
        let Some(expected) = rejection.filter(|it| line_of(it).is_none_or(|it| it == line)) else {
            return Ok(());
        };
        let Reducer { reference, runner, timeout, .. } = self.reducer;
        // No runner starts after an interrupt, and a case is still wanted.
        if interrupt::requested() {
            self.best.get_or_insert(Marked { program, line, merit: (true, true) });
            return Ok(());
        }
        self.runs += 1;
        if self.way.recurs(reference.0, &program, &expected, &runner.run(&program, timeout)?) {
            let twin = runner.run(&twin_of(&program, line), timeout)?;
            let merit = (twin.outcome == Outcome::Finished, prints);
            if Some(merit) > to_beat {
                self.best = Some(Marked { program, line, merit });
            }
        }
        Ok(())
    }

    /// The reference's run, if it rejects the program with the code that is to be kept.
    fn rejection(&self, program: &Program) -> io::Result<Option<Observation>> {
        let run = self.reducer.reference.measure(program, 1)?.observation;
        Ok((run.ending() == self.way.expected).then_some(run))
    }

    /// What the twin prints, if the reference finishes it.
    fn twin_output(&self, program: &Program, line: usize) -> io::Result<Option<Vec<u8>>> {
        let run = self.reducer.reference.measure_within(&twin_of(program, line), TWIN_BOUNDS)?;
        Ok((run.observation.outcome == Outcome::Finished).then_some(run.observation.output))
    }
}

/// Lines that print, each with the place where it may go: before the fault, before the lines above
/// it, and then below, since the fault may be in a declaration.
fn printing(outline: &Outline, fault: &Bytes) -> Vec<(usize, Vec<u8>)> {
    let (before, after) = statements::around_printed(outline.description);
    let statement = format!("{before}1{after}\n");
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for line in lines(outline.text).filter(|line| !line.is_empty()) {
        let text = &outline.text[line.clone()];
        let indentation = &text[..text.len() - text.trim_ascii_start().len()];
        let side = if line.start <= fault.start { &mut above } else { &mut below };
        // The line may be the head of a block that is empty.
        if line.end < outline.text.len() && line.start != fault.start {
            side.push((line.end + 1, [indentation, b"    ", statement.as_bytes()].concat()));
        }
        side.push((line.start, [indentation, statement.as_bytes()].concat()));
    }
    above.into_iter().rev().chain(below).collect()
}

pub(super) fn twin_of(program: &Program, line: usize) -> Program {
    Program { source: twin::without_line(&program.source, line), ..program.clone() }
}

/// The line that the reference reports, if it is in the main file.
pub(crate) fn line_of(rejection: &Observation) -> Option<usize> {
    rejection.detail.as_ref().and_then(|detail| detail.line)
}

/// Where each line is, without its end.
fn lines(text: &[u8]) -> impl Iterator<Item = Bytes> {
    text.split(|&byte| byte == b'\n').scan(0, |start, line| {
        let bytes = *start..*start + line.len();
        *start = bytes.end + 1;
        Some(bytes)
    })
}

/// Where the line of this number is, without its end.
pub(crate) fn line_bytes(text: &[u8], number: usize) -> Option<Bytes> {
    lines(text).nth(number.checked_sub(1)?)
}
