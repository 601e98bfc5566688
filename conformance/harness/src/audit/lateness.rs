//! Finds the rejected cases that a checker passes by refusing a program only when its run gets to
//! the faulty statement: those that get there without having printed.
//!
//! The reference cannot run such a case. So it runs a *stand-in*, which is the same program up to a
//! place just before the fault, prints a *probe* there, and goes on after the fault. The case is too
//! quiet if the probe is the first output. Where the probe cannot stand right before the faulty line
//! it moves to a place that a run passes earlier, which errs towards demanding a print.

use std::{io, iter};

use kit::{Language, Source, decode_text};

use super::layout::{self, Line};
use crate::implementation::reference::Reference;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;
use crate::suite::saved;

/// What the probe prints.
const NUMBER: &str = "27182";
/// A stand-in lacks a line, so it may never end. One that is silent for so long counts as too quiet.
const STEPS: u64 = 1_000_000;

/// Why a rejected case may not catch a checker that is late.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lateness {
    /// It gets to its faulty statement before it prints.
    Silent,
    /// Its fault is a statement, but the reference accepts no stand-in.
    Unmeasured,
}

/// Gives nothing if the program prints first, never gets to its fault, or has it in no statement.
pub(super) fn of(
    language: &'static dyn Language,
    program: &Program,
    has_twin: bool,
) -> io::Result<Option<Lateness>> {
    let Some(fault) = Fault::of(language, program) else { return Ok(None) };
    let Some((_, file)) = program.files().find(|(path, _)| *path == fault.file) else {
        return Ok(Some(Lateness::Unmeasured));
    };
    let text = decode_text(file);
    let earlier = text.split_inclusive(|&byte| byte == b'\n').take(fault.line - 1);
    let (start, lines) = (earlier.map(<[u8]>::len).sum(), layout::lines(language, &text));
    let Some(at) = lines.iter().position(|line| line.range.contains(&start)) else {
        return Ok(None);
    };
    let ((upto, after), faulty) = (lines.split_at(at + 1), &lines[at]);
    let has_twin = has_twin && fault.file == program.name;
    Probing { language, program, file, fault, upto, faulty, after, has_twin }.lateness()
}

/// Where and why the reference rejects a program.
#[derive(PartialEq, Eq)]
struct Fault {
    code: &'static str,
    file: String,
    line: usize,
}

impl Fault {
    fn of(language: &dyn Language, program: &Program) -> Option<Fault> {
        let found = language.compile(&program.to_source()).err()?.diagnostic;
        Some(Fault { code: found.rule().label(), file: found.file().into(), line: found.line() })
    }
}

/// Where the probe may stand.
struct Place<'a> {
    line: &'a Line,
    offset: usize,
    /// The blanks before the probe.
    lead: &'a [u8],
    /// How many curly brackets are open.
    open: usize,
}

impl<'a> Place<'a> {
    fn before(line: &'a Line) -> Place<'a> {
        Place { line, offset: line.range.start, lead: &line.indentation, open: line.open }
    }

    fn is_within_line(&self) -> bool {
        self.offset > self.line.range.start
    }
}

struct Probing<'a> {
    language: &'static dyn Language,
    program: &'a Program,
    /// The one with the fault, as it was saved.
    file: &'a [u8],
    fault: Fault,
    /// Its lines up to and with the faulty one.
    upto: &'a [Line],
    faulty: &'a Line,
    after: &'a [Line],
    /// Whether the program is known to do without the faulty line.
    has_twin: bool,
}

impl<'a> Probing<'a> {
    fn lateness(&self) -> io::Result<Option<Lateness>> {
        let mut is_statement = false;
        for place in self.places() {
            if !place.is_within_line() && !self.starts_a_statement(&place) {
                continue;
            }
            // If the twin does without a function of one line, nothing needs to call it.
            let is_unused = self.has_twin && place.offset > self.faulty.range.start;
            for file in self.stand_ins(&place) {
                let program = self.with_file(file.clone());
                match Fault::of(self.language, &program) {
                    None => return self.run(&program),
                    Some(other) if other.code == self.fault.code || is_unused => {}
                    Some(_) => is_statement |= self.parses(file),
                }
            }
        }
        Ok(is_statement.then_some(Lateness::Unmeasured))
    }

    /// From the best to the worst.
    fn places(&self) -> Vec<Place<'a>> {
        let leading = || layout::leading_to(self.upto);
        let mut places: Vec<_> =
            leading().filter(|line| !line.closes_a_block()).map(Place::before).collect();
        // A body may start on the line of its head.
        let mut depth = usize::MAX;
        for line in leading() {
            if line.depth < depth {
                let place = |&(offset, open)| Place { line, offset, lead: b" ", open };
                places.extend(line.ends.iter().rev().map(place));
            }
            depth = line.depth;
        }
        // The fault may be that the line is indented like no block.
        if let [.., previous, faulty] = self.upto
            && faulty.depth > 0
        {
            places.push(Place { lead: &previous.indentation, ..Place::before(faulty) });
        }
        places
    }

    /// A probe before an `else`, or in the middle of a statement, is a fault of its own.
    fn starts_a_statement(&self, place: &Place<'_>) -> bool {
        let probed =
            saved::edited(self.file, &[(place.offset..place.offset, self.probe(place, 0))]);
        Fault::of(self.language, &self.with_file(probed))
            .is_some_and(|it| it.code == self.fault.code && it.line == self.fault.line + 1)
    }

    /// The file with the probe: first without the faulty line alone, then without ever more of
    /// what follows the probe, since that may belong to the faulty line or need it.
    fn stand_ins(&self, place: &Place<'_>) -> impl Iterator<Item = Vec<u8>> {
        let twin = (!place.is_within_line()).then(|| {
            let probe = (place.offset..place.offset, self.probe(place, 0));
            vec![probe, (self.faulty.range.clone(), Vec::new())]
        });
        let sequels = self.after.iter().map(|line| (line.range.start, line.open));
        let end = (decode_text(self.file).len(), 0);
        let cuts = sequels.chain(iter::once(end)).map(|(offset, open)| {
            vec![(place.offset..offset, self.probe(place, place.open.saturating_sub(open)))]
        });
        twin.into_iter().chain(cuts).map(|edits| saved::edited(self.file, &edits))
    }

    /// The printing statement of the trivial program, then so many `}` and a line end.
    fn probe(&self, place: &Place<'_>, closed: usize) -> Vec<u8> {
        let printing = self.language.description().trivial.lines().rfind(|it| it.contains('1'));
        let statement = printing.unwrap_or_default().trim().replace('1', NUMBER);
        [place.lead, statement.as_bytes(), &b" }".repeat(closed), b"\n"].concat()
    }

    fn with_file(&self, file: Vec<u8>) -> Program {
        let mut program = self.program.clone();
        *program.modules.get_mut(&self.fault.file).unwrap_or(&mut program.source) = file;
        program
    }

    fn parses(&self, file: Vec<u8>) -> bool {
        self.language.syntax_text(&Source::new(&self.fault.file, file)).is_ok()
    }

    fn run(&self, stand_in: &Program) -> io::Result<Option<Lateness>> {
        let run = Reference(self.language).measure(stand_in, STEPS)?.observation;
        let is_cut_short = run.output.is_empty() && run.outcome == Outcome::Limit;
        Ok((is_cut_short || run.output.starts_with(NUMBER.as_bytes())).then_some(Lateness::Silent))
    }
}
